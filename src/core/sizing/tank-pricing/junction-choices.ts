// What can happen at one node of the mains: no tank, or a tank that feeds some of the branches below it.
import { NONE } from '../../graph/graph.js';
import type { Model } from '../../network/model.js';
import { tankFor, type Storage } from '../../network/storage.js';
import { spareAbove } from '../../network/tank-zones.js';
import { HEAD_NOISE } from '../tree-pricing/cost-curve.js';
import { HEAD_RANGE } from '../tree-pricing/design-loading.js';
import { FLOW, type HangingTree } from '../tree-pricing/hanging-tree.js';
import { FallingCurve } from './falling-curve.js';
import { KeptLoops } from './kept-loops.js';

/** With more branches at a junction, only some sets of them are tried. */
const MOST_BRANCHES = 12;

/** By node: its subtree and the edge above it, against the head at its parent. */
export interface Branches {
  /** Where that edge is a main. */
  mains: FallingCurve[];
  /** Where it lies in a tank's zone, and so does all below it. */
  zones: FallingCurve[];
}

export interface Choice {
  /** The nodes below that the tank feeds. */
  outlets: number[];
  /** The head of the tank's floor. Absent: there is no tank. */
  floor?: number;
}

export class JunctionChoices {
  /** False once some set of branches has gone untried. */
  isExhaustive = true;
  readonly loops: KeptLoops;

  private readonly least = new FallingCurve();
  private readonly sums = [new FallingCurve(), new FallingCurve()];
  private readonly zoneSums = [new FallingCurve(), new FallingCurve()];

  constructor(
    private readonly model: Model,
    private readonly storage: Storage,
    private readonly tree: HangingTree,
    private readonly branches: Branches,
    private readonly penalty: number,
  ) {
    this.loops = new KeptLoops(model.graph, tree);
  }

  /** The least cost of all below a node of the mains, against its head. Valid until the next call, as is the next. */
  onMains(node: number): FallingCurve {
    const children = this.childrenOf(node);
    this.least.clear();
    for (const outlets of this.outletSets(node, children)) this.least.lowerTo(this.curveWith(node, children, outlets));
    return this.least;
  }

  inZone(node: number): FallingCurve {
    if (this.junctionAt(node)?.tank === 'REQUIRED') return this.least.clear();
    return this.zoneSum(this.minHeadAt(node), this.childrenOf(node));
  }

  /** The choice that gives a node of the mains its cost at this head. */
  cheapest(node: number, head: number): Choice {
    const children = this.childrenOf(node);
    let [best, leastCost]: [number[], number] = [[], Infinity];
    for (const outlets of this.outletSets(node, children)) {
      const cost = this.curveWith(node, children, outlets).costAt(head);
      if (cost < leastCost) [best, leastCost] = [outlets, cost];
    }
    return { outlets: best, floor: this.hasTank(node, best) ? this.cheapestFloor(node, best, head) : undefined };
  }

  childrenOf(node: number): number[] {
    const { tree } = this;
    const children: number[] = [];
    for (let child = tree.firstChild[node]; child !== NONE; child = tree.nextSibling[child]) {
      if (tree.isBuilt(child)) children.push(child);
    }
    return children;
  }

  /** The first is empty: every branch is a main. */
  private outletSets(node: number, children: number[]): number[][] {
    const junction = this.junctionAt(node);
    if (!junction || junction.tank === 'FORBIDDEN') return [[]];
    const { mains, zones } = this.branches;
    const top = this.highestFloorAt(node);
    const able = children.filter((child) => zones[child].lowest <= top + HEAD_NOISE);
    const sets: number[][] = [[]];
    if (able.length <= MOST_BRANCHES) {
      for (const child of able)
        for (let index = 0, count = sets.length; index < count; index++) sets.push([...sets[index], child]);
    } else {
      this.isExhaustive = false;
      const saving = (child: number): number =>
        (mains[child].costAt(HEAD_RANGE) - zones[child].costAt(top)) / (this.tree.sum(child, FLOW) || Number.EPSILON);
      able.sort((a, b) => saving(b) - saving(a)).forEach((_, last) => sets.push(able.slice(0, last + 1)));
    }
    return sets.filter((outlets) => outlets.length === 0 || this.mayFeed(node, outlets));
  }

