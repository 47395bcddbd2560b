// A run's inputs with one of its cures made, in a worker thread.
import { designFaults } from '../../core/design/faults.js';
import { applyCure } from '../../core/explanation/cures/changes.js';
import type { Cure } from '../../core/network/explanation.js';
import { InputError } from '../../core/network/fault.js';
import type { DesignOptions } from '../../core/search/options.js';
import { cureInWords } from '../../formats/results/diagnosis.js';
import { unpackInputs, type PackedInputs } from '../problems/variation.js';
import { pack, type PackedProblem } from '../shared/packing.js';

export async function curedProblem(
  inputs: PackedInputs,
  given: DesignOptions,
  cure: Cure,
): Promise<{ problem: PackedProblem; options: DesignOptions; message: string }> {
  const { problem, options } = applyCure(await unpackInputs(inputs), given, cure);
  const faults = designFaults(problem, options);
  if (faults.length > 0) throw new InputError(faults);
  return { problem: pack(problem), options, message: cureInWords(problem, cure) };
}
