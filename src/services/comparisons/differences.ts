// Compares what is stored, in a worker thread.
import * as designs from '../../formats/comparison/design-differences.js';
import type { Changes } from '../../formats/comparison/field-changes.js';
import * as problems from '../../formats/comparison/problem-differences.js';
import { unpackDesign, type PackedDesign } from '../designs/design-store.js';
import { unpackInputs, type PackedInputs } from '../problems/variation.js';

export function designDifferences(base: PackedDesign, other: PackedDesign): designs.DesignDifferences {
  return designs.designDifferences(unpackDesign(base), unpackDesign(other));
}

export async function problemDifferences(base: PackedInputs, other: PackedInputs): Promise<Changes> {
  return problems.problemDifferences(await unpackInputs(base), await unpackInputs(other));
}
