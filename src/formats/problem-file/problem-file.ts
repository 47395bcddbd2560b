import { InputError, type Fault } from '../../core/network/fault.js';
import type { HeadLossLaw, Problem } from '../../core/network/problem.js';
import { contradictionsOf, structuralFaults } from '../../core/network/validation/structure.js';
import { boundedFaults, MAX_FAULTS, networkSizeFaults } from '../shared/limits.js';
import { converterOf } from '../shared/units.js';
import { convertProblem } from './convert.js';
import { fieldFaults, isRecord } from './field-faults.js';
import { ENTRY_SCHEMAS, fileSchema, FORMAT_VERSION, LIST_NAMES } from './schema.js';
import { listOf, validParts } from './valid-parts.js';

const OPTIONAL_LISTS = ['catalogue', 'pumps', 'valves', 'loadings', 'breakRates'] as const;
type OptionalList = (typeof OPTIONAL_LISTS)[number];

/** A problem as its JSON file holds it: the same shape and names, with every number in the file's `units`. */
export interface ProblemFile extends Omit<Problem, OptionalList | 'headLoss'>, Partial<Pick<Problem, OptionalList>> {
  formatVersion?: typeof FORMAT_VERSION;
  headLoss?: Partial<HeadLossLaw>;
}

export interface ProblemChecks {
  /** Accepts a network that has no source yet, or demands that water cannot get to. */
  mayBeUnfinished?: boolean;
}

/** Checks a parsed problem file and converts it to SI. Throws an `InputError` that carries every fault. */
export function problemFromFile(json: unknown, checks?: ProblemChecks): Problem {
  const faults = problemFileFaults(json, checks);
  if (faults.length > 0) throw new InputError(faults);
  const problem = withEveryPart(json as ProblemFile);
  return convertProblem(problem, converterOf(problem).toSi);
}

/** The problem in its own units. Empty optional lists are left out. */
export function problemToFile(problem: Problem): ProblemFile {
  const file: ProblemFile = { formatVersion: FORMAT_VERSION, ...convertProblem(problem, converterOf(problem).fromSi) };
  for (const list of OPTIONAL_LISTS) if (file[list]?.length === 0) delete file[list];
  return file;
}

/** Fills in the defaults, and converts nothing. */
export function withEveryPart(file: ProblemFile): Problem {
  const { headLoss, catalogue = [], pumps = [], valves = [], loadings = [], breakRates = [] } = file;
  const law = { ...headLoss, formula: headLoss?.formula ?? 'HAZEN_WILLIAMS' };
  const problem = { ...file, headLoss: law, catalogue, pumps, valves, loadings, breakRates };
  problem.operation &&= { ...{ patterns: [], controls: [], rules: [] }, ...problem.operation };
  delete problem.formatVersion;
  return problem;
}

export function problemFileFaults(json: unknown, { mayBeUnfinished }: ProblemChecks = {}): Fault[] {
  if (!isRecord(json)) return fieldFaults(fileSchema, json ?? null, {});
  const refusals = [...versionFaults(json.formatVersion), ...sizeFaults(json)];
  if (refusals.length > 0) return refusals;

  const faults = fieldFaults(fileSchema, json, json);
  for (const name of LIST_NAMES) {
    for (const [index, entry] of listOf(json[name]).entries()) {
      for (const fault of fieldFaults(ENTRY_SCHEMAS[name], entry, json, [name, index])) faults.push(fault);
      if (faults.length > MAX_FAULTS) return boundedFaults(faults);
    }
  }
  const faultsOf = mayBeUnfinished ? contradictionsOf : structuralFaults;
  if (faults.length === 0) return boundedFaults(faultsOf(withEveryPart(json as unknown as ProblemFile)));

  const faulty = new Set(faults.map((fault) => fault.path.join('/')));
  const isNew = ({ path }: Fault): boolean => !path.some((_, end) => faulty.has(path.slice(0, end + 1).join('/')));
  return boundedFaults(faults.concat(faultsOf(validParts(json)).filter(isNew)));
}

function versionFaults(version: unknown): Fault[] {
  if (typeof version !== 'number' || version <= FORMAT_VERSION) return [];
  const message = `The file has formatVersion ${version}, but this Pipewright reads up to ${FORMAT_VERSION}. Upgrade Pipewright.`;
  return [{ code: 'UNSUPPORTED', message, path: ['formatVersion'] }];
}

function sizeFaults(json: Record<string, unknown>): Fault[] {
  const count = (...names: string[]): number => names.reduce((sum, name) => sum + listOf(json[name]).length, 0);
  return networkSizeFaults(count('sources', 'junctions'), count('links', 'pumps', 'valves'));
}
