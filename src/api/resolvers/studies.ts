import { inRuns, type JunctionRuns, type LinkFailure } from '../../core/reliability/failures/failure-analysis.js';
import {
  analysedJunctionIds,
  junctionReliabilities,
  linkFailures,
  startFailureAnalysis,
} from '../../services/analyses/failure-analyses.js';
import { cancelJob } from '../../services/runs/run-requests.js';
import { areFinished, reliabilityPoints } from '../../services/studies/outcomes.js';
import { cancelStudy, startReliabilityStudy, startStudy, studyRuns } from '../../services/studies/studies.js';
import { fixedPage, loadFirst, storedPage } from '../connections.js';
import type { Context } from '../context.js';
import type { Resolvers } from '../generated/resolvers.js';
import { batched, find, load } from '../loaders.js';
import { returning } from '../mutation.js';
import { networkOf } from '../network-view.js';
import type * as Sources from '../sources.js';
import { author, project, scenarioVersion } from './nodes.js';

function shownFailure({ analysisId, fromSi }: Sources.FailureReport, failure: LinkFailure): Sources.LinkFailure {
  return { ...failure, analysisId, unservedDemand: fromSi('flow', failure.unservedDemand) };
}

async function idsIn(context: Context, analysisId: string, runs: JunctionRuns): Promise<string[]> {
  return inRuns(
    await batched(context, 'junction ids', analysisId, (ids) => analysedJunctionIds(context.db, ids)),
    runs,
  );
}

export const studies: Resolvers = {
  Mutation: {
    studyStart: returning('Study', startStudy),
    reliabilityStudyStart: returning('Study', startReliabilityStudy),
    studyCancel: returning('Study', cancelStudy),
    failureAnalysisStart: returning('FailureAnalysis', startFailureAnalysis),
    failureAnalysisCancel: returning('FailureAnalysis', (caller, input) =>
      cancelJob(caller, 'FailureAnalysis', input.failureAnalysisId),
    ),
  },
  Study: {
    author,
    project,
    scenarioVersion,
    runs: ({ id }, args, context) => storedPage(context, studyRuns, id, args),
    isFinished: ({ id }, _, context) => batched(context, 'finished', id, (ids) => areFinished(context.db, ids)),
    async reliabilityPoints({ id }, { includeDominated }, context) {
      const points = await batched(context, 'points', id, (ids) => reliabilityPoints(context.db, ids));
      return points.filter(({ isDominated }) => includeDominated || !isDominated);
    },
  },
  ReliabilityPoint: {
    design: ({ designId }, _, context) => load(context, 'Design', designId),
    failureAnalysis: ({ failureAnalysisId }, _, context) => load(context, 'FailureAnalysis', failureAnalysisId),
  },
  FailureAnalysis: {
    author,
    project,
    scenarioVersion,
    design: ({ designId }, _, context) => find(context, 'Design', designId),
    loadingId: ({ options }) => options.loadingId ?? null,
    requiredPressure: async (analysis, _, context) =>
      (await networkOf(context, analysis)).fromSi('length', analysis.options.requiredPressure) ?? null,
    async report(analysis, _, context) {
      const { units, fromSi } = await networkOf(context, analysis);
      return analysis.summary && { ...analysis.summary, analysisId: analysis.id, units, fromSi };
    },
  },
  FailureReport: {
    totalDemand: ({ totalDemand, fromSi }) => fromSi('flow', totalDemand),
    intactUnservedDemand: ({ intactUnservedDemand, fromSi }) => fromSi('flow', intactUnservedDemand),
    links: (report, args, context) =>
      storedPage(context, linkFailures(), report.analysisId, args, ({ result }) => shownFailure(report, result)),
    async link(report, { id }, context) {
      const row = await loadFirst(context, linkFailures(id), report.analysisId);
      return row && shownFailure(report, row.result);
    },
    junctions: ({ analysisId }, args, context) =>
      storedPage(context, junctionReliabilities, analysisId, args, ({ result }) => ({
        ...result,
        junctionId: result.id,
      })),
  },
  LinkFailure: {
    cutOffJunctionIds: ({ analysisId, cutOff, cutOffCount }, args, context) =>
      fixedPage({ items: () => idsIn(context, analysisId, cutOff), length: cutOffCount }, args),
    shortJunctionIds: ({ analysisId, short, shortCount }, args, context) =>
      fixedPage({ items: () => idsIn(context, analysisId, short), length: shortCount }, args),
  },
};
