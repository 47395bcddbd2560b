import type { Transaction } from '../../db/client.js';
import type { Job } from '../../db/generated/client.js';
import { notify } from '../../db/notifications.js';
import { analysesOf } from '../shared/job-tables.js';
import { markFinished } from './status.js';

export function cancelTopic(id: string): string {
  return `cancel:${id}`;
}

/** Cancels a run or an analysis. False where it had finished. The caller checks permission. */
export async function requestCancel(tx: Transaction, id: string): Promise<boolean> {
  const [job] = await tx.$queryRaw<(Job | undefined)[]>`SELECT * FROM "Job" WHERE id = ${id}::uuid FOR UPDATE`;
  if (!job) return false;
  if (job.cancelRequested) return true;
  const change = { where: { id }, data: { cancelRequestedAt: new Date() } };
  await (job.kind === 'DESIGN' ? tx.run.update(change) : analysesOf(tx, job.kind).update(change));
  // A run that waits between two workers has a best tree, which the next one makes into its design.
  const hasTree = await tx.runEvent.findFirst({
    where: { runId: id, type: 'TREE_IMPROVED' },
    select: { sequence: true },
  });
  if (job.attemptToken === null && !hasTree) {
    await markFinished(tx, job, { status: 'CANCELLED' });
  } else {
    await tx.job.update({ where: { id }, data: { cancelRequested: true } });
    await notify(tx, cancelTopic(id));
  }
  return true;
}
