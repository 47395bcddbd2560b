// The pipes of full and empty tanks, for the methods that know no one-way pipe.
import type { Model } from '../../network/model.js';
import type { Solution } from '../solution.js';

const MOST_ROUNDS = 100;
/** In metres: less head than this against a pipe's way moves no water. */
const STILL = 1e-6;

/** Shuts a pipe that runs the wrong way, or opens one that would not, and solves again until none does. */
export function solveWithRisers(model: Model, solve: (model: Model) => Solution | undefined): Solution | undefined {
  const { graph, rules } = model;
  const open = rules.open.slice();
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const solution = solve({ ...model, rules: { ...rules, open } });
    if (!solution) return undefined;
    const misplaced = rules.oneWay.findIndex((way, edge) => {
      const drive = way * (solution.heads[graph.from[edge]] - solution.heads[graph.to[edge]]);
      return rules.open[edge] === 1 && (open[edge] ? drive < -STILL : drive > STILL);
    });
    if (misplaced < 0) return solution;
    open[misplaced] ^= 1;
  }
  return undefined;
}
