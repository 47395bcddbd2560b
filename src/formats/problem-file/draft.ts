import { InputError, type Fault } from '../../core/network/fault.js';
import type { Fire, Limits, Problem } from '../../core/network/problem.js';
import type { Units } from '../../core/network/units.js';
import { gapsOf } from '../../core/network/validation/structure.js';
import { boundedFaults } from '../shared/limits.js';
import { located, type Notes, type Origin } from '../shared/notes.js';
import { problemFromFile, withEveryPart, type ProblemChecks } from './problem-file.js';
import type { ListName } from './schema.js';

/** A problem that is being put together from files: in its own units, and not yet checked. */
export interface Draft {
  problem: Omit<Problem, 'limits' | 'fire'> & { limits?: Partial<Limits>; fire?: Partial<Fire> };
  /** Of each entry of the problem's lists. */
  origins: Map<object, Origin>;
}

export function emptyDraft(units: Units): Draft {
  return { problem: withEveryPart({ units, sources: [], junctions: [], links: [] }), origins: new Map() };
}

/** The entry may lack fields: `finishDraft` reports them with the origin. */
export function addEntry(draft: Draft, list: ListName, entry: object, origin: Origin): void {
  const given = definedFields(entry);
  ((draft.problem[list] ??= []) as object[]).push(given);
  draft.origins.set(given, origin);
}

export function addCredits({ problem }: Draft, more: string[]): void {
  if (more.length > 0)
    problem.map = { ...problem.map, credits: [...new Set([...(problem.map?.credits ?? []), ...more])] };
}

export function definedFields<T extends object>(entry: T): T {
  const copy: Partial<T> = {};
  for (const field in entry) if (entry[field] !== undefined) copy[field] = entry[field];
  return copy as T;
}

/** Throws the faults of reading together with those of the problem, each at its place in the user's files. */
export function finishDraft(draft: Draft, notes: Notes, checks?: ProblemChecks): Problem {
  let problem: Problem;
  try {
    problem = problemFromFile(definedFields(draft.problem), checks);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // What could not be read may be what joins the rest to its source.
    const sure = error.faults.filter(({ code }) => code !== 'UNREACHABLE' || notes.faults.length === 0);
    const faults = sure.map((fault) => located(fault, originOf(draft, fault)));
    throw new InputError(boundedFaults(notes.faults.concat(faults)));
  }
  notes.throwFaults();
  for (const gap of checks?.mayBeUnfinished ? boundedFaults(gapsOf(problem)) : []) {
    const message = `${gap.message} Until that is mended, the network cannot be analysed or designed.`;
    notes.warnings.push(located({ ...gap, message, needsAction: true }, originOf(draft, gap)));
  }
  return problem;
}

function originOf({ problem, origins }: Draft, { path: [list, index] }: Fault): Origin {
  return (typeof index === 'number' && origins.get(problem[list as ListName]?.[index] ?? {})) || {};
}
