import { convertReducer, convertZone } from '../../../formats/results/result-quantities.js';
import { designReducers, designZones } from '../../../services/designs/result-rows.js';
import { fixedPage, storedPage } from '../../connections.js';
import type { Resolvers } from '../../generated/resolvers.js';
import { networkOf } from '../../network-view.js';

export const zones: Resolvers = {
  Cost: { reducers: ({ reducers = 0 }) => reducers },
  Design: {
    hasExamplePrices: ({ quantities }) => quantities.some(({ examplePrice }) => examplePrice),
    async reducers(design, args, context) {
      const { fromSi } = await networkOf(context, design);
      return storedPage(context, designReducers, design.id, args, (reducer) => convertReducer(reducer, fromSi));
    },
    async zones(design, args, context) {
      const { fromSi } = await networkOf(context, design);
      return storedPage(context, designZones, design.id, args, (zone) => convertZone(zone, fromSi));
    },
  },
  DesignComparison: {
    reducerChanges: ({ results, fromSi }, args) =>
      fixedPage({ items: async () => (await results()).reducers }, args, ({ kind, base, other }) => ({
        kind,
        base: base && convertReducer(base, fromSi),
        other: other && convertReducer(other, fromSi),
      })),
  },
};
