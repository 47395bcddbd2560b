// Designs for a model's whole run, or for a steady state whose pressures work controls: EPANET runs every design tried.
import { forestEdges } from '../../graph/forests.js';
import { walk } from '../../graph/graph.js';
import { runCasesOf } from '../../hydraulics/period/checked-run.js';
import { EpanetRunner } from '../../hydraulics/period/epanet-run.js';
import { planAsGiven } from '../../network/as-given.js';
import type { Model } from '../../network/model.js';
import type { Problem } from '../../network/problem.js';
import { Exposure } from '../../reliability/exposure.js';
import { PeakContingencies } from '../../reliability/peak-contingencies.js';
import type { Budget } from '../../search/budget.js';
import type { Job } from '../../search/job.js';
import { choosesLayout } from '../../search/options.js';
import { Descent } from '../../sizing/period/descent.js';
import { droppableLinks } from '../../sizing/period/droppable-links.js';
import { Evaluator, type Trial } from '../../sizing/period/evaluator.js';
import { descendFrom, feasibleStart, restartFromBest, type RunSearch } from '../../sizing/period/size-for-run.js';
import { isBuilt, pipeCost, type Sizing } from '../../sizing/sizing.js';
import { logLoops, sizingSearchOf, type Draft } from '../draft.js';
import { planOf } from '../plan-of.js';
import { ownStarts, steadyStart, type SteadyMethod, type Droppable } from './starts.js';

/** What the search leaves for the final check. */
export interface PeriodSearch {
  runner: EpanetRunner;
  evaluator: Evaluator;
  contingencies?: PeakContingencies;
  /** With the flows, by edge, that decide at which end of a split link its wider segment lies. */
  draftOf(sizing: Sizing): { draft: Draft; flows: Float64Array[] };
}

/** Of the time, where another start is to follow. */
const FIRST_START_SHARE = 0.6;

/** `run.model` is of the problem when all is open; `problem` has the same links, as they are run. */
export async function searchPeriod(job: Job, problem: Problem, steadyMethod: SteadyMethod): Promise<PeriodSearch> {
  const { model, options, log } = job;
  log.phase('SIZING');
  const found = await periodSearchOf(job, problem);
  const { evaluator } = found;
  const exposure = options.redundancy === 'NONE' ? undefined : new Exposure(model);
  const droppable: Droppable = (sizing, links, budget) =>
    droppableLinks(model, sizing, links, budget, exposure && ((built) => exposure.avoidable(built).length === 0));
  const sizingSearch = sizingSearchOf(job);
  const leastUseful = ({ sizing, runs: [{ extremes }] }: Trial, budget: Budget): Set<number> => {
    const waste = sizing.pipes.map(
      (pipe, link) => (pipeCost(pipe) * (0.5 + sizingSearch.random.fraction())) / (extremes.flow.values[link] + 1e-5),
    );
    return droppable(
      sizing,
      [...waste.keys()].sort((a, b) => waste[b] - waste[a]),
      budget,
    );
  };
  const mayChoose = choosesLayout(options);
  const descent = new Descent(model, evaluator, { ...options, droppable: mayChoose ? leastUseful : undefined });
  const search: RunSearch = { ...sizingSearch, model, evaluator, descent, mayRebuild: mayChoose };

  const starts = ownStarts(search);
  const own = await feasibleStart(starts, search);
  const steady = await steadyStart(job, steadyMethod, starts[0], search, droppable);
  if (options.method === 'BEST') {
    const alsoFromOwn = !steady || (mayChoose && problem.links.some(({ given }) => given));
    if (steady) await descendFrom(steady, { ...search, budget: job.budget.share(alsoFromOwn ? FIRST_START_SHARE : 1) });
    // Where no start could be mended, the long steps of a descent may still come upon a design that works.
    const start = own ?? evaluator.best;
    if (start && alsoFromOwn) await descendFrom(start, search);
    await restartFromBest(search);
  }
  if (evaluator.best?.violation === 0) logLoops(job, found.draftOf(evaluator.best.sizing).draft);
  return found;
}

/** Mends a sizing and goes down from it, on the same links. */
export async function resizePeriod(job: Job, problem: Problem, sizing: Sizing): Promise<PeriodSearch> {
  const { model, options, budget } = job;
  const found = await periodSearchOf(job, problem);
  const { evaluator } = found;
  const descent = new Descent(model, evaluator, options);
  const search: RunSearch = { ...sizingSearchOf(job), model, evaluator, descent, mayRebuild: false };
  const start = await feasibleStart([sizing], search);
  if (start && !budget.isSpent()) await descendFrom(start, search);
  return found;
}

async function periodSearchOf({ model, options, log }: Job, problem: Problem): Promise<PeriodSearch> {
  const runner = await EpanetRunner.load();
  const demandShare = options.redundancy === 'SUPPLY' ? options.failureDemand : undefined;
  const contingencies = demandShare || model.fire ? new PeakContingencies(model, demandShare) : undefined;
  let latestFlows: Float64Array = new Float64Array(model.graph.edgeCount);
  const drafts = new WeakMap<Sizing, ReturnType<PeriodSearch['draftOf']>>();
  const draftOf: PeriodSearch['draftOf'] = (sizing) => {
    const known = drafts.get(sizing) ?? { draft: { sizing, tree: treeOf(model, sizing) }, flows: [latestFlows] };
    drafts.set(sizing, known);
    return known;
  };
  let shownTree = '';
  const evaluator = new Evaluator(model, runner, {
    cases: runCasesOf(runner, model, problem, planAsGiven(problem), {
      alsoAtOwnAccuracy: true,
      onStep: () => log.tick(),
    }),
    planOf: (sizing) => planOf({ model, standbyOf: [] }, draftOf(sizing).draft, draftOf(sizing).flows),
    isUsable: ({ pipes }) => options.sizing === 'SPLIT' || pipes.every((pipe) => pipe.length < 2),
    contingencyRuns: contingencies && ((sizing, runs, budget) => contingencies.runsOf(sizing, runs, budget)),
    onTrial({ runs: [{ trace, extremes }] }) {
      latestFlows = Float64Array.from(extremes.flow.steps, (step, edge) => trace.steps[step]?.flows[edge] ?? 0);
    },
    onBest({ sizing, cost }) {
      const { tree } = draftOf(sizing).draft;
      if (tree.join() !== shownTree) {
        log.treesPriced++;
        log.improved(tree, cost);
        shownTree = tree.join();
      }
      log.sized(cost);
    },
  });
  return { runner, evaluator, contingencies, draftOf };
}

function treeOf(model: Model, sizing: Sizing): number[] {
  return forestEdges(walk(model.graph, (edge) => isBuilt(model, sizing, edge)));
}
