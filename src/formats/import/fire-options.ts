// Completes the fire from what the files and the user say of it, and warns of one that would check nothing.
import { hydrantsOf } from '../../core/network/fires.js';
import { modelOf } from '../../core/network/model.js';
import { USUAL_FIRE_PRESSURE } from '../../core/reliability/fire-flows/fire-flow-analysis.js';
import type { Fire, Problem } from '../../core/network/problem.js';
import { listed } from '../../core/network/validation/place.js';
import type { Draft } from '../problem-file/draft.js';
import type { Notes } from '../shared/notes.js';
import { converterOf, unitLabels } from '../shared/units.js';

export function settleFire(problem: Draft['problem'], given: Partial<Fire>, notes: Notes): void {
  const fire = { ...problem.fire, ...given };
  if (Object.keys(fire).length === 0) return;
  // Where junctions have flows of their own, they may be the only hydrants.
  if (problem.junctions.some(({ fireFlow }) => fireFlow)) fire.flow ??= 0;
  if (fire.flow === undefined) {
    const message = 'The fire needs a flow (--fire-flow), since no junction has one of its own.';
    notes.faults.push({ code: 'MISSING', message, path: ['options', 'fire', 'flow'] });
    delete problem.fire;
    return;
  }
  if (fire.minPressure === undefined) {
    fire.minPressure = Math.round(converterOf(problem).fromSi('length', USUAL_FIRE_PRESSURE));
    const pressure = `${fire.minPressure} ${unitLabels(problem.units).length}`;
    notes.warn('MISSING', {}, `A fire is to leave ${pressure} of pressure. To change that, give --fire-pressure.`);
  }
  problem.fire = fire;
}

export function checkHydrants(problem: Problem, notes: Notes): void {
  const own = problem.junctions.flatMap(({ id, fireFlow }) => (fireFlow ? id : []));
  if (!problem.fire && own.length > 0) {
    const message = `Junctions have a fire flow (${listed(own, 3)}), but there is no fire, so a design would serve none. Give --fire-pressure.`;
    notes.alert('MISSING', {}, message);
  }
  if (problem.fire && own.length === 0 && hydrantsOf(modelOf(problem).fire).length === 0) {
    const message =
      'The fire has no hydrant, so a design would serve none. Give it a flow above 0 and junctions with demand, or give a junction a fire flow.';
    notes.alert('MISSING', {}, message);
  }
}
