// Dijkstra's algorithm from all the roots at once. An edge of infinite weight is not taken.
import FlatQueue from 'flatqueue';
import { edgesAt, NONE, otherEnd, type Forest, type Graph } from './graph.js';

export interface ShortestPaths extends Forest {
  /** By node; `Infinity` where not reached. */
  distance: Float64Array;
}

export function shortestPaths(
  graph: Graph,
  weight: (edge: number, fromNode: number) => number,
  roots: number[],
): ShortestPaths {
  const order: number[] = [];
  const distance = new Float64Array(graph.nodeCount).fill(Infinity);
  const parentEdge = new Int32Array(graph.nodeCount).fill(NONE);
  const depth = new Int32Array(graph.nodeCount).fill(NONE);
  const queue = new FlatQueue<number>();
  for (const root of roots) {
    distance[root] = 0;
    queue.push(root, 0);
  }
  for (let node = queue.pop(); node !== undefined; node = queue.pop()) {
    if (depth[node] !== NONE) continue;
    depth[node] = parentEdge[node] === NONE ? 0 : depth[otherEnd(graph, parentEdge[node], node)] + 1;
    order.push(node);
    for (const edge of edgesAt(graph, node)) {
      const next = otherEnd(graph, edge, node);
      const reach = distance[node] + weight(edge, node);
      if (!(reach < distance[next])) continue;
      distance[next] = reach;
      parentEdge[next] = edge;
      queue.push(next, reach);
    }
  }
  return { order, parentEdge, depth, distance };
}
