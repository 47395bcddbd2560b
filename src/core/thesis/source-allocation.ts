// How a tree with several sources is priced: the four ways of section 2.4.1.2.
import { forestOf } from '../graph/forests.js';
import type { Model } from '../network/model.js';
import type { Budget } from '../search/budget.js';
import type { SourceAllocation } from '../search/options.js';
import { Simulator } from '../sizing/looped/simulator.js';
import { emptySizing, wholePipe, type Sizing } from '../sizing/sizing.js';
import { continuityFlows, suppliesOf } from '../sizing/tree-flows.js';
import { priceAtFlows, priceTree, type PricedLayout } from '../sizing/tree-lp.js';
import { fromFirstSource } from './loop.js';
import { improveLoopFlows, isBetter } from './lp-gradient.js';
import { concaveFlowForest, linearSupplies } from './minimum-cost-flow.js';
import { shortestPathTree } from './starting-tree.js';

export interface Allocator {
  start: number[];
  /** `near` is the price of a tree like this one. Undefined where the budget ran out. */
  price(tree: number[], budget: Budget, near?: PricedLayout): Promise<PricedLayout | undefined>;
}

const MOST_ANALYSES = 10;

export async function allocatorFor(
  model: Model,
  allocation: SourceAllocation,
  preferredEdges: number[],
  searchBudget: Budget,
): Promise<Allocator> {
  const { graph, loadings } = model;
  const start = shortestPathTree(model, preferredEdges);
  if (graph.sourceCount === 1) return { start, price: (tree, budget) => priceTree(model, tree, { budget }) };

  const suppliesIn = (tree: number[]): number[] =>
    suppliesOf(graph, continuityFlows(graph, forestOf(graph, tree), loadings[0].demand));
  const atSupplies =
    (supplies: number[]): Allocator['price'] =>
    (tree, budget) =>
      priceAtFlows(model, tree, [flowsAtSupplies(model, tree, supplies)], { budget });

  if (allocation === 'ANALYSIS') return { start, price: analysingInTurn(model) };
  if (allocation === 'NMCF') {
    const forest = await concaveFlowForest(model, start, searchBudget.share(0.25));
    return { start: shortestPathTree(model, [...preferredEdges, ...forest]), price: atSupplies(suppliesIn(forest)) };
  }
  const supplies = (await linearSupplies(model)) ?? suppliesIn(start);
  if (allocation === 'LMCF') return { start, price: atSupplies(supplies) };
  return {
    start,
    async price(tree, budget, near) {
      const first = await atSupplies(near ? suppliesOf(graph, near.flows[0]) : supplies)(tree, budget);
      return first && improveLoopFlows(model, tree, first, { budget });
    },
  };
}

export function flowsAtSupplies(model: Model, tree: number[], supplies: number[]): Float64Array {
  const demand = model.loadings[0].demand.slice();
  demand.set(supplies.map((supply) => -supply));
  // Supplies that balance a zone leave only rounding error in the link that joins it to the next.
  return continuityFlows(model.graph, fromFirstSource(model, tree), demand).map((flow) =>
    Math.abs(flow) < 1e-10 ? 0 : flow,
  );
}

/** Assumes the middle size everywhere, and then analyses and sizes in turn while the cost falls. */
function analysingInTurn(model: Model): Allocator['price'] {
  const simulator = new Simulator(model);
  const assumed = (tree: number[]): Sizing => {
    const sizing = emptySizing(model);
    for (const link of tree.filter((edge) => !model.rules.present[edge])) {
      const sizes = model.sizes[link];
      sizing.pipes[link] = wholePipe(sizes[sizes.length >> 1], model.problem.links[link].length);
    }
    return sizing;
  };
  return async (tree, budget) => {
    let best: PricedLayout | undefined;
    for (let turn = 0; turn < MOST_ANALYSES; turn++) {
      simulator.assess(best?.sizing ?? assumed(tree));
      const next = await priceAtFlows(model, tree, [simulator.cases[0].solver.flows.slice()], { budget });
      if (!next || (best && !isBetter(next, best))) break;
      best = next;
    }
    return best;
  };
}
