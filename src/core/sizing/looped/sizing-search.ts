// What a search for sizes is handed, and how long it goes on without a gain.
import { SMALL_NODES, type Budget } from '../../search/budget.js';
import type { Random } from '../../search/random.js';
import { builtEdges } from '../sizing.js';
import type { Sized } from './simulator.js';

export interface SizingSearch {
  single: boolean;
  random: Random;
  budget: Budget;
  /** For coming to a first feasible design. */
  grace: Budget;
  onFeasible: (cost: number) => void;
}

/** Without a time limit: trials times links, and the most trials. */
const UNTIMED_WORK = 1500;
const UNTIMED_TRIALS = { small: 4, otherwise: 16 };

/** How many trials in a row may bring no gain. With a time limit, enough that only a small network ends early. */
export function patienceFor({ simulator, sizing }: Omit<Sized, 'cost' | 'violation'>, budget: Budget): number {
  const links = builtEdges(simulator.model, sizing).length;
  if (budget.isTimed) return 40 + 2 * links;
  const most = UNTIMED_TRIALS[simulator.model.graph.nodeCount <= SMALL_NODES ? 'small' : 'otherwise'];
  return Math.min(most, Math.floor(UNTIMED_WORK / links / Math.sqrt(simulator.cases.length)));
}
