import { loadPackedProblem } from '../problems/problem-store.js';
import type { PackedInputs } from '../problems/variation.js';
import { related } from '../shared/access.js';
import type { Caller } from '../shared/caller.js';
import type { DesignRow } from '../shared/rows.js';
import { loadPackedDesign, type PackedDesign } from './design-store.js';

export interface PackedResult extends PackedInputs {
  design: PackedDesign;
}

export async function loadInputs(caller: Caller, design: DesignRow): Promise<PackedInputs> {
  const { demandFactor, minPressure } = await related(caller, 'Run', design.runId);
  return {
    problem: await loadPackedProblem(caller.db, design.scenarioVersionId),
    variation: { demandFactor, minPressure },
  };
}

export async function loadResult(caller: Caller, design: DesignRow): Promise<PackedResult> {
  return { ...(await loadInputs(caller, design)), design: await loadPackedDesign(caller.db, design.id) };
}
