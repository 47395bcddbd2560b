// A limit that is missed, in the unit of its kind.
import type { Violation } from '../core/network/hydraulic-state.js';
import { convertViolation } from '../formats/results/result-quantities.js';
import type { Convert } from '../formats/shared/units.js';
import type * as Api from '../services/generated/types.js';

export function shownViolation(violation: Violation, fromSi: Convert): Api.Violation {
  return { ...convertViolation(violation, fromSi), elementId: violation.id, atRest: violation.atRest ?? false };
}
