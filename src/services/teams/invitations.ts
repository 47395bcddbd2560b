import { quoted } from '../../core/network/validation/place.js';
import type { Transaction } from '../../db/client.js';
import { Prisma, type Invitation } from '../../db/generated/client.js';
import { checkedAccount, claimEmail, type NewAccount } from '../accounts/accounts.js';
import { hashOf, newSecret, type Issued } from '../accounts/credentials.js';
import { authorityToAdmit, boundedExpiry, holdAuthority } from '../accounts/delegation.js';
import { openSession } from '../accounts/sessions.js';
import type * as Api from '../generated/types.js';
import { chosenTeam, permitted, VISIBLE } from '../shared/access.js';
import { logActivity, logged } from '../shared/activity.js';
import { signedIn, type Caller } from '../shared/caller.js';
import { refusal, type Field, type Refusal } from '../shared/errors.js';
import { checkedEmail } from '../shared/input.js';
import { NEWEST_FIRST, ownedList, type List } from '../shared/pages.js';
import type { Rows } from '../shared/rows.js';
import { admitGuest, checkGuestRole } from './guests.js';

const LIFETIME_DAYS = 7;

function openInvitation(token: string): Prisma.InvitationWhereInput {
  return { secretHash: hashOf(token), acceptedAt: null, revokedAt: null, expiresAt: { gt: new Date() } };
}

function deadLink(field: Field = ['token']): Refusal {
  return refusal('INVALID_CREDENTIALS', 'This invitation is wrong, used, revoked or expired.', field);
}

async function placeToJoin(
  caller: Caller,
  { teamId, projectId, role }: Api.InvitationCreateInput,
): Promise<Pick<Invitation, 'teamId' | 'projectId'>> {
  if (projectId == null) return { teamId: await chosenTeam(caller, teamId, 'OWNER'), projectId: null };
  const project = await permitted(caller, 'Project', projectId, 'OWNER');
  if (teamId != null && (await chosenTeam(caller, teamId, 'OWNER')) !== project.teamId) {
    throw refusal('INVALID_VALUE', 'The project belongs to another team.', ['teamId']);
  }
  checkGuestRole(role);
  return { teamId: project.teamId, projectId: project.id };
}

export async function createInvitation(
  caller: Caller,
  input: Api.InvitationCreateInput,
): Promise<{ id: string; token: string }> {
  const { role } = input;
  const place = await placeToJoin(caller, input);
  const email = input.email == null ? null : checkedEmail(input.email);
  const authority = await authorityToAdmit(caller, input.password);
  const origin = { authorId: authority.actor.userId, parentId: authority.parentId };
  const token = newSecret();
  const data = {
    ...place,
    role,
    email,
    secretHash: hashOf(token),
    expiresAt: boundedExpiry(undefined, LIFETIME_DAYS, authority),
  };
  const id = await logged(caller, async (tx) => {
    await holdAuthority(tx, authority);
    const subject = await tx.invitation.create({ data: { ...data, ...origin } });
    const summary = `Invited a ${place.projectId ? 'guest' : 'new'} ${role.toLowerCase()}`;
    return { action: 'invitationCreate', type: 'Invitation', subject, summary };
  });
  return { id, token };
}

export async function revokeInvitation(caller: Caller, input: Api.InvitationRevokeInput): Promise<string> {
  const subject = await permitted(caller, 'Invitation', input.invitationId, 'OWNER');
  return logged(caller, async (tx) => {
    const where = { id: subject.id, acceptedAt: null };
    const { count } = await tx.invitation.updateMany({ where, data: { revokedAt: subject.revokedAt ?? new Date() } });
    if (count === 0) {
      throw refusal('CONFLICT', 'The invitation has been accepted. Remove the member instead.', ['invitationId']);
    }
    return { action: 'invitationRevoke', type: 'Invitation', subject, summary: 'Revoked an invitation' };
  });
}

