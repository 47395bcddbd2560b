// Writes the stretches of street into the problem, as junctions and candidate links.
import { addEntry } from '../problem-file/draft.js';
import { MAP_DEFAULTS, type RoadCostFactors } from '../shared/map-options.js';
import { unitConverter } from '../shared/units.js';
import type { Reading } from '../tables/reading.js';
import type { Frame } from './frame.js';
import type { Building } from './places.js';
import type { Road } from './roads.js';
import type { StreetGraph } from './street-graph.js';
import type { Stretch } from './stretches.js';

/** In metres. A source that stands on its street is still joined to it by a link. */
const SHORTEST_LINK = 0.1;

export interface MapNetwork {
  graph: StreetGraph;
  stretches: Stretch[];
  /** Heads are in metres. */
  sources: { vertex: number; head: number }[];
  buildings: Building[];
}

export const tagOf = ({ kind, isBridge }: Road): string => (isBridge ? 'bridge' : kind.toLowerCase());

function costFactorOf({ kind, isBridge, costFactor }: Road, given: Partial<RoadCostFactors> = {}): number {
  const factor = (name: string): number =>
    given[name as keyof RoadCostFactors] ??
    (MAP_DEFAULTS.roadCostFactors as Record<string, number | undefined>)[name] ??
    1;
  return costFactor ?? Number((factor(kind.toLowerCase()) * (isBridge ? factor('bridge') : 1)).toPrecision(12));
}

/** Also gives each building that is served the id of its junction. */
export function addNetwork(
  { graph, stretches, sources, buildings }: MapNetwork,
  frame: Frame,
  { draft, options }: Reading,
): void {
  const { fromSi } = unitConverter(draft.problem.units);
  const inOwnUnit = (metres: number): number => Math.round(100 * fromSi('length', metres)) / 100;
  const placeOf = (vertex: number): { x: number; y: number } => {
    const [x, y] = frame.fromPlane(graph.vertices[vertex].x, graph.vertices[vertex].y);
    return { x, y };
  };
  const demands = new Map<number, number>();
  for (const { service, demand } of buildings)
    if (service) demands.set(service.vertex, demand + (demands.get(service.vertex) ?? 0));

  const ids = new Map<number, string>();
  sources.forEach(({ vertex, head }, at) => {
    ids.set(vertex, `S${at + 1}`);
    addEntry(draft, 'sources', { id: ids.get(vertex), head: inOwnUnit(head), ...placeOf(vertex) }, {});
  });
  const nodeAt = (vertex: number): string => {
    const known = ids.get(vertex);
    if (known) return known;
    const id = `J${ids.size - sources.length + 1}`;
    const demand = Number(fromSi('flow', demands.get(vertex) ?? 0).toPrecision(7));
    // Where no one draws water, a pipe has only to stay full.
    const minPressure = demand > 0 || options.servicePressure === 'EVERYWHERE' ? undefined : 0;
    addEntry(
      draft,
      'junctions',
      { id, elevation: inOwnUnit(graph.vertices[vertex].height), demand, minPressure, ...placeOf(vertex) },
      {},
    );
    ids.set(vertex, id);
    return id;
  };
  stretches.forEach(({ road, vertices }, at) => {
    const path = vertices.filter(
      (vertex, step) => graph.vertices[vertex].isBend || step === 0 || step === vertices.length - 1,
    );
    const points = path.map((vertex) => graph.vertices[vertex]);
    const length = points
      .slice(1)
      .reduce((sum, { x, y }, step) => sum + frame.distance(points[step].x, points[step].y, x, y), 0);
    const costFactor = costFactorOf(road, options.roadCostFactors);
    const link = {
      id: `P${at + 1}`,
      from: nodeAt(path[0]),
      to: nodeAt(path[path.length - 1]),
      length: inOwnUnit(Math.max(SHORTEST_LINK, length)),
      costFactor: costFactor === 1 ? undefined : costFactor,
      tag: tagOf(road),
      vertices: path.length > 2 ? path.slice(1, -1).map(placeOf) : undefined,
    };
    addEntry(draft, 'links', link, {});
  });
  for (const building of buildings) building.junctionId = building.service && ids.get(building.service.vertex);
}
