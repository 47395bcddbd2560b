// One search from start to end: it picks a strategy, follows it, and has EPANET confirm the result.
import type { StopReason, StrategyName } from '../network/design.js';
import { needsRun } from '../network/period.js';
import type { Job } from '../search/job.js';
import type { WholeJob } from './draft.js';
import { confirmPeriod } from './period/confirm.js';
import { searchPeriod } from './period/search.js';
import { withStandbys } from './standby.js';
import { confirm } from './steady/confirm.js';
import type { Verdict } from './steady/fallbacks.js';
import { followStrategy } from './strategies.js';

export interface Attempt extends Verdict {
  strategy: StrategyName;
  stopReason: StopReason;
}

export type Confirmed = Required<Pick<Verdict, 'design' | 'draft'>> & Pick<Verdict, 'runFlows'>;

/** A run that used this much of its time was shaped by the limit. */
const NEAR_THE_LIMIT = 0.75;

/** `checkingLog` hears of EPANET's check, which is not the last word where more is to follow. */
export async function attempt(job: WholeJob, checkingLog = job.log): Promise<Attempt> {
  const found = needsRun(job.problem)
    ? {
        strategy: 'WHOLE_RUN' as const,
        period: await searchPeriod(job, withStandbys(job.problem, job.standby), followStrategy),
      }
    : await followStrategy(job);
  const [{ strategy }, stopReason, checking] = [found, stopReasonOf(job), { ...job, log: checkingLog }];
  const verdict = await ('period' in found ? confirmPeriod(checking, found.period) : confirm(checking, found.draft));
  return { ...verdict, strategy, stopReason };
}

export function confirmed({ design, draft, runFlows }: Verdict): Confirmed | undefined {
  return design && draft && { design, draft, runFlows };
}

function stopReasonOf({ budget, log, options: { timeLimitSeconds = Infinity } }: Job): StopReason {
  if (budget.isCancelled()) return 'CANCELLED';
  return budget.isSpent() || log.elapsedSeconds > NEAR_THE_LIMIT * timeLimitSeconds ? 'TIME_LIMIT' : 'COMPLETED';
}
