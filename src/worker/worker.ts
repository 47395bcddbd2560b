import { Logger as QueueLogger, run, type Runner } from 'graphile-worker';
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { isOutage } from '../db/connection.js';
import { claim } from '../services/runs/lease.js';
import { TICKET_TASK } from '../services/runs/queue.js';
import { recoverJobs } from '../services/runs/recovery.js';
import type { Backend } from '../services/shared/backend.js';
import { metrics } from '../services/shared/metrics.js';
import { Attempt } from './attempt.js';
import { Solvers } from './solver/solver.js';
import { UPKEEP, UPKEEP_MILLISECONDS } from './upkeep.js';

export interface WorkerSettings {
  /** Jobs at once. */
  concurrency: number;
  /** For each job. The default shares the cores among the jobs in hand when it starts. */
  threads?: number;
}

export interface RunningWorker {
  /** Hands the jobs in hand back to the queue. */
  stop(): Promise<void>;
}

const RECOVERY_MILLISECONDS = 2000;
const RESTART_MILLISECONDS = 1000;

function ticketHandler(
  backend: Backend,
  settings: WorkerSettings,
  solvers: Solvers,
  draining: AbortSignal,
): (ticket: unknown) => Promise<void> {
  let inHand = 0;
  return async (ticket) => {
    const lease = await claim(backend.db, (ticket as { id: string }).id);
    if (!lease) return;
    const log = backend.log.child({ runId: lease.id, kind: lease.kind });
    const stopTimer = metrics.attempts.startTimer({ kind: lease.kind });
    inHand++;
    const threads = settings.threads ?? Math.max(1, Math.floor(availableParallelism() / inHand));
    const solver = solvers.take(backend.limits.maxRunMegabytes);
    const outcome = await new Attempt(backend, lease, solver, draining, log).run(threads).finally(() => inHand--);
    // Only now, so that starting the next one takes no time from this job.
    if (!draining.aborted) solvers.prepare(backend.limits.maxRunMegabytes);
    log.info({ outcome, seconds: stopTimer({ outcome }) }, 'Attempt ended');
  };
}

function startRunner(
  backend: Backend,
  concurrency: number,
  handler: (ticket: unknown) => Promise<void>,
): Promise<Runner> {
  const logger = new QueueLogger(() => (level, message) => {
    if (['error', 'warning'].includes(level)) backend.log.warn({ source: 'queue' }, message);
  });
  const taskList = { [TICKET_TASK]: handler };
  return run({ pgPool: backend.pool, concurrency, taskList, logger, noHandleSignals: true, parsedCronItems: [] });
}

/** Repeats a step until the worker stops, whatever the step throws. */
async function repeat(
  { log }: Backend,
  stopping: AbortSignal,
  pause: number,
  step: () => Promise<void>,
): Promise<void> {
  while (!stopping.aborted) {
    await step().catch((error: unknown) =>
      log[isOutage(error) ? 'debug' : 'error']({ err: error }, 'Worker step failed'),
    );
    await sleep(pause, undefined, { signal: stopping }).catch(() => {});
  }
}

export function startWorker(backend: Backend, settings: WorkerSettings): RunningWorker {
  const draining = new AbortController();
  const { signal } = draining;
  const drained = once(signal, 'abort');
  const solvers = new Solvers();
  solvers.prepare(backend.limits.maxRunMegabytes);
  const handler = ticketHandler(backend, settings, solvers, signal);
  const loops = [
    repeat(backend, signal, RECOVERY_MILLISECONDS, () => recoverJobs(backend)),
    ...UPKEEP.map((chore) => repeat(backend, signal, UPKEEP_MILLISECONDS, () => chore(backend, signal))),
    // graphile-worker gives up after some database errors, so it is started again.
    repeat(backend, signal, RESTART_MILLISECONDS, async () => {
      const runner = await startRunner(backend, settings.concurrency, handler);
      if (await Promise.race([drained, runner.promise])) await runner.stop();
    }),
  ];
  return {
    async stop() {
      draining.abort();
      await Promise.all(loops);
      solvers.close();
    },
  };
}
