// The Noto packages weigh 320 MB, in nine weights and two formats. This copies the files that a PDF needs into dist,
// with their licences and an index of the characters in each, so that users need not install them.
import { copyFileSync, existsSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { create } from 'fontkit';

const FONTS = 'dist/formats/pdf/fonts';
const INDEX = `${FONTS}/index.json`;
const MAIN = 'noto-sans';
/** The named subsets for Chinese lack many of the characters in place names. */
const numbered = (ranges) => Object.keys(ranges).filter((subset) => subset.startsWith('['));
/** The subsets of a family, where they are not the one that it is named for. */
const SUBSETS = {
  [MAIN]: () => ['latin', 'latin-ext', 'vietnamese', 'greek', 'greek-ext', 'cyrillic', 'cyrillic-ext'],
  'noto-sans-sc': numbered,
  'noto-sans-tc': numbered,
  'noto-sans-jp': () => ['japanese'],
  'noto-sans-kr': () => ['korean'],
};

const readJson = (file) => JSON.parse(readFileSync(file, 'utf8'));
const isFresh = (source) => existsSync(INDEX) && statSync(source).mtimeMs < statSync(INDEX).mtimeMs;

const printed = new Set();

/** The commonest characters of traditional Chinese are all in the font for simplified, which is asked first. */
function addsCharacters(path) {
  const before = printed.size;
  for (const character of create(readFileSync(path)).characterSet) printed.add(character);
  return printed.size > before;
}

function copyFamily(family) {
  const folder = `node_modules/@fontsource/${family}`;
  const ranges = readJson(`${folder}/unicode.json`);
  // PDFKit embeds a WOFF2 file as blanks.
  const fileOf = (subset, weight) => `${family}-${subset.replace(/[[\]]/g, '')}-${weight}-normal.woff`;
  const copy = (subset, weight) => {
    const file = fileOf(subset, weight);
    copyFileSync(`${folder}/files/${file}`, `${FONTS}/${file}`);
    return file;
  };
  copyFileSync(`${folder}/LICENSE`, `${FONTS}/${family}.LICENSE`);
  const subsets = (SUBSETS[family]?.(ranges) ?? [family.slice(MAIN.length + 1)]).filter(
    (subset) => !subset.startsWith('[') || addsCharacters(`${folder}/files/${fileOf(subset, 400)}`),
  );
  return subsets.map((subset) => ({
    family,
    regular: copy(subset, 400),
    bold: family === MAIN ? copy(subset, 700) : undefined,
    characters: ranges[subset]
      ?.replace(/U\+(\w+)/gi, '$1')
      .replace(/\w+/g, '\\u{$&}')
      .replaceAll(',', ''),
  }));
}

if (!['package-lock.json', import.meta.filename].every(isFresh)) {
  rmSync(FONTS, { recursive: true, force: true });
  mkdirSync(FONTS, { recursive: true });
  const named = Object.keys(readJson('package.json').devDependencies).flatMap(
    (name) => /^@fontsource\/(noto-sans.*)/.exec(name)?.[1] ?? [],
  );
  // The first font that has a character prints it, and the large ones are asked last.
  const large = Object.keys(SUBSETS).slice(1);
  const families = [...named.filter((family) => !large.includes(family)), ...large];
  writeFileSync(INDEX, JSON.stringify(families.flatMap(copyFamily)));
}
