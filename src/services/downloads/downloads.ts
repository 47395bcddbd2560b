import type { HydrantFlow } from '../../core/reliability/fire-flows/fire-flow-analysis.js';
import {
  EXPORT_FORMATS,
  FIRE_FLOW_FORMATS,
  PROBLEM_FORMATS,
  type ExportOptions,
  type OutputFile,
} from '../../formats/export/export-formats.js';
import { loadResult } from '../designs/results.js';
import { titleOf } from '../designs/title.js';
import { loadPackedProblem, loadVersion } from '../problems/problem-store.js';
import { findVisible } from '../shared/access.js';
import type { Caller } from '../shared/caller.js';
import { workerTasks } from '../shared/worker-threads.js';

const inThread = workerTasks<typeof import('./write-files.js')>(new URL('./write-files.js', import.meta.url));

function isKeyOf<Table extends object>(table: Table, key: string): key is keyof Table & string {
  return Object.hasOwn(table, key);
}

/** Of a design, a scenario version or a fire flow analysis. Absent where the caller may not see it, or it has no such file. */
export async function fileOf(
  caller: Caller,
  id: string,
  format: string,
  options: ExportOptions,
): Promise<OutputFile | undefined> {
  const design = await findVisible(caller, 'Design', id);
  if (design && isKeyOf(EXPORT_FORMATS, format))
    return inThread(caller, 'writeDesign', await loadResult(caller, design), format, {
      ...options,
      title: await titleOf(caller, design),
    });
  const analysis = await findVisible(caller, 'FireFlowAnalysis', id);
  if (analysis?.summary && isKeyOf(FIRE_FLOW_FORMATS, format)) {
    const rows = await caller.db.hydrantFlow.findMany({
      where: { analysisId: analysis.id },
      orderBy: { position: 'asc' },
    });
    const hydrants = rows.map(({ result }) => result as unknown as HydrantFlow);
    // Only its units and places are written, which no study varies.
    const problem = await loadPackedProblem(caller.db, analysis.scenarioVersionId);
    return inThread(caller, 'writeFireFlows', { problem }, { ...analysis.summary, hydrants }, format, options);
  }
  const version = await findVisible(caller, 'ScenarioVersion', id);
  if (!version || !isKeyOf(PROBLEM_FORMATS, format)) return undefined;
  return inThread(caller, 'writeProblem', await loadVersion(caller.db, version), format, options);
}

export function templateFile(caller: Caller): Promise<OutputFile> {
  return inThread(caller, 'writeTemplate');
}
