import { runEvents, type StoredRunEvent } from '../../services/runs/events.js';
import { shownOptions } from '../../services/runs/options.js';
import * as service from '../../services/runs/run-requests.js';
import { fixedPage, storedPage } from '../connections.js';
import type { Context } from '../context.js';
import type { Resolvers } from '../generated/resolvers.js';
import { afresh, batched, countElements, find, load } from '../loaders.js';
import { returning } from '../mutation.js';
import { networkOf } from '../network-view.js';
import type { RunEventFields } from '../sources.js';
import { shownViolation } from '../violations.js';
import { author, project, scenarioVersion } from './nodes.js';
import { problemOf } from './problems/problems.js';

const EVENT_TYPES = {
  STARTED: 'RunStartedEvent',
  PHASE: 'RunPhaseEvent',
  PROGRESS: 'RunProgressEvent',
  TREE_IMPROVED: 'RunTreeImprovedEvent',
  REDUNDANT_LINKS: 'RunRedundantLinksEvent',
  FINISHED: 'RunFinishedEvent',
} as const;

function flattened({ sequence, createdAt, body }: StoredRunEvent): RunEventFields {
  return { ...body, sequence, createdAt };
}

export const runs: Resolvers = {
  Mutation: {
    runStart: returning('Run', service.startRun),
    runRepeat: returning('Run', service.repeatRun),
    runCancel: returning('Run', (caller, { runId }) => service.cancelJob(caller, 'Run', runId)),
    candidateTreeSize: returning('Run', service.sizeCandidateTree),
  },
  Subscription: {
    runEvents: {
      subscribe: (_, { runId, afterSequence }, context) => service.watchRun(context, runId, afterSequence),
      resolve: (event: StoredRunEvent, _: unknown, context: Context) => afresh(context, flattened(event)),
    },
  },
  Run: {
    author,
    project,
    scenarioVersion,
    study: ({ studyId }, _, context) => find(context, 'Study', studyId),
    minPressure: async (run, _, context) =>
      run.minPressure === null ? null : (await networkOf(context, run)).fromSi('length', run.minPressure),
    problem: (run, _, context) => problemOf(context, run),
    options: async (run, _, context) => shownOptions(run.options, (await networkOf(context, run)).fromSi),
    design: ({ id }, _, context) => find(context, 'Design', id, 'runId'),
    async violations(run, args, context) {
      const { fromSi } = await networkOf(context, run);
      return fixedPage(run.violations, args, (violation) => shownViolation(violation, fromSi));
    },
    candidateTrees: ({ id }, args, context) => storedPage(context, service.candidateTrees, id, args),
    events: ({ id }, args, context) => storedPage(context, runEvents, id, args, flattened),
  },
  CandidateTree: {
    run: ({ runId }, _, context) => load(context, 'Run', runId),
    async linkIds({ id, runId }, _, context) {
      countElements(context, (await networkOf(context, await load(context, 'Run', runId))).counts.junctions);
      return batched(context, 'tree links', id, (ids) => service.treeLinkIds(context, ids));
    },
  },
  RunEvent: { __resolveType: ({ type }) => EVENT_TYPES[type] },
  RunFinishedEvent: { design: ({ designId }, _, context) => find(context, 'Design', designId) },
};
