import { availableParallelism } from 'node:os';
import { withServiceAsGiven } from '../hydraulics/service-pressure.js';
import type { DesignOutcome, StopReason } from '../network/design.js';
import { InputError } from '../network/fault.js';
import { needsRun, whenOpen } from '../network/period.js';
import type { Problem } from '../network/problem.js';
import { designBest } from './best-method.js';
import { confirm } from './confirm.js';
import type { DesignHooks } from './events.js';
import { designFaults } from './faults.js';
import { withDefaults, type DesignOptions } from './options.js';
import { confirmPeriod } from './period-confirm.js';
import { searchPeriod } from './period-method.js';
import type { Method, Run } from './run.js';
import { SearchLog } from './search-log.js';
import { graphAsShown, withStandbyCandidates } from './standby.js';
import { designByThesis } from './thesis-method.js';
import { budgetsFor } from './timing.js';

const METHODS: Record<DesignOptions['method'], Method> = { BEST: designBest, THESIS: designByThesis };
/** A run that used this much of its time was shaped by the limit. */
const NEAR_THE_LIMIT = 0.75;

/**
 * Designs the cheapest network that it can find, and has EPANET confirm it. It keeps its thread busy until it is done.
 *
 * @throws InputError where the problem cannot be designed with these options.
 */
export async function design(
  problem: Problem,
  givenOptions: Partial<DesignOptions> = {},
  { onEvent, shouldStop, threads = availableParallelism() }: DesignHooks = {},
): Promise<DesignOutcome> {
  const startedAt = performance.now();
  const faults = designFaults(problem, givenOptions);
  if (faults.length > 0) throw new InputError(faults);

  const options = withDefaults(givenOptions);
  const isRun = needsRun(problem);
  const searched = isRun ? whenOpen(problem) : await withServiceAsGiven(problem);
  const standby = withStandbyCandidates(searched, options);
  const log = new SearchLog(graphAsShown(standby), onEvent, startedAt);
  const budgets = budgetsFor(standby.model, options, startedAt, () => {
    log.tick();
    return shouldStop?.() ?? false;
  });
  const run: Run = { model: standby.model, options, ...budgets, log, threads };

  const links = [...problem.links, ...standby.model.problem.links.slice(problem.links.length)];
  const found = isRun
    ? await searchPeriod(run, { ...problem, links }, METHODS[options.method])
    : await METHODS[options.method](run);
  const stopReason = stopReasonOf(run);
  const verdict = await ('evaluator' in found
    ? confirmPeriod(run, problem, standby, found)
    : confirm(run, searched, standby, found));
  const { treesPriced, elapsedSeconds } = log;
  return { ...verdict, candidateTrees: log.candidateTrees(), treesPriced, elapsedSeconds, stopReason };
}

function stopReasonOf({ budget, log, options: { timeLimitSeconds = Infinity } }: Run): StopReason {
  if (budget.isCancelled()) return 'CANCELLED';
  return budget.isSpent() || log.elapsedSeconds > NEAR_THE_LIMIT * timeLimitSeconds ? 'TIME_LIMIT' : 'COMPLETED';
}
