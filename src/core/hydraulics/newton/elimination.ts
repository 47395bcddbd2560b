// The symbolic factorisation of the head matrix, in minimum-degree order.
import { edgesAt, otherEnd, type Graph } from '../../graph/graph.js';

/** Where a graph's Cholesky factor has entries. A column is one junction's elimination; its rows are node indices. */
export interface Pattern {
  /** The junction of each column. */
  order: Int32Array;
  /** By node. */
  columnOf: Int32Array;
  /** A column's entries run from `firstEntry[column]` to `firstEntry[column + 1]`, in the order of elimination. */
  firstEntry: Int32Array;
  rows: Int32Array;
  /** By edge: its entry, or for an edge at a source the number of entries plus the node at its other end. */
  slots: Int32Array;
}

const patterns = new WeakMap<object, Pattern>();

/** Over the edges that `included` marks, or all. Solvers that pass the same graph or the same marks share the result. */
export function patternOf(graph: Graph, included?: Uint8Array): Pattern {
  const known = patterns.get(included ?? graph);
  if (known) return known;
  const pattern = analysePattern(graph, (edge) => included?.[edge] !== 0);
  patterns.set(included ?? graph, pattern);
  return pattern;
}

function analysePattern(graph: Graph, includes: (edge: number) => boolean): Pattern {
  const neighbours = graph.nodeIds.map((_, node) => {
    const others = [...edgesAt(graph, node)].filter(includes).map((edge) => otherEnd(graph, edge, node));
    return [...new Set(others)].filter((other) => other >= graph.sourceCount);
  });
  const order = eliminateByMinimumDegree(neighbours, graph.sourceCount);
  const columnOf = new Int32Array(graph.nodeCount);
  order.forEach((node, column) => (columnOf[node] = column));

  const firstEntry = new Int32Array(order.length + 1);
  order.forEach((node, column) => (firstEntry[column + 1] = firstEntry[column] + neighbours[node].length));
  const rows = new Int32Array(firstEntry[order.length]);
  order.forEach((node, column) => {
    const sorted = neighbours[node].sort((a, b) => columnOf[a] - columnOf[b]);
    rows.set(sorted, firstEntry[column]);
  });

  const slots = Int32Array.from(graph.edges, (_, edge) => {
    const [a, b] = [graph.from[edge], graph.to[edge]];
    if (!includes(edge) || Math.min(a, b) < graph.sourceCount) return rows.length + Math.max(a, b);
    return columnOf[a] < columnOf[b]
      ? rows.indexOf(b, firstEntry[columnOf[a]])
      : rows.indexOf(a, firstEntry[columnOf[b]]);
  });
  return { order, columnOf, firstEntry, rows, slots };
}

/** Leaves each junction with the neighbours that it had when it was eliminated, which are its column's rows. */
function eliminateByMinimumDegree(neighbours: number[][], firstJunction: number): Int32Array {
  const order = new Int32Array(neighbours.length - firstJunction);
  const eliminated = new Uint8Array(neighbours.length);
  const seenAt = new Int32Array(neighbours.length);
  // A junction is queued again whenever its degree changes; the stale entries are passed over.
  const byDegree: number[][] = [];
  const enqueue = (node: number): number => (byDegree[neighbours[node].length] ??= []).push(node);
  for (let node = firstJunction; node < neighbours.length; node++) enqueue(node);

  for (let done = 0, degree = 0, stamp = 0; done < order.length;) {
    const node = byDegree[degree]?.pop();
    if (node === undefined) degree++;
    if (node === undefined || eliminated[node] || neighbours[node].length !== degree) continue;
    eliminated[node] = 1;
    order[done++] = node;
    for (const neighbour of neighbours[node]) {
      const own = neighbours[neighbour];
      const before = own.length;
      own[own.indexOf(node)] = own[before - 1];
      own.pop();
      seenAt[neighbour] = ++stamp;
      for (const other of own) seenAt[other] = stamp;
      for (const other of neighbours[node]) if (seenAt[other] !== stamp) own.push(other);
      if (own.length !== before) enqueue(neighbour);
      degree = Math.min(degree, own.length);
    }
  }
  return order;
}
