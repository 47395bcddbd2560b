// EPANET's verdict on a plan.
import { indexOf } from '../graph/graph.js';
import type { HydraulicState, Verification, Violation, ViolationKind } from '../network/hydraulic-state.js';
import type { NodeLoading } from '../network/loadings.js';
import { modelOf, type Model } from '../network/model.js';
import type { Plan } from '../network/plan.js';
import type { Problem } from '../network/problem.js';
import { withoutReducers, withReducers } from '../network/reducers.js';
import { withTanksApart } from '../network/tank-zones.js';
import { EpanetSolver } from './epanet/epanet-solver.js';
import { frictionGradient, pipeArea } from './head-loss.js';
import { NetworkSolver } from './newton/network-solver.js';
import { pumpsBeyondCurve } from './pump-curve.js';
import { mayHaveTwoStates, secondStateOf } from './second-state.js';
import { withServiceAsGiven } from './service-pressure.js';
import { pipesOf, segmentFlows, siteHeads, stateOf, type LinkPipes, type Solution } from './solution.js';
import { verifyAtRest } from './verify-at-rest.js';

/** In metres. */
export const HEAD_TOLERANCE = 0.001;
/** The share by which a velocity, gradient or supply may pass its limit. */
export const LIMIT_TOLERANCE = 0.001;
/** In cubic metres a second: what EPANET cannot tell from no flow. */
const FLOW_TOLERANCE = 1e-7;

const WORST_FIRST: ViolationKind[] = [
  'UNBALANCED',
  'DISCONNECTED',
  'TANK_EMPTY',
  'MIN_PRESSURE',
  'TANK_NOT_REFILLED',
  'PUMP_BEYOND_CURVE',
  'MAX_SUPPLY',
  'MAX_PRESSURE',
  'MAX_VELOCITY',
  'MAX_GRADIENT',
];

type Breach = Pick<Violation, 'kind' | 'id' | 'amount'>;
export const UNBALANCED: Breach = { kind: 'UNBALANCED', amount: 0 };

/** A loading that EPANET cannot balance has a violation and no state. */
export async function verifyPlan(
  problem: Problem,
  plan: Plan,
): Promise<{ verification: Verification; states: HydraulicState[] }> {
  const model = modelOf(await withServiceAsGiven(withReducers(withTanksApart(problem, plan), plan)));
  const pipes = pipesOf(model, plan);
  const epanet = await EpanetSolver.open(model, plan);
  const states: HydraulicState[] = [];
  const violations = model.loadings.flatMap((loading): Violation[] => {
    const solution = epanet.solve({ demand: loading.demand, siteHeads: siteHeads(model, plan, loading.id) });
    if (!solution) return [{ ...UNBALANCED, loadingId: loading.id }];
    const state = stateOf(model, pipes, loading, solution);
    const own = mayHaveTwoStates(model) ? NetworkSolver.forPlan(model, plan) : undefined;
    own?.setLoading(loading, plan);
    const secondState = own?.solve() ? secondStateOf(model, solution, own) : undefined;
    states.push(withoutReducers(problem, plan, secondState ? { ...state, secondState } : state));
    return [
      ...nodeBreaches(model, loading, solution),
      ...pipeBreaches(model, pipes, loading, solution),
      ...supplyBreaches(model, state),
    ].map((breach) => ({ ...breach, loadingId: loading.id }));
  });
  const atRest = verifyAtRest(model, plan, states);
  violations.push(...atRest.violations);
  const verification: Verification = {
    ...(atRest.check && { atRest: atRest.check }),
    feasible: violations.length === 0,
    epanetVersion: epanet.version,
    violations: violations.sort(worstFirst),
  };
  const secondStates = states.flatMap(({ loadingId, secondState }) =>
    secondState ? { loadingId, ...secondState } : [],
  );
  if (secondStates.length > 0) verification.secondStates = secondStates;
  const overruns = states.flatMap((state) =>
    pumpsBeyondCurve(problem.pumps, state).map((overrun) => ({ loadingId: state.loadingId, ...overrun })),
  );
  if (overruns.length > 0) verification.pumpsBeyondCurve = overruns;
  if (problem.operation?.leaks?.length) verification.includesLeakage = true;
  const smallestMargin = smallestMarginIn(states);
  return { verification: smallestMargin ? { ...verification, smallestMargin } : verification, states };
}

