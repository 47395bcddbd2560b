// Which links a design for a run may leave unbuilt: those that close a loop within a pressure zone, and dead ends.
import { DisjointSets } from '../../graph/disjoint-sets.js';
import { NONE, walk, edgesAt } from '../../graph/graph.js';
import type { Model } from '../../network/model.js';
import { operatedIds } from '../../network/period.js';
import type { Budget } from '../../search/budget.js';
import { NO_PIPE, builtEdges, isBuilt, type Pipe, type Sizing } from '../sizing.js';

/** Whether these edges protect the demands as well as a design must. */
export type IsProtected = (built: number[]) => boolean;

/**
 * A set that can go all together, preferring the links that come first in `candidates`. Every tank, pump and valve
 * stays joined to what it served, since the design is of pipes and not of how the system works.
 */
export function droppableLinks(
  model: Model,
  sizing: Sizing,
  candidates: number[],
  budget: Budget,
  isProtected?: IsProtected,
): Set<number> {
  const { graph, rules, problem, hasDemand } = model;
  const operated = operatedIds(problem);
  const isOperated = (edge: number): boolean => operated.edges.has(graph.edges[edge].id);
  const isPlain = (edge: number): boolean => edge < graph.linkCount && !rules.oneWay[edge] && !isOperated(edge);
  const optional = candidates.filter((link) => isBuilt(model, sizing, link) && !rules.fixed[link] && !isOperated(link));
  const built = new Set(builtEdges(model, sizing));

  const zones = new DisjointSets(graph.nodeCount);
  const join = (edge: number): boolean => zones.join(graph.from[edge], graph.to[edge]);
  const isOptional = new Set(optional);
  for (const edge of built) if (isPlain(edge) && !isOptional.has(edge)) join(edge);
  const closesLoop = new Set(optional.toReversed().filter((link) => isPlain(link) && !join(link)));

  const dropped = new Set<number>();
  const drop = (link: number): void => {
    built.delete(link);
    dropped.add(link);
  };
  for (const link of optional) {
    if (!closesLoop.has(link) || budget.isSpent()) continue;
    if (!isProtected || isProtected([...built].filter((edge) => edge !== link))) drop(link);
  }
  const isLooseEnd = (node: number): boolean =>
    node >= graph.sourceCount &&
    !hasDemand[node] &&
    !operated.nodes.has(graph.nodeIds[node]) &&
    edgesAt(graph, node).filter((edge) => built.has(edge)).length === 1;
  for (let count = -1; count < dropped.size;) {
    count = dropped.size;
    for (const link of optional) if (built.has(link) && [graph.from[link], graph.to[link]].some(isLooseEnd)) drop(link);
  }
  return dropped;
}

/** Dropping the first link of a dead end strands the rest of it. */
export function withoutStrandedPipes(model: Model, sizing: Sizing): Pipe[] {
  const { depth } = walk(model.graph, (edge) => isBuilt(model, sizing, edge));
  return sizing.pipes.map((pipe, link) => (depth[model.graph.from[link]] === NONE ? NO_PIPE : pipe));
}
