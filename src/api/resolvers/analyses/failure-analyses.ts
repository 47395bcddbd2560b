import { inRuns, type JunctionRuns, type LinkFailure } from '../../../core/reliability/failures/failure-analysis.js';
import { convertFields } from '../../../formats/shared/units.js';
import * as service from '../../../services/analyses/failure-analyses.js';
import { cancelJob } from '../../../services/runs/run-requests.js';
import type { PageRequest } from '../../../services/shared/pages.js';
import { fixedPage, loadFirst, storedPage, type Connection } from '../../connections.js';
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

type WithList<Name extends string> = { analysisId: string } & Record<Name, JunctionRuns> &
  Record<`${Name}Count`, number>;

function junctionIds<Name extends 'cutOff' | 'short' | 'downstream'>(
  name: Name,
): (failure: WithList<Name>, request: PageRequest, context: Context) => Connection<string> {
  return (failure, request, context) =>
    fixedPage(
      { items: () => idsIn(context, failure.analysisId, failure[name]), length: failure[`${name}Count`] },
      request,
    );
}

const JUNCTION_LISTS = { cutOffJunctionIds: junctionIds('cutOff'), shortJunctionIds: junctionIds('short') };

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
    segments: ({ analysisId, fromSi }, args, context) =>
      storedPage(context, service.segmentFailures(args.linkId), analysisId, args, ({ result }) => ({
        ...convertFields(result, { unservedDemand: 'flow', downstreamDemand: 'flow' }, fromSi),
        analysisId,
      })),
    junctions: ({ analysisId }, args, context) =>
      storedPage(context, service.junctionReliabilities, analysisId, args, ({ result }) => ({
        ...result,
        junctionId: result.id,
      })),
  },
  LinkFailure: JUNCTION_LISTS,
  SegmentFailure: {
    ...JUNCTION_LISTS,
    downstreamJunctionIds: junctionIds('downstream'),
    linkIds: ({ linkIds }, args) => fixedPage(linkIds, args),
    valves: ({ valves }, args) => fixedPage(valves, args),
  },
};
