// Limits that are missed or that bind, each in the unit of its kind.
import type { Violation, ViolationKind } from '../core/network/hydraulic-state.js';
import type { BindingLimit } from '../core/network/period-summary.js';
import { convertFields, type Convert, type Quantity } from '../formats/shared/units.js';
import type * as Api from '../services/generated/types.js';

const LIMITED: Record<ViolationKind, Quantity | undefined> = {
  MIN_PRESSURE: 'length',
  MAX_PRESSURE: 'length',
  MAX_VELOCITY: 'length',
  MAX_GRADIENT: undefined,
  MAX_SUPPLY: 'flow',
  DISCONNECTED: 'flow',
  UNBALANCED: undefined,
  TANK_EMPTY: 'length',
  TANK_NOT_REFILLED: 'length',
  PUMP_BEYOND_CURVE: 'flow',
};

export function shownViolation(violation: Violation, fromSi: Convert): Api.Violation {
  return { ...convertFields(violation, { amount: LIMITED[violation.kind] }, fromSi), elementId: violation.id };
}

export function shownLimit(limit: BindingLimit, fromSi: Convert): Api.BindingLimit {
  return { ...convertFields(limit, { margin: LIMITED[limit.kind] }, fromSi), elementId: limit.id };
}
