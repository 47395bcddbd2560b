// Sets of edges as rooted forests, and paths through them.
import { NONE, otherEnd, walk, type Forest, type Graph } from './graph.js';

export function flagsOf(edges: Iterable<number>, { edgeCount }: Graph): Uint8Array {
  const flags = new Uint8Array(edgeCount);
  for (const edge of edges) flags[edge] = 1;
  return flags;
}

/** The edges as trees that hang from the sources. Those that would close a loop, or join two sources, are not in it. */
export function forestOf(graph: Graph, edges: Iterable<number>): Forest {
  const chosen = flagsOf(edges, graph);
  return walk(graph, (edge) => chosen[edge] === 1);
}

export function forestEdges({ order, parentEdge }: Forest): number[] {
  return order.map((node) => parentEdge[node]).filter((edge) => edge !== NONE);
}

/** The forest's edges on the way from one node to another, in order. Between two trees it goes by way of their roots. */
export function pathBetween(graph: Graph, { parentEdge, depth }: Forest, start: number, end: number): number[] {
  const [up, down]: number[][] = [[], []];
  while (start !== end && depth[start] + depth[end] > 0) {
    if (depth[start] >= depth[end]) {
      up.push(parentEdge[start]);
      start = otherEnd(graph, parentEdge[start], start);
    } else {
      down.push(parentEdge[end]);
      end = otherEnd(graph, parentEdge[end], end);
    }
  }
  return [...up, ...down.reverse()];
}
