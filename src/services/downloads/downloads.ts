import type { HydrantFlow } from '../../core/reliability/fire-flows/fire-flow-analysis.js';
import {
  COMPARISON_FORMATS,
  EXPORT_FORMATS,
  FIRE_FLOW_FORMATS,
  PROBLEM_FORMATS,
  type ExportOptions,
  type OutputFile,
} from '../../formats/export/export-formats.js';
import { loadResult } from '../designs/results.js';
import { titleOf } from '../designs/title.js';
import { loadPackedProblem, loadParts, loadVersion } from '../problems/problem-store.js';
import { findVisible, related } from '../shared/access.js';
import type { Caller } from '../shared/caller.js';
import { BACKDROP_LISTS, type Part } from '../shared/packing.js';
import type { DesignRow } from '../shared/rows.js';
import { workerTasks } from '../shared/worker-threads.js';
import { originOf } from './origin.js';
import type { StoredDesign } from './write-files.js';

const inThread = workerTasks<typeof import('./write-files.js')>(new URL('./write-files.js', import.meta.url));

function isKeyOf<Table extends object>(table: Table, key: string): key is keyof Table & string {
  return Object.hasOwn(table, key);
}

const DRAWN = ['SVG', 'PDF', 'DXF'];

async function backdropFor(caller: Caller, format: string, scenarioVersionId: string): Promise<Part[]> {
  if (!DRAWN.includes(format)) return [];
  const { networkVersionId } = await related(caller, 'ScenarioVersion', scenarioVersionId);
  return (await loadParts(caller.db, [networkVersionId], BACKDROP_LISTS))[0];
}

async function storedDesign(caller: Caller, design: DesignRow, format: string): Promise<StoredDesign> {
  return {
    result: await loadResult(caller, design),
    title: await titleOf(caller, design),
    origin: format === 'PDF' ? await originOf(caller, design) : undefined,
  };
}

/** Absent unless the caller may see both designs. */
export async function comparisonFileOf(
  caller: Caller,
  ids: { baseId: string; otherId: string },
  format: string,
  options: ExportOptions,
): Promise<OutputFile | undefined> {
  const [base, other] = [
    await findVisible(caller, 'Design', ids.baseId),
    await findVisible(caller, 'Design', ids.otherId),
  ];
  if (!base || !other || !isKeyOf(COMPARISON_FORMATS, format)) return undefined;
  const sides = [await storedDesign(caller, base, format), await storedDesign(caller, other, format)];
  return inThread(
    caller,
    'writeComparison',
    sides,
    await backdropFor(caller, format, other.scenarioVersionId),
    format,
    options,
  );
}

/** Of a design, a scenario version or a fire flow analysis. Absent where the caller may not see it, or it has no such file. */
export async function fileOf(
  caller: Caller,
  id: string,
  format: string,
  options: ExportOptions,
): Promise<OutputFile | undefined> {
  const design = await findVisible(caller, 'Design', id);
  if (design && isKeyOf(EXPORT_FORMATS, format)) {
    const backdrop = await backdropFor(caller, format, design.scenarioVersionId);
    return inThread(caller, 'writeDesign', await storedDesign(caller, design, format), backdrop, format, options);
  }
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
  return inThread(
    caller,
    'writeProblem',
    await loadVersion(caller.db, version),
    await backdropFor(caller, format, version.id),
    format,
    options,
  );
}

export function templateFile(caller: Caller): Promise<OutputFile> {
  return inThread(caller, 'writeTemplate');
}
