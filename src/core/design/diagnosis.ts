// Where there is no design: the nearest attempt, and hasty designs of relaxed problems until the cures are known.
import { applyCure } from '../explanation/cures/changes.js';
import { findCures, type Try } from '../explanation/cures/find-cures.js';
import { partsOf } from '../explanation/parts.js';
import { proofsOf } from '../explanation/proofs.js';
import { verifyPlan } from '../hydraulics/verify.js';
import type { DesignOutcome } from '../network/design.js';
import type { Diagnosis } from '../network/explanation.js';
import type { Violation } from '../network/hydraulic-state.js';
import { needsRun } from '../network/period.js';
import type { Problem } from '../network/problem.js';
import type { Budget } from '../search/budget.js';
import type { DesignHooks } from '../search/events.js';
import type { DesignOptions } from '../search/options.js';
import { emptySizing, withAmplePipes } from '../sizing/sizing.js';
import { planOf } from './plan-of.js';
import { subjectOf, type WholeSubject } from './subject.js';

export type Designer = (
  problem: Problem,
  options: DesignOptions,
  hooks: DesignHooks,
  startedAt: number,
) => Promise<DesignOutcome>;

/** For a hasty design to become feasible: to start, and for each edge. */
const TRIAL_SECONDS = { start: 1, edge: 2e-3 };

/** Skips all that only makes a design cheaper. */
export async function designHastily(
  designer: Designer,
  subject: WholeSubject,
  seconds: number,
  { onEvent, startedAt = performance.now() }: Pick<DesignHooks, 'onEvent'> & { startedAt?: number } = {},
): Promise<DesignOutcome> {
  const { problem, options, model } = subject;
  const graceSeconds = Math.min(seconds, TRIAL_SECONDS.start + TRIAL_SECONDS.edge * model.graph.edgeCount);
  const hooks = { onEvent, shouldStop: () => true, graceSeconds, threads: 1 };
  const outcome = await designer(problem, { ...options, timeLimitSeconds: undefined }, hooks, startedAt);
  return outcome.design ? outcome : { ...outcome, violations: await nearer(subject, outcome.violations) };
}

/** A search that was cut short may lack more pressure than the widest pipe in every link does. */
export async function nearer(subject: WholeSubject, violations: Violation[]): Promise<Violation[]> {
  const { problem, model } = subject;
  const isOnlyShort = (all: Violation[]): boolean =>
    all.length > 0 &&
    all.every(({ kind, hydrantId, failedLinkId }) => kind === 'MIN_PRESSURE' && !hydrantId && !failedLinkId);
  if (needsRun(problem) || problem.storage || !isOnlyShort(violations)) return violations;
  const sizing = withAmplePipes(model, emptySizing(model), problem.links.keys());
  const flows = model.loadings.map(() => new Float64Array(model.graph.edgeCount));
  const widest = (await verifyPlan(problem, planOf(subject, { sizing, tree: [] }, flows))).verification.violations;
  return isOnlyShort(widest) && widest[0].amount < violations[0].amount ? widest : violations;
}

/** The subject's problem is the one that the user gave. */
export function curesOf(
  designer: Designer,
  subject: WholeSubject,
  violations: Violation[],
  budget: Budget,
): Promise<Pick<Diagnosis, 'cures' | 'isComplete'>> {
  const attempt: Try = async (changes, mayRefuse) => {
    if (budget.isSpent()) return undefined;
    const { problem, options } = applyCure(subject.problem, subject.options, { changes });
    const cured = await subjectOf(problem, options);
    if (mayRefuse && proofsOf(cured, partsOf(cured.model)).length > 0) return { violations: [] };
    const found = await designHastily(designer, cured, budget.secondsLeft());
    return found.design ? { cost: found.design.cost.total } : budget.isSpent() ? undefined : found;
  };
  return findCures(subject, violations, attempt);
}
