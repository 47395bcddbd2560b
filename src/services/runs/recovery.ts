import type { Transaction } from '../../db/client.js';
import type { Job } from '../../db/generated/client.js';
import type { Backend } from '../shared/backend.js';
import type { Limits } from '../shared/limits.js';
import { jobTransaction, LEASE_SECONDS } from './lease.js';
import { issueTickets } from './queue.js';
import { markFinished, markQueued } from './status.js';

/** Queues the job again after a failed attempt, or fails it once it has had its tries. */
export async function retryOrFail(tx: Transaction, limits: Limits, job: Job, cause: string): Promise<void> {
  const failures = job.failures + 1;
  if (failures < limits.maxRunAttempts) return markQueued(tx, job, failures);
  const failureReason = `${cause} Gave up after ${failures} ${failures === 1 ? 'attempt' : 'attempts'}.`;
  return markFinished(tx, job, { status: 'FAILED', failureReason });
}

/** Nobody could renew a lease while Postgres was down, so leases run from its start at the earliest. */
async function takeBackOne(tx: Transaction, limits: Limits): Promise<Job | undefined> {
  const [job] = await tx.$queryRaw<(Job | undefined)[]>`
    SELECT * FROM "Job"
    WHERE "attemptToken" IS NOT NULL
      AND greatest("heartbeatAt", pg_postmaster_start_time()) < now() - make_interval(secs => ${LEASE_SECONDS})
    LIMIT 1 FOR UPDATE SKIP LOCKED`;
  if (job) await retryOrFail(tx, limits, job, 'The worker stopped answering.');
  return job;
}

/** A worker can die between taking a ticket and claiming its job, and a backup holds no tickets. */
async function replaceLostTickets(tx: Transaction): Promise<void> {
  const lost = await tx.$queryRaw<{ id: string }[]>`
    SELECT id FROM "Job"
    WHERE "attemptToken" IS NULL AND id::text NOT IN (
      SELECT key FROM graphile_worker.jobs
      WHERE key IS NOT NULL
        AND (locked_at > now() - make_interval(secs => ${LEASE_SECONDS}) OR (locked_at IS NULL AND attempts = 0)))
    FOR UPDATE SKIP LOCKED`;
  if (lost.length > 0)
    await issueTickets(
      tx,
      lost.map(({ id }) => id),
    );
  await tx.$executeRaw`
    SELECT FROM graphile_worker.complete_jobs(ARRAY(SELECT id FROM graphile_worker.jobs WHERE key IS NULL))`;
}

/** Takes back the jobs of workers that have gone silent. Any number of processes may do so at once. */
export async function recoverJobs({ db, limits, log }: Backend): Promise<void> {
  for (let job; (job = await jobTransaction(db, (tx) => takeBackOne(tx, limits)));) {
    log.warn({ runId: job.id }, 'Took a job back from a silent worker');
  }
  await jobTransaction(db, replaceLostTickets);
}
