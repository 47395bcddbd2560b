// Unsaved changes are kept for the browser's tab, so that they outlast a reload or a sign-in that has run out.
import { isEmpty, type Patch } from './model/draft';

export interface Work {
  /** Of the version that the changes are to. */
  number: number;
  patch: Patch;
}

const keyOf = (scenarioId: string): string => `pipewright.edits.${scenarioId}`;

export const keptWork = (scenarioId: string): Work | null =>
  JSON.parse(sessionStorage.getItem(keyOf(scenarioId)) ?? 'null') as Work | null;

export const forgetWork = (scenarioId: string): void => sessionStorage.removeItem(keyOf(scenarioId));

export function keepWork(scenarioId: string, work: Work): void {
  forgetWork(scenarioId);
  if (isEmpty(work.patch)) return;
  // Lines are drawn again from their ends and bends.
  const edges = work.patch.edges.map(([id, edge]) => [id, edge && { ...edge, line: [] }]);
  try {
    sessionStorage.setItem(keyOf(scenarioId), JSON.stringify({ ...work, patch: { ...work.patch, edges } }));
  } catch {
    // There is no room. The page still asks before it is left.
  }
}
