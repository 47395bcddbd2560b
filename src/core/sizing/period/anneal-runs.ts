// Simulated annealing with a run for each move. It suits a small model, whose runs are quicker than a linear program,
// and whose few pipes change in steps too large for one to predict.
import type { Model } from '../../network/model.js';
import type { Budget } from '../../search/budget.js';
import type { Random } from '../../search/random.js';
import { inOneSize, ladderOf, rungOf } from '../looped/size-steps.js';
import { pipeCost, type Sizing } from '../sizing.js';
import type { Evaluator, Trial } from './evaluator.js';

/** Edges times steps. */
const SMALL_RUN = 3000;
const MOVES = { fewest: 1500, aLink: 150 };
const MOST_LINKS_A_MOVE = 3;
/** Controls leave gaps between the designs that work, so some moves pass over several sizes. */
const LEAP = { share: 0.4, sizes: 4 };
/** Shares of the cost of an average link: the first temperatures and the last, and what a metre of violation weighs. */
const HEAT = { first: [0.15, 0.5], last: 0.01 };
const PENALTY = 0.15;

/** No move is expected to bring the cost of pumping below this share, so a dearer one is refused without a run. */
const LEAST_ENERGY_SHARE = 0.7;

export function isQuickToRun({ graph }: Model, { runs }: Trial): boolean {
  return graph.edgeCount * runs.reduce((sum, { trace }) => sum + trace.steps.length, 0) <= SMALL_RUN;
}

/** In whole sizes. Returns the cheapest feasible design that it came by. */
export function annealRuns(
  model: Model,
  evaluator: Evaluator,
  start: Trial,
  random: Random,
  budget: Budget,
): Trial | undefined {
  const whole = start.sizing.pipes.map((pipe) => inOneSize(pipe, 'WIDEST'));
  const links = [...whole.keys()].filter(
    (link) => model.sizes[link].length > 0 && (whole[link].length > 0 || model.rules.present[link]),
  );
  const ladders = whole.map((_, link) => ladderOf(model, link));
  const pipesCost = ({ pipes }: Sizing): number => pipes.reduce((sum, pipe) => sum + pipeCost(pipe), 0);
  const linkCost = pipesCost(start.sizing) / links.length;
  // A small model has few designs, and the same ones come up again and again.
  const merits = new Map<string, number>();
  let best: Trial | undefined;
  const meritOf = (sizing: Sizing): number => {
    const key = links.map((link) => rungOf(ladders[link], sizing.pipes[link])).join();
    const trial = merits.has(key) ? undefined : evaluator.evaluate(sizing, budget);
    if (trial) merits.set(key, trial.cost + PENALTY * linkCost * trial.violation);
    if (trial?.violation === 0 && trial.cost < (best?.cost ?? Infinity)) best = trial;
    return merits.get(key) ?? Infinity;
  };

  const firstHeat = HEAT.first[random.below(HEAT.first.length)];
  const leastOtherCosts = LEAST_ENERGY_SHARE * (start.cost - pipesCost(start.sizing));
  let current = { ...start.sizing, pipes: whole };
  for (
    let move = 0, moves = Math.max(MOVES.fewest, MOVES.aLink * links.length);
    move < moves && !budget.isSpent();
    move++
  ) {
    const temperature = linkCost * firstHeat * (HEAT.last / firstHeat) ** (move / moves);
    const allowed = meritOf(current) - temperature * Math.log(1 - random.fraction());
    const sizing = { ...current, pipes: [...current.pipes] };
    for (let count = 1 + random.below(MOST_LINKS_A_MOVE); count > 0; count--) {
      const link = links[random.below(links.length)];
      const sizes = random.fraction() < LEAP.share ? 1 + random.below(LEAP.sizes) : 1;
      const rung = rungOf(ladders[link], sizing.pipes[link]) + sizes * (2 * random.below(2) - 1);
      sizing.pipes[link] = ladders[link][rung] ?? sizing.pipes[link];
    }
    if (pipesCost(sizing) + leastOtherCosts <= allowed && meritOf(sizing) <= allowed) current = sizing;
  }
  return best;
}
