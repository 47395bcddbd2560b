// A problem as its explanation reads it.
import type { Subject } from '../explanation/moments.js';
import { withServiceAsGiven } from '../hydraulics/service-pressure.js';
import { needsRun, whenOpen } from '../network/period.js';
import { oneOfEachBore } from '../network/pipe-classes.js';
import type { Problem } from '../network/problem.js';
import type { DesignOptions } from '../search/options.js';
import { withStandbyCandidates, type StandbyModel } from './standby.js';

export type WholeSubject = Subject & StandbyModel;

export async function subjectOf(given: Problem, options: DesignOptions): Promise<WholeSubject> {
  const isRun = needsRun(given);
  const problem = isRun || given.storage ? given : await withServiceAsGiven(given);
  return { problem, options, ...withStandbyCandidates(withEveryClass(isRun ? whenOpen(problem) : problem), options) };
}

/** A search is offered one class of each bore. A bound must allow for all, since a dearer one may be smoother. */
function withEveryClass(problem: Problem): Problem {
  if (oneOfEachBore(problem.catalogue).length === problem.catalogue.length) return problem;
  const onSale = problem.catalogue.toSorted((a, b) => a.diameter - b.diameter);
  return { ...problem, links: problem.links.map((link) => ({ ...link, onSale })) };
}
