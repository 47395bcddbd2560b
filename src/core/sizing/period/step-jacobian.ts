// The network's equations at one step of a run, linearised about EPANET's solution (Todini and Pilati's Jacobian).
import { edgesAt } from '../../graph/graph.js';
import { SHUT_CONDUCTANCE } from '../../hydraulics/newton/equations.js';
import { HeadMatrix } from '../../hydraulics/newton/head-matrix.js';
import { EdgeStatus, type Step } from '../../hydraulics/period/trace.js';
import { pumpLift } from '../../hydraulics/pump-curve.js';
import type { Model } from '../../network/model.js';
import { LEAST_FLOW, type LinkResponses } from './link-response.js';

/** A weighted sum of heads at junctions and of flows. */
export interface Quantity {
  heads?: [node: number, weight: number][];
  flows?: [edge: number, weight: number][];
}

/** In cubic metres a second for each metre: the most for any edge, and what ties a node to a valve's setting. */
const MOST_CONDUCTANCE = 1e4;
const HOLDING_CONDUCTANCE = 1e8;
/** Through how many pressure valves in a row a change of flow is followed. */
const VALVE_DEPTH = 3;

/** Its variables are each link's response, and then each source's head. */
export class StepJacobian {
  /** By edge. */
  readonly conductances: Float64Array;
  /** By link: the flow that a unit response adds to it at the present heads. */
  readonly shifts: Float64Array;
  private readonly matrix: HeadMatrix;
  /** A PRV or PSV passes whatever keeps the `held` node's head, and the `other` end makes that up. */
  private readonly holds: { edge: number; held: number; other: number }[] = [];

  constructor(
    private readonly model: Model,
    responses: LinkResponses,
    private readonly step: Step,
  ) {
    const { graph, problem } = model;
    const { exponent, peakFlows, peakLosses } = responses;
    const { flows, statuses, heads } = step;
    const conductances = (this.conductances = new Float64Array(graph.edgeCount).fill(SHUT_CONDUCTANCE));
    const matrix = (this.matrix = new HeadMatrix(graph));
    this.shifts = new Float64Array(graph.linkCount);
    for (let link = 0; link < graph.linkCount; link++) {
      if (statuses[link] === EdgeStatus.Closed) continue;
      const flow = Math.max(Math.abs(flows[link]), LEAST_FLOW);
      const lossPerFlow = (peakLosses[link] * (flow / peakFlows[link]) ** exponent) / flow;
      conductances[link] = Math.min(1 / (exponent * lossPerFlow), MOST_CONDUCTANCE);
      this.shifts[link] = -conductances[link] * lossPerFlow * flows[link] || 0;
    }
    for (let edge = graph.linkCount; edge < graph.edgeCount; edge++) {
      if (statuses[edge] !== EdgeStatus.Closed)
        conductances[edge] = Math.min(this.deviceConductance(edge), MOST_CONDUCTANCE);
    }
    for (let edge = 0; edge < graph.edgeCount; edge++) matrix.conductances[matrix.slots[edge]] += conductances[edge];
    for (const { held } of this.holds) matrix.conductances[matrix.groundSlot + held] += HOLDING_CONDUCTANCE;
    problem.junctions.forEach(({ emitter, elevation }, index) => {
      const node = graph.sourceCount + index;
      if (!emitter || !(heads[node] > elevation)) return;
      matrix.conductances[matrix.groundSlot + node] +=
        emitter.exponent * emitter.coefficient * (heads[node] - elevation) ** (emitter.exponent - 1);
    });
    matrix.factorise();
  }

  /** By variable. It costs one back-substitution, by the adjoint method. */
  gradient({ heads = [], flows = [] }: Quantity): Float64Array {
    const { graph } = this.model;
    const { from, to, linkCount, sourceCount } = graph;
    const potentials = new Float64Array(graph.nodeCount);
    for (const [node, weight] of heads) potentials[node] += weight;
    for (const [edge, weight] of flows) {
      potentials[from[edge]] += weight * this.conductances[edge];
      potentials[to[edge]] -= weight * this.conductances[edge];
      const held = this.holds.find((hold) => hold.edge === edge)?.held;
      if (held !== undefined) potentials[held] += (held === from[edge] ? weight : -weight) * HOLDING_CONDUCTANCE;
    }
    this.solve(potentials, 'other', 'held');

    const gradient = new Float64Array(linkCount + sourceCount);
    for (let link = 0; link < linkCount; link++)
      gradient[link] = (potentials[to[link]] - potentials[from[link]]) * this.shifts[link];
    const addAtSources = (edge: number, weight: number): void => {
      if (from[edge] < sourceCount) gradient[linkCount + from[edge]] += weight * this.conductances[edge];
      if (to[edge] < sourceCount) gradient[linkCount + to[edge]] -= weight * this.conductances[edge];
    };
    for (let source = 0; source < sourceCount; source++) {
      for (const edge of edgesAt(graph, source)) addAtSources(edge, potentials[to[edge]] - potentials[from[edge]]);
    }
    for (const [edge, weight] of flows) {
      if (edge < linkCount) gradient[edge] += weight * this.shifts[edge];
      addAtSources(edge, weight);
    }
    for (const [node, weight] of heads) if (node < sourceCount) gradient[linkCount + node] += weight;
    return gradient;
  }

