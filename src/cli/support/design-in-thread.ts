// Designing blocks its thread, so it gets one of its own and this one stays free to hear Ctrl-C.
import { Worker } from 'node:worker_threads';
import type { DesignEvent, Phase } from '../../core/search/events.js';
import type { DesignOutcome } from '../../core/network/design.js';
import { InputError } from '../../core/network/fault.js';
import { figure, money } from '../../formats/results/words.js';
import type { DesignJob, DesignMessage } from './design-thread.js';
import { EXIT, showStatus } from './terminal.js';

const PHASES: Record<Phase, string> = {
  STARTING_TREE: 'Building a first tree',
  LAYOUT_SEARCH: 'Searching layouts',
  REDUNDANCY: 'Adding redundancy',
  SIZING: 'Sizing pipes',
  VERIFICATION: 'Checking with EPANET',
};
const REDRAW_MILLISECONDS = 200;
/** `npx` and `npm run` pass on the Ctrl-C that the terminal has already sent to the whole group. */
const ECHO_MILLISECONDS = 300;

/** Started before the input is read, so that the two overlap. Until it is given a job it keeps no process alive. */
export function designThread(): Worker {
  const worker = new Worker(new URL('./design-thread.js', import.meta.url));
  worker.unref();
  return worker;
}

export async function designInThread(worker: Worker, job: Omit<DesignJob, 'stop'>): Promise<DesignOutcome> {
  const stop = new Int32Array(new SharedArrayBuffer(4));
  worker.postMessage({ ...job, stop });
  const progress = progressLine(job.problem.currency);
  const timer = setInterval(progress.draw, REDRAW_MILLISECONDS);
  let stoppedAt: number | undefined;
  const interrupt = (): void => {
    if (stoppedAt !== undefined && performance.now() - stoppedAt > ECHO_MILLISECONDS) process.exit(EXIT.interrupted);
    if (stoppedAt !== undefined) return;
    stoppedAt = performance.now();
    Atomics.store(stop, 0, 1);
    showStatus('');
    process.stderr.write('Finishing the best design so far. Press Ctrl-C again to give up.\n');
  };
  process.on('SIGINT', interrupt);
  try {
    return await new Promise<DesignOutcome>((resolve, reject) => {
      worker.on('message', (message: DesignMessage) => {
        if ('event' in message) progress.note(message.event);
        else if ('faults' in message) reject(new InputError(message.faults));
        else resolve(message.outcome);
      });
      worker.on('error', reject);
      worker.on('exit', () => reject(new Error('The designing thread ended without a result.')));
    });
  } finally {
    process.off('SIGINT', interrupt);
    clearInterval(timer);
    showStatus('');
    await worker.terminate();
  }
}

function progressLine(currency: string | undefined): { note: (event: DesignEvent) => void; draw: () => void } {
  const started = performance.now();
  let [phase, trees, best] = ['Starting', '', ''];
  const draw = (): void =>
    showStatus(
      [`${figure((performance.now() - started) / 1000, 1)} s`, phase, trees, best].filter(Boolean).join('  ·  '),
    );
  const note = (event: DesignEvent): void => {
    if (event.type === 'PHASE') phase = PHASES[event.phase];
    if (event.type !== 'PROGRESS') return draw();
    trees = event.treesPriced > 0 ? `${figure(event.treesPriced, 0)} trees` : '';
    best = event.bestCost === undefined ? '' : `best ${money(event.bestCost, currency)}`;
  };
  return { note, draw };
}
