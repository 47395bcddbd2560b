import { purgeDeleted } from '../services/deletions/purge.js';
import { measureStorage } from '../services/projects/storage.js';
import { thinOldRuns } from '../services/runs/thinning.js';
import type { Backend } from '../services/shared/backend.js';

export const UPKEEP_MILLISECONDS = 60_000;

/** What every worker does from time to time. Each call does a bounded amount, and several workers may call at once. */
export const UPKEEP: ((backend: Backend, stopping: AbortSignal) => Promise<void>)[] = [
  purgeDeleted,
  thinOldRuns,
  measureStorage,
];
