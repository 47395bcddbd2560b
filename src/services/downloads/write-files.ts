// Writes a stored problem or design in a file format, in a worker thread.
import type { FireFlowAnalysis } from '../../core/reliability/fire-flows/fire-flow-analysis.js';
import type {
  ExportFormat,
  ExportOptions,
  FireFlowFormat,
  OutputFile,
  ProblemFormat,
} from '../../formats/export/export-formats.js';
import { exportDesign, exportFireFlows, exportProblem } from '../../formats/export/export.js';
import { unpackDesign } from '../designs/design-store.js';
import type { PackedResult } from '../designs/results.js';
import { unpackInputs, type PackedInputs } from '../problems/variation.js';
import { unpack, type PackedProblem } from '../shared/packing.js';

export { template as writeTemplate } from '../../formats/export/template.js';

export async function writeDesign(
  result: PackedResult,
  format: ExportFormat,
  options: ExportOptions,
): Promise<OutputFile> {
  return exportDesign(await unpackInputs(result), unpackDesign(result.design), format, options);
}

export async function writeProblem(
  problem: PackedProblem,
  format: ProblemFormat,
  options: ExportOptions,
): Promise<OutputFile> {
  return exportProblem(await unpack(problem), format, options);
}

export async function writeFireFlows(
  inputs: PackedInputs,
  analysis: FireFlowAnalysis,
  format: FireFlowFormat,
  options: ExportOptions,
): Promise<OutputFile> {
  return exportFireFlows(await unpackInputs(inputs), analysis, format, options);
}
