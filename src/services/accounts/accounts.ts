import { quoted } from '../../core/network/validation/place.js';
import type { Transaction } from '../../db/client.js';
import { Prisma, type Activity, type CredentialKind, type User } from '../../db/generated/client.js';
import type * as Api from '../generated/types.js';
import { administrator, readable, visibleRows } from '../shared/access.js';
import { logActivity, logged } from '../shared/activity.js';
import { signedIn, type Caller } from '../shared/caller.js';
import { allChecked, refusal, requestError, type Field } from '../shared/errors.js';
import { checkedEmail, checkedName } from '../shared/input.js';
import { NEWEST_FIRST, OLDEST_FIRST, type List } from '../shared/pages.js';
import type { Rows } from '../shared/rows.js';
import { forgetAttempts } from './attempts.js';
import { hashOf, isLive, issue, LIFETIME_DAYS, revoke, type Issued } from './credentials.js';
import { authorityToAdmit, boundedExpiry, confirmPassword, holdAuthority, lastingAuthority } from './delegation.js';
import { checkedPassword, hashPassword } from './passwords.js';
import { openSession } from './sessions.js';

const NAME_ONLY = { email: null, passwordHash: null, isAdministrator: false, suspendedAt: null, purgeAt: null };

export interface NewAccount {
  name: string;
  email: string;
  passwordHash: string;
}

export async function checkedAccount(input: Api.AccountInput, within: Field): Promise<NewAccount> {
  const [name, email, password] = await allChecked(
    () => checkedName(input.name, [...within, 'name']),
    () => checkedEmail(input.email, [...within, 'email']),
    () => checkedPassword(input.password, [...within, 'password']),
  );
  return { name, email, passwordHash: await hashPassword(password) };
}

/** Holds the address until the transaction ends, so that two cannot take it at once. */
export async function isEmailFree(tx: Transaction, email: string): Promise<boolean> {
  await tx.$executeRaw`SELECT pg_advisory_xact_lock(hashtextextended(${`email:${email}`}, 0))`;
  return !(await tx.user.findUnique({ where: { email } }));
}

export async function claimEmail(tx: Transaction, email: string, field: Field): Promise<void> {
  if (await isEmailFree(tx, email)) return;
  throw refusal('TAKEN', `${quoted(email)} has an account already. Sign in to it, or give another address.`, field);
}

export function accountsOf({ db }: Caller, userIds: readonly string[]): Promise<User[]> {
  return db.user.findMany({ where: { id: { in: [...userIds] } } });
}

/** The authors of what a caller may see, who stay named after they leave the team. A guest learns only their names. */
export async function authors(caller: Caller, userIds: readonly string[]): Promise<User[]> {
  const users = await accountsOf(caller, userIds);
  if (!caller.actor?.guestRoles.size) return users;
  const known = new Set((await visibleRows(caller, 'User', userIds)).map(({ id }) => id));
  return users.map((user) => (known.has(user.id) ? user : { ...user, ...NAME_ONLY }));
}

export function updateUser(caller: Caller, input: Api.UserUpdateInput): Promise<string> {
  const { userId } = signedIn(caller);
  const name = checkedName(input.name);
  return logged(caller, async (tx) => {
    const subject = await tx.user.update({ where: { id: userId }, data: { name } });
    return { action: 'userUpdate', type: 'User', subject, summary: `Took the name ${quoted(name)}` };
  });
}

/** It needs the password, since whoever chooses the address can lock the owner out. */
export async function changeEmail(caller: Caller, input: Api.UserEmailChangeInput): Promise<string> {
  const { userId } = signedIn(caller);
  const [email, authority] = await allChecked(
    () => checkedEmail(input.email),
    () => lastingAuthority(caller, input.password),
  );
  return logged(caller, async (tx) => {
    const [old] = await tx.$queryRaw<
      Pick<User, 'email'>[]
    >`SELECT email FROM "User" WHERE id = ${userId}::uuid FOR UPDATE`;
    await holdAuthority(tx, authority);
    if (email !== old.email) await claimEmail(tx, email, ['email']);
    const subject = await tx.user.update({ where: { id: userId }, data: { email } });
    return { action: 'userEmailChange', type: 'User', subject, summary: `Took the email address ${quoted(email)}` };
  });
}

/** Whatever the old password gave access to ends, but for the session that asked. */
async function setPassword(tx: Transaction, userId: string, passwordHash: string, keptId?: string): Promise<void> {
  const { email } = await tx.user.update({ where: { id: userId }, data: { passwordHash } });
  await revoke(tx, userId, { kind: { not: 'API_TOKEN' }, id: { not: keptId } });
  if (email) await forgetAttempts(tx, email);
}

