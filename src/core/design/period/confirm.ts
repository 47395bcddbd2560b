// From the search's best run to a design, after what only the end needs: standby pipes in place, and failures and fires in EPANET.
import {
  checkedRun,
  runCasesOf,
  stateAtStep,
  tightestStep,
  type CheckedRun,
} from '../../hydraulics/period/checked-run.js';
import { energyCostOf } from '../../hydraulics/period/energy.js';
import { idOf, violationsOf } from '../../hydraulics/period/margins.js';
import { summarise } from '../../hydraulics/period/summarise.js';
import { hoursOf } from '../../hydraulics/period/trace.js';
import { verifyFires, type FireVerdict } from '../../hydraulics/verify-fires.js';
import { worstFirst } from '../../hydraulics/verify.js';
import { planAsGiven } from '../../network/as-given.js';
import type { Verification, Violation } from '../../network/hydraulic-state.js';
import { modelOf, type Model } from '../../network/model.js';
import { hasPeriod, whenOpen } from '../../network/period.js';
import type { Plan } from '../../network/plan.js';
import type { Problem } from '../../network/problem.js';
import type { PeakMoment } from '../../reliability/peak-contingencies.js';
import { Budget } from '../../search/budget.js';
import type { Trial } from '../../sizing/period/evaluator.js';
import type { Draft, WholeJob } from '../draft.js';
import { planOf } from '../plan-of.js';
import { graphAsShown } from '../standby.js';
import { failureViolations, redundancyOf } from '../steady/confirm.js';
import type { Verdict } from '../steady/fallbacks.js';
import type { PeriodSearch } from './search.js';

/** So many of the designs that the best replaced are tried if it fails, and then the first of all. */
const FALLBACKS = 3;

export async function confirmPeriod(job: WholeJob, search: PeriodSearch): Promise<Verdict> {
  job.log.phase('VERIFICATION');
  const { evaluator } = search;
  if (!evaluator.best) return { violations: [] };
  if (evaluator.best.violation > 0) {
    return { violations: violationsIn({ ...job.model, graph: graphAsShown(job.standby) }, evaluator.best.runs) };
  }
  const verdict = await judge(job, search, evaluator.best);
  const fallbacks = new Set([...evaluator.earlier.slice(-FALLBACKS).reverse(), ...evaluator.earlier.slice(0, 1)]);
  for (const sizing of verdict.design ? [] : fallbacks) {
    const trial = evaluator.evaluate(sizing, new Budget());
    const fallback = trial?.violation === 0 ? await judge(job, search, trial) : undefined;
    if (fallback?.design) return fallback;
  }
  return verdict;
}

async function judge(job: WholeJob, search: PeriodSearch, trial: Trial): Promise<Verdict> {
  const { problem, standby } = job;
  const { draft, flows } = search.draftOf(trial.sizing);
  const plan = planOf(standby, draft, flows);
  const searched = trial.runs.filter(({ runCase }) => (runCase.failedLink ?? runCase.hydrant) === undefined);
  const hasStandby = standby.standbyOf.length > 0;
  const model = hasStandby ? modelOf(whenOpen(problem)) : job.model;
  const runs = hasStandby ? runAgain(search, model, problem, plan) : searched;
  const violations = violationsIn(model, runs);

  const moments = search.contingencies?.momentsOf(searched, new Budget()) ?? [];
  const failureMoments = job.options.redundancy === 'SUPPLY' ? moments : [];
  for (const { model: steady, unsurvivable, step, run } of failureMoments) {
    const found = await failureViolations({ ...job, model: steady }, { ...draft, unsurvivable }, flows);
    const when = { loadingId: run.runCase.limits.id, ...(run.trace.seconds > 0 && { hours: hoursOf(step) }) };
    violations.push(...found.map((violation) => ({ ...violation, ...when })));
  }
  const fires = await firesAt(moments.at(0), draft, flows);
  violations.push(...fires.violations);
  if (violations.length > 0) return { violations };

  const [main] = runs;
  const loadings = hasPeriod(problem) && problem.loadings.length > 0 ? runs.slice(1) : runs;
  const pumpEnergy = energyCostOf(problem, main.trace);
  const failureHours = failureMoments.slice(0, 1).map(({ step }) => hoursOf(step));
  const unsurvivable = new Map(moments.flatMap((moment) => [...moment.unsurvivable]));
  return {
    violations,
    draft: { ...draft, unsurvivable },
    runFlows: main.extremes.flow.values.map((_, edge) =>
      Math.max(0, ...runs.map(({ extremes }) => extremes.flow.values[edge])),
    ),
    design: {
      ...plan,
      cost: { ...plan.cost, pumpEnergy, total: plan.cost.total + pumpEnergy },
      states: loadings.map((each) => stateAtStep(model, each, tightestStep(model, each))),
      ...(hasPeriod(problem) && { period: summarise(model, main, failureHours) }),
      verification: {
        feasible: true,
        epanetVersion: search.runner.version,
        violations,
        ...smallestMarginIn(model, runs),
        ...(fires.check && { fire: fires.check }),
      },
      redundancy: redundancyOf(job, { ...draft, unsurvivable }),
      treeProvenOptimal: false,
    },
  };
}

async function firesAt(moment: PeakMoment | undefined, draft: Draft, flows: Float64Array[]): Promise<FireVerdict> {
  if (!moment) return { violations: [] };
  const { model, step, run } = moment;
  const { violations, check } = await verifyFires(model.problem, planOf({ model, standbyOf: [] }, draft, flows));
  const when = run.trace.seconds > 0 && { hours: hoursOf(step) };
  return {
    violations: violations.map((violation) => ({ ...violation, loadingId: run.runCase.limits.id, ...when })),
    check: check && { ...check, ...when },
  };
}

function runAgain({ runner }: PeriodSearch, model: Model, problem: Problem, plan: Plan): CheckedRun[] {
  return runCasesOf(runner, model, problem, planAsGiven(problem)).flatMap((runCase) => {
    const trace = runner.run(model, runCase.problem, plan, runCase);
    return trace ? checkedRun(model, runCase, trace) : [];
  });
}

function violationsIn(model: Model, runs: CheckedRun[]): Violation[] {
  const violations = runs.flatMap(({ runCase: { limits, failedLink, hydrant }, trace, margins }) =>
    violationsOf(model, trace, margins, limits.id).map((violation) => ({
      ...violation,
      ...(failedLink !== undefined && { failedLinkId: model.graph.edges[failedLink].id }),
      ...(hydrant !== undefined && { hydrantId: model.graph.nodeIds[hydrant] }),
    })),
  );
  return violations.sort(worstFirst);
}

function smallestMarginIn(model: Model, runs: CheckedRun[]): Pick<Verification, 'smallestMargin'> {
  let smallestMargin: Verification['smallestMargin'];
  for (const { runCase, trace, margins } of runs) {
    for (const each of margins) {
      if (each.kind !== 'MIN_PRESSURE' || each.margin >= (smallestMargin?.margin ?? Infinity)) continue;
      const when = trace.seconds > 0 && { hours: hoursOf(trace.steps[each.step]) };
      smallestMargin = { junctionId: idOf(model, each), loadingId: runCase.limits.id, margin: each.margin, ...when };
    }
  }
  return smallestMargin ? { smallestMargin } : {};
}