/**
 * Takes each listed link, pump or valve out of service in turn, under every loading with its demands scaled, and checks
 * the minimum pressure of the junctions that are still connected. A standby pipe stays in service.
 */
export async function verifyFailures(
  problem: Problem,
  plan: Plan,
  { failureDemand, linkIds }: { failureDemand: number; linkIds: string[] },
): Promise<Violation[]> {
  const model = modelOf(await withServiceAsGiven(withReducers(withTanksApart(problem, plan), plan)));
  const epanet = await EpanetSolver.open(model, plan);
  const violations = model.loadings.flatMap((loading) => {
    const demand = loading.demand.map((flow) => flow * failureDemand);
    const conditions = { demand, siteHeads: siteHeads(model, plan, loading.id) };
    return linkIds.flatMap((failedLinkId) => {
      const solution = epanet.solve({ ...conditions, failedEdge: indexOf(model.graph.edgeIndex, failedLinkId) });
      const breaches = solution
        ? nodeBreaches(model, loading, solution).filter(({ kind }) => kind === 'MIN_PRESSURE')
        : [UNBALANCED];
      return breaches.map((breach) => ({ ...breach, loadingId: loading.id, failedLinkId }));
    });
  });
  return violations.sort(worstFirst);
}

export function nodeBreaches(
  { graph }: Model,
  { demand, minHead, maxHead }: NodeLoading,
  { heads }: Solution,
): Breach[] {
  const breaches: Breach[] = [];
  graph.nodeIds.forEach((id, node) => {
    const [shortfall, excess] = [minHead[node] - heads[node], heads[node] - maxHead[node]];
    if (Number.isNaN(heads[node]) && demand[node] !== 0) {
      breaches.push({ kind: 'DISCONNECTED', id, amount: Math.abs(demand[node]) });
    }
    if (shortfall > HEAD_TOLERANCE) breaches.push({ kind: 'MIN_PRESSURE', id, amount: shortfall });
    if (excess > HEAD_TOLERANCE) breaches.push({ kind: 'MAX_PRESSURE', id, amount: excess });
  });
  return breaches;
}

export function pipeBreaches(
  { problem }: Model,
  pipes: LinkPipes[],
  loading: NodeLoading,
  solution: Solution,
): Breach[] {
  if (loading.maxVelocity === Infinity && loading.maxGradient === Infinity) return [];
  return problem.links.flatMap(({ id }, link) => {
    const segments = segmentFlows(pipes[link], solution, link);
    const velocity = Math.max(...segments.map(({ size, flow }) => Math.abs(flow) / pipeArea(size.diameter)));
    const gradient = Math.max(...segments.map(({ size, flow }) => frictionGradient(problem.headLoss, size, flow)));
    return [
      ...beyond('MAX_VELOCITY', id, velocity, loading.maxVelocity),
      ...beyond('MAX_GRADIENT', id, gradient, loading.maxGradient),
    ];
  });
}

function supplyBreaches({ problem }: Model, state: HydraulicState): Breach[] {
  return state.sources.flatMap(({ id, outflow }, source) =>
    outflow > FLOW_TOLERANCE ? beyond('MAX_SUPPLY', id, outflow, problem.sources[source].maxSupply ?? Infinity) : [],
  );
}

function beyond(kind: ViolationKind, id: string, value: number, limit: number): Breach[] {
  return value > limit * (1 + LIMIT_TOLERANCE) ? [{ kind, id, amount: value - limit }] : [];
}

export function worstFirst(a: Violation, b: Violation): number {
  return WORST_FIRST.indexOf(a.kind) - WORST_FIRST.indexOf(b.kind) || b.amount - a.amount;
}

function smallestMarginIn(states: HydraulicState[]): Verification['smallestMargin'] {
  let smallest: Verification['smallestMargin'];
  for (const { loadingId, junctions } of states) {
    for (const { id, margin = Infinity } of junctions) {
      if (margin < (smallest?.margin ?? Infinity)) smallest = { junctionId: id, loadingId, margin };
    }
  }
  return smallest;
}
