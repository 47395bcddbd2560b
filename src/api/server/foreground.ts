// Each caller's share of the thread that answers everyone. Work is counted as it is done, in values of an answer,
// because an operation's cost is only a ceiling: most pages of 10,000 hold a few dozen rows.
import { GraphQLError } from 'graphql';
import { LRUCache } from 'lru-cache';
import type { Meter } from '../../db/statement-scope.js';
import type { Limits } from '../../services/shared/limits.js';

const REFILL_MILLISECONDS = 2000;
/** A caller who has the server to itself delays nobody, so one request of its may do this many shares. */
const SHARES_ALONE = 5;
/** For so long after its last request, a caller is taken to be there still. */
const PRESENT_MILLISECONDS = 30_000;
/** The first of a request's work delays others too little to notice, so it counts less, unless it is thrown away. */
const LIGHT = { ofShare: 0.1, counts: 0.2 };
const MOST_CALLERS = 10_000;
/** With a path, graphql does not wrap it again for each of the thousands of fields that may be waiting. */
const MOVED = new GraphQLError('The request has moved to the background.', { path: [] });

export class Foreground {
  /** When each caller's share will be whole again. */
  private readonly wholeAt = new LRUCache<string, number>({ max: MOST_CALLERS });
  private latest = { caller: '', at: -Infinity };
  private otherAt = -Infinity;

  constructor(
    readonly limits: Pick<Limits, 'maxForegroundWork'>,
    private readonly now = (): number => performance.now(),
  ) {}

  /** Notes that the caller is here. */
  arrive(caller: string): void {
    if (caller !== this.latest.caller) this.otherAt = this.latest.at;
    this.latest = { caller, at: this.now() };
  }

  isAlone(caller: string): boolean {
    return this.now() - (caller === this.latest.caller ? this.otherAt : this.latest.at) > PRESENT_MILLISECONDS;
  }

  charge(caller: string, work: number): void {
    if (!this.isAlone(caller)) this.wholeAt.set(caller, this.wholeAfter(caller, work));
  }

  /** Milliseconds until the caller's share would cover this much more. */
  waitFor(caller: string, work: number): number {
    if (this.isAlone(caller)) return 0;
    return Math.max(0, this.wholeAfter(caller, work) - this.now() - REFILL_MILLISECONDS);
  }

  private wholeAfter(caller: string, work: number): number {
    const start = Math.max(this.wholeAt.get(caller) ?? 0, this.now());
    return start + (work / this.limits.maxForegroundWork) * REFILL_MILLISECONDS;
  }
}

export interface Circumstances {
  /** Such a caller would most likely waste a long try, so only its light requests stay. */
  hasWorkInBackground?: boolean;
  hasBegunToAnswer?: () => boolean;
}

/** One request's try at being answered in the foreground. Once it has moved, what it gives is thrown away. */
export class Attempt implements Meter {
  moved = false;
  private done = 0;
  private pinned = false;
  private readonly light: number;
  private readonly most: number;

  constructor(
    private readonly foreground: Foreground,
    private readonly caller: string,
    private readonly circumstances: Circumstances = {},
  ) {
    const share = foreground.limits.maxForegroundWork;
    this.light = LIGHT.ofShare * share;
    this.most = circumstances.hasWorkInBackground && !foreground.isAlone(caller) ? this.light : SHARES_ALONE * share;
  }

  charge(work: number): void {
    this.foreground.charge(this.caller, this.counted(work));
    this.done += work;
  }

  spend(work: number): void {
    if (!this.fits(work)) throw MOVED;
    this.charge(work);
  }

  /** For a change, which cannot be begun again: it moves now, if it could do too much, or never. */
  commitTo(mostWork: number): void {
    this.pinned = this.fits(mostWork);
  }

  private counted(work: number): number {
    const light = Math.min(work, Math.max(0, this.light - this.done));
    return work - light * (1 - LIGHT.counts);
  }

  private fits(work: number): boolean {
    if (this.moved) return false;
    if (this.pinned || this.circumstances.hasBegunToAnswer?.()) return true;
    if (this.done + work <= this.most && this.foreground.waitFor(this.caller, this.counted(work)) === 0) return true;
    this.moved = true;
    this.foreground.charge(this.caller, Math.min(this.done, this.light) * (1 - LIGHT.counts));
    return false;
  }
}
