import { areFinished, reliabilityPoints } from '../../services/studies/outcomes.js';
import { cancelStudy, startReliabilityStudy, startStudy, studyRuns } from '../../services/studies/studies.js';
import { storedPage } from '../connections.js';
import type { Resolvers } from '../generated/resolvers.js';
import { batched, load } from '../loaders.js';
import { returning } from '../mutation.js';
import { author, project, scenarioVersion } from './nodes.js';

export const studies: Resolvers = {
  Mutation: {
    studyStart: returning('Study', startStudy),
    reliabilityStudyStart: returning('Study', startReliabilityStudy),
    studyCancel: returning('Study', cancelStudy),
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
};
