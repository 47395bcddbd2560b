// Prices trees of one model without a linear program. See `isPricedExactly` for when the two agree.
import { forestOf } from '../../graph/forests.js';
import { NONE, type Forest } from '../../graph/graph.js';
import type { Model } from '../../network/model.js';
import { BranchCurves } from './branch-curves.js';
import { designLoadingOf } from './design-loading.js';
import { EdgeCosts } from './edge-costs.js';
import { HangingTree, PRICE } from './hanging-tree.js';
import { OperatingPoint } from './operating-point.js';

/** A metre of head is never worth this many times the highest price of one now, or this share of the whole. */
const STEEPEST = { ofPrice: 4, ofMerit: 0.01 };
const HEAD_SLACK = 0.05;

export class TreePricer {
  readonly tree: HangingTree;
  readonly costs: EdgeCosts;
  readonly curves: BranchCurves;
  readonly point: OperatingPoint;

  constructor(readonly model: Model) {
    const loading = designLoadingOf(model);
    this.tree = new HangingTree(model, loading.demands, loading.extraFlow);
    this.costs = new EdgeCosts(model, loading);
    const heads = new Float64Array(this.tree.root + 1);
    this.curves = new BranchCurves(model, loading, this.tree, this.costs, heads);
    this.point = new OperatingPoint(this.tree, this.costs, this.curves, heads);
  }

  /** The least cost of building every one of the forest's edges, or `Infinity` where no sizing meets the limits. */
  price(edges: Iterable<number>): number {
    const forest = forestOf(this.model.graph, edges);
    this.load(forest, true);
    return this.isFeasible() ? this.merit() : Infinity;
  }

  /** Unless `whole`, branches that serve nothing count as not built. */
  load(forest: Forest, whole = false): void {
    this.tree.load(forest, whole);
    this.curves.forgetAll();
    this.costs.steepest = Infinity;
    this.curves.tolerance = this.point.slack = 0;
    this.point.heads.fill(NaN, 0, this.tree.root);
  }

  /** Until the next `load`, trades a little accuracy away from the present heads for speed. The tree must be settled. */
  approximate(): void {
    const { tree } = this;
    let highestPrice = 0;
    for (let node = 0; node < tree.root; node++) highestPrice = Math.max(highestPrice, Math.abs(tree.sum(node, PRICE)));
    this.costs.steepest = Math.max(STEEPEST.ofPrice * highestPrice, STEEPEST.ofMerit * this.merit());
    this.point.slack = HEAD_SLACK;
  }

  /** The cost, plus a penalty for each source whose tree misses a limit. */
  merit(): number {
    const { firstChild, nextSibling, root } = this.tree;
    let merit = 0;
    for (let source = firstChild[root]; source !== NONE; source = nextSibling[source]) merit += this.meritOf(source);
    return merit;
  }

  /** Of one branch, under the head that its parent had when last settled. */
  meritOf(top: number): number {
    const curve = this.curves.of(top);
    const head = this.point.heads[this.tree.parent[top]];
    const violation = curve.violationAt(head);
    return violation > 0 ? curve.costAt(head) + this.costs.penalty * (1 + violation) : curve.costAt(head);
  }

  isFeasible(): boolean {
    const { firstChild, nextSibling, root } = this.tree;
    for (let source = firstChild[root]; source !== NONE; source = nextSibling[source]) {
      if (this.curves.of(source).violationAt(0) > 0) return false;
    }
    return true;
  }

  settle(): void {
    const { firstChild, nextSibling, root } = this.tree;
    for (let source = firstChild[root]; source !== NONE; source = nextSibling[source]) this.point.settle(source);
  }
}
