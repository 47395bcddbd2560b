// A team's activity log as it grows, or one project's part of it. The migration's trigger numbers the entries.
import { Prisma, type Activity, type ActivityEvent } from '../../db/generated/client.js';
import { watch } from '../accounts/subscriptions.js';
import { isMember } from '../shared/access.js';
import { activity } from '../shared/activity.js';
import type { Caller } from '../shared/caller.js';
import { followNumbered } from '../shared/follow.js';
import { ownedList, type List } from '../shared/pages.js';
import { SUBJECTS_OPEN_TO_GUESTS } from '../sharing/open-fields.js';

export type FeedEvent = ActivityEvent & { activity: Activity };

const OWNERS = { Team: 'teamId', Project: 'projectId' } as const;
const NUMBERS = { Team: 'sequence', Project: 'projectSequence' } as const;

export type FeedOwner = keyof typeof OWNERS;

/** Newest first. */
export function activityEvents(type: FeedOwner): List<Pick<ActivityEvent, 'sequence'>> {
  const number = `t."${NUMBERS[type]}"`;
  const list = ownedList<Pick<ActivityEvent, 'sequence'>>('ActivityEvent', OWNERS[type], {
    order: [[number, 'int']],
    descending: true,
  });
  return { ...list, columns: Prisma.raw(`${number} AS sequence`) };
}

export function projectActivity(caller: Caller, teamId: string): List<Activity> {
  const where = isMember(caller, teamId)
    ? undefined
    : Prisma.sql`t."subjectType" = ANY(${SUBJECTS_OPEN_TO_GUESTS}::text[])`;
  return { ...activity('projectId'), where };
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
    const number = NUMBERS[type];
    const start =
      after ??
      (await activityEvent.aggregate({ where: owned, _max: { sequence: true, projectSequence: true } }))._max[number];
    const isGuest = 'teamId' in row && !isMember(caller, row.teamId);
    const open = isGuest ? { subjectType: { in: SUBJECTS_OPEN_TO_GUESTS } } : undefined;
    return followNumbered(caller.hub, `activity:${row.id}`, start ?? 0, async (seen, take) => {
      const where = { ...owned, activity: open, [number]: { gt: seen } };
      const events = await activityEvent.findMany({
        where,
        orderBy: { [number]: 'asc' },
        take,
        include: { activity: true },
      });
      return events.map((event) => ({ ...event, sequence: event[number] ?? 0 }));
    });
  });
}
