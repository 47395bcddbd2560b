// What a design is checked for, from what a list has to hand.
import type { CheckScope } from '../generated/types.js';
import type { OperationHead } from '../networks/packing.js';

/** Of a design without a run. */
export function steadyScopeOf(operation: OperationHead | null): CheckScope {
  return operation && operation.times.duration > 0 ? 'ONE_MOMENT' : 'STEADY_LOADINGS';
}

/** Of any design that is made of a network now. */
export function scopeOf(operation: OperationHead | null): CheckScope {
  const scope = steadyScopeOf(operation);
  return scope === 'ONE_MOMENT' && operation?.momentHours === undefined ? 'WHOLE_RUN' : scope;
}
