import { setImmediate as nextTurn } from 'node:timers/promises';
import type { DesignEvent } from '../../core/search/events.js';
import type { Database, Transaction } from '../../db/client.js';
import type { RunStatus } from '../../db/generated/enums.js';
import { notify } from '../../db/notifications.js';
import type { Backend } from '../shared/backend.js';
import { follow, type Batch } from '../shared/follow.js';
import { ownedList } from '../shared/pages.js';

export interface StartedEvent {
  type: 'STARTED';
  /** Above 1 where a worker takes over from another. */
  attempt: number;
  elapsedSeconds: number;
}

export interface FinishedEvent {
  type: 'FINISHED';
  status: RunStatus;
  designId?: string;
  failureReason?: string;
  elapsedSeconds: number;
}

export type RunEventBody = DesignEvent | StartedEvent | FinishedEvent;

export interface StoredRunEvent {
  runId: string;
  sequence: number;
  createdAt: Date;
  body: RunEventBody;
}

const EVENTS_A_READ = 200;

export const eventsTopic = (runId: string): string => `run:${runId}`;

/**
 * Numbers the events on from `after`. The caller holds the job's row, so nobody else is numbering. Repeating a call
 * is harmless, which matters when the answer to a commit is lost.
 */
export async function appendEvents(
  tx: Transaction,
  runId: string,
  after: number,
  bodies: RunEventBody[],
): Promise<void> {
  await tx.$executeRaw`
    WITH counted AS (UPDATE "Run" SET "lastSequence" = ${after + bodies.length} WHERE id = ${runId}::uuid)
    INSERT INTO "RunEvent" ("runId", sequence, type, body)
    SELECT ${runId}::uuid, ${after}::int + position, body->>'type', body
    FROM jsonb_array_elements(${JSON.stringify(bodies)}::jsonb) WITH ORDINALITY AS given(body, position)
    ON CONFLICT DO NOTHING`;
  await notify(tx, eventsTopic(runId));
}

async function readEvents(db: Database, runId: string, after: number): Promise<Batch<StoredRunEvent>> {
  // The run is read first: every event up to its last is then there to be read.
  const { finishedAt, lastSequence } = await db.run.findUniqueOrThrow({
    where: { id: runId },
    select: { finishedAt: true, lastSequence: true },
  });
  const upTo = Math.min(lastSequence, after + EVENTS_A_READ);
  const items = await db.$queryRaw<StoredRunEvent[]>`
    SELECT "runId", sequence, "createdAt", body FROM "RunEvent"
    WHERE "runId" = ${runId}::uuid AND sequence > ${after} AND sequence <= ${upTo} ORDER BY sequence`;
  const caughtUp = upTo === lastSequence;
  return { items, caughtUp, done: caughtUp && finishedAt !== null };
}

const waitingReads = new WeakMap<Database, Map<string, Promise<Batch<StoredRunEvent>>>>();

/** Subscribers who are woken together share one read. None joins a read that has begun, which might miss their event. */
function sharedRead(db: Database, runId: string, after: number): Promise<Batch<StoredRunEvent>> {
  const waiting = waitingReads.get(db) ?? new Map<string, Promise<Batch<StoredRunEvent>>>();
  const key = `${runId} ${after}`;
  const read =
    waiting.get(key) ??
    nextTurn().then(() => {
      waiting.delete(key);
      return readEvents(db, runId, after);
    });
  waitingReads.set(db, waiting.set(key, read));
  return read;
}

/** The run's events after a cursor, stored and then live, up to its last. The caller checks permission. */
export function followRunEvents(
  { db, hub }: Backend,
  runId: string,
  afterSequence = 0,
): AsyncIterableIterator<StoredRunEvent> {
  let after = afterSequence;
  return follow(hub, eventsTopic(runId), async () => {
    const batch = await sharedRead(db, runId, after);
    after = batch.items.at(-1)?.sequence ?? after;
    return batch;
  });
}

export const runEvents = ownedList<StoredRunEvent>('RunEvent', 'runId', { order: [['t.sequence', 'int']] });
