// What each single failure leaves unserved, and the availability that follows.
import { NetworkSolver } from '../../hydraulics/newton/network-solver.js';
import { stateOf } from '../../hydraulics/solution.js';
import { InputError, type Fault } from '../../network/fault.js';
import { BASE_LOADING_ID, HOURS_A_YEAR, type NodeLoading } from '../../network/loadings.js';
import { modelOf, type Model } from '../../network/model.js';
import type { Plan } from '../../network/plan.js';
import type { Problem } from '../../network/problem.js';
import { withReducers } from '../../network/reducers.js';
import { listed, quoted } from '../../network/validation/place.js';
import { newTankFaults } from '../new-tanks.js';
import { ValvedNetwork } from '../shut-offs/valved-network.js';
import { linkCases, ranked, segmentCases } from './cases.js';
import type { FailureAnalysis, FailureHooks, FailureOptions } from './failure-analysis.js';
import { JunctionOrder } from './junction-order.js';
import { Outages } from './outages.js';
import { progressOf } from './progress.js';
import { resilienceIndex } from './resilience.js';
import { survey, type Survey } from './survey.js';

/** In metres. */
export const DEFAULT_REQUIRED_PRESSURE = 20;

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

/** Fails every link, pump and valve of the built network in turn, and then each segment between valves. It blocks its thread. */
export async function analyseFailures(
  problem: Problem,
  plan: Plan,
  options: FailureOptions = {},
  hooks: FailureHooks = {},
): Promise<FailureAnalysis> {
  const faults = [...failureFaults(problem, options), ...newTankFaults(Boolean(plan.tanks?.length), 'Failures')];
  if (faults.length > 0) throw new InputError(faults);
  const limits = problem.limits ?? { minPressure: options.requiredPressure ?? DEFAULT_REQUIRED_PRESSURE };
  const model = modelOf(withReducers({ ...problem, limits }, plan));
  const reported = model.loadings.find(({ id }) => id === options.loadingId) ?? model.loadings[0];
  const loadings = [reported, ...model.loadings.filter((loading) => loading !== reported && loading.hoursPerYear > 0)];
  return Promise.resolve(analysisOf(model, plan, loadings, hooks));
}

/** It is reported under the first of the loadings. */
function analysisOf(model: Model, plan: Plan, loadings: NodeLoading[], hooks: FailureHooks): FailureAnalysis {
  const [outages, [reported]] = [new Outages(model, plan), loadings];
  const built = new Set(outages.all.map(({ edge }) => edge));
  const drawsWater = (node: number): boolean => model.loadings.some(({ demand }) => demand[node] > 0);
  const order = new JunctionOrder(model.graph, (edge) => built.has(edge), drawsWater);
  const links = linkCases(model, outages, order);
  const segments = hasValves(model.problem, plan) ? segmentCases(new ValvedNetwork(model, plan), order) : undefined;

  const onCase = progressOf((links.cases.length + (segments?.cases.length ?? 0)) * loadings.length, hooks);
  const byLink = survey(links, loadings, onCase);
  const bySegment = segments && survey(segments, loadings, onCase);
  hooks.onProgress?.(1);

  const availability = ({ hoursShort }: Survey, node: number): number =>
    outages.intact.reaches(node) ? Math.max(0, 1 - hoursShort[node] / HOURS_A_YEAR) : 0;
  const volumeOf = ({ volumeLost }: Survey): number => volumeLost.reduce((sum, volume) => sum + volume, 0);
  const index = resilienceOf(model, plan, reported, outages);
  return {
    loadingId: reported.id,
    totalDemand: reported.demand.reduce((sum, flow) => sum + Math.max(0, flow), 0),
    intactUnservedDemand: byLink.intactUnservedDemand,
    ...(index === undefined ? {} : { resilienceIndex: index }),
    unservedVolumePerYear: volumeOf(byLink),
    links: ranked(links.results),
    junctions: order.nodes.map((node) => ({
      id: model.graph.nodeIds[node],
      availability: availability(byLink, node),
      unservedVolumePerYear: byLink.volumeLost[node],
      ...(bySegment && { availabilityBySegment: availability(bySegment, node) }),
    })),
    ...(segments && { segments: ranked(segments.results) }),
    ...(bySegment && { unservedVolumePerYearBySegment: volumeOf(bySegment) }),
  };
}

function hasValves({ links, valves }: Problem, plan: Plan): boolean {
  return (
    plan.isolationValves !== undefined ||
    valves.length > (plan.reducers?.filter(({ linkId }) => linkId).length ?? 0) ||
    links.some((link) => link.isolationValves)
  );
}

/** With every demand met in full, so that a shortfall in pressure counts against the index. */
function resilienceOf(model: Model, plan: Plan, loading: NodeLoading, { pipes }: Outages): number | undefined {
  const solver = NetworkSolver.forPlan(model, plan);
  solver.setLoading(loading, plan);
  return solver.solve() ? resilienceIndex(model.problem, stateOf(model, pipes, loading, solver)) : undefined;
}
