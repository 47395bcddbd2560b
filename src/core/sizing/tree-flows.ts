// The flows in a forest, by continuity.
import { edgesAt, NONE, otherEnd, type Forest, type Graph } from '../graph/graph.js';

/** In cubic metres a second: what demands that cancel may leave. */
export const FLOW_NOISE = 1e-12;

/** The flows that continuity demands in a forest, given those in the edges outside it. */
export function continuityFlows(
  graph: Graph,
  { order, parentEdge }: Forest,
  demand: Float64Array,
  loopFlows: Iterable<[edge: number, flow: number]> = [],
): Float64Array {
  const flows = new Float64Array(graph.edgeCount);
  const drawn = demand.slice();
  for (const [edge, flow] of loopFlows) {
    flows[edge] = flow;
    drawn[graph.from[edge]] += flow;
    drawn[graph.to[edge]] -= flow;
  }
  for (const node of order.toReversed()) {
    const edge = parentEdge[node];
    if (edge === NONE) continue;
    flows[edge] = graph.to[edge] === node ? drawn[node] : -drawn[node];
    drawn[otherEnd(graph, edge, node)] += drawn[node];
  }
  return flows;
}

export function supplyOf(graph: Graph, flows: ArrayLike<number>, source: number): number {
  return edgesAt(graph, source).reduce(
    (sum, edge) => sum + (graph.from[edge] === source ? flows[edge] : -flows[edge]),
    0,
  );
}

export function suppliesOf(graph: Graph, flows: ArrayLike<number>): number[] {
  return Array.from({ length: graph.sourceCount }, (_, source) => supplyOf(graph, flows, source));
}
