// The available fire flow at every hydrant of a built network.
import { NONE } from '../../graph/graph.js';
import { unbalancedFault } from '../../hydraulics/analyse.js';
import { edgesOfPlan, NetworkSolver } from '../../hydraulics/newton/network-solver.js';
import { InputError, type Fault } from '../../network/fault.js';
import { fireFlowAt } from '../../network/fires.js';
import { loadingsOf } from '../../network/loadings.js';
import { everDraws } from '../../network/patterns.js';
import type { Plan } from '../../network/plan.js';
import type { Problem } from '../../network/problem.js';
import { graphOf } from '../../network/topology.js';
import { failureFaults } from '../failures/analyse-failures.js';
import type { FailureHooks } from '../failures/failure-analysis.js';
import { JunctionOrder } from '../failures/junction-order.js';
import { progressOf } from '../failures/progress.js';
import { newTankFaults } from '../new-tanks.js';
import {
  isShort,
  USUAL_FIRE_PRESSURE,
  type FireFlowAnalysis,
  type FireFlowOptions,
  type HydrantFlow,
} from './fire-flow-analysis.js';
import { fireMomentOf, type FireMoment } from './fire-moment.js';
import { HydrantTester, type Draw } from './hydrant-tester.js';

/** By node. Where the fire gives no flow, a junction with demand is still worth testing. */
function hydrantsToTest(problem: Problem): Map<number, Pick<HydrantFlow, 'requiredFlow'>> {
  const { junctions, sources, fire } = problem;
  const [{ demand }] = loadingsOf(problem, graphOf(problem));
  const flowsUnder = (flow: number): number[] =>
    junctions.map((junction, index) => fireFlowAt(junction, { flow, minPressure: 0 }, demand[sources.length + index]));
  const required = flowsUnder(fire?.flow ?? 0);
  const tested = fire && required.some((flow) => flow > 0) ? required : flowsUnder(1);
  return new Map(
    required.flatMap((requiredFlow, index) =>
      tested[index] > 0 ? [[sources.length + index, requiredFlow > 0 ? { requiredFlow } : {}] as const] : [],
    ),
  );
}

/** What would stop an analysis before it starts. */
export function fireFlowFaults(problem: Problem, { loadingId, residualPressure }: FireFlowOptions): Fault[] {
  const faults = failureFaults(problem, { loadingId });
  if (residualPressure !== undefined && !(residualPressure >= 0 && Number.isFinite(residualPressure))) {
    const message = 'The residual pressure must be a number that is not negative.';
    faults.push({ code: 'INVALID_VALUE', path: ['options', 'residualPressure'], message });
  }
  if (hydrantsToTest(problem).size === 0) {
    const message = 'The network has no hydrant. Give a junction a demand, or a fire flow above 0.';
    faults.push({ code: 'MISSING', path: ['junctions'], message });
  }
  return faults;
}

/** Draws on every hydrant in turn until some junction falls to the residual pressure. It blocks its thread. */
export async function analyseFireFlows(
  problem: Problem,
  plan: Plan,
  options: FireFlowOptions = {},
  hooks: FailureHooks = {},
): Promise<FireFlowAnalysis> {
  const faults = [...fireFlowFaults(problem, options), ...newTankFaults(Boolean(plan.tanks?.length), 'Fire flows')];
  if (faults.length > 0) throw new InputError(faults);
  return fireFlowsAt(problem, await fireMomentOf(problem, plan, options.loadingId), options, hooks);
}

export function fireFlowsAt(
  problem: Problem,
  moment: FireMoment,
  options: FireFlowOptions,
  hooks: FailureHooks = {},
): FireFlowAnalysis {
  const { model, plan, loading, hours } = moment;
  const { graph } = model;
  const { residualPressure = problem.fire?.minPressure ?? USUAL_FIRE_PRESSURE, ignoreLowJunctions } = options;
  const calm = NetworkSolver.forPlan(model, plan);
  calm.setLoading(loading, plan);
  if (!calm.solve()) throw new InputError([unbalancedFault(loading)]);

  const junctionAt = (node: number): Problem['junctions'][number] =>
    problem.junctions.at(node - graph.sourceCount) ?? model.problem.junctions[node - graph.sourceCount];
  const floors = loading.demand.map((_, node) =>
    node < graph.sourceCount ? -Infinity : junctionAt(node).elevation + residualPressure,
  );
  const slackAt = (node: number): number => calm.heads[node] - floors[node];
  // In a run's peak, what leaks from the pipes counts among the demands too.
  const drawing = [...floors.keys()].filter(
    (node) =>
      node >= graph.sourceCount &&
      loading.demand[node] > 0 &&
      calm.reaches(node) &&
      (hours === undefined || everDraws(junctionAt(node))),
  );
  const low = drawing.filter((node) => slackAt(node) < 0).sort((a, b) => slackAt(a) - slackAt(b));
  const watched = drawing.filter((node) => slackAt(node) >= 0);
  const tester = new HydrantTester(moment, calm, floors, watched);
  const drawAt = (node: number): Draw => {
    const limiting = slackAt(node) < 0 ? node : ignoreLowJunctions ? undefined : low.at(0);
    return limiting === undefined ? tester.test(node) : { flow: 0, limiting, head: calm.heads[node] };
  };

  const wanted = hydrantsToTest(problem);
  const built = edgesOfPlan(model, plan);
  const { nodes } = new JunctionOrder(
    graph,
    (edge) => built[edge] === 1,
    (node) => wanted.has(node),
  );
  const onHydrant = progressOf(nodes.length, hooks);
  const hydrants = nodes.map((node): HydrantFlow => {
    onHydrant();
    const { id, elevation } = junctionAt(node);
    const dry = { junctionId: id, availableFlow: 0, ...wanted.get(node) };
    if (!calm.reaches(node)) return dry;
    const { flow, limiting, head } = drawAt(node);
    return {
      ...dry,
      availableFlow: flow,
      ...(limiting !== NONE && { limitingJunctionId: graph.nodeIds[limiting] }),
      staticPressure: calm.heads[node] - elevation,
      flowingPressure: head - elevation,
    };
  });
  hooks.onProgress?.(1);
  return {
    residualPressure,
    ...(hours === undefined ? { loadingId: loading.id } : { hours }),
    ...(ignoreLowJunctions && { ignoreLowJunctions }),
    shortCount: hydrants.filter(isShort).length,
    lowJunctionIds: low.map((node) => graph.nodeIds[node]),
    hydrants: hydrants.sort((a, b) => a.availableFlow - b.availableFlow),
  };
}
