import { once } from 'node:events';
import { parentPort } from 'node:worker_threads';
import { design } from '../../core/design/design.js';
import type { DesignEvent } from '../../core/search/events.js';
import type { DesignOptions } from '../../core/search/options.js';
import type { DesignOutcome } from '../../core/network/design.js';
import { InputError, type Fault } from '../../core/network/fault.js';
import type { Problem } from '../../core/network/problem.js';

export interface DesignJob {
  problem: Problem;
  options: Partial<DesignOptions>;
  threads?: number;
  /** Shared memory, set to 1 to ask for the best design so far. */
  stop: Int32Array;
}

export type DesignMessage = { event: DesignEvent } | { outcome: DesignOutcome } | { faults: Fault[] };

/** A slow start must still leave time to design. */
const LEAST_SHARE_OF_LIMIT = 0.8;

if (!parentPort) throw new Error('This module is a worker thread.');
const port = parentPort;
const send = (message: DesignMessage): void => port.postMessage(message);
const [{ problem, options, threads, stop }] = (await once(port, 'message')) as [DesignJob];

// Whoever gave the limit is counting from the command's start.
const limit = options.timeLimitSeconds;
if (limit) options.timeLimitSeconds = Math.max(limit - process.uptime(), limit * LEAST_SHARE_OF_LIMIT);

try {
  const shouldStop = (): boolean => Atomics.load(stop, 0) === 1;
  send({ outcome: await design(problem, options, { threads, shouldStop, onEvent: (event) => send({ event }) }) });
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  send({ faults: error.faults });
}
