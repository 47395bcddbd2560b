// Designs a problem that builds no tanks: it picks a strategy, follows it, and has EPANET confirm the result.
import { availableParallelism } from 'node:os';
import { withServiceAsGiven } from '../hydraulics/service-pressure.js';
import type { DesignOutcome, StopReason } from '../network/design.js';
import { needsRun, whenOpen } from '../network/period.js';
import type { Problem } from '../network/problem.js';
import type { DesignHooks } from '../search/events.js';
import type { Job } from '../search/job.js';
import type { DesignOptions } from '../search/options.js';
import { SearchLog } from '../search/search-log.js';
import { budgetsFor } from '../search/time-limit.js';
import type { WholeJob } from './draft.js';
import { confirmPeriod } from './period/confirm.js';
import { searchPeriod } from './period/search.js';
import { withStandbys, graphAsShown, withStandbyCandidates } from './standby.js';
import { confirm } from './steady/confirm.js';
import { followStrategy } from './strategies.js';
import { withValves } from './valves.js';

/** A run that used this much of its time was shaped by the limit. */
const NEAR_THE_LIMIT = 0.75;

/** The time limit counts from `startedAt`, on the clock of `performance.now()`. */
export async function designPipes(
  problem: Problem,
  options: DesignOptions,
  { onEvent, shouldStop, threads = availableParallelism() }: DesignHooks,
  startedAt: number,
): Promise<DesignOutcome> {
  const isRun = needsRun(problem);
  const searched = isRun ? whenOpen(problem) : await withServiceAsGiven(problem);
  const standby = withStandbyCandidates(searched, options);
  const log = new SearchLog(graphAsShown(standby), onEvent, startedAt);
  const { placing, ...budgets } = budgetsFor(standby.model, options, startedAt, () => {
    log.tick();
    return shouldStop?.() ?? false;
  });
  const job: WholeJob = {
    problem: isRun ? problem : searched,
    standby,
    model: standby.model,
    options,
    ...budgets,
    log,
    threads,
  };

  const found = isRun
    ? {
        strategy: 'WHOLE_RUN' as const,
        period: await searchPeriod(job, withStandbys(problem, standby), followStrategy),
      }
    : await followStrategy(job);
  const [{ strategy }, stopReason] = [found, stopReasonOf(job)];
  const verdict = await ('period' in found ? confirmPeriod(job, found.period) : confirm(job, found.draft));
  if (verdict.design) verdict.design = await withValves(problem, verdict.design, placing);
  const { treesPriced, elapsedSeconds } = log;
  return { ...verdict, candidateTrees: log.candidateTrees(), treesPriced, elapsedSeconds, stopReason, strategy };
}

function stopReasonOf({ budget, log, options: { timeLimitSeconds = Infinity } }: Job): StopReason {
  if (budget.isCancelled()) return 'CANCELLED';
  return budget.isSpent() || log.elapsedSeconds > NEAR_THE_LIMIT * timeLimitSeconds ? 'TIME_LIMIT' : 'COMPLETED';
}
