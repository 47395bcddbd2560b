// For each node, the least cost of its subtree and the edge above it, against the head at its parent. Cached.
import { NONE } from '../../graph/graph.js';
import type { Model } from '../../network/model.js';
import { CostCurve, HEAD_NOISE } from './cost-curve.js';
import { HEAD_RANGE, reducedHeads, type DesignLoading } from './design-loading.js';
import type { EdgeCosts } from './edge-costs.js';
import type { HangingTree } from './hanging-tree.js';

/** Curves with fewer numbers are not worth thinning. */
const SHORT_CURVE = 3 * 16;
const NOTHING = new CostCurve().setLine(-Number.MAX_SAFE_INTEGER, Number.MAX_SAFE_INTEGER, 0, 0);

export class BranchCurves {
  /** The cost that each curve may gain by losing corners. At 0 they are exact. */
  tolerance = 0;
  readonly minHead: Float64Array;
  readonly maxHead: Float64Array;
  /** By node: its curve is newer than the heads below it. */
  readonly isUnsettled: Uint8Array;

  private readonly curves: CostCurve[];
  /** What the nodes in `journal` had before the trial. */
  private readonly spares: CostCurve[];
  /** The ancestors of a built node that is stale are stale too. */
  private readonly stale: Uint8Array;
  private readonly journal: Int32Array;
  private journalLength = 0;
  private readonly pending: Int32Array;
  private readonly partialSums = [new CostCurve(), new CostCurve()];

  constructor(
    model: Model,
    loading: DesignLoading,
    private readonly tree: HangingTree,
    private readonly costs: EdgeCosts,
    private readonly heads: Float64Array,
  ) {
    const reduced = reducedHeads(model);
    this.minHead = loading.minHead.map((head) => Math.max(head, -HEAD_RANGE));
    this.maxHead = loading.maxHead.map((head, node) => Math.min(head, loading.ceiling, reduced[node]));
    [this.curves, this.spares] = [0, 1].map(() => Array.from({ length: tree.root }, () => new CostCurve()));
    this.stale = new Uint8Array(tree.root + 1);
    this.isUnsettled = new Uint8Array(tree.root);
    this.journal = new Int32Array(tree.root);
    this.pending = new Int32Array(tree.root);
  }

  of(top: number): CostCurve {
    if (!this.stale[top]) return this.curves[top];
    const { tree, pending, stale } = this;
    let count = 0;
    pending[count++] = top;
    for (let index = 0; index < count; index++) {
      for (let child = tree.firstChild[pending[index]]; child !== NONE; child = tree.nextSibling[child]) {
        if (stale[child] && tree.isBuilt(child)) pending[count++] = child;
      }
    }
    while (count > 0) this.compute(pending[--count]);
    return this.curves[top];
  }

  forgetAll(): void {
    this.stale.fill(1);
  }

  forgetFrom(node: number): void {
    for (; node !== NONE; node = this.tree.parent[node]) this.stale[node] = 1;
  }

  /** Forgets a node's curve until `restore`. Once for each node in a trial. */
  setAside(node: number): void {
    this.journal[this.journalLength++] = node;
    this.swap(node);
    this.stale[node] = 1;
  }

  /** Call it once the tree is as it was. */
  restore(): void {
    while (this.journalLength > 0) {
      const node = this.journal[--this.journalLength];
      this.swap(node);
      this.stale[node] = Number(!this.tree.isBuilt(node));
    }
  }

  commit(): void {
    this.journalLength = 0;
  }

  private swap(node: number): void {
    const curve = this.curves[node];
    this.curves[node] = this.spares[node];
    this.spares[node] = curve;
  }

  private compute(node: number): void {
    const { tree, curves } = this;
    let lowest = this.minHead[node];
    let highest = this.maxHead[node];
    let violation = 0;
    for (let child = tree.firstChild[node]; child !== NONE; child = tree.nextSibling[child]) {
      if (!tree.isBuilt(child)) continue;
      lowest = Math.max(lowest, curves[child].lowest);
      highest = Math.min(highest, curves[child].highest);
      violation += curves[child].violation;
    }
    // Where no head suits every limit, the gap is a violation and the pricing goes on from its lower side.
    if (lowest > highest + HEAD_NOISE) violation += lowest - highest;
    const below = lowest < highest ? this.sumBelow(node, lowest, highest) : this.pointBelow(node, highest);
    const edge = this.costs.curveOf(tree.edge[node], node, tree.flowInto(node));
    const curve = curves[node].setSeries(below, Math.min(lowest, highest), highest, edge);
    curve.violation = violation + edge.violation;
    if (this.tolerance > 0 && curve.length > SHORT_CURVE) curve.thin(this.tolerance, this.heads[tree.parent[node]]);
    this.stale[node] = 0;
    this.isUnsettled[node] = 1;
  }

  private sumBelow(node: number, lowest: number, highest: number): CostCurve {
    const { tree, curves } = this;
    let sum = NOTHING;
    for (let child = tree.firstChild[node], turn = 0; child !== NONE; child = tree.nextSibling[child]) {
      if (!tree.isBuilt(child)) continue;
      sum = sum === NOTHING ? curves[child] : this.partialSums[(turn ^= 1)].setSum(sum, curves[child], lowest, highest);
    }
    return sum;
  }

  private pointBelow(node: number, head: number): CostCurve {
    const { tree } = this;
    let cost = 0;
    for (let child = tree.firstChild[node]; child !== NONE; child = tree.nextSibling[child]) {
      if (tree.isBuilt(child)) cost += this.curves[child].costAt(head);
    }
    return this.partialSums[0].setPoint(head, cost);
  }
}
