// Iterators are written out because a generator that is parked on an await ignores `return()`, and would leak.
import { isOutage } from '../../db/connection.js';
import type { Hub } from '../../db/notifications.js';

export interface Batch<T> {
  items: T[];
  /** There were no more, so reading again can wait for the topic. */
  caughtUp?: boolean;
  /** Nothing will follow these. */
  done?: boolean;
}

const OUTAGE_RETRY_MILLISECONDS = 1000;
// For a check that an outage kept from its answer.
const ACCESS_CHECK_MILLISECONDS = 30_000;
const LONGEST_TIMER_MILLISECONDS = 2 ** 31 - 1;
const EVENTS_A_READ = 200;
const END = { done: true, value: undefined } as const;

/**
 * Yields what `read` returns until it returns nothing, then waits for the topic and reads again. It reads only when
 * asked for more, so a slow consumer holds one batch. It waits out a database outage.
 */
export function follow<T>(hub: Hub, topic: string, read: () => Promise<Batch<T>>): AsyncIterableIterator<T> {
  let batch: Batch<T> = { items: [] };
  let position = 0;
  let mayHaveMore = true;
  let closed = false;
  let resume = (): void => {};
  let unlisten: (() => void) | undefined;
  let retry: NodeJS.Timeout | undefined;
  const wake = (): void => {
    mayHaveMore = true;
    resume();
  };
  const close = (): typeof END => {
    closed = true;
    clearTimeout(retry);
    unlisten?.();
    resume();
    return END;
  };
  const refill = async (): Promise<void> => {
    // Listening starts with the first read, so an iterator that is never used leaves nothing behind.
    unlisten ??= hub.listen(topic, wake);
    mayHaveMore = false;
    try {
      [batch, position] = [await read(), 0];
      mayHaveMore ||= batch.items.length > 0 && !batch.caughtUp;
    } catch (error) {
      if (isOutage(error)) retry = setTimeout(wake, OUTAGE_RETRY_MILLISECONDS).unref();
      else throw (close(), error);
    }
  };
  return {
    async next() {
      while (!closed) {
        if (position < batch.items.length) return { done: false, value: batch.items[position++] };
        if (batch.done) break;
        await (mayHaveMore ? refill() : new Promise<void>((resolve) => (resume = resolve)));
      }
      return close();
    },
    return: () => Promise.resolve(close()),
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}

/** Follows stored events that never end. `read` returns at most `count` of those after `seen`, in order. */
export function followNumbered<Event extends { sequence: number }>(
  hub: Hub,
  topic: string,
  after: number,
  read: (seen: number, count: number) => Promise<Event[]>,
): AsyncIterableIterator<Event> {
  let seen = after;
  return follow(hub, topic, async () => {
    const items = await read(seen, EVENTS_A_READ);
    seen = items.at(-1)?.sequence ?? seen;
    return { items, caughtUp: items.length < EVENTS_A_READ };
  });
}

/** Notify this when a user may have lost access to something. */
export function accessTopic(userId: string): string {
  return `access:${userId}`;
}

/** Ends `source` with the error of `check`, which runs whenever the user's access may have changed. */
export function whileAllowed<T>(
  source: AsyncIterableIterator<T>,
  hub: Hub,
  userId: string,
  check: () => Promise<unknown>,
  expiresAt?: Date | null,
): AsyncIterableIterator<T> {
  let refusal: { error: unknown } | undefined;
  let checking = Promise.resolve();
  let unwatch: (() => void) | undefined;
  const close = async (): Promise<typeof END> => {
    unwatch?.();
    await source.return?.();
    return END;
  };
  const recheck = (): void => {
    checking = checking.then(check).then(
      () => {},
      async (error: unknown) => {
        if (isOutage(error)) return;
        refusal = { error };
        await close();
      },
    );
  };
  const watch = (): (() => void) => {
    const timer = setInterval(recheck, ACCESS_CHECK_MILLISECONDS).unref();
    const untilExpiry = (expiresAt?.getTime() ?? Infinity) - Date.now() + 10;
    const expiry = setTimeout(recheck, Math.min(Math.max(untilExpiry, 0), LONGEST_TIMER_MILLISECONDS)).unref();
    const unlisten = hub.listen(accessTopic(userId), recheck);
    // Access may have been lost between the caller's own check and now.
    recheck();
    return () => (clearInterval(timer), clearTimeout(expiry), unlisten());
  };
  return {
    async next() {
      unwatch ??= watch();
      const result = await source.next().catch(async (error: unknown) => {
        await close();
        throw error;
      });
      await checking;
      if (refusal) throw refusal.error;
      return result.done ? close() : result;
    },
    return: close,
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}
