import { MAX_UPLOAD_BYTES } from '../../formats/shared/limits.js';
import * as service from '../../services/accounts/accounts.js';
import { apiTokens, createApiToken, revokeApiToken } from '../../services/accounts/api-tokens.js';
import { endSession, startSession } from '../../services/accounts/sessions.js';
import { signedIn } from '../../services/shared/caller.js';
import { teamsOfUser } from '../../services/teams/teams.js';
import { ENGINE_VERSION } from '../../version.js';
import { storedPage } from '../connections.js';
import { TEMPLATE_PATH } from '../download.js';
import type { Resolvers } from '../generated/resolvers.js';
import { loadAuthor } from '../loaders.js';
import { mutation, returning } from '../mutation.js';

export const accounts: Resolvers = {
  Query: {
    viewer: (_, __, { actor }) => actor ?? null,
    users: (_, args, context) => storedPage(context, service.users(context), signedIn(context).userId, args),
    server: (_, __, { limits }) => ({
      version: ENGINE_VERSION,
      // Base64 makes four bytes of three.
      maxUploadBytes: Math.min(MAX_UPLOAD_BYTES, Math.floor(limits.maxBodyBytes * 0.75)),
      maxPageSize: limits.maxPageSize,
      templatePath: TEMPLATE_PATH,
    }),
  },
  Mutation: {
    administratorSetUp: mutation(service.setUpAdministrator, (session) => ({ session })),
    sessionStart: mutation(startSession, (session) => ({ session })),
    sessionEnd: returning('User', endSession),
    userUpdate: returning('User', service.updateUser),
    passwordChange: returning('User', service.changePassword),
    passwordResetStart: mutation(service.startPasswordReset, (token) => ({ token, path: `/password-reset#${token}` })),
    passwordResetFinish: mutation(service.finishPasswordReset, (session) => ({ session })),
    apiTokenCreate: mutation(createApiToken, (apiToken) => ({ apiToken, token: apiToken.token })),
    apiTokenRevoke: returning('ApiToken', revokeApiToken),
  },
  Viewer: {
    user: ({ userId }, _, context) => loadAuthor(context, userId),
    teams: ({ userId }, args, context) => storedPage(context, teamsOfUser, userId, args),
    apiTokens: ({ userId }, args, context) => storedPage(context, apiTokens, userId, args),
    activity: ({ userId }, args, context) => storedPage(context, service.accountActivity, userId, args),
  },
  Session: {
    user: ({ userId }, _, context) => loadAuthor(context, userId),
  },
};
