// The fonts that the build copies beside this file. Each is opened when a character first needs it.
import { readFileSync } from 'node:fs';
import { create, type Font } from 'fontkit';

interface Listed {
  family: string;
  regular: string;
  bold?: string;
  /** The inside of a character class. Absent: only the font can tell. */
  characters?: string;
}

const read = (file: string): Buffer => readFileSync(new URL(`fonts/${file}`, import.meta.url));

const FACES = (JSON.parse(read('index.json').toString()) as Listed[]).map((face) => ({
  ...face,
  mayHave: new RegExp(`^[${face.characters ?? '^'}]*$`, 'u'),
}));
const isJapanese = ({ family }: Listed): number => Number(family.endsWith('-jp'));
/** Many characters have one form in Japan and another in China. */
const JAPANESE_FIRST = [FACES[0], ...FACES.slice(1).toSorted((a, b) => isJapanese(b) - isJapanese(a))];

const opened = new Map<string, Font>();

function open(file: string): Font {
  const font = opened.get(file) ?? (create(read(file)) as Font);
  opened.set(file, font);
  return font;
}

/** The first that has every character of the letter. Only Latin, Greek and Cyrillic have a bold. */
export function fontFor(letter: string, isBold: boolean, isBesideKana = false): Font | undefined {
  const shown = letter.replace(/\p{DI}/gu, '');
  for (const { regular, bold, mayHave } of isBesideKana && /\p{scx=Han}|\p{scx=Hira}|\p{scx=Kana}/u.test(letter)
    ? JAPANESE_FIRST
    : FACES) {
    if (!mayHave.test(shown)) continue;
    const font = open((isBold && bold) || regular);
    if ([...shown].every((character) => font.hasGlyphForCodePoint(character.codePointAt(0) ?? 0))) return font;
  }
  return undefined;
}
