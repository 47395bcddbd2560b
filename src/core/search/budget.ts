// The time that a piece of work may take. Without a deadline, the work bounds itself by counting steps.

/** Without a deadline, someone is waiting for a network of up to so many nodes. It gets about a third of the effort. */
export const SMALL_NODES = 40;

export class Budget {
  constructor(
    /** On the clock of `performance.now()`. */
    private readonly deadline: number = Infinity,
    readonly isCancelled: () => boolean = () => false,
  ) {}

  get isTimed(): boolean {
    return this.deadline !== Infinity;
  }

  secondsLeft(): number {
    return Math.max(0, (this.deadline - performance.now()) / 1000);
  }

  /** Cheap enough to ask a thousand times a second. */
  isSpent(): boolean {
    return this.isCancelled() || performance.now() >= this.deadline;
  }

  /** The first part of what is left. */
  share(fraction: number): Budget {
    return this.isTimed ? this.reserving(this.secondsLeft() * (1 - fraction)) : this;
  }

  /** Ends early enough to leave these seconds for what follows. */
  reserving(seconds: number): Budget {
    return new Budget(this.deadline - seconds * 1000, this.isCancelled);
  }
}
