// Deletes for good what has come to the end of its grace period, each in one transaction.
import { quoted } from '../../core/network/validation/place.js';
import type { Transaction } from '../../db/client.js';
import { Prisma } from '../../db/generated/client.js';
import { notify } from '../../db/notifications.js';
import { allAtOnce, describeTables, quote, type Tables } from '../../db/tables.js';
import { LINEAGE, picked, referredTo, rowsOf } from '../projects/project-tables.js';
import { JOB_TABLES } from '../shared/job-tables.js';
import { logActivity } from '../shared/activity.js';
import type { Backend } from '../shared/backend.js';
import { accessTopic } from '../shared/follow.js';
import { forgetUser, obstaclesToLeaving, personalRows, TOMBSTONE } from './accounts.js';

type Kind = keyof typeof PURGES;
type Rows = Map<string, string>;

const LONGEST_PURGE_MILLISECONDS = 3_600_000;

/** Holds the row, so that an undoing either came first or finds it gone. */
async function isDue(tx: Transaction, kind: Kind, id: string): Promise<boolean> {
  const held = await tx.$executeRaw`
    SELECT FROM ${Prisma.raw(quote(kind))} WHERE id = ${id}::uuid AND "purgeAt" <= ${new Date()} FOR UPDATE`;
  return held === 1;
}

async function deleteRows(tx: Transaction, rows: Rows): Promise<void> {
  await tx.$executeRawUnsafe(allAtOnce([...rows.keys()].map((table) => `DELETE FROM ${picked(rows)(table)}`)));
}

async function column(tx: Transaction, query: string): Promise<string[]> {
  return (await tx.$queryRawUnsafe<Record<string, string>[]>(query)).flatMap((row) => Object.values(row));
}

/** Of a project or a team. False where its deletion has been undone. */
async function purgeWork(tx: Transaction, tables: Tables, kind: 'Project' | 'Team', id: string): Promise<boolean> {
  const rows = rowsOf(tables, kind, id);
  const from = picked(rows);
  const work = Object.values(JOB_TABLES).map((table) => `SELECT id FROM ${from(table)}`);
  rows.set('Job', `id IN (${work.join(' UNION ')})`);
  // A worker locks its job before the project. Once the job is gone, it can write nothing more.
  await tx.$executeRawUnsafe(`SELECT FROM ${from('Job')} FOR UPDATE`);
  if (!(await isDue(tx, kind, id))) return false;
  const parts = await column(tx, referredTo(tables, 'NetworkPart', from));
  const authors = await column(tx, referredTo(tables, 'User', from));
  const watchers = await column(
    tx,
    `SELECT "userId" FROM ${from('Guest')}
     UNION SELECT "userId" FROM "Membership" WHERE "teamId" IN (SELECT "teamId" FROM ${from('Project')})`,
  );
  for (const { table, column, target } of LINEAGE) {
    await tx.$executeRawUnsafe(`
      UPDATE ${quote(table)} SET ${quote(column)} = NULL
      WHERE ${quote(column)} IN (SELECT id FROM ${from(target)}) AND NOT ${rows.get(table)}`);
  }
  await deleteRows(tx, rows);
  // A part that is locked is about to be used by a new version.
  await tx.$executeRaw`
    DELETE FROM "NetworkPart" WHERE hash IN (
      SELECT hash FROM "NetworkPart"
      WHERE hash = ANY(${parts}::text[]) AND NOT EXISTS (SELECT FROM "NetworkVersionPart" WHERE "partHash" = hash)
      FOR UPDATE SKIP LOCKED)`;
  await tx.user.updateMany({ where: { id: { in: authors }, kind: 'IMPORTED' }, data: TOMBSTONE });
  for (const userId of watchers) await notify(tx, accessTopic(userId));
  return true;
}

/** Its log goes with it, so the team's gets an entry in the name of whoever deleted it. */
async function purgeProject(tx: Transaction, tables: Tables, id: string): Promise<boolean> {
  const request = await tx.activity.findFirst({
    where: { projectId: id, action: 'projectDelete', actor: { kind: { not: 'IMPORTED' } } },
    orderBy: { id: 'desc' },
    include: { project: true },
  });
  if (!(await purgeWork(tx, tables, 'Project', id))) return false;
  if (!request?.project) return true;
  const { teamId, name } = request.project;
  const summary = `Deleted the project ${quoted(name)} for good`;
  await logActivity(tx, request.actorId, { action: 'projectDelete', type: 'Team', subject: { id: teamId }, summary });
  return true;
}

/** It waits for as long as the user is a team's last owner, or the last administrator. */
async function purgeUser(tx: Transaction, tables: Tables, id: string): Promise<boolean> {
  if ((await obstaclesToLeaving(tx, id, 'purging')).length > 0 || !(await isDue(tx, 'User', id))) return false;
  await forgetUser(tx, await tx.user.findUniqueOrThrow({ where: { id } }));
  await deleteRows(tx, personalRows(tables, id));
  return true;
}

const PURGES = {
  Project: purgeProject,
  Team: (tx: Transaction, tables: Tables, id: string) => purgeWork(tx, tables, 'Team', id),
  User: purgeUser,
};

async function purge({ db, pool }: Backend, kind: Kind, id: string): Promise<boolean> {
  const tables = await describeTables(pool);
  return db.$transaction(
    async (tx) => {
      // One at a time among all workers, or two projects could each leave a part that they share to the other.
      const [{ isMine }] = await tx.$queryRaw<{ isMine: boolean }[]>`
        SELECT pg_try_advisory_xact_lock(hashtextextended('purge', 0)) AS "isMine",
          set_config('pipewright.purging', 'on', true)`;
      return isMine && PURGES[kind](tx, tables, id);
    },
    { timeout: LONGEST_PURGE_MILLISECONDS },
  );
}

/** One that fails holds up no other, and is tried again next time. */
export async function purgeDeleted(backend: Backend, stopping?: AbortSignal): Promise<void> {
  const { db, log } = backend;
  for (const kind of Object.keys(PURGES) as Kind[]) {
    const due = await db.$queryRaw<{ id: string }[]>`
      SELECT id FROM ${Prisma.raw(quote(kind))} WHERE "purgeAt" <= ${new Date()} ORDER BY "purgeAt"`;
    for (const { id } of due) {
      if (stopping?.aborted) return;
      await purge(backend, kind, id).then(
        (isPurged) => isPurged && log.info({ kind, id }, 'Deleted for good'),
        (err: unknown) => log.error({ err, kind, id }, 'A purge failed'),
      );
    }
  }
}
