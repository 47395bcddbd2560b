// Least cost against head where choices such as a tank make it piecewise linear but not convex.
import { cornerIn, HEAD_NOISE, type CostCurve } from '../tree-pricing/cost-curve.js';

/** Costs that differ by less than this share are the same. */
const COST_NOISE = 1e-11;
const SLOPE_NOISE = 1e-9;
/** In metres: this far from the head of interest, thinning is twice as coarse. */
const NEAR = 2;

/** It never rises, may step down at a corner, and is level beyond the last. Below the first, nothing works. */
export class FallingCurve {
  /** For each corner: head, cost, and the slope onwards. */
  corners = new Float64Array(48);
  /** The numbers in use: three for each corner. */
  length = 0;

  /** `Infinity` where no head will do. */
  get lowest(): number {
    return this.length === 0 ? Infinity : this.corners[0];
  }

  costAt(head: number): number {
    if (head + HEAD_NOISE < this.lowest) return Infinity;
    return costFrom(this.corners, cornerIn(this, head + HEAD_NOISE), head);
  }

  clear(): this {
    this.length = 0;
    return this;
  }

  setLevel(lowest: number, cost: number): this {
    this.clear().push(lowest, cost, 0);
    return this;
  }

  setSum(first: FallingCurve, second: FallingCurve): this {
    this.clear();
    if (first.length === 0 || second.length === 0) return this;
    const a = first.corners;
    const b = second.corners;
    let head = Math.max(a[0], b[0]);
    let i = cornerIn(first, head);
    let j = cornerIn(second, head);
    while (head < Infinity) {
      this.push(head, costFrom(a, i, head) + costFrom(b, j, head), a[i + 2] + b[j + 2]);
      const endOfA = first.endOf(i);
      const endOfB = second.endOf(j);
      head = Math.min(endOfA, endOfB);
      if (endOfA === head) i += 3;
      if (endOfB === head) j += 3;
    }
    return this;
  }

  /** Becomes the cheaper of the two at every head. */
  lowerTo(other: FallingCurve): void {
    if (other.length === 0) return;
    const from = this.length === 0 ? 0 : cornerIn(this, other.lowest);
    TAIL.length = 0;
    for (let at = from; at < this.length; at += 3)
      TAIL.append(this.corners[at], this.corners[at + 1], this.corners[at + 2]);
    this.length = from;

    const a = TAIL.corners;
    const b = other.corners;
    for (let head = Math.min(TAIL.lowest, other.lowest), i = -3, j = -3; head < Infinity;) {
      if (TAIL.endOf(i) === head) i += 3;
      if (other.endOf(j) === head) j += 3;
      const end = Math.min(TAIL.endOf(i), other.endOf(j));
      if (j < 0) this.push(head, costFrom(a, i, head), a[i + 2]);
      else if (i < 0) this.push(head, costFrom(b, j, head), b[j + 2]);
      else this.pushLower(head, end, costFrom(a, i, head), a[i + 2], costFrom(b, j, head), b[j + 2]);
      head = end;
    }
  }

  /** Lowers it to a branch as seen from above the edge that feeds it: along each convex stretch, the slopes merge in order. */
  lowerToSeries(branch: FallingCurve, edge: CostCurve, addedCost: number, ceiling: number): void {
    const a = branch.corners;
    const b = edge.corners;
    for (let start = 0, end: number; start < branch.length; start = end) {
      end = branch.endOfConvexStretch(start);
      if (a[start] + b[0] > ceiling && this.lowest <= a[start] + b[0]) return;
      const series = this.length === 0 ? this : SERIES.clear();
      let head = a[start] + b[0];
      let cost = a[start + 1] + b[1] + addedCost;
      for (let i = start, j = 0; ;) {
        const ofBranch = i < end ? a[i + 2] : 0;
        const slope = head > ceiling ? 0 : Math.min(ofBranch, b[j + 2], 0);
        series.push(head, cost, slope);
        if (slope === 0) break;
        const width = slope === ofBranch ? a[i + 3] - a[i] : b[j + 3] - b[j];
        if (slope === ofBranch) i += 3;
        else j += 3;
        head += width;
        cost += slope * width;
      }
      if (series !== this) this.lowerTo(series);
    }
  }

  /**
   * A zone's curve as seen from the main that fills its tank: the floor stands at the cheapest level that the main can
   * reach with `spare` above it. The tank costs `price` at `ground`, and `pricePerMetre` for its height.
   */
  setBehindTank(zone: FallingCurve, ground: number, spare: number, price: number, pricePerMetre: number): this {
    const { corners } = zone;
    this.clear();
    for (let at = 0, least = Infinity; at < zone.length; at += 3) {
      const cost = corners[at + 1] + price + pricePerMetre * (corners[at] - ground);
      const slope = Math.min(0, corners[at + 2] + pricePerMetre);
      const [head, width] = [corners[at] + spare, slope === 0 ? 0 : corners[at + 3] - corners[at]];
      if (cost <= least) this.push(head, cost, slope);
      else this.pushLower(head, head + width, least, 0, cost, slope);
      least = Math.min(least, cost + slope * width);
    }
    return this;
  }

