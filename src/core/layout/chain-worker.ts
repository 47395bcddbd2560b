// The entry point of a search thread: it anneals each task that it is sent.
import { parentPort, workerData } from 'node:worker_threads';
import { Annealer, type Task } from './annealer.js';
import { LayoutState } from './layout-state.js';
import type { ThreadSetup } from './parallel-chains.js';

const { model, withCover, keep, stop, priced } = workerData as ThreadSetup;
const annealer: Annealer = new Annealer(new LayoutState(model, withCover), keep, () => {
  Atomics.store(priced, 0, annealer.treesPriced);
  return Atomics.load(stop, 0) === 1;
});

parentPort?.on('message', ([task, seed]: [Task, number]) => {
  const outcome = annealer.run(task, seed);
  Atomics.store(priced, 0, annealer.treesPriced);
  parentPort?.postMessage(outcome);
});
