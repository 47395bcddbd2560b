// The exact least cost of a tree with its tanks, pumps and pipes, by a dynamic program from the leaves up.
// All that lies below an edge draws through it, so its flow depends only on whether it is a main or in a zone.
import { NONE, type Forest } from '../../graph/graph.js';
import type { Model } from '../../network/model.js';
import { SECONDS_A_DAY, type Storage } from '../../network/storage.js';
import { HEAD_NOISE } from '../tree-pricing/cost-curve.js';
import { reducedHeads } from '../tree-pricing/design-loading.js';
import { FLOW, HangingTree } from '../tree-pricing/hanging-tree.js';
import { EdgeOptions } from './edge-options.js';
import { FallingCurve } from './falling-curve.js';
import { JunctionChoices, type Branches } from './junction-choices.js';

/** Many pipes in whole sizes along one path multiply a curve's steps. Beyond so many it is thinned, and is not exact. */
const MOST_CORNERS = 20_000;
const FIRST_THINNING = 1e-7;
/** A limit that is missed costs so many times the dearest pipes and tanks, which leaves room for pumping. */
const PENALTY_SCALE = 100;
/** In metres: a zone's edge would have so much more head as a main, and a main so much above the least in a zone. */
const OTHER_ROLE = { main: 5, zone: 3 };

export const ON_MAINS = -1;

export interface Siting {
  /** By the node of each tank: the head of its floor. */
  floors: Map<number, number>;
  /** By node: the node of the tank that feeds the edge above it, or `ON_MAINS`. */
  fedBy: Int32Array;
  /** By node: the head at the top of that edge, or NaN where it is not built. */
  inletHeads: Float64Array;
  /** By node: the head lost along that edge. */
  drops: Float64Array;
}

export class TankPricer {
  /** The cost by which each curve may be out, for speed. At 0 they are exact. */
  tolerance = 0;
  /** Where the heads were when last looked at, and so where thinned curves must be finest. */
  focus: Pick<Siting, 'fedBy' | 'inletHeads'> | undefined;
  readonly tree: HangingTree;
  readonly branches: Branches;
  readonly choices: JunctionChoices;
  readonly filling: EdgeOptions;
  readonly drawing: EdgeOptions;
  readonly penalty: number;
  /** By node: the setting of a reducing valve that feeds it. */
  readonly reducedHeads: Float64Array;

  private isThinned = false;
  /** What the nodes in `journal` had before the trial. */
  private readonly spares: Branches;
  private readonly journal: number[] = [];
  private readonly highestFloor: number;
  private readonly largestDemand: number;

  constructor(
    readonly model: Model,
    readonly storage: Storage,
  ) {
    const { junctions, pumps } = model.problem;
    const { volume, cost } = storage.prices[storage.prices.length - 1];
    this.tree = new HangingTree(model, [model.loadings[0].demand]);
    const curves = (): FallingCurve[] => Array.from({ length: this.tree.root }, () => new FallingCurve());
    [this.branches, this.spares] = [0, 1].map(() => ({ mains: curves(), zones: curves() }));
    [this.filling, this.drawing] = [storage.fillHours, storage.drawHours].map((hours) => new EdgeOptions(model, hours));
    this.penalty = PENALTY_SCALE * (this.filling.costs.penalty + junctions.length * cost);
    this.choices = new JunctionChoices(model, storage, this.tree, this.branches, this.penalty);
    this.reducedHeads = reducedHeads(model);
    const highestGround = junctions.reduce((most, { elevation }) => Math.max(most, elevation), -Infinity);
    this.highestFloor = Math.min(this.drawing.ceiling, pumps.length > 0 ? Infinity : highestGround + storage.maxHeight);
    this.largestDemand = ((1 + 1e-6) * volume) / (SECONDS_A_DAY * storage.daysOfDemand);
  }

  /** Whether the last price was the least over every siting. */
  get isExact(): boolean {
    return this.tolerance === 0 && !this.isThinned && this.choices.isExhaustive;
  }

