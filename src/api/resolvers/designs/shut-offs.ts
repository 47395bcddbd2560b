import type { DesignedValve } from '../../../core/network/isolation.js';
import { convertShutOffSummary } from '../../../formats/results/result-quantities.js';
import { convertFields, type Convert } from '../../../formats/shared/units.js';
import { designValves } from '../../../services/designs/result-rows.js';
import { convertPart } from '../../../services/problems/convert-part.js';
import { fixedPage, storedPage } from '../../connections.js';
import type { Resolvers } from '../../generated/resolvers.js';
import { networkOf } from '../../network-view.js';

const shownValve = (valve: DesignedValve, fromSi: Convert): DesignedValve =>
  convertFields(valve, { diameter: 'diameter' }, fromSi);

export const shutOffs: Resolvers = {
  Problem: { shutOffs: ({ shutOffs, network }) => convertPart('shutOffs', shutOffs, network.fromSi) ?? null },
  ShutOffLimit: { valvePrices: ({ valvePrices = [] }) => valvePrices },
  Cost: { isolationValves: ({ isolationValves = 0 }) => isolationValves },
  Design: {
    async shutOffs(design, _, context) {
      return design.shutOffs && convertShutOffSummary(design.shutOffs, (await networkOf(context, design)).fromSi);
    },
    async isolationValves(design, args, context) {
      const { fromSi } = await networkOf(context, design);
      return storedPage(context, designValves, design.id, args, (valve) => shownValve(valve, fromSi));
    },
  },
  ShutOffSummary: { exceptions: ({ exceptions }, args) => fixedPage(exceptions, args) },
  DesignComparison: {
    valveChanges: ({ results, fromSi }, args) =>
      fixedPage({ items: async () => (await results()).valves }, args, ({ kind, valve }) => ({
        kind,
        valve: shownValve(valve, fromSi),
      })),
  },
};
