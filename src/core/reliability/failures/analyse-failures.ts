// What each single failure leaves unserved, and the availability that follows.
import { NetworkSolver } from '../../hydraulics/newton/network-solver.js';
import { stateOf } from '../../hydraulics/solution.js';
import { InputError, type Fault } from '../../network/fault.js';
import { BASE_LOADING_ID, HOURS_A_YEAR, type NodeLoading } from '../../network/loadings.js';
import { modelOf, type Model } from '../../network/model.js';
import type { Plan } from '../../network/plan.js';
import type { Problem } from '../../network/problem.js';
import { listed, quoted } from '../../network/validation/place.js';
import { breaksOf, DEFAULT_BREAK_RATES, unavailability, type Breaks } from './break-rates.js';
import {
  AnalysisStopped,
  type FailureAnalysis,
  type FailureHooks,
  type FailureOptions,
  type LinkFailure,
} from './failure-analysis.js';
import { JunctionOrder } from './junction-order.js';
import { Outages, type Harm } from './outages.js';
import { resilienceIndex } from './resilience.js';

/** In metres. */
export const DEFAULT_REQUIRED_PRESSURE = 20;
const PROGRESS_INTERVAL_MS = 250;
const SECONDS_AN_HOUR = 3600;

/** What would stop an analysis before it starts. */
export function failureFaults(problem: Problem, { loadingId, requiredPressure }: FailureOptions): Fault[] {
  const faults: Fault[] = [];
  const ids = problem.loadings.length > 0 ? problem.loadings.map(({ id }) => id) : [BASE_LOADING_ID];
  if (loadingId !== undefined && !ids.includes(loadingId)) {
    const message = `There is no loading ${quoted(loadingId)}. Choose from ${listed(ids)}.`;
    faults.push({ code: 'UNKNOWN_ID', path: ['options', 'loadingId'], message });
  }
  if (requiredPressure !== undefined && !(requiredPressure > 0 && Number.isFinite(requiredPressure))) {
    const message = 'The required pressure must be a number above 0.';
    faults.push({ code: 'INVALID_VALUE', path: ['options', 'requiredPressure'], message });
  }
  return faults;
}

/** Fails every link, pump and valve of the built network in turn. It blocks its thread. */
export async function analyseFailures(
  problem: Problem,
  plan: Plan,
  options: FailureOptions = {},
  hooks: FailureHooks = {},
): Promise<FailureAnalysis> {
  const faults = failureFaults(problem, options);
  if (faults.length > 0) throw new InputError(faults);
  const limits = problem.limits ?? { minPressure: options.requiredPressure ?? DEFAULT_REQUIRED_PRESSURE };
  const model = modelOf({ ...problem, limits });
  const reported = model.loadings.find(({ id }) => id === options.loadingId) ?? model.loadings[0];
  return Promise.resolve(new Survey(model, plan, reported, hooks).run());
}

/** Gathers the harm of every outage under every loading that lasts. */
class Survey {
  private readonly outages: Outages;
  private readonly loadings: NodeLoading[];
  private readonly order: JunctionOrder;
  /** By outage. */
  private readonly breaks: Breaks[];
  private readonly links = new Map<number, LinkFailure>();
  /** By node, over the year. */
  private readonly hoursShort: Float64Array;
  private readonly volumeLost: Float64Array;
  private intactUnservedDemand = 0;
  private outagesDone = 0;
  private lastProgressAt = performance.now();

  constructor(
    private readonly model: Model,
    private readonly plan: Plan,
    private readonly reported: NodeLoading,
    private readonly hooks: FailureHooks,
  ) {
    const { problem, graph, loadings } = model;
    const { all, pipes } = (this.outages = new Outages(model, plan));
    const rates = problem.breakRates.length > 0 ? problem.breakRates : DEFAULT_BREAK_RATES;
    const byDiameter = rates.toSorted((a, b) => a.diameter - b.diameter);
    this.breaks = all.map(({ edge, isStandby }) => {
      if (edge >= graph.linkCount) return { breaksPerYear: 0, hoursDown: 0 };
      const { existing, laid, standby } = pipes[edge];
      return breaksOf(problem.links[edge], isStandby ? standby : [...existing, ...laid], byDiameter);
    });
    this.loadings = [reported, ...loadings.filter((loading) => loading !== reported && loading.hoursPerYear > 0)];
    const built = new Set(all.map(({ edge }) => edge));
    const drawsWater = (node: number): boolean => loadings.some(({ demand }) => demand[node] > 0);
    this.order = new JunctionOrder(graph, (edge) => built.has(edge), drawsWater);
    this.hoursShort = new Float64Array(graph.nodeCount);
    this.volumeLost = new Float64Array(graph.nodeCount);
  }