export async function changePassword(caller: Caller, input: Api.PasswordChangeInput): Promise<string> {
  const { userId, credential } = signedIn(caller);
  const [, password] = await allChecked(
    () => confirmPassword(caller, input.currentPassword, ['currentPassword']),
    () => checkedPassword(input.newPassword, ['newPassword']),
  );
  const passwordHash = await hashPassword(password);
  return logged(caller, async (tx) => {
    await setPassword(tx, userId, passwordHash, credential.id);
    return { action: 'passwordChange', type: 'User', subject: { id: userId }, summary: 'Changed the password' };
  });
}

/** Returns the secret of the link. It replaces any earlier one. */
export async function startPasswordReset(caller: Caller, input: Api.PasswordResetStartInput): Promise<string> {
  const { userId } = administrator(caller);
  const user = await readable(caller, 'User', input.userId);
  if (!user.email) {
    throw refusal('INVALID_VALUE', 'This account is not set up. Open the link that the server printed.', ['userId']);
  }
  if (user.suspendedAt) throw refusal('INVALID_VALUE', 'This account is suspended. Reinstate it first.', ['userId']);
  // A link to an administrator's account, one's own included, would turn any credential into the office for good.
  const authority = await (user.isAdministrator ? lastingAuthority : authorityToAdmit)(caller, input.password);
  const expiresAt = boundedExpiry(undefined, LIFETIME_DAYS.PASSWORD_RESET, authority);
  return caller.db.$transaction(async (tx) => {
    await holdAuthority(tx, authority);
    await revoke(tx, user.id, { kind: 'PASSWORD_RESET' });
    const summary = `Made a password reset link for ${quoted(user.name)}`;
    await logActivity(tx, userId, { action: 'passwordResetStart', type: 'User', subject: user, summary });
    return (await issue(tx, user.id, 'PASSWORD_RESET', { authorId: userId, parentId: authority.parentId, expiresAt }))
      .token;
  });
}

/** The id of the user that a one-time link is for. */
async function linkHolder(db: Transaction, kind: CredentialKind, token: string): Promise<string> {
  const where = { kind, secretHash: hashOf(token), user: { suspendedAt: null }, ...isLive() };
  const link = await db.credential.findFirst({ where });
  if (!link) throw refusal('INVALID_CREDENTIALS', 'This link is wrong, used or expired.', ['token']);
  return link.userId;
}

/** Users of one account's links take turns, and setting a password revokes them all, so only the first gets in. */
async function holdLink(tx: Transaction, kind: CredentialKind, token: string): Promise<string> {
  await tx.$executeRaw`SELECT FROM "User" WHERE id = ${await linkHolder(tx, kind, token)}::uuid FOR NO KEY UPDATE`;
  return linkHolder(tx, kind, token);
}

export async function finishPasswordReset(caller: Caller, input: Api.PasswordResetFinishInput): Promise<Issued> {
  // The link is checked first, so that a stranger cannot make the server hash.
  await linkHolder(caller.db, 'PASSWORD_RESET', input.token);
  const passwordHash = await hashPassword(checkedPassword(input.newPassword, ['newPassword']));
  return caller.db.$transaction(async (tx) => {
    const userId = await holdLink(tx, 'PASSWORD_RESET', input.token);
    await setPassword(tx, userId, passwordHash);
    // Whoever had the old password may have linked an identity of their own.
    await tx.openIdIdentity.deleteMany({ where: { userId } });
    return openSession(tx, userId, 'passwordResetFinish', 'Set a new password from a reset link');
  });
}

export async function setUpAdministrator(caller: Caller, input: Api.AdministratorSetUpInput): Promise<Issued> {
  await linkHolder(caller.db, 'SET_UP', input.token);
  const { name, email, passwordHash } = await checkedAccount(input, []);
  return caller.db.$transaction(async (tx) => {
    const userId = await holdLink(tx, 'SET_UP', input.token);
    await claimEmail(tx, email, ['email']);
    await tx.user.update({ where: { id: userId }, data: { name, email } });
    await setPassword(tx, userId, passwordHash);
    return openSession(tx, userId, 'administratorSetUp', "Set up the administrator's account");
  });
}

export function users(caller: Caller): List<Rows['User']> {
  if (!signedIn(caller).isAdministrator) throw requestError('FORBIDDEN', 'Only an administrator may list accounts.');
  return { table: 'User', owned: Prisma.sql`t.kind = 'ACCOUNT'`, ...OLDEST_FIRST };
}

export const accountActivity: List<Activity> = {
  table: 'Activity',
  owned: Prisma.sql`owner.id IN (t."actorId", t."subjectId")`,
  where: Prisma.sql`t."teamId" IS NULL`,
  ...NEWEST_FIRST,
};
