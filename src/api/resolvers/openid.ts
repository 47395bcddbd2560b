import { confirmedUntil } from '../../services/accounts/delegation.js';
import { identityOf, unlinkIdentity } from '../../services/openid/identities.js';
import { finishVisit, startVisit } from '../../services/openid/visits.js';
import type { Resolvers } from '../generated/resolvers.js';
import { batched, loadAuthor } from '../loaders.js';
import { mutation, returning } from '../mutation.js';

export const openId: Resolvers = {
  Mutation: {
    openIdStart: mutation(startVisit, (visit) => visit),
    openIdFinish: mutation(finishVisit, (session) => ({ session })),
    openIdUnlink: returning('User', unlinkIdentity),
  },
  Server: { openIdProviderName: (_, __, context) => context.openId?.settings.name ?? null },
  Viewer: {
    openIdIdentity: ({ userId }, _, context) =>
      batched(context, 'identity', userId, async () => [await identityOf(context)]),
    hasPassword: async ({ userId }, _, context) => (await loadAuthor(context, userId)).passwordHash !== null,
    confirmedUntil,
  },
};
