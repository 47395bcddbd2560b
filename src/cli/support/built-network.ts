import { planAsGiven } from '../../core/network/as-given.js';
import { InputError } from '../../core/network/fault.js';
import { gapsOf } from '../../core/network/validation/structure.js';
import { hasExistingEdges } from '../../core/network/topology.js';
import { EMPTY_PLAN, type Plan } from '../../core/network/plan.js';
import type { Problem } from '../../core/network/problem.js';
import { chosenLoading } from '../../formats/export/export.js';
import { planFromFile } from '../../formats/results/read-design.js';
import { refusal } from '../../formats/shared/notes.js';
import type { ImportFlags } from './import-flags.js';
import { readProblem, readResult } from './read.js';
import { printFaults } from './terminal.js';

export interface AnalysisFlags extends ImportFlags {
  design?: string;
  loading?: string;
  json?: boolean;
}

/** What `analyse` and `failures` work on: the existing pipes, and what an earlier design adds, or else the given sizes. */
export async function readBuiltNetwork(
  files: string[],
  flags: AnalysisFlags,
): Promise<{ problem: Problem; plan: Plan; loadingId: string }> {
  const problem = await readProblem(files, flags);
  const gaps = gapsOf(problem);
  if (gaps.length > 0) throw new InputError(gaps);
  const loadingId = chosenLoading(problem, flags.loading);
  if (flags.design !== undefined) {
    return { problem, loadingId, plan: await readResult(flags.design, (json) => planFromFile(problem, json)) };
  }
  const asGiven = planAsGiven(problem);
  if (asGiven?.links.length) {
    const message = 'Links that are to be designed are taken at the sizes that the model gives them.';
    printFaults('warning', [{ code: 'MISSING', message, path: [] }]);
    return { problem, loadingId, plan: asGiven };
  }
  if (!hasExistingEdges(problem)) {
    throw refusal(
      'MISSING',
      {},
      'The network has no existing pipe. Design it with --json, and pass the result as --design.',
    );
  }
  return { problem, loadingId, plan: EMPTY_PLAN };
}