  run(): FailureAnalysis {
    const { model, reported, hoursShort, volumeLost } = this;
    for (const loading of this.loadings) this.survey(loading);
    this.hooks.onProgress?.(1);
    const links = [...this.links.values()].sort(
      (a, b) => b.unservedDemand - a.unservedDemand || b.unservedVolumePerYear - a.unservedVolumePerYear,
    );
    const index = this.resilience();
    return {
      loadingId: reported.id,
      totalDemand: reported.demand.reduce((sum, flow) => sum + Math.max(0, flow), 0),
      intactUnservedDemand: this.intactUnservedDemand,
      ...(index === undefined ? {} : { resilienceIndex: index }),
      unservedVolumePerYear: volumeLost.reduce((sum, volume) => sum + volume, 0),
      links: links.map((link, place) => ({ ...link, rank: place + 1 })),
      junctions: this.order.nodes.map((node) => ({
        id: model.graph.nodeIds[node],
        availability: this.outages.intact.reaches(node) ? Math.max(0, 1 - hoursShort[node] / HOURS_A_YEAR) : 0,
        unservedVolumePerYear: volumeLost[node],
      })),
    };
  }

  /** Links fail independently, so a junction's chances multiply. That is exact for a tree. */
  private survey(loading: NodeLoading): void {
    const { outages } = this;
    const { served, lost } = outages;
    const seconds = loading.hoursPerYear * SECONDS_AN_HOUR;
    outages.setLoading(loading);
    const chanceUnharmed = served.map(() => 1);
    const expectedFlow = served.slice();

    outages.all.forEach((outage, index) => {
      this.reportProgress();
      const harm = outages.harmOf(outage);
      const chance = unavailability(this.breaks[index]);
      let unserved = 0;
      for (const node of harm.cutOff.concat(harm.short)) {
        unserved += lost[node];
        chanceUnharmed[node] *= 1 - chance;
        if (lost[node] > 0) expectedFlow[node] *= 1 - (chance * lost[node]) / served[node];
      }
      const link = this.linkAt(outage.edge);
      link.unservedVolumePerYear += chance * unserved * seconds;
      if (loading === this.reported) this.record(link, this.breaks[index], harm, unserved);
    });

    served.forEach((flow, node) => {
      this.hoursShort[node] += (1 - chanceUnharmed[node]) * loading.hoursPerYear;
      this.volumeLost[node] += (flow - expectedFlow[node]) * seconds;
      if (loading === this.reported) this.intactUnservedDemand += Math.max(0, loading.demand[node] - flow);
    });
  }

  private linkAt(edge: number): LinkFailure {
    const link = this.links.get(edge) ?? harmless(this.model.graph.edges[edge].id);
    this.links.set(edge, link);
    return link;
  }

  /** A link with a standby pipe has two outages, and shows the worse. */
  private record(link: LinkFailure, breaks: Breaks, { cutOff, short, balanced }: Harm, unserved: number): void {
    const hoursDown = link.breaksPerYear * link.repairHours + breaks.hoursDown;
    link.breaksPerYear += breaks.breaksPerYear;
    link.repairHours = hoursDown / link.breaksPerYear || 0;
    link.balanced &&= balanced;
    if (unserved < link.unservedDemand) return;
    link.unservedDemand = unserved;
    [link.cutOffCount, link.cutOff] = [cutOff.length, this.order.runsOf(cutOff)];
    [link.shortCount, link.short] = [short.length, this.order.runsOf(short)];
  }

  /** With every demand met in full, so that a shortfall in pressure counts against the index. */
  private resilience(): number | undefined {
    const { model, plan, reported } = this;
    const solver = NetworkSolver.forPlan(model, plan);
    solver.setLoading(reported, plan);
    if (!solver.solve()) return undefined;
    return resilienceIndex(model.problem, stateOf(model, this.outages.pipes, reported, solver));
  }

  private reportProgress(): void {
    const { onProgress, shouldStop } = this.hooks;
    if (shouldStop?.()) throw new AnalysisStopped();
    const fraction = this.outagesDone++ / (this.outages.all.length * this.loadings.length);
    if (performance.now() - this.lastProgressAt < PROGRESS_INTERVAL_MS) return;
    this.lastProgressAt = performance.now();
    onProgress?.(fraction);
  }
}

function harmless(linkId: string): LinkFailure {
  return {
    linkId,
    rank: 0,
    cutOffCount: 0,
    cutOff: [],
    shortCount: 0,
    short: [],
    unservedDemand: 0,
    balanced: true,
    breaksPerYear: 0,
    repairHours: 0,
    unservedVolumePerYear: 0,
  };
}
