// The problem by index, which solvers and searches share.
import { NONE, walk, type Graph } from '../graph/graph.js';
import { fireLoadingOf, hydrantsOf, type FireLoading } from './fires.js';
import { loadingsOf, nodesWithDemand, type NodeLoading } from './loadings.js';
import { everDraws } from './patterns.js';
import { isSameDiameter, oneOfEachBore } from './pipe-classes.js';
import type { CatalogueEntry, Link, Problem } from './problem.js';
import { withRenewals, type LinkSize } from './renewals.js';
import { edgeRulesOf, graphOf, type EdgeRules } from './topology.js';

/** A problem by index, as the solvers and searches read it. Plain data, so it can be sent to a thread. */
export interface Model {
  problem: Problem;
  graph: Graph;
  rules: EdgeRules;
  loadings: NodeLoading[];
  fire?: FireLoading;
  /** By node: 1 where every design must bring water. */
  hasDemand: Uint8Array;
  /**
   * By link: the sizes that may be laid there, smallest first, at that link's prices. Empty where none may. Where some
   * are renewals, the order is by how much the link then carries, and only those of one kind may share its length.
   */
  sizes: LinkSize[][];
}

export { isSameDiameter };

export function modelOf(problem: Problem): Model {
  const graph = graphOf(problem);
  const loadings = loadingsOf(problem, graph);
  const fire = fireLoadingOf(problem, graph, loadings[0]);
  const catalogue = oneOfEachBore(problem.catalogue);
  const rules = edgeRulesOf(problem);
  return {
    problem,
    graph,
    rules,
    loadings,
    fire,
    hasDemand: nodesToConnect({ problem, graph, rules, loadings, fire }),
    sizes: problem.links.map((link, index) =>
      rules.open[index]
        ? withRenewals(problem, link, sizesFor(link, catalogue), link.allowReplace ? onSaleFor(link, catalogue) : [])
        : [],
    ),
  };
}

/** An emitter, or a demand at another time of day, counts where water can get to it. */
function nodesToConnect({ problem, graph, rules, loadings, fire }: Omit<Model, 'hasDemand' | 'sizes'>): Uint8Array {
  const hasDemand = nodesWithDemand(graph, loadings);
  const { depth } = walk(graph, (edge, node) => passes({ graph, rules }, edge, node));
  problem.junctions.forEach((junction, index) => {
    const node = graph.sourceCount + index;
    if (depth[node] !== NONE && everDraws(junction)) hasDemand[node] = 1;
  });
  for (const hydrant of hydrantsOf(fire)) hasDemand[hydrant] = 1;
  return hasDemand;
}

/** The part of the catalogue that may be laid along the link, beside any existing pipe, at its prices. */
export function sizesFor(link: Link, catalogue: CatalogueEntry[]): CatalogueEntry[] {
  return link.existing && !link.allowParallel ? [] : onSaleFor(link, catalogue);
}

export function demandCountOf({ hasDemand }: Model): number {
  return hasDemand.reduce((sum, has) => sum + has, 0);
}

export function allowedOn({ allowedDiameters }: Link, catalogue: CatalogueEntry[]): CatalogueEntry[] {
  return allowedDiameters
    ? catalogue.filter((size) => allowedDiameters.some((diameter) => isSameDiameter(diameter, size.diameter)))
    : catalogue;
}

function onSaleFor(link: Link, catalogue: CatalogueEntry[]): CatalogueEntry[] {
  const [allowed, { costFactor }] = [allowedOn(link, link.onSale ?? catalogue), link];
  return costFactor === undefined ? allowed : allowed.map((size) => ({ ...size, cost: size.cost * costFactor }));
}

export function sourcesOf({ graph }: Model): number[] {
  return Array.from({ length: graph.sourceCount }, (_, source) => source);
}

/** Whether water could leave the node by the edge. */
export function passes({ graph, rules }: Pick<Model, 'graph' | 'rules'>, edge: number, fromNode: number): boolean {
  return rules.open[edge] === 1 && rules.oneWay[edge] !== (graph.from[edge] === fromNode ? -1 : 1);
}

/** Pumps and valves have none. */
export function lengthOf({ problem, graph }: Model, edge: number): number {
  return edge < graph.linkCount ? problem.links[edge].length : 0;
}

/** The model with each minimum head raised by so many metres. */
export function withHigherMinimums(model: Model, raise: (loading: number, node: number) => number): Model {
  const raised = (heads: Float64Array, loading: number): Float64Array =>
    heads.map((head, node) => head + raise(loading, node));
  const { fire } = model;
  return {
    ...model,
    loadings: model.loadings.map((loading, index) => ({ ...loading, minHead: raised(loading.minHead, index) })),
    fire: fire && { ...fire, minHead: raised(fire.minHead, 0), residualHeads: raised(fire.residualHeads, 0) },
  };
}
