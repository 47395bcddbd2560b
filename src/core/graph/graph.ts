// A graph by index, and breadth-first search over it.

export interface NamedEdge {
  id: string;
  from: string;
  to: string;
}

/** The first `sourceCount` nodes are where searches start, and the first `linkCount` edges are a kind of their own. */
export interface Graph {
  sourceCount: number;
  nodeCount: number;
  linkCount: number;
  edgeCount: number;
  nodeIds: string[];
  edges: NamedEdge[];
  nodeIndex: Map<string, number>;
  edgeIndex: Map<string, number>;
  from: Int32Array;
  to: Int32Array;
  /** The edges at a node are `incident[firstIncident[node]]` up to `incident[firstIncident[node + 1]]`, in order. */
  firstIncident: Int32Array;
  incident: Int32Array;
}

export function indexOf(index: Map<string, number>, id: string): number {
  const found = index.get(id);
  if (found === undefined) throw new Error(`The network has nothing with the id "${id}".`);
  return found;
}

export function indexedGraph(nodeIds: string[], edges: NamedEdge[], sourceCount: number, linkCount: number): Graph {
  const nodeIndex = new Map(nodeIds.map((id, node) => [id, node]));
  const from = Int32Array.from(edges, (edge) => indexOf(nodeIndex, edge.from));
  const to = Int32Array.from(edges, (edge) => indexOf(nodeIndex, edge.to));

  const firstIncident = new Int32Array(nodeIds.length + 1);
  for (const ends of [from, to]) for (const node of ends) firstIncident[node + 1]++;
  for (let node = 0; node < nodeIds.length; node++) firstIncident[node + 1] += firstIncident[node];
  const incident = new Int32Array(2 * edges.length);
  const next = firstIncident.slice();
  for (let edge = 0; edge < edges.length; edge++) {
    incident[next[from[edge]]++] = edge;
    incident[next[to[edge]]++] = edge;
  }

  return {
    sourceCount,
    nodeCount: nodeIds.length,
    linkCount,
    edgeCount: edges.length,
    nodeIds,
    edges,
    nodeIndex,
    edgeIndex: new Map(edges.map((edge, index) => [edge.id, index])),
    from,
    to,
    firstIncident,
    incident,
  };
}

export function otherEnd(graph: Graph, edge: number, node: number): number {
  return graph.from[edge] === node ? graph.to[edge] : graph.from[edge];
}

export function edgesAt(graph: Graph, node: number): Int32Array {
  return graph.incident.subarray(graph.firstIncident[node], graph.firstIncident[node + 1]);
}

export const NONE = -1;

/** Trees that hang from their roots. */
export interface Forest {
  /** The nodes reached, roots first and each after its parent. */
  order: number[];
  /** By node: the edge towards its root, or `NONE` at a root and where not reached. */
  parentEdge: Int32Array;
  /** By node: edges between it and its root, or `NONE` where not reached. */
  depth: Int32Array;
}

/** Walks breadth first from the roots, by default the sources, over the edges that `usable` lets through. */
export function walk(
  graph: Graph,
  usable: (edge: number, fromNode: number) => boolean,
  roots: number[] = Array.from({ length: graph.sourceCount }, (_, source) => source),
): Forest {
  const order = [...roots];
  const parentEdge = new Int32Array(graph.nodeCount).fill(NONE);
  const depth = new Int32Array(graph.nodeCount).fill(NONE);
  for (const root of roots) depth[root] = 0;
  for (const node of order) {
    for (let slot = graph.firstIncident[node]; slot < graph.firstIncident[node + 1]; slot++) {
      const edge = graph.incident[slot];
      const next = otherEnd(graph, edge, node);
      if (depth[next] !== NONE || !usable(edge, node)) continue;
      depth[next] = depth[node] + 1;
      parentEdge[next] = edge;
      order.push(next);
    }
  }
  return { order, parentEdge, depth };
}
