import { MATCH_ORDER, search as searchFor } from '../../services/search/search.js';
import { globalId } from '../../services/shared/ids.js';
import { scannedPage } from '../connections.js';
import type { Resolvers } from '../generated/resolvers.js';
import { findNode } from './nodes.js';

export const search: Resolvers = {
  Query: {
    search: (_, args, context) => scannedPage(MATCH_ORDER, args, searchFor(context, args)),
  },
  SearchMatch: {
    subject: ({ subjectType, subjectId }, _, context) => findNode(context, globalId(subjectType, subjectId)),
  },
};
