import { convertHydrant, fireFlowsInWords } from '../../../formats/results/fire-flows.js';
import * as service from '../../../services/analyses/fire-flow-analyses.js';
import { cancelJob } from '../../../services/runs/run-requests.js';
import { globalId } from '../../../services/shared/ids.js';
import { fixedPage, storedPage } from '../../connections.js';
import { downloadPath } from '../../download.js';
import type { Resolvers } from '../../generated/resolvers.js';
import { find } from '../../loaders.js';
import { returning } from '../../mutation.js';
import { networkOf } from '../../network-view.js';
import { author, project, scenarioVersion } from '../nodes.js';

export const fireFlowAnalyses: Resolvers = {
  Mutation: {
    fireFlowAnalysisStart: returning('FireFlowAnalysis', service.startFireFlowAnalysis),
    fireFlowAnalysisCancel: returning('FireFlowAnalysis', (caller, input) =>
      cancelJob(caller, 'FireFlowAnalysis', input.fireFlowAnalysisId),
    ),
  },
  Design: { fireFlowAnalyses: ({ id }, args, context) => storedPage(context, service.designFireFlows, id, args) },
  ScenarioVersion: {
    fireFlowAnalyses: ({ id }, args, context) => storedPage(context, service.existingNetworkFireFlows, id, args),
  },
  FireFlowAnalysis: {
    author,
    project,
    scenarioVersion,
    design: ({ designId }, _, context) => find(context, 'Design', designId),
    async report(analysis, _, context) {
      const { units, fromSi } = await networkOf(context, analysis);
      return analysis.summary && { ...analysis.summary, analysisId: analysis.id, units, fromSi };
    },
  },
  FireFlowReport: {
    residualPressure: ({ residualPressure, fromSi }) => fromSi('length', residualPressure),
    ignoreLowJunctions: ({ ignoreLowJunctions = false }) => ignoreLowJunctions,
    lowJunctionIds: ({ lowJunctionIds }, args) => fixedPage(lowJunctionIds, args),
    checks: (report) => fireFlowsInWords(report.units, report),
    hydrants: ({ analysisId, fromSi }, args, context) =>
      storedPage(context, service.hydrantFlows, analysisId, args, ({ result }) => convertHydrant(result, fromSi)),
    downloadPath: ({ analysisId }, { format }) => downloadPath(globalId('FireFlowAnalysis', analysisId), format),
  },
};
