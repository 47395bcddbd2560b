// A tree and the loops built beside it, changed one edge at a time.
import { bridgesOf } from '../graph/bridges.js';
import { NONE, otherEnd } from '../graph/graph.js';
import type { Model } from '../network/model.js';
import { loopCosts } from '../reliability/cover/loop-costs.js';
import { Random } from '../search/random.js';
import { DEMANDS, LABEL, NEEDS, type HangingTree } from '../sizing/tree-pricing/hanging-tree.js';
import { TreePricer } from '../sizing/tree-pricing/tree-pricer.js';
import { spanningForest } from './complete-tree.js';
import { LocalPricing } from './local-pricing.js';

export interface Layout {
  tree: number[];
  /** The links, fixed ones aside, that are built only to close loops. */
  cover: number[];
  /** Of the tree as sized, and of every other link at its cheapest size. `Infinity` where infeasible. */
  cost: number;
}

export interface RankedLayout extends Layout {
  /** The cost plus penalties, which ranks infeasible layouts too. */
  merit: number;
  /** Some link lacks its cover, so the cost is an estimate. */
  isExposed: boolean;
}

export class LayoutState {
  readonly pricer: TreePricer;
  readonly tree: HangingTree;
  readonly local: LocalPricing;
  /** The open edges outside the spanning tree, in no order. */
  chords = new Int32Array();
  /** By edge: its place in `chords`, or `NONE`. */
  readonly slots: Int32Array;
  /** By edge: a chord that is built. */
  readonly isLoop: Uint8Array;
  /** By edge: what building it as a loop adds to the merit. */
  readonly loopMerits: Float64Array;
  loopMerit = 0;
  /** Tree links whose failure cuts off a demand, although candidates go round them. */
  exposed = 0;
  /** What each of them adds to the merit and the cost, in place of the cover that it lacks. */
  exposureMerit = 0;

  private readonly loopCosts: Float64Array;
  private readonly labels: Float64Array;
  private readonly isProtectable: Uint8Array;

  constructor(
    readonly model: Model,
    readonly withCover: boolean,
  ) {
    const { graph, rules } = model;
    this.pricer = new TreePricer(model);
    this.tree = this.pricer.tree;
    this.local = new LocalPricing(this.pricer);
    this.slots = new Int32Array(graph.edgeCount);
    this.isLoop = new Uint8Array(graph.edgeCount);
    this.loopCosts = loopCosts(model);
    // The pricer cannot tell what a pump, valve or required main does in a loop, so they stay in the tree if they can.
    const belongsInTree = (edge: number): boolean =>
      rules.fixed[edge] === 1 && (edge >= graph.linkCount || !rules.present[edge]);
    this.loopMerits = this.loopCosts.map(
      (cost, edge) => cost + (belongsInTree(edge) ? this.pricer.costs.penalty / 2 : 0),
    );
    const random = new Random(1);
    this.labels = this.loopCosts.map(() => 1 + random.below(2 ** 32));
    this.isProtectable = new Uint8Array(graph.edgeCount + graph.sourceCount);
    if (!withCover) return;
    const { demandsCutOff } = bridgesOf(model, () => true);
    for (let link = 0; link < graph.linkCount; link++) this.isProtectable[link] = Number(demandsCutOff[link] === 0);
  }

  load({ tree, cover }: Pick<Layout, 'tree' | 'cover'>): void {
    const { graph, rules } = this.model;
    const forest = spanningForest(this.model, tree, cover);
    this.pricer.load(forest);
    const chords: number[] = [];
    this.slots.fill(NONE);
    for (let edge = 0; edge < graph.edgeCount; edge++) {
      const [from, to] = [graph.from[edge], graph.to[edge]];
      const isInTree = forest.parentEdge[from] === edge || forest.parentEdge[to] === edge;
      if (rules.open[edge] && !isInTree && forest.depth[from] !== NONE) this.slots[edge] = chords.push(edge) - 1;
    }
    this.chords = Int32Array.from(chords);
    this.isLoop.fill(0);
    this.loopMerit = this.exposed = 0;
    for (const node of forest.order) this.exposed += this.exposure(node);
    const loops = new Set([...cover, ...chords.filter((edge) => rules.fixed[edge])]);
    for (const edge of loops) if (this.slots[edge] !== NONE) this.toggle(edge);
  }

