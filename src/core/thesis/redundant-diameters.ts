// The diameter procedure of section 3.4: the smallest redundant links, and a tree that makes room for them.
import { withHigherMinimums, type Model } from '../network/model.js';
import type { Budget } from '../search/budget.js';
import { SLACK_TOLERANCE } from '../sizing/looped/limits.js';
import { preferred, type Assessment, type Simulator } from '../sizing/looped/simulator.js';
import { widened } from '../sizing/looped/size-steps.js';
import { copySizing, withCheapestPipes, type Sizing } from '../sizing/sizing.js';

const DIAMETER_TRIALS = 3;
const MOST_REDESIGNS = 30;
/** The loops take a little of each gain in head, so a junction's minimum rises by more than it lacks. */
const OVERSHOOT = 1.1;

/**
 * The cheapest feasible network of those tried, or the nearest to feasible. Wider redundant links seldom beat a
 * redesigned tree, so one that works is kept in hand while the tree is tried too.
 */
export async function sizeRedundantLinks(
  simulator: Simulator,
  treeSizing: Sizing,
  redundantLinks: number[],
  redesignTree: (model: Model) => Promise<Sizing | undefined>,
  budget: Budget,
): Promise<Assessment> {
  let { model } = simulator;
  let best = simulator.assess(withCheapestPipes(model, treeSizing, redundantLinks));
  let tree: Sizing | undefined = treeSizing;
  for (let redesign = 0; tree && redesign < MOST_REDESIGNS && !budget.isSpent(); redesign++) {
    const smallest = simulator.assess(withCheapestPipes(model, tree, redundantLinks));
    best = preferred(best, smallest);
    if (smallest.violation === 0) break;
    const shortfalls = simulator.cases.map(({ slacks }) =>
      slacks.slice(0, model.graph.nodeCount).map((slack) => -slack),
    );
    best = preferred(best, widerRedundantLinks(simulator, smallest, redundantLinks));

    // A higher minimum has no effect until it passes the head that the junction has in the tree alone.
    simulator.assess(tree);
    const { loadings } = model;
    const raise = (loading: number, node: number): number => {
      const shortfall = shortfalls[loading][node];
      // A junction that the tree reaches only against a one-way edge has no head in it.
      const spare = simulator.cases[loading].solver.heads[node] - loadings[loading].minHead[node] || 0;
      return shortfall > SLACK_TOLERANCE ? spare + OVERSHOOT * shortfall : 0;
    };
    if (shortfalls.every((ofLoading) => ofLoading.every((shortfall) => shortfall <= SLACK_TOLERANCE))) break;
    model = withHigherMinimums(model, raise);
    tree = await redesignTree(model);
  }
  return best;
}

function widerRedundantLinks(simulator: Simulator, start: Assessment, links: number[]): Assessment {
  let current = start;
  for (let trial = 0; trial < DIAMETER_TRIALS && current.violation > 0; trial++) {
    const sizing = copySizing(current.sizing);
    for (const link of links)
      sizing.pipes[link] = widened(simulator.model, link, sizing.pipes[link]) ?? sizing.pipes[link];
    current = simulator.assess(sizing);
  }
  return current.violation === 0 ? current : start;
}
