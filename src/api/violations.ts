// Limits that are missed or that bind, each in the unit of its kind.
import type { Violation } from '../core/network/hydraulic-state.js';
import type { BindingLimit } from '../core/network/period-summary.js';
import { convertViolation, LIMITED } from '../formats/results/result-quantities.js';
import { convertFields, type Convert } from '../formats/shared/units.js';
import type * as Api from '../services/generated/types.js';

export function shownViolation(violation: Violation, fromSi: Convert): Api.Violation {
  return { ...convertViolation(violation, fromSi), elementId: violation.id };
}

export function shownLimit(limit: BindingLimit, fromSi: Convert): Api.BindingLimit {
  return { ...convertFields(limit, { margin: LIMITED[limit.kind] }, fromSi), elementId: limit.id };
}
