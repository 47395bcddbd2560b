import { activityEvents, watchActivity, type FeedEvent, type FeedOwner } from '../../services/projects/feeds.js';
import { loadFirst } from '../connections.js';
import type { Context } from '../context.js';
import type { Resolvers } from '../generated/resolvers.js';
import { afresh } from '../loaders.js';

const resolve = (event: FeedEvent, _: unknown, context: Context): FeedEvent => afresh(context, event);

function lastSequence(type: FeedOwner): (owner: { id: string }, args: unknown, context: Context) => Promise<number> {
  return async ({ id }, _, context) => (await loadFirst(context, activityEvents(type), id))?.sequence ?? 0;
}

export const feeds: Resolvers = {
  Subscription: {
    teamActivity: {
      subscribe: (_, { teamId, afterSequence }, context) => watchActivity(context, 'Team', teamId, afterSequence),
      resolve,
    },
    projectActivity: {
      subscribe: (_, { projectId, afterSequence }, context) =>
        watchActivity(context, 'Project', projectId, afterSequence),
      resolve,
    },
  },
  Team: { lastActivitySequence: lastSequence('Team') },
  Project: { lastActivitySequence: lastSequence('Project') },
};
