// Steady heads and flows by the global gradient algorithm (Todini and Pilati).
import { indexOf } from '../../graph/graph.js';
import type { NodeLoading } from '../../network/loadings.js';
import type { Model } from '../../network/model.js';
import { laidAlong, type LaidSegment, type Plan, type Segment } from '../../network/plan.js';
import { siteHeads, type Solution } from '../solution.js';
import { Branches } from './branches.js';
import { PumpDevice } from './devices.js';
import { Equations } from './equations.js';
import { Outflows } from './outflows.js';

const MOST_ITERATIONS = 300;
/** Up to here, statuses are reviewed on the way; after it, only once the equations have settled. */
const EARLY_ITERATIONS = 10;
/** From here on the solver assumes a cycle, and changes one status at a time and demands by half steps. */
const CAUTIOUS_ITERATION = 40;

/** Enough of a solution to start from: the flow in each branch but the standby pipes, and then the heads. */
export type SavedSolution = Float32Array;

/**
 * Newton's method on heads and flows together, by the model's indices. It starts
 * with the existing pipes and the first loading's demands. The arrays are its own: read them after a solve, and do not
 * write to them.
 */
export class NetworkSolver implements Solution {
  readonly heads: Float64Array;
  readonly delivered: Float64Array;
  readonly flows: Float64Array;
  readonly newPipeFlows: Float64Array;
  readonly standbyFlows: Float64Array;
  /** By edge: the change of its flow with the head across it, all of its pipes together. */
  readonly conductances: Float64Array;
  /** By link: the same for the new pipe alone. */
  readonly newPipeConductances: Float64Array;
  /** In metres: the largest misfit of any head loss in a solution. */
  tolerance = 1e-6;
  /** Of all solves together. */
  iterations = 0;
  protected readonly equations: Equations;
  protected readonly branches: Branches;
  private readonly outflows: Outflows;
  protected hasSolution = false;
  protected isFactorised = false;

  /** Builds the plan, and is faster for leaving out the links that the plan does not use. */
  static forPlan<Solver extends NetworkSolver>(
    this: new (model: Model, includedEdges: Uint8Array) => Solver,
    model: Model,
    plan: Plan,
    includedEdges = edgesOfPlan(model, plan),
  ): Solver {
    const { edgeIndex, nodeIndex } = model.graph;
    const solver = new this(model, includedEdges);
    for (const link of plan.links) {
      solver.setPipe(indexOf(edgeIndex, link.id), laidAlong(link));
      solver.setStandbyPipe(indexOf(edgeIndex, link.id), link.standbySegments);
    }
    for (const { id, head } of plan.sources) solver.setSourceHead(indexOf(nodeIndex, id), head);
    solver.setLoading(model.loadings[0], plan);
    return solver;
  }

  /** `includedEdges` marks with 1 every edge that will ever carry water. Without it, any may. */
  constructor(
    private readonly model: Model,
    private readonly includedEdges?: Uint8Array,
  ) {
    const { nodeCount, edgeCount, linkCount } = model.graph;
    const equations = (this.equations = new Equations(model.graph, includedEdges));
    this.branches = new Branches(model, equations);
    this.outflows = new Outflows(model, equations, this.branches.reach.wet);
    this.heads = equations.heads;
    this.delivered = new Float64Array(nodeCount);
    this.flows = new Float64Array(edgeCount);
    this.conductances = new Float64Array(edgeCount);
    this.newPipeFlows = equations.flows.subarray(edgeCount, edgeCount + linkCount);
    this.standbyFlows = equations.flows.subarray(edgeCount + linkCount);
    this.newPipeConductances = equations.conductances.subarray(edgeCount, edgeCount + linkCount);
    model.problem.sources.forEach(({ head }, source) => this.setSourceHead(source, head));
    this.setDemands(model.loadings[0].demand);
  }

  /** By node: the part of its demand that it gets, which counts only where it is not cut off. */
  get served(): Float64Array {
    return this.outflows.served;
  }

  /** Whether the last solve found a way for water to the node, with or without a solution. */
  reaches(node: number): boolean {
    return this.branches.reach.wet[node] === 1;
  }

  /** After a solve that failed: the edges that it could settle only by forcing water through them. */
  forcedEdges(): number[] {
    const { liveDevices } = this.branches;
    return liveDevices.filter((device) => device.isForced()).map(({ branch }) => this.equations.edges[branch]);
  }

  /** The new pipe, beside any existing one or, as a renewal, in its place. No segments: none. */
  setPipe(link: number, segments: readonly LaidSegment[]): void {
    this.requireIncluded(link, segments);
    this.branches.setNewPipe(link, segments);
  }

  setStandbyPipe(link: number, segments: readonly Segment[]): void {
    this.requireIncluded(link, segments);
    this.branches.setPipe(this.model.graph.edgeCount + this.model.graph.linkCount + link, segments);
  }

  private requireIncluded(link: number, segments: readonly Segment[]): void {
    if (segments.length > 0 && this.includedEdges?.[link] === 0)
      throw new Error(`This solver leaves out link ${link}.`);
  }

  /** A link's existing and new pipe fail together; its standby pipe stays in service. */
  setInService(edge: number, inService: boolean): void {
    this.branches.setInService(edge, inService);
  }

  setSourceHead(source: number, head: number): void {
    this.heads[source] = head;
  }

  /** The head that a pump site adds, whatever the flow. */
  setPumpHead(edge: number, head: number): void {
    const device = this.branches.devices[edge];
    if (!(device instanceof PumpDevice)) throw new Error(`Edge ${edge} is not a pump.`);
    device.siteHead = head;
  }

  /** By node; copied. */
  setDemands(demands: Float64Array): void {
    this.outflows.setDemands(demands);
    if (this.branches.reach.hasOneWayEdges) this.branches.isStale = true;
  }

