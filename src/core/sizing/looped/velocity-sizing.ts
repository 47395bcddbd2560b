// A quick way down from ample sizes, without a linear program: every pipe is narrowed to one velocity, and then repaired.
import { pipeArea } from '../../hydraulics/head-loss.js';
import type { Budget } from '../../search/budget.js';
import { wholePipe, type Sizing } from '../sizing.js';
import { repair } from './repair.js';
import { preferred, type Assessment, type Simulator } from './simulator.js';

/** In metres a second, tried in turn. */
const VELOCITIES = [0.5, 1, 1.5, 2.2, 3];

/** The best that it met, the start included. Each round takes the flows that the one before left. */
export function narrowedByVelocity(
  simulator: Simulator,
  start: Assessment,
  split: boolean,
  budget: Budget,
): Assessment {
  let best = start;
  for (const velocity of VELOCITIES) {
    if (budget.isSpent()) break;
    const found = repair(simulator, narrowedTo(simulator, best.sizing, velocity), split, budget);
    best = preferred(best, found);
    if (best !== found) break;
  }
  return best;
}

function narrowedTo(simulator: Simulator, sizing: Sizing, velocity: number): Sizing {
  const { model, cases } = simulator;
  simulator.assess(sizing);
  const pipes = sizing.pipes.map((pipe, link) => {
    if (pipe.length === 0) return pipe;
    const flow = Math.max(...cases.map(({ solver }) => Math.abs(solver.newPipeFlows[link])));
    const size = model.sizes[link].find(
      ({ diameter, renewal }) => renewal === pipe[0].renewal && flow <= velocity * pipeArea(diameter),
    );
    return size && size.diameter < pipe[0].diameter ? wholePipe(size, model.problem.links[link].length) : pipe;
  });
  return { ...sizing, pipes };
}
