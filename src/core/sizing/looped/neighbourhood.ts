// One size a link by integer programs: the best combination of steps in size, on the network's linearised response.
import type { Budget } from '../../search/budget.js';
import { copySizing, isBuilt, pipeCost, type Pipe, type Sizing } from '../sizing.js';
import { headVariablesOf } from './head-variables.js';
import { flowSlack } from './limits.js';
import type { OperatingCase } from './operating-case.js';
import { repair } from './repair.js';
import { preferred, type Assessment, type Simulator } from './simulator.js';
import { ladderOf, nextRung, rungOf } from './size-steps.js';
import { StepProgram, type WatchedLimits } from './step-program.js';

/** How many links may change at once. Predictions for single links are added up, which errs more the more there are. */
const CHANGES = [20, 6];
const OPEN_STEPS = 60;
const NODE_LIMIT = 100;
const HEAD_RADIUS = 5;

/** Narrows the neighbourhood each time that it brings no gain, and ends with the narrowest. */
export async function searchNeighbourhoods(
  simulator: Simulator,
  start: Assessment,
  budget: Budget,
): Promise<Assessment> {
  const watched: WatchedLimits = new Map();
  let best = start;
  for (let width = 0; width < CHANGES.length && !budget.isSpent();) {
    const sizing = await bestNeighbour(simulator, best.sizing, CHANGES[width], watched, budget);
    const next = sizing && preferred(best, repair(simulator, sizing, false, budget));
    if (next && next.cost + next.violation < (best.cost + best.violation) * (1 - 1e-9)) best = next;
    else width++;
  }
  return best;
}

async function bestNeighbour(
  simulator: Simulator,
  sizing: Sizing,
  changes: number,
  watched: WatchedLimits,
  budget: Budget,
): Promise<Sizing | undefined> {
  const { model } = simulator;
  const program = new StepProgram(simulator, simulator.assess(sizing).cost, watched);
  const steps = sizing.pipes.flatMap((present, link) => {
    if (!isBuilt(model, sizing, link)) return [];
    const ladder = ladderOf(model, link);
    const rung = rungOf(ladder, present);
    const next = [-1, 1].map((direction) => nextRung(ladder, rung, direction));
    const pipes = ladder.filter((pipe, at) => next.includes(at) && canCarry(simulator, link, pipe));
    const own = pipes.map((pipe) => ({ link, pipe, column: addStep(program, link, present, pipe) }));
    if (own.length > 1)
      program.atMost(
        1,
        own.map(({ column }) => column),
      );
    return own;
  });
  const columns = steps.map(({ column }) => column);
  program.atMost(changes, columns);
  const headVariables = headVariablesOf(simulator).map((headVariable) => ({
    headVariable,
    column: program.addHeadVariable(headVariable, sizing, HEAD_RADIUS),
  }));
  const values = (await program.solveWhole(budget, columns, OPEN_STEPS, NODE_LIMIT))?.values;
  if (!values) return undefined;

  const next = copySizing(sizing);
  for (const { link, pipe, column } of steps) if (values[column] > 0.5) next.pipes[link] = pipe;
  for (const { headVariable, column } of headVariables)
    headVariable.set(next, Math.max(0, headVariable.value(sizing) + values[column]));
  return next;
}

function canCarry({ cases }: Simulator, link: number, pipe: Pipe): boolean {
  const fits = (each: OperatingCase): boolean =>
    Math.abs(each.replacement(link, pipe).flow) <= each.capacities.ofAll(pipe);
  return cases.every((each) => !each.capacities.areLimited || fits(each));
}

function addStep(program: StepProgram, link: number, present: Pipe, pipe: Pipe): number {
  const ownEffect = (each: OperatingCase, limit: number): number => {
    if (limit !== each.newPipeLimit(link)) return 0;
    const flow = Math.abs(each.replacement(link, pipe).flow);
    return flowSlack(flow, each.capacities.ofAll(pipe)) - flowSlack(flow, each.capacities.ofAll(present));
  };
  const shifts = (each: OperatingCase): number[] => [each.replacement(link, pipe).shift];
  return program.addAction(pipeCost(pipe) - pipeCost(present), [0, 1], { edges: [link], shifts, ownEffect }, true);
}
