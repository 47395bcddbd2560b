// Looks over an imported problem for values that are valid but unlikely, and names their likely cause. Linear in its size.
import { graphOf } from '../../core/network/topology.js';
import type { Problem } from '../../core/network/problem.js';
import type { Surface } from '../geojson/surface.js';
import type { Draft } from '../problem-file/draft.js';
import type { Notes } from '../shared/notes.js';
import { checkBores, checkVelocities } from './plausible-flows.js';
import { checkLengths } from './plausible-lengths.js';
import { checkLevels } from './plausible-levels.js';
import { surveyOf } from './survey.js';

/** `surface` is that of the layers, if there were any. What would only follow from an earlier finding is not reported. */
export function checkPlausibility(problem: Problem, draft: Draft, notes: Notes, surface?: Surface): void {
  const survey = surveyOf(problem, graphOf(problem), draft, notes);
  const areLengthsSound = checkLengths(survey, surface);
  checkLevels(survey, areLengthsSound);
  if (checkBores(survey)) checkVelocities(survey);
}
