// Sizes the trees that the layout search found with split pipes, and picks the best of them.
import { flagsOf } from '../../graph/forests.js';
import type { Model } from '../../network/model.js';
import type { Budget } from '../../search/budget.js';
import { repair } from '../../sizing/looped/repair.js';
import { preferred, Simulator } from '../../sizing/looped/simulator.js';
import { refine } from '../../sizing/looped/successive-lp.js';
import { emptySizing, hasParallelPipes, withCheapestPipes, type Sizing } from '../../sizing/sizing.js';
import { priceTree } from '../../sizing/tree-lp.js';
import { sizeTreeAsPriced, sizeTreeExactly } from '../../sizing/tree-pricing/size-tree.js';
import { rankByHighs, RANKING_SHARE, type SizedTree, type TreeSizing } from './rank-trees.js';
import { hasManyLoadings } from './sparse.js';

const PARALLEL_REFINEMENT = { steps: 30, tolerance: 1e-7 };

/** A sizing to start from, however little time is left. */
export async function roughTreeSizing(model: Model, tree: number[], budget: Budget): Promise<Sizing> {
  // In a model that is in service, pumps and tanks move the flows too far from a tree's for a program to be worth its time.
  const isInService = model.problem.links.some(({ given }) => given);
  const isTooLarge = hasManyLoadings(model);
  const sizing =
    (isInService || isTooLarge ? sizeTreeAsPriced : sizeTreeExactly)(model, tree) ??
    (budget.isSpent() || isTooLarge ? undefined : (await priceTree(model, tree, { budget, relaxed: true }))?.sizing);
  return sizing ?? sizeTreeAsPriced(model, tree) ?? withCheapestPipes(model, emptySizing(model), tree);
}

/** `trees` are in the order of the search, best first. */
export async function bestSplitTree(model: Model, trees: number[][], search: TreeSizing): Promise<SizedTree> {
  const { budget, grace } = search;
  const exact = sizeTreeExactly(model, trees[0]);
  if (exact) {
    const priced = budget.isSpent() ? undefined : await priceTree(withSizesNear(model, exact), trees[0], { budget });
    return { tree: trees[0], sizing: priced?.feasible ? priced.sizing : exact, isFeasible: true, isExact: true };
  }

  const found = await rankByHighs(model, trees, { ...search, budget: budget.share(RANKING_SHARE) });
  const tree = found?.tree ?? trees[0];
  const sizing = found?.price.sizing ?? (await roughTreeSizing(model, tree, budget));
  const simulator = new Simulator(model, flagsOf(tree, model.graph));
  let best = repair(simulator, sizing, true, grace);
  // The tree's program gives a parallel pipe one size, which may be split too.
  if (hasParallelPipes(model, sizing)) {
    best = preferred(best, await refine(simulator, best.sizing, { ...PARALLEL_REFINEMENT, budget }));
  }
  return { tree, sizing: best.sizing, isFeasible: best.violation === 0, isExact: false };
}

/** The optimum is known to lie among these, and HiGHS is many times quicker without the rest. */
function withSizesNear(model: Model, { pipes }: Sizing): Model {
  const sizes = model.sizes.map((ofLink, link) => {
    const isUsed = (index: number): boolean => pipes[link].some(({ diameter }) => diameter === ofLink[index]?.diameter);
    return ofLink.filter((_, index) => isUsed(index - 1) || isUsed(index) || isUsed(index + 1));
  });
  return { ...model, sizes };
}
