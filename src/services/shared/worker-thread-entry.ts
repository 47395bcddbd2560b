// The entry of the pool's threads. Arguments and results are plain data.
import { getPriority, setPriority } from 'node:os';
import { InputError, type Fault } from '../../core/network/fault.js';
import { ImportError } from '../../formats/shared/notes.js';

/** Between the thread that answers requests and the solvers. */
const PRIORITY = 5;

// Elsewhere a priority is the whole process's.
if (process.platform === 'linux') setPriority(Math.max(getPriority(), PRIORITY));

/** A call of a function that the module at `url` exports. */
export interface Task {
  url: string;
  name: string;
  args: unknown[];
}

export type Answer = { value: unknown } | { faults: Fault[]; warnings?: Fault[] };

export default async function perform({ url, name, args }: Task): Promise<Answer> {
  const functions = (await import(url)) as Record<string, (...args: unknown[]) => unknown>;
  try {
    return { value: await functions[name](...args) };
  } catch (error) {
    if (error instanceof InputError)
      return { faults: error.faults, warnings: error instanceof ImportError ? error.warnings : [] };
    throw error;
  }
}
