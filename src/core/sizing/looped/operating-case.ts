// The network under one loading, perhaps with a link failed or a fire burning, and how near it is to each of its limits.
// Limits are numbered: minimum heads by node first, so that a node's number is that of its minimum.
import { edgesAt, NONE } from '../../graph/graph.js';
import { HAZEN_WILLIAMS } from '../../hydraulics/head-loss.js';
import { NetworkSolver, type SavedSolution } from '../../hydraulics/newton/network-solver.js';
import { FLOW_LIMIT_METRES } from '../../hydraulics/period/margins.js';
import { withFireAt } from '../../network/fires.js';
import type { NodeLoading } from '../../network/loadings.js';
import type { Model } from '../../network/model.js';
import { linkLoss, pipeLoss } from '../link-choices.js';
import { NO_PIPE, type Pipe, type Sizing } from '../sizing.js';
import { supplyOf } from '../tree-flows.js';
import type { Contingency } from './contingencies.js';
import { Capacities, flowSlack, SLACK_TOLERANCE, type LimitKind } from './limits.js';

/** A demand that nothing reaches counts as this many metres short. */
const CUT_OFF_METRES = 1000;
const LEAST_FLOW = 1e-7;
const { flowExponent } = HAZEN_WILLIAMS;

export class OperatingCase {
  readonly solver: NetworkSolver;
  readonly capacities: Capacities;
  /** By limit; negative where it is not met. */
  readonly slacks: Float64Array;
  /** The sum of the amounts by which limits are not met. */
  violation = 0;
  /** The least slack of any limit. */
  least = 0;
  readonly loading: number;
  readonly contingency?: Contingency;
  /** Where the contingency strikes, if anywhere yet. */
  site = NONE;
  /** The demands and limits that hold. */
  limits: NodeLoading;

  private readonly kinds: { kind: LimitKind; first: number; count: number }[] = [];
  private readonly pipes: Pipe[];
  private readonly impedances: Float64Array;
  private readonly nodeScratch: Float64Array;
  private hasImpedances = false;

  constructor(
    private readonly model: Model,
    under: number | Contingency,
    includedEdges?: Uint8Array,
  ) {
    const { graph, problem, rules } = model;
    const contingency = (this.contingency = typeof under === 'number' ? undefined : under);
    this.loading = typeof under === 'number' ? under : under.loading;
    this.limits = limitsUnder(model, this.loading, contingency);
    this.solver = new NetworkSolver(model, includedEdges);
    this.solver.setDemands(this.limits.demand);
    this.capacities = new Capacities(problem.headLoss, this.limits);

    let first = 0;
    const add = (kind: LimitKind, count: number, applies: boolean): void => {
      if (!applies) return;
      this.kinds.push({ kind, first, count });
      first += count;
    };
    add('MIN_HEAD', graph.nodeCount, true);
    add('MAX_HEAD', graph.nodeCount, !contingency && this.limits.maxHead.some(Number.isFinite));
    add('NEW_PIPE_FLOW', graph.linkCount, this.capacities.areLimited);
    add('EXISTING_PIPE_FLOW', graph.linkCount, this.capacities.areLimited && rules.present.includes(1));
    add('SUPPLY', graph.sourceCount, !contingency && problem.sources.some((source) => source.maxSupply !== undefined));
    this.slacks = new Float64Array(first);
    this.pipes = problem.links.map(() => NO_PIPE);
    this.impedances = new Float64Array(graph.edgeCount);
    this.nodeScratch = new Float64Array(graph.nodeCount);
  }

  /** Moves the contingency to this link or hydrant. */
  strike(site: number): void {
    const { solver, model } = this;
    if (model.fire && this.contingency?.kind === 'FIRE') {
      this.limits = withFireAt(model.fire, site);
      solver.setDemands(this.limits.demand);
    } else {
      if (this.site !== NONE) solver.setInService(this.site, true);
      solver.setInService(site, false);
    }
    this.site = site;
  }

  private get isFailure(): boolean {
    return this.contingency?.kind === 'FAILURE';
  }

  /** Starts from the solution of `near`, or else from its own last one. */
  solve({ pipes, raises, pumpHeads }: Sizing, near?: OperatingCase | SavedSolution): void {
    const { solver } = this;
    const { problem, graph } = this.model;
    for (let link = 0; link < pipes.length; link++) {
      if (pipes[link] !== this.pipes[link]) solver.setPipe(link, (this.pipes[link] = pipes[link]));
    }
    problem.sources.forEach(({ head }, source) => solver.setSourceHead(source, head + raises[source]));
    problem.pumps.forEach(({ site }, pump) => {
      if (site) solver.setPumpHead(graph.linkCount + pump, pumpHeads[this.loading][pump]);
    });
    if (near instanceof OperatingCase) solver.startFrom(near.solver);
    else if (near) solver.restore(near);
    this.hasImpedances = false;
    this.violation = solver.solve() ? 0 : Infinity;
    this.measure(this.slacks, solver.heads, solver.flows, solver.newPipeFlows);
    let least = this.violation > 0 ? -Infinity : Infinity;
    for (const slack of this.slacks) {
      if (slack < least) least = slack;
      if (slack < -SLACK_TOLERANCE) this.violation -= slack;
    }
    this.least = least;
  }

