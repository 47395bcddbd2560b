// The best trees and covers, from a layout search that takes the share of the time that sizing can spare.
import { completeTree } from '../../layout/complete-tree.js';
import { searchLayout, type Layout, type SearchResult } from '../../layout/search-layout.js';
import type { Model } from '../../network/model.js';
import { CoverFinder } from '../../reliability/cover/cheapest-cover.js';
import type { Budget } from '../../search/budget.js';
import { keptEdges, startEdges, type Job } from '../../search/job.js';
import { emptySizing, pipeCost, withCheapestPipes } from '../../sizing/sizing.js';
import { isPricedExactly } from '../../sizing/tree-pricing/design-loading.js';
import { TreePricer } from '../../sizing/tree-pricing/tree-pricer.js';
import { loopsMayPay } from './loops.js';
import { affordsEveryLink, hasContingencies, hasManyLoadings, withFireInEveryEdge } from './sparse.js';
import { isQuickInWholeSizes } from './whole-size-trees.js';

/** The share of the time that the layout search takes, by what must follow it. */
const SEARCH_SHARE = { wholeSizes: 0.5, loops: 0.6, keptLayout: 0.1, thinning: 0.02, contingencies: 0.15 };
/** Where the layout is kept, trees are only starts, and a rough one serves as well as the best. */
const KEPT_SEARCH_SECONDS_A_NODE = 0.005;
/** Thinning out every link gets nearly all the time, unless there is time to do it so many times over. */
const AMPLE_TIME = 8;
/** Of a fire's flow, what the tree's edges carry: alone, with its cover, and as the mains of a mesh to be thinned. */
export const FIRE_SHARE = { tree: 1, looped: 0.5, meshed: 0.15 };
/** For the last sizing of a tree. */
const SIZING_SECONDS = { start: 0.3, node: 2e-4 };
/** Layouts times nodes. */
const KEPT_LAYOUT_NODES = 1000;
const KEPT_LAYOUTS = { fewest: 4, most: 60 };

/** No link is to be built beside the tree, for redundancy or because it must be kept. */
export function isLoopless(job: Job, { tree }: Layout): boolean {
  return job.options.redundancy === 'NONE' && keptEdges(job, tree).length === 0;
}

export async function findLayouts(job: Job): Promise<SearchResult> {
  const { options, log, threads } = job;
  const isKept = options.layout === 'KEEP';
  const isLooped = isKept || options.redundancy !== 'NONE';
  const fireShare = FIRE_SHARE[!isLooped ? 'tree' : affordsEveryLink(job) ? 'meshed' : 'looped'];
  const model = withFireInEveryEdge(isKept ? withEveryLinkPaidFor(job) : job.model, fireShare);
  const withCover = options.redundancy !== 'NONE' && !isKept;
  const startTree = startEdges(job);
  if (!options.searchLayout) {
    log.phase('STARTING_TREE');
    const tree = completeTree(model, startTree ?? []);
    log.treesPriced++;
    log.improved(tree, new TreePricer(model).price(tree));
    const cover = withCover ? await new CoverFinder(model).cheapest(tree, job.budget.share(0.2)) : [];
    return { layouts: [{ tree, cover, cost: Infinity }], provenOptimal: false };
  }
  log.phase('LAYOUT_SEARCH');
  const keep = Math.round(
    Math.max(KEPT_LAYOUTS.fewest, Math.min(KEPT_LAYOUTS.most, KEPT_LAYOUT_NODES / model.graph.nodeCount)),
  );
  return searchLayout(
    model,
    { seed: options.seed, budget: searchBudget(job), threads, startTree, withCover, keep },
    log,
  );
}

function searchBudget(job: Job): Budget {
  const { budget, options, model } = job;
  if ((hasContingencies(job) || hasManyLoadings(model)) && options.layout !== 'KEEP')
    return budget.share(
      affordsEveryLink(job) && !affordsEveryLink(job, AMPLE_TIME) ? SEARCH_SHARE.thinning : SEARCH_SHARE.contingencies,
    );
  if (options.layout === 'KEEP') {
    return budget.share(
      Math.min(SEARCH_SHARE.keptLayout, (KEPT_SEARCH_SECONDS_A_NODE * model.graph.nodeCount) / budget.secondsLeft()),
    );
  }
  const mayHaveLoops = options.redundancy === 'CONNECTED' || loopsMayPay(model) || model.rules.fixed.includes(1);
  if (options.sizing === 'SINGLE' && (mayHaveLoops || !isQuickInWholeSizes(model))) {
    return budget.share(SEARCH_SHARE.wholeSizes);
  }
  if (mayHaveLoops || !isPricedExactly(model)) return budget.share(SEARCH_SHARE.loops);
  return budget.reserving(
    Math.min(SIZING_SECONDS.start + SIZING_SECONDS.node * model.graph.nodeCount, budget.secondsLeft() / 2),
  );
}

/** Where every link is built anyway, a tree costs only what its pipes cost beyond the cheapest size. */
function withEveryLinkPaidFor({ model, log }: Job): Model {
  const cheapest = withCheapestPipes(model, emptySizing(model), model.sizes.keys()).pipes;
  log.commonCost = cheapest.reduce((sum, pipe) => sum + pipeCost(pipe), 0);
  const sizes = model.sizes.map((ofLink, link) =>
    ofLink.map((size) => ({ ...size, cost: size.cost - (cheapest[link][0]?.cost ?? 0) })),
  );
  return { ...model, sizes };
}
