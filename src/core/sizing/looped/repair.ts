// Makes a sizing feasible by the changes that buy most slack for their price. It needs no LP, so it suits any size.
import { NONE } from '../../graph/graph.js';
import type { Budget } from '../../search/budget.js';
import { copySizing, type Sizing } from '../sizing.js';
import { SLACK_TOLERANCE } from './limits.js';
import { LinearPrediction } from './linear-prediction.js';
import { repairMoves, type RepairMove } from './repair-moves.js';
import { preferred, type Assessment, type Simulator } from './simulator.js';
import { stepped, widened } from './size-steps.js';

/** Rounds in a row that may pass without a new least violation. */
const PATIENCE = 25;
const MOST_ROUNDS = 2000;
/** A round stops here, because its predictions drift as changes pile up. */
const SHARE_MENDED_A_ROUND = 0.6;
/** A move this nearly as good as the next one might be is taken, which spares trying the rest. */
const GOOD_ENOUGH = 0.7;

/** Returns the nearest to feasible that it came. With `split`, part of a link may be widened. */
export function repair(simulator: Simulator, start: Sizing, split: boolean, budget: Budget): Assessment {
  for (let sizing = start; ;) {
    const repaired = repairKnownCases(simulator, sizing, split, budget);
    if (repaired.violation > 0) return repaired;
    sizing = repaired.sizing;
    const review = simulator.screen(sizing, budget) === 'ADDED' ? 'ADDED' : simulator.review(sizing, budget);
    if (review !== 'ADDED') return review === 'COMPLETE' ? repaired : { ...repaired, violation: Infinity };
  }
}

function repairKnownCases(simulator: Simulator, start: Sizing, split: boolean, budget: Budget): Assessment {
  let current = simulator.assess(start);
  let best = current;
  const widenedLinks = new Set<number>();
  for (let round = 0, idle = 0; round < MOST_ROUNDS && idle < PATIENCE && current.violation > 0; round++) {
    if (budget.isSpent() || current.violation === Infinity) break;
    const sizing = copySizing(current.sizing);
    if (
      !widenOverloaded(simulator, sizing) &&
      !applyBest(simulator, repairMoves(simulator, sizing, split, widenedLinks), sizing)
    )
      break;
    current = simulator.assess(sizing);
    idle = current.violation < best.violation * 0.999 ? 0 : idle + 1;
    best = preferred(best, current);
  }
  return best;
}

function widenOverloaded({ model, cases }: Simulator, { pipes }: Sizing): boolean {
  const isOverloaded = (link: number): boolean =>
    cases.some((each) => each.newPipeLimit(link) !== NONE && each.slacks[each.newPipeLimit(link)] < -SLACK_TOLERANCE);
  let changed = false;
  if (!cases.some(({ capacities }) => capacities.areLimited)) return changed;
  pipes.forEach((pipe, link) => {
    const wider =
      isOverloaded(link) && (widened(model, link, pipe) ?? (pipe[0].renewal && stepped(model, link, pipe, 1)));
    if (wider) [pipes[link], changed] = [wider, true];
  });
  return changed;
}

/** A lazy greedy choice: a move's rank is an upper bound until its effect on each limit is worked out. */
function applyBest({ cases }: Simulator, moves: RepairMove[], sizing: Sizing): boolean {
  const ailing = cases.filter(({ violation }) => violation > 0);
  const prediction = new LinearPrediction(ailing);
  const queue = prediction.ranked(moves);
  let left = SHARE_MENDED_A_ROUND * ailing.reduce((sum, { violation }) => sum + violation, 0);
  const used = new Set<number>();
  for (let move = queue.pop(); move && left > 0; move = queue.pop()) {
    if (used.has(move.key)) continue;
    const { share, benefit } = prediction.tryOut(move);
    if (!(benefit > 0)) continue;
    const rank = -benefit / (share * move.cost);
    if (rank > GOOD_ENOUGH * (queue.peekValue() ?? 0)) {
      queue.push(move, rank);
      continue;
    }
    move.apply(sizing, share);
    prediction.apply(share);
    used.add(move.key);
    left -= benefit;
  }
  return used.size > 0;
}
