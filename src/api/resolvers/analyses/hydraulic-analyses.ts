// Heads and flows: those stored with a design, and those of existing pipes, which are solved when asked for.
import { JUNCTION_STATE, LINK_STATE, SECOND_STATE, SOURCE_STATE } from '../../../formats/results/result-quantities.js';
import { convertFields } from '../../../formats/shared/units.js';
import { analyseHydraulics } from '../../../services/analyses/hydraulic-analyses.js';
import { junctionResults, linkResults } from '../../../services/designs/result-rows.js';
import { fixedPage, storedPage } from '../../connections.js';
import type { Resolvers } from '../../generated/resolvers.js';
import { found } from '../../loaders.js';
import { withUserErrors } from '../../mutation.js';
import type * as Sources from '../../sources.js';
import { modelOf } from '../problems/cache-keys.js';
import { findJunction } from '../problems/problems.js';

export function shownResult(
  network: Sources.NetworkModel,
  row: Omit<Sources.JunctionResult, 'network'>,
): Sources.JunctionResult {
  return { ...convertFields(row, JUNCTION_STATE, network.fromSi), network };
}

export const hydraulicAnalyses: Resolvers = {
  Query: {
    hydraulicAnalysis: (_, { input }, context) =>
      withUserErrors(async () => {
        const { state, unreachedJunctionIds, networkVersionId } = await analyseHydraulics(context, input);
        const network = await modelOf(context, networkVersionId);
        const pumpIdsBeyondCurve = state.pumpsBeyondCurve?.map(({ pumpId }) => pumpId);
        return { units: network.units, state: { ...state, network }, unreachedJunctionIds, pumpIdsBeyondCurve };
      }),
  },
  HydraulicAnalysis: {
    pumpIdsBeyondCurve: ({ pumpIdsBeyondCurve = [] }) => pumpIdsBeyondCurve,
    unreachedJunctionIds: ({ unreachedJunctionIds = [] }, args) => fixedPage(unreachedJunctionIds, args),
  },
  HydraulicState: {
    sources: ({ sources, network }) =>
      sources.map((source) => ({
        ...convertFields(source, SOURCE_STATE, network.fromSi),
        sourceId: source.id,
      })),
    secondState: ({ secondState, loadingId, network }) =>
      secondState ? { ...convertFields(secondState, SECOND_STATE, network.fromSi), loadingId } : null,
    junctions(state, args, context) {
      const { loadingId, network } = state;
      return 'designId' in state
        ? storedPage(context, junctionResults(loadingId), state.designId, args, (row) => shownResult(network, row))
        : fixedPage(state.junctions, args, ({ id, margin = null, ...junction }) =>
            shownResult(network, { ...junction, junctionId: id, loadingId, margin }),
          );
    },
    links(state, args, context) {
      const { fromSi } = state.network;
      return 'designId' in state
        ? storedPage(context, linkResults(state.loadingId), state.designId, args, (row) =>
            convertFields(row, LINK_STATE, fromSi),
          )
        : fixedPage(state.links, args, (link) => ({ ...convertFields(link, LINK_STATE, fromSi), linkId: link.id }));
    },
  },
  JunctionResult: { junction: ({ network, junctionId }) => findJunction(network, junctionId).then(found) },
};
