// Procedure LOOP (section 2.4): the loop that a cotree link forms, by the tree's parent pointers, and its exchanges.
import { DisjointSets } from '../graph/disjoint-sets.js';
import { flagsOf, pathBetween } from '../graph/forests.js';
import { edgesAt, NONE, otherEnd, walk, type Forest } from '../graph/graph.js';
import { sourcesOf, type Model } from '../network/model.js';

/** The tree hung from its first source, so that the path between two sources is part of it. */
export function fromFirstSource(model: Model, tree: number[]): Forest {
  const { graph } = model;
  const parts = new DisjointSets(graph.nodeCount);
  for (const edge of tree) parts.join(graph.from[edge], graph.to[edge]);
  const inTree = flagsOf(tree, graph);
  const roots = sourcesOf(model).filter((source) => parts.find(source) === source);
  return walk(graph, (edge) => inTree[edge] === 1, roots);
}

/** The trees made by adding a cotree link at the node and deleting another link of the loop that it forms. */
export function* exchangesAt(
  { graph, rules }: Model,
  tree: number[],
  forest: Forest,
  node: number,
): Generator<number[]> {
  if (forest.depth[node] === NONE) return;
  const inTree = flagsOf(tree, graph);
  for (const added of edgesAt(graph, node)) {
    const other = otherEnd(graph, added, node);
    // A link to a junction that the tree leaves out closes no loop.
    if (inTree[added] || !rules.open[added] || forest.depth[other] === NONE) continue;
    for (const removed of pathBetween(graph, forest, other, node)) {
      // A fixed edge is built whether or not it is in the tree, so it makes way only for another such.
      if (!rules.fixed[removed] || rules.fixed[added]) yield tree.map((edge) => (edge === removed ? added : edge));
    }
  }
}
