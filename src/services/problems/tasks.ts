// What worker threads do with a problem.
import type { Point } from '../../core/network/problem.js';
import { nodePositions } from '../../formats/map/positions.js';
import { LIST_NAMES, unpackLists, type Part } from '../shared/packing.js';

export { editProblem } from './edits.js';
export { buildProblem, checkFit, readCatalogue, readProblem } from './from-input.js';

export async function positions(parts: Part[]): Promise<Map<string, Point>> {
  return nodePositions(await unpackLists(parts, LIST_NAMES));
}
