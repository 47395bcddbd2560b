// Streets as straight segments between vertices, on the plane in metres.
import Flatbush from 'flatbush';
import { DisjointSets } from '../../core/graph/disjoint-sets.js';
import type { Road } from './roads.js';

export interface Vertex {
  x: number;
  y: number;
  /** Of the ground. NaN: not known. */
  height: number;
  /** Whether the street may turn here. */
  isBend: boolean;
}

export interface Segment {
  a: number;
  b: number;
  road: Road;
}

/** A place on a segment. */
export interface Spot {
  segment: Segment;
  /** 0 at `a`, 1 at `b`. */
  along: number;
}

export interface NearSpot extends Spot {
  away: number;
}

export const farEnd = ({ a, b }: Segment, vertex: number): number => (vertex === a ? b : a);

export class StreetGraph {
  readonly vertices: Vertex[] = [];
  segments: Segment[] = [];

  addVertex(x: number, y: number, isBend: boolean, height = NaN): number {
    return this.vertices.push({ x, y, height, isBend }) - 1;
  }

  lengthOf({ a, b }: Segment): number {
    const [from, to] = [this.vertices[a], this.vertices[b]];
    return Math.hypot(to.x - from.x, to.y - from.y);
  }

  /** By vertex. */
  segmentsAt(): Segment[][] {
    const lists = this.vertices.map((): Segment[] => []);
    for (const segment of this.segments) {
      lists[segment.a].push(segment);
      lists[segment.b].push(segment);
    }
    return lists;
  }

  /** The vertices that streets join. */
  parts(): DisjointSets {
    const parts = new DisjointSets(this.vertices.length);
    for (const { a, b } of this.segments) parts.join(a, b);
    return parts;
  }

  /** Gives a vertex for each spot: one that is within `tolerance`, or else a new one, at a height between its segment's ends. */
  cut(spots: Spot[], tolerance: number): number[] {
    const bySegment = new Map<Segment, number[]>();
    spots.forEach(({ segment }, at) => bySegment.get(segment)?.push(at) ?? bySegment.set(segment, [at]));
    const found: number[] = Array.from(spots, () => 0);
    for (const [segment, own] of bySegment) {
      const { a, b, road } = segment;
      const [from, to, slack] = [this.vertices[a], this.vertices[b], tolerance / this.lengthOf(segment)];
      let [last, lastAlong, rest] = [a, 0, segment];
      for (const at of own.sort((first, second) => spots[first].along - spots[second].along)) {
        const { along } = spots[at];
        const isAtEnd = 1 - along <= Math.min(slack, along - lastAlong);
        if (!isAtEnd && along - lastAlong > slack) {
          const between = (field: 'x' | 'y' | 'height'): number => from[field] + along * (to[field] - from[field]);
          [last, lastAlong] = [this.addVertex(between('x'), between('y'), false, between('height')), along];
          rest.b = last;
          this.segments.push((rest = { a: last, b, road }));
        }
        found[at] = isAtEnd ? b : last;
      }
    }
    return found;
  }

  /** Makes one vertex of each pair, and then one segment of those that have the same ends. */
  merge(pairs: number[][]): void {
    const merged = new DisjointSets(this.vertices.length);
    for (const [a, b] of pairs) if (merged.join(a, b)) this.vertices[merged.find(a)].isBend = true;
    const neighbours = this.vertices.map((): number[] => []);
    this.segments = this.segments.filter((segment) => {
      const [a, b] = [(segment.a = merged.find(segment.a)), (segment.b = merged.find(segment.b))];
      const [low, high] = [Math.min(a, b), Math.max(a, b)];
      return a !== b && !neighbours[low].includes(high) && neighbours[low].push(high);
    });
  }
}

/** Finds segments by where they lie. It does not follow later cuts. */
export class SegmentIndex {
  private readonly boxes?: Flatbush;
  private readonly segments: Segment[];

  constructor(
    private readonly vertices: Vertex[],
    segments: Segment[],
  ) {
    this.segments = [...segments];
    if (segments.length === 0) return;
    this.boxes = new Flatbush(segments.length);
    for (const segment of segments) this.boxes.add(...this.boxOf(segment, 0));
    this.boxes.finish();
  }

  private boxOf({ a, b }: Segment, margin: number): [number, number, number, number] {
    const [from, to] = [this.vertices[a], this.vertices[b]];
    return [
      Math.min(from.x, to.x) - margin,
      Math.min(from.y, to.y) - margin,
      Math.max(from.x, to.x) + margin,
      Math.max(from.y, to.y) + margin,
    ];
  }

  /** Each pair whose boxes come within `margin`, once. */
  forEachPair(margin: number, visit: (first: Segment, second: Segment) => void): void {
    this.segments.forEach((segment, at) => {
      for (const other of this.boxes?.search(...this.boxOf(segment, margin)) ?? [])
        if (other > at) visit(segment, this.segments[other]);
    });
  }

  nearest(
    x: number,
    y: number,
    within: number,
    accepts: (segment: Segment) => boolean = () => true,
  ): NearSpot | undefined {
    const isAccepted = (at: number): boolean => accepts(this.segments[at]);
    const first = Number.isFinite(x + y) ? this.boxes?.neighbors(x, y, 1, within, isAccepted).at(0) : undefined;
    if (first === undefined) return undefined;
    // The nearest box need not hold the nearest segment, but bounds how far that is.
    let best = this.spotNear(this.segments[first], x, y);
    const reach = Math.min(best.away, within);
    for (const at of this.boxes?.search(x - reach, y - reach, x + reach, y + reach, isAccepted) ?? []) {
      const spot = this.spotNear(this.segments[at], x, y);
      if (spot.away < best.away) best = spot;
    }
    return best.away <= within ? best : undefined;
  }

  private spotNear(segment: Segment, x: number, y: number): NearSpot {
    const [from, to] = [this.vertices[segment.a], this.vertices[segment.b]];
    const [dx, dy, east, north] = [to.x - from.x, to.y - from.y, x - from.x, y - from.y];
    const along = Math.min(1, Math.max(0, (east * dx + north * dy) / (dx * dx + dy * dy) || 0));
    return { segment, along, away: Math.hypot(east - along * dx, north - along * dy) };
  }
}
