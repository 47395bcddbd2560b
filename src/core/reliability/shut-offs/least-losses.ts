// What a shut-off at each junction and pipe takes with valves all round it, and where that is over the limit.
import { dominatorsByEdge } from '../../graph/bridges.js';
import { NONE } from '../../graph/graph.js';
import type { ShutOffException } from '../../network/isolation.js';
import type { ValvedNetwork } from './valved-network.js';

export interface LeastLosses {
  /** 0 at a source, which is never shut. */
  ofNode: Float64Array;
  ofEdge: Float64Array;
  /** As `dominatorsByEdge` gives it. */
  dominator: Int32Array;
}

export function leastLosses({ model }: ValvedNetwork, demand: Float64Array): LeastLosses {
  const { sourceCount, nodeCount, edgeCount } = model.graph;
  const { order, dominator } = dominatorsByEdge(model, () => true);
  const losses = new Float64Array(dominator.length);
  for (const vertex of order.toReversed()) {
    if (dominator[vertex] === NONE) continue;
    if (vertex < nodeCount) losses[vertex] += demand[vertex];
    losses[dominator[vertex]] += losses[vertex];
  }
  losses.fill(0, 0, sourceCount);
  return {
    ofNode: losses.subarray(0, nodeCount),
    ofEdge: losses.subarray(nodeCount, nodeCount + edgeCount),
    dominator,
  };
}

/** Each large demand, and the head of each branch, the worst first. */
export function exceptionsOf(
  network: ValvedNetwork,
  { ofNode, ofEdge, dominator }: LeastLosses,
  demand: Float64Array,
  limit: number,
): ShutOffException[] {
  const { graph } = network.model;
  const isHeavyPipe = (edge: number): boolean => edge < graph.linkCount && ofEdge[edge] > limit;
  const isOnBranch = (vertex: number): boolean =>
    vertex < graph.nodeCount ? ofNode[vertex] > limit : isHeavyPipe(vertex - graph.nodeCount);
  const exceptions: ShutOffException[] = [];
  network.pipes.forEach(({ link }, pipe) => {
    if (!isHeavyPipe(pipe) || isOnBranch(dominator[graph.nodeCount + pipe])) return;
    exceptions.push({ reason: 'BRANCH', linkId: link.id, demand: ofEdge[pipe] });
  });
  ofNode.forEach((loss, node) => {
    if (loss <= limit) return;
    const place = { junctionId: graph.nodeIds[node], demand: loss };
    if (demand[node] > limit) exceptions.push({ reason: 'LARGE_DEMAND', ...place });
    else if (!isOnBranch(dominator[node])) exceptions.push({ reason: 'BRANCH', ...place });
  });
  return exceptions.sort((a, b) => b.demand - a.demand);
}