  /** For a demand that is not negative before or after, since an inflow may change what water reaches. */
  setDemand(node: number, demand: number): void {
    this.outflows.setDemand(node, demand);
  }

  /** The loading's demands, and the heads that the plan's pump sites add under it. */
  setLoading(loading: NodeLoading, plan: Plan): void {
    this.setDemands(loading.demand);
    for (const [id, head] of siteHeads(this.model, plan, loading.id)) {
      this.setPumpHead(indexOf(this.model.graph.edgeIndex, id), head);
    }
  }

  /**
   * Lets pressure drive demand: a junction gets all of it at its head in `fullHeads`, none at ground level, and between
   * them by Wagner's square root. `undefined` fixes the demands again.
   */
  setPressureDriven(fullHeads: Float64Array | undefined): void {
    this.outflows.setFullHeads(fullHeads);
  }

  /** Has the next solve start from the solution of another solver of the same model. */
  startFrom(other: NetworkSolver): void {
    const { branches, outflows } = this;
    this.equations.flows.set(other.equations.flows);
    for (let node = this.model.graph.sourceCount; node < this.heads.length; node++)
      this.heads[node] = other.heads[node];
    outflows.startFrom(other.outflows);
    branches.startFrom(other.branches);
    this.hasSolution = other.hasSolution;
  }

  save(into: SavedSolution = new Float32Array(this.savedFlows + this.heads.length)): SavedSolution {
    into.set(this.equations.flows.subarray(0, this.savedFlows));
    into.set(this.heads, this.savedFlows);
    return into;
  }

  /** Has the next solve start from a solution that any solver of the same model saved. */
  restore(saved: SavedSolution): void {
    const { sourceCount } = this.model.graph;
    this.equations.flows.set(saved.subarray(0, this.savedFlows));
    this.heads.set(saved.subarray(this.savedFlows + sourceCount), sourceCount);
    this.branches.isStale = this.hasSolution = true;
  }

  private get savedFlows(): number {
    return this.model.graph.edgeCount + this.model.graph.linkCount;
  }

  /** Starts from the last solution. False where it finds none, and the arrays then mean nothing. */
  solve(): boolean {
    if (this.branches.isStale) this.branches.refresh(this.outflows.demands);
    this.hasSolution = (this.hasSolution && this.iterate(true)) || this.iterate(false);
    this.isFactorised = false;
    this.report();
    return this.hasSolution;
  }

  /** In place, by node: from added inflows to the rise in head that they cause, to first order. Sources get 0. */
  solveJacobian(values: Float64Array): void {
    this.factorise();
    this.equations.matrix.solve(values);
  }

  /**
   * Fills, by edge, the head across its ends for each unit of flow put in at one and taken out at the other, with the
   * edge itself in place. It means nothing for an edge that is left out or has an end cut off.
   */
  impedances(result: Float64Array): void {
    this.factorise();
    this.equations.matrix.impedances(result);
  }

  protected factorise(): void {
    if (!this.isFactorised) this.equations.matrix.factorise();
    this.isFactorised = true;
  }

  private iterate(isWarm: boolean): boolean {
    const { equations, branches } = this;
    if (!isWarm) this.rest();
    this.linearise(isWarm);
    for (let iteration = 1; iteration <= MOST_ITERATIONS; iteration++) {
      const isCautious = iteration >= CAUTIOUS_ITERATION;
      this.step(isCautious ? 0.5 : 1);
      this.linearise(true);
      const isSettled = equations.error[0] <= this.tolerance;
      if (!isSettled && (iteration > EARLY_ITERATIONS ? iteration % EARLY_ITERATIONS : iteration % 2) !== 0) continue;
      if (branches.review(isCautious)) this.linearise(true);
      else if (isSettled) return !branches.liveDevices.some((device) => device.isForced());
    }
    return false;
  }

  private rest(): void {
    const { wet } = this.branches.reach;
    for (let node = this.model.graph.sourceCount; node < wet.length; node++) this.heads[node] = wet[node] ? 0 : NaN;
    this.equations.flows.fill(0);
    for (const device of this.branches.liveDevices) device.reset();
    this.outflows.reset();
  }

  protected linearise(headsAreKnown: boolean): void {
    this.equations.matrix.conductances.fill(0);
    this.outflows.linearise(headsAreKnown);
    this.branches.linearise();
  }

  private step(relaxation: number): void {
    const { matrix, steps } = this.equations;
    matrix.factorise();
    matrix.solve(steps);
    this.advance(relaxation);
  }

  protected advance(relaxation: number): void {
    const { steps, heads, error } = this.equations;
    for (let node = 0; node < heads.length; node++) heads[node] += steps[node];
    error[0] = 0;
    this.branches.step();
    this.outflows.step(relaxation);
    this.iterations++;
  }

  private report(): void {
    const { edgeCount, linkCount } = this.model.graph;
    const { flows, conductances } = this.equations;
    for (let edge = 0; edge < edgeCount; edge++) {
      const laid = edgeCount + edge;
      const isLink = edge < linkCount;
      this.flows[edge] = flows[edge] + (isLink ? flows[laid] + flows[laid + linkCount] : 0);
      this.conductances[edge] = conductances[edge] + (isLink ? conductances[laid] + conductances[laid + linkCount] : 0);
    }
    this.outflows.report(this.delivered);
  }
}

/** By edge: 1 where a pipe, pump or valve is there once the plan is built. */
export function edgesOfPlan({ graph, rules }: Model, plan: Plan): Uint8Array {
  const built = rules.present.slice();
  for (const { id, segments, standbySegments } of plan.links) {
    if (segments.length + standbySegments.length > 0) built[indexOf(graph.edgeIndex, id)] = 1;
  }
  return built;
}