  /** Builds a chord, or takes it out again. */
  toggle(chord: number): void {
    const { tree } = this;
    const from = this.model.graph.from[chord];
    const to = this.model.graph.to[chord];
    const meeting = tree.meeting(from, to);
    const sign = this.isLoop[chord] ? -1 : 1;
    this.isLoop[chord] ^= 1;
    this.loopMerit += sign * this.loopMerits[chord];
    this.exposed -= this.exposedBetween(from, to, meeting);
    tree.addAlong(from, meeting, LABEL, sign * this.labels[chord]);
    tree.addAlong(to, meeting, LABEL, -sign * this.labels[chord]);
    this.exposed += this.exposedBetween(from, to, meeting);
    if (!tree.isAlwaysBuilt(from)) tree.addAlong(from, tree.root, NEEDS, sign);
    if (!tree.isAlwaysBuilt(to)) tree.addAlong(to, tree.root, NEEDS, sign);
  }

  /** As `HangingTree.exchange`. The edge that leaves is built as a loop if `keepsLeaving`. */
  exchange(entering: number, inner: number, top: number, meeting: number, keepsLeaving: boolean): void {
    const { tree, slots } = this;
    const leaving = tree.edge[top];
    const oldParent = tree.parent[top];
    if (this.isLoop[entering]) this.toggle(entering);
    this.exposed -= this.exposedBetween(inner, otherEnd(this.model.graph, entering, inner), meeting);
    tree.exchange(entering, inner, top, meeting);
    this.exposed += this.exposedBetween(top, oldParent, meeting);
    this.chords[(slots[leaving] = slots[entering])] = leaving;
    slots[entering] = NONE;
    if (keepsLeaving) this.toggle(leaving);
  }

  /** On the tree's path between two nodes. */
  exposedBetween(a: number, b: number, meeting: number): number {
    if (!this.withCover) return 0;
    let count = 0;
    for (; a !== meeting; a = this.tree.parent[a]) count += this.exposure(a);
    for (; b !== meeting; b = this.tree.parent[b]) count += this.exposure(b);
    return count;
  }

  /** How many links of the loop an exchange would leave exposed, were its leaving edge not built. */
  exposedWithout(entering: number, inner: number, top: number, meeting: number): number {
    const { tree, isProtectable } = this;
    // Two edges have one label just when the failure of both cuts the network in two.
    const label = Math.abs(tree.sum(top, LABEL));
    const moved = tree.sum(top, DEMANDS);
    let count = moved > 0 && this.isLoop[entering] * this.labels[entering] === label ? isProtectable[entering] : 0;
    for (let node = inner; node !== meeting; node = tree.parent[node]) {
      if (Math.abs(tree.sum(node, LABEL)) === label && tree.sum(node, DEMANDS) !== moved)
        count += isProtectable[tree.edge[node]];
    }
    for (let node = otherEnd(this.model.graph, entering, inner); node !== meeting; node = tree.parent[node]) {
      if (Math.abs(tree.sum(node, LABEL)) === label && tree.sum(node, DEMANDS) + moved > 0)
        count += isProtectable[tree.edge[node]];
    }
    return count;
  }

  merit(): number {
    return this.pricer.merit() + this.loopMerit + this.exposed * this.exposureMerit;
  }

  /** The scale of what one move gains or loses. */
  typicalLinkCost({ tree, cover, cost }: Layout): number {
    if (cost > 0 && cost < Infinity) return cost / (tree.length + cover.length);
    const prices = this.model.problem.links.flatMap(({ length }, link) => {
      const sizes = this.model.sizes[link];
      return sizes.length > 0 ? [length * sizes[sizes.length >> 2].cost] : [];
    });
    return prices.reduce((sum, price) => sum + price, 0) / prices.length || 1;
  }

  snapshot(): RankedLayout {
    const { pricer, model } = this;
    const cover: number[] = [];
    let cost = pricer.merit() + this.exposed * this.exposureMerit;
    let merit = cost;
    for (const chord of this.chords) {
      if (!this.isLoop[chord]) continue;
      cost += this.loopCosts[chord];
      merit += this.loopMerits[chord];
      if (!model.rules.fixed[chord]) cover.push(chord);
    }
    return {
      tree: this.tree.builtEdges(),
      cover,
      cost: pricer.isFeasible() ? cost : Infinity,
      merit,
      isExposed: this.exposed > 0,
    };
  }

  private exposure(node: number): number {
    const { tree } = this;
    return tree.sum(node, LABEL) === 0 && tree.sum(node, DEMANDS) > 0 ? this.isProtectable[tree.edge[node]] : 0;
  }
}
