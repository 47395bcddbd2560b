// What a design is checked for, from what a list has to hand.
import { hasPeriod } from '../../core/network/period.js';
import type { CheckScope } from '../generated/types.js';
import { operationOf, type OperationHead } from '../shared/packing.js';

/** Of a design without a run. */
export function steadyScopeOf(operation: OperationHead | null): CheckScope {
  return operation?.times.duration || operation?.momentHours ? 'ONE_MOMENT' : 'STEADY_LOADINGS';
}

/** Of any design that is made of a network now. */
export function scopeOf(operation: OperationHead | null): CheckScope {
  return operation && hasPeriod({ operation: operationOf(operation, {}) }) ? 'WHOLE_RUN' : steadyScopeOf(operation);
}
