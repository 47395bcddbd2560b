// Whether two solvers have settled in different steady states of one network.
import { edgesAt } from '../graph/graph.js';
import type { HydraulicState, SecondState } from '../network/hydraulic-state.js';
import type { Model } from '../network/model.js';
import type { Solution } from './solution.js';

/** In metres and cubic metres a second: far more than the solvers differ by within one state. */
const APART = { head: 0.01, flow: 1e-5 };

/** Pipes, and a lone valve or pumps on their curves among them, have one state. */
export function mayHaveTwoStates({ problem: { pumps, valves } }: Model): boolean {
  const running = pumps.filter(({ closed }) => !closed);
  const regulating = valves.filter(({ type, status }) => !status && type !== 'TCV' && type !== 'GPV');
  const holdsHead = regulating.some(({ type }) => type === 'PRV' || type === 'PSV');
  return running.some(({ power }) => power !== undefined) || (holdsHead && running.length + regulating.length > 1);
}

/** A junction that no water passes in either has no head of its own, and does not count. */
export function secondStateOf({ graph }: Model, reported: Solution, other: Solution): SecondState | undefined {
  if (reported.flows.every((flow, edge) => Math.abs(flow - other.flows[edge]) <= APART.flow)) return undefined;
  const carries = (edge: number): boolean => [reported, other].some(({ flows }) => Math.abs(flows[edge]) > APART.flow);
  let widest: SecondState | undefined;
  for (let node = graph.sourceCount; node < graph.nodeCount; node++) {
    const headDifference = other.heads[node] - reported.heads[node];
    const isWider = Math.abs(headDifference) > Math.abs(widest?.headDifference ?? APART.head);
    if (isWider && edgesAt(graph, node).some(carries)) widest = { junctionId: graph.nodeIds[node], headDifference };
  }
  return widest;
}

/** The constant-power pumps that deliver nothing in a reported state that has a second, by edge. */
export function stalledPumps({ problem, graph }: Model, states: HydraulicState[]): number[] {
  const links = states.flatMap((state) => (state.secondState ? state.links : []));
  const idle = new Set(links.filter(({ flow }) => flow <= APART.flow).map(({ id }) => id));
  return problem.pumps.flatMap(({ id, power }, pump) => (power && idle.has(id) ? graph.linkCount + pump : []));
}
