import { quoted } from '../../core/network/validation/place.js';
import type { Transaction } from '../../db/client.js';
import { Prisma, type Membership } from '../../db/generated/client.js';
import { notify } from '../../db/notifications.js';
import { serverPolicy } from '../accounts/administration.js';
import type * as Api from '../generated/types.js';
import {
  chosenTeam,
  mayCreateTeam,
  notFoundMessage,
  permitted,
  readable,
  related,
  requireRole,
} from '../shared/access.js';
import { logged } from '../shared/activity.js';
import { signedIn, type Caller } from '../shared/caller.js';
import { refusal } from '../shared/errors.js';
import { accessTopic } from '../shared/follow.js';
import { globalId } from '../shared/ids.js';
import { checkedName } from '../shared/input.js';
import { OLDEST_FIRST, ownedList, type List } from '../shared/pages.js';
import type { Rows } from '../shared/rows.js';

export async function createTeam(caller: Caller, input: Api.TeamCreateInput): Promise<string> {
  const actor = signedIn(caller);
  const { teamCreators: creators } = await serverPolicy(caller.db);
  if (!mayCreateTeam(actor, creators)) {
    const who = creators === 'MEMBERS' ? 'administrators and members of a team' : 'administrators';
    throw refusal('FORBIDDEN', `On this server only ${who} may make teams.`);
  }
  const { userId } = actor;
  const name = checkedName(input.name);
  return logged(caller, async (tx) => {
    const subject = await tx.team.create({ data: { name, memberships: { create: { userId, role: 'OWNER' } } } });
    return { action: 'teamCreate', type: 'Team', subject, summary: `Created the team ${quoted(name)}` };
  });
}

export async function updateTeam(caller: Caller, input: Api.TeamUpdateInput): Promise<string> {
  const id = await chosenTeam(caller, input.teamId, 'OWNER');
  const name = checkedName(input.name);
  return logged(caller, async (tx) => {
    const subject = await tx.team.update({ where: { id }, data: { name } });
    return { action: 'teamUpdate', type: 'Team', subject, summary: `Renamed the team to ${quoted(name)}` };
  });
}

/** Prepares for a member to lose or lack ownership. Changes to one team's members take turns from here. */
async function stepDown(tx: Transaction, { id, teamId, userId }: Membership): Promise<void> {
  await tx.$executeRaw`SELECT FROM "Team" WHERE id = ${teamId}::uuid FOR NO KEY UPDATE`;
  if (!(await tx.membership.findUnique({ where: { id } }))) {
    throw refusal('NOT_FOUND', notFoundMessage('Membership', globalId('Membership', id)), ['membershipId']);
  }
  // An owner who has deleted their account will not be there to keep the team.
  const lasting = [{ user: { purgeAt: null } }, { team: { purgeAt: { not: null } } }];
  if (!(await tx.membership.findFirst({ where: { teamId, role: 'OWNER', id: { not: id }, OR: lasting } }))) {
    throw refusal('LAST_OWNER', 'The team would have no owner. Make another member an owner first.', ['membershipId']);
  }
  // A link made earlier would let a former owner back in.
  const open = { teamId, authorId: userId, acceptedAt: null, revokedAt: null };
  await tx.invitation.updateMany({ where: open, data: { revokedAt: new Date() } });
  await notify(tx, accessTopic(userId));
}

/** Call it after changing the membership, which waits for any link that is being made. */
async function revokeShareLinks(tx: Transaction, { teamId, userId: authorId }: Membership): Promise<void> {
  await tx.shareLink.updateMany({ where: { teamId, authorId, revokedAt: null }, data: { revokedAt: new Date() } });
}

export async function updateMembership(caller: Caller, input: Api.MembershipUpdateInput): Promise<string> {
  const { role } = input;
  const subject = await permitted(caller, 'Membership', input.membershipId, 'OWNER');
  const { name } = await related(caller, 'User', subject.userId);
  return logged(caller, async (tx) => {
    if (role !== 'OWNER') await stepDown(tx, subject);
    await tx.membership.update({ where: { id: subject.id }, data: { role } });
    if (role === 'VIEWER') await revokeShareLinks(tx, subject);
    const summary = `Gave ${quoted(name)} the role of ${role.toLowerCase()}`;
    return { action: 'membershipUpdate', type: 'Membership', subject, summary };
  });
}

export async function removeMembership(caller: Caller, input: Api.MembershipRemoveInput): Promise<string> {
  const subject = await readable(caller, 'Membership', input.membershipId);
  const isLeaving = subject.userId === signedIn(caller).userId;
  if (!isLeaving) requireRole(caller, subject.teamId, 'OWNER', ['membershipId']);
  const { name } = await related(caller, 'User', subject.userId);
  return logged(caller, async (tx) => {
    await stepDown(tx, subject);
    await tx.membership.delete({ where: { id: subject.id } });
    await revokeShareLinks(tx, subject);
    const summary = isLeaving ? 'Left the team' : `Removed ${quoted(name)} from the team`;
    return { action: 'membershipRemove', type: 'Membership', subject, summary };
  });
}

export const teamsOfUser: List<Rows['Team']> = {
  table: 'Team',
  owned: Prisma.sql`t.id IN (SELECT "teamId" FROM "Membership" WHERE "userId" = owner.id)`,
  ...OLDEST_FIRST,
};

export const memberships = ownedList<Rows['Membership']>('Membership', 'teamId', OLDEST_FIRST);
