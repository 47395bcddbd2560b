// Designs a problem with storage: chooses its tree and tanks together, and has the pipes between them designed.
import { availableParallelism } from 'node:os';
import { searchLayout } from '../../layout/search-layout.js';
import { TankSearch } from '../../layout/tank-search.js';
import type { DesignOutcome } from '../../network/design.js';
import type { Violation } from '../../network/hydraulic-state.js';
import { BASE_LOADING_ID } from '../../network/loadings.js';
import { modelOf, type Model } from '../../network/model.js';
import type { Problem } from '../../network/problem.js';
import { tankCost, tankFor, type Storage } from '../../network/storage.js';
import type { Budget } from '../../search/budget.js';
import type { DesignEvent, DesignHooks } from '../../search/events.js';
import { startEdges, type Job } from '../../search/job.js';
import { choosesLayout, type DesignOptions } from '../../search/options.js';
import { SearchLog } from '../../search/search-log.js';
import { budgetsFor, pollOf } from '../../search/time-limit.js';
import { inHours } from '../../sizing/tank-pricing/edge-options.js';
import { sitingOf } from '../../sizing/tank-pricing/siting.js';
import { TankPricer } from '../../sizing/tank-pricing/tank-pricer.js';
import { withTanksPriced } from './priced-design.js';
import { sitedProblem, type SitedProblem } from './sited-problem.js';

/** Designs a problem without storage. */
export type PipeDesigner = (problem: Problem, options: DesignOptions, hooks: DesignHooks) => Promise<DesignOutcome>;

/** Shares of the time: for siting, by whether the pipes are then only to be sized; and of that, for a first tree. */
const TIME = { beforeSizing: 0.93, beforeSearching: 0.6, firstTree: 0.1 };
/** Smaller networks find their way from any start. */
const NODES_FOR_FIRST_TREE = 200;
/** The share by which HiGHS's cost of a tree may pass the pricer's through rounding alone. */
const PRICE_NOISE = 1e-6;

export async function designWithTanks(
  problem: Problem,
  storage: Storage,
  options: DesignOptions,
  hooks: DesignHooks,
  { startedAt, designPipes }: { startedAt: number; designPipes: PipeDesigner },
): Promise<DesignOutcome> {
  const { onEvent, shouldStop, graceSeconds, threads = availableParallelism() } = hooks;
  const model = withRequiredTanksFed(modelOf(problem));
  const log = new SearchLog(model.graph, onEvent, startedAt);
  const { budget, grace } = budgetsFor(model, options, startedAt, pollOf(log, shouldStop), graceSeconds);
  const isOnlySized = options.redundancy === 'NONE' && options.sizing === 'SPLIT';
  const siting = budget.share(isOnlySized ? TIME.beforeSizing : TIME.beforeSearching);

  log.phase(choosesLayout(options) ? 'LAYOUT_SEARCH' : 'STARTING_TREE');
  const pricer = new TankPricer(model, storage);
  const start = await firstTree({ model, options, budget: siting, grace, log, threads }, storage);
  const search = new TankSearch(pricer, start, options.layout === 'KEEP', log);
  if (choosesLayout(options)) search.anneal(siting, options.seed);
  log.flush();

  const sited = sitedProblem(pricer, sitingOf(pricer));
  const searched = { candidateTrees: log.candidateTrees(), treesPriced: log.treesPriced };
  const violations = unservable(problem, storage, sited);
  if (violations.length > 0) {
    const stopReason = stopReasonOf(siting);
    return { ...searched, violations, elapsedSeconds: log.elapsedSeconds, stopReason, strategy: 'TREE' };
  }

  const searchLayout = choosesLayout(options) && options.redundancy !== 'NONE' && !search.isOnlyTree;
  const { design, ...outcome } = await designPipes(
    sited.problem,
    { ...options, startTree: sited.treeIds, searchLayout },
    { ...hooks, onEvent: (event) => passOn(event, searched.treesPriced, tanksCostOf(storage, sited), onEvent) },
  );
  const stopReason = outcome.stopReason === 'COMPLETED' ? stopReasonOf(siting) : outcome.stopReason;
  if (!design) return { ...outcome, ...searched, stopReason };
  const priced = withTanksPriced(problem, storage, sited, design);
  const isAtPrice = priced.cost.total - (priced.cost.isolationValves ?? 0) <= (1 + PRICE_NOISE) * pricer.cost();
  const hasRenewals = model.sizes.some((sizes) => sizes.some(({ renewal }) => renewal));
  const treeProvenOptimal =
    search.isOnlyTree && pricer.isExact && pricer.cost() < Infinity && isAtPrice && !hasRenewals;
  return { ...outcome, ...searched, stopReason, design: { ...priced, treeProvenOptimal } };
}

function withRequiredTanksFed(model: Model): Model {
  const { graph, problem } = model;
  const isRequired = (node: number): boolean => problem.junctions[node - graph.sourceCount]?.tank === 'REQUIRED';
  return { ...model, hasDemand: model.hasDemand.map((has, node) => has || Number(isRequired(node))) };
}

/** The tree that would be cheapest with a tank at every demand, which the search of plain trees finds quickly. */
async function firstTree(job: Job, { fillHours }: Storage): Promise<number[]> {
  const { model, options, budget, threads } = job;
  const startTree = startEdges(job);
  if (startTree || !choosesLayout(options) || model.graph.nodeCount < NODES_FOR_FIRST_TREE) return startTree ?? [];
  const request = { seed: options.seed, budget: budget.share(TIME.firstTree), threads, withCover: false, keep: 1 };
  const { layouts } = await searchLayout(inHours(model, fillHours), request, new SearchLog(model.graph));
  return layouts[0].tree;
}

/** The junctions that even the best siting gives a tank which is forbidden, or larger than any on sale. */
function unservable({ junctions }: Problem, storage: Storage, { zones }: SitedProblem): Violation[] {
  const forbidden = new Set(junctions.filter(({ tank }) => tank === 'FORBIDDEN').map(({ id }) => id));
  return zones
    .filter(({ junction, demand }) => forbidden.has(junction) || !tankFor(storage, demand))
    .map(({ junction: id, demand: amount }): Violation => ({
      kind: 'DISCONNECTED',
      id,
      amount,
      loadingId: BASE_LOADING_ID,
    }))
    .sort((a, b) => b.amount - a.amount);
}

function tanksCostOf(storage: Storage, { zones }: SitedProblem): number {
  return zones.reduce(
    (sum, { demand, height }) => sum + tankCost(storage, tankFor(storage, demand) ?? { cost: 0 }, height),
    0,
  );
}

/** Listeners have seen the layout search already, and the pipes' costs lack the tanks. */
function passOn(event: DesignEvent, treesPriced: number, tanksCost: number, onEvent: DesignHooks['onEvent']): void {
  const isOfLayout = event.type === 'PHASE' && (event.phase === 'STARTING_TREE' || event.phase === 'LAYOUT_SEARCH');
  if (isOfLayout || event.type === 'TREE_IMPROVED') return;
  if (event.type !== 'PROGRESS') return onEvent?.(event);
  onEvent?.({ ...event, treesPriced, bestCost: event.bestCost && event.bestCost + tanksCost });
}

function stopReasonOf(budget: Budget): DesignOutcome['stopReason'] {
  return budget.isCancelled() ? 'CANCELLED' : budget.isSpent() ? 'TIME_LIMIT' : 'COMPLETED';
}
