// Writes a stored problem or design in a file format, in a worker thread.
import type { FireFlowAnalysis } from '../../core/reliability/fire-flows/fire-flow-analysis.js';
import type {
  ComparisonFormat,
  ExportFormat,
  ExportOptions,
  FireFlowFormat,
  OutputFile,
  ProblemFormat,
} from '../../formats/export/export-formats.js';
import { exportComparison, exportDesign, exportFireFlows, exportProblem } from '../../formats/export/export.js';
import type { ComparedDesign } from '../../formats/shared/design-origin.js';
import { unpackDesign } from '../designs/design-store.js';
import type { PackedResult } from '../designs/results.js';
import { unpackInputs, type PackedInputs } from '../problems/variation.js';
import { unpackBackdrop } from '../shared/backdrop-parts.js';
import { unpack, type PackedProblem, type Part } from '../shared/packing.js';

export { template as writeTemplate } from '../../formats/export/template.js';

export interface StoredDesign extends Pick<ComparedDesign, 'title' | 'origin'> {
  result: PackedResult;
}

async function unpacked({ result, ...rest }: StoredDesign): Promise<ComparedDesign> {
  return { ...rest, problem: await unpackInputs(result), design: unpackDesign(result.design) };
}

export async function writeDesign(
  stored: StoredDesign,
  backdrop: Part[],
  format: ExportFormat,
  options: ExportOptions,
): Promise<OutputFile> {
  const { problem, design, ...rest } = await unpacked(stored);
  return exportDesign(problem, design, format, { ...options, ...rest, backdrop: unpackBackdrop(backdrop) });
}

export async function writeComparison(
  sides: StoredDesign[],
  backdrop: Part[],
  format: ComparisonFormat,
  options: ExportOptions,
): Promise<OutputFile> {
  const [base, other] = await Promise.all(sides.map(unpacked));
  return exportComparison(base, other, format, { ...options, backdrop: unpackBackdrop(backdrop) });
}

export async function writeProblem(
  problem: PackedProblem,
  backdrop: Part[],
  format: ProblemFormat,
  options: ExportOptions,
): Promise<OutputFile> {
  return exportProblem(await unpack(problem), format, { ...options, backdrop: unpackBackdrop(backdrop) });
}

export async function writeFireFlows(
  inputs: PackedInputs,
  analysis: FireFlowAnalysis,
  format: FireFlowFormat,
  options: ExportOptions,
): Promise<OutputFile> {
  return exportFireFlows(await unpackInputs(inputs), analysis, format, options);
}
