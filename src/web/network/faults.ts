// The limits that a design can miss, in words.
import type { ViolationKind } from '../generated/graphql';
import type { Selection } from '../map/geometry';
import { gradientIn, RATIO, type Measure, type Measures } from '../text/numbers';

export const FAULTS: Record<ViolationKind, { limit: string; name: string; at?: Selection['kind'] }> = {
  MIN_PRESSURE: {
    limit: 'Minimum pressure',
    name: 'Too little pressure',
    at: 'node',
  },
  MAX_PRESSURE: {
    limit: 'Maximum pressure',
    name: 'Too much pressure',
    at: 'node',
  },
  MAX_VELOCITY: {
    limit: 'Maximum velocity',
    name: 'Too fast',
    at: 'link',
  },
  MAX_GRADIENT: {
    limit: 'Maximum gradient',
    name: 'Too much head loss',
    at: 'link',
  },
  MAX_SUPPLY: {
    limit: 'Greatest supply',
    name: 'Too much drawn from the source',
    at: 'node',
  },
  DISCONNECTED: {
    limit: 'Reached by water',
    name: 'Cut off from every source',
    at: 'node',
  },
  UNBALANCED: {
    limit: 'A solution in EPANET',
    name: 'EPANET finds no solution',
  },
  TANK_EMPTY: {
    limit: 'Tank must not empty',
    name: 'The tank empties',
    at: 'node',
  },
  TANK_NOT_REFILLED: {
    limit: 'Tank must refill',
    name: 'The tank does not refill',
    at: 'node',
  },
  PUMP_BEYOND_CURVE: {
    limit: 'End of the pump curve',
    name: 'The pump runs beyond its curve',
    at: 'link',
  },
};

export function measureOfFault(kind: ViolationKind, { head, pressure, velocity, flow }: Measures): Measure {
  return {
    MIN_PRESSURE: pressure,
    MAX_PRESSURE: pressure,
    MAX_VELOCITY: velocity,
    MAX_GRADIENT: gradientIn(head),
    MAX_SUPPLY: flow,
    DISCONNECTED: flow,
    UNBALANCED: RATIO,
    TANK_EMPTY: head,
    TANK_NOT_REFILLED: head,
    PUMP_BEYOND_CURVE: flow,
  }[kind];
}