  /** `kept` are built beside the forest. Unless `whole`, branches that serve nothing count as not built. */
  load(forest: Forest, kept: number[] = [], whole = false): void {
    this.tree.load(forest, whole);
    this.choices.loops.mark(kept);
    this.choices.isExhaustive = true;
    this.isThinned = false;
    for (let index = forest.order.length - 1; index >= 0; index--) this.compute(forest.order[index]);
  }

  /** The cost, plus at least `penalty` for each limit that is missed. */
  merit(): number {
    const { firstChild, nextSibling, root } = this.tree;
    let merit = 0;
    for (let source = firstChild[root]; source !== NONE; source = nextSibling[source]) {
      const curve = this.branches.mains[source];
      merit += curve.lowest > HEAD_NOISE ? curve.corners[1] + this.penalty * (1 + curve.lowest) : curve.costAt(0);
    }
    return merit;
  }

  /** `Infinity` where no siting meets the limits. */
  cost(): number {
    const merit = this.merit();
    return merit < this.penalty ? merit : Infinity;
  }

  /** Prices again from a node up to, but not including, an ancestor, until `restore`. Once for each node in a trial. */
  tryPath(node: number, ancestor: number): void {
    for (; node !== ancestor; node = this.tree.parent[node]) {
      this.journal.push(node);
      this.swap(node);
      this.compute(node);
    }
  }

  /** A node's curves before the trial. */
  before(role: keyof Branches, node: number): FallingCurve {
    return this.spares[role][node];
  }

  restore(): void {
    for (const node of this.journal) this.swap(node);
    this.commit();
  }

  commit(): void {
    this.journal.length = 0;
  }

  private centreOf(node: number, edges: EdgeOptions): number {
    const { focus, model, tree } = this;
    if (!focus) return NaN;
    const isMain = edges === this.filling;
    const above = tree.parent[node];
    const ground = model.problem.junctions[above - model.graph.sourceCount]?.elevation ?? 0;
    if (isMain === (focus.fedBy[node] === ON_MAINS)) return focus.inletHeads[node];
    return isMain
      ? focus.inletHeads[node] + OTHER_ROLE.main
      : Math.max(ground, this.branches.zones[node].lowest) + OTHER_ROLE.zone;
  }

  private swap(node: number): void {
    const { branches, spares } = this;
    [branches.mains[node], spares.mains[node]] = [spares.mains[node], branches.mains[node]];
    [branches.zones[node], spares.zones[node]] = [spares.zones[node], branches.zones[node]];
  }

  private compute(node: number): void {
    const { tree, choices, branches } = this;
    if (!tree.isBuilt(node)) return;
    const isSource = tree.parent[node] === tree.root;
    this.feed(branches.mains[node], node, choices.onMains(node), this.filling, this.filling.ceiling);
    const zone = branches.zones[node].clear();
    if (isSource || tree.sum(node, FLOW) > this.largestDemand) return;
    const violation = this.feed(zone, node, choices.inZone(node), this.drawing, this.highestFloor);
    if (violation > 0 || zone.lowest > this.highestFloor + HEAD_NOISE) zone.clear();
  }

  /** Sets a branch's curve from that below its edge. Returns how far the edge misses its limits. */
  private feed(branch: FallingCurve, node: number, below: FallingCurve, edges: EdgeOptions, ceiling: number): number {
    const { tree, tolerance } = this;
    branch.clear();
    if (below.length === 0) return 0;
    const options = edges.of(tree.edge[node], node, tree.sum(node, FLOW), tolerance === 0);
    const violation = edges.violation + Math.max(0, below.lowest - this.reducedHeads[node] - HEAD_NOISE);
    below.endAt(this.reducedHeads[node]);
    for (const option of options)
      branch.lowerToSeries(below, option, violation > 0 ? this.penalty * (1 + violation) : 0, ceiling);
    branch.endAt(ceiling);
    if (tolerance > 0) branch.thin(tolerance, this.centreOf(node, edges));
    for (let share = FIRST_THINNING; branch.length > 3 * MOST_CORNERS; share *= 10) {
      branch.thin(share * branch.corners[1]);
      this.isThinned = true;
    }
    return violation;
  }
}
