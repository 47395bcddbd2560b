// Sets a line in any script: parts it by font and direction, and puts the parts in the order in which they are seen.
import bidiFactory from 'bidi-js';
import type { Font as Face } from 'fontkit';
import { lettersOf, wrapped, type Font, type Measure } from '../map/marks.js';
import { fontFor } from './fonts.js';

// Its types describe an ES module, and Node loads a CommonJS one.
const bidi = (bidiFactory as unknown as typeof bidiFactory.default)();

const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]/;
const [LEFT_MARK, RIGHT_MARK, ISOLATE, END_ISOLATE] = ['\u200e', '\u200f', '\u2068', '\u2069'];
/** Arabic letters, and the scripts of India and South-East Asia. A search would not find these in their glyphs. */
const SHAPED = /[\u0900-\u109f\u1780-\u17ff\u0620-\u064a\u0671-\u06d3]/;
/** The Bengali vowels that are written before their consonant. */
const LEADING_VOWEL = /[\u09c7\u09c8\u09cb\u09cc]/;

interface Part {
  text: string;
  face: Face;
  /** Odd from right to left. */
  level: number;
}

interface Run extends Part {
  features?: Record<string, boolean>;
  /** At a size of 1. */
  width: number;
}

export const codeOf = (character: string): string =>
  `U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`;

/** Keeps a name's direction from spreading to what stands beside it. */
export const isolated = (name: string): string => (RIGHT_TO_LEFT.test(name) ? ISOLATE + name + END_ISOLATE : name);

export class Typesetter {
  /** The characters that no font has. Each is printed as its code. */
  readonly missing = new Set<string>();
  private readonly lines = new Map<string, Run[]>();

  constructor(private readonly document: PDFKit.PDFDocument) {}

  readonly measure: Measure = (text, { size, bold }) =>
    size * this.runsOf(text, bold).reduce((sum, { width }) => sum + width, 0);

  /** Every line keeps the direction of the whole. */
  wrap(text: string, width: number, font: Font): string[] {
    const widthOf = (part: string): number => this.measure(part, font);
    if (!RIGHT_TO_LEFT.test(text)) return wrapped(text, width, widthOf);
    const whole = text.replace(/"[^"]*"/g, isolated);
    const mark = bidi.getEmbeddingLevels(whole).paragraphs[0].level % 2 ? RIGHT_MARK : LEFT_MARK;
    return wrapped(whole, width, widthOf).map((line) => mark + line);
  }

  /** From `x`, on the baseline `y`. */
  print(text: string, x: number, y: number, { size, bold }: Font): void {
    for (const run of this.runsOf(text, bold)) {
      const show = (): unknown =>
        this.document.text(run.text, x, y, { ...optionsOf(run), lineBreak: false, baseline: 'alphabetic' });
      this.select(run.face, size);
      if (SHAPED.test(run.text)) this.asText(run.text, size, show);
      else show();
      x += size * run.width;
    }
  }

  /** Says what the glyphs spell. Poppler places those words by the font and the axes outside them, so both are set there too. */
  private asText(actual: string, size: number, show: () => unknown): void {
    const { id } = (this.document as unknown as { _font: { id: string } })._font;
    const turned = (): PDFKit.PDFDocument => this.document.save().transform(1, 0, 0, -1, 0, this.document.page.height);
    turned().addContent(`/${id} ${size} Tf`).markContent('Span', { actual });
    turned();
    show();
    this.document.restore().endMarkedContent().restore();
  }

  private select(face: Face, size: number): PDFKit.PDFDocument {
    // PDFKit takes an opened font, though its types do not say so.
    return this.document.font(face as unknown as Buffer, size);
  }

  private runsOf(text: string, isBold = false): Run[] {
    const key = `${Number(isBold)}${text}`;
    const runs =
      this.lines.get(key) ??
      inVisualOrder(this.partsOf(text.normalize().replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, ' '), isBold)).map((part) => {
        const run = { ...part, text: asLaidOut(part), features: featuresOf(part.text) };
        return { ...run, width: this.select(run.face, 1).widthOfString(run.text, optionsOf(run)) };
      });
    this.lines.set(key, runs);
    return runs;
  }

  private partsOf(text: string, isBold: boolean): Part[] {
    const levels = RIGHT_TO_LEFT.test(text) ? bidi.getEmbeddingLevels(text).levels : undefined;
    const hasKana = /\p{sc=Hira}|\p{sc=Kana}/u.test(text);
    const parts: Part[] = [];
    const add = (letter: string, level: number): void => {
      if (/^\p{DI}+$/u.test(letter)) return;
      const [face, last] = [fontFor(letter, isBold, hasKana), parts.at(-1)];
      if (face && last?.face === face && last.level === level) last.text += letter;
      else if (face) parts.push({ text: letter, face, level });
      else if ([...letter].length > 1) for (const character of letter) add(character, level);
      else {
        this.missing.add(letter);
        add(`[${codeOf(letter)}]`, level + (level % 2));
      }
    };
    let at = 0;
    for (const letter of lettersOf(text)) {
      add(letter, levels?.[at] ?? 0);
      at += letter.length;
    }
    return parts;
  }
}

const optionsOf = ({ features }: Pick<Run, 'features'>): PDFKit.Mixins.TextOptions =>
  ({ features }) as PDFKit.Mixins.TextOptions;

/** Fontkit gives such a vowel the form for the start of a word wherever it stands. */
const featuresOf = (text: string): Run['features'] =>
  LEADING_VOWEL.test(text) && LEADING_VOWEL.test(lettersOf(text).slice(1).join('')) ? { init: false } : undefined;

/** Fontkit takes a run's direction from its script, which is wrong for Arabic digits and for marks between Arabic words. */
function asLaidOut({ text, face, level }: Part): string {
  const isBackwards = level % 2 === 1;
  const isTurned = RIGHT_TO_LEFT.test(text) && face.layout(text).direction === 'rtl';
  if (isBackwards === isTurned) return text;
  const mirrored = (letter: string): string => (isBackwards && bidi.getMirroredCharacter(letter)) || letter;
  return lettersOf(text).map(mirrored).reverse().join('');
}

/** Rule L2 of the Unicode bidirectional algorithm: each stretch at a level or above is reversed, the deepest first. */
function inVisualOrder(parts: Part[], level = 0): Part[] {
  const groups: Part[][] = [];
  parts.forEach((part, at) => {
    if (part.level > level && parts[at - 1]?.level > level) groups[groups.length - 1].push(part);
    else groups.push([part]);
  });
  if (level % 2 === 1) groups.reverse();
  return groups.flatMap((group) => (group[0].level > level ? inVisualOrder(group, level + 1) : group));
}
