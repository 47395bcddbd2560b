import { setTimeout as sleep } from 'node:timers/promises';
import { statementScope, type Meter, type StatementScope } from '../../db/statement-scope.js';
import { ConcurrencyLimit } from '../../services/shared/concurrency-limit.js';
import type { Limits } from '../../services/shared/limits.js';
import { Deadline } from './deadline.js';
import { refusal } from './errors.js';
import { Foreground } from './foreground.js';

/** What one user, or one address that has not signed in, is using of this server. */
interface Usage {
  /** Requests that may still be made at once. It refills evenly over a minute. */
  allowance: number;
  refilledAt: number;
  subscriptions: number;
  sockets: number;
}

const HELD = { subscriptions: 'maxSubscriptions', sockets: 'maxSockets' } as const;
const MINUTE = 60_000;
const DOCUMENT_CHARACTERS = 100_000;
const LONGEST_WAIT = 10_000;
/** A large answer keeps the server from others for as long as many small ones. */
const BYTES_A_REQUEST = 100_000;
const LARGE_BODY_BYTES = 1_000_000;
const ENDED = refusal('BAD_REQUEST', 'The request has ended.');

export class Callers {
  readonly foreground: Foreground;
  /** A share of its own for checking a socket's documents, which cannot move to the background. */
  private readonly checking: Foreground;
  private readonly usages = new Map<string, Usage>();
  private readonly concurrency = new ConcurrencyLimit();
  private readonly largeBodies = new ConcurrencyLimit();
  private readonly connections = new ConcurrencyLimit();
  private sweptAt = 0;

  constructor(
    private readonly limits: Limits,
    private readonly now = (): number => performance.now(),
  ) {
    this.foreground = new Foreground(limits, now);
    this.checking = new Foreground({ maxForegroundWork: DOCUMENT_CHARACTERS }, now);
  }

  /** Counts one request, or throws. */
  admit(caller: string): void {
    this.foreground.arrive(caller);
    this.checking.arrive(caller);
    const usage = this.usageOf(caller);
    const rate = this.limits.maxRequestsPerMinute;
    if (usage.allowance >= 1) return void usage.allowance--;
    const retryAfterSeconds = Math.ceil(((1 - usage.allowance) * 60) / rate);
    const message = `The limit is ${rate} requests a minute. Try again in ${retryAfterSeconds} s.`;
    throw refusal('RATE_LIMITED', message, { retryAfterSeconds });
  }

  chargeAnswer(caller: string, bytes: number): void {
    this.usageOf(caller).allowance -= Math.floor(bytes / BYTES_A_REQUEST);
  }

  /** Charges a socket's message. A subscription cannot be refused halfway, so past the rate it waits instead. */
  async pace(caller: string, bytes: number): Promise<void> {
    if (bytes < BYTES_A_REQUEST) return;
    this.chargeAnswer(caller, bytes);
    const debt = -this.usageOf(caller).allowance;
    if (debt > 0) await sleep((debt / this.limits.maxRequestsPerMinute) * MINUTE, undefined, { ref: false });
  }

  /** Waits until the caller may have a socket's document checked, or throws if that is too long. */
  async paceDocument(caller: string, length: number): Promise<void> {
    const wait = this.checking.waitFor(caller, length);
    if (wait > LONGEST_WAIT) {
      const retryAfterSeconds = Math.ceil((wait - LONGEST_WAIT) / 1000);
      const message = `Too many long documents at once. Try again in ${retryAfterSeconds} s.`;
      throw refusal('RATE_LIMITED', message, { retryAfterSeconds });
    }
    this.checking.charge(caller, length);
    if (wait > 0) await sleep(wait, undefined, { ref: false });
  }

  /** Large bodies go one at a time: Postgres stores them at full priority, whichever process asks. */
  inTurn<T>(caller: string, work: () => Promise<T>, bodyBytes = 0): Promise<T> {
    const inTurn = (): Promise<T> => this.concurrency.run(caller, this.limits.maxConcurrentRequests, work);
    return bodyBytes > LARGE_BODY_BYTES ? this.largeBodies.run(caller, 1, inTurn) : inTurn();
  }

  /** Runs a request within its share of the database. Its reads end when it does, or `gone` aborts, or time is up. */
  async bounded<T>(caller: string, gone: AbortSignal, work: () => T | Promise<T>, meter?: Meter): Promise<T> {
    const { maxRequestSeconds, maxCallerConnections } = this.limits;
    const ending = new AbortController();
    const end = (): void => ending.abort(ENDED);
    const deadline = new Deadline(maxRequestSeconds * 1000, () => {
      const message = `The request takes more than ${maxRequestSeconds} seconds. Ask for less at once.`;
      ending.abort(refusal('LIMIT_EXCEEDED', message, { limit: 'maxRequestSeconds' }));
    });
    const own = new ConcurrencyLimit();
    const scope: StatementScope = {
      inTurn: (read, signal) =>
        own.run(caller, 1, () => {
          signal?.throwIfAborted();
          return this.connections.run(caller, maxCallerConnections, read);
        }),
      signal: ending.signal,
      offTheClock: (task) => deadline.pausedFor(task),
      meter,
    };
    if (gone.aborted) end();
    gone.addEventListener('abort', end);
    try {
      return await statementScope.run(scope, async () => work());
    } finally {
      gone.removeEventListener('abort', end);
      deadline.stop();
      // An error can answer a query while its other fields are still being read.
      end();
    }
  }

  /** Counts something that stays open, or throws. Returns the function to call, once, when it closes. */
  hold(caller: string, what: keyof typeof HELD): () => void {
    const usage = this.usageOf(caller);
    const limit = HELD[what];
    if (usage[what] >= this.limits[limit]) {
      throw refusal('LIMIT_EXCEEDED', `A user may have ${this.limits[limit]} ${what} open. Close one first.`, {
        limit,
      });
    }
    usage[what]++;
    return () => void usage[what]--;
  }

  private usageOf(caller: string): Usage {
    if (this.now() - this.sweptAt > MINUTE) this.forgetIdle();
    const allowance = this.limits.maxRequestsPerMinute;
    const usage = this.usages.get(caller) ?? {
      allowance,
      refilledAt: this.now(),
      subscriptions: 0,
      sockets: 0,
    };
    this.usages.set(caller, usage);
    return this.refilled(usage);
  }

  private refilled(usage: Usage): Usage {
    const [now, rate] = [this.now(), this.limits.maxRequestsPerMinute];
    usage.allowance = Math.min(rate, usage.allowance + ((now - usage.refilledAt) / MINUTE) * rate);
    usage.refilledAt = now;
    return usage;
  }

  private forgetIdle(): void {
    this.sweptAt = this.now();
    for (const [caller, usage] of this.usages) {
      const rested = this.refilled(usage).allowance === this.limits.maxRequestsPerMinute;
      if (rested && usage.subscriptions + usage.sockets === 0) this.usages.delete(caller);
    }
  }
}
