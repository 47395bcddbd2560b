// The quantity of each field of a result. Files and the API both convert by these, so that they cannot drift apart.
import type { RestCheck, Violation, ViolationKind } from '../../core/network/hydraulic-state.js';
import type { Plan, Renewal, Segment } from '../../core/network/plan.js';
import type { ShutOffSummary } from '../../core/network/isolation.js';
import type { DesignedReducer, PressureZone } from '../../core/network/reducers.js';
import type { DesignedTank } from '../../core/network/storage.js';
import { convertFields, type Convert, type Quantity } from '../shared/units.js';

const SEGMENT = { diameter: 'diameter', length: 'length', roughness: 'roughness', maxPressure: 'pressure' } as const;
export const DESIGNED_SOURCE = { head: 'length', raise: 'length' } as const;
const DESIGNED_TANK = {
  height: 'length',
  volume: 'capacity',
  demand: 'flow',
} as const;
export const SOURCE_STATE = { head: 'length', outflow: 'flow' } as const;
export const JUNCTION_STATE = {
  demand: 'flow',
  head: 'length',
  pressure: 'pressure',
  margin: 'pressure',
  pressurePrice: 'perPressure',
  demandPrice: 'perFlow',
} as const;
export const LINK_STATE = { flow: 'flow', velocity: 'length', headLoss: 'length' } as const;
export const SECOND_STATE = { headDifference: 'length' } as const;
export const PUMP_OVERRUN = { flow: 'flow', curveEndFlow: 'flow' } as const;
export const LEAST_PRESSURE = { leastPressure: 'pressure', margin: 'pressure' } as const;
export const BUILD_RULES = {
  minSegmentLength: 'length',
  segmentRounding: 'length',
  minDiameter: 'diameter',
  designVelocity: 'length',
} as const;
export const TANK_LEVELS = {
  startLevel: 'length',
  lowestLevel: 'length',
  refilledLevel: 'length',
  requiredLevel: 'length',
} as const;

/** Of the amount by which a limit is missed, and of the margin by which it is met. */
export const LIMITED: Record<ViolationKind, Quantity | undefined> = {
  MIN_PRESSURE: 'pressure',
  MAX_PRESSURE: 'pressure',
  MAX_VELOCITY: 'length',
  MAX_GRADIENT: undefined,
  MAX_SUPPLY: 'flow',
  DISCONNECTED: 'flow',
  UNBALANCED: undefined,
  TANK_EMPTY: 'length',
  TANK_NOT_REFILLED: 'length',
  PUMP_BEYOND_CURVE: 'flow',
};

export function convertViolation(violation: Violation, convert: Convert): Violation {
  return convertFields(violation, { amount: LIMITED[violation.kind] }, convert);
}

export function convertSegments(segments: Segment[], convert: Convert): Segment[] {
  return segments.map((segment) => convertFields(segment, SEGMENT, convert));
}

export function convertRenewal(renewal: Renewal, convert: Convert): Renewal {
  return { ...renewal, segments: convertSegments(renewal.segments, convert) };
}

export function convertDuties<Pump extends Plan['pumps'][number]>(pump: Pump, convert: Convert): Pump {
  return { ...pump, duties: pump.duties.map((duty) => convertFields(duty, { flow: 'flow', head: 'length' }, convert)) };
}

export function convertShutOffSummary(summary: ShutOffSummary, convert: Convert): ShutOffSummary {
  return {
    ...convertFields(summary, { maxDemand: 'flow', largestDemand: 'flow' }, convert),
    exceptions: summary.exceptions.map((exception) => convertFields(exception, { demand: 'flow' }, convert)),
  };
}

export function convertTank(tank: DesignedTank, convert: Convert): DesignedTank {
  const day = tank.day && convertFields(tank.day, { neededVolume: 'capacity', leastMargin: 'pressure' }, convert);
  return { ...convertFields(tank, DESIGNED_TANK, convert), ...(day && { day }) };
}

export function convertReducer(reducer: DesignedReducer, convert: Convert): DesignedReducer {
  return convertFields(reducer, { setting: 'pressure', inletPressure: 'pressure' }, convert);
}

export function convertZone(zone: PressureZone, convert: Convert): PressureZone {
  return convertFields(zone, { head: 'length', leastPressure: 'pressure', greatestPressure: 'pressure' }, convert);
}

export function convertRestCheck({ tightestClass, ...check }: RestCheck, convert: Convert): RestCheck {
  const tightest = tightestClass && convertFields(tightestClass, { pressure: 'pressure', margin: 'pressure' }, convert);
  return { ...check, ...(tightest && { tightestClass: tightest }) };
}
