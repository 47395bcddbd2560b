// A network's whole run in EPANET, with or without a design in it.
import { planAsGiven } from '../../network/as-given.js';
import { InputError, type Fault } from '../../network/fault.js';
import type { HydraulicState, Violation } from '../../network/hydraulic-state.js';
import { modelOf, type Model } from '../../network/model.js';
import type { PeriodSummary } from '../../network/period-summary.js';
import { hasPeriod, whenOpen } from '../../network/period.js';
import type { Plan } from '../../network/plan.js';
import type { Problem } from '../../network/problem.js';
import { quoted } from '../../network/validation/place.js';
import { gapsOf } from '../../network/validation/structure.js';
import { RefusedNetwork } from '../epanet/toolkit.js';
import { worstFirst } from '../verify.js';
import { checkedRun, runCasesOf, stateAtStep, type CheckedRun } from './checked-run.js';
import { EpanetRunner } from './epanet-run.js';
import { violationsOf } from './margins.js';
import { summarise } from './summarise.js';
import { hoursOf, levelOf, stepAt, type Trace } from './trace.js';

export interface PeriodOptions {
  /** Built before the run. Without it, the model runs as given. */
  plan?: Plan;
}

/** In SI. Each series has a value for each of `hours`. An unknown id throws `InputError`. */
export interface PeriodResults {
  summary: PeriodSummary;
  violations: Violation[];
  /** Of every hydraulic step. They are uneven, since a step also ends when a control acts. */
  hours: number[];
  levelsOf(tankId: string): number[];
  /** Of a link, pump or valve. */
  flowsOf(edgeId: string): number[];
  /** Undefined while no source reaches the junction. */
  pressuresOf(junctionId: string): (number | undefined)[];
  /** Of the step in force then. */
  stateAt(hours: number): HydraulicState;
}

/** @throws InputError where the problem has no run, or EPANET does not come to its end. */
export async function wholeRun(problem: Problem, plan?: Plan): Promise<{ model: Model; run: CheckedRun }> {
  if (!hasPeriod(problem)) {
    throw refusal('MISSING', 'The network has no run over time: it has no duration, or is one moment of a model.');
  }
  const gaps = gapsOf(problem);
  if (gaps.length > 0) throw new InputError(gaps);
  const asGiven = planAsGiven(problem);
  const built = plan ?? asGiven;
  if (!built) throw refusal('UNREACHABLE', 'The network cannot be run as it is: no pipe leads to some of its demands.');
  const [runner, model] = [await EpanetRunner.load(), modelOf(whenOpen(problem))];
  const [runCase] = runCasesOf(runner, model, { ...problem, loadings: [] }, asGiven);
  const trace = toItsEnd(() => (plan ? undefined : runCase.asGiven) ?? runner.run(model, problem, built, runCase));
  return { model, run: checkedRun(model, runCase, trace) };
}

/** @throws InputError as `wholeRun` does. */
export async function analysePeriod(problem: Problem, { plan }: PeriodOptions = {}): Promise<PeriodResults> {
  const { model, run } = await wholeRun(problem, plan);
  const { runCase, trace } = run;
  const { sources, junctions } = problem;
  const find = (kind: string, id: string, among: { id: string }[]): number => {
    const index = among.findIndex((each) => each.id === id);
    if (index < 0) throw refusal('UNKNOWN_ID', `The network has no ${kind} ${quoted(id)}.`);
    return index;
  };
  return {
    summary: summarise(model, run),
    violations: violationsOf(model, trace, run.margins, runCase.limits.id).sort(worstFirst),
    hours: trace.steps.map(hoursOf),
    levelsOf(id) {
      const tanks = sources.filter(({ tank }) => tank);
      const source = sources.indexOf(tanks[find('tank', id, tanks)]);
      return trace.steps.map((step) => levelOf(trace, step, source));
    },
    flowsOf(id) {
      const edge = find('link, pump or valve', id, model.graph.edges);
      return trace.steps.map(({ flows }) => flows[edge]);
    },
    pressuresOf(id) {
      const index = find('junction', id, junctions);
      const pressures = trace.steps.map(({ heads }) => heads[sources.length + index] - junctions[index].elevation);
      return pressures.map((pressure) => (Number.isNaN(pressure) ? undefined : pressure));
    },
    stateAt: (hours) => stateAtStep(model, run, stepAt(trace, hours)),
  };
}

function toItsEnd(run: () => Trace | undefined): Trace {
  try {
    const trace = run();
    const last = trace?.steps.at(-1);
    if (trace && last && last.seconds >= trace.seconds) return trace;
    const hour = +(last ? hoursOf(last) : 0).toFixed(2);
    throw refusal('INVALID_VALUE', `EPANET finds no solution at hour ${hour}, and stops.`);
  } catch (error) {
    throw error instanceof RefusedNetwork ? refusal('INVALID_VALUE', error.message) : error;
  }
}

function refusal(code: Fault['code'], message: string): InputError {
  return new InputError([{ code, message, path: ['operation'] }]);
}
