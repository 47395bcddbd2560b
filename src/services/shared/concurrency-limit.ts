interface Queue {
  running: number;
  waiting: (() => void)[];
}

/** Beyond a few at once, one caller's tasks wait for each other, which leaves room for everyone else's. */
export class ConcurrencyLimit {
  private readonly queues = new Map<string, Queue>();

  async run<T>(caller: string, atOnce: number, work: () => Promise<T>): Promise<T> {
    const queue = this.queues.get(caller) ?? { running: 0, waiting: [] };
    this.queues.set(caller, queue);
    if (queue.running < atOnce) queue.running++;
    else await new Promise<void>((resolve) => queue.waiting.push(resolve));
    try {
      return await work();
    } finally {
      const next = queue.waiting.shift();
      if (next) next();
      else if (--queue.running === 0) this.queues.delete(caller);
    }
  }
}
