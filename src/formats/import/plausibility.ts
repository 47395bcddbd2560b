// Looks over an imported problem for values that are valid but unlikely, and names their likely cause. Linear in its size.
import { graphOf } from '../../core/network/topology.js';
import type { Problem } from '../../core/network/problem.js';
import { quoted } from '../../core/network/validation/place.js';
import type { Surface } from '../geojson/surface.js';
import type { Draft } from '../problem-file/draft.js';
import type { Notes } from '../shared/notes.js';
import { checkBores, checkVelocities } from './plausible-flows.js';
import { checkLengths } from './plausible-lengths.js';
import { checkLevels } from './plausible-levels.js';
import { indicesWhere, surveyOf, type Survey } from './survey.js';

/** `surface` is that of the layers, if there were any. What would only follow from an earlier finding is not reported. */
export function checkPlausibility(problem: Problem, draft: Draft, notes: Notes, surface?: Surface): void {
  const survey = surveyOf(problem, graphOf(problem), draft, notes);
  const areLengthsSound = checkLengths(survey, surface);
  checkLevels(survey, areLengthsSound);
  if (checkBores(survey)) checkVelocities(survey);
  checkMinimums(survey);
}

/** A map gives that minimum to its junctions without demand, and one of them may have been given a demand since. */
function checkMinimums({ problem: { junctions, limits }, report }: Survey): void {
  if (!limits?.minPressure) return;
  report(
    'junctions',
    indicesWhere(junctions, ({ demand, minPressure }) => demand > 0 && minPressure === 0),
    (junction) => `Junction ${quoted(junctions[junction].id)} has demand, but a minimum pressure of 0`,
    'Remove that minimum if the general one should apply there.',
  );
}
