// Differences between versions and between designs. The caller may see both sides.
import type { Cost } from '../../core/network/design.js';
import type { Convert } from '../../formats/shared/units.js';
import { costOf, loadPackedDesign } from '../designs/design-store.js';
import { loadInputs } from '../designs/results.js';
import { changesOf, type Changes } from '../../formats/comparison/field-changes.js';
import { loadVersion, type Version } from '../problems/problem-store.js';
import { shownOptions } from '../runs/options.js';
import { related } from '../shared/access.js';
import type { Caller } from '../shared/caller.js';
import type { DesignRow } from '../shared/rows.js';
import { workerTasks } from '../shared/worker-threads.js';
import type { DesignDifferences } from '../../formats/comparison/design-differences.js';

const inThread = workerTasks<typeof import('./differences.js')>(new URL('./differences.js', import.meta.url));

export const MAX_TABLE_DESIGNS = 20;

export async function versionChanges(caller: Caller, base: Version, other: Version): Promise<Changes> {
  const [before, after] = [await loadVersion(caller.db, base), await loadVersion(caller.db, other)];
  return inThread(caller, 'problemDifferences', { problem: before }, { problem: after });
}

export async function inputChanges(
  caller: Caller,
  base: DesignRow,
  other: DesignRow,
  fromSi: Convert,
): Promise<Changes> {
  const optionsOf = async ({ runId }: DesignRow): Promise<object> =>
    shownOptions((await related(caller, 'Run', runId)).options, fromSi);
  const ofOptions = changesOf({ part: 'OPTIONS' }, await optionsOf(base), await optionsOf(other));
  const inputs = [await loadInputs(caller, base), await loadInputs(caller, other)] as const;
  return ofOptions.concat(await inThread(caller, 'problemDifferences', ...inputs));
}

export async function resultChanges(caller: Caller, base: DesignRow, other: DesignRow): Promise<DesignDifferences> {
  const designs = [await loadPackedDesign(caller.db, base.id), await loadPackedDesign(caller.db, other.id)] as const;
  return inThread(caller, 'designDifferences', ...designs);
}

/** A cost in no stated currency may be in any, so it does not match one that is stated. */
export function currenciesDiffer(base: DesignRow, other: DesignRow): boolean {
  return base.currency !== other.currency;
}

export function costChange(base: DesignRow, other: DesignRow): Cost | null {
  if (currenciesDiffer(base, other)) return null;
  const [before, change] = [base, other].map((row) => ({ isolationValves: 0, tanks: 0, reducers: 0, ...costOf(row) }));
  for (const component of Object.keys(change) as (keyof Cost)[]) change[component] -= before[component];
  return change;
}
