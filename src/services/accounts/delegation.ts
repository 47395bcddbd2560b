// No credential makes one that outlives it. Only the password, which does not expire, lifts that bound, or a
// new sign-in at the OpenID provider in its place.
import type { Transaction } from '../../db/client.js';
import { related } from '../shared/access.js';
import { signedIn, type Actor, type Caller } from '../shared/caller.js';
import { refusal, type Field } from '../shared/errors.js';
import { attempt } from './attempts.js';
import { inDays } from './credentials.js';
import { isPassword } from './passwords.js';

/** For how long a sign-in shows that the account's owner is there. */
const FRESH_MILLISECONDS = 10 * 60_000;

/** On what authority a caller makes a way in. */
export interface Authority {
  actor: Actor;
  /** The credential with which the new one ends. Null where the password was given. */
  parentId: string | null;
  /** The latest that the new one may expire. */
  until: Date | null;
  /** The hash that the given password matched. */
  passwordHash?: string | null;
}

export async function confirmPassword(caller: Caller, password: string, field: Field): Promise<string | null> {
  const { id, email, passwordHash } = await related(caller, 'User', signedIn(caller).userId);
  if (await attempt(caller, email ?? id, () => isPassword(password, passwordHash))) return passwordHash;
  throw refusal('INVALID_CREDENTIALS', 'The current password is wrong.', field);
}

function freshUntil(signedInAt: Date | null): Date | null {
  const until = (signedInAt?.getTime() ?? 0) + FRESH_MILLISECONDS;
  return until > Date.now() ? new Date(until) : null;
}

export function confirmedUntil({ credential }: Actor): Date | null {
  return freshUntil(credential.confirmedAt);
}

export async function authorityOf(caller: Caller, password: string | null | undefined): Promise<Authority> {
  const actor = signedIn(caller);
  if (password == null && confirmedUntil(actor)) return { actor, parentId: null, until: null };
  if (password == null) return { actor, parentId: actor.credential.id, until: actor.credential.expiresAt };
  return { actor, parentId: null, until: null, passwordHash: await confirmPassword(caller, password, ['password']) };
}

/** For what lets a person in for good, which a shorter life for the link would not undo. */
export async function lastingAuthority(caller: Caller, password: string | null | undefined): Promise<Authority> {
  const authority = await authorityOf(caller, password);
  if (authority.until === null) return authority;
  const proof = `your password${caller.openId ? `, or a session confirmed with ${caller.openId.settings.name}` : ''}`;
  throw refusal('FORBIDDEN', `This gives access that outlasts your session or token, so it needs ${proof}.`, [
    'password',
  ]);
}

/** For a link that lets someone else in. The password may have been given a moment ago, or when the token was made. */
export async function authorityToAdmit(caller: Caller, password: string | null | undefined): Promise<Authority> {
  const actor = signedIn(caller);
  const { kind, createdAt, mayAdmit } = actor.credential;
  if (password == null && kind === 'SESSION' && freshUntil(createdAt)) return { actor, parentId: null, until: null };
  return (mayAdmit ? authorityOf : lastingAuthority)(caller, password);
}

export function checkedExpiry(expiresAt: Date | null | undefined): Date | undefined {
  if (expiresAt && expiresAt <= new Date()) {
    throw refusal('INVALID_VALUE', 'expiresAt must be in the future.', ['expiresAt']);
  }
  return expiresAt ?? undefined;
}

export function boundedExpiry(asked: Date | undefined, defaultDays: number, { until }: Authority): Date {
  const expiresAt = asked ?? inDays(defaultDays);
  if (until === null || expiresAt <= until) return expiresAt;
  if (!asked) return until;
  const message = `Your session or token expires at ${until.toISOString()}. Give your password to make one that lasts longer.`;
  throw refusal('FORBIDDEN', message, ['expiresAt']);
}

/** Whatever ends the authority at the same moment either comes first and is seen, or waits and finds what was made. */
export async function holdAuthority(tx: Transaction, { actor, passwordHash = null }: Authority): Promise<void> {
  const users = await tx.$executeRaw`
    SELECT FROM "User" WHERE id = ${actor.userId}::uuid AND "suspendedAt" IS NULL
      AND "isAdministrator" = ${actor.isAdministrator}
      AND (${passwordHash}::text IS NULL OR "passwordHash" = ${passwordHash}) FOR SHARE`;
  const credentials = await tx.$executeRaw`
    SELECT FROM "Credential" WHERE id = ${actor.credential.id}::uuid AND "revokedAt" IS NULL FOR SHARE`;
  if (users === 0 || credentials === 0) throw refusal('FORBIDDEN', 'Your access changed during this request.');
}
