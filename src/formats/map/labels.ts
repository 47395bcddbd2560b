// Sets labels so that none covers another or a symbol. One that finds no room is left out.
import type { Point } from '../../core/network/problem.js';
import { lengthOf, pointAlong, shortened, text, type Box, type Measure, type Text } from './marks.js';

const SIZE = 6.5;
const LINE_HEIGHT = 7.2;
const LONGEST_NAME = 24;
/** In points: the side of a cell of the grid that records what is taken. */
const CELL = 1.5;
const [FREE, CROSSED, TAKEN] = [0, 1, 2];
/** Of a label's area. Its halo hides so much of the pipes under it. */
const MOST_CROSSED = 0.14;
/** Along a pipe, the best first. */
const SHARES = [0.5, 0.35, 0.65, 0.2, 0.8];
/** Pairs of x and y, the best first. */
const DIRECTIONS = [1, -1, -1, -1, 1, 1, -1, 1, 1, 0, -1, 0, 0, -1, 0, 1];

interface Place {
  centre: Point;
  /** In radians, clockwise. */
  angle: number;
}

type Look = Pick<Text, 'color' | 'layer' | 'bold'>;

export class Labeller {
  readonly texts: Text[] = [];
  private readonly cells: Uint8Array;
  private readonly columns: number;

  /** With `keepsAll`, a label that finds no room takes the best place that there is. */
  constructor(
    private readonly frame: Box,
    private readonly measure: Measure,
    private readonly keepsAll = false,
  ) {
    this.columns = Math.ceil(frame.width / CELL);
    this.cells = new Uint8Array(this.columns * Math.ceil(frame.height / CELL));
  }

  /** Labels keep off it as far as they can. */
  avoidLine(path: Point[]): void {
    for (let at = 1; at < path.length; at++) {
      const [a, b] = [path[at - 1], path[at]];
      const steps = Math.ceil(Math.hypot(b.x - a.x, b.y - a.y) / CELL);
      for (let step = 0; step < steps; step++) {
        const cell = this.cellAt(a.x + ((b.x - a.x) * step) / steps, a.y + ((b.y - a.y) * step) / steps);
        if (this.cells[cell] === FREE) this.cells[cell] = CROSSED;
      }
    }
  }

  avoidSymbol(centre: Point, radius: number): void {
    this.take({ centre, angle: 0 }, 2 * radius, 2 * radius);
  }

  avoidBox({ x, y, width, height }: Box): void {
    this.take({ centre: { x: x + width / 2, y: y + height / 2 }, angle: 0 }, width, height);
  }

  /** Beside a symbol, with all its lines or else the first alone. Returns whether it found room. */
  beside({ x, y }: Point, radius: number, lines: string[], look: Look, isVital = false): boolean {
    const places = (width: number, height: number): Place[] =>
      (isVital ? [1.5, 6, 12] : [1.5, 4]).flatMap((gap) =>
        DIRECTIONS.flatMap((dx, at) => {
          const dy = DIRECTIONS[at + 1];
          const reach = (radius + gap) * (dx && dy ? 0.85 : 1.2);
          const centre = { x: x + dx * (width / 2 + reach), y: y + dy * (height / 2 + reach) };
          return at % 2 === 0 ? { centre, angle: 0 } : [];
        }),
      );
    const forms = lines.length > 1 && !this.keepsAll ? [lines, lines.slice(0, 1)] : [lines];
    return forms.some((form) => this.set(form, look, places, isVital ? 1 : MOST_CROSSED, this.keepsAll));
  }

  /** Along a pipe, in the first of its forms that is no longer than the pipe. Returns whether it found room. */
  along(path: Point[], thickness: number, forms: string[], look: Look): boolean {
    const length = lengthOf(path);
    return forms.some((form, index) => {
      const isForced = this.keepsAll && index === forms.length - 1;
      const places = (width: number, height: number): Place[] =>
        SHARES.flatMap((share) => {
          const room = length * Math.min(share, 1 - share);
          if (room < 0.4 * width && !(isForced && share === 0.5)) return [];
          const [a, b] = [-1, 1].map((way) => pointAlong(path, length * share + (way * width) / 2));
          const angle = b.x === a.x ? -Math.PI / 2 : Math.atan((b.y - a.y) / (b.x - a.x));
          const [x, y, reach] = [(a.x + b.x) / 2, (a.y + b.y) / 2, (thickness + height) / 2 + 1];
          return [reach, -reach].map((by) => ({
            centre: { x: x + by * Math.sin(angle), y: y - by * Math.cos(angle) },
            angle,
          }));
        });
      return this.set([form], look, places, MOST_CROSSED / 2, isForced);
    });
  }

  private set(
    whole: string[],
    look: Look,
    placesFor: (width: number, height: number) => Place[],
    mostCrossed: number,
    isForced: boolean,
  ): boolean {
    const lines = this.keepsAll ? whole : whole.map((line) => shortened(line, LONGEST_NAME));
    const fonts = lines.map((_, at) => ({ size: SIZE, bold: look.bold && at === 0 }));
    const width = Math.max(...lines.map((line, at) => this.measure(line, fonts[at])));
    const height = LINE_HEIGHT * lines.length;
    const places = placesFor(width, height);
    let [best, least] = [isForced ? places[0] : undefined, mostCrossed];
    for (const place of places) {
      const crossed = this.shareCrossed(place, width, height);
      if (crossed < least) [best, least] = [place, crossed];
      if (least === 0) break;
    }
    if (!best) return false;
    const { centre, angle } = best;
    this.take(best, width + 2 * CELL, height + CELL);
    lines.forEach((line, index) => {
      const down = LINE_HEIGHT * (index + 0.5) - height / 2 + 0.36 * SIZE;
      const at = { x: centre.x - down * Math.sin(angle), y: centre.y + down * Math.cos(angle) };
      const turn = (angle * 180) / Math.PI;
      this.texts.push(text(line, at, { ...look, ...fonts[index], align: 0.5, angle: turn, halo: true }));
    });
    return true;
  }

  /** Infinite where anything but a line is there, or the frame ends. */
  private shareCrossed(place: Place, width: number, height: number): number {
    let [all, crossed] = [0, 0];
    const isClear = this.everyCell(place, width, height, (cell) => {
      all++;
      crossed += this.cells[cell];
      return cell >= 0 && this.cells[cell] !== TAKEN;
    });
    return isClear ? crossed / all : Infinity;
  }

  private take(place: Place, width: number, height: number): void {
    this.everyCell(place, width, height, (cell) => {
      if (cell >= 0) this.cells[cell] = TAKEN;
      return true;
    });
  }

  private everyCell({ centre, angle }: Place, width: number, height: number, test: (cell: number) => boolean): boolean {
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    // A turned box is sampled more finely than the grid, or it would skip cells.
    const [across, down] = [width, height].map((side) => Math.ceil(side / (angle ? 0.7 * CELL : CELL)) || 1);
    for (let column = 0; column <= across; column++) {
      for (let row = 0; row <= down; row++) {
        const [u, v] = [width * (column / across - 0.5), height * (row / down - 0.5)];
        if (!test(this.cellAt(centre.x + u * cos - v * sin, centre.y + u * sin + v * cos))) return false;
      }
    }
    return true;
  }

  /** Negative outside the frame. */
  private cellAt(x: number, y: number): number {
    const [across, down] = [x - this.frame.x, y - this.frame.y];
    if (!(across >= 0 && down >= 0 && across < this.frame.width && down < this.frame.height)) return -1;
    return Math.floor(down / CELL) * this.columns + Math.floor(across / CELL);
  }
}
