import { withDefaults, type DesignOptions } from '../core/search/options.js';
import type { Database } from '../db/client.js';
import { loadProblem } from '../services/problems/problem-store.js';
import { earlierTrees } from '../services/runs/earlier-trees.js';
import { appendEvents } from '../services/runs/events.js';
import { finishRun } from '../services/runs/results.js';
import { RunJournal } from './run-journal.js';
import type { Work } from './work.js';

/** A later attempt gets at least this share of the time limit, to size and check the tree that it starts from. */
const LEAST_TIME_SHARE = 0.25;

function resumed(options: DesignOptions, secondsSpent: number, bestTree?: string[]): DesignOptions {
  const limit = options.timeLimitSeconds;
  return {
    ...options,
    timeLimitSeconds: limit && Math.max(limit - secondsSpent, limit * LEAST_TIME_SHARE),
    startTree: (options.layout === 'CHOOSE' && options.searchLayout ? bestTree : undefined) ?? options.startTree,
  };
}

export async function designWork(db: Database, id: string): Promise<Work> {
  const run = await db.run.findUniqueOrThrow({ where: { id } });
  const trees = await earlierTrees(db, id);
  const problem = await loadProblem(db, run);
  const { treesPriced } = run;
  const elapsedSeconds = run.elapsedSeconds ?? 0;
  const journal = new RunJournal({ treesPriced, elapsedSeconds, bestCost: run.bestCost ?? undefined }, trees);
  const options = resumed(withDefaults(run.options as Partial<DesignOptions>), elapsedSeconds, trees.at(-1)?.linkIds);
  let lastSequence = run.lastSequence;
  return {
    task: { kind: 'DESIGN', problem, options },
    secondsSpent: elapsedSeconds,
    hear: (report) => report.type === 'EVENT' && journal.hear(report.event),
    canStop: () => journal.hasCaughtUp,
    isDue: () => journal.isDue(),
    takeProgress() {
      const [after, events, { bestCost = null, ...standing }] = [lastSequence, journal.take(), journal.standing];
      lastSequence += events.length;
      return async (tx) => {
        await tx.run.updateMany({ where: { id }, data: { ...standing, bestCost } });
        await appendEvents(tx, id, after, events);
      };
    },
    async finish(tx, verdict, timedOut) {
      if (verdict.type !== 'DESIGNED') throw new Error(`A run cannot end as ${verdict.type}.`);
      const outcome = journal.complete(verdict.outcome);
      if (timedOut && outcome.stopReason === 'CANCELLED') outcome.stopReason = 'TIME_LIMIT';
      await finishRun(tx, id, outcome, problem);
    },
  };
}
