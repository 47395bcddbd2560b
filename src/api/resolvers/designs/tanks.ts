import { convertTank } from '../../../formats/results/result-quantities.js';
import { designTanks } from '../../../services/designs/result-rows.js';
import { convertPart } from '../../../services/problems/convert-part.js';
import { fixedPage, storedPage } from '../../connections.js';
import type { Resolvers } from '../../generated/resolvers.js';
import { networkOf } from '../../network-view.js';

export const tanks: Resolvers = {
  Problem: { storage: ({ storage, network }) => convertPart('storage', storage, network.fromSi) ?? null },
  Cost: { tanks: ({ tanks = 0 }) => tanks },
  Design: {
    async tanks(design, args, context) {
      const { fromSi } = await networkOf(context, design);
      return storedPage(context, designTanks, design.id, args, (tank) => convertTank(tank, fromSi));
    },
  },
  DesignTank: { junctionId: ({ junction }) => junction, outletIds: ({ outlets }) => outlets },
  DesignComparison: {
    tankChanges: ({ results, fromSi }, args) =>
      fixedPage({ items: async () => (await results()).tanks }, args, ({ base, other, ...change }) => ({
        ...change,
        base: base && convertTank(base, fromSi),
        other: other && convertTank(other, fromSi),
      })),
  },
};
