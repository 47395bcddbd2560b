// Algorithm TREESEARCH (section 2.4).
import type { Forest } from '../graph/graph.js';
import type { Model } from '../network/model.js';
import type { Budget } from '../search/budget.js';
import { exchangesAt } from './loop.js';
import { isBetter } from './lp-gradient.js';

export interface Ranked {
  feasible: boolean;
  merit: number;
}

export interface PricedTree<Price extends Ranked> {
  tree: number[];
  price: Price;
}

export interface TreeSearch<Price extends Ranked> {
  model: Model;
  budget: Budget;
  /** Gives the tree its parent pointers, by which LOOP finds the links of a loop. */
  hang: (tree: number[]) => Forest;
  /** `best` is the price of the tree that this one is one exchange away from. Undefined ends the search. */
  price: (tree: number[], best: Price) => Promise<Price | undefined>;
  onImproved?: (best: PricedTree<Price>) => void;
}

/** Repeats passes until one brings no gain. */
export async function treeSearch<Price extends Ranked>(
  search: TreeSearch<Price>,
  start: PricedTree<Price>,
): Promise<PricedTree<Price>> {
  let [before, after] = [start, await searchPass(search, start)];
  while (after !== before) [before, after] = [after, await searchPass(search, after)];
  return after;
}

/** Visits every node once, and moves on from each at its first gain. */
export async function searchPass<Price extends Ranked>(
  search: TreeSearch<Price>,
  start: PricedTree<Price>,
): Promise<PricedTree<Price>> {
  let best = start;
  for (let node = 0; node < search.model.graph.nodeCount; node++) {
    for (const tree of exchangesAt(search.model, best.tree, search.hang(best.tree), node)) {
      const price = search.budget.isSpent() ? undefined : await search.price(tree, best.price);
      if (!price) return best;
      if (!isBetter(price, best.price)) continue;
      best = { tree, price };
      search.onImproved?.(best);
      break;
    }
  }
  return best;
}