  describe(limit: number): { kind: LimitKind; index: number } {
    const { kind, first } = this.kinds.findLast((entry) => entry.first <= limit) ?? this.kinds[0];
    return { kind, index: limit - first };
  }

  /** The limits with less slack than the bound, but for a minimum head that a neighbour's is nearer to breaking. */
  critical(slacks: Float64Array, bound: number): number[] {
    const { nodeCount, from, to, firstIncident, incident } = this.model.graph;
    const isLowest = (node: number): boolean => {
      for (let slot = firstIncident[node]; slot < firstIncident[node + 1]; slot++) {
        const edge = incident[slot];
        if (this.solver.conductances[edge] !== 0 && slacks[from[edge] + to[edge] - node] < slacks[node]) return false;
      }
      return true;
    };
    const limits: number[] = [];
    for (let limit = 0; limit < slacks.length; limit++) {
      if (slacks[limit] < bound && (limit >= nodeCount || isLowest(limit))) limits.push(limit);
    }
    return limits;
  }

  /** The number of the limit on a link's new pipe, or `NONE`. */
  newPipeLimit(link: number): number {
    const entry = this.kinds.find(({ kind }) => kind === 'NEW_PIPE_FLOW');
    return entry ? entry.first + link : NONE;
  }

  /**
   * Any change to an edge acts on the rest of the network as a shift: more flow through it at the present heads. This
   * is, by edge, how a unit shift moves the weighted sum of these limits' slacks. It costs one back-substitution.
   */
  sensitivities(limits: number[], weights?: number[]): Float64Array {
    const { graph } = this.model;
    const { solver } = this;
    const byEdge = new Float64Array(graph.edgeCount);
    const byNode = this.nodeScratch.fill(0);
    const addFlowTerm = (edge: number, weight: number, conductance: number, isDirect: boolean): void => {
      byNode[graph.from[edge]] += weight * conductance;
      byNode[graph.to[edge]] -= weight * conductance;
      if (isDirect) byEdge[edge] += weight;
    };
    for (const [at, limit] of limits.entries()) {
      const [{ kind, index }, share] = [this.describe(limit), weights?.[at] ?? 1];
      if (kind === 'MIN_HEAD' || kind === 'MAX_HEAD') byNode[index] += kind === 'MIN_HEAD' ? share : -share;
      else if (kind === 'SUPPLY') {
        const weight = (-share * FLOW_LIMIT_METRES) / this.supplyCap(index);
        for (const edge of edgesAt(graph, index)) {
          addFlowTerm(edge, graph.from[edge] === index ? weight : -weight, solver.conductances[edge], true);
        }
      } else {
        const isNew = kind === 'NEW_PIPE_FLOW';
        const weight = (-share * FLOW_LIMIT_METRES * Math.sign(solver.flows[index])) / this.capacityOf(index, isNew);
        const own = solver.newPipeConductances[index];
        addFlowTerm(index, weight, isNew ? own : solver.conductances[index] - own, isNew);
      }
    }
    solver.solveJacobian(byNode);
    for (let edge = 0; edge < graph.edgeCount; edge++)
      byEdge[edge] += byNode[graph.to[edge]] - byNode[graph.from[edge]];
    return byEdge;
  }

  /** By node: how a unit of inflow moves the same sum. */
  inflowSensitivities(limits: number[], weights: number[]): Float64Array {
    this.sensitivities(limits, weights);
    return this.nodeScratch.slice();
  }

  /** By node: how the heads move, to first order, with these shifts. Valid until the next call. */
  headChanges(edges: ArrayLike<number>, shifts: ArrayLike<number>): Float64Array {
    const { from, to } = this.model.graph;
    const changes = this.nodeScratch.fill(0);
    for (let index = 0; index < edges.length; index++) {
      changes[from[edges[index]]] -= shifts[index];
      changes[to[edges[index]]] += shifts[index];
    }
    this.solver.solveJacobian(changes);
    return changes;
  }

  /** Every limit's slack, to first order, after these shifts. */
  predictedSlacks(edges: number[], shifts: ArrayLike<number>): Float64Array {
    const { graph } = this.model;
    const { solver } = this;
    const changes = this.headChanges(edges, shifts);
    const shifted = (flows: Float64Array, conductances: Float64Array): Float64Array => {
      if (this.kinds.length === 1) return flows;
      const moved = flows.map((flow, e) => flow + conductances[e] * (changes[graph.from[e]] - changes[graph.to[e]]));
      edges.forEach((edge, index) => (moved[edge] += shifts[index]));
      return moved;
    };
    const slacks = new Float64Array(this.slacks.length);
    const heads = solver.heads.slice();
    for (let node = 0; node < heads.length; node++) heads[node] += changes[node];
    this.measure(
      slacks,
      heads,
      shifted(solver.flows, solver.conductances),
      shifted(solver.newPipeFlows, solver.newPipeConductances),
    );
    return slacks;
  }

