// Each loading's demands and limits, worked out for every node.
import { indexOf, type Graph } from '../graph/graph.js';
import { everDraws } from './patterns.js';
import type { Loading, Problem } from './problem.js';

export const HOURS_A_YEAR = 8760;
export const BASE_LOADING_ID = 'base';

/** A loading worked out for every node of a graph. A limit that is not set is infinite, as are those of sources. */
export interface NodeLoading {
  id: string;
  hoursPerYear: number;
  demand: Float64Array;
  minHead: Float64Array;
  maxHead: Float64Array;
  maxVelocity: number;
  maxGradient: number;
  /** Only in pricing trees: every edge that feeds a demand carries this much more. */
  extraFlow?: number;
}

/** Never empty. */
export function loadingsOf(problem: Problem, graph: Graph): NodeLoading[] {
  const loadings: Loading[] = problem.loadings.length > 0 ? problem.loadings : [{ id: BASE_LOADING_ID }];
  const statedHours = loadings.reduce((sum, loading) => sum + (loading.hoursPerYear ?? 0), 0);
  // The first loading is the everyday one: unless it says otherwise, it lasts the rest of the year.
  const restOfYear = Math.max(0, HOURS_A_YEAR - statedHours);
  const unserved = unservedJunctions(problem);
  return loadings.map((loading, index) => ({
    ...nodeValues(problem, graph, loading, unserved),
    id: loading.id,
    hoursPerYear: loading.hoursPerYear ?? (index === 0 ? restOfYear : 0),
    maxVelocity: loading.maxVelocity ?? problem.limits?.maxVelocity ?? Infinity,
    maxGradient: loading.maxGradient ?? problem.limits?.maxGradient ?? Infinity,
  }));
}

/** The ids of the junctions to which the service pressure does not apply. */
export function unservedJunctions({ servicePressure, junctions, loadings }: Problem): Set<string> {
  if (servicePressure !== 'WHERE_DRAWN') return new Set();
  const idle = junctions.filter((junction) => junction.minPressure === undefined && !everDraws(junction));
  const ids = new Set(idle.map(({ id }) => id));
  for (const { id, demand = 0, extraDemand = 0 } of loadings.flatMap((loading) => loading.junctions ?? [])) {
    if (demand > 0 || extraDemand > 0) ids.delete(id);
  }
  return ids;
}

function nodeValues(
  { junctions, limits }: Problem,
  graph: Graph,
  loading: Loading,
  unserved: Set<string>,
): Pick<NodeLoading, 'demand' | 'minHead' | 'maxHead'> {
  const demand = new Float64Array(graph.nodeCount);
  const minHead = new Float64Array(graph.nodeCount).fill(-Infinity);
  const maxHead = new Float64Array(graph.nodeCount).fill(Infinity);
  const overrides = new Map(loading.junctions?.map((entry) => [indexOf(graph.nodeIndex, entry.id), entry]));
  junctions.forEach((junction, index) => {
    const node = graph.sourceCount + index;
    const own = overrides.get(node);
    const service = loading.minPressure ?? limits?.minPressure;
    const general = service !== undefined && unserved.has(junction.id) ? 0 : service;
    const minPressure = own?.minPressure ?? junction.minPressure ?? general;
    const maxPressure = own?.maxPressure ?? junction.maxPressure ?? loading.maxPressure ?? limits?.maxPressure;
    demand[node] = (own?.demand ?? junction.demand * (loading.demandFactor ?? 1)) + (own?.extraDemand ?? 0);
    minHead[node] = junction.elevation + (minPressure ?? -Infinity);
    maxHead[node] = junction.elevation + (maxPressure ?? Infinity);
  });
  return { demand, minHead, maxHead };
}

/** By node, 1 where some loading draws or injects water, so that every design must connect it. */
export function nodesWithDemand(graph: Graph, loadings: NodeLoading[]): Uint8Array {
  return Uint8Array.from(graph.nodeIds, (_, node) => Number(loadings.some((loading) => loading.demand[node] !== 0)));
}
