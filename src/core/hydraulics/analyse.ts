// The steady state of a network under each loading, by the solver that is asked for.
import { InputError, type Fault } from '../network/fault.js';
import type { HydraulicState } from '../network/hydraulic-state.js';
import type { NodeLoading } from '../network/loadings.js';
import { modelOf, type Model } from '../network/model.js';
import { EMPTY_PLAN, laidAlong, type Plan } from '../network/plan.js';
import type { Problem } from '../network/problem.js';
import { withoutReducers, withReducers } from '../network/reducers.js';
import { withTanksApart } from '../network/tank-zones.js';
import { listed, quoted } from '../network/validation/place.js';
import { gapsOf } from '../network/validation/structure.js';
import { solveByHardyCross } from './classical/hardy-cross.js';
import { solveByLinearTheory } from './classical/linear-theory.js';
import { pipeNetwork } from './classical/pipe-network.js';
import { solveWithRisers } from './classical/risers.js';
import { EpanetSolver } from './epanet/epanet-solver.js';
import { edgesOfPlan, NetworkSolver } from './newton/network-solver.js';
import { pumpsBeyondCurve } from './pump-curve.js';
import { Reach } from './reach.js';
import { mayHaveTwoStates, secondStateOf } from './second-state.js';
import { pipesOf, siteHeads, stateOf, type Solution } from './solution.js';

export const SOLVERS = ['NEWTON', 'EPANET', 'HARDY_CROSS', 'LINEAR_THEORY'] as const;
export type Solver = (typeof SOLVERS)[number];

export interface AnalysisOptions {
  /** Built before solving. Without it, only the existing pipes carry water. */
  plan?: Plan;
  /** The default is Newton, and EPANET for a loading that Newton does not settle, or settles in another state. */
  solver?: Solver;
}

type Solve = (loading: NodeLoading) => Solution | undefined | Promise<Solution | undefined>;

const NAMES = { NEWTON: 'Newton', EPANET: 'EPANET', HARDY_CROSS: 'Hardy Cross', LINEAR_THEORY: 'Linear theory' };
/** In metres. Far below what heads need, because the flow in a loop that is nearly still depends on it. */
const NEWTON_TOLERANCE = 1e-9;

/** One state for each loading. Throws `InputError` where a demand is cut off or no steady flow is found. */
export async function analyse(given: Problem, options: AnalysisOptions = {}): Promise<HydraulicState[]> {
  const { plan = EMPTY_PLAN, solver } = options;
  const problem = withTanksApart(given, plan);
  const model = modelOf(withReducers(problem, plan));
  const faults = [...solverFaults(model.problem, solver), ...cutOffFaults(model, plan)];
  if (faults.length > 0) throw new InputError(faults);

  const pipes = pipesOf(model, plan);
  const solve = solverFor(model, plan, solver ?? (leaksAtJoints(problem, plan) ? 'EPANET' : 'NEWTON'));
  const fallback = solver ? undefined : solverFor(model, plan, 'EPANET');
  const states: HydraulicState[] = [];
  for (const loading of model.loadings) {
    const own = await solve(loading);
    const epanets = !own || mayHaveTwoStates(model) ? await fallback?.(loading) : undefined;
    const secondState = own && epanets && secondStateOf(model, epanets, own);
    const solution = secondState ? epanets : (own ?? epanets);
    if (!solution) throw new InputError([unbalancedFault(loading, solver, forcedIds(model, plan, loading))]);
    const state = withoutReducers(problem, plan, stateOf(model, pipes, loading, solution));
    const overruns = pumpsBeyondCurve(problem.pumps, state);
    states.push({
      ...state,
      ...(secondState && { secondState }),
      ...(overruns.length > 0 && { pumpsBeyondCurve: overruns }),
    });
  }
  return states;
}

/** EPANET gives the joints of a split link their share of its leaks, and Newton has no node there. */
function leaksAtJoints({ operation }: Problem, { links }: Plan): boolean {
  const leaking = new Set(operation?.leaks?.map(({ link }) => link));
  return links.some((link) => laidAlong(link).length > 1 && leaking.has(link.id));
}

