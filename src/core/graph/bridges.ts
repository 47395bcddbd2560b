// The edges whose loss cuts nodes off from every source, by way of dominators.
import { dominatorsOf, type Dominators } from './dominators.js';
import { NONE, type Graph } from './graph.js';

/** What each edge's failure would cut off from every source. One-way edges count only in their direction. */
export interface Bridges {
  /** By edge: how many junctions with demand. */
  demandsCutOff: Int32Array;
  /** All the nodes, with demand or without. */
  nodesCutOff(edge: number): number[];
}

/** By edge, `oneWay` is 1 or -1 for the only direction. By node, `hasDemand` marks with 1 those that count. */
interface DirectedGraph {
  graph: Graph;
  rules: { open: Uint8Array; oneWay: Int8Array };
  hasDemand: Uint8Array;
}

/**
 * The vertices are the nodes, then the edges, then a root that feeds the sources. So an edge cuts off exactly the nodes
 * that it dominates.
 */
export function dominatorsByEdge(
  { graph, rules }: Omit<DirectedGraph, 'hasDemand'>,
  isBuilt: (edge: number) => boolean,
): Dominators {
  const { nodeCount, edgeCount } = graph;
  const root = nodeCount + edgeCount;
  const successors = Array.from({ length: root + 1 }, (): number[] => []);
  for (let source = 0; source < graph.sourceCount; source++) successors[root].push(source);
  for (let edge = 0; edge < edgeCount; edge++) {
    if (!rules.open[edge] || !isBuilt(edge)) continue;
    const [from, to, middle] = [graph.from[edge], graph.to[edge], nodeCount + edge];
    if (rules.oneWay[edge] >= 0) {
      successors[from].push(middle);
      successors[middle].push(to);
    }
    if (rules.oneWay[edge] > 0) continue;
    successors[to].push(middle);
    successors[middle].push(from);
  }
  return dominatorsOf(successors, root);
}

/** Over the open edges for which `isBuilt` holds, in nearly linear time. */
export function bridgesOf({ graph, rules, hasDemand }: DirectedGraph, isBuilt: (edge: number) => boolean): Bridges {
  const { nodeCount, edgeCount } = graph;
  const root = nodeCount + edgeCount;
  const { order, dominator } = dominatorsByEdge({ graph, rules }, isBuilt);
  const demands = new Int32Array(root + 1);
  const dominated = Array.from(dominator, (): number[] => []);
  for (const vertex of order.reverse()) {
    if (dominator[vertex] === NONE) continue;
    if (vertex < nodeCount) demands[vertex] += hasDemand[vertex];
    demands[dominator[vertex]] += demands[vertex];
    dominated[dominator[vertex]].push(vertex);
  }

  return {
    demandsCutOff: demands.subarray(nodeCount, root),
    nodesCutOff(edge) {
      const below = [nodeCount + edge];
      for (const vertex of below) for (const next of dominated[vertex]) below.push(next);
      return below.filter((vertex) => vertex < nodeCount);
    },
  };
}
