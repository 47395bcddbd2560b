// Share links and guests.
import { isMember, roleInProject } from '../../services/shared/access.js';
import { signedIn } from '../../services/shared/caller.js';
import { globalId } from '../../services/shared/ids.js';
import { createShareLink, revokeShareLink, shareLinks } from '../../services/sharing/share-links.js';
import { guests, removeGuest, updateGuest } from '../../services/teams/guests.js';
import { openInvitations } from '../../services/teams/invitations.js';
import { storedPage } from '../connections.js';
import type { Resolvers } from '../generated/resolvers.js';
import { find, load, loadAuthor } from '../loaders.js';
import { mutation, returning } from '../mutation.js';
import { author, project } from './nodes.js';

const shownDesigns: Pick<NonNullable<Resolvers['SharedView']>, 'design' | 'baseDesign'> = {
  design: ({ designId }, _, context) => load(context, 'Design', designId),
  baseDesign: ({ baseDesignId }, _, context) => find(context, 'Design', baseDesignId),
};

export const sharing: Resolvers = {
  Query: { sharedView: (_, __, { link }) => link ?? null },
  Mutation: {
    shareLinkCreate: mutation(createShareLink, async ({ id, token }, context) => ({
      shareLink: await load(context, 'ShareLink', id),
      token,
      path: `/shared#${token}`,
    })),
    shareLinkRevoke: returning('ShareLink', revokeShareLink),
    guestUpdate: returning('Guest', updateGuest),
    guestRemove: mutation(removeGuest, (id) => ({ removedGuestId: globalId('Guest', id) })),
  },
  Viewer: { guestPlaces: ({ userId }, args, context) => storedPage(context, guests(context, 'userId'), userId, args) },
  Project: {
    viewerRole: (row, _, context) => roleInProject(signedIn(context), row) ?? 'VIEWER',
    viewerIsGuest: ({ teamId }, _, context) => !isMember(context, teamId),
    guests: ({ id }, args, context) => storedPage(context, guests(context, 'projectId'), id, args),
    invitations: ({ id }, args, context) => storedPage(context, openInvitations(context, 'projectId'), id, args),
    shareLinks: ({ id }, args, context) => storedPage(context, shareLinks(context), id, args),
  },
  Guest: { project, user: ({ userId }, _, context) => loadAuthor(context, userId) },
  ShareLink: { ...shownDesigns, author },
  SharedView: shownDesigns,
};