function solverFor(model: Model, plan: Plan, solver: Solver): Solve {
  if (solver === 'EPANET') {
    let opening: Promise<EpanetSolver> | undefined;
    return async ({ id, demand }) =>
      (await (opening ??= EpanetSolver.open(model, plan))).solve({ demand, siteHeads: siteHeads(model, plan, id) });
  }
  if (solver === 'NEWTON') {
    const newton = NetworkSolver.forPlan(model, plan);
    newton.tolerance = NEWTON_TOLERANCE;
    return (loading) => {
      newton.setLoading(loading, plan);
      return newton.solve() ? newton : undefined;
    };
  }
  const solve = solver === 'HARDY_CROSS' ? solveByHardyCross : solveByLinearTheory;
  return ({ demand }) => solveWithRisers(model, (current) => solve(pipeNetwork(current, plan), demand));
}

function solverFaults({ junctions, links, pumps, valves, operation }: Problem, solver: Solver | undefined): Fault[] {
  const path = ['options', 'solver'];
  if (solver !== undefined && !SOLVERS.includes(solver)) {
    return [{ code: 'INVALID_VALUE', path, message: `The solver must be one of ${SOLVERS.join(', ')}.` }];
  }
  if (solver !== 'HARDY_CROSS' && solver !== 'LINEAR_THEORY') return [];
  const others = {
    pumps,
    valves,
    'check valves': links.filter((link) => link.checkValve),
    emitters: junctions.filter((junction) => junction.emitter),
    leaks: (operation?.leaks ?? []).flatMap(({ link, area, expansion }) => (area + expansion > 0 ? { id: link } : [])),
  };
  return Object.entries(others).flatMap(([kind, items]) => {
    const message = `${NAMES[solver]} solves networks of pipes alone, and this one has ${kind}: ${listed(items.map(({ id }) => id))}.`;
    return items.length > 0 ? { code: 'UNSUPPORTED', path, message } : [];
  });
}

function cutOffFaults(model: Model, plan: Plan): Fault[] {
  const { graph, rules, loadings } = model;
  const usable = edgesOfPlan(model, plan).map((built, edge) => built & rules.open[edge]);
  const reach = new Reach(graph, rules.oneWay);
  const cutOff = new Set<string>();
  for (const { demand } of loadings) {
    reach.update(usable, demand);
    graph.nodeIds.forEach((id, node) => demand[node] !== 0 && !reach.wet[node] && cutOff.add(id));
  }
  if (cutOff.size === 0 && graph.sourceCount > 0) return [];
  const gaps = gapsOf(model.problem);
  if (gaps.length > 0) return gaps;
  const message =
    `No source reaches the demand at ${cutOff.size === 1 ? 'junction' : 'junctions'} ${listed([...cutOff], 50)}: ` +
    'every route has a link that is closed or not built, or a pump or valve that faces the other way, or starts at an empty tank.';
  return [{ code: 'UNREACHABLE', path: ['junctions'], message }];
}

function forcedIds(model: Model, plan: Plan, loading: NodeLoading): string[] {
  const newton = NetworkSolver.forPlan(model, plan);
  newton.setLoading(loading, plan);
  return newton.solve() ? [] : newton.forcedEdges().map((edge) => model.graph.edges[edge].id);
}

export function unbalancedFault({ id }: NodeLoading, solver?: Solver, suspects: string[] = []): Fault {
  const among = suspects.length > 0 ? `, starting with ${listed(suspects)}` : '';
  const cause =
    solver === 'HARDY_CROSS' || solver === 'LINEAR_THEORY'
      ? `${NAMES[solver]} did not converge; Newton is surer.`
      : `Look for a valve that holds back a demand or traps an inflow, or a pump with nowhere to deliver${among}.`;
  return { code: 'INVALID_VALUE', path: [], message: `No steady flow was found under loading ${quoted(id)}. ${cause}` };
}
