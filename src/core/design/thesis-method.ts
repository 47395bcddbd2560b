// The method as published: a starting tree, TREESEARCH, REDUNDANCY and then the diameters of section 3.4.
import { allocatorFor } from '../layout/thesis/source-allocation.js';
import { fromFirstSource } from '../layout/thesis/spanning-tree.js';
import { treeSearch, type PricedTree } from '../layout/thesis/tree-search.js';
import type { Model } from '../network/model.js';
import { Exposure } from '../reliability/exposure.js';
import { redundantLinks } from '../reliability/redundancy.js';
import { sizeRedundantLinks } from '../reliability/redundant-diameters.js';
import { repair } from '../sizing/looped/repair.js';
import { preferred, Simulator, type Assessment } from '../sizing/looped/simulator.js';
import { inOneSize } from '../sizing/looped/size-steps.js';
import { improveLoopFlows } from '../sizing/lp-gradient.js';
import {
  builtEdges,
  emptySizing,
  hasParallelPipes,
  withCheapestPipes,
  withoutParallelPipes,
  type Sizing,
} from '../sizing/sizing.js';
import { flagsOf } from '../sizing/tree-flows.js';
import { priceAtFlows, type PricedLayout } from '../sizing/tree-lp.js';
import { hasSelfRegulation, withFixedFlows, withSoleFeedsOpen } from './equipment.js';
import { designLooped } from './looped-design.js';
import { keptEdges, sizingSearchOf, startEdges, type Draft, type Run } from './run.js';

/** The share of the time that the search may take when loops are still to be sized. */
const SEARCH_SHARE = 0.7;

/** The thesis knows no emitters or regulating valves. With them, its design is the start of our own sizing. */
export async function designByThesis(asked: Run): Promise<Draft> {
  const model = withSoleFeedsOpen(asked.model);
  if (!hasSelfRegulation(model)) return asPublished({ ...asked, model });
  const draft = await asPublished({ ...asked, model: withFixedFlows(model), budget: asked.budget.share(SEARCH_SHARE) });
  return designLooped({ ...asked, model }, [], sizingSearchOf(asked), draft);
}

async function asPublished(run: Run): Promise<Draft> {
  const { model, options, log } = run;
  const { tree, price } = await searchTrees(run);
  const loops = keptEdges(run, tree);
  if (options.redundancy === 'CONNECTED') {
    log.phase('REDUNDANCY');
    const exposure = new Exposure(model);
    const chosen = redundantLinks(model, [...tree, ...loops]);
    chosen.push(...exposure.detours([...tree, ...loops, ...chosen]));
    loops.push(...chosen);
    log.redundantLinks(chosen, exposure.unprotected([...tree, ...loops]));
  }
  log.phase('SIZING');
  return { tree, sizing: await sizeNetwork(run, tree, loops, price) };
}

async function searchTrees(run: Run): Promise<{ tree: number[]; price?: PricedLayout }> {
  const { model, options, log } = run;
  log.phase('STARTING_TREE');
  const allocator = await allocatorFor(model, options.sourceAllocation, startEdges(run) ?? [], run.budget);
  const first = await allocator.price(allocator.start, run.grace);
  if (!first) return { tree: allocator.start };
  const onImproved = ({ tree, price }: PricedTree<PricedLayout>): void => log.improved(tree, price.cost);
  const start = { tree: allocator.start, price: first };
  log.treesPriced++;
  onImproved(start);
  if (!options.searchLayout) return start;

  log.phase('LAYOUT_SEARCH');
  const isTreeFinal = options.redundancy === 'NONE' && options.layout === 'CHOOSE' && options.sizing === 'SPLIT';
  const budget = isTreeFinal ? run.budget : run.budget.share(SEARCH_SHARE);
  const price = (tree: number[], near: PricedLayout): Promise<PricedLayout | undefined> => {
    log.treesPriced++;
    return allocator.price(tree, budget, near);
  };
  return treeSearch({ model, budget, hang: (tree) => fromFirstSource(model, tree), price, onImproved }, start);
}

async function sizeNetwork(run: Run, tree: number[], loops: number[], price?: PricedLayout): Promise<Sizing> {
  const { model, options, budget } = run;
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
  if (best.violation > 0) best = repair(simulator, best.sizing, !single, run.grace);
  if (newLoops.length < loops.length && hasParallelPipes(model, best.sizing)) {
    best = preferred(best, repair(simulator, withoutParallelPipes(model, best.sizing), !single, budget));
  }
  if (options.layout === 'KEEP' && !single && model.loadings.length === 1)
    best = await followGradient(run, simulator, best);
  return best.sizing;
}

async function followGradient({ model, budget }: Run, simulator: Simulator, start: Assessment): Promise<Assessment> {
  const edges = builtEdges(model, start.sizing);
  simulator.assess(start.sizing);
  const first = await priceAtFlows(model, edges, [simulator.cases[0].solver.flows.slice()], { budget });
  const last = first && (await improveLoopFlows(model, edges, first, { budget }));
  return preferred(start, last && simulator.assess(last.sizing));
}
