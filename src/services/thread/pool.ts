// Whatever takes time in proportion to a network runs here, away from the event loop.
import { Piscina } from 'piscina';
import { ImportError } from '../../formats/notes.js';
import { signedIn, type Caller } from '../caller.js';
import { Turns } from '../turns.js';
import type { Answer, Tasks } from './tasks.js';

const THREADS = 4;
// More than one, so that a small edit does not wait for the same user's large upload.
const THREADS_A_USER = 2;
const IDLE_MILLISECONDS = 60_000;
const HEAP_MEGABYTES = 2048;
/** For tasks whose time no size limit bounds: a model's controls decide how many steps its run takes. */
const MOST_SECONDS: Partial<Record<keyof Tasks, number>> = { tabulatePeriod: 120 };

let pool: Piscina | undefined;
const turns = new Turns();

function startPool(): Piscina {
  return new Piscina({
    filename: new URL('tasks.js', import.meta.url).href,
    // Starting a thread takes far longer than an edit, so one stays.
    minThreads: 1,
    maxThreads: THREADS,
    idleTimeout: IDLE_MILLISECONDS,
    // A thread that waits on an atomic cannot collect what a large upload left behind.
    atomics: 'disabled',
    resourceLimits: { maxOldGenerationSizeMb: HEAP_MEGABYTES },
  });
}

function tooLarge(message: string): Answer<never> {
  return { faults: [{ code: 'TOO_LARGE', message, path: [] }] };
}

async function run(name: keyof Tasks, args: unknown[]): Promise<unknown> {
  const seconds = MOST_SECONDS[name];
  const signal = seconds === undefined ? undefined : AbortSignal.timeout(seconds * 1000);
  try {
    return await (pool ??= startPool()).run({ name, args }, { signal });
  } catch (error) {
    if (signal?.aborted) return tooLarge(`This takes more than ${seconds} seconds.`);
    if ((error as NodeJS.ErrnoException).code !== 'ERR_WORKER_OUT_OF_MEMORY') throw error;
    return tooLarge(`This needs more than ${HEAP_MEGABYTES} MB of memory.`);
  }
}

/** Throws the task's `InputError`, which would otherwise lose its faults and warnings on the way. */
export async function inThread<Name extends keyof Tasks>(
  caller: Caller,
  name: Name,
  ...args: Parameters<Tasks[Name]>
): Promise<Awaited<ReturnType<Tasks[Name]>>> {
  const answer = (await turns.take(signedIn(caller).userId, THREADS_A_USER, () => run(name, args))) as Answer<
    Awaited<ReturnType<Tasks[Name]>>
  >;
  if ('faults' in answer) throw new ImportError(answer.faults, answer.warnings ?? []);
  return answer.value;
}