  /** The shift for each doubling, to first order, of the resistance of a link's new pipe. */
  resistanceShift(link: number): number {
    const { graph } = this.model;
    const { heads, newPipeConductances } = this.solver;
    return -newPipeConductances[link] * (heads[graph.from[link]] - heads[graph.to[link]]) || 0;
  }

  /**
   * What laying another pipe in a link would do. The link's own law is kept exact, and the rest of the network is
   * replaced by its Thevenin equivalent, so the answer holds for large changes and for links not yet built.
   */
  replacement(link: number, pipe: Pipe): { shift: number; flow: number } {
    const { graph, problem, rules } = this.model;
    const { solver } = this;
    const drop = solver.heads[graph.from[link]] - solver.heads[graph.to[link]];
    const hasFailed = this.isFailure && link === this.site;
    if (hasFailed || Number.isNaN(drop) || rules.oneWay[link] * drop < 0) return { shift: 0, flow: 0 };
    if (!this.hasImpedances) solver.impedances(this.impedances);
    this.hasImpedances = true;

    // A renewal that comes or goes changes the existing pipe too.
    const isWhole = rules.present[link] === 1 && (pipe.at(0)?.renewal ?? this.pipes[link].at(0)?.renewal) !== undefined;
    const before = (isWhole ? solver.flows : solver.newPipeFlows)[link];
    const conductance = (isWhole ? solver.conductances : solver.newPipeConductances)[link];
    const elsewhere = Math.min(Math.max(1 / this.impedances[link] - conductance, 1e-12), 1e9);
    if (pipe.length === 0 && !isWhole) return { shift: -before * (1 + conductance / elsewhere), flow: 0 };
    const reference = Math.max(Math.abs(before), Math.abs(solver.flows[link]) / 2, LEAST_FLOW);
    const whole = isWhole ? linkLoss(problem.headLoss, problem.links[link], pipe, reference, flowExponent) : undefined;
    const loss = whole?.loss ?? pipeLoss(problem.headLoss, problem.links[link], pipe, reference);

    // Newton's method from above on: flow + elsewhere * loss(flow) = total, in units of the reference flow.
    const total = (before + elsewhere * drop) / reference;
    const stiffness = (elsewhere * loss) / reference;
    let ratio = Math.min(Math.abs(total), (Math.abs(total) / stiffness) ** (1 / flowExponent));
    let power = ratio ** (flowExponent - 1);
    for (let step = 0; step < 2 && stiffness > 1e-6; step++) {
      ratio -= (ratio + stiffness * power * ratio - Math.abs(total)) / (1 + stiffness * flowExponent * power);
      power = ratio ** (flowExponent - 1);
    }
    const direction = Math.sign(total);
    const flow = direction * ratio * reference;
    return {
      shift: flow - before - conductance * (direction * loss * power * ratio - drop),
      flow: flow * (whole?.share ?? 1),
    };
  }

  private measure(slacks: Float64Array, heads: Float64Array, flows: Float64Array, newFlows: Float64Array): void {
    const { minHead, maxHead, demand } = this.limits;
    for (const { kind, first, count } of this.kinds) {
      for (let index = 0; index < count; index++) {
        let slack: number;
        if (kind === 'MIN_HEAD') slack = heads[index] - minHead[index];
        else if (kind === 'MAX_HEAD') slack = maxHead[index] - heads[index];
        else if (kind === 'SUPPLY') slack = flowSlack(supplyOf(this.model.graph, flows, index), this.supplyCap(index));
        else if (kind === 'NEW_PIPE_FLOW') slack = flowSlack(Math.abs(newFlows[index]), this.capacityOf(index, true));
        else slack = flowSlack(Math.abs(flows[index] - newFlows[index]), this.capacityOf(index, false));
        if (Number.isNaN(slack))
          slack = first === 0 && !this.isFailure && demand[index] !== 0 ? -CUT_OFF_METRES : Infinity;
        slacks[first + index] = slack;
      }
    }
  }

  private capacityOf(link: number, isNew: boolean): number {
    if (isNew) return this.capacities.ofAll(this.pipes[link]);
    const { existing } = this.model.problem.links[link];
    return existing ? this.capacities.of(existing) : Infinity;
  }

  private supplyCap(source: number): number {
    return Math.max(this.model.problem.sources[source].maxSupply ?? Infinity, LEAST_FLOW);
  }
}

/** After a failure only minimum heads count. */
function limitsUnder({ loadings, fire }: Model, index: number, contingency?: Contingency): NodeLoading {
  const loading = loadings[index];
  if (!contingency) return loading;
  if (fire && contingency.kind === 'FIRE') return fire;
  const demand = loading.demand.map((flow) => flow * contingency.demandShare);
  return { ...loading, demand, maxVelocity: Infinity, maxGradient: Infinity };
}
