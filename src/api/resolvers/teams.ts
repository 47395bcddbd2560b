import { actorOf } from '../../services/accounts/credentials.js';
import { isNodeType } from '../../services/shared/access.js';
import { activity } from '../../services/shared/activity.js';
import { signedIn } from '../../services/shared/caller.js';
import { globalId } from '../../services/shared/ids.js';
import { archivable } from '../../services/shared/rename-and-archive.js';
import * as invitations from '../../services/teams/invitations.js';
import { createTeam, memberships, removeMembership, updateMembership, updateTeam } from '../../services/teams/teams.js';
import { storedPage } from '../connections.js';
import type { Resolvers } from '../generated/resolvers.js';
import { find, load, loadAuthor } from '../loaders.js';
import { mutation, returning } from '../mutation.js';
import { author, findNode, history, team } from './nodes.js';

export const teams: Resolvers = {
  Query: {
    invitation: (_, { token }, context) => invitations.previewInvitation(context, token),
  },
  Mutation: {
    teamCreate: returning('Team', createTeam),
    teamUpdate: returning('Team', updateTeam),
    membershipUpdate: returning('Membership', updateMembership),
    membershipRemove: mutation(removeMembership, (id) => ({ removedMembershipId: globalId('Membership', id) })),
    invitationCreate: mutation(invitations.createInvitation, async ({ id, token }, context) => ({
      invitation: await load(context, 'Invitation', id),
      token,
      path: `/invitation#${token}`,
    })),
    invitationRevoke: mutation(invitations.revokeInvitation, (id) => ({
      revokedInvitationId: globalId('Invitation', id),
    })),
    invitationAccept: mutation(invitations.acceptInvitation, async ({ membershipId, guestId, session }, context) => {
      // A newcomer reads the answer as the new account.
      context.actor ??= session && (await actorOf(context.db, session.secretHash));
      const membership = await find(context, 'Membership', membershipId);
      return { session, membership, guest: await find(context, 'Guest', guestId) };
    }),
  },
  Team: {
    ...history('teamId'),
    viewerRole: ({ id }, _, context) => signedIn(context).roles.get(id) ?? 'VIEWER',
    memberships: ({ id }, args, context) => storedPage(context, memberships, id, args),
    invitations: ({ id }, args, context) =>
      storedPage(context, invitations.openInvitations(context, 'teamId'), id, args),
    projects: ({ id }, args, context) => storedPage(context, archivable('Project', args), id, args),
    priceLists: ({ id }, args, context) => storedPage(context, archivable('PriceList', args), id, args),
    activity: ({ id }, args, context) => storedPage(context, activity('teamId'), id, args),
  },
  Membership: {
    team,
    user: ({ userId }, _, context) => loadAuthor(context, userId),
  },
  Invitation: { team, author, project: ({ projectId }, _, context) => find(context, 'Project', projectId) },
  Activity: {
    actor: ({ actorId }, _, context) => loadAuthor(context, actorId),
    subject: ({ subjectType, subjectId }, _, context) =>
      isNodeType(subjectType) ? findNode(context, globalId(subjectType, subjectId)) : null,
    project: ({ projectId }, _, context) => find(context, 'Project', projectId),
  },
};
