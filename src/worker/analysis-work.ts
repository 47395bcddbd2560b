import { EMPTY_PLAN } from '../core/network/plan.js';
import type { FailureOptions } from '../core/reliability/failures/failure-analysis.js';
import type { Database } from '../db/client.js';
import { loadDesign } from '../services/designs/design-store.js';
import { loadProblem } from '../services/problems/problem-store.js';
import { finishAnalysis } from '../services/runs/results.js';
import type { Work } from './work.js';

const PROGRESS_MILLISECONDS = 600;

export async function analysisWork(db: Database, id: string): Promise<Work> {
  const { design, scenarioVersionId, options } = await db.failureAnalysis.findUniqueOrThrow({
    where: { id },
    include: { design: { select: { id: true, run: true } } },
  });
  const problem = await loadProblem(db, design?.run ?? { scenarioVersionId });
  const plan = design ? await loadDesign(db, design.id) : EMPTY_PLAN;
  let progress = 0;
  let storedAt = performance.now();
  return {
    task: { kind: 'FAILURE_ANALYSIS', problem, plan, options: options as FailureOptions },
    secondsSpent: 0,
    hear(report) {
      if (report.type === 'PROGRESS') progress = report.fraction;
    },
    canStop: () => true,
    isDue: () => performance.now() - storedAt >= PROGRESS_MILLISECONDS,
    takeProgress() {
      storedAt = performance.now();
      return async (tx) => void (await tx.failureAnalysis.updateMany({ where: { id }, data: { progress } }));
    },
    async finish(tx, verdict) {
      if (verdict.type !== 'ANALYSED') throw new Error(`A failure analysis cannot end as ${verdict.type}.`);
      await finishAnalysis(tx, id, verdict.analysis);
    },
  };
}
