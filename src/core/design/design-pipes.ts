// Designs a problem that builds no tanks: its pipes, under any rules of building, and then its isolation valves.
import { availableParallelism } from 'node:os';
import { withServiceAsGiven } from '../hydraulics/service-pressure.js';
import type { DesignOutcome } from '../network/design.js';
import { needsRun, whenOpen } from '../network/period.js';
import type { Problem } from '../network/problem.js';
import type { DesignHooks } from '../search/events.js';
import type { DesignOptions } from '../search/options.js';
import { SearchLog } from '../search/search-log.js';
import { budgetsFor, pollOf } from '../search/time-limit.js';
import { attempt, type Attempt } from './attempt.js';
import { checkRules } from './buildable/check.js';
import { keepRules, needsRounds } from './buildable/keep-rules.js';
import type { WholeJob } from './draft.js';
import { graphAsShown, withStandbyCandidates } from './standby.js';
import { withValves } from './valves.js';
import { designZones, hasClassesOrZones } from './zones/design-zones.js';

/** The time limit counts from `startedAt`, on the clock of `performance.now()`. */
export function designPipes(
  problem: Problem,
  options: DesignOptions,
  hooks: DesignHooks,
  startedAt: number,
): Promise<DesignOutcome> {
  return hasClassesOrZones(problem)
    ? designZones(problem, options, hooks, startedAt, designPlainly)
    : designPlainly(problem, options, hooks, startedAt);
}

async function designPlainly(
  problem: Problem,
  options: DesignOptions,
  { onEvent, shouldStop, graceSeconds, threads = availableParallelism() }: DesignHooks,
  startedAt: number,
): Promise<DesignOutcome> {
  const isRun = needsRun(problem);
  const searched = isRun ? whenOpen(problem) : await withServiceAsGiven(problem);
  const standby = withStandbyCandidates(searched, options);
  const log = new SearchLog(graphAsShown(standby), onEvent, startedAt);
  const { placing, ...budgets } = budgetsFor(standby.model, options, startedAt, pollOf(log, shouldStop), graceSeconds);
  const job: WholeJob = {
    problem: isRun ? problem : searched,
    standby,
    model: standby.model,
    options,
    ...budgets,
    log,
    threads,
  };

  const found: Attempt & { extraCost?: number } = await (needsRounds(options) ? keepRules(job) : attempt(job));
  const { design, violations, runFlows, extraCost, stopReason, strategy } = found;
  if (design) {
    const rules = checkRules(job.model, design, options, runFlows);
    design.buildability = { rules, ...(extraCost !== undefined && { extraCost }) };
  }
  const verdict = { ...(design && { design: await withValves(problem, design, placing) }), violations };
  const { treesPriced, elapsedSeconds } = log;
  return { ...verdict, candidateTrees: log.candidateTrees(), treesPriced, elapsedSeconds, stopReason, strategy };
}
