// The steady state on top of which fires are drawn: a loading, or the peak of a model's run.
import { wholeRun } from '../../hydraulics/period/analyse-period.js';
import { peakStep, snapshotOf } from '../../hydraulics/period/snapshot.js';
import { hoursOf } from '../../hydraulics/period/trace.js';
import type { NodeLoading } from '../../network/loadings.js';
import { modelOf, type Model } from '../../network/model.js';
import { hasPeriod } from '../../network/period.js';
import { EMPTY_PLAN, type Plan } from '../../network/plan.js';
import type { Problem } from '../../network/problem.js';
import { withReducers } from '../../network/reducers.js';

export interface FireMoment {
  model: Model;
  plan: Plan;
  loading: NodeLoading;
  /** Into the run, where the moment is its peak. */
  hours?: number;
}

export async function fireMomentOf(problem: Problem, plan: Plan, loadingId?: string): Promise<FireMoment> {
  if (loadingId !== undefined || !hasPeriod(problem)) {
    const model = modelOf(withReducers(problem, plan));
    return { model, plan, loading: model.loadings.find(({ id }) => id === loadingId) ?? model.loadings[0] };
  }
  // The model as given is run in any case, and then need not be run twice.
  const isAsGiven = plan === EMPTY_PLAN && problem.links.every(({ existing }) => existing);
  const { model: whole, run } = await wholeRun(problem, isAsGiven ? undefined : plan);
  const step = peakStep(whole, run);
  const snapshot = snapshotOf(whole, run, step);
  // The step's heads have the plan's raises in them already.
  const sources = snapshot.sources.map((source, node) => ({ ...source, head: step.heads[node] }));
  const model = modelOf({ ...snapshot, sources });
  return { model, plan: { ...plan, sources: [] }, loading: model.loadings[0], hours: hoursOf(step) };
}
