// Around a design: what is proven before it, and afterwards its lower bound and marginal prices, or the cures for none.
import { lowerBoundOf } from '../explanation/bound/lower-bound.js';
import { withCostDrivers } from '../explanation/cost-drivers.js';
import { partsOf } from '../explanation/parts.js';
import { proofsOf } from '../explanation/proofs.js';
import type { Design, DesignOutcome } from '../network/design.js';
import type { PriceBasis } from '../network/explanation.js';
import { needsRun } from '../network/period.js';
import type { Problem } from '../network/problem.js';
import { Budget } from '../search/budget.js';
import type { DesignHooks } from '../search/events.js';
import type { DesignOptions } from '../search/options.js';
import { GRACE_SECONDS } from '../search/time-limit.js';
import { curesOf, designHastily, nearer, type Designer } from './diagnosis.js';
import { sizingOf } from './plan-of.js';
import { subjectOf, type WholeSubject } from './subject.js';

const PROOFS_KEPT = 10;
/** Kept back from a time limit for the prices: seconds for each edge, and the most as a share of the limit. */
const PRICING = { edge: 2e-4, share: 0.03 };
/** Without a limit they may take this share of the search's time, and at least these seconds. */
const UNTIMED_PRICING = { share: 0.05, least: 3 };
/** With no more edges than these they take about a tenth of a second at most, and are not timed. */
const FEW_EDGES = { plain: 500, withContingencies: 100 };
/** For all cures. Where the search has left less than `tooFew` of a time limit, they get `inGrace` of the grace. */
const CURING_SECONDS = { most: 30, tooFew: 1, inGrace: 3 };
/** Of a time limit, for the nearest attempt at what is proven to have no design. */
const ATTEMPT_SHARE = 0.1;

export async function explained(
  problem: Problem,
  options: DesignOptions,
  hooks: DesignHooks,
  startedAt: number,
  designer: Designer,
): Promise<DesignOutcome> {
  const { timeLimitSeconds: limit } = options;
  const { onEvent, shouldStop, graceSeconds = GRACE_SECONDS } = hooks;
  const whole = new Budget(startedAt + 1000 * (limit ?? Infinity), shouldStop);
  const subject = await subjectOf(problem, options);
  const { edgeCount } = subject.model.graph;
  const parts = partsOf(subject.model);
  const proofs = proofsOf(subject, parts);
  const lowerBound = proofs.length > 0 ? undefined : lowerBoundOf(subject, parts);

  let outcome: DesignOutcome;
  if (lowerBound) {
    const timeLimitSeconds = limit && limit - Math.min(PRICING.edge * edgeCount, PRICING.share * limit);
    outcome = await designer(subject.problem, { ...options, timeLimitSeconds }, hooks, startedAt);
  } else {
    outcome = await designHastily(designer, subject, ATTEMPT_SHARE * Math.min(limit ?? Infinity, GRACE_SECONDS), {
      onEvent,
      startedAt,
    });
    outcome.stopReason = whole.isCancelled() ? 'CANCELLED' : 'COMPLETED';
  }

  const elapsed = (): number => (performance.now() - startedAt) / 1000;
  const lasting = (seconds: number): Budget => new Budget(performance.now() + 1000 * seconds, shouldStop);
  if (outcome.design) {
    const budget = limit ? whole : lasting(Math.max(UNTIMED_PRICING.least, UNTIMED_PRICING.share * elapsed()));
    const few = problem.fire || options.redundancy === 'SUPPLY' ? FEW_EDGES.withContingencies : FEW_EDGES.plain;
    outcome.design = {
      ...(await priced(subject, outcome.design, edgeCount > few ? budget : new Budget())),
      lowerBound,
    };
  } else if (outcome.stopReason !== 'CANCELLED') {
    const { most, tooFew, inGrace } = CURING_SECONDS;
    const left = (limit ?? Infinity) - elapsed();
    const budget = lasting(left >= tooFew ? Math.min(left, most) : Math.min(inGrace, left + graceSeconds));
    const shortfall = lowerBound && !budget.isSpent() ? await nearer(subject, outcome.violations) : outcome.violations;
    const cures = await curesOf(designer, { ...subject, problem }, shortfall, budget);
    outcome.diagnosis = { proofs: proofs.slice(0, PROOFS_KEPT), proofCount: proofs.length, ...cures };
  }
  return { ...outcome, elapsedSeconds: elapsed() };
}

async function priced(subject: WholeSubject, design: Design, budget: Budget): Promise<Design> {
  const without = (basis: PriceBasis): Design => ({ ...design, costDrivers: { basis, limits: [] } });
  if (needsRun(subject.problem)) return without('WHOLE_RUN');
  if (subject.problem.storage) return without('TANKS');
  if (design.reducers?.length) return without('VALVES');
  if (budget.isSpent()) return without('TOO_LARGE');
  return withCostDrivers(subject, design, sizingOf(subject, design), budget);
}