export async function previewInvitation({ db }: Caller, token: string): Promise<Api.InvitationPreview | null> {
  const invitation = await db.invitation.findFirst({
    where: openInvitation(token),
    include: { team: true, project: true },
  });
  if (!invitation) return null;
  const { team, project, email, role, expiresAt } = invitation;
  return { teamName: team.name, projectName: project?.name, email, role, expiresAt };
}

function checkAddressee(invitation: Invitation, email: string | null, field: Field): void {
  if (invitation.email === null || invitation.email === email) return;
  throw refusal('FORBIDDEN', `This invitation is for ${quoted(invitation.email)}.`, field);
}

/** One of the two is set. */
export interface Joined {
  membershipId?: string;
  guestId?: string;
}

/** Uses the invitation up. */
async function join(tx: Transaction, invitation: Invitation, token: string, userId: string): Promise<Joined> {
  const { teamId, projectId, role } = invitation;
  // Changes to one team's people take turns, so that nobody ends up both a member and a guest.
  await tx.$executeRaw`SELECT FROM "Team" WHERE id = ${teamId}::uuid FOR NO KEY UPDATE`;
  const used = await tx.invitation.updateMany({ where: openInvitation(token), data: { acceptedAt: new Date() } });
  if (used.count === 0) throw deadLink();
  if (projectId) return { guestId: await admitGuest(tx, { teamId, projectId, userId, role }) };
  await tx.guest.deleteMany({ where: { teamId, userId } });
  const [subject] = await tx.membership.createManyAndReturn({ data: { teamId, userId, role }, skipDuplicates: true });
  if (!subject) throw refusal('TAKEN', 'You belong to this team already.', ['token']);
  const summary = `Joined the team as ${role.toLowerCase()}`;
  await logActivity(tx, userId, { action: 'invitationAccept', type: 'Membership', subject, summary });
  return { membershipId: subject.id };
}

/** Accepts for an account that the transaction has made or holds. */
export async function joinInvited(tx: Transaction, token: string, userId: string, field: Field): Promise<Joined> {
  const invitation = await tx.invitation.findFirst({ where: openInvitation(token) });
  if (!invitation) throw deadLink(field);
  checkAddressee(invitation, (await tx.user.findUniqueOrThrow({ where: { id: userId } })).email, field);
  return join(tx, invitation, token, userId);
}

async function createAccount(tx: Transaction, account: NewAccount): Promise<Issued> {
  await claimEmail(tx, account.email, ['account', 'email']);
  const user = await tx.user.create({ data: account });
  return openSession(tx, user.id, 'invitationAccept', 'Created the account');
}

export async function acceptInvitation(
  caller: Caller,
  input: Api.InvitationAcceptInput,
): Promise<Joined & { session?: Issued }> {
  const { db, actor } = caller;
  const invitation = await db.invitation.findFirst({ where: openInvitation(input.token) });
  if (!invitation) throw deadLink();
  if (!input.account) {
    if (!actor) throw refusal('MISSING', 'Sign in, or give the account to make.', ['account']);
    return db.$transaction((tx) => joinInvited(tx, input.token, actor.userId, ['token']));
  }
  const account = await checkedAccount(input.account, ['account']);
  checkAddressee(invitation, account.email, ['account', 'email']);
  return db.$transaction(async (tx) => {
    const session = await createAccount(tx, account);
    return { session, ...(await join(tx, invitation, input.token, session.userId)) };
  });
}

export function openInvitations(caller: Caller, owner: 'teamId' | 'projectId'): List<Rows['Invitation']> {
  const isOpen = Prisma.sql`t."acceptedAt" IS NULL AND t."revokedAt" IS NULL AND t."expiresAt" > now()`;
  const isOfKind = Prisma.sql`(t."projectId" IS NULL) = ${owner === 'teamId'}`;
  const where = Prisma.sql`${isOpen} AND ${isOfKind} AND ${VISIBLE.Invitation(signedIn(caller))}`;
  return ownedList('Invitation', owner, NEWEST_FIRST, where);
}
