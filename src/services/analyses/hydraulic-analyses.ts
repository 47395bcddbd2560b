import type { HydraulicAnalysisInput } from '../generated/types.js';
import { loadVersion } from '../problems/problem-store.js';
import { readable } from '../shared/access.js';
import { signedIn, type Caller } from '../shared/caller.js';
import { placingFaults } from '../shared/errors.js';
import { checkOneOf } from '../shared/input.js';
import { workerTasks } from '../shared/worker-threads.js';
import type { SolvedNetwork } from './existing-network.js';

const inThread = workerTasks<typeof import('./existing-network.js')>(new URL('./existing-network.js', import.meta.url));

/** Of a version that the caller has been allowed to read. */
export async function gapsOfVersion(caller: Caller, version: Parameters<typeof loadVersion>[1]): Promise<string[]> {
  return inThread(caller, 'gapsInWords', await loadVersion(caller.db, version));
}

/** Solves the existing pipes of a version. Nothing is stored, so a viewer may ask. */
export async function analyseHydraulics(
  caller: Caller,
  input: HydraulicAnalysisInput,
): Promise<SolvedNetwork & { networkVersionId: string }> {
  signedIn(caller);
  checkOneOf(input, 'scenarioVersionId', 'networkVersionId');
  const version =
    input.scenarioVersionId == null
      ? { networkVersionId: (await readable(caller, 'NetworkVersion', input.networkVersionId ?? '')).id }
      : await readable(caller, 'ScenarioVersion', input.scenarioVersionId);
  const source = input.scenarioVersionId == null ? 'networkVersionId' : 'scenarioVersionId';
  const solving = inThread(
    caller,
    'solveExisting',
    await loadVersion(caller.db, version),
    input.loadingId ?? undefined,
  );
  const solved = await placingFaults(solving, ({ path }) => (path[0] === 'options' ? path.slice(1) : [source]));
  return { ...solved, networkVersionId: version.networkVersionId };
}
