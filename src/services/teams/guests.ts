// People outside a team who have a role in one of its projects.
import { quoted } from '../../core/network/validation/place.js';
import type { Transaction } from '../../db/client.js';
import type { Guest, Role, Team } from '../../db/generated/client.js';
import { notify } from '../../db/notifications.js';
import type * as Api from '../generated/types.js';
import { permitted, readable, related, requireRole, VISIBLE } from '../shared/access.js';
import { logActivity, logged } from '../shared/activity.js';
import { signedIn, type Caller } from '../shared/caller.js';
import { refusal } from '../shared/errors.js';
import { accessTopic } from '../shared/follow.js';
import { OLDEST_FIRST, ownedList, type List } from '../shared/pages.js';

export function checkGuestRole(role: Role): void {
  if (role === 'OWNER') throw refusal('INVALID_VALUE', 'A guest is a viewer or an editor, never an owner.', ['role']);
}

/** Returns the guest's id. */
export async function admitGuest(tx: Transaction, data: Omit<Guest, 'id' | 'createdAt'>): Promise<string> {
  const { teamId, userId, role } = data;
  if (await tx.membership.findFirst({ where: { teamId, userId } })) {
    throw refusal('TAKEN', "You belong to this project's team already.", ['token']);
  }
  const [subject] = await tx.guest.createManyAndReturn({ data, skipDuplicates: true });
  if (!subject) throw refusal('TAKEN', 'You are a guest of this project already.', ['token']);
  const summary = `Joined the project as a guest ${role.toLowerCase()}`;
  await logActivity(tx, userId, { action: 'invitationAccept', type: 'Guest', subject, summary });
  return subject.id;
}

/** Open subscriptions look at their rights again. */
async function announce(tx: Transaction, { userId }: Guest, { count }: { count: number }): Promise<void> {
  if (count === 0) throw refusal('NOT_FOUND', 'The guest has been removed.', ['guestId']);
  await notify(tx, accessTopic(userId));
}

export async function updateGuest(caller: Caller, { guestId, role }: Api.GuestUpdateInput): Promise<string> {
  const subject = await permitted(caller, 'Guest', guestId, 'OWNER');
  checkGuestRole(role);
  const { name } = await related(caller, 'User', subject.userId);
  return logged(caller, async (tx) => {
    await announce(tx, subject, await tx.guest.updateMany({ where: { id: subject.id }, data: { role } }));
    const summary = `Gave the guest ${quoted(name)} the role of ${role.toLowerCase()}`;
    return { action: 'guestUpdate', type: 'Guest', subject, summary };
  });
}

export async function removeGuest(caller: Caller, { guestId }: Api.GuestRemoveInput): Promise<string> {
  const subject = await readable(caller, 'Guest', guestId);
  const isLeaving = subject.userId === signedIn(caller).userId;
  if (!isLeaving) requireRole(caller, subject.teamId, 'OWNER', ['guestId']);
  const { name } = await related(caller, 'User', subject.userId);
  return logged(caller, async (tx) => {
    await announce(tx, subject, await tx.guest.deleteMany({ where: { id: subject.id } }));
    const summary = isLeaving ? 'Left the project' : `Removed the guest ${quoted(name)}`;
    return { action: 'guestRemove', type: 'Guest', subject, summary };
  });
}

export function guests(caller: Caller, owner: 'projectId' | 'userId'): List<Guest> {
  return ownedList('Guest', owner, OLDEST_FIRST, VISIBLE.Guest(signedIn(caller)));
}

/** The teams of projects that the caller may see, in order. A guest reaches a team in no other way. */
export async function hostTeams({ db }: Caller, teamIds: readonly string[]): Promise<Team[]> {
  const teams = await db.team.findMany({ where: { id: { in: [...teamIds] } } });
  return teamIds.flatMap((teamId) => teams.filter(({ id }) => id === teamId));
}
