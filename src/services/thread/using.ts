// Tasks that hand a stored problem or design to the core or to a file format.
import { designFaults } from '../../core/design/faults.js';
import type { DesignOptions } from '../../core/design/options.js';
import { analyse } from '../../core/hydraulics/analyse.js';
import { InputError, type Fault } from '../../core/network/fault.js';
import { hasExistingEdges } from '../../core/network/graph.js';
import type { HydraulicState } from '../../core/network/hydraulic-state.js';
import type { Point, Problem } from '../../core/network/problem.js';
import { failureFaults } from '../../core/reliability/failures/analyse-failures.js';
import type { FailureOptions } from '../../core/reliability/failures/failure-analysis.js';
import type { ExportFormat, ExportOptions, OutputFile, ProblemFormat } from '../../formats/export-formats.js';
import { chosenLoading, exportDesign, exportProblem } from '../../formats/export.js';
import { nodePositions } from '../../formats/map/positions.js';
import { nextPhase } from '../../formats/next-phase.js';
import { unpackDesign } from '../designs/design-store.js';
import type { PackedInputs, PackedResult } from '../designs/results.js';
import { LIST_NAMES, pack, unpack, unpackLists, type PackedProblem, type Part } from '../networks/packing.js';
import { variedProblem, type Variation } from '../scenarios/variation.js';

export { template as writeTemplate } from '../../formats/template.js';

export async function unpackInputs({ problem, variation }: PackedInputs): Promise<Problem> {
  return variedProblem(await unpack(problem), variation);
}

/** The faults of each request. */
export async function runFaults(
  packed: PackedProblem,
  requests: (Variation & { options: DesignOptions })[],
): Promise<Fault[][]> {
  const problem = await unpack(packed);
  return requests.map((request) => designFaults(variedProblem(problem, request), request.options));
}

function existingFaults(problem: Problem): Fault[] {
  if (hasExistingEdges(problem)) return [];
  return [{ code: 'MISSING', path: [], message: 'The network has no existing pipe to analyse. Design it first.' }];
}

export async function analysisFaults(
  inputs: PackedInputs,
  options: FailureOptions,
  isDesigned: boolean,
): Promise<Fault[]> {
  const problem = await unpackInputs(inputs);
  return [...failureFaults(problem, options), ...(isDesigned ? [] : existingFaults(problem))];
}

export interface SolvedNetwork {
  state: HydraulicState;
  unreachedJunctionIds: string[];
}

export async function solveExisting(packed: PackedProblem, loadingId?: string): Promise<SolvedNetwork> {
  const problem = await unpack(packed);
  const chosen = chosenLoading(problem, loadingId);
  const faults = existingFaults(problem);
  if (faults.length > 0) throw new InputError(faults);
  const [state] = await analyse({ ...problem, loadings: problem.loadings.filter(({ id }) => id === chosen) });
  const reached = new Set(state.junctions.map(({ id }) => id));
  return { state, unreachedJunctionIds: problem.junctions.flatMap(({ id }) => (reached.has(id) ? [] : id)) };
}

export async function positions(parts: Part[]): Promise<Map<string, Point>> {
  return nodePositions(await unpackLists(parts, LIST_NAMES));
}

export async function buildNextPhase(result: PackedResult): Promise<PackedProblem> {
  return pack(nextPhase(await unpackInputs(result), unpackDesign(result.design)));
}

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
