// The heads of the cheapest sizing and their dual prices, read off the curves from the root down.
import { NONE } from '../../graph/graph.js';
import type { BranchCurves } from './branch-curves.js';
import type { CostCurve } from './cost-curve.js';
import type { EdgeCosts } from './edge-costs.js';
import { PRICE, type HangingTree } from './hanging-tree.js';

/** A head this near a corner or a limit, in metres, is at it. */
const AT_CORNER = 1e-7;

export class OperatingPoint {
  /** A subtree that has not changed is left as it is while its head moves by less than this. */
  slack = 0;
  private readonly pending: Int32Array;
  /** By node: the range of prices that its curve allows at its parent's head. It is wide at a corner. */
  private readonly leastPrice: Float64Array;
  private readonly mostPrice: Float64Array;

  constructor(
    private readonly tree: HangingTree,
    private readonly costs: EdgeCosts,
    private readonly curves: BranchCurves,
    readonly heads: Float64Array,
  ) {
    [this.leastPrice, this.mostPrice] = [0, 1].map(() => new Float64Array(tree.root + 1));
    this.pending = new Int32Array(tree.root);
  }

  /** Settles a built branch under the head that its parent has now. */
  settle(top: number): void {
    const { tree, pending, heads } = this;
    this.priceAlone(top);
    let count = 0;
    pending[count++] = top;
    while (count > 0) {
      const node = pending[--count];
      const edge = this.costs.curveOf(tree.edge[node], node, tree.flowInto(node));
      const head = headBelow(this.curves.of(node), edge, heads[tree.parent[node]]);
      const isSettled = !this.curves.isUnsettled[node] && Math.abs(head - heads[node]) < this.slack;
      if (isSettled) continue;
      heads[node] = head;
      this.curves.isUnsettled[node] = 0;
      let unexplained = tree.sum(node, PRICE);
      for (let child = tree.firstChild[node]; child !== NONE; child = tree.nextSibling[child]) {
        if (!tree.isBuilt(child)) tree.sums[child * tree.width + PRICE] = 0;
        else {
          unexplained -= this.priceAlone(child);
          pending[count++] = child;
        }
      }
      this.share(node, unexplained);
    }
  }

  /** Gives the node the price nearest to 0 that its curve allows. */
  private priceAlone(node: number): number {
    const { tree } = this;
    const { penalty } = this.costs;
    const curve = this.curves.of(node);
    const head = this.heads[tree.parent[node]];
    let after = curve.cornerAt(head + AT_CORNER);
    const rightSlope = head + AT_CORNER < curve.lowest ? -penalty : curve.corners[after + 2];
    while (after >= 0 && curve.corners[after] > head - AT_CORNER) after -= 3;
    const leftSlope = after < 0 ? -penalty : curve.corners[after + 2];
    this.leastPrice[node] = Math.max(-penalty, Math.min(penalty, -rightSlope));
    this.mostPrice[node] = Math.max(-penalty, Math.min(penalty, -leftSlope));
    const price = Math.max(this.leastPrice[node], Math.min(this.mostPrice[node], 0));
    return (tree.sums[node * tree.width + PRICE] = price);
  }

  /** The rest of a node's price belongs to its own limit if that binds, and else to the children at a corner. */
  private share(node: number, rest: number): void {
    const { tree, curves } = this;
    const slack = rest > 0 ? this.heads[node] - curves.minHead[node] : curves.maxHead[node] - this.heads[node];
    if (slack < AT_CORNER) return;
    for (let child = tree.firstChild[node]; child !== NONE; child = tree.nextSibling[child]) {
      if (!tree.isBuilt(child)) continue;
      const before = tree.sum(child, PRICE);
      const price = Math.max(this.leastPrice[child], Math.min(this.mostPrice[child], before + rest));
      tree.sums[child * tree.width + PRICE] = price;
      rest -= price - before;
    }
  }
}

/** The edge takes those of its pieces that come before the head above it in the branch's merged curve. */
function headBelow(branch: CostCurve, edge: CostCurve, headAbove: number): number {
  const head = Math.max(branch.lowest, Math.min(branch.highest, headAbove));
  const corner = branch.cornerAt(head);
  const slope = branch.corners[corner + 2];
  const { corners } = edge;
  let at = 0;
  while (corners[at + 2] < slope) at += 3;
  if (corners[at + 2] > slope || slope === Infinity) return head - corners[at];
  return head - Math.min(corners[at + 3], corners[at] + head - branch.corners[corner]);
}
