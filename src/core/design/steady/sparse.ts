// When a network is sized on sparse rows, and from which start.
import { NONE, walk } from '../../graph/graph.js';
import { hydrantsOf } from '../../network/fires.js';
import { passes, type Model } from '../../network/model.js';
import type { Job } from '../../search/job.js';
import { removeDeadEnd } from '../../sizing/looped/relayout.js';
import { builtEdges, pipeCost, withCheapestPipes, type Sizing } from '../../sizing/sizing.js';
import { sizeTreeAsPriced } from '../../sizing/tree-pricing/size-tree.js';
import type { Draft } from '../draft.js';
import { givenDrafts } from '../given-sizes.js';
import { withFixedFlows } from './equipment.js';

/** Up to so many edges, dense rows and HiGHS do better: under failures or fires, and under the loadings alone. */
const DENSE_EDGES = { manyCases: 40, fewCases: 3000 };
const MANY_LOADINGS = { count: 10, nodes: 20_000 };
const POLISH_SECONDS_AN_EDGE = 0.01;
/** A generous estimate of solving one edge in one case, and the scans that thinning out every link takes. */
const THINNING = { secondsAnEdge: 4e-7, scans: 20, untimedSeconds: 120 };

export function hasContingencies({ model, options }: Job): boolean {
  return options.redundancy === 'SUPPLY' || model.fire !== undefined;
}

/** As where each hydrant is typed as a loading. A tree's linear program has a row for each node under each. */
export function hasManyLoadings({ loadings, graph }: Model): boolean {
  return loadings.length > MANY_LOADINGS.count && loadings.length * graph.nodeCount > MANY_LOADINGS.nodes;
}

/** A row follows the resistance of a link's new pipe, and so cannot see the existing one go. */
export function suitsSparseRows(job: Job, sizing: Sizing): boolean {
  if (job.model.sizes.some((sizes) => sizes.some(({ renewal }) => renewal))) return false;
  return (
    builtEdges(job.model, sizing).length >
    DENSE_EDGES[hasContingencies(job) || hasManyLoadings(job.model) ? 'manyCases' : 'fewCases']
  );
}

/** Failures and fires are best met by other loops than the cheapest, and starting from every link shows which. */
export function affordsEveryLink(job: Job, times = 1): boolean {
  const { model, options, budget } = job;
  const failures = options.redundancy === 'SUPPLY' ? model.graph.linkCount * model.loadings.length : 0;
  const seconds = (failures + hydrantsOf(model.fire).length) * model.graph.edgeCount * THINNING.secondsAnEdge;
  return (
    hasContingencies(job) &&
    times * THINNING.scans * seconds < (budget.isTimed ? budget.secondsLeft() : THINNING.untimedSeconds)
  );
}

/**
 * For pricing trees under fires. In a tree a junction's worst fire is one at or below it, which adds its flow to every
 * edge on the way, so one loading with that flow in all edges stands for them all. Loops carry part of it.
 */
export function withFireInEveryEdge(model: Model, share: number): Model {
  const { fire, loadings } = model;
  const hydrants = hydrantsOf(fire);
  if (!fire || hydrants.length === 0) return model;
  const extraFlow = (share * hydrants.reduce((sum, node) => sum + fire.flows[node], 0)) / hydrants.length;
  const minHead =
    share < 1 ? loadings[0].minHead.map((head, node) => Math.max(head, fire.minHead[node])) : fire.minHead;
  const demand = fire.demand.map((flow, node) => flow || Math.sign(fire.flows[node]) * extraFlow * 1e-3);
  return { ...model, loadings: [{ ...fire, demand, minHead, extraFlow }] };
}

/** The model's own sizes where it has them all, since pumps and tanks move its flows far from a tree's. */
export function sparseStart(job: Job, { tree, sizing }: Draft, links: 'FIXED' | 'FREE'): Sizing {
  const given = givenDrafts(job).at(0);
  if (given) return given.sizing;
  if (links === 'FREE' && affordsEveryLink(job)) return withEveryLink(job, sizing);
  return widenedForFires(withFixedFlows(job.model), tree, sizing);
}

/** Dense rows settle a small network more exactly, if there is time. */
export function leavesTimeToPolish({ model, budget }: Job, sizing: Sizing): boolean {
  if (hasManyLoadings(model)) return false;
  return budget.isTimed && budget.secondsLeft() > POLISH_SECONDS_AN_EDGE * builtEdges(model, sizing).length;
}

/** Each link of the tree at least as wide as the fires need in the tree alone. */
function widenedForFires(model: Model, tree: number[], sizing: Sizing): Sizing {
  const forFires = model.fire && sizeTreeAsPriced(withFireInEveryEdge(model, 1), tree);
  if (!forFires) return sizing;
  const pipes = sizing.pipes.map((pipe, link) =>
    pipeCost(forFires.pipes[link]) > pipeCost(pipe) ? forFires.pipes[link] : pipe,
  );
  return { ...sizing, pipes, raises: sizing.raises.map((raise, source) => Math.max(raise, forFires.raises[source])) };
}

export function withEveryLink({ model }: Job, sizing: Sizing): Sizing {
  const full = withCheapestPipes(model, sizing, model.problem.links.keys());
  const { depth } = walk(model.graph, (edge, node) => passes(model, edge, node));
  for (const link of builtEdges(model, full)) {
    if (depth[model.graph.from[link]] === NONE && link < model.graph.linkCount) full.pipes[link] = sizing.pipes[link];
  }
  for (const node of model.graph.nodeIds.keys()) removeDeadEnd(model, full, node);
  return full;
}
