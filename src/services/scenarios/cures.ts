// Takes up a cure of a run without a design: a version of its scenario with the changes made, and a run of that.
import type * as Api from '../generated/types.js';
import { loadPackedProblem } from '../problems/problem-store.js';
import { queueRuns, targetOf } from '../runs/run-queueing.js';
import { editable, idField, related } from '../shared/access.js';
import type { Caller } from '../shared/caller.js';
import { placingFaults, refusal } from '../shared/errors.js';
import { checkedNote, expectedLatest } from '../shared/versions.js';
import { workerTasks } from '../shared/worker-threads.js';
import { isSameNetwork } from './revisions.js';
import { appendVersion } from './scenario-store.js';

const inThread = workerTasks<typeof import('./cured-problem.js')>(new URL('./cured-problem.js', import.meta.url));

/** Returns the new run's id. The version and the run are stored together or not at all. */
export async function cureRun(caller: Caller, input: Api.RunCureInput): Promise<string> {
  const run = await editable(caller, 'Run', input.runId);
  const cure = run.diagnosis?.cures.find(({ kind }) => kind === input.kind);
  if (!cure) throw refusal('INVALID_VALUE', 'The run has no cure of this kind.', ['kind']);
  const target = await targetOf(caller, run.scenarioVersionId);
  await expectedLatest(caller, 'Scenario', target.scenario, input.expectedVersion);

  const { id: parentId, networkVersionId } = await related(caller, 'ScenarioVersion', run.scenarioVersionId);
  const base = await loadPackedProblem(caller.db, parentId);
  const inputs = { problem: base, variation: { demandFactor: run.demandFactor, minPressure: run.minPressure } };
  const { problem, options, message } = await placingFaults(
    inThread(caller, 'curedProblem', inputs, run.options, cure),
    () => idField('Run'),
  );
  const network = isSameNetwork(base.network, problem.network)
    ? { storedId: networkVersionId }
    : { content: problem.network, parentId: networkVersionId };
  const next = { note: checkedNote(caller, { message }), network, terms: problem.terms, parentId };

  let runId = '';
  await appendVersion(caller, 'runCure', target.scenario, next, async (tx, scenarioVersionId) => {
    [runId] = await queueRuns(tx, caller, { ...target, owner: { ...target.owner, scenarioVersionId } }, [{ options }]);
  });
  return runId;
}
