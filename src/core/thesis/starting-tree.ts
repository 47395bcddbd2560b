// The starting tree of TREESEARCH (section 2.4), which spans the whole network, sources included.
import { DisjointSets } from '../graph/disjoint-sets.js';
import { forestEdges } from '../graph/forests.js';
import { NONE, walk } from '../graph/graph.js';
import { shortestPaths } from '../graph/shortest-paths.js';
import { lengthOf, passes, sourcesOf, type Model } from '../network/model.js';

/**
 * The shortest paths from the sources, joined by the shortest links between their zones. Edges that every design
 * has, and then the preferred ones, go in first.
 */
export function shortestPathTree(model: Model, preferred: number[] = []): number[] {
  const { graph, rules } = model;
  const length = (edge: number, node: number): number => (passes(model, edge, node) ? lengthOf(model, edge) : Infinity);
  const paths = shortestPaths(graph, length, sourcesOf(model));
  const reached = walk(graph, (edge) => rules.open[edge] === 1);
  const isUsable = (edge: number): boolean => rules.open[edge] === 1 && reached.depth[graph.from[edge]] !== NONE;
  const edges = graph.edges.map((_, edge) => edge);

  const parts = new DisjointSets(graph.nodeCount);
  return [
    ...edges.filter((edge) => rules.fixed[edge]),
    ...preferred,
    ...forestEdges(paths),
    ...edges.toSorted((a, b) => lengthOf(model, a) - lengthOf(model, b)),
  ].filter((edge) => isUsable(edge) && parts.join(graph.from[edge], graph.to[edge]));
}
