// The method as published: a starting tree, TREESEARCH, REDUNDANCY and then the diameters of section 3.4.
import { flagsOf } from '../graph/forests.js';
import type { Model } from '../network/model.js';
import { Exposure } from '../reliability/exposure.js';
import { keptEdges, startEdges, type Job } from '../search/job.js';
import { repair } from '../sizing/looped/repair.js';
import { preferred, Simulator, type Assessment } from '../sizing/looped/simulator.js';
import { inOneSize } from '../sizing/looped/size-steps.js';
import {
  builtEdges,
  emptySizing,
  hasParallelPipes,
  withCheapestPipes,
  withoutParallelPipes,
  type Sizing,
} from '../sizing/sizing.js';
import { priceAtFlows, type PricedLayout } from '../sizing/tree-lp.js';
import { fromFirstSource } from './loop.js';
import { improveLoopFlows } from './lp-gradient.js';
import { redundantLinks } from './redundancy.js';
import { sizeRedundantLinks } from './redundant-diameters.js';
import { allocatorFor } from './source-allocation.js';
import { treeSearch, type PricedTree } from './treesearch.js';

/** The share of the time that the search may take when loops are still to be sized. */
export const SEARCH_SHARE = 0.7;

export async function designByThesis(job: Job): Promise<{ tree: number[]; sizing: Sizing }> {
  const { model, options, log } = job;
  const { tree, price } = await searchTrees(job);
  const loops = keptEdges(job, tree);
  if (options.redundancy === 'CONNECTED') {
    log.phase('REDUNDANCY');
    const exposure = new Exposure(model);
    const chosen = redundantLinks(model, [...tree, ...loops]);
    chosen.push(...exposure.detours([...tree, ...loops, ...chosen]));
    loops.push(...chosen);
    log.redundantLinks(chosen, exposure.unprotected([...tree, ...loops]));
  }
  log.phase('SIZING');
  return { tree, sizing: await sizeNetwork(job, tree, loops, price) };
}

async function searchTrees(job: Job): Promise<{ tree: number[]; price?: PricedLayout }> {
  const { model, options, log } = job;
  log.phase('STARTING_TREE');
  const allocator = await allocatorFor(model, options.sourceAllocation, startEdges(job) ?? [], job.budget);
  const first = await allocator.price(allocator.start, job.grace);
  if (!first) return { tree: allocator.start };
  const onImproved = ({ tree, price }: PricedTree<PricedLayout>): void => log.improved(tree, price.cost);
  const start = { tree: allocator.start, price: first };
  log.treesPriced++;
  onImproved(start);
  if (!options.searchLayout) return start;

  log.phase('LAYOUT_SEARCH');
  const isTreeFinal = options.redundancy === 'NONE' && options.layout === 'CHOOSE' && options.sizing === 'SPLIT';
  const budget = isTreeFinal ? job.budget : job.budget.share(SEARCH_SHARE);
  const price = (tree: number[], near: PricedLayout): Promise<PricedLayout | undefined> => {
    log.treesPriced++;
    return allocator.price(tree, budget, near);
  };
  return treeSearch({ model, budget, hang: (tree) => fromFirstSource(model, tree), price, onImproved }, start);
}

async function sizeNetwork(job: Job, tree: number[], loops: number[], price?: PricedLayout): Promise<Sizing> {
  const { model, options, budget } = job;
  const single = options.sizing === 'SINGLE';
  const redesign = async (demanding: Model): Promise<Sizing | undefined> =>
    price && (await priceAtFlows(demanding, tree, price.flows, { single, budget: budget.share(0.5) }))?.sizing;

  const split = price?.sizing ?? withCheapestPipes(model, emptySizing(model), tree);
  const rounded = (): Sizing => ({ ...split, pipes: split.pipes.map((pipe) => inOneSize(pipe, 'WIDEST')) });
  const treeSizing = single ? ((await redesign(model)) ?? rounded()) : split;

  const simulator = new Simulator(model, flagsOf([...tree, ...loops], model.graph));
  const newLoops = loops.filter((edge) => !model.rules.present[edge]);
  let best = await sizeRedundantLinks(simulator, treeSizing, newLoops, redesign, budget);
  // The procedure knows only minimum heads, and cannot widen a pipe that is not in the tree.
  if (best.violation > 0) best = repair(simulator, best.sizing, !single, job.grace);
  if (newLoops.length < loops.length && hasParallelPipes(model, best.sizing)) {
    best = preferred(best, repair(simulator, withoutParallelPipes(model, best.sizing), !single, budget));
  }
  if (options.layout === 'KEEP' && !single && model.loadings.length === 1)
    best = await followGradient(job, simulator, best);
  return best.sizing;
}

async function followGradient({ model, budget }: Job, simulator: Simulator, start: Assessment): Promise<Assessment> {
  const edges = builtEdges(model, start.sizing);
  simulator.assess(start.sizing);
  const first = await priceAtFlows(model, edges, [simulator.cases[0].solver.flows.slice()], { budget });
  const last = first && (await improveLoopFlows(model, edges, first, { budget }));
  return preferred(start, last && simulator.assess(last.sizing));
}
