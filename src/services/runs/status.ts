// Runs and analyses pass through the same statuses. The caller holds the job's row.
import type { Transaction } from '../../db/client.js';
import type { Job } from '../../db/generated/client.js';
import { ENGINE_VERSION } from '../../version.js';
import { appendEvents, type FinishedEvent } from './events.js';
import { analysesOf } from '../shared/job-tables.js';
import { issueTickets } from './queue.js';

export type JobRef = Pick<Job, 'id' | 'kind'>;
export type Ending = Omit<FinishedEvent, 'type' | 'elapsedSeconds'>;

export async function markRunning(tx: Transaction, { id, kind }: JobRef): Promise<void> {
  const data = { status: 'RUNNING', attempts: { increment: 1 }, engineVersion: ENGINE_VERSION } as const;
  const firstStart = { where: { id, startedAt: null }, data: { startedAt: new Date() } };
  if (kind !== 'DESIGN') {
    await analysesOf(tx, kind).updateMany(firstStart);
    await analysesOf(tx, kind).update({ where: { id }, data: { ...data, progress: 0 } });
    return;
  }
  await tx.run.updateMany(firstStart);
  const run = await tx.run.update({ where: { id }, data });
  const elapsedSeconds = run.elapsedSeconds ?? 0;
  await appendEvents(tx, id, run.lastSequence, [{ type: 'STARTED', attempt: run.attempts, elapsedSeconds }]);
}

/** The job keeps its turn, and so goes to the front. */
export async function markQueued(tx: Transaction, { id, kind }: JobRef, failures: number): Promise<void> {
  await tx.job.update({ where: { id }, data: { attemptToken: null, failures } });
  const change = { where: { id }, data: { status: 'QUEUED' } } as const;
  await (kind === 'DESIGN' ? tx.run.update(change) : analysesOf(tx, kind).update(change));
  await issueTickets(tx, [id]);
}

/** Comes last in its transaction, because the database refuses changes to what has finished. */
export async function markFinished(tx: Transaction, { id, kind }: JobRef, ending: Ending): Promise<void> {
  const data = { status: ending.status, failureReason: ending.failureReason, finishedAt: new Date() };
  if (kind === 'DESIGN') {
    const { lastSequence, elapsedSeconds } = await tx.run.findUniqueOrThrow({ where: { id } });
    await appendEvents(tx, id, lastSequence, [{ type: 'FINISHED', ...ending, elapsedSeconds: elapsedSeconds ?? 0 }]);
    const stopReason = ending.status === 'CANCELLED' ? 'CANCELLED' : undefined;
    await tx.run.update({ where: { id }, data: { ...data, stopReason } });
  } else {
    await analysesOf(tx, kind).update({ where: { id }, data });
  }
  await tx.job.delete({ where: { id } });
}