  /** More head than this saves nothing. The first corner stays, wherever it is. */
  endAt(ceiling: number): this {
    if (this.length === 0 || this.corners[this.length - 3] <= ceiling) return this;
    const at = cornerIn(this, ceiling + HEAD_NOISE);
    const head = Math.max(ceiling, this.corners[at]);
    const cost = costFrom(this.corners, at, head);
    this.length = at + 3;
    this.push(head, cost, 0);
    return this;
  }

  /**
   * Straightens it wherever that moves it by less than `finest`, or by more far from the head `centre`. The lowest head
   * stays, so what is feasible does too.
   */
  thin(finest: number, centre = NaN): void {
    const { corners, length } = this;
    let kept = 0;
    // The slopes from the kept corner that pass near enough to all those since.
    let [least, most] = [-Infinity, Infinity];
    for (let at = 3; at < length; at += 3) {
      const arrival = costFrom(corners, at - 3, corners[at]);
      const width = corners[at] - corners[kept];
      const tolerance = finest * (1 + (((corners[at] - centre) / NEAR) ** 2 || 0));
      least = Math.max(least, (arrival - tolerance - corners[kept + 1]) / width);
      most = Math.min(most, (corners[at + 1] + tolerance - corners[kept + 1]) / width);
      if (at < length - 3) {
        const onward = (costFrom(corners, at, corners[at + 3]) - corners[kept + 1]) / (corners[at + 3] - corners[kept]);
        if (onward >= least && onward <= most) continue;
      }
      corners[kept + 2] = Math.min(0, (arrival - corners[kept + 1]) / width);
      kept += 3;
      corners.copyWithin(kept, at, at + 3);
      [least, most] = [-Infinity, Infinity];
    }
    this.length = Math.min(length, kept + 3);
  }

  /** The head at which the piece from this corner ends; from -3, that at which the curve begins. */
  private endOf(corner: number): number {
    return corner + 3 < this.length ? this.corners[corner + 3] : Infinity;
  }

  private endOfConvexStretch(start: number): number {
    const { corners, length } = this;
    let at = start + 3;
    while (at < length && corners[at + 2] >= corners[at - 1] && joins(corners, at - 3, corners[at], corners[at + 1]))
      at += 3;
    return at;
  }

  /** The lower of two lines, each given by its cost at `head` and its slope, as far as `end`. */
  private pushLower(head: number, end: number, a: number, slopeOfA: number, b: number, slopeOfB: number): void {
    const noise = COST_NOISE * Math.abs(a);
    const atStart = a - b;
    const atEnd = slopeOfA === slopeOfB ? atStart : atStart + (slopeOfA - slopeOfB) * (end - head);
    if (atStart <= noise && atEnd <= noise) return this.push(head, a, slopeOfA);
    if (atStart >= -noise && atEnd >= -noise) return this.push(head, b, slopeOfB);
    const width = atStart / (slopeOfB - slopeOfA);
    this.push(head, Math.min(a, b), atStart < 0 ? slopeOfA : slopeOfB);
    this.push(head + width, a + slopeOfA * width, atStart < 0 ? slopeOfB : slopeOfA);
  }

  /** A corner replaces one at the same head, and is left out where the line runs straight on. */
  private push(head: number, cost: number, slope: number): void {
    const { corners } = this;
    if (this.length > 0 && head <= corners[this.length - 3]) this.length -= 3;
    const last = this.length - 3;
    const isStraight = last >= 0 && Math.abs(corners[last + 2] - slope) <= -SLOPE_NOISE * slope;
    if (!isStraight || !joins(corners, last, head, cost)) this.append(head, cost, slope);
  }

  private append(head: number, cost: number, slope: number): void {
    if (this.length === this.corners.length) {
      const larger = new Float64Array(2 * this.length);
      larger.set(this.corners);
      this.corners = larger;
    }
    const { corners } = this;
    corners[this.length++] = head;
    corners[this.length++] = cost;
    corners[this.length++] = slope;
  }
}

const TAIL = new FallingCurve();
const SERIES = new FallingCurve();

function costFrom(corners: Float64Array, at: number, head: number): number {
  return corners[at + 1] + corners[at + 2] * (head - corners[at]);
}

function joins(corners: Float64Array, at: number, head: number, cost: number): boolean {
  return Math.abs(costFrom(corners, at, head) - cost) <= COST_NOISE * Math.abs(corners[at + 1]);
}
