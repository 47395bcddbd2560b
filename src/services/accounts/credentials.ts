// Sessions, API tokens and one-time links. Only the hash of a secret is stored.
import { createHash, randomBytes } from 'node:crypto';
import type { Transaction } from '../../db/client.js';
import type { Credential, CredentialKind, Prisma, Role } from '../../db/generated/client.js';
import { notify } from '../../db/notifications.js';
import type { Actor } from '../shared/caller.js';
import { accessTopic } from '../shared/follow.js';

const DAY_MILLISECONDS = 86_400_000;
export const LIFETIME_DAYS: Record<CredentialKind, number> = {
  SESSION: 30,
  API_TOKEN: 90,
  PASSWORD_RESET: 1,
  SET_UP: 7,
};
// Noting every use would make each read a write.
const LAST_USE_MILLISECONDS = 5 * 60_000;

export interface Issued extends Credential {
  token: string;
}

export function inDays(days: number): Date {
  return new Date(Date.now() + days * DAY_MILLISECONDS);
}

/** The prefix lets a secret scanner recognise it. */
export function newSecret(): string {
  return `pw_${randomBytes(32).toString('base64url')}`;
}

/** A fast hash is enough, because a secret is too long to guess. */
export function hashOf(secret: string): string {
  return createHash('sha256').update(secret).digest('hex');
}

export async function issue(
  tx: Transaction,
  userId: string,
  kind: CredentialKind,
  given: Partial<
    Pick<Issued, 'name' | 'expiresAt' | 'token' | 'parentId' | 'authorId' | 'isReadOnly' | 'mayAdmit'>
  > = {},
): Promise<Issued> {
  const { name = '', expiresAt = inDays(LIFETIME_DAYS[kind]), token = newSecret(), ...origin } = given;
  const data = { ...origin, userId, kind, name, expiresAt, secretHash: hashOf(token) };
  const credential = await tx.credential.create({ data });
  return { ...credential, token };
}

export function isLive(): Prisma.CredentialWhereInput {
  return { revokedAt: null, OR: [{ expiresAt: null }, { expiresAt: { gt: new Date() } }] };
}

/** Also revokes what they made without the password, and ends their subscriptions on every server. */
export async function revoke(tx: Transaction, userId: string, which: Prisma.CredentialWhereInput): Promise<void> {
  const data = { revokedAt: new Date() };
  // A statement for each generation sees what was made while the one before waited for its rows.
  let where: Prisma.CredentialWhereInput = { ...which, userId };
  for (;;) {
    const revoked = await tx.credential.updateManyAndReturn({ where: { ...where, revokedAt: null }, data });
    if (revoked.length === 0) break;
    const children = { parentId: { in: revoked.map(({ id }) => id) } };
    await tx.invitation.updateMany({ where: { ...children, acceptedAt: null, revokedAt: null }, data });
    await tx.shareLink.updateMany({ where: { ...children, revokedAt: null }, data });
    where = children;
  }
  await notify(tx, accessTopic(userId));
}

export function isUseToNote(lastUsedAt: Date | null): boolean {
  return Date.now() - (lastUsedAt?.getTime() ?? 0) > LAST_USE_MILLISECONDS;
}

interface Holder extends Credential {
  isAdministrator: boolean;
  roles: Record<string, Role> | null;
  guestRoles: Record<string, Role> | null;
}

/** Who holds the session or API token with this hash, with the roles that they have now. */
export async function actorOf(db: Transaction, secretHash: string): Promise<Actor | undefined> {
  const now = new Date();
  const holders = await db.$queryRaw<Holder[]>`
    SELECT c.*, u."isAdministrator",
      (SELECT jsonb_object_agg("teamId", role) FROM "Membership" WHERE "userId" = u.id) AS roles,
      (SELECT jsonb_object_agg("projectId", role) FROM "Guest" WHERE "userId" = u.id) AS "guestRoles"
    FROM "Credential" c JOIN "User" u ON u.id = c."userId"
    WHERE c."secretHash" = ${secretHash} AND c.kind IN ('SESSION', 'API_TOKEN') AND u."suspendedAt" IS NULL
      AND c."revokedAt" IS NULL AND (c."expiresAt" IS NULL OR c."expiresAt" > ${now})`;
  if (holders.length === 0) return undefined;
  const [{ id, kind, createdAt, expiresAt, lastUsedAt, userId, isAdministrator, isReadOnly, roles, guestRoles }] =
    holders;
  if (isUseToNote(lastUsedAt)) {
    await db.credential.updateMany({ where: { id }, data: { lastUsedAt: now } });
  }
  const [{ mayAdmit, confirmedAt }] = holders;
  const credential = { id, kind, secretHash, createdAt, expiresAt, isReadOnly, mayAdmit, confirmedAt };
  const mapOf = (byId: Holder['roles']): Actor['roles'] => new Map(Object.entries(byId ?? {}));
  return { userId, isAdministrator, credential, roles: mapOf(roles), guestRoles: mapOf(guestRoles) };
}

/** Takes the value of an `Authorization` header. */
export function bearerToken(authorization: string | undefined): string | undefined {
  return /^Bearer +(.+)$/i.exec(authorization?.trim() ?? '')?.[1];
}

export async function authenticate(db: Transaction, authorization: string | undefined): Promise<Actor | undefined> {
  const token = bearerToken(authorization);
  return token === undefined ? undefined : actorOf(db, hashOf(token));
}
