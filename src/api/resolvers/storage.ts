import { serverStorage, teamStorage } from '../../services/projects/storage.js';
import { signedIn } from '../../services/shared/caller.js';
import { globalId } from '../../services/shared/ids.js';
import { storedPage } from '../connections.js';
import type { Resolvers } from '../generated/resolvers.js';

export const storage: Resolvers = {
  Query: {
    storage: (_, args, context) => storedPage(context, serverStorage(context), signedIn(context).userId, args),
  },
  Team: { storage: ({ id }, args, context) => storedPage(context, teamStorage(context), id, args) },
  ProjectStorage: {
    projectId: ({ projectId }) => globalId('Project', projectId),
    runLogBytes: ({ searchBytes }) => searchBytes,
  },
};
