// The entry of the pool's threads. Arguments and results are plain data.
import { InputError, type Fault } from '../../core/network/fault.js';
import { ImportError } from '../../formats/notes.js';
import { designDifferences } from './design-differences.js';
import { problemDifferences } from './differences.js';
import { editProblem } from './edits.js';
import { tabulatePeriod } from './period-table.js';
import { buildProblem, checkFit, readCatalogue, readProblem } from './reading.js';
import {
  analysisFaults,
  buildNextPhase,
  positions,
  runFaults,
  solveExisting,
  writeDesign,
  writeProblem,
  writeTemplate,
} from './using.js';

const TASKS = {
  readProblem,
  readCatalogue,
  buildProblem,
  editProblem,
  checkFit,
  buildNextPhase,
  runFaults,
  analysisFaults,
  solveExisting,
  tabulatePeriod,
  positions,
  problemDifferences,
  designDifferences,
  writeDesign,
  writeProblem,
  writeTemplate,
};

export type Tasks = typeof TASKS;
export type Answer<T> = { value: T } | { faults: Fault[]; warnings?: Fault[] };

export default async function perform({ name, args }: { name: keyof Tasks; args: never[] }): Promise<Answer<unknown>> {
  const task: (...args: never[]) => unknown = TASKS[name];
  try {
    return { value: await task(...args) };
  } catch (error) {
    if (error instanceof InputError)
      return { faults: error.faults, warnings: error instanceof ImportError ? error.warnings : [] };
    throw error;
  }
}
