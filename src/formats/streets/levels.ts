// Gives the streets the heights of the ground, and takes out those that have none.
import { DisjointSets } from '../../core/graph/disjoint-sets.js';
import { MAX_STREET_LENGTH } from '../shared/limits.js';
import { refusal } from '../shared/notes.js';
import type { Ground } from '../terrain/terrain.js';
import type { Street } from './places.js';
import { CONNECTION } from './roads.js';
import { SegmentIndex, StreetGraph, type Segment } from './street-graph.js';

/** In metres. The ground is sampled twice a cell, within these bounds. */
const STEP = { least: 5, most: 15 };
/** Streets are levelled across a hole in the terrain that is no wider than this: two cells of SRTM. */
const WIDEST_HOLE = 200;
/** A street's own heights tell those of the ground this far to its side. */
const REACH_OF_STREET = 100;

/** Cuts the segments into steps, and reads the ground at every vertex that has no height yet. Bridges do not follow it. */
export function sampleGround(graph: StreetGraph, segments: Segment[], ground: Ground): void {
  const step = Math.min(STEP.most, Math.max(STEP.least, ground.finest / 2));
  if (segments.reduce((sum, segment) => sum + graph.lengthOf(segment), 0) > MAX_STREET_LENGTH) {
    const limit = (MAX_STREET_LENGTH / 1000).toLocaleString('en');
    throw refusal('TOO_LARGE', {}, `The map has more than ${limit} km of street. Cut it to the area of the design.`);
  }
  const spots = segments.flatMap((segment) => {
    const steps = segment.road.isBridge ? 1 : Math.ceil(graph.lengthOf(segment) / step);
    return Array.from({ length: steps - 1 }, (_, at) => ({ segment, along: (at + 1) / steps }));
  });
  for (const cut of graph.cut(spots, 0)) graph.vertices[cut].height = NaN;
  for (const vertex of graph.vertices)
    if (Number.isNaN(vertex.height)) vertex.height = ground.heightAt(vertex.x, vertex.y);
}

/** Interpolates across small holes that streets enter and leave. Returns how many there were. */
export function bridgeHoles({ vertices, segments }: StreetGraph): number {
  const isVoid = (vertex: number): boolean => Number.isNaN(vertices[vertex].height);
  const holes = new DisjointSets(vertices.length);
  for (const { a, b } of segments) if (isVoid(a) && isVoid(b)) holes.join(a, b);
  const found = new Map<number, { inside: Set<number>; rim: Set<number> }>();
  for (const { a, b } of segments) {
    if (!isVoid(a) && !isVoid(b)) continue;
    const root = holes.find(isVoid(a) ? a : b);
    const hole = found.get(root) ?? { inside: new Set(), rim: new Set() };
    found.set(root, hole);
    for (const end of [a, b]) hole[isVoid(end) ? 'inside' : 'rim'].add(end);
  }
  const spread = (inside: Set<number>, axis: 'x' | 'y'): number => {
    const values = Float64Array.from(inside, (vertex) => vertices[vertex][axis]).sort();
    return values[values.length - 1] - values[0];
  };
  const small = [...found.values()].filter(
    ({ inside, rim }) => rim.size > 1 && Math.hypot(spread(inside, 'x'), spread(inside, 'y')) <= WIDEST_HOLE,
  );
  for (const { inside, rim } of small) {
    for (const vertex of [...inside].map((at) => vertices[at])) {
      let [sum, weights] = [0, 0];
      for (const { x, y, height } of [...rim].map((at) => vertices[at])) {
        const weight = 1 / (Math.hypot(x - vertex.x, y - vertex.y) || Number.EPSILON);
        sum += weight * height;
        weights += weight;
      }
      vertex.height = sum / weights;
    }
  }
  return small.length;
}

/** Returns the segments that are taken out. */
export function dropUnlevelled(graph: StreetGraph): Segment[] {
  const { segments, vertices } = graph;
  const isLevelled = ({ a, b }: Segment): boolean => !Number.isNaN(vertices[a].height + vertices[b].height);
  graph.segments = segments.filter(isLevelled);
  return segments.filter((segment) => !isLevelled(segment));
}

/** For a map without terrain, from the third coordinate of its streets. Undefined if they have none. */
export function groundOfStreets(streets: Street[]): Ground | undefined {
  const graph = new StreetGraph();
  for (const { path } of streets.filter((street) => street.path.some(([, , z]) => z))) {
    const stops = path.flatMap(([x, y, z]) => (z ? graph.addVertex(x, y, true, z) : []));
    for (let at = 1; at < stops.length; at++) graph.segments.push({ a: stops[at - 1], b: stops[at], road: CONNECTION });
  }
  if (graph.segments.length === 0) return undefined;
  const index = new SegmentIndex(graph.vertices, graph.segments);
  const heightAt = (x: number, y: number): number => {
    const spot = index.nearest(x, y, REACH_OF_STREET);
    if (!spot) return NaN;
    const [from, to] = [spot.segment.a, spot.segment.b].map((end) => graph.vertices[end].height);
    return from + spot.along * (to - from);
  };
  return { heightAt, finest: Infinity, coarsest: Infinity };
}
