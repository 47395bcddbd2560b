// Checks and solves a network as it stands, in a worker thread.
import { analyse } from '../../core/hydraulics/analyse.js';
import { InputError, type Fault } from '../../core/network/fault.js';
import { hasExistingEdges } from '../../core/network/topology.js';
import type { HydraulicState } from '../../core/network/hydraulic-state.js';
import type { Problem } from '../../core/network/problem.js';
import { gapsOf } from '../../core/network/validation/structure.js';
import { failureFaults } from '../../core/reliability/failures/analyse-failures.js';
import type { FailureOptions } from '../../core/reliability/failures/failure-analysis.js';
import { fireFlowFaults } from '../../core/reliability/fire-flows/analyse-fire-flows.js';
import type { FireFlowOptions } from '../../core/reliability/fire-flows/fire-flow-analysis.js';
import { newTankFaults } from '../../core/reliability/new-tanks.js';
import { chosenLoading } from '../../formats/export/export.js';
import { boundedFaults } from '../../formats/shared/limits.js';
import { unpackInputs, type PackedInputs } from '../problems/variation.js';
import { unpack, type PackedProblem } from '../shared/packing.js';

function existingFaults(problem: Problem): Fault[] {
  const gaps = gapsOf(problem);
  if (gaps.length > 0 || hasExistingEdges(problem)) return gaps;
  return [{ code: 'MISSING', path: [], message: 'The network has no existing pipe to analyse. Design it first.' }];
}

export async function analysisFaults(
  inputs: PackedInputs,
  options: FailureOptions,
  isDesigned: boolean,
): Promise<Fault[]> {
  const problem = await unpackInputs(inputs);
  return [
    ...failureFaults(problem, options),
    ...(isDesigned ? newTankFaults(problem.storage !== undefined, 'Failures') : existingFaults(problem)),
  ];
}

export async function fireFlowAnalysisFaults(
  inputs: PackedInputs,
  options: FireFlowOptions,
  isDesigned: boolean,
): Promise<Fault[]> {
  const problem = await unpackInputs(inputs);
  return [
    ...fireFlowFaults(problem, options),
    ...(isDesigned ? newTankFaults(problem.storage !== undefined, 'Fire flows') : existingFaults(problem)),
  ];
}

export async function gapsInWords(packed: PackedProblem): Promise<string[]> {
  return boundedFaults(gapsOf(await unpack(packed))).map(({ message }) => message);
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
