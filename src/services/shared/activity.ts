import type { Transaction } from '../../db/client.js';
import type { Activity } from '../../db/generated/client.js';
import type { Mutation } from '../generated/types.js';
import { signedIn, type Caller } from './caller.js';
import { NEWEST_FIRST, ownedList, type List } from './pages.js';
import type { NodeType } from './rows.js';

export type Action = keyof Mutation | 'projectExport';

export interface ActivityEntry {
  action: Action;
  type: NodeType;
  /** Its team's and project's logs get the entry. Without a team it goes to the account's. */
  subject: { id: string; teamId?: string; projectId?: string | null };
  summary: string;
}

/** Call it in the transaction that takes the action. */
export async function logActivity(tx: Transaction, actorId: string, entry: ActivityEntry): Promise<void> {
  const { action, type, subject, summary } = entry;
  const teamId = type === 'Team' ? subject.id : subject.teamId;
  const projectId = type === 'Project' ? subject.id : subject.projectId;
  const data = { actorId, teamId, projectId, action, subjectType: type, subjectId: subject.id, summary };
  await tx.activity.create({ data });
}

/** Does the work and logs the entry that it reports, or neither. Returns the id of the entry's subject. */
export function logged(caller: Caller, work: (tx: Transaction) => Promise<ActivityEntry>): Promise<string> {
  const { userId } = signedIn(caller);
  return caller.db.$transaction(async (tx) => {
    const entry = await work(tx);
    await logActivity(tx, userId, entry);
    return entry.subject.id;
  });
}

export function activity(owner: 'teamId' | 'projectId'): List<Activity> {
  return ownedList('Activity', owner, NEWEST_FIRST);
}
