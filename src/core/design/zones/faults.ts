// Why a problem's classes or pressure zones cannot be designed for.
import { isCheckedAtRest } from '../../hydraulics/verify-at-rest.js';
import type { Fault } from '../../network/fault.js';
import { needsRun } from '../../network/period.js';
import type { Problem } from '../../network/problem.js';
import { faultAt } from '../../network/validation/place.js';
import type { DesignOptions } from '../../search/options.js';

export function zoneFaults(problem: Problem, { method }: DesignOptions): Fault[] {
  const faults: Fault[] = [];
  const refuse = (path: Fault['path'], complaint: string): number =>
    faults.push(faultAt(problem, 'UNSUPPORTED', path, complaint));
  if (problem.pressureZones && needsRun(problem))
    refuse(
      ['pressureZones'],
      "cannot be designed for a model's run. Design for one moment, or put the valves in the model.",
    );
  if (problem.pressureZones && method === 'THESIS')
    refuse(['pressureZones'], 'cannot be designed by the THESIS method, which places no valves. Use BEST.');
  problem.pumps.forEach(({ power }, index) => {
    if (power === undefined || !isCheckedAtRest(problem)) return;
    refuse(
      ['pumps', index, 'power'],
      'gives no head at shut-off, which pipe classes and pressure zones must hold. Give the pump a curve.',
    );
  });
  return faults;
}
