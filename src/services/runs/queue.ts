// A Job row is the truth about unfinished work. Its ticket in graphile-worker only gets a worker to look at it, so a
// ticket may be lost or doubled without harm.
import type { Transaction } from '../../db/client.js';
import type { JobKind } from '../../db/generated/enums.js';
import type { Limits } from '../shared/limits.js';

export const TICKET_TASK = 'job';

export class QueueFullError extends Error {
  override name = 'QueueFullError';
}

export interface NewJobs {
  teamId: string;
  kind: JobKind;
  /** Of runs or failure analyses that this transaction created. */
  ids: string[];
}

/** Replaces any earlier tickets. graphile-worker takes the earliest time first, so the turn stands in for a time. */
export async function issueTickets(tx: Transaction, ids: string[]): Promise<void> {
  await tx.$executeRaw`
    SELECT FROM graphile_worker.add_jobs(ARRAY(
      SELECT (${TICKET_TASK}, json_build_object('id', id), NULL, to_timestamp(turn), NULL, id::text, NULL, NULL)
        ::graphile_worker.job_spec
      FROM "Job" WHERE id = ANY(${ids}::uuid[])))`;
}

/**
 * Teams take turns: a team's jobs are numbered on from its own last job, or from the head of the queue if that is
 * later. So a newcomer waits for one job of each other team, however many those have queued.
 */
export async function enqueue(tx: Transaction, limits: Pick<Limits, 'maxQueuedRuns'>, jobs: NewJobs): Promise<void> {
  const { teamId, kind, ids } = jobs;
  await tx.$executeRaw`SELECT pg_advisory_xact_lock(hashtextextended(${`queue:${teamId}`}, 0))`;
  const [{ unfinished, turn }] = await tx.$queryRaw<{ unfinished: number; turn: number }[]>`
    SELECT count(*) FILTER (WHERE "teamId" = ${teamId}::uuid)::int AS unfinished,
      greatest(
        max(turn) FILTER (WHERE "teamId" = ${teamId}::uuid) + 1,
        coalesce(min(turn) FILTER (WHERE "heartbeatAt" IS NULL), max(turn), 0)
      ) AS turn
    FROM "Job"`;
  if (unfinished + ids.length > limits.maxQueuedRuns) {
    throw new QueueFullError(
      `A team may have ${limits.maxQueuedRuns} unfinished runs, and ${ids.length} more would pass that. Wait for some to finish, or cancel them.`,
    );
  }
  await tx.job.createMany({ data: ids.map((id, index) => ({ id, kind, teamId, turn: turn + index })) });
  await issueTickets(tx, ids);
}
