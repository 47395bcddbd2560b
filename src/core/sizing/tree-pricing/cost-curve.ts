// Convex piecewise-linear cost functions, and the sums and convolutions that price a tree.

/** Heads closer than this, in metres, are the same. */
export const HEAD_NOISE = 1e-9;
/** Thinning leaves pieces up to this share of their distance from the head of interest. */
const FAR_PIECE = 0.4;

/** Least cost as a convex piecewise-linear function of a head, or of a drop in head. Reused, never reallocated. */
export class CostCurve {
  /** For each corner: head, cost, and the slope onwards, which after the last corner is infinite. */
  corners = new Float64Array(24);
  /** The numbers in use: three for each corner. */
  length = 0;
  /** How far limits are missed whatever the head, in metres or their like. The costs do not include it. */
  violation = 0;

  get lowest(): number {
    return this.corners[0];
  }

  get highest(): number {
    return this.corners[this.length - 3];
  }

  cornerAt(head: number): number {
    return cornerIn(this, head);
  }

  /** Beyond either end, the cost at that end. */
  costAt(head: number): number {
    return costFrom(this.corners, this.cornerAt(head), head);
  }

  violationAt(head: number): number {
    const outside = Math.max(this.lowest - head, head - this.highest);
    return outside > HEAD_NOISE ? this.violation + outside : this.violation;
  }

  setPoint(head: number, cost: number): this {
    this.length = put(this.corners, 0, head, cost, Infinity);
    return this;
  }

  setLine(lowest: number, highest: number, firstCost: number, slope: number): this {
    if (highest <= lowest) return this.setPoint(lowest, firstCost);
    put(this.corners, 0, lowest, firstCost, slope);
    this.length = put(this.corners, 3, highest, firstCost + slope * (highest - lowest), Infinity);
    return this;
  }

  /** From the corners of a lower hull. */
  setCorners(hull: { drop: number; cost: number }[]): this {
    const corners = this.reserve(3 * hull.length);
    hull.forEach(({ drop, cost }, index) => {
      const next = hull.at(index + 1);
      this.length = put(corners, 3 * index, drop, cost, next ? (next.cost - cost) / (next.drop - drop) : Infinity);
    });
    return this;
  }

  /** A negative `headScale` mirrors the curve; 0 leaves its cheapest corner. Pieces that fall faster than `steepest` become one. */
  setScaled(curve: CostCurve, headScale: number, costScale: number, steepest = Infinity): this {
    const { corners: from, length } = curve;
    if (headScale === 0) return this.setPoint(0, costScale * from[curve.cheapestCorner(0) + 1]);
    const corners = this.reserve(length);
    const slopeScale = costScale / headScale;
    const first = headScale > 0 ? curve.cheapestCorner(steepest / slopeScale) : 0;
    let end = 0;
    if (first > 0)
      end = put(
        corners,
        0,
        headScale * from[0],
        costScale * from[1],
        (slopeScale * (from[first + 1] - from[1])) / (from[first] - from[0]),
      );
    for (let at = first; at < length; at += 3) {
      const source = headScale > 0 ? at : length - 3 - at;
      const slope = at === length - 3 ? Infinity : slopeScale * from[headScale > 0 ? source + 2 : source - 1];
      end = put(corners, end, headScale * from[source], costScale * from[source + 1], slope);
    }
    this.length = end;
    return this;
  }

  /** Where cost plus `price` times head is least. */
  cheapestCorner(price: number): number {
    const { corners } = this;
    let at = this.length - 3;
    while (at > 0 && corners[at - 1] + price > 0) at -= 3;
    return at;
  }

  /** Two branches at one node: their costs add, between two heads at which both are defined. */
  setSum(first: CostCurve, second: CostCurve, lowest: number, highest: number): this {
    const corners = this.reserve(first.length + second.length + 3);
    let a = first.corners;
    let b = second.corners;
    let i = first.cornerAt(lowest);
    let j = second.cornerAt(lowest);
    let length = 0;
    for (let head = lowest; head < highest;) {
      // One branch is mostly far larger than the other, so its corners come in runs along one piece of the other.
      if (a[i + 3] > b[j + 3]) {
        const curve = a;
        const at = i;
        a = b;
        i = j;
        b = curve;
        j = at;
      }
      const end = Math.min(b[j + 3], highest);
      length = put(corners, length, head, costFrom(a, i, head) + costFrom(b, j, head), a[i + 2] + b[j + 2]);
      const run = addAlong(corners, length, a, i + 3, b, j, end);
      length += run;
      i += run;
      if (a[i + 3] === end) i += 3;
      if (b[j + 3] === end) j += 3;
      head = end;
    }
    this.length = put(corners, length, highest, costFrom(a, i, highest) + costFrom(b, j, highest), Infinity);
    return this;
  }

