// The least that reaching every demand costs at the cheapest sizes: Wong's dual ascent for the Steiner tree. Every set of
// nodes with a demand and no source needs a link into it, and each such set is charged what its cheapest has left.
import FlatQueue from 'flatqueue';
import { edgesAt, otherEnd, type Graph } from '../../graph/graph.js';
import { leastPrice } from '../link-ways.js';
import { isAlwaysBuilt, type Subject } from '../moments.js';

/** A set grows on while its cut is at most this many times the next one's. Small cuts first give the higher bound. */
const PATIENCE = 1.25;
/** Visits of an edge. Stopping early only lowers the bound. */
const MOST_WORK = 2e7;

export function connectionBound(subject: Subject): number {
  const { model } = subject;
  const { graph, rules, problem, hasDemand } = model;
  let certain = 0;
  const costs = graph.edges.map((_, edge) => {
    if (!rules.open[edge]) return Infinity;
    const cost = edge < graph.linkCount ? leastPrice(model, edge) * problem.links[edge].length : 0;
    if (!isAlwaysBuilt(subject, edge)) return cost;
    certain += cost;
    return 0;
  });
  return certain + dualAscent(graph, costs, hasDemand);
}

function dualAscent(graph: Graph, costs: number[], terminals: Uint8Array): number {
  // By arc: an edge towards its `from`, then towards its `to`.
  const left = Float64Array.from({ length: 2 * costs.length }, (_, arc) => costs[arc >> 1]);
  const tailOf = (arc: number): number => (arc & 1 ? graph.from : graph.to)[arc >> 1];
  const [isActive, seen] = [terminals.slice(), new Int32Array(graph.nodeCount)];
  const queue = new FlatQueue<number>();
  terminals.forEach((isTerminal, node) => isTerminal && queue.push(node, 0));
  let [bound, work, turn] = [0, 0, 0];

  /** Adds all that reaches `start` by paid arcs to the set. False once that is a source, or a demand that carries on. */
  const absorb = (start: number, cut: number[], terminal: number): boolean => {
    seen[start] = turn;
    const pending = [start];
    for (const node of pending) {
      if (node < graph.sourceCount || (node !== terminal && isActive[node])) return false;
      for (const edge of edgesAt(graph, node)) {
        const [arc, next] = [2 * edge + Number(graph.to[edge] === node), otherEnd(graph, edge, node)];
        work++;
        if (seen[next] === turn || left[arc] === Infinity) continue;
        if (left[arc] > 0) cut.push(arc);
        else {
          seen[next] = turn;
          pending.push(next);
        }
      }
    }
    return true;
  };

  for (let terminal = queue.pop(); terminal !== undefined && work < MOST_WORK; terminal = queue.pop()) {
    turn++;
    let cut: number[] = [];
    let isApart = absorb(terminal, cut, terminal);
    while (isApart) {
      cut = cut.filter((arc) => seen[tailOf(arc)] !== turn);
      if (cut.length === 0 || cut.length > PATIENCE * (queue.peekValue() ?? Infinity)) break;
      const charge = cut.reduce((least, arc) => Math.min(least, left[arc]), Infinity);
      for (const arc of cut) left[arc] -= charge;
      bound += charge;
      work += cut.length;
      for (const arc of cut.filter((each) => left[each] === 0))
        if (isApart && seen[tailOf(arc)] !== turn) isApart = absorb(tailOf(arc), cut, terminal);
    }
    if (isApart && cut.length > 0) queue.push(terminal, cut.length);
    else isActive[terminal] = 0;
  }
  return bound;
}
