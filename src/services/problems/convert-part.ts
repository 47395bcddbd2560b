import type { Problem } from '../../core/network/problem.js';
import { convertProblem } from '../../formats/problem-file/convert.js';
import type { Convert } from '../../formats/shared/units.js';
import { NO_ELEMENTS, NO_TERMS } from '../shared/packing.js';

/** One part of a problem, converted by the table that the problem file uses. */
export function convertPart<Name extends keyof Problem>(
  name: Name,
  part: Problem[Name],
  convert: Convert,
): Problem[Name] {
  const problem: Partial<Problem> = { ...NO_ELEMENTS, ...NO_TERMS, [name]: part };
  return convertProblem(problem as Problem, convert)[name];
}
