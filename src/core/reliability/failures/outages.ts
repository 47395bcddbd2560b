// Takes one part of a built network out of service at a time, with pressure driving demand.
import { bridgesOf, type Bridges } from '../../graph/bridges.js';
import { walk } from '../../graph/graph.js';
import { unbalancedFault } from '../../hydraulics/analyse.js';
import { edgesOfPlan, NetworkSolver } from '../../hydraulics/newton/network-solver.js';
import { pipesOf, type LinkPipes } from '../../hydraulics/solution.js';
import { InputError } from '../../network/fault.js';
import type { NodeLoading } from '../../network/loadings.js';
import type { Model } from '../../network/model.js';
import type { Plan } from '../../network/plan.js';

/** A junction is short once it loses this share of its demand, which takes about 4 cm of 20 m of pressure. */
export const SHORT_SHARE = 0.001;

/** A link's existing and new pipe together, or its standby pipe, or a pump or valve. */
export interface LinkOutage {
  edge: number;
  isStandby: boolean;
}

/** Or else every edge that a shut-off stops. */
export type Outage = LinkOutage | { edges: number[] };

export interface Harm {
  /** Nodes. */
  cutOff: number[];
  short: number[];
  balanced: boolean;
}

export class Outages {
  readonly all: LinkOutage[] = [];
  readonly pipes: LinkPipes[];
  /** By node: what it gets with every link in service. */
  readonly served: Float64Array;
  /** By node: what the last outage took from it. Holds only for the nodes that its `Harm` lists. */
  readonly lost: Float64Array;
  readonly intact: NetworkSolver;
  private readonly solver: NetworkSolver;
  private readonly bridges: Bridges;
  /** By node: edges from the nearest source. */
  private readonly depth: Int32Array;
  private demand: Float64Array;

  constructor(
    private readonly model: Model,
    private readonly plan: Plan,
  ) {
    const { graph, rules } = model;
    const built = edgesOfPlan(model, plan);
    this.pipes = pipesOf(model, plan);
    this.intact = NetworkSolver.forPlan(model, plan, built);
    this.solver = NetworkSolver.forPlan(model, plan, built);
    const twoWay = { ...model, rules: { ...rules, oneWay: new Int8Array(graph.edgeCount) } };
    this.bridges = bridgesOf(twoWay, (edge) => built[edge] === 1);
    this.depth = walk(graph, (edge) => built[edge] === 1 && rules.open[edge] === 1).depth;
    this.demand = model.loadings[0].demand;
    this.served = new Float64Array(graph.nodeCount);
    this.lost = new Float64Array(graph.nodeCount);
    for (let edge = 0; edge < graph.edgeCount; edge++) {
      if (!built[edge] || !rules.open[edge]) continue;
      this.all.push({ edge, isStandby: false });
      if (this.hasStandby(edge)) this.all.push({ edge, isStandby: true });
    }
  }

  setLoading(loading: NodeLoading): void {
    const { intact, served } = this;
    this.demand = loading.demand;
    for (const solver of [intact, this.solver]) {
      solver.setLoading(loading, this.plan);
      solver.setPressureDriven(loading.minHead);
    }
    if (!intact.solve()) throw new InputError([unbalancedFault(loading)]);
    served.set(intact.served.map((flow, node) => (intact.reaches(node) ? Math.max(0, flow) : 0)));
  }

  harmOf(outage: Outage): Harm {
    return this.harmOfBridge(outage) ?? this.harmBySolving(outage);
  }

  /** A part that only drew water leaves every other head higher when it goes, so nothing needs solving. */
  private harmOfBridge(outage: Outage): Harm | undefined {
    const nodes = 'edges' in outage ? this.nodesBehind(outage.edges) : this.nodesBehindLink(outage);
    const drawn = nodes.reduce((sum, node) => sum + this.intact.delivered[node], 0);
    if (nodes.length === 0 || drawn < 0) return undefined;
    const cutOff = nodes.filter((node) => this.hasWater(node));
    for (const node of cutOff) this.lost[node] = this.served[node];
    return { cutOff, short: [], balanced: true };
  }

  private nodesBehindLink({ edge }: LinkOutage): number[] {
    return this.hasStandby(edge) ? [] : this.bridges.nodesCutOff(edge);
  }

  /** Empty unless one of the edges is a bridge that has all the others behind it. */
  private nodesBehind(edges: number[]): number[] {
    const { from, to } = this.model.graph;
    const depthOf = (edge: number): number => this.depth[from[edge]] + this.depth[to[edge]];
    const first = edges.reduce((best, edge) => (depthOf(edge) < depthOf(best) ? edge : best));
    const nodes = this.bridges.nodesCutOff(first);
    const behind = new Set(nodes);
    return edges.every((edge) => edge === first || behind.has(from[edge])) ? nodes : [];
  }

  private harmBySolving(outage: Outage): Harm {
    const { solver, served, lost, demand } = this;
    solver.startFrom(this.intact);
    this.setInService(outage, false);
    const harm: Harm = { cutOff: [], short: [], balanced: solver.solve() };
    this.setInService(outage, true);
    for (let node = 0; node < demand.length; node++) {
      if (!this.hasWater(node)) continue;
      const isCutOff = !solver.reaches(node);
      lost[node] = served[node] - (isCutOff ? 0 : solver.served[node]);
      if (isCutOff) harm.cutOff.push(node);
      else if (harm.balanced && lost[node] > SHORT_SHARE * demand[node]) harm.short.push(node);
    }
    return harm;
  }

  private setInService(outage: Outage, inService: boolean): void {
    if ('edges' in outage) return outage.edges.forEach((edge) => this.solver.setInService(edge, inService));
    const { edge, isStandby } = outage;
    if (isStandby) this.solver.setStandbyPipe(edge, inService ? this.pipes[edge].standby : []);
    else this.solver.setInService(edge, inService);
  }

  private hasWater(node: number): boolean {
    return this.demand[node] > 0 && this.intact.reaches(node);
  }

  private hasStandby(edge: number): boolean {
    return edge < this.model.graph.linkCount && this.pipes[edge].standby.length > 0;
  }
}
