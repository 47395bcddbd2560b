import type { ExportFormat, ExportOptions, OutputFile, ProblemFormat } from '../../formats/export/export-formats.js';
import { loadResult } from '../designs/results.js';
import { loadPackedProblem } from '../problems/problem-store.js';
import { findVisible } from '../shared/access.js';
import type { Caller } from '../shared/caller.js';
import { workerTasks } from '../shared/worker-threads.js';

const inThread = workerTasks<typeof import('./write-files.js')>(new URL('./write-files.js', import.meta.url));

export async function designFile(
  caller: Caller,
  id: string,
  format: ExportFormat,
  options: ExportOptions,
): Promise<OutputFile | undefined> {
  const design = await findVisible(caller, 'Design', id);
  return design && inThread(caller, 'writeDesign', await loadResult(caller, design), format, options);
}

export async function problemFile(
  caller: Caller,
  id: string,
  format: ProblemFormat,
  options: ExportOptions,
): Promise<OutputFile | undefined> {
  const version = await findVisible(caller, 'ScenarioVersion', id);
  return version && inThread(caller, 'writeProblem', await loadPackedProblem(caller.db, version.id), format, options);
}

export function templateFile(caller: Caller): Promise<OutputFile> {
  return inThread(caller, 'writeTemplate');
}
