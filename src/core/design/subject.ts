// A problem as its explanation reads it.
import type { Subject } from '../explanation/moments.js';
import { withServiceAsGiven } from '../hydraulics/service-pressure.js';
import { needsRun, whenOpen } from '../network/period.js';
import type { Problem } from '../network/problem.js';
import type { DesignOptions } from '../search/options.js';
import { withStandbyCandidates, type StandbyModel } from './standby.js';

export type WholeSubject = Subject & StandbyModel;

export async function subjectOf(given: Problem, options: DesignOptions): Promise<WholeSubject> {
  const isRun = needsRun(given);
  const problem = isRun || given.storage ? given : await withServiceAsGiven(given);
  return { problem, options, ...withStandbyCandidates(isRun ? whenOpen(problem) : problem, options) };
}
