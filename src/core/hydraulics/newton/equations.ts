// The linear equations of one Newton step, and the state that they improve. A branch is one way for water along an
// edge: first each edge's own (an existing pipe, a pump or a valve), then each link's new pipe, then its standby pipe.
import type { Graph } from '../../graph/graph.js';
import { HeadMatrix } from './head-matrix.js';

/** In metres for each cubic metre a second. No law is taken as flatter, so that no flow is no singularity. */
export const LEAST_SLOPE = 1e-6;
/** What a shut valve keeps, so that the heads behind it stay defined. */
export const SHUT_CONDUCTANCE = 1e-10;
/** Counts a cubic metre a second out of balance as so many metres of error. */
export const FLOW_ERROR_WEIGHT = 1000;
/** The share of a head that rounding may spoil. */
export const ROUNDING = 1e-12;

export class Equations {
  readonly matrix: HeadMatrix;
  /** By node. */
  readonly heads: Float64Array;
  /** By node: the inflow left over at the present heads, which solving turns into the change of head. */
  readonly steps: Float64Array;
  /** By branch. */
  readonly edges: Int32Array;
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly slots: Int32Array;
  readonly flows: Float64Array;
  readonly conductances: Float64Array;
  /** By branch: the flow that its linearised law gives at the present heads. */
  readonly trialFlows: Float64Array;
  /** By link: how many of its branches have a pipe. */
  readonly pipeCounts: Int8Array;
  /** The worst misfit of a law to the present state, in metres, alone in an array so that it is never boxed. */
  readonly error = new Float64Array(1);

  constructor(graph: Graph, includedEdges?: Uint8Array) {
    const { edgeCount, linkCount, nodeCount } = graph;
    const count = edgeCount + 2 * linkCount;
    this.matrix = new HeadMatrix(graph, includedEdges);
    this.heads = new Float64Array(nodeCount);
    this.steps = new Float64Array(nodeCount);
    this.edges = new Int32Array(count).map((_, b) => (b < edgeCount ? b : (b - edgeCount) % linkCount));
    this.from = this.edges.map((edge) => graph.from[edge]);
    this.to = this.edges.map((edge) => graph.to[edge]);
    this.slots = this.edges.map((edge) => this.matrix.slots[edge]);
    this.flows = new Float64Array(count);
    this.conductances = new Float64Array(count);
    this.trialFlows = new Float64Array(count);
    this.pipeCounts = new Int8Array(linkCount);
  }

  headAcross(branch: number): number {
    return this.heads[this.from[branch]] - this.heads[this.to[branch]];
  }

  /** Enters a branch whose flow is `trialFlow` now and grows by `conductance` with the head across it. */
  add(branch: number, trialFlow: number, conductance: number): void {
    this.trialFlows[branch] = trialFlow;
    this.conductances[branch] = conductance;
    this.matrix.conductances[this.slots[branch]] += conductance;
    this.steps[this.from[branch]] -= trialFlow;
    this.steps[this.to[branch]] += trialFlow;
  }

  /** The same for water that leaves the network at a node. */
  addOutflow(node: number, trialFlow: number, conductance: number): void {
    this.matrix.conductances[this.matrix.groundSlot + node] += conductance;
    this.steps[node] -= trialFlow;
  }

  /** After solving. */
  steppedFlow(branch: number): number {
    return (
      this.trialFlows[branch] +
      this.conductances[branch] * (this.steps[this.from[branch]] - this.steps[this.to[branch]])
    );
  }

  noteMisfit(misfit: number, head: number): void {
    const error = Math.abs(misfit) - ROUNDING * Math.abs(head);
    if (!(error <= this.error[0])) this.error[0] = Number.isNaN(error) ? Infinity : error;
  }
}
