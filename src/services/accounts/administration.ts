// What administrators do to accounts and to the server.
import { quoted } from '../../core/network/validation/place.js';
import type { Transaction } from '../../db/client.js';
import type { ServerPolicy, User } from '../../db/generated/client.js';
import type * as Api from '../generated/types.js';
import { administrator, readable } from '../shared/access.js';
import { logged, type ActivityEntry } from '../shared/activity.js';
import type { Caller } from '../shared/caller.js';
import { refusal } from '../shared/errors.js';
import { revoke } from './credentials.js';
import { lastingAuthority } from './delegation.js';

export const IN_OFFICE = { isAdministrator: true, suspendedAt: null };

/** Changes take turns, so that two administrators cannot each remove the other. */
async function changeAccount(
  caller: Caller,
  id: string,
  change: (tx: Transaction, user: User) => Promise<Pick<ActivityEntry, 'action' | 'summary'>>,
): Promise<string> {
  const { userId } = administrator(caller);
  const subject = await readable(caller, 'User', id);
  return logged(caller, async (tx) => {
    await tx.$executeRaw`SELECT pg_advisory_xact_lock(hashtextextended('administrators', 0))`;
    if (!(await tx.user.findFirst({ where: { id: userId, ...IN_OFFICE } }))) {
      throw refusal('FORBIDDEN', 'You are no longer an administrator.');
    }
    const entry = await change(tx, subject);
    if (await tx.user.findFirst({ where: { ...IN_OFFICE, purgeAt: null } })) return { ...entry, type: 'User', subject };
    throw refusal('LAST_ADMINISTRATOR', 'The server would have no administrator. Appoint another first.', ['userId']);
  });
}

/** A link made earlier would let a former administrator into another's account. */
async function revokeResetLinksBy(tx: Transaction, authorId: string): Promise<void> {
  await tx.credential.updateMany({ where: { authorId, revokedAt: null }, data: { revokedAt: new Date() } });
}

export function suspendUser(caller: Caller, input: Api.UserSuspendInput): Promise<string> {
  return changeAccount(caller, input.userId, async (tx, { id, name }) => {
    const now = new Date();
    await tx.user.updateMany({ where: { id, suspendedAt: null }, data: { suspendedAt: now } });
    await revoke(tx, id, {});
    await revokeResetLinksBy(tx, id);
    await tx.invitation.updateMany({
      where: { authorId: id, acceptedAt: null, revokedAt: null },
      data: { revokedAt: now },
    });
    await tx.shareLink.updateMany({ where: { authorId: id, revokedAt: null }, data: { revokedAt: now } });
    return { action: 'userSuspend', summary: `Suspended ${quoted(name)}` };
  });
}

export function reinstateUser(caller: Caller, input: Api.UserReinstateInput): Promise<string> {
  return changeAccount(caller, input.userId, async (tx, { id, name }) => {
    await tx.user.update({ where: { id }, data: { suspendedAt: null } });
    return { action: 'userReinstate', summary: `Reinstated ${quoted(name)}` };
  });
}

export async function setAdministrator(caller: Caller, input: Api.UserAdministratorSetInput): Promise<string> {
  const { isAdministrator } = input;
  administrator(caller);
  if (isAdministrator) await lastingAuthority(caller, input.password);
  return changeAccount(caller, input.userId, async (tx, { id, name }) => {
    await tx.user.update({ where: { id }, data: { isAdministrator } });
    if (!isAdministrator) {
      await revoke(tx, id, { kind: 'SET_UP' });
      await revokeResetLinksBy(tx, id);
    }
    const summary = `${isAdministrator ? 'Appointed' : 'Dismissed'} ${quoted(name)} as an administrator`;
    return { action: 'userAdministratorSet', summary };
  });
}

export type Policy = Omit<ServerPolicy, 'id'>;

const DEFAULT_POLICY: Policy = { teamCreators: 'MEMBERS', thinRunsAfterDays: null };
const MOST_DAYS = 36_500;

export async function serverPolicy(db: Transaction): Promise<Policy> {
  return (await db.serverPolicy.findFirst()) ?? DEFAULT_POLICY;
}

export function updateServer(caller: Caller, input: Api.ServerUpdateInput): Promise<string> {
  const { userId } = administrator(caller);
  const { thinRunsAfterDays: days } = input;
  if (days != null && (days < 1 || days > MOST_DAYS)) {
    throw refusal('INVALID_VALUE', `thinRunsAfterDays must be from 1 to ${MOST_DAYS}.`, ['thinRunsAfterDays']);
  }
  const change = {
    ...(input.teamCreators && { teamCreators: input.teamCreators }),
    ...(days !== undefined && { thinRunsAfterDays: days }),
  };
  return logged(caller, async (tx) => {
    const create = { id: 1, ...DEFAULT_POLICY, ...change };
    const { teamCreators } = await tx.serverPolicy.upsert({ where: { id: 1 }, create, update: change });
    const thinning =
      days === null ? ', and thinned no more runs' : days ? `, and had runs thinned after ${days} days` : '';
    const summary = `Let ${teamCreators.toLowerCase()} make teams${thinning}`;
    return { action: 'serverUpdate', type: 'User', subject: { id: userId }, summary };
  });
}

/** For each user in turn. */
export async function teamRoles(caller: Caller, userIds: readonly string[]): Promise<Api.TeamRole[][]> {
  administrator(caller);
  const roles = new Map(userIds.map((id): [string, Api.TeamRole[]] => [id, []]));
  const where = { userId: { in: [...userIds] } };
  const memberships = await caller.db.membership.findMany({ where, include: { team: true }, orderBy: { id: 'asc' } });
  for (const { userId, team, role } of memberships) roles.get(userId)?.push({ teamName: team.name, role });
  return userIds.map((id) => roles.get(id) ?? []);
}

/** For each user in turn. */
export async function guestRoles(caller: Caller, userIds: readonly string[]): Promise<Api.GuestRole[][]> {
  administrator(caller);
  const roles = new Map(userIds.map((id): [string, Api.GuestRole[]] => [id, []]));
  const guests = await caller.db.guest.findMany({
    where: { userId: { in: [...userIds] } },
    include: { project: { include: { team: true } } },
    orderBy: { id: 'asc' },
  });
  for (const { userId, project, role } of guests) {
    roles.get(userId)?.push({ teamName: project.team.name, projectName: project.name, role });
  }
  return userIds.map((id) => roles.get(id) ?? []);
}
