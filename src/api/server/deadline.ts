/** A timer that stands still while certain work goes on. */
export class Deadline {
  private timer?: NodeJS.Timeout;
  private startedAt = 0;
  private pauses = 0;

  constructor(
    private millisecondsLeft: number,
    private readonly expire: () => void,
  ) {
    this.start();
  }

  async pausedFor<T>(work: () => Promise<T>): Promise<T> {
    this.stop();
    try {
      return await work();
    } finally {
      if (--this.pauses === 0) this.start();
    }
  }

  stop(): void {
    if (this.pauses++ > 0) return;
    clearTimeout(this.timer);
    this.millisecondsLeft -= performance.now() - this.startedAt;
  }

  private start(): void {
    this.startedAt = performance.now();
    this.timer = setTimeout(this.expire, Math.min(Math.max(this.millisecondsLeft, 0), 2 ** 31 - 1));
  }
}
