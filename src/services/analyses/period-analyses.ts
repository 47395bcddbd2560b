// A model's run is worked out when asked for and never stored, so a viewer may ask.
import { LRUCache } from 'lru-cache';
import { toTheEnd } from '../../db/statement-scope.js';
import { loadResult } from '../designs/results.js';
import type { PeriodAnalysisInput } from '../generated/types.js';
import { loadPackedProblem } from '../problems/problem-store.js';
import { readable } from '../shared/access.js';
import { readerId, type Caller } from '../shared/caller.js';
import { placingFaults, refusal } from '../shared/errors.js';
import { checkOneOf } from '../shared/input.js';
import { MAX_PERIOD_VALUES } from '../shared/limits.js';
import { workerTasks } from '../shared/worker-threads.js';
import type { PeriodTable } from './period-table.js';

/** A model's controls decide how many steps its run takes. */
const MOST_SECONDS = 120;
const inThread = workerTasks<typeof import('./period-table.js')>(
  new URL('./period-table.js', import.meta.url),
  MOST_SECONDS,
);

const RUNS_KEPT = 16;
const KEPT_MILLISECONDS = 15 * 60_000;

/** Designs and versions never change, so all who may see one share its run. */
const recent = new LRUCache<string, PeriodTable, () => Promise<PeriodTable>>({
  max: RUNS_KEPT,
  maxSize: MAX_PERIOD_VALUES,
  sizeCalculation: ({ grids }) => Object.values(grids).reduce((size, { values }) => size + values.length, 0),
  ttl: KEPT_MILLISECONDS,
  ttlAutopurge: true,
  updateAgeOnGet: true,
  // Those who wait for a run still get it when others push it out.
  ignoreFetchAbort: true,
  fetchMethod: (_id, _stale, { context: tabulate }) => tabulate(),
});

export async function analyseRun(
  caller: Caller,
  input: PeriodAnalysisInput,
): Promise<{ table: PeriodTable; scenarioVersionId: string }> {
  readerId(caller);
  checkOneOf(input, 'designId', 'scenarioVersionId');
  const row = input.designId == null ? undefined : await readable(caller, 'Design', input.designId);
  if (row && !row.period)
    throw refusal('MISSING', 'The design was made for steady states only, so it has no run.', ['designId']);
  const id = row?.scenarioVersionId ?? (await readable(caller, 'ScenarioVersion', input.scenarioVersionId ?? '')).id;
  const tabulate = async (): Promise<PeriodTable> => {
    if (!row) return inThread(caller, 'tabulatePeriod', { problem: await loadPackedProblem(caller.db, id) });
    const { design, ...inputs } = await loadResult(caller, row);
    return inThread(caller, 'tabulatePeriod', inputs, design);
  };
  const field = row ? 'designId' : 'scenarioVersionId';
  const table = toTheEnd(() => recent.forceFetch(`${field} ${row?.id ?? id}`, { context: tabulate }));
  return { table: await placingFaults(table, () => [field]), scenarioVersionId: id };
}
