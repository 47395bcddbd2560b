// What a figure is made of, in points with y downwards. SVG, PDF and DXF each write these.
import type { Point } from '../../core/network/problem.js';

export interface Pen {
  color: string;
  width: number;
  dash?: number[];
}

interface Named {
  /** In CAD. */
  layer?: string;
  /** A tooltip. */
  title?: string;
}

export interface Path extends Named {
  kind: 'path';
  points: Point[];
  pen?: Pen;
  /** Closes it. */
  fill?: string;
}

export interface Disc extends Named {
  kind: 'disc';
  at: Point;
  radius: number;
  pen?: Pen;
  fill: string;
}

export interface Font {
  size: number;
  bold?: boolean;
}

export interface Text extends Named, Font {
  kind: 'text';
  text: string;
  /** On the baseline. */
  at: Point;
  /** The share of its width that lies before `at`. The default is 0. */
  align?: 0 | 0.5 | 1;
  /** In degrees clockwise, about `at`. */
  angle?: number;
  color?: string;
  /** A white edge, which lets it read over lines. */
  halo?: boolean;
}

export type Mark = Path | Disc | Text;

export interface Box extends Point {
  width: number;
  height: number;
}

/** The width of a line of text. */
export type Measure = (text: string, font: Font) => number;

/** Where the reader's own program chooses the font. It errs on the wide side of Helvetica. */
export const roughWidth: Measure = (text, { size, bold }) => {
  const ems = (letter: string): number =>
    /\p{M}/u.test(letter) ? 0 : /[MWmw@%\u1100-\uffff]/.test(letter) ? 1 : /\p{Lu}/u.test(letter) ? 0.76 : 0.57;
  return size * (bold ? 1.06 : 1) * [...text].reduce((sum, letter) => sum + ems(letter), 0);
};

export const line = (points: Point[], pen: Pen): Path => ({ kind: 'path', points, pen });

export const text = (words: string, at: Point, style: Omit<Text, 'kind' | 'text' | 'at'>): Text => ({
  kind: 'text',
  text: words,
  at,
  ...style,
});

export function cornersOf({ x, y, width, height }: Box): Point[] {
  return [
    { x, y },
    { x: x + width, y },
    { x: x + width, y: y + height },
    { x, y: y + height },
  ];
}

export function outline(box: Box, pen: Pen): Path {
  const corners = cornersOf(box);
  return line([...corners, corners[0]], pen);
}

export function boxAround(points: Point[]): Box {
  let [left, right, low, high] = [Infinity, -Infinity, Infinity, -Infinity];
  for (const { x, y } of points)
    [left, right, low, high] = [Math.min(left, x), Math.max(right, x), Math.min(low, y), Math.max(high, y)];
  return { x: left, y: low, width: right - left, height: high - low };
}

export const meet = (a: Box, b: Box): boolean =>
  a.x <= b.x + b.width && b.x <= a.x + a.width && a.y <= b.y + b.height && b.y <= a.y + a.height;

export const holds = (box: Box, point: Point): boolean => meet(box, { ...point, width: 0, height: 0 });

const apart = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);

export const lengthOf = (path: Point[]): number =>
  path.reduce((sum, point, at) => sum + apart(path[Math.max(0, at - 1)], point), 0);

/** So far along the path, or else at its nearer end. */
export function pointAlong(path: Point[], distance: number): Point {
  let left = Math.max(0, distance);
  for (let at = 1; at < path.length; at++) {
    const [a, b] = [path[at - 1], path[at]];
    const step = apart(a, b);
    if (left < step) return { x: a.x + ((b.x - a.x) * left) / step, y: a.y + ((b.y - a.y) * left) / step };
    left -= step;
  }
  return path[path.length - 1];
}

/** The largest of 1, 2 and 5 times a power of ten that is no more than the value. */
export function roundBelow(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * ([5, 2].find((step) => step * power <= value) ?? 1);
}

const graphemes = new Intl.Segmenter('en', { granularity: 'grapheme' });
const words = new Intl.Segmenter('en', { granularity: 'word' });

export const lettersOf = (text: string): string[] =>
  /^[ -~]*$/.test(text) ? [...text] : Array.from(graphemes.segment(text), ({ segment }) => segment);

export function shortened(text: string, most: number): string {
  const letters = lettersOf(text);
  return letters.length > most ? `${letters.slice(0, most - 1).join('')}…` : text;
}

/** Breaks at spaces, or else between the words of a script that has none, or else between letters. */
export function wrapped(text: string, width: number, widthOf: (text: string) => number): string[] {
  const splitters = [
    (whole: string) => whole.split(/(?<= )/),
    (whole: string) => Array.from(words.segment(whole), ({ segment }) => segment),
    lettersOf,
  ];
  const fits = (part: string): boolean => widthOf(part.trimEnd()) <= width;
  const pieces = (whole: string, depth: number): string[] =>
    depth === splitters.length || fits(whole)
      ? [whole]
      : splitters[depth](whole).flatMap((piece) => pieces(piece, depth + 1));
  const lines: string[] = [];
  for (const piece of pieces(text, 0)) {
    if (lines.length > 0 && fits(lines[lines.length - 1] + piece)) lines[lines.length - 1] += piece;
    else lines.push(piece);
  }
  return lines.map((each) => each.trimEnd());
}
