// Guests, share links and read-only tokens, for tests through the API.
import { clientFor } from './teams.ts';

/** Adds a user to the owner's project, and to nothing else of the team. */
export async function addGuest({ mutate, projectId }, user, role) {
  const { token } = await mutate('invitationCreate', { projectId, role }, 'token');
  const { guest } = await user.mutate('invitationAccept', { token }, 'guest { id }');
  return { ...user, projectId, guestId: guest.id };
}

/** A client of whoever holds a new link. */
export async function linkHolder(server, maker, input) {
  const made = await maker.mutate('shareLinkCreate', { name: 'Link', ...input }, 'token shareLink { id expiresAt }');
  return { ...clientFor(server, made.token), shareLinkId: made.shareLink.id, expiresAt: made.shareLink.expiresAt };
}

export async function readOnlyToken(server, user) {
  return clientFor(server, (await user.mutate('apiTokenCreate', { name: 'Reader', isReadOnly: true }, 'token')).token);
}
