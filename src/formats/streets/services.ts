// Joins the sources and the buildings to the streets, and keeps the streets that may carry water between them.
import type { Ground } from '../terrain/terrain.js';
import { sampleGround } from './levels.js';
import type { Building, PlacedSource } from './places.js';
import { CONNECTION } from './roads.js';
import { farEnd, SegmentIndex, type NearSpot, type Segment, type StreetGraph } from './street-graph.js';

/** In metres: connections this close share a vertex. */
const SAME_PLACE = 0.5;

/** Nothing is connected on a bridge or in a tunnel, nor off the streets. */
export function indexOfStreets({ vertices }: StreetGraph, segments: Segment[]): SegmentIndex {
  return new SegmentIndex(
    vertices,
    segments.filter(({ road }) => !road.isBridge && road !== CONNECTION),
  );
}

/** Where each source meets the streets: the nearest of those that lead to a building. */
export function inletsOf(
  graph: StreetGraph,
  sources: PlacedSource[],
  buildings: Building[],
  maxLength: number,
): (NearSpot | undefined)[] {
  const [index, parts] = [indexOfStreets(graph, graph.segments), graph.parts()];
  const settled = new Set<number>();
  for (const { x, y, leftOut } of buildings) {
    const spot = leftOut ? undefined : index.nearest(x, y, maxLength);
    if (spot) settled.add(parts.find(spot.segment.a));
  }
  return sources.map(({ x, y }) => index.nearest(x, y, Infinity, ({ a }) => settled.has(parts.find(a))));
}

/** Returns the vertex of each source. Streets that no source reaches are taken out. */
export function connect(
  graph: StreetGraph,
  sources: PlacedSource[],
  inlets: NearSpot[],
  buildings: Building[],
  maxLength: number,
  ground: Ground,
): number[] {
  const parts = graph.parts();
  const fed = new Set(inlets.map(({ segment }) => parts.find(segment.a)));
  graph.segments = graph.segments.filter(({ a }) => fed.has(parts.find(a)));
  const index = indexOfStreets(graph, graph.segments);
  const served = buildings.flatMap((building) => {
    const spot = building.leftOut ? undefined : index.nearest(building.x, building.y, maxLength);
    if (!spot) building.leftOut ??= 'UNREACHABLE';
    return spot ? { ...spot, building } : [];
  });
  const cuts = graph.cut([...inlets, ...served], SAME_PLACE);
  for (const vertex of cuts.map((cut) => graph.vertices[cut]))
    vertex.height = ground.heightAt(vertex.x, vertex.y) || vertex.height;
  served.forEach(({ building, away }, at) => (building.service = { vertex: cuts[inlets.length + at], length: away }));

  const mains = sources.map(({ x, y }, at) => ({ a: graph.addVertex(x, y, true), b: cuts[at], road: CONNECTION }));
  for (const main of mains) graph.segments.push(main);
  sampleGround(graph, mains, ground);
  return mains.map(({ a }) => a);
}

/** Takes out dead ends, back to the last of the vertices that are `needed`. */
export function trimDeadEnds(graph: StreetGraph, needed: Set<number>): void {
  const segmentsAt = graph.segmentsAt();
  const trimmed = new Set<Segment>();
  const ends = [...segmentsAt.keys()].filter((vertex) => segmentsAt[vertex].length === 1);
  for (const end of ends) {
    const left = segmentsAt[end].filter((segment) => !trimmed.has(segment));
    if (left.length !== 1 || needed.has(end)) continue;
    trimmed.add(left[0]);
    ends.push(farEnd(left[0], end));
  }
  graph.segments = graph.segments.filter((segment) => !trimmed.has(segment));
}
