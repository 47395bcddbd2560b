// The rows by column, each with a price for a metre of violation that rises while it is broken.
import type { Random } from '../../search/random.js';
import type { LimitRow } from './limit-rows.js';

/** The most columns drawn in looking for one that mends a row. */
const MOST_DRAWS = 12;
/** A met row's price falls this many times more slowly than a broken one's rises. */
const RELIEF = 5;

export class PenalisedRows {
  readonly prices: Float64Array;
  private readonly slacks: Float64Array;
  private readonly firsts: Int32Array;
  private readonly rowOf: Int32Array;
  private readonly effects: Float32Array;
  private broken = 0;
  /** The row that the last move tried would have hurt most. */
  private hurt = 0;

  constructor(
    private readonly rows: LimitRow[],
    linkCount: number,
    margin: number,
  ) {
    this.slacks = Float64Array.from(rows, ({ slack }) => slack - margin);
    this.prices = new Float64Array(rows.length);
    this.broken = this.slacks.filter((slack) => slack < 0).length;
    const firsts = (this.firsts = new Int32Array(linkCount + 2));
    for (const { columns } of rows) for (const column of columns) if (column < linkCount) firsts[column + 2]++;
    for (let link = 2; link < firsts.length; link++) firsts[link] += firsts[link - 1];
    this.rowOf = new Int32Array(firsts[linkCount + 1]);
    this.effects = new Float32Array(this.rowOf.length);
    rows.forEach(({ columns, effects }, row) => {
      for (let at = 0; at < columns.length && columns[at] < linkCount; at++) {
        const slot = firsts[columns[at] + 1]++;
        this.rowOf[slot] = row;
        this.effects[slot] = effects[at];
      }
    });
  }

  get areBroken(): boolean {
    return this.broken > 0;
  }

  penaltyChange(link: number, change: number): number {
    const { slacks, prices, rowOf, effects } = this;
    let [total, worst] = [0, 0];
    for (let slot = this.firsts[link], end = this.firsts[link + 1]; slot < end; slot++) {
      const row = rowOf[slot];
      const before = slacks[row];
      const after = before + effects[slot] * change;
      if (before >= 0 && after >= 0) continue;
      const added = prices[row] * (Math.min(0, before) - Math.min(0, after));
      total += added;
      if (added <= worst) continue;
      worst = added;
      this.hurt = row;
    }
    return total;
  }

  move(link: number, change: number): void {
    const { slacks, rowOf, effects } = this;
    for (let slot = this.firsts[link], end = this.firsts[link + 1]; slot < end; slot++) {
      const before = slacks[rowOf[slot]];
      const after = (slacks[rowOf[slot]] = before + effects[slot] * change);
      this.broken += Number(after < 0) - Number(before < 0);
    }
  }

  /** A column of the row last hurt: of a few drawn, the one that loses most head in it. */
  mender(random: Random): number {
    const { columns, effects } = this.rows.at(this.hurt) ?? { columns: [], effects: [] };
    let best = random.below(columns.length);
    for (let draw = random.below(MOST_DRAWS); draw > 0; draw--) {
      const other = random.below(columns.length);
      if (effects[other] < effects[best]) best = other;
    }
    return columns[best] ?? Infinity;
  }

  adaptPrices(growth: number): void {
    const { slacks, prices } = this;
    for (let row = 0; row < slacks.length; row++) prices[row] *= slacks[row] < 0 ? growth : growth ** (-1 / RELIEF);
  }
}
