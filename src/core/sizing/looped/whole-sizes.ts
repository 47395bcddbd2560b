// One size a link on any network: round and repair, anneal, and finish with integer programs.
import type { Budget } from '../../search/budget.js';
import { builtEdges, type Sizing } from '../sizing.js';
import { anneal } from './anneal.js';
import { searchNeighbourhoods } from './neighbourhood.js';
import { repair } from './repair.js';
import { isClearGain, preferred, type Assessment, type Simulator } from './simulator.js';
import { inOneSize } from './size-steps.js';
import { patienceFor, type SizingSearch } from './sizing-search.js';

/** Cold runs settle a large network; hot ones rearrange a small one. */
const HEATS = [0.1, 1, 0.3, 1.5];
const MOVES_A_LINK = 1000;
/** A move takes time in proportion to the links, so this bounds the time of a run. */
const MOST_LINK_MOVES = 1e8;

/** Rounds each split link to its longer size, and repairs what that breaks. */
export function inWholeSizes(simulator: Simulator, sizing: Sizing, budget: Budget): Assessment {
  const rounded = (pick: 'LONGEST' | 'WIDEST'): Assessment =>
    repair(simulator, { ...sizing, pipes: sizing.pipes.map((pipe) => inOneSize(pipe, pick)) }, false, budget);
  const nearest = rounded('LONGEST');
  return nearest.violation === 0 ? nearest : preferred(nearest, rounded('WIDEST'));
}

export async function improveWholeSizes(
  simulator: Simulator,
  start: Assessment,
  search: SizingSearch,
): Promise<Assessment> {
  const budget = search.budget.share(0.85);
  const patience = Math.max(1, patienceFor({ simulator, ...start }, budget) / 2);
  let best = start;
  for (let round = 0, idle = 0; idle < patience && !budget.isSpent(); round++) {
    const found = annealed(simulator, best.sizing, round, { ...search, budget });
    idle = isClearGain(found, best) ? 0 : idle + 1;
    best = preferred(best, found);
    if (best.violation === 0) search.onFeasible(best.cost);
  }
  return searchNeighbourhoods(simulator, best, search.budget);
}

/** One run of annealing, at the heat that comes round in turn. */
export function annealed(
  simulator: Simulator,
  sizing: Sizing,
  round: number,
  { budget, random }: SizingSearch,
): Assessment {
  const links = builtEdges(simulator.model, sizing).length;
  const moves = Math.min(MOVES_A_LINK * links, MOST_LINK_MOVES / links) / Math.sqrt(simulator.cases.length);
  const found = anneal(simulator, sizing, {
    budget: budget.share(0.9),
    random,
    moves,
    heat: HEATS[round % HEATS.length],
  });
  // Annealing knows only the cases that the simulator held when it began.
  return repair(simulator, found.sizing, false, budget);
}
