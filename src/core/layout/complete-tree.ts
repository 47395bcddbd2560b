// A spanning forest round any given set of edges.
import { flagsOf } from '../graph/forests.js';
import { NONE, otherEnd, type Forest } from '../graph/graph.js';
import { shortestPaths } from '../graph/shortest-paths.js';
import { lengthOf, passes, sourcesOf, type Model } from '../network/model.js';

/** In metres: after the given edges, and before any real length. */
const BUILT_WEIGHT = 1e-6;
const BACKWARD_WEIGHT = 1e9;

/** A forest over every node that can be reached: the given edges as far as they fit, built ones, then shortest paths. */
export function spanningForest(model: Model, edges: Iterable<number>, cover: Iterable<number> = []): Forest {
  const { graph, rules } = model;
  const [isGiven, isCover] = [flagsOf(edges, graph), flagsOf(cover, graph)];
  const weight = (edge: number, node: number): number => {
    if (!rules.open[edge]) return Infinity;
    if (isGiven[edge]) return 0;
    if (isCover[edge]) return BUILT_WEIGHT;
    // Water that is put in can leave by a one-way edge that no source's water could enter by.
    if (!passes(model, edge, node)) return BACKWARD_WEIGHT;
    return rules.fixed[edge] ? BUILT_WEIGHT : lengthOf(model, edge);
  };
  return shortestPaths(graph, weight, sourcesOf(model));
}

/** Turns any set of edges into a forest that reaches every demand and fixed edge, and nothing else but on the way. */
export function completeTree(model: Model, edges: Iterable<number>): number[] {
  const { graph, rules, hasDemand } = model;
  const { order, parentEdge } = spanningForest(model, edges);
  const isNeeded = hasDemand.slice();
  graph.edges.forEach((_, edge) => {
    if (rules.fixed[edge] && rules.open[edge]) isNeeded[graph.from[edge]] = isNeeded[graph.to[edge]] = 1;
  });
  const tree: number[] = [];
  for (const node of order.reverse()) {
    if (!isNeeded[node] || parentEdge[node] === NONE) continue;
    isNeeded[otherEnd(graph, parentEdge[node], node)] = 1;
    tree.push(parentEdge[node]);
  }
  return tree.reverse();
}
