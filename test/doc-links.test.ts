import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';

const root = new URL('../', import.meta.url);
const PAGES = ['README.md', ...readdirSync(new URL('docs/', root)).map((name) => `docs/${name}`)].filter((page) =>
  page.endsWith('.md'),
);

const proseOf = (url) => readFileSync(url, 'utf8').replace(/^```.*?^```/gms, '');

/** As GitHub makes them of headings. */
const anchorsIn = (url) =>
  [...proseOf(url).matchAll(/^#+ (.+)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );

const links = PAGES.flatMap((page) =>
  [...proseOf(new URL(page, root)).matchAll(/\]\(([^)\s]+)\)/g)]
    .map(([, target]) => ({ page, target, url: new URL(target, new URL(page, root)) }))
    .filter(({ url }) => url.protocol === 'file:'),
);

test('every relative link in the manual leads to a file, and to a heading if it names one', () => {
  const resolves = (url) =>
    existsSync(url) && (!url.hash || anchorsIn(url).includes(decodeURIComponent(url.hash.slice(1))));
  expect(links.length).toBeGreaterThan(PAGES.length);
  expect(links.filter(({ url }) => !resolves(url)).map(({ page, target }) => `${page}: ${target}`)).toEqual([]);
});
