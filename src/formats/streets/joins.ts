// Joins streets where they share a vertex, cross on one level, or end just short of another.
import { MAX_STREET_PAIRS } from '../shared/limits.js';
import { refusal } from '../shared/notes.js';
import type { Street } from './places.js';
import { CONNECTION } from './roads.js';
import { farEnd, SegmentIndex, StreetGraph, type NearSpot, type Segment, type Spot } from './street-graph.js';

/** In metres: places this close are one. */
const TOUCHING = 0.05;
/** Centimetres from the middle of the widest map, doubled, fit in this. */
const KEY_SPAN = 2 ** 26;

export function joinedStreets(streets: Street[], tolerance: number, widestGap: number): StreetGraph {
  const graph = new StreetGraph();
  const byLevel = new Map<number, Map<number, number>>();
  for (const { road, path } of streets) {
    if (road.kind === 'MOTORWAY') continue;
    const stops = path.map(([x, y], at) => {
      // A bridge meets the ground at its ends.
      const level = road.isBridge && at > 0 && at < path.length - 1 ? road.level : 0;
      const known = byLevel.get(level) ?? new Map<number, number>();
      const key = Math.round(x * 100) * KEY_SPAN + Math.round(y * 100);
      const vertex = known.get(key) ?? graph.addVertex(x, y, true);
      byLevel.set(level, known.set(key, vertex));
      return vertex;
    });
    for (let at = 1; at < stops.length; at++) graph.segments.push({ a: stops[at - 1], b: stops[at], road });
  }
  graph.merge([]);
  joinCrossings(graph);
  joinNearEnds(graph, tolerance);
  closeGaps(graph, widestGap);
  return graph;
}

function joinCrossings(graph: StreetGraph): void {
  const { vertices } = graph;
  const spots: Spot[] = [];
  let pairs = 0;
  new SegmentIndex(
    vertices,
    graph.segments.filter(({ road }) => !road.isBridge),
  ).forEachPair(TOUCHING, (first, second) => {
    if (++pairs + 100 * spots.length > MAX_STREET_PAIRS)
      throw refusal('TOO_LARGE', {}, 'The lines overlap and cross too often to be streets.');
    if (first.road.level !== second.road.level) return;
    if (first.a === second.a || first.a === second.b || first.b === second.a || first.b === second.b) return;
    const [p, q, r, s] = [vertices[first.a], vertices[first.b], vertices[second.a], vertices[second.b]];
    const cross = (q.x - p.x) * (s.y - r.y) - (q.y - p.y) * (s.x - r.x);
    const both = [
      { segment: first, along: ((r.x - p.x) * (s.y - r.y) - (r.y - p.y) * (s.x - r.x)) / cross },
      { segment: second, along: ((r.x - p.x) * (q.y - p.y) - (r.y - p.y) * (q.x - p.x)) / cross },
    ];
    if (both.every(({ segment, along }) => Math.abs(along - 0.5) <= 0.5 + TOUCHING / graph.lengthOf(segment)))
      spots.push(...both);
  });
  const cuts = graph.cut(spots, TOUCHING);
  graph.merge(cuts.flatMap((vertex, at) => (at % 2 === 0 ? [[vertex, cuts[at + 1]]] : [])));
}

interface Reach extends NearSpot {
  end: number;
  road: Segment['road'];
}

/** From each dead end, the nearest street that `accepting` allows it. Only an end that touches a bridge joins it. */
function reachesOf(
  graph: StreetGraph,
  within: number,
  accepting: (end: number, segmentsAt: Segment[][]) => (segment: Segment) => boolean,
): Reach[] {
  const [index, segmentsAt] = [new SegmentIndex(graph.vertices, graph.segments), graph.segmentsAt()];
  return graph.vertices.flatMap(({ x, y }, end) => {
    if (segmentsAt[end].length !== 1) return [];
    const accepts = accepting(end, segmentsAt);
    const spot =
      index.nearest(x, y, TOUCHING, accepts) ??
      index.nearest(x, y, within, (segment) => !segment.road.isBridge && accepts(segment));
    return spot ? { ...spot, end, road: segmentsAt[end][0].road } : [];
  });
}

function extend(graph: StreetGraph, reaches: Reach[]): void {
  const cuts = graph.cut(reaches, TOUCHING);
  const touching = reaches.flatMap(({ end, away, road }, at) => {
    if (away <= TOUCHING) return [[end, cuts[at]]];
    graph.vertices[cuts[at]].isBend = true;
    graph.segments.push({ a: end, b: cuts[at], road });
    return [];
  });
  graph.merge(touching);
}

function joinNearEnds(graph: StreetGraph, tolerance: number): void {
  const reaches = reachesOf(graph, tolerance, (end, segmentsAt) => {
    // What the end reaches in a few steps anyway is its own street, or one that it overshoots.
    const own = new Set<Segment>();
    const walked = new Map([[end, 0]]);
    for (const [vertex, length] of walked) {
      for (const segment of length <= 3 * tolerance ? segmentsAt[vertex] : []) {
        own.add(segment);
        if (!walked.has(farEnd(segment, vertex))) walked.set(farEnd(segment, vertex), length + graph.lengthOf(segment));
      }
    }
    return (segment) => !own.has(segment);
  });
  extend(graph, reaches);
}

/** Joins streets that nothing else joins, by the shortest lines from their dead ends. */
function closeGaps(graph: StreetGraph, widest: number): void {
  const parts = graph.parts();
  const reaches = reachesOf(graph, widest, (end) => (segment) => parts.find(segment.a) !== parts.find(end));
  const needed = reaches.sort((a, b) => a.away - b.away).filter(({ end, segment }) => parts.join(end, segment.a));
  extend(
    graph,
    needed.map((reach) => ({ ...reach, road: CONNECTION })),
  );
}
