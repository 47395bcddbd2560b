// The one loading under which trees are priced, and when that price is exact.
import type { NodeLoading } from '../../network/loadings.js';
import type { Model } from '../../network/model.js';
import type { Problem, Valve } from '../../network/problem.js';

/** Beyond any head in a network, yet small enough to keep sums of heads accurate. */
export const HEAD_RANGE = 1e4;

/** The one loading that the pricer sizes for. Of several it is an envelope: each edge takes its largest flow. */
export interface DesignLoading extends NodeLoading {
  /** The demands of every loading that no other exceeds everywhere. */
  demands: Float64Array[];
  /** No node can stand above this head. */
  ceiling: number;
}

export function designLoadingOf({ problem, loadings }: Model): DesignLoading {
  const heaviestFirst = loadings.toSorted((a, b) => totalDemand(b) - totalDemand(a));
  const distinct: NodeLoading[] = [];
  for (const loading of heaviestFirst) if (!distinct.some((other) => exceeds(other, loading))) distinct.push(loading);
  const [heaviest] = heaviestFirst;
  // A junction keeps the minimum of the loading under which it draws most; of several such, the strictest.
  const minHeadAt = (node: number): number => {
    const most = Math.max(...loadings.map(({ demand }) => demand[node]));
    return Math.max(...loadings.map(({ demand, minHead }) => (demand[node] === most ? minHead[node] : -Infinity)));
  };
  return {
    ...heaviest,
    minHead: heaviest.minHead.map((_, node) => minHeadAt(node)),
    demands: distinct.map((loading) => loading.demand),
    ceiling: ceilingOf(problem, loadings),
  };
}

export function totalDemand({ demand, extraFlow = 0 }: NodeLoading): number {
  return demand.reduce((sum, flow) => sum + Math.abs(flow), extraFlow);
}

export function isReducing({ type, status }: Valve): boolean {
  return type === 'PRV' && status === undefined;
}

/** By node: the head to which a reducing valve holds it, or `Infinity`. */
export function reducedHeads({ graph, problem }: Model): Float64Array {
  const heads = new Float64Array(graph.nodeCount).fill(Infinity);
  problem.valves.forEach((valve, index) => {
    const outlet = graph.to[graph.edgeCount - problem.valves.length + index];
    if (!isReducing(valve) || outlet < graph.sourceCount) return;
    heads[outlet] = Math.min(
      heads[outlet],
      problem.junctions[outlet - graph.sourceCount].elevation + (valve.setting ?? 0),
    );
  });
  return heads;
}

/** Whether the pricer's cost of every tree is that of the linear program. Otherwise it only guides a search. */
export function isPricedExactly({ problem, loadings, sizes, fire }: Model): boolean {
  // A parallel pipe is laid whole or not at all, and a reducing valve holds or stands open: neither is convex.
  const hasParallel = problem.links.some((link, index) => link.existing && sizes[index].length > 0);
  return loadings.length === 1 && !fire && !hasParallel && !problem.valves.some(isReducing);
}

function exceeds(heavier: NodeLoading, lighter: NodeLoading): boolean {
  return lighter.demand.every((flow, node) => flow * (heavier.demand[node] - flow) >= 0);
}

function ceilingOf({ sources, pumps }: Problem, loadings: NodeLoading[]): number {
  const canRise =
    pumps.length > 0 ||
    sources.some((source) => source.raiseCost !== undefined) ||
    loadings.some(({ demand }) => demand.some((flow) => flow < 0));
  // The margin keeps the highest source off the curves' ends, where their slopes are not defined.
  return sources.reduce((most, { head }) => Math.max(most, head), -Infinity) + (canRise ? HEAD_RANGE : 1e-3);
}
