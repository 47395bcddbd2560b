import type { Transaction } from '../db/client.js';
import type { Report, Task, Verdict } from './solver/messages.js';

/** What differs between a run and an analysis, for one attempt. */
export interface Work {
  task: Task;
  /** Taken by earlier attempts. */
  secondsSpent: number;
  hear(report: Report): void;
  /** False while stopping would lose what an earlier attempt had found. */
  canStop(): boolean;
  /** Whether there is anything to store. It is so at least once a second, which also renews the lease. */
  isDue(): boolean;
  /** Returns the function that stores what is waiting. It may be called again if its transaction fails. */
  takeProgress(): (tx: Transaction) => Promise<void>;
  /** Stores the result and finishes the job. */
  finish(tx: Transaction, verdict: Verdict, timedOut: boolean): Promise<void>;
}
