// What keeps an account from being deleted, and what its purge leaves of it.
import { quoted } from '../../core/network/validation/place.js';
import type { Transaction } from '../../db/client.js';
import type { Prisma, User } from '../../db/generated/client.js';
import { rowsUnder, type Reference, type Table, type Tables } from '../../db/tables.js';
import { IN_OFFICE } from '../accounts/administration.js';
import { forgetAttempts } from '../accounts/attempts.js';
import { revoke } from '../accounts/credentials.js';
import type { UserError } from '../generated/types.js';
import { userError } from '../shared/errors.js';

const DELETED_NAME = 'Deleted user';

/** All that remains of an author, whose row the history still needs. */
export const TOMBSTONE = {
  kind: 'DELETED',
  name: DELETED_NAME,
  email: null,
  passwordHash: null,
  isAdministrator: false,
  suspendedAt: null,
  purgeAt: null,
} satisfies Prisma.UserUpdateInput;

/**
 * Those who are leaving too do not count. A team that has been deleted need not keep anyone from asking, but is
 * purged first. Changes to administrators and to the user's teams take turns from here.
 */
export async function obstaclesToLeaving(
  tx: Transaction,
  userId: string,
  when: 'asking' | 'purging',
): Promise<UserError[]> {
  await tx.$executeRaw`SELECT pg_advisory_xact_lock(hashtextextended('administrators', 0))`;
  await tx.$executeRaw`
    SELECT FROM "Team" WHERE id IN (SELECT "teamId" FROM "Membership" WHERE "userId" = ${userId}::uuid)
    ORDER BY id FOR NO KEY UPDATE`;
  const staying = { id: { not: userId }, purgeAt: null };
  const teams = await tx.team.findMany({
    where: {
      ...(when === 'asking' && { purgeAt: null }),
      memberships: { some: { userId, role: 'OWNER' }, none: { role: 'OWNER', user: staying } },
    },
    orderBy: { id: 'asc' },
  });
  const errors = teams.map(({ name }) =>
    userError(
      'LAST_OWNER',
      `The team ${quoted(name)} would have no owner. Make another member one, or delete the team.`,
    ),
  );
  if (await tx.user.findFirst({ where: { ...IN_OFFICE, ...staying } })) return errors;
  return [...errors, userError('LAST_ADMINISTRATOR', 'The server would have no administrator. Appoint another first.')];
}

/** A user's own rows name them in `userId`, or are a way in that they made. As an author they stay. */
function tiesOf({ columns, references }: Table): Reference[] {
  const isWayIn = columns.some(({ name }) => name === 'secretHash');
  return references.filter(({ table, column }) => table !== 'User' || column === 'userId' || isWayIn);
}

export function personalRows(tables: Tables, id: string): Map<string, string> {
  const rows = rowsUnder(tables, { table: 'User', id }, tiesOf);
  rows.delete('User');
  // The value of PIPEWRIGHT_ADMIN_TOKEN must stay revoked, or the next start would give it to another administrator.
  rows.set('Credential', `${rows.get('Credential')} AND "expiresAt" IS NOT NULL`);
  return rows;
}

/** A team's log quotes the members and guests that an entry is about. Its founder has no entry of joining. */
async function takeNameFromLogs(tx: Transaction, { id, name }: User): Promise<void> {
  await tx.$executeRaw`
    WITH own AS (SELECT * FROM "Activity" WHERE "actorId" = ${id}::uuid AND action IN ('invitationAccept', 'teamCreate'))
    UPDATE "Activity" SET summary = regexp_replace(summary, '".*"', ${quoted(DELETED_NAME)})
    WHERE "subjectType" IN ('Membership', 'Guest') AND (
      "subjectId" IN (
        SELECT "subjectId" FROM own UNION SELECT id FROM "Membership" WHERE "userId" = ${id}::uuid
        UNION SELECT id FROM "Guest" WHERE "userId" = ${id}::uuid)
      OR ("teamId" IN (SELECT "teamId" FROM own WHERE action = 'teamCreate') AND strpos(summary, ${quoted(name)}) > 0))`;
}

/** All but the personal rows. The caller has declared a purge. */
export async function forgetUser(tx: Transaction, user: User): Promise<void> {
  const { id, email } = user;
  await takeNameFromLogs(tx, user);
  await tx.activity.deleteMany({
    where: { teamId: null, OR: [{ subjectId: id }, { actorId: id, subjectType: { not: 'User' } }] },
  });
  if (email) {
    await tx.invitation.deleteMany({ where: { email } });
    await forgetAttempts(tx, email);
  }
  await tx.user.update({ where: { id }, data: TOMBSTONE });
  await revoke(tx, id, {});
}
