// Every step of a model's run, read from its table.
import { quoted } from '../../../core/network/validation/place.js';
import type { Convert, Quantity } from '../../../formats/shared/units.js';
import { analyseRun } from '../../../services/analyses/period-analyses.js';
import type { Grid } from '../../../services/analyses/period-table.js';
import type { TimeSeries } from '../../../services/generated/types.js';
import { requestError } from '../../../services/shared/errors.js';
import { fixedPage } from '../../connections.js';
import type { Context } from '../../context.js';
import type { Resolvers } from '../../generated/resolvers.js';
import { countElements } from '../../loaders.js';
import { withUserErrors } from '../../mutation.js';
import { networkOf } from '../../network-view.js';
import type * as Sources from '../../sources.js';
import { shownViolation } from '../../violations.js';

/** All that a 32-bit number holds. */
const DIGITS = 7;
/** In hours, so that a step is found by its time in rounded decimals. */
const HALF_A_SECOND = 0.5 / 3600;

function shown(value: number, quantity: Quantity, fromSi: Convert): number | null {
  return Number.isNaN(value) ? null : Number(fromSi(quantity, value).toPrecision(DIGITS));
}

function seriesOf(
  context: Context,
  { hours, fromSi }: Sources.PeriodResults,
  { ids, values, quantity }: Grid,
  wanted: readonly string[],
  what: string,
): TimeSeries[] {
  countElements(context, ids.length + wanted.length * hours.length);
  const places = new Map(ids.map((id, place) => [id, place]));
  return wanted.map((elementId) => {
    const place = places.get(elementId);
    if (place === undefined) throw requestError('BAD_USER_INPUT', `No ${what} has the id ${quoted(elementId)}.`);
    return { elementId, values: hours.map((_, step) => shown(values[step * ids.length + place], quantity, fromSi)) };
  });
}

function atStep(name: keyof Sources.PeriodState['grids']) {
  return ({ grids, step, fromSi }: Sources.PeriodState, _: unknown, context: Context): (number | null)[] => {
    const { ids, values, quantity } = grids[name];
    countElements(context, ids.length);
    return ids.map((_, place) => shown(values[step * ids.length + place], quantity, fromSi));
  };
}

function idsOf({ ids }: Grid, context: Context): string[] {
  countElements(context, ids.length);
  return ids;
}

export const periodAnalyses: Resolvers = {
  Query: {
    periodAnalysis: (_, { input }, context) =>
      withUserErrors(async () => {
        const { table, ...source } = await analyseRun(context, input);
        const { units, fromSi } = await networkOf(context, source);
        return { results: { ...table, units, fromSi } };
      }),
  },
  PeriodResults: {
    summary: ({ summary, fromSi }) => ({ ...summary, fromSi }),
    violations: ({ violations, fromSi }, args) =>
      fixedPage(violations, args, (violation) => shownViolation(violation, fromSi)),
    tankLevels: (run, { ids }, context) =>
      seriesOf(context, run, run.grids.levels, ids ?? run.grids.levels.ids, 'tank'),
    linkFlows: (run, { ids }, context) =>
      seriesOf(context, run, run.grids.flows, ids ?? run.pumpIds, 'link, pump or valve'),
    junctionPressures: (run, { ids }, context) => seriesOf(context, run, run.grids.pressures, ids, 'junction'),
    junctionIds: ({ grids }, _, context) => idsOf(grids.pressures, context),
    linkIds: ({ grids }, _, context) => idsOf(grids.flows, context),
    state(run, { hours }) {
      if (hours < 0 || hours > run.summary.hours + HALF_A_SECOND) {
        throw requestError('BAD_USER_INPUT', `"hours" must be from 0 to ${run.summary.hours}, not ${hours}.`);
      }
      return { ...run, step: run.hours.findLastIndex((start) => start <= hours + HALF_A_SECOND) };
    },
  },
  PeriodState: {
    hours: ({ hours, step }) => hours[step],
    sources(state, args, context) {
      const [heads, outflows] = [atStep('sourceHeads'), atStep('outflows')].map((read) => read(state, args, context));
      return state.grids.outflows.ids.flatMap((sourceId, place) => {
        const [head, outflow] = [heads[place], outflows[place]];
        return head === null || outflow === null ? [] : { sourceId, head, outflow };
      });
    },
    demands: atStep('demands'),
    heads: atStep('heads'),
    pressures: atStep('pressures'),
    margins: atStep('margins'),
    flows: atStep('flows'),
    velocities: atStep('velocities'),
    headLosses: atStep('headLosses'),
  },
};
