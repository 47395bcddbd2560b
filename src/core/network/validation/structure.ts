// Every fault in how a problem's parts fit together: ids, contradictory fields and demands that no source reaches.
// It does not check each value's range, and holds in any units.
import type { Fault } from '../fault.js';
import type { Problem } from '../problem.js';
import { checkConsistency } from './consistency.js';
import { checkEquipment } from './equipment.js';
import { checkIds } from './ids.js';
import { checkOperation } from './operation.js';
import { faultAt, type Report } from './place.js';
import { checkReach } from './reach.js';

export function structuralFaults(problem: Problem): Fault[] {
  const faults: Fault[] = [];
  const report: Report = (code, path, complaint) => faults.push(faultAt(problem, code, path, complaint));
  checkIds(problem, report);
  checkConsistency(problem, report);
  checkEquipment(problem, report);
  checkOperation(problem, report);
  checkReach(problem, report);
  return faults;
}
