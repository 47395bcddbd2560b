import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import type { Transaction } from '../db/client.js';
import { isOutage } from '../db/connection.js';
import type { Job } from '../db/generated/client.js';
import { cancelTopic } from '../services/runs/cancel.js';
import { LeaseLost, underLease, type Lease } from '../services/runs/lease.js';
import { retryOrFail } from '../services/runs/recovery.js';
import { markFinished, markQueued } from '../services/runs/status.js';
import type { Backend } from '../services/shared/backend.js';
import { analysisWork } from './analysis-work.js';
import { designWork } from './design-work.js';
import type { Verdict } from './solver/messages.js';
import type { Solver } from './solver/solver.js';
import type { Work } from './work.js';

export type AttemptOutcome = 'FINISHED' | 'HANDED_BACK' | 'CRASHED' | 'LEASE_LOST';

/** Events that come closer together than this are stored together. */
const TICK_MILLISECONDS = 50;
const OUTAGE_RETRY_MILLISECONDS = 500;
/** For a solver that was told to stop to size and check its best tree. */
const STOP_GRACE_SECONDS = 120;

/** One worker's go at one job, from a claimed lease to its release. */
export class Attempt {
  private work: Work | undefined;
  private stop: { cause: 'CANCEL' | 'TIME'; at: number } | undefined;
  private readonly startedAt = performance.now();

  constructor(
    private readonly backend: Backend,
    private readonly lease: Lease,
    private readonly solver: Solver,
    private readonly draining: AbortSignal,
    private readonly log: Logger,
  ) {}

  async run(threads: number): Promise<AttemptOutcome> {
    const { db, hub } = this.backend;
    const unlisten = hub.listen(cancelTopic(this.lease.id), () => void this.lookForCancel());
    try {
      const { id, kind } = this.lease;
      const load = (): Promise<Work> => (kind === 'DESIGN' ? designWork(db, id) : analysisWork(db, id, kind));
      const work = (this.work = await this.despiteOutages(load));
      return await this.conclude(work, await this.solve(work, threads));
    } catch (error) {
      if (error instanceof LeaseLost) return 'LEASE_LOST';
      this.log.error({ err: error }, 'The attempt failed');
      return await this.crash('The worker could not read the input or store the result.');
    } finally {
      unlisten();
      this.solver.end({ type: 'STOPPED' });
    }
  }

  private async solve(work: Work, threads: number): Promise<Verdict> {
    const { solver } = this;
    solver.solve(work.task, threads, (report) => work.hear(report));
    this.log.info({ solverPid: solver.pid, threads }, 'Solving');
    void this.lookForCancel();
    const solved = new AbortController();
    void solver.verdict.then(() => solved.abort());
    while (await sleep(TICK_MILLISECONDS, true, { signal: solved.signal }).catch(() => false)) {
      this.keepTime(work);
      if (work.isDue()) await this.write(work.takeProgress());
    }
    if (work.isDue()) await this.write(work.takeProgress());
    return solver.verdict;
  }

  private keepTime(work: Work): void {
    const now = performance.now();
    const isLate = work.secondsSpent + (now - this.startedAt) / 1000 > this.backend.limits.maxRunSeconds;
    if (isLate || this.stop) this.requestStop('TIME');
    const overdue = this.stop && now - this.stop.at > STOP_GRACE_SECONDS * 1000;
    if (overdue || this.draining.aborted) this.solver.end({ type: 'STOPPED' });
  }

  /** The first cause counts. Each tick asks again, for work that cannot stop yet. */
  private requestStop(cause: 'CANCEL' | 'TIME'): void {
    this.stop ??= { cause, at: performance.now() };
    if (this.work?.canStop()) this.solver.stop();
  }

  /** A failure here does no harm: the next write sees the request too. */
  private async lookForCancel(): Promise<void> {
    const job = await this.backend.db.job.findUnique({ where: { id: this.lease.id } }).catch(() => null);
    if (job?.cancelRequested) this.requestStop('CANCEL');
  }

  private async conclude(work: Work, verdict: Verdict): Promise<AttemptOutcome> {
    if (verdict.type === 'CRASHED') {
      this.log.warn({ detail: verdict.detail }, verdict.reason);
      return this.crash(verdict.reason);
    }
    if (verdict.type === 'STOPPED' && this.draining.aborted) {
      await this.write((tx, job) => markQueued(tx, job, job.failures));
      return 'HANDED_BACK';
    }
    const timedOut = this.stop?.cause === 'TIME';
    const overTime = `It took longer than the server's limit of ${this.backend.limits.maxRunSeconds} s.`;
    await this.write((tx, job) => {
      if (verdict.type === 'REFUSED') return markFinished(tx, job, { status: 'FAILED', failureReason: verdict.reason });
      if (verdict.type !== 'STOPPED') return work.finish(tx, verdict, timedOut);
      return markFinished(tx, job, timedOut ? { status: 'FAILED', failureReason: overTime } : { status: 'CANCELLED' });
    });
    return 'FINISHED';
  }

  private async crash(reason: string): Promise<AttemptOutcome> {
    try {
      await this.write((tx, job) => retryOrFail(tx, this.backend.limits, job, reason));
      return 'CRASHED';
    } catch {
      // The lease will lapse, and another worker will take the job back.
      return 'LEASE_LOST';
    }
  }

  private write(change: (tx: Transaction, job: Job) => Promise<void>): Promise<void> {
    return this.despiteOutages(() =>
      underLease(this.backend.db, this.lease, (tx, job) => {
        if (job.cancelRequested) this.requestStop('CANCEL');
        return change(tx, job);
      }),
    );
  }

  /** The solver carries on while Postgres is away, and what it finds is stored afterwards. */
  private async despiteOutages<T>(step: () => Promise<T>): Promise<T> {
    for (;;) {
      try {
        return await step();
      } catch (error) {
        if (!isOutage(error) || this.draining.aborted) throw error;
        await sleep(OUTAGE_RETRY_MILLISECONDS);
      }
    }
  }
}
