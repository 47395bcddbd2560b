// The problem that follows once a design is built, made in a worker thread.
import { nextPhase } from '../../formats/results/next-phase.js';
import { unpackDesign } from '../designs/design-store.js';
import type { PackedResult } from '../designs/results.js';
import { unpackInputs } from '../problems/variation.js';
import { pack, type PackedProblem } from '../shared/packing.js';

export async function buildNextPhase(result: PackedResult): Promise<PackedProblem> {
  return pack(nextPhase(await unpackInputs(result), unpackDesign(result.design)));
}
