// What a model's whole run comes to: as stored with a design or worked out on request, and between two designs.
import type { TankSummary } from '../../../core/network/period-summary.js';
import { LEAST_PRESSURE, LIMITED, TANK_LEVELS } from '../../../formats/results/result-quantities.js';
import { convertFields, type Convert } from '../../../formats/shared/units.js';
import { junctionSummaries } from '../../../services/designs/result-rows.js';
import type * as Api from '../../../services/generated/types.js';
import { fixedPage, storedPage } from '../../connections.js';
import type { Resolvers } from '../../generated/resolvers.js';

function shownTank(tank: TankSummary, fromSi: Convert): Api.TankSummary {
  return { ...convertFields(tank, TANK_LEVELS, fromSi), tankId: tank.id };
}

export const periodSummaries: Resolvers = {
  PeriodSummary: {
    junctions(period, args, context) {
      const { fromSi } = period;
      return 'designId' in period
        ? storedPage(context, junctionSummaries, period.designId, args, (row) =>
            convertFields(row, LEAST_PRESSURE, fromSi),
          )
        : fixedPage(period.junctions, args, (junction) => ({
            ...convertFields(junction, LEAST_PRESSURE, fromSi),
            junctionId: junction.id,
          }));
    },
    tanks: ({ tanks, fromSi }, args) => fixedPage(tanks, args, (tank) => shownTank(tank, fromSi)),
    pumps: ({ pumps, fromSi }, args) =>
      fixedPage(pumps, args, (pump) => ({ ...convertFields(pump, { greatestFlow: 'flow' }, fromSi), pumpId: pump.id })),
    bindingLimits: ({ bindingLimits, fromSi }, args) =>
      fixedPage(bindingLimits, args, (limit) => ({
        ...convertFields(limit, { margin: LIMITED[limit.kind] }, fromSi),
        elementId: limit.id,
      })),
  },
  PeriodChange: {
    durationsDiffer: ({ base, other }) => base.hours !== other.hours,
    baseKilowattHours: ({ base }) => base.kilowattHours,
    otherKilowattHours: ({ other }) => other.kilowattHours,
    kilowattHoursChange: ({ base, other }) => other.kilowattHours - base.kilowattHours,
    tanks({ base, other, fromSi }, args) {
      const others = new Map(other.tanks.map((tank) => [tank.id, tank]));
      const pairs = base.tanks.flatMap((before) => {
        const after = others.get(before.id);
        return after ? { before, after } : [];
      });
      return fixedPage(pairs, args, ({ before, after }) => ({
        tankId: before.id,
        base: shownTank(before, fromSi),
        other: shownTank(after, fromSi),
        lowestLevelChange: fromSi('length', after.lowestLevel - before.lowestLevel),
        refilledLevelChange: fromSi('length', after.refilledLevel - before.refilledLevel),
      }));
    },
  },
};
