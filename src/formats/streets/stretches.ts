// Places junctions along the streets: at crossings, near the buildings, and where the ground stands out.
import type { Building } from './places.js';
import type { Road } from './roads.js';
import { farEnd, type Segment, type StreetGraph } from './street-graph.js';

/** In metres. A building's demand moves at most so far along its street to a junction, and so far up or down. */
const MOVE = { along: 30, rise: 2 };
/** In metres: what a summit stands above the junctions on both sides, and other ground off the slope between them. */
const STANDS_OUT = { summit: 1, other: 5 };

/** From one junction to the next. */
export interface Stretch {
  road: Road;
  vertices: number[];
}

const isAlike = (a: Road, b: Road): boolean =>
  a.kind === b.kind && a.isBridge === b.isBridge && a.costFactor === b.costFactor;

/** Moves each building's service to the vertex of its junction. `fixed` are vertices that must be nodes. */
export function stretchesOf(
  graph: StreetGraph,
  fixed: Set<number>,
  buildings: Building[],
  maxLength: number,
): Stretch[] {
  const servicesAt = new Map<number, Service[]>();
  for (const { service } of buildings)
    if (service && !servicesAt.get(service.vertex)?.push(service)) servicesAt.set(service.vertex, [service]);
  return chainsOf(graph, fixed).flatMap(({ road, vertices }) => {
    const points = vertices.map((vertex) => graph.vertices[vertex]);
    let length = 0;
    const profile = points.map(({ x, y, height }, at) => {
      if (at > 0) length += Math.hypot(x - points[at - 1].x, y - points[at - 1].y);
      return {
        along: length,
        height,
        services: (at > 0 && at < points.length - 1 && servicesAt.get(vertices[at])) || [],
      };
    });
    const stops = stopsOf(profile, maxLength, road.isBridge);
    for (let next = 1, at = 0; at < profile.length; at++) {
      if (at > stops[next]) next++;
      const [before, after] = [stops[next - 1], stops[next]];
      const nearest = 2 * profile[at].along < profile[before].along + profile[after].along ? before : after;
      for (const service of profile[at].services) service.vertex = vertices[nearest];
    }
    // A loop with nothing on it leads nowhere.
    return stops
      .slice(1)
      .map((stop, at) => ({ road, vertices: vertices.slice(stops[at], stop + 1) }))
      .filter((stretch) => stretch.vertices[0] !== stretch.vertices.at(-1));
  });
}

/** The runs of one kind of road that nothing joins on the way. */
function chainsOf(graph: StreetGraph, fixed: Set<number>): Stretch[] {
  const segmentsAt = graph.segmentsAt();
  const isEnd = (vertex: number): boolean => {
    const here = segmentsAt[vertex];
    return here.length !== 2 || fixed.has(vertex) || !isAlike(here[0].road, here[1].road);
  };
  const walked = new Set<Segment>();
  return [...segmentsAt.keys()].filter(isEnd).flatMap((start) =>
    segmentsAt[start].flatMap((first) => {
      if (walked.has(first)) return [];
      const vertices = [start, farEnd(first, start)];
      let last = first;
      for (let at; !isEnd((at = vertices[vertices.length - 1]));) {
        last = segmentsAt[at][segmentsAt[at][0] === last ? 1 : 0];
        vertices.push(farEnd(last, at));
      }
      walked.add(first).add(last);
      return { road: first.road, vertices };
    }),
  );
}

type Service = NonNullable<Building['service']>;

interface Station {
  along: number;
  height: number;
  services: Service[];
}

/** The stations that become junctions, in order, with both ends. */
function stopsOf(profile: Station[], maxLength: number, isBridge: boolean): number[] {
  const last = profile.length - 1;
  const stops = [0, ...nearBuildings(profile, maxLength), last];
  const spans = isBridge ? [] : stops.slice(1).map((stop, at) => [stops[at], stop]);
  for (const [from, to] of spans) {
    const odd = standingOut(profile, from, to);
    if (odd === undefined) continue;
    stops.push(odd);
    spans.push([from, odd], [odd, to]);
  }
  return stops.sort((a, b) => a - b);
}

/** Few stations, such that every building has one within its reach, or an end. */
function nearBuildings(profile: Station[], maxLength: number): number[] {
  const whole = profile[profile.length - 1].along;
  const reaches = profile.flatMap(({ along, services }, at) =>
    services.map(({ length }) => {
      const [before, after] = [profile[at - 1], profile[at + 1]];
      const slope = Math.abs(after.height - before.height) / (after.along - before.along);
      const reach = Math.min(MOVE.along, MOVE.rise / slope || Infinity, maxLength - length);
      return { at, from: along - reach, to: along + reach };
    }),
  );
  const stops: number[] = [];
  let reached = 0;
  for (const { at, from, to } of reaches.sort((a, b) => a.to - b.to)) {
    if (from <= reached || to >= whole) continue;
    let stop = at;
    for (let next = at + 1; profile[next].along <= to; next++) if (profile[next].services.length > 0) stop = next;
    stops.push(stop);
    reached = profile[stop].along;
  }
  return stops;
}

/** The summit between two stations, or else the ground furthest off their slope, if either is worth a junction. */
function standingOut(profile: Station[], from: number, to: number): number | undefined {
  const [start, end] = [profile[from], profile[to]];
  // A source may stand beyond the terrain.
  const [first, last] = [
    Number.isNaN(start.height) ? end.height : start.height,
    Number.isNaN(end.height) ? start.height : end.height,
  ];
  let [top, furthest] = [Math.max(first, last) + STANDS_OUT.summit, STANDS_OUT.other];
  let [summit, other]: (number | undefined)[] = [];
  for (let at = from + 1; at < to; at++) {
    const { along, height } = profile[at];
    const off = Math.abs(height - first - ((last - first) * (along - start.along)) / (end.along - start.along));
    if (height > top) [summit, top] = [at, height];
    if (off > furthest) [other, furthest] = [at, off];
  }
  return summit ?? other;
}
