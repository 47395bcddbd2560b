// Tells the caller of an analysis how far it has come, and lets them stop it.
import { AnalysisStopped, type FailureHooks } from './failure-analysis.js';

const PROGRESS_INTERVAL_MS = 250;

/** Returns what to call before each of the steps. */
export function progressOf(steps: number, { onProgress, shouldStop }: FailureHooks): () => void {
  let [done, reportedAt] = [0, performance.now()];
  return () => {
    if (shouldStop?.()) throw new AnalysisStopped();
    const fraction = done++ / steps;
    if (performance.now() - reportedAt < PROGRESS_INTERVAL_MS) return;
    reportedAt = performance.now();
    onProgress?.(fraction);
  };
}
