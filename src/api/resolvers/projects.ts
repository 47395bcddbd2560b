import type { ProjectEvent } from '../../db/generated/client.js';
import { projectActivity } from '../../services/projects/feeds.js';
import { createProject, setBaseline, updateProject, watchProject } from '../../services/projects/projects.js';
import { archivable, archiving } from '../../services/shared/rename-and-archive.js';
import { projectStudies } from '../../services/studies/studies.js';
import { hostTeams } from '../../services/teams/guests.js';
import { storedPage } from '../connections.js';
import type { Context } from '../context.js';
import type { Resolvers } from '../generated/resolvers.js';
import { afresh, batched, find } from '../loaders.js';
import { returning } from '../mutation.js';
import { history } from './nodes.js';

export const projects: Resolvers = {
  Mutation: {
    projectCreate: returning('Project', createProject),
    projectUpdate: returning('Project', updateProject),
    projectBaselineSet: returning('Project', setBaseline),
    projectArchive: returning('Project', archiving('Project', 'Archive')),
    projectUnarchive: returning('Project', archiving('Project', 'Unarchive')),
  },
  Subscription: {
    projectEvents: {
      subscribe: (_, { projectId, afterSequence }, context) => watchProject(context, projectId, afterSequence),
      resolve: (event: ProjectEvent, _: unknown, context: Context) => afresh(context, event),
    },
  },
  Project: {
    ...history('projectId'),
    team: ({ teamId }, _, context) => batched(context, 'host', teamId, (ids) => hostTeams(context, ids)),
    baseline: ({ baselineDesignId }, _, context) => find(context, 'Design', baselineDesignId),
    networks: ({ id }, args, context) => storedPage(context, archivable('Network', args), id, args),
    scenarios: ({ id }, args, context) => storedPage(context, archivable('Scenario', args), id, args),
    studies: ({ id }, args, context) => storedPage(context, projectStudies, id, args),
    activity: ({ id, teamId }, args, context) => storedPage(context, projectActivity(context, teamId), id, args),
    lastEventSequence: ({ lastSequence }) => lastSequence,
  },
  ProjectEvent: {
    run: ({ runId }, _, context) => find(context, 'Run', runId),
    design: ({ type, runId }, _, context) =>
      type === 'DESIGN_CREATED' ? find(context, 'Design', runId, 'runId') : null,
    failureAnalysis: ({ failureAnalysisId }, _, context) => find(context, 'FailureAnalysis', failureAnalysisId),
  },
};
