// Picks the best of several trees by a price that the layout search could not know.
import { forestOf } from '../../graph/forests.js';
import type { Model } from '../../network/model.js';
import type { Budget } from '../../search/budget.js';
import type { SizingSearch } from '../../sizing/looped/sizing-search.js';
import type { Sizing } from '../../sizing/sizing.js';
import { priceTree, type PricedLayout } from '../../sizing/tree-lp.js';
import { isBetter } from '../../thesis/lp-gradient.js';
import { treeSearch, type PricedTree, type Ranked } from '../../thesis/treesearch.js';

export interface TreeSizing extends SizingSearch {
  /** Whether other trees than the given ones may be tried. */
  mayExchange: boolean;
}

export interface SizedTree {
  tree: number[];
  sizing: Sizing;
  isFeasible: boolean;
  /** It was sized by the same measure as the search ranked it by. */
  isExact: boolean;
}

/** Of the time for sizing. */
export const RANKING_SHARE = 0.7;
/** Beyond so many links, HiGHS takes too long to price every exchange. */
const LINKS_TO_EXCHANGE = 60;

/** With `mayExchange`, it goes on from the best to its neighbours. An undefined price passes a given tree over. */
export async function rankTrees<Price extends Ranked>(
  model: Model,
  trees: number[][],
  price: (tree: number[], best?: Price) => Promise<Price | undefined>,
  { budget, mayExchange }: { budget: Budget; mayExchange: boolean },
): Promise<PricedTree<Price> | undefined> {
  let best: PricedTree<Price> | undefined;
  for (const tree of trees) {
    if (best && budget.isSpent()) break;
    const priced = await price(tree, best?.price);
    if (priced && (!best || isBetter(priced, best.price))) best = { tree, price: priced };
  }
  if (!best || !mayExchange) return best;
  return treeSearch({ model, budget, price, hang: (tree) => forestOf(model.graph, tree) }, best);
}

export function rankByHighs(
  model: Model,
  trees: number[][],
  { single, budget, onFeasible, mayExchange }: TreeSizing,
): Promise<PricedTree<PricedLayout> | undefined> {
  const price = async (tree: number[], best?: PricedLayout): Promise<PricedLayout | undefined> => {
    if (budget.isSpent()) return undefined;
    const split = await priceTree(model, tree, { budget });
    // No design in whole sizes beats the split one, so most trees need no integer program.
    const priced =
      single && split && (!best || isBetter(split, best)) ? await priceTree(model, tree, { single, budget }) : split;
    if (priced?.feasible && (!best || isBetter(priced, best))) onFeasible(priced.cost);
    return priced;
  };
  return rankTrees(model, trees, price, {
    budget,
    mayExchange: mayExchange && model.graph.linkCount <= LINKS_TO_EXCHANGE,
  });
}
