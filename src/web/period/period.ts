// A design's whole run: its summaries are stored, and the server works out steps, states and series on request.
import { loadOnce } from '../client/cache';
import { found, Refusal } from '../client/errors';
import { allNodes, useImmutable } from '../client/queries';
import { request, type Operation } from '../client/request';
import {
  JunctionSummariesDocument,
  PeriodStepsDocument,
  PumpSummariesDocument,
  SeriesDocument,
  TankSummariesDocument,
  type JunctionSummaryFragment,
  type PumpSummaryFragment,
  type TankSummaryFragment,
  type TimeSeries,
  type UserErrorFragment,
} from '../generated/graphql';
import { byId } from '../network/network';
import { SECONDS_AN_HOUR } from '../text/run-times';

/** Every map is by element id. */
export interface Period {
  designId: string;
  /** When each hydraulic step begins. They are uneven. */
  hours: number[];
  /** The order of a state's lists. */
  junctionIds: string[];
  linkIds: string[];
  junctions: Map<string, JunctionSummaryFragment>;
  tanks: Map<string, TankSummaryFragment>;
  pumps: Map<string, PumpSummaryFragment>;
}

/** One step of a run. */
export interface Moment {
  period: Period;
  step: number;
}

/** One value for each step, or null where there is none. */
export type Series = TimeSeries['values'];

/** EPANET counts whole seconds, so a time that was rounded by less than this is still that of its step. */
const HALF_A_SECOND = 0.5 / SECONDS_AN_HOUR;

export async function analysed<Results, Variables>(
  operation: Operation<{ periodAnalysis: { results?: Results | null; userErrors: UserErrorFragment[] } }, Variables>,
  variables: NoInfer<Variables>,
): Promise<Results> {
  const { results, userErrors } = (await request(operation, variables)).periodAnalysis;
  if (userErrors.length > 0) throw new Refusal(userErrors);
  return found(results, 'run');
}

export function loadPeriod(id: string): Promise<Period> {
  return loadOnce(['period', id], async () => {
    const [steps, junctions, tanks, pumps] = await Promise.all([
      analysed(PeriodStepsDocument, { id }),
      allNodes(JunctionSummariesDocument, { id }, ({ design }) => design?.period?.junctions),
      allNodes(TankSummariesDocument, { id }, ({ design }) => design?.period?.tanks),
      allNodes(PumpSummariesDocument, { id }, ({ design }) => design?.period?.pumps),
    ]);
    return {
      designId: id,
      ...steps,
      junctions: byId(junctions, ({ junctionId }) => junctionId),
      tanks: byId(tanks, ({ tankId }) => tankId),
      pumps: byId(pumps, ({ pumpId }) => pumpId),
    };
  });
}

/** The step in force at a time. */
export const stepAt = ({ hours }: Period, wanted: number): number =>
  Math.max(
    0,
    hours.findLastIndex((start) => start <= wanted + HALF_A_SECOND),
  );

export function stepNearest(period: Period, wanted: number): number {
  const step = stepAt(period, wanted);
  const [start, end = Infinity] = period.hours.slice(step, step + 2);
  return end - wanted < wanted - start ? step + 1 : step;
}

/** In the order of `ids`. */
export function useSeries({ designId: id }: Period, quantity: 'level' | 'flow' | 'pressure', ids: string[]): Series[] {
  return useImmutable(['series', id, quantity, ids], async () => {
    const results = await analysed(SeriesDocument, { id, [quantity]: ids });
    const series = byId(results[quantity], ({ elementId }) => elementId);
    return ids.map((elementId) => found(series.get(elementId), 'series').values);
  });
}
