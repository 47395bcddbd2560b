import type { ReactNode } from 'react';
import type { RunPhase, StopReason } from '../generated/graphql';
import { RedundancyBadge, ScopeBadge } from '../project/badges';
import { figure, moneyIn, quantity, SECONDS } from '../text/numbers';
import { isUnfinished, STATUSES } from '../text/words';
import { Amount, Stat, Stats } from '../ui/facts';
import { Notice } from '../ui/Notice';
import { Diagnosis } from './Diagnosis';
import type { Progress } from './progress';
import type { Run } from './run';

const PHASES: Record<RunPhase, string> = {
  STARTING_TREE: 'Finding a first tree',
  LAYOUT_SEARCH: 'Searching layouts',
  REDUNDANCY: 'Closing loops',
  SIZING: 'Sizing pipes',
  VERIFICATION: 'Checking with EPANET',
};

export const STOP_REASONS: Record<StopReason, string> = {
  COMPLETED: 'Ran to its end',
  TIME_LIMIT: 'Stopped at the time limit',
  CANCELLED: 'Stopped on request',
};

export function RunStats({ run, progress }: { run: Run; progress: Progress }): ReactNode {
  const { status, design, stopReason, options } = run;
  const { phase, treeCosts, networkCosts } = progress;
  const isLive = isUnfinished(status);
  const seconds = isLive ? progress.elapsedSeconds : run.elapsedSeconds;
  const money = moneyIn(run.scenarioVersion.problem.currency);
  const share =
    options.timeLimitSeconds && status === 'RUNNING' ? progress.elapsedSeconds / options.timeLimitSeconds : undefined;
  const activity = status === 'QUEUED' ? 'Waiting for a worker' : ((phase && PHASES[phase]) ?? 'Starting');
  return (
    <Stats>
      <Stat
        label="Progress"
        note={
          isLive ? <progress aria-label="Progress of the run" value={share} /> : stopReason && STOP_REASONS[stopReason]
        }
      >
        {isLive ? activity : STATUSES[status]}
      </Stat>
      {design && (
        <Stat
          label="Cost of the design"
          note={
            <div className="row">
              <ScopeBadge scope={design.checkedFor} />
              <RedundancyBadge design={design} />
            </div>
          }
        >
          <Amount value={design.cost.total} measure={money} />
        </Stat>
      )}
      {isLive && (
        <Stat label="Best cost so far" note="Not confirmed by EPANET">
          <Amount value={(networkCosts.at(-1) ?? treeCosts.at(-1))?.cost} measure={money} />
        </Stat>
      )}
      <Stat label="Trees priced">{figure(isLive ? progress.treesPriced : run.treesPriced)}</Stat>
      <Stat
        label="Time"
        note={
          options.timeLimitSeconds && `The limit is ${quantity(options.timeLimitSeconds, { ...SECONDS, trim: true })}`
        }
      >
        <Amount value={seconds} measure={SECONDS} />
      </Stat>
    </Stats>
  );
}

/** Why a run has no design, or why its design may not be the cheapest. */
export function Outcome({ run }: { run: Run }): ReactNode {
  const { status, design, failureReason } = run;
  if (status === 'FAILED')
    return (
      <Notice tone="bad" title="The run failed">
        {failureReason}
      </Notice>
    );
  if (status === 'CANCELLED') {
    return (
      <Notice>
        {design
          ? 'The run was cancelled, and its best design so far was kept.'
          : 'The run was cancelled before it had a design.'}
      </Notice>
    );
  }
  return status === 'INFEASIBLE' && <Diagnosis run={run} />;
}
