import { afterAll, afterEach, beforeAll, expect } from '@jest/globals';
import type { Browser, Locator, Page } from 'playwright-core';
import { launchChromium, openPage } from './chromium.js';

/**
 * One Chromium for this file. Returns the function that opens a page with storage of its own. Every test also fails
 * if a page throws, breaks the content security policy, raises an alert or asks anything of another host.
 */
export function useBrowser() {
  let browser: Browser;
  const faults: string[] = [];

  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterEach(() => expect(faults.splice(0)).toEqual([]));
  afterAll(() => browser?.close());

  return async function open(url: string, token?: string, otherOrigin?: string): Promise<Page> {
    const { origin } = new URL(url);
    const page = await openPage(browser, origin, token);
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('dialog', (dialog) => (faults.push(`A ${dialog.type()} opened.`), dialog.dismiss()));
    page.on('console', (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()));
    page.on(
      'request',
      (request) =>
        /^http/.test(request.url()) &&
        ![origin, otherOrigin].includes(new URL(request.url()).origin) &&
        faults.push(request.url()),
    );
    await page.goto(url);
    return page;
  };
}

type Scope = Page | Locator;

export const button = (scope: Scope, name) => scope.getByRole('button', { name, exact: true });
export const linkTo = (scope: Scope, name) => scope.getByRole('link', { name, exact: true });
export const heading = (scope: Scope, name) => scope.getByRole('heading', { name, exact: true });
export const details = (page: Page) => page.getByRole('complementary', { name: 'Details' });
export const openTab = (page: Page, name) => page.getByRole('tab', { name }).click();
export const press = (scope: Scope, name) => button(scope, name).click();

export async function fill(scope: Scope, values: Record<string, string>) {
  for (const [label, value] of Object.entries(values)) await scope.getByLabel(label, { exact: true }).fill(value);
}

/** Opens a dialog by its button, fills it in and submits it. */
export async function submitDialog(page: Page, opener, values, submit) {
  await press(page, opener);
  await fill(page.getByRole('dialog'), values);
  await press(page.getByRole('dialog'), submit);
}

const plain = (text: string) => text.replace(/\s+/g, ' ').trim();

/** The value beside a label, in a list of facts or of headline figures. */
export const fact = async (scope: Scope, label) =>
  plain(await scope.locator(`dt:text-is("${label}") + dd`).first().innerText());

export async function rowsOf(page: Page, name) {
  const rows = page.getByRole('table', { name, exact: true }).locator('tbody tr');
  await rows.first().waitFor();
  return (await rows.allInnerTexts()).map((row) => row.split('\t').map(plain));
}

export const numberIn = (text: string) => parseFloat(text.replace('−', '-').replace(/,/g, ''));

export const picture = (page: Page) =>
  page.locator('canvas').evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());

/** How many of the map's pixels have exactly this colour. */
export function pixelsOf(page: Page, hex: string) {
  return page.locator('canvas').evaluate(
    (canvas: HTMLCanvasElement, wanted) => {
      const { buffer } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data;
      const view = new DataView(buffer);
      let count = 0;
      for (let at = 0; at < view.byteLength; at += 4) if (view.getUint32(at) === wanted) count++;
      return count;
    },
    parseInt(`${hex.slice(1)}ff`, 16),
  );
}

/** Whether anything on the map is hidden by this element. */
export function isDrawnUnder(page: Page, selector: string) {
  return page.locator(selector).evaluate((cover) => {
    const canvas = document.querySelector('canvas');
    const [map, { x, y, width, height }] = [canvas, cover].map((element) => element.getBoundingClientRect());
    return canvas
      .getContext('2d')
      .getImageData(x - map.x, y - map.y, width, height)
      .data.some(Boolean);
  });
}

export async function findOnMap(page: Page, id) {
  await page.getByLabel('Find a node or link by id').fill(id);
  await page.keyboard.press('Enter');
}

export const chooseFiles = (page: Page, files: Record<string, string>) =>
  page
    .locator('input[type=file]')
    .setInputFiles(
      Object.entries(files).map(([name, text]) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(text) })),
    );
