import { EMPTY_PLAN } from '../core/network/plan.js';
import type { Database } from '../db/client.js';
import { loadDesign } from '../services/designs/design-store.js';
import { loadProblem } from '../services/problems/problem-store.js';
import { analysesOf, type AnalysisKind } from '../services/shared/job-tables.js';
import { finishAnalysis, finishFireFlows } from '../services/runs/results.js';
import type { Work } from './work.js';

const PROGRESS_MILLISECONDS = 600;

export async function analysisWork(db: Database, id: string, kind: AnalysisKind): Promise<Work> {
  const { design, scenarioVersionId, options } = await analysesOf(db, kind).findUniqueOrThrow({
    where: { id },
    include: { design: { select: { id: true, run: true } } },
  });
  const problem = await loadProblem(db, design?.run ?? { scenarioVersionId });
  const plan = design ? await loadDesign(db, design.id) : EMPTY_PLAN;
  let progress = 0;
  let storedAt = performance.now();
  return {
    task: { kind, problem, plan, options: options as object },
    secondsSpent: 0,
    hear(report) {
      if (report.type === 'PROGRESS') progress = report.fraction;
    },
    canStop: () => true,
    isDue: () => performance.now() - storedAt >= PROGRESS_MILLISECONDS,
    takeProgress() {
      storedAt = performance.now();
      return async (tx) => void (await analysesOf(tx, kind).updateMany({ where: { id }, data: { progress } }));
    },
    async finish(tx, verdict) {
      if (verdict.type === 'ANALYSED') await finishAnalysis(tx, id, verdict.analysis);
      else if (verdict.type === 'FIRE_FLOWS_FOUND') await finishFireFlows(tx, id, verdict.analysis);
      else throw new Error(`An analysis cannot end as ${verdict.type}.`);
    },
  };
}
