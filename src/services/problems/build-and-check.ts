// Builds, edits, checks and lays out a problem, in a worker thread.
import { designFaults } from '../../core/design/faults.js';
import type { Fault } from '../../core/network/fault.js';
import type { Point } from '../../core/network/problem.js';
import type { DesignOptions } from '../../core/search/options.js';
import { nodePositions } from '../../formats/map/positions.js';
import { LIST_NAMES, unpack, unpackLists, type PackedProblem, type Part } from '../shared/packing.js';
import { variedProblem, type Variation } from './variation.js';

export { editProblem } from './edits.js';
export { buildProblem, checkFit, previewProblem, readCatalogue, readProblem, readTables } from './from-input.js';

export async function positions(parts: Part[]): Promise<Map<string, Point>> {
  return nodePositions(await unpackLists(parts, LIST_NAMES));
}

/** The faults of each request. */
export async function runFaults(
  packed: PackedProblem,
  requests: (Variation & { options: DesignOptions })[],
): Promise<Fault[][]> {
  const problem = await unpack(packed);
  return requests.map((request) => designFaults(variedProblem(problem, request), request.options));
}
