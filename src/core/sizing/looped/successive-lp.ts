// Split-pipe sizing of a looped network by successive linear programs. Like the LP gradient method it follows the duals,
// but the loop flows move inside each LP, so it does not stall at a kink and it holds for several loadings at once.
import type { Budget } from '../../search/budget.js';
import { copySizing, type Sizing } from '../sizing.js';
import { headVariablesOf, type HeadVariable } from './head-variables.js';
import type { OperatingCase } from './operating-case.js';
import { PriceCurve } from './price-curve.js';
import { repair } from './repair.js';
import { preferred, type Assessment, type Simulator } from './simulator.js';
import { GRAIN, StepProgram, type Binding, type WatchedLimits } from './step-program.js';
import { TrustRegion } from './trust-region.js';

export interface Refinement {
  budget: Budget;
  steps: number;
  /** It stops when a few steps in a row change the cost by less than this share. */
  tolerance: number;
  /** A result that is dearer than this is of no use, and is not worth making feasible. */
  toBeat?: number;
}

/** A link's resistance changes in a step by at most a factor of one plus its radius. */
const FIRST_RADIUS = 1;
const PROBING_RADIUS = 0.3;
const METRES_A_RADIUS = 10;
/** The time left for the repair after the last step: a share of it all, or that of judging so many sizings. */
const REPAIR = { share: 0.1, judgements: 3 };
/** No dual passes the cost that a program is given. With little head to lose, a metre is worth many times the design. */
const DEAREST_METRE = 100;
const CALM_STEPS = 2;
const LEAST_FLOW = 1e-6;

/** Ends near a local optimum. Which links have a new pipe does not change, unless feasibility asks for one more. */
export async function refine(simulator: Simulator, start: Sizing, refinement: Refinement): Promise<Assessment> {
  const { budget, steps, tolerance, toBeat = Infinity } = refinement;
  const [region, watched] = [new TrustRegion(FIRST_RADIUS), new Map() as WatchedLimits];
  const startedAt = performance.now();
  let current = judged(simulator, start, budget) ?? { ...simulator.assess(start), violation: Infinity };
  let best = current;
  const repairing = Math.max(
    REPAIR.share * budget.secondsLeft(),
    (REPAIR.judgements * (performance.now() - startedAt)) / 1000,
  );
  const stepping = budget.isTimed ? budget.reserving(repairing) : budget;
  for (let step = 0, calm = 0; step < steps && calm < CALM_STEPS && current.violation < Infinity; step++) {
    const sizing = stepping.isSpent() ? undefined : await takeStep(simulator, current, region, watched, stepping);
    const next = sizing && judged(simulator, sizing, stepping);
    if (!next) break;
    calm = Math.abs(next.cost - current.cost) <= tolerance * current.cost ? calm + 1 : 0;
    current = next;
    best = preferred(best, current);
  }
  if (current.violation === 0 || current.cost > toBeat) return best;
  return preferred(best, repair(simulator, current.sizing, true, budget));
}

/** Feasible only after a full review. Undefined where time ran out. */
function judged(simulator: Simulator, sizing: Sizing, budget: Budget): Assessment | undefined {
  if (simulator.screen(sizing, budget) === 'OUT_OF_TIME') return undefined;
  const assessment = simulator.assess(sizing);
  if (assessment.violation > 0) return assessment;
  return simulator.review(sizing, budget) === 'OUT_OF_TIME' ? undefined : simulator.assess(sizing);
}

/** By case and then by edge: what a unit shift is worth in money to a design near its optimum. */
export async function shiftValues(
  simulator: Simulator,
  sizing: Sizing,
  budget: Budget,
): Promise<Map<OperatingCase, Float64Array> | undefined> {
  const { program } = stepFrom(simulator, simulator.assess(sizing), new TrustRegion(PROBING_RADIUS), new Map());
  const solution = await program.solve(budget);
  return solution && program.shiftValues(solution);
}

/** By case: the limits that bind in a step of this radius, with their duals. */
export async function bindingLimits(
  simulator: Simulator,
  sizing: Sizing,
  radius: number,
  budget: Budget,
): Promise<Map<OperatingCase, Binding> | undefined> {
  const { cost, ...assessed } = simulator.assess(sizing);
  const scaled = { ...assessed, cost: DEAREST_METRE * cost };
  const { program } = stepFrom(simulator, scaled, new TrustRegion(radius), new Map(), GRAIN.coarse);
  const solution = await program.solve(budget);
  return solution && program.bindings(solution);
}

interface Step {
  program: StepProgram;
  links: { link: number; curve: PriceCurve; columns: number[] }[];
  headVariables: { headVariable: HeadVariable; key: number; column: number }[];
}

function stepFrom(
  simulator: Simulator,
  { sizing, cost }: Assessment,
  region: TrustRegion,
  watched: WatchedLimits,
  grain = GRAIN.fine,
): Step {
  const program = new StepProgram(simulator, cost, watched, grain);
  const links = sizing.pipes.flatMap((pipe, link) => {
    if (pipe.length === 0) return [];
    const curve = priceCurveOf(simulator, sizing, link);
    const action = { edges: [link], shifts: (each: OperatingCase) => [each.resistanceShift(link)] };
    const columns = curve
      .stretches(1 + region.of(link))
      .map(({ range, price }) => program.addAction(price, range, action));
    return [{ link, curve, columns }];
  });
  const headVariables = headVariablesOf(simulator).map((headVariable, index) => {
    const key = -1 - index;
    return {
      headVariable,
      key,
      column: program.addHeadVariable(headVariable, sizing, METRES_A_RADIUS * region.of(key)),
    };
  });
  return { program, links, headVariables };
}

async function takeStep(
  simulator: Simulator,
  current: Assessment,
  region: TrustRegion,
  watched: WatchedLimits,
  budget: Budget,
): Promise<Sizing | undefined> {
  const { sizing } = current;
  const { program, links, headVariables } = stepFrom(simulator, current, region, watched);
  const values = (await program.solve(budget))?.values;
  if (!values) return undefined;

  const next = copySizing(sizing);
  for (const { link, curve, columns } of links) {
    const resistance = columns.reduce((sum, column) => sum + values[column], 1);
    if (resistance === 1 && sizing.pipes[link].length === 1) continue;
    next.pipes[link] = curve.pipeAt(resistance);
    region.record(link, resistance >= 1 ? resistance - 1 : 1 - 1 / resistance);
  }
  for (const { headVariable, key, column } of headVariables) {
    headVariable.set(next, Math.max(0, headVariable.value(sizing) + values[column]));
    region.record(key, values[column] / METRES_A_RADIUS);
  }
  return next;
}

/** Over the sizes that the link has, and those that could carry its flows within the limits. */
function priceCurveOf({ model, cases }: Simulator, { pipes }: Sizing, link: number): PriceCurve {
  const flowIn = ({ solver }: OperatingCase): number => Math.abs(solver.newPipeFlows[link]);
  const loadings = cases.slice(0, model.loadings.length);
  const sizes = model.sizes[link].filter(
    (size) =>
      size.diameter >= pipes[link][0].diameter || loadings.every((each) => flowIn(each) <= each.capacities.of(size)),
  );
  const flow = cases.reduce((most, each) => Math.max(most, flowIn(each)), LEAST_FLOW);
  return new PriceCurve(model, link, sizes, pipes[link], flow);
}
