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
import { checkStorage } from './storage.js';

export function structuralFaults(problem: Problem): Fault[] {
  return [...contradictionsOf(problem), ...gapsOf(problem)];
}

/** What keeps a problem from being opened at all. */
export function contradictionsOf(problem: Problem): Fault[] {
  return faultsBy([checkIds, checkConsistency, checkEquipment, checkOperation, checkStorage], problem);
}

/** What an unfinished network still lacks: a source, or a way for water to a demand. It can be stored, but not solved. */
export function gapsOf(problem: Problem): Fault[] {
  if (problem.sources.length > 0) return faultsBy([checkReach], problem);
  return [{ code: 'MISSING', path: ['sources'], message: 'There is no reservoir or tank: a network needs a source.' }];
}

function faultsBy(checks: ((problem: Problem, report: Report) => void)[], problem: Problem): Fault[] {
  const faults: Fault[] = [];
  const report: Report = (code, path, complaint) => faults.push(faultAt(problem, code, path, complaint));
  for (const check of checks) check(problem, report);
  return faults;
}
