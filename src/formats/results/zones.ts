// A design's pipe classes, reducers and pressure zones, as tables. Each takes the design in SI.
import type { Design } from '../../core/network/design.js';
import { classOf } from '../../core/network/pipe-classes.js';
import type { PipeClass, Problem } from '../../core/network/problem.js';
import type { PlannedReducer, ReducerKind } from '../../core/network/reducers.js';
import { unitLabels } from '../shared/units.js';
import type { Sheet } from '../tables/table.js';
import { round, scalesOf } from './scales.js';

export const REDUCER_NAMES: Record<ReducerKind, string> = {
  REDUCING_VALVE: 'Reducing valve',
  BREAK_TANK: 'Break-pressure tank',
  SERVICE_VALVE: 'Service valve',
};

/** Its name, or else its material and working pressure. Undefined where it has none of them. */
export function classInWords(problem: Problem, pipe: PipeClass): string | undefined {
  const { name, material, maxPressure } = classOf(pipe);
  const rating = maxPressure && `to ${scalesOf(problem).pressure(maxPressure)} ${unitLabels(problem.units).pressure}`;
  return name ?? ([material, rating].filter(Boolean).join(' ') || undefined);
}

/** The kinds that it has. */
export function reducersByKind({ reducers = [] }: Design): { name: string; count: number; cost: number }[] {
  return Object.entries(REDUCER_NAMES).flatMap(([kind, name]) => {
    const own = reducers.filter((reducer) => reducer.kind === kind);
    return own.length > 0 ? { name, count: own.length, cost: own.reduce((sum, { cost }) => sum + cost, 0) } : [];
  });
}

function placeOf({ feeds, linkId = '' }: PlannedReducer): string {
  return { LINK: `into link ${linkId}`, JUNCTION: `from link ${linkId}`, USERS: 'to its users' }[feeds];
}

export function reducerSchedule(problem: Problem, { reducers = [] }: Design): Sheet {
  const [{ pressure }, scale] = [unitLabels(problem.units), scalesOf(problem)];
  const rows = reducers.map((reducer) => [
    ...[REDUCER_NAMES[reducer.kind], reducer.junctionId, placeOf(reducer)],
    ...[reducer.inletPressure, reducer.setting].map(scale.pressure),
    round(reducer.cost, 2),
  ]);
  const cost = problem.currency ? `Cost (${problem.currency})` : 'Cost';
  const headings = [
    'Reducer',
    'At junction',
    'Passes water',
    `Inlet at rest (${pressure})`,
    `Setting (${pressure})`,
    cost,
  ];
  return { name: 'Reducers', rows: [headings, ...rows] };
}

export function zoneTable(problem: Problem, { zones = [] }: Design): Sheet {
  const [{ length, pressure }, scale] = [unitLabels(problem.units), scalesOf(problem)];
  const rows = zones.map(({ head, junctionIds, leastPressure, greatestPressure }, at) => [
    ...[at + 1, scale.length(head), junctionIds.length],
    ...[leastPressure, greatestPressure].map(scale.pressure),
  ]);
  const atRest = ['Least', 'Greatest'].map((which) => `${which} in the mains at rest (${pressure})`);
  return { name: 'Pressure zones', rows: [['Zone', `Head at rest (${length})`, 'Junctions', ...atRest], ...rows] };
}

/** By junction id: the number of its zone, from 1. */
export function zoneNumbers(design: Design | undefined): Map<string, number> {
  return new Map(design?.zones?.flatMap(({ junctionIds }, at) => junctionIds.map((id) => [id, at + 1] as const)));
}
