// The cheapest change that keeps the rows, by coordinate ascent on the dual (Hildreth). A proximal term makes each
// column's change a continuous function of its price, so that a row costs no more than its own entries.
import type { Random } from '../../search/random.js';
import type { Stretch } from '../looped/price-curve.js';
import type { LimitRow } from './limit-rows.js';

export interface Column {
  stretches: Stretch[];
  /** How far it moves along a stretch for each unit by which its worth passes that stretch's price. */
  compliance: number;
  /** Its one stretch is of a price that falls as its resistance rises, in inverse proportion. */
  isSmooth?: boolean;
}

export interface Ascent {
  random: Random;
  sweeps: number;
  /** In metres: what every row is to have to spare. */
  margin: number;
  /** The price of a metre beyond which a row is left broken. */
  mostDual: number;
}

/** In metres: a row this near to where it should be is left alone. */
const SETTLED = 1e-3;
const MOST_BOOST = 1000;
const STRIDE = 3;

/** By column: its change. The rows are left with their duals. */
export function ascend(rows: LimitRow[], columns: (Column | undefined)[], settings: Ascent): Float64Array {
  const { random, sweeps, margin, mostDual } = settings;
  const responses = new Responses(columns);
  for (const row of rows) if (row.dual > 0) responses.reprice(row, row.dual);
  const curvatures = rows.map((row) => responses.curvatureOf(row));
  // The curvature counts columns that rest at a corner too, so a row that hardly answers gets longer steps.
  const boosts = rows.map(() => 1);
  const order = [...rows.keys()];
  for (let sweep = 0, moved = true; sweep < sweeps && moved; sweep++) {
    moved = false;
    random.shuffle(order);
    for (const index of order) {
      const row = rows[index];
      const before = responses.slackOf(row) - margin;
      if (Math.abs(before) < SETTLED || (before > 0 ? row.dual === 0 : row.dual >= mostDual)) continue;
      let step = Math.min(mostDual - row.dual, Math.max(-row.dual, (-before * boosts[index]) / curvatures[index]));
      const left = (responses.reprice(row, step) - margin) / before;
      if (left < -0.3) {
        const back = (step * left) / (1 - left);
        responses.reprice(row, back);
        step += back;
      }
      if (left < 0 || left > 0.3) boosts[index] = Math.min(MOST_BOOST, boosts[index] / Math.max(0.3, 1 - left));
      row.dual = Math.max(0, row.dual + step);
      moved = true;
    }
  }
  return responses.changes;
}

class Responses {
  readonly changes: Float64Array;
  /** By column: what a unit of change is worth to the rows, at their duals. */
  private readonly worths: Float64Array;
  private readonly compliances: Float64Array;
  private readonly areSmooth: Uint8Array;
  private readonly firsts: Int32Array;
  /** Each stretch's price and range. */
  private readonly stretches: Float64Array;

  constructor(columns: (Column | undefined)[]) {
    this.worths = new Float64Array(columns.length);
    this.compliances = Float64Array.from(columns, (column) => column?.compliance ?? 0);
    this.areSmooth = Uint8Array.from(columns, (column) => Number(column?.isSmooth ?? false));
    this.firsts = new Int32Array(columns.length + 1);
    columns.forEach((each, at) => (this.firsts[at + 1] = this.firsts[at] + STRIDE * (each?.stretches.length ?? 0)));
    this.stretches = Float64Array.from(
      columns.flatMap((column) => column?.stretches.flatMap(({ price, range }) => [price, ...range]) ?? []),
    );
    this.changes = this.worths.map((_, column) => this.changeOf(column, 0));
  }

  curvatureOf({ columns, effects }: LimitRow): number {
    let curvature = Number.MIN_VALUE;
    for (let at = 0; at < columns.length; at++) curvature += effects[at] ** 2 * this.compliances[columns[at]];
    return curvature;
  }

  slackOf({ slack, columns, effects }: LimitRow): number {
    const { changes } = this;
    for (let at = 0; at < columns.length; at++) slack += effects[at] * changes[columns[at]];
    return slack;
  }

  /** Adds to the row's price, and returns its slack then. */
  reprice({ slack, columns, effects }: LimitRow, step: number): number {
    const { worths, changes } = this;
    for (let at = 0; at < columns.length; at++) {
      const column = columns[at];
      slack += effects[at] * (changes[column] = this.changeOf(column, (worths[column] += step * effects[at])));
    }
    return slack;
  }

  private changeOf(column: number, worth: number): number {
    const { stretches } = this;
    const compliance = this.compliances[column];
    let change = 0;
    for (let at = this.firsts[column], end = this.firsts[column + 1]; at < end; at += STRIDE) {
      const price = stretches[at];
      const free = !this.areSmooth[column]
        ? compliance * (worth - price)
        : worth < 0
          ? compliance * price * (1 - price / worth)
          : Infinity;
      change += free < stretches[at + 1] ? stretches[at + 1] : free > stretches[at + 2] ? stretches[at + 2] : free;
    }
    return change;
  }
}
