// A team's activity log as it grows, or one project's part of it. The migration's trigger numbers the entries.
import type { Activity, ActivityEvent } from '../../db/generated/client.js';
import { watch } from '../accounts/subscriptions.js';
import type { Caller } from '../shared/caller.js';
import { followNumbered } from '../shared/follow.js';
import { ownedList, type List } from '../shared/pages.js';

export type FeedEvent = ActivityEvent & { activity: Activity };

const OWNERS = { Team: 'teamId', Project: 'projectId' } as const;

export type FeedOwner = keyof typeof OWNERS;

/** Newest first. */
export function activityEvents(type: FeedOwner): List<ActivityEvent> {
  return ownedList('ActivityEvent', OWNERS[type], { order: [['t.sequence', 'int']], descending: true });
}

export function watchActivity(
  caller: Caller,
  type: FeedOwner,
  id: string,
  after?: number | null,
): Promise<AsyncIterableIterator<FeedEvent>> {
  const { activityEvent } = caller.db;
  return watch(caller, type, id, after, async (row) => {
    const owned = { [OWNERS[type]]: row.id };
    const start = after ?? (await activityEvent.aggregate({ where: owned, _max: { sequence: true } }))._max.sequence;
    return followNumbered(caller.hub, `activity:${row.id}`, start ?? 0, async (seen, take) => {
      const where = { ...owned, sequence: { gt: seen } };
      return activityEvent.findMany({ where, orderBy: { sequence: 'asc' }, take, include: { activity: true } });
    });
  });
}
