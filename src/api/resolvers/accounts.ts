import { MAX_UPLOAD_BYTES } from '../../formats/shared/limits.js';
import * as service from '../../services/accounts/accounts.js';
import * as administration from '../../services/accounts/administration.js';
import { apiTokens, createApiToken, revokeApiToken } from '../../services/accounts/api-tokens.js';
import { endSession, startSession } from '../../services/accounts/sessions.js';
import { mayCreateTeam } from '../../services/shared/access.js';
import { signedIn } from '../../services/shared/caller.js';
import { teamsOfUser } from '../../services/teams/teams.js';
import { ENGINE_VERSION } from '../../version.js';
import { storedPage } from '../connections.js';
import type { Context } from '../context.js';
import { TEMPLATE_PATH } from '../download.js';
import type { Resolvers } from '../generated/resolvers.js';
import { batched, loadAuthor } from '../loaders.js';
import { mutation, returning } from '../mutation.js';
import type * as Sources from '../sources.js';

function serverFacts({ limits }: Context): Sources.Server {
  return {
    version: ENGINE_VERSION,
    // Base64 makes four bytes of three.
    maxUploadBytes: Math.min(MAX_UPLOAD_BYTES, Math.floor(limits.maxBodyBytes * 0.75)),
    maxPageSize: limits.maxPageSize,
    templatePath: TEMPLATE_PATH,
    deletionGraceDays: limits.deletionGraceDays,
    maxProjectFileMegabytes: limits.maxProjectFileMegabytes,
  };
}

/** Read once, however often a request asks. */
function policy(context: Context): Promise<administration.Policy> {
  return batched(context, 'policy', 'server', async () => [await administration.serverPolicy(context.db)]);
}

export const accounts: Resolvers = {
  Query: {
    viewer: (_, __, { actor }) => actor ?? null,
    users: (_, args, context) => storedPage(context, service.users(context), signedIn(context).userId, args),
    server: (_, __, context) => serverFacts(context),
  },
  Mutation: {
    administratorSetUp: mutation(service.setUpAdministrator, (session) => ({ session })),
    sessionStart: mutation(startSession, (session) => ({ session })),
    sessionEnd: returning('User', endSession),
    userUpdate: returning('User', service.updateUser),
    userEmailChange: returning('User', service.changeEmail),
    passwordChange: returning('User', service.changePassword),
    passwordResetStart: mutation(service.startPasswordReset, (token) => ({ token, path: `/password-reset#${token}` })),
    passwordResetFinish: mutation(service.finishPasswordReset, (session) => ({ session })),
    userSuspend: returning('User', administration.suspendUser),
    userReinstate: returning('User', administration.reinstateUser),
    userAdministratorSet: returning('User', administration.setAdministrator),
    serverUpdate: mutation(administration.updateServer, (_, context) => ({ server: serverFacts(context) })),
    apiTokenCreate: mutation(createApiToken, (apiToken) => ({ apiToken, token: apiToken.token })),
    apiTokenRevoke: returning('ApiToken', revokeApiToken),
  },
  Server: {
    teamCreators: async (_, __, context) => (await policy(context)).teamCreators,
    thinRunsAfterDays: async (_, __, context) => (await policy(context)).thinRunsAfterDays,
  },
  User: {
    teamRoles: ({ id }, _, context) =>
      context.actor?.isAdministrator
        ? batched(context, 'teamRoles', id, (ids) => administration.teamRoles(context, ids))
        : null,
    guestRoles: ({ id }, _, context) =>
      context.actor?.isAdministrator
        ? batched(context, 'guestRoles', id, (ids) => administration.guestRoles(context, ids))
        : null,
  },
  Viewer: {
    mayCreateTeam: async (actor, _, context) => mayCreateTeam(actor, (await policy(context)).teamCreators),
    user: ({ userId }, _, context) => loadAuthor(context, userId),
    teams: ({ userId }, args, context) => storedPage(context, teamsOfUser, userId, args),
    apiTokens: ({ userId }, args, context) => storedPage(context, apiTokens, userId, args),
    activity: ({ userId }, args, context) => storedPage(context, service.accountActivity, userId, args),
  },
  Session: {
    user: async ({ userId }, _, context) => (await service.accountsOf(context, [userId]))[0],
  },
};
