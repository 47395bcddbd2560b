// What a stored analysis works on: a design, or the existing pipes of a scenario version.
import type { Fault } from '../../core/network/fault.js';
import { loadInputs } from '../designs/results.js';
import { loadPackedProblem } from '../problems/problem-store.js';
import type { PackedInputs } from '../problems/variation.js';
import { targetOf } from '../runs/run-queueing.js';
import { editable } from '../shared/access.js';
import type { Caller } from '../shared/caller.js';
import { faultErrors, refuseAny } from '../shared/errors.js';
import { checkOneOf } from '../shared/input.js';

interface AnalysedNetwork extends Awaited<ReturnType<typeof targetOf>> {
  designId?: string;
  inputs: PackedInputs;
  /** Throws any faults, each at its field of the input. */
  refuse: (faults: Fault[]) => void;
}

export async function analysedNetwork(
  caller: Caller,
  input: { designId?: string | null; scenarioVersionId?: string | null },
): Promise<AnalysedNetwork> {
  checkOneOf(input, 'designId', 'scenarioVersionId');
  const design = input.designId == null ? undefined : await editable(caller, 'Design', input.designId);
  const id = design?.scenarioVersionId ?? (await editable(caller, 'ScenarioVersion', input.scenarioVersionId ?? '')).id;
  const inputs = design ? await loadInputs(caller, design) : { problem: await loadPackedProblem(caller.db, id) };
  const source = design ? 'designId' : 'scenarioVersionId';
  return {
    ...(await targetOf(caller, id)),
    designId: design?.id,
    inputs,
    refuse: (faults) =>
      refuseAny(faultErrors(faults, ({ path }) => (path[0] === 'options' ? path.slice(1) : [source]))),
  };
}
