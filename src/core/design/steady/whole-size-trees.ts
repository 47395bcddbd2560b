// Sizes the trees that the layout search found with one size a link, and picks the best of them.
import { flagsOf } from '../../graph/forests.js';
import type { Model } from '../../network/model.js';
import { preferred, Simulator, type Sized } from '../../sizing/looped/simulator.js';
import { improveWholeSizes, inWholeSizes } from '../../sizing/looped/whole-sizes.js';
import type { Sizing } from '../../sizing/sizing.js';
import { hasWholeSizePricer, WholeSizePricer } from '../../sizing/tree-pricing/whole-size-pricer.js';
import type { PricedTree, Ranked } from '../../thesis/treesearch.js';
import { rankByHighs, RANKING_SHARE, rankTrees, type SizedTree, type TreeSizing } from './rank-trees.js';
import { roughTreeSizing } from './split-trees.js';

type QuickPrice = Ranked & { sizing?: Sizing };

/** Beyond so many links, HiGHS takes too long to finish an integer program. */
const LINKS_FOR_INTEGERS = 120;

/** Whether whole sizes for a tree take no longer than the last linear program of a split one. */
export function isQuickInWholeSizes(model: Model): boolean {
  return model.problem.junctions.length > LINKS_FOR_INTEGERS && hasWholeSizePricer(model);
}

/** `trees` are in the order of the search, best first. */
export async function bestWholeSizeTree(model: Model, trees: number[][], search: TreeSizing): Promise<SizedTree> {
  const { budget, grace } = search;
  const isSmall = trees[0].length <= LINKS_FOR_INTEGERS;
  const mended = (tree: number[], sizing: Sizing): Sized & { tree: number[] } => {
    const simulator = new Simulator(model, flagsOf(tree, model.graph));
    return { tree, simulator, ...inWholeSizes(simulator, sizing, grace) };
  };

  const quick = await rankQuickly(model, trees, { ...search, mayExchange: search.mayExchange && isSmall });
  const sizing = quick?.price.sizing;
  let best =
    quick && sizing ? mended(quick.tree, sizing) : mended(trees[0], await roughTreeSizing(model, trees[0], budget));
  if (best.violation === 0) search.onFeasible(best.cost);
  // The quick prices know no maximum heads, so their choice stands only if it needed no mending.
  let isSettled = best.violation === 0 && best.sizing.pipes.every((pipe, link) => pipe === sizing?.pipes[link]);
  if (isSmall) {
    const found = await (isSettled
      ? rankByHighs(model, [best.tree], { ...search, mayExchange: false })
      : rankByHighs(model, trees, { ...search, budget: budget.share(RANKING_SHARE) }));
    if (found) best = preferred(best, mended(found.tree, found.price.sizing));
    isSettled ||= found?.price.optimal ?? false;
  }
  if (!isSettled) best = { ...best, ...(await improveWholeSizes(best.simulator, best, search)) };
  return { tree: best.tree, sizing: best.sizing, isFeasible: best.violation === 0, isExact: false };
}

async function rankQuickly(
  model: Model,
  trees: number[][],
  { budget, mayExchange }: TreeSizing,
): Promise<PricedTree<QuickPrice> | undefined> {
  if (!hasWholeSizePricer(model)) return undefined;
  const pricer = new WholeSizePricer(model);
  const price = (tree: number[], best?: QuickPrice): Promise<QuickPrice> => {
    const { cost = Infinity, sizing } = pricer.price(tree, best?.merit) ?? {};
    return Promise.resolve({ feasible: cost < Infinity, merit: cost, sizing });
  };
  return rankTrees(model, trees, price, { budget: budget.share(RANKING_SHARE), mayExchange });
}
