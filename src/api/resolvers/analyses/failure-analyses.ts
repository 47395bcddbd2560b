import { inRuns, type JunctionRuns, type LinkFailure } from '../../../core/reliability/failures/failure-analysis.js';
import * as service from '../../../services/analyses/failure-analyses.js';
import { cancelJob } from '../../../services/runs/run-requests.js';
import { fixedPage, loadFirst, storedPage } from '../../connections.js';
import type { Context } from '../../context.js';
import type { Resolvers } from '../../generated/resolvers.js';
import { batched, find } from '../../loaders.js';
import { returning } from '../../mutation.js';
import { networkOf } from '../../network-view.js';
import type * as Sources from '../../sources.js';
import { author, project, scenarioVersion } from '../nodes.js';

function shownFailure({ analysisId, fromSi }: Sources.FailureReport, failure: LinkFailure): Sources.LinkFailure {
  return { ...failure, analysisId, unservedDemand: fromSi('flow', failure.unservedDemand) };
}

async function idsIn(context: Context, analysisId: string, runs: JunctionRuns): Promise<string[]> {
  return inRuns(
    await batched(context, 'junction ids', analysisId, (ids) => service.analysedJunctionIds(context.db, ids)),
    runs,
  );
}

export const failureAnalyses: Resolvers = {
  Mutation: {
    failureAnalysisStart: returning('FailureAnalysis', service.startFailureAnalysis),
    failureAnalysisCancel: returning('FailureAnalysis', (caller, input) =>
      cancelJob(caller, 'FailureAnalysis', input.failureAnalysisId),
    ),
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
      storedPage(context, service.linkFailures(), report.analysisId, args, ({ result }) =>
        shownFailure(report, result),
      ),
    async link(report, { id }, context) {
      const row = await loadFirst(context, service.linkFailures(id), report.analysisId);
      return row && shownFailure(report, row.result);
    },
    junctions: ({ analysisId }, args, context) =>
      storedPage(context, service.junctionReliabilities, analysisId, args, ({ result }) => ({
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
