// The semi-NCA algorithm of Georgiadis and Tarjan, without recursion, so that long chains are safe.
import { NONE } from './graph.js';

export interface Dominators {
  /** The vertices that the root reaches, each after its dominator. */
  order: number[];
  /** By vertex: the last vertex that every path to it passes, or `NONE` at the root and where not reached. */
  dominator: Int32Array;
}

export function dominatorsOf(successors: number[][], root: number): Dominators {
  const { order, parent, predecessors } = numberDepthFirst(successors, root);
  const semi = order.map((_, number) => number);
  const leastSemi = semi.slice();
  const ancestor = parent.slice();

  // The least semidominator on the path up from `start`, among the vertices numbered above `current`.
  const leastAbove = (start: number, current: number): number => {
    const path: number[] = [];
    for (let at = start; ancestor[at] > current; at = ancestor[at]) path.push(at);
    for (const at of path.reverse()) {
      leastSemi[at] = Math.min(leastSemi[at], leastSemi[ancestor[at]]);
      ancestor[at] = ancestor[ancestor[at]];
    }
    return leastSemi[start];
  };
  for (let current = order.length - 1; current > 0; current--) {
    for (const before of predecessors[current]) semi[current] = Math.min(semi[current], leastAbove(before, current));
    leastSemi[current] = semi[current];
  }

  const dominator = new Int32Array(successors.length).fill(NONE);
  for (let current = 1; current < order.length; current++) {
    while (parent[current] > semi[current]) parent[current] = parent[parent[current]];
    dominator[order[current]] = order[parent[current]];
  }
  return { order, dominator };
}

/** `parent` and `predecessors` are by depth-first number, and hold such numbers. */
function numberDepthFirst(
  successors: number[][],
  root: number,
): { order: number[]; parent: number[]; predecessors: number[][] } {
  const numberOf = new Int32Array(successors.length).fill(NONE);
  const [order, parent, predecessors]: [number[], number[], number[][]] = [[], [], []];
  const arcs = [[NONE, root]];
  for (let arc = arcs.pop(); arc; arc = arcs.pop()) {
    const [before, vertex] = arc;
    if (numberOf[vertex] === NONE) {
      numberOf[vertex] = order.push(vertex) - 1;
      parent.push(before);
      predecessors.push([]);
      for (const next of successors[vertex]) arcs.push([numberOf[vertex], next]);
    }
    predecessors[numberOf[vertex]].push(before);
  }
  return { order, parent, predecessors };
}
