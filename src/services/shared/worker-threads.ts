// Whatever takes time in proportion to a network runs here, away from the event loop.
import { Piscina } from 'piscina';
import { spend, statementScope } from '../../db/statement-scope.js';
import { ImportError } from '../../formats/shared/notes.js';
import { readerId, type Caller } from './caller.js';
import { ConcurrencyLimit } from './concurrency-limit.js';
import type { Answer, Task } from './worker-thread-entry.js';

const THREADS = 4;
// More than one, so that a small edit does not wait for the same user's large upload.
const THREADS_A_USER = 2;
const IDLE_MILLISECONDS = 60_000;
/** In values of an answer. */
const TASK_WORK = 2000;
const HEAP_MEGABYTES = 2048;

let pool: Piscina | undefined;
const perUser = new ConcurrencyLimit();

function startPool(): Piscina {
  return new Piscina({
    filename: new URL('./worker-thread-entry.js', import.meta.url).href,
    // Starting a thread takes far longer than an edit, so one stays.
    minThreads: 1,
    maxThreads: THREADS,
    idleTimeout: IDLE_MILLISECONDS,
    // A thread that waits on an atomic cannot collect what a large upload left behind.
    atomics: 'disabled',
    resourceLimits: { maxOldGenerationSizeMb: HEAP_MEGABYTES },
  });
}

function tooLarge(message: string): Answer {
  return { faults: [{ code: 'TOO_LARGE', message, path: [] }] };
}

async function run(task: Task, seconds?: number): Promise<Answer> {
  const signal = seconds === undefined ? undefined : AbortSignal.timeout(seconds * 1000);
  try {
    return (await (pool ??= startPool()).run(task, { signal })) as Answer;
  } catch (error) {
    if (signal?.aborted) return tooLarge(`This takes more than ${seconds} seconds.`);
    if ((error as NodeJS.ErrnoException).code !== 'ERR_WORKER_OUT_OF_MEMORY') throw error;
    return tooLarge(`This needs more than ${HEAP_MEGABYTES} MB of memory.`);
  }
}

type ArgumentsOf<F> = F extends (...args: infer Args) => unknown ? Args : never;
type ResultOf<F> = F extends (...args: never[]) => infer Result ? Awaited<Result> : never;

/** Throws the task's `InputError`, which would otherwise lose its faults and warnings on the way. */
type InThread<Module> = <Name extends keyof Module & string>(
  caller: Caller,
  name: Name,
  ...args: ArgumentsOf<Module[Name]>
) => Promise<ResultOf<Module[Name]>>;

/** Calls the functions of a module in worker threads. `seconds` is for those whose time no size limit bounds. */
export function workerTasks<Module>(module: URL, seconds?: number): InThread<Module> {
  return async (caller, name, ...args) => {
    const task = { url: module.href, name, args };
    const scope = statementScope.getStore();
    spend(TASK_WORK);
    const inTurn = (): Promise<Answer> =>
      perUser.run(readerId(caller), THREADS_A_USER, () => {
        // A task that has started is left to finish: stopping it would cost its thread.
        scope?.signal?.throwIfAborted();
        // Its request may have moved while it waited.
        spend(0, scope);
        return run(task, seconds);
      });
    const answer = await (scope ? scope.offTheClock(inTurn) : inTurn());
    if ('faults' in answer) throw new ImportError(answer.faults, answer.warnings ?? []);
    return answer.value as never;
  };
}
