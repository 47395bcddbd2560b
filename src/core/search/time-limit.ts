// From a time limit and a cancel to the budgets of the search.
import { hydrantsOf } from '../network/fires.js';
import type { Model } from '../network/model.js';
import { Budget } from './budget.js';
import type { DesignOptions } from './options.js';

/** Generous estimates of EPANET's time: to load, to check an edge under a loading, and to solve it in a failure or a fire. */
const EPANET_SECONDS = { start: 0.25, edge: 1.3e-4, edgeInFailure: 2.2e-6, edgeInFire: 2e-6 };
/** How long past a cancel or the time limit a run may go on making its design feasible, rather than return none. */
export const GRACE_SECONDS = 10;
/** For placing isolation valves: to start, and for each edge. */
const PLACING_SECONDS = { start: 0.5, edge: 2e-4 };
/** Of those, what no budget can cut short. */
const LEAST_PLACING = 0.25;

export function pollOf(log: { tick(): void }, shouldStop?: () => boolean): () => boolean {
  return () => {
    log.tick();
    return shouldStop?.() ?? false;
  };
}

/** `onPoll` is called whenever work asks whether to go on, which all long work does often. */
export function budgetsFor(
  { problem, graph, loadings, fire }: Model,
  { timeLimitSeconds = Infinity, redundancy }: DesignOptions,
  startedAt: number,
  onPoll: () => boolean,
  graceSeconds = GRACE_SECONDS,
): { budget: Budget; grace: Budget; placing: Budget } {
  const deadline = startedAt + 1000 * timeLimitSeconds;
  const failures = redundancy === 'SUPPLY' ? graph.linkCount : 0;
  // The model's own sizes may have to be judged too.
  const plans = problem.links.some(({ given }) => given) ? 2 : 1;
  const checking =
    plans * graph.edgeCount * loadings.length * (EPANET_SECONDS.edge + failures * EPANET_SECONDS.edgeInFailure) +
    graph.edgeCount * hydrantsOf(fire).length * EPANET_SECONDS.edgeInFire;
  const placing = problem.shutOffs ? PLACING_SECONDS.start + graph.edgeCount * PLACING_SECONDS.edge : 0;

  let cancelledAt = Infinity;
  const isCancelled = (): boolean => {
    if (onPoll()) cancelledAt = Math.min(cancelledAt, performance.now());
    return cancelledAt < Infinity;
  };
  const isGraceOver = (): boolean => isCancelled() && performance.now() > cancelledAt + 1000 * graceSeconds;
  return {
    budget: new Budget(deadline, isCancelled).reserving(
      Math.min(EPANET_SECONDS.start + checking + placing, timeLimitSeconds / 2),
    ),
    grace: new Budget(deadline + 1000 * graceSeconds, isGraceOver),
    placing: new Budget(deadline, isCancelled).reserving(LEAST_PLACING * placing),
  };
}