  private mayFeed(node: number, outlets: number[]): boolean {
    const demand = this.demandServed(node, outlets);
    return (
      this.hasTank(node, outlets) && tankFor(this.storage, demand) !== undefined && !this.loops.leave(node, outlets)
    );
  }

  private curveWith(node: number, children: number[], outlets: number[]): FallingCurve {
    let [sum, spare] = this.sums;
    const junction = this.junctionAt(node);
    if (junction && this.hasTank(node, outlets)) {
      const price =
        junction.tank === 'FORBIDDEN' ? undefined : tankFor(this.storage, this.demandServed(node, outlets))?.cost;
      const zone = this.zoneSum(junction.elevation, outlets).endAt(this.highestFloorAt(node));
      // A tank that cannot be is priced out of reach, so that a search can count how many such there are.
      const perMetre = (price ?? 0) * (this.storage.costPerHeight ?? 0);
      sum.setBehindTank(
        zone,
        junction.elevation,
        spareAbove(junction, this.model.problem),
        price ?? this.penalty,
        perMetre,
      );
    } else sum.setLevel(this.minHeadAt(node), 0);
    for (const child of children) {
      if (!outlets.includes(child)) [sum, spare] = [spare.setSum(sum, this.branches.mains[child]), sum];
    }
    return sum;
  }

  private cheapestFloor(node: number, outlets: number[], head: number): number {
    const junction = this.model.problem.junctions[node - this.model.graph.sourceCount];
    const { cost: price = 0 } = tankFor(this.storage, this.demandServed(node, outlets)) ?? {};
    const zone = this.zoneSum(junction.elevation, outlets);
    const reach = Math.min(this.highestFloorAt(node), head - spareAbove(junction, this.model.problem));
    const costAt = (floor: number): number => zone.costAt(floor) + price * (this.storage.costPerHeight ?? 0) * floor;
    let best = zone.lowest;
    for (let at = 3; at < zone.length; at += 3) {
      const floor = zone.corners[at] <= reach + HEAD_NOISE ? zone.corners[at] : Math.max(reach, zone.lowest);
      if (costAt(floor) < costAt(best)) best = floor;
    }
    return best;
  }

  private zoneSum(lowest: number, children: number[]): FallingCurve {
    let [sum, spare] = this.zoneSums;
    sum.setLevel(lowest, 0);
    for (const child of children) [sum, spare] = [spare.setSum(sum, this.branches.zones[child]), sum];
    return sum;
  }

  private hasTank(node: number, outlets: number[]): boolean {
    return this.junctionAt(node)?.tank === 'REQUIRED' || this.demandServed(node, outlets) > 0;
  }

  private demandServed(node: number, outlets: number[]): number {
    let demand = this.model.loadings[0].demand[node];
    for (const child of outlets) demand += this.tree.sum(child, FLOW);
    return demand;
  }

  /** The main must bring the water within the junction's highest pressure, too. */
  private highestFloorAt(node: number): number {
    const junction = this.model.problem.junctions[node - this.model.graph.sourceCount];
    const fillable = this.model.loadings[0].maxHead[node] - spareAbove(junction, this.model.problem);
    return Math.max(junction.elevation, Math.min(junction.elevation + this.storage.maxHeight, fillable));
  }

  private minHeadAt(node: number): number {
    return Math.max(this.model.loadings[0].minHead[node], -HEAD_RANGE);
  }

  private junctionAt(node: number): Model['problem']['junctions'][number] | undefined {
    return this.model.problem.junctions[node - this.model.graph.sourceCount];
  }
}
