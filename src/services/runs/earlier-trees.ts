import type { TreeImprovedEvent } from '../../core/search/events.js';
import type { CandidateTree } from '../../core/network/design.js';
import type { Database } from '../../db/client.js';

const TREES_KEPT = 10;

export function applyExchange(tree: Set<string>, { addedLinkIds, removedLinkIds }: TreeImprovedEvent): void {
  for (const id of removedLinkIds) tree.delete(id);
  for (const id of addedLinkIds) tree.add(id);
}

/** A few of the trees that a run's stored events describe, evenly spread from the first to the last and best. */
export async function earlierTrees(db: Database, runId: string): Promise<CandidateTree[]> {
  const rows = await db.runEvent.findMany({ where: { runId, type: 'TREE_IMPROVED' }, orderBy: { sequence: 'asc' } });
  const stride = Math.ceil(rows.length / TREES_KEPT);
  const tree = new Set<string>();
  return rows.flatMap(({ body }, index) => {
    const event = body as unknown as TreeImprovedEvent & { elapsedSeconds: number };
    applyExchange(tree, event);
    const { cost, treesPriced, elapsedSeconds } = event;
    const kept = index % stride === 0 || index === rows.length - 1;
    return kept ? [{ linkIds: [...tree], cost, treesPriced, elapsedSeconds }] : [];
  });
}