  /** A branch, between two heads, seen from above the edge that feeds it: their slopes merge in order. */
  setSeries(branch: CostCurve, lowest: number, highest: number, edge: CostCurve): this {
    const corners = this.reserve(branch.length + edge.length);
    const a = branch.corners;
    const b = edge.corners;
    let i = branch.cornerAt(lowest);
    let head = lowest;
    let cost = costFrom(a, i, lowest);
    let slope = lowest < highest ? a[i + 2] : Infinity;
    for (let j = 0, length = 0; ;) {
      const least = slope < b[j + 2] ? slope : b[j + 2];
      length = put(corners, length, head + b[j], cost + b[j + 1], least);
      if (least === Infinity) {
        this.length = length;
        return this;
      }
      if (b[j + 2] === least) j += 3;
      if (slope !== least) continue;
      i += 3;
      // Between two corners of the edge, those of the branch only move.
      const run = shiftBy(corners, length, a, i, b, j, highest);
      if (run > 0) {
        length += run;
        i += run;
        head = a[i - 3];
        cost = a[i - 2];
        slope = a[i - 1];
      }
      const isLast = a[i] >= highest;
      cost = isLast ? cost + slope * (highest - head) : a[i + 1];
      head = isLast ? highest : a[i];
      slope = isLast ? Infinity : a[i + 2];
    }
  }

  /**
   * Cuts corners where that adds less than `tolerance` to the cost, or leaves a piece that is short for its distance
   * from `centre`. The ends stay, so what is feasible does too.
   */
  thin(tolerance: number, centre: number): void {
    const { corners, length } = this;
    let kept = 0;
    for (let at = 3; at < length - 3; at += 3) {
      const before = corners[at] - corners[kept];
      const after = corners[at + 3] - corners[at];
      const width = before + after;
      const isFar = width < FAR_PIECE * Math.abs(corners[at] - centre);
      if (isFar || (corners[at + 2] - corners[kept + 2]) * before * after < tolerance * width) {
        corners[kept + 2] += ((corners[at + 2] - corners[kept + 2]) * after) / width;
      } else {
        kept = put(corners, kept + 3, corners[at], corners[at + 1], corners[at + 2]) - 3;
      }
    }
    this.length = put(corners, kept + 3, corners[length - 3], corners[length - 2], Infinity);
  }

  private reserve(length: number): Float64Array {
    if (this.corners.length < length) this.corners = new Float64Array(length + (length >> 1));
    return this.corners;
  }
}

/** Where in `corners` the last corner at or below the head is; the first if none is. */
export function cornerIn({ corners, length }: { corners: Float64Array; length: number }, head: number): number {
  let low = 0;
  for (let high = length / 3 - 1; low < high;) {
    const middle = (low + high + 1) >> 1;
    if (corners[3 * middle] <= head) low = middle;
    else high = middle - 1;
  }
  return 3 * low;
}

/** The points on the lower convex hull, by rising drop. */
export function lowerHull<Point extends { drop: number; cost: number }>(points: Point[]): Point[] {
  const hull: Point[] = [];
  const slope = (from: Point, to: Point): number => (to.cost - from.cost) / (to.drop - from.drop);
  for (const point of points.toSorted((a, b) => a.drop - b.drop || a.cost - b.cost)) {
    if (point.drop === hull.at(-1)?.drop) continue;
    for (
      let last = hull.length - 1;
      last > 0 && slope(hull[last - 1], hull[last]) >= slope(hull[last], point);
      last--
    ) {
      hull.pop();
    }
    hull.push(point);
  }
  return hull;
}

// Most of all pricing is spent in the next two loops, which compile tightly only as functions of their own.

/** Writes the corners of `a` that lie below `end`, plus one piece of `b`. Returns how many numbers that is. */
function addAlong(
  to: Float64Array,
  at: number,
  a: Float64Array,
  from: number,
  b: Float64Array,
  piece: number,
  end: number,
): number {
  const start = b[piece];
  const cost = b[piece + 1];
  const slope = b[piece + 2];
  let i = from;
  for (let head = a[i]; head < end; head = a[(i += 3)], at += 3) {
    to[at] = head;
    to[at + 1] = a[i + 1] + cost + slope * (head - start);
    to[at + 2] = a[i + 2] + slope;
  }
  return i - from;
}

/** Writes the corners of `a` that lie below `end` and are steeper than one of `b`, moved by it. Returns the same. */
function shiftBy(
  to: Float64Array,
  at: number,
  a: Float64Array,
  from: number,
  b: Float64Array,
  corner: number,
  end: number,
): number {
  const drop = b[corner];
  const cost = b[corner + 1];
  const next = b[corner + 2];
  let i = from;
  for (; a[i] < end && a[i + 2] < next; i += 3, at += 3) {
    to[at] = a[i] + drop;
    to[at + 1] = a[i + 1] + cost;
    to[at + 2] = a[i + 2];
  }
  return i - from;
}

function put(corners: Float64Array, at: number, head: number, cost: number, slope: number): number {
  corners[at] = head;
  corners[at + 1] = cost;
  corners[at + 2] = slope;
  return at + 3;
}

function costFrom(corners: Float64Array, at: number, head: number): number {
  const slope = corners[at + 2];
  return head > corners[at] && slope !== Infinity ? corners[at + 1] + slope * (head - corners[at]) : corners[at + 1];
}
