// What every way of asking for runs does: check them against the problem, store them and queue them.
import type { DesignOptions } from '../../core/search/options.js';
import type { Fault } from '../../core/network/fault.js';
import type { Units } from '../../core/network/units.js';
import type { Transaction } from '../../db/client.js';
import { converterOf, type Convert } from '../../formats/shared/units.js';
import { loadPackedProblem, problemTask } from '../problems/problem-store.js';
import type { Variation } from '../problems/variation.js';
import { related } from '../shared/access.js';
import { signedIn, type Caller } from '../shared/caller.js';
import { faultErrors, refuseAny, type Field } from '../shared/errors.js';
import { asJson, type Rows } from '../shared/rows.js';
import { enqueue } from './queue.js';

/** A scenario version, and what a job on it needs to know. */
export interface Target {
  scenario: Rows['Scenario'];
  /** The columns that a run, study or analysis of it has. */
  owner: Pick<Rows['Run'], 'teamId' | 'projectId' | 'scenarioVersionId' | 'authorId'>;
  units: Units;
  toSi: Convert;
}

export interface RunRequest extends Variation {
  options: DesignOptions;
  studyId?: string;
  analysesFailures?: boolean;
  idempotencyKey?: string;
}

export async function targetOf(caller: Caller, scenarioVersionId: string): Promise<Target> {
  const { scenarioId, networkVersionId } = await related(caller, 'ScenarioVersion', scenarioVersionId);
  const scenario = await related(caller, 'Scenario', scenarioId);
  const { teamId, projectId } = scenario;
  const network = await related(caller, 'NetworkVersion', networkVersionId);
  const owner = { teamId, projectId, scenarioVersionId, authorId: signedIn(caller).userId };
  return { scenario, owner, units: network.units, toSi: converterOf(network).toSi };
}

/** Refuses what the method cannot model. A fault that several requests share is reported once. */
export async function checkRuns(
  caller: Caller,
  { owner }: Target,
  requests: RunRequest[],
  fieldOf: (fault: Fault, request: number) => Field,
): Promise<void> {
  const problem = await loadPackedProblem(caller.db, owner.scenarioVersionId);
  const faults = await problemTask(caller, 'runFaults', problem, requests);
  const errors = faults.flatMap((own, index) => faultErrors(own, (fault) => fieldOf(fault, index)));
  refuseAny([...new Map(errors.toReversed().map((error) => [error.message, error])).values()].reverse());
}

/** Returns the ids of the runs, which sort in the order of the requests. */
export async function queueRuns(
  tx: Transaction,
  caller: Caller,
  target: Target,
  requests: RunRequest[],
): Promise<string[]> {
  const { owner, scenario } = target;
  const runs = await tx.run.createManyAndReturn({
    data: requests.map((request) => ({
      ...owner,
      ...request,
      scenarioId: scenario.id,
      options: asJson(request.options),
    })),
    select: { id: true },
  });
  const ids = runs.map(({ id }) => id);
  await enqueue(tx, caller.limits, { teamId: owner.teamId, kind: 'DESIGN', ids });
  return ids;
}
