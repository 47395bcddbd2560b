// A run of a plan, set against the limits that it has to meet.
import type { HydraulicState } from '../../network/hydraulic-state.js';
import { loadingsOf, type NodeLoading } from '../../network/loadings.js';
import type { Model } from '../../network/model.js';
import { hasPeriod, underLoading } from '../../network/period.js';
import type { Plan } from '../../network/plan.js';
import type { Problem } from '../../network/problem.js';
import { RefusedNetwork } from '../epanet/toolkit.js';
import { stateOf } from '../solution.js';
import { isLooserThanExact, type EpanetRunner } from './epanet-run.js';
import { extremesOf, type Extremes } from './extremes.js';
import { marginsOf, type Margin } from './margins.js';
import { runLimits, type RunLimits } from './run-limits.js';
import { solutionOf, type Step, type Trace } from './trace.js';

/** Something that EPANET runs, the whole period or one loading, and what it must then find. */
export interface RunCase {
  problem: Problem;
  limits: RunLimits;
  /** The run of the model as given, where it has one that reaches its end. */
  asGiven?: Trace;
  /** Solved as loosely as the model's own options ask, which is what its user will see. */
  ownAccuracy?: boolean;
  /** Asked only of a design that passes all the other cases. */
  isSecondOpinion?: boolean;
  failedLink?: number;
  /** The node at which a fire draws. */
  hydrant?: number;
}

export interface CaseSettings {
  /** Adds the whole period once more, if the model's own accuracy is looser than ours and it runs as given with it. */
  alsoAtOwnAccuracy?: boolean;
  onStep?: () => void;
}

/** In metres: how far pressures may stray at a model's own accuracy. */
const LOOSE = 0.02;

export interface CheckedRun {
  runCase: RunCase;
  trace: Trace;
  extremes: Extremes;
  margins: Margin[];
}

/** The whole period, if there is one, and then the steady loadings. A period needs none beside it. */
export function runCasesOf(
  runner: EpanetRunner,
  model: Model,
  problem: Problem,
  asGiven?: Plan,
  { alsoAtOwnAccuracy, onStep }: CaseSettings = {},
): RunCase[] {
  const shouldStop = (): boolean => (onStep?.(), false);
  const caseOf = (run: Problem, loading: NodeLoading, ownAccuracy = false): RunCase => {
    const trace = asGiven && wholeRunOf(() => runner.run(model, run, asGiven, { ownAccuracy, shouldStop }));
    const mayNotSettle = hasPeriod(run) && trace?.unbalancedSeconds !== undefined;
    const limits = { ...runLimits(model, run, loading, trace && extremesOf(model, trace)), mayNotSettle };
    return { problem: run, limits, asGiven: trace, ownAccuracy };
  };
  const steady = (): RunCase[] =>
    loadingsOf(problem, model.graph).map((each) => caseOf(underLoading(problem, each), each));
  if (!hasPeriod(problem)) return steady();
  const [whole] = loadingsOf({ ...problem, loadings: [] }, model.graph);
  const [exact, loadings] = [caseOf(problem, whole), problem.loadings.length > 0 ? steady() : []];
  const stopsAsGiven = asGiven && !exact.asGiven;
  const loose = (alsoAtOwnAccuracy || stopsAsGiven) && isLooserThanExact(problem) && caseOf(problem, whole, true);
  if (!loose || (asGiven && !loose.asGiven)) return [exact, ...loadings];
  // Some models come to their end only at their own accuracy, and are then designed at it.
  if (stopsAsGiven) return [loose, ...loadings];
  return [exact, ...loadings, { ...loose, limits: eased(loose.limits), isSecondOpinion: true }];
}

function eased(limits: RunLimits): RunLimits {
  const [minHead, idleMinHead] = [limits.minHead, limits.idleMinHead].map((heads) => heads.map((head) => head - LOOSE));
  return { ...limits, minHead, idleMinHead, maxHead: limits.maxHead.map((head) => head + LOOSE) };
}

function wholeRunOf(run: () => Trace | undefined): Trace | undefined {
  try {
    const trace = run();
    return (trace?.steps.at(-1)?.seconds ?? -1) >= (trace?.seconds ?? 0) ? trace : undefined;
  } catch (error) {
    // A control may name a link that has no pipe yet.
    if (error instanceof RefusedNetwork) return undefined;
    throw error;
  }
}

export function checkedRun(model: Model, runCase: RunCase, trace: Trace): CheckedRun {
  const extremes = extremesOf(model, trace);
  return { runCase, trace, extremes, margins: marginsOf(model, runCase.limits, trace, extremes) };
}

/** The step of the least pressure margin, or without limits of the least pressure, among those who draw water. */
export function tightestStep({ problem, graph }: Model, { extremes, trace, runCase }: CheckedRun): Step {
  const { values, steps } = extremes.leastDrawingHead;
  let tightest = { step: 0, slack: Infinity };
  problem.junctions.forEach(({ elevation }, index) => {
    const node = graph.sourceCount + index;
    const slack = -values[node] - (runCase.limits.minHead[node] > -Infinity ? runCase.limits.minHead[node] : elevation);
    if (slack < tightest.slack) tightest = { step: steps[node], slack };
  });
  return trace.steps[tightest.step];
}

export function stateAtStep(model: Model, { runCase: { limits }, trace }: CheckedRun, step: Step): HydraulicState {
  const minHead = limits.minHead.map((head, node) => (step.demands[node] > 0 ? head : limits.idleMinHead[node]));
  return stateOf(model, trace.pipes, { ...limits, minHead }, solutionOf(trace, step));
}
