import { allNodes } from '../client/queries';
import { LoadingJunctionsDocument, type LoadingJunctionInput } from '../generated/graphql';

/** All the junctions that differ under a loading. */
export const loadingJunctions = (versionId: string, loadingId: string): Promise<LoadingJunctionInput[]> =>
  allNodes(
    LoadingJunctionsDocument,
    { id: versionId },
    ({ scenarioVersion }) => scenarioVersion?.problem.loadings.find(({ id }) => id === loadingId)?.junctions,
  );
