// Checks requests for runs, in a worker thread.
import { designFaults } from '../../core/design/faults.js';
import type { DesignOptions } from '../../core/search/options.js';
import type { Fault } from '../../core/network/fault.js';
import { variedProblem, type Variation } from '../problems/variation.js';
import { unpack, type PackedProblem } from '../shared/packing.js';

/** The faults of each request. */
export async function runFaults(
  packed: PackedProblem,
  requests: (Variation & { options: DesignOptions })[],
): Promise<Fault[][]> {
  const problem = await unpack(packed);
  return requests.map((request) => designFaults(variedProblem(problem, request), request.options));
}
