// Runs each task under several seeds at once, on the calling thread and on threads of its own.
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import type { Model } from '../network/model.js';
import { Random } from '../search/random.js';
import { Annealer, type Outcome, type Task } from './annealer.js';
import type { LayoutState } from './layout-state.js';

export interface ChainSettings {
  count: number;
  threads: number;
  seed: number;
  keep: number;
}

export interface ThreadSetup {
  model: Model;
  withCover: boolean;
  keep: number;
  /** Shared: 1 once the search is to end. */
  stop: Int32Array;
  /** Shared: the trees that the thread has priced. */
  priced: Uint32Array;
}

const POLL_MILLISECONDS = 2;
/** A thread that takes longer to answer a stop is still starting, or has nothing better than the calling thread. */
const GRACE_MILLISECONDS = 30;

export class ParallelChains {
  private readonly annealer: Annealer;
  private readonly random: Random;
  private readonly stop = new Int32Array(new SharedArrayBuffer(4));
  private readonly threads: { worker: Worker; priced: Uint32Array; answer?: Outcome }[];
  private failure: Error | undefined;

  /** `poll` is called often on the calling thread with the trees priced so far, and returns true to end the search. */
  constructor(
    state: LayoutState,
    private readonly settings: ChainSettings,
    private readonly poll: (treesPriced: number) => boolean,
  ) {
    const { count, threads, seed, keep } = settings;
    this.random = new Random(seed);
    this.annealer = new Annealer(state, keep, () => this.shouldStop());
    this.threads = Array.from({ length: Math.min(count, threads) - 1 }, (_, index) => {
      const priced = new Uint32Array(new SharedArrayBuffer(4));
      const workerData: ThreadSetup = { model: state.model, withCover: state.withCover, keep, stop: this.stop, priced };
      // Flags such as --input-type are meant for the program that called us, and would stop the thread from starting.
      const worker = new Worker(new URL('./chain-worker.js', import.meta.url), { workerData, execArgv: [] });
      worker.on('message', (outcome: Outcome) => (this.threads[index].answer = outcome));
      worker.on('error', (error) => (this.failure = error));
      return { worker, priced };
    });
  }

  /** The outcomes are in the order of their seeds, whichever thread took them. */
  async run(task: Task): Promise<Outcome[]> {
    const seeds = Array.from({ length: this.settings.count }, () => this.random.below(2 ** 31));
    this.threads.forEach((thread, index) => {
      thread.answer = undefined;
      thread.worker.postMessage([task, seeds[index]]);
    });
    const own = seeds.slice(this.threads.length).map((seed) => this.annealer.run(task, seed));

    for (let givesUpAt = Infinity; ; await sleep(POLL_MILLISECONDS)) {
      if (this.failure) throw this.failure;
      if (this.shouldStop()) givesUpAt = Math.min(givesUpAt, performance.now() + GRACE_MILLISECONDS);
      const answers = this.threads.flatMap(({ answer }) => answer ?? []);
      if (answers.length === this.threads.length || performance.now() >= givesUpAt) return [...answers, ...own];
    }
  }

  async close(): Promise<void> {
    await Promise.all(this.threads.map(({ worker }) => worker.terminate()));
  }

  private shouldStop(): boolean {
    let { treesPriced } = this.annealer;
    for (const { priced } of this.threads) treesPriced += Atomics.load(priced, 0);
    if (this.poll(treesPriced)) Atomics.store(this.stop, 0, 1);
    return this.stop[0] === 1;
  }
}