  /** By node: how the heads move with these changes to the variables. */
  headChanges(changes: Float64Array): Float64Array {
    const { from, to, linkCount, sourceCount, nodeCount, edgeCount } = this.model.graph;
    const heads = new Float64Array(nodeCount);
    for (let edge = 0; edge < edgeCount; edge++) {
      let shift = edge < linkCount ? this.shifts[edge] * changes[edge] : 0;
      if (from[edge] < sourceCount) shift += this.conductances[edge] * changes[linkCount + from[edge]];
      if (to[edge] < sourceCount) shift -= this.conductances[edge] * changes[linkCount + to[edge]];
      heads[from[edge]] -= shift;
      heads[to[edge]] += shift;
    }
    this.solve(heads, 'held', 'other');
    heads.set(changes.subarray(linkCount));
    return heads;
  }

  /** How a quantity moves, given the `headChanges` of the same changes. */
  change({ heads = [], flows = [] }: Quantity, changes: Float64Array, headChanges: Float64Array): number {
    const { from, to, linkCount } = this.model.graph;
    let sum = 0;
    for (const [node, weight] of heads) sum += weight * headChanges[node];
    for (const [edge, weight] of flows) {
      const shift = edge < linkCount ? this.shifts[edge] * changes[edge] : 0;
      sum += weight * (shift + this.conductances[edge] * (headChanges[from[edge]] - headChanges[to[edge]]));
    }
    return sum;
  }

  /** By edge: its share of all the conductance between its ends. */
  conductanceShares(): Float64Array {
    const shares = new Float64Array(this.conductances.length);
    this.matrix.impedances(shares);
    return shares.map((impedance, edge) => Math.min(1, impedance * this.conductances[edge]));
  }

  /** The matrix is symmetric and a held node's tie to the valve's other end is not, so that is solved for in rounds. */
  private solve(values: Float64Array, read: 'held' | 'other', written: 'held' | 'other'): void {
    this.matrix.solve(values);
    for (let round = 0, last = values; round < VALVE_DEPTH && this.holds.length > 0; round++) {
      const passed = new Float64Array(values.length);
      for (const hold of this.holds) passed[hold[written]] += HOLDING_CONDUCTANCE * last[hold[read]];
      const scale = read === 'held' ? 1 : HOLDING_CONDUCTANCE;
      if (this.holds.every((hold) => Math.abs(passed[hold[written]]) < 1e-7 * scale)) return;
      this.matrix.solve((last = passed));
      for (let node = 0; node < values.length; node++) values[node] += passed[node];
    }
  }

  private deviceConductance(edge: number): number {
    const { graph, problem } = this.model;
    const { flows, heads, speeds, statuses } = this.step;
    const flow = Math.max(Math.abs(flows[edge]), LEAST_FLOW);
    const index = edge - graph.linkCount;
    if (index < problem.pumps.length) {
      const pump = { ...problem.pumps[index], speed: speeds[index] || 1 };
      return (0.01 * flow) / Math.abs(pumpLift(pump, flow) - pumpLift(pump, 1.01 * flow));
    }
    const { type } = problem.valves[index - problem.pumps.length];
    const [from, to] = [graph.from[edge], graph.to[edge]];
    if (statuses[edge] !== EdgeStatus.Active || type === 'TCV' || type === 'GPV') {
      return flow / (2 * Math.abs(heads[from] - heads[to])) || MOST_CONDUCTANCE;
    }
    if (type === 'PBV') return MOST_CONDUCTANCE;
    const [held, other] = type === 'PSV' ? [from, to] : [to, from];
    if (type !== 'FCV' && held >= graph.sourceCount) this.holds.push({ edge, held, other });
    return SHUT_CONDUCTANCE;
  }
}
