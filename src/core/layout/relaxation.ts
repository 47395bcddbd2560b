// The Lagrangian relaxation of the head limits, in which large networks are first annealed.
// Stands in for the curves while a large network is hot. Each minimum head has a multiplier, every edge takes the
// size that is cheapest at those prices, and the multipliers drift until the heads are met on average.
import { NONE } from '../graph/graph.js';
import type { DualCosts } from '../sizing/tree-pricing/dual-costs.js';
import { NODES, PRICE } from '../sizing/tree-pricing/hanging-tree.js';
import type { TreePricer } from '../sizing/tree-pricing/tree-pricer.js';

/** A multiplier grows by this share for each metre that its junction is short, and shrinks so for each to spare. */
const STEP = 0.04;
const MOST_METRES = 10;
/** Shares of the mean multiplier, and of the tree's cost. A multiplier of 0 would never grow again. */
const FLOOR = 0.01;
const LEAST_TOTAL = 1e-4;

export class Relaxation {
  private readonly multipliers: Float64Array;
  private readonly heads: Float64Array;
  private readonly order: Int32Array;
  private readonly floor: number;
  private readonly cap: number;

  /** From a pricer that has settled a feasible tree. */
  constructor(
    private readonly pricer: TreePricer,
    private readonly duals: DualCosts,
  ) {
    const { tree, model, point } = pricer;
    let total = LEAST_TOTAL * (this.cap = pricer.merit());
    for (let source = 0; source < model.graph.sourceCount; source++) total += Math.abs(tree.sum(source, PRICE));
    for (let node = 0; node < tree.root; node++) {
      if (tree.edge[node] < model.graph.linkCount || !tree.isBuilt(node)) continue;
      duals.heldDrops[tree.edge[node]] = point.heads[tree.parent[node]] - point.heads[node];
    }
    const mean = total / tree.sum(tree.root, NODES);
    this.floor = FLOOR * mean;
    this.multipliers = new Float64Array(tree.root).fill(mean, model.graph.sourceCount);
    this.heads = new Float64Array(tree.root + 1);
    this.order = new Int32Array(tree.root + 1);
    this.sumPrices(this.listNodes());
  }

  update(): void {
    const { tree, curves, model } = this.pricer;
    const { duals, heads, multipliers, order } = this;
    const count = this.listNodes();
    for (let index = 1; index < count; index++) {
      const node = order[index];
      if (!tree.isBuilt(node)) continue;
      duals.evaluate(tree.edge[node], node, tree.flowInto(node), tree.sum(node, PRICE));
      heads[node] = heads[tree.parent[node]] - duals.drop;
      if (node < model.graph.sourceCount) continue;
      const shortfall = Math.max(-MOST_METRES, Math.min(MOST_METRES, curves.minHead[node] - heads[node]));
      multipliers[node] = Math.max(this.floor, Math.min(this.cap, multipliers[node] * Math.exp(STEP * shortfall)));
    }
    this.sumPrices(count);
  }

  end(): void {
    this.duals.heldDrops.fill(NaN);
    this.pricer.curves.forgetAll();
  }

  /** Into `order`, parents first. */
  private listNodes(): number {
    const { firstChild, nextSibling, root } = this.pricer.tree;
    let count = 0;
    this.order[count++] = root;
    for (let index = 0; index < count; index++) {
      for (let child = firstChild[this.order[index]]; child !== NONE; child = nextSibling[child])
        this.order[count++] = child;
    }
    return count;
  }

  private sumPrices(count: number): void {
    const { tree } = this.pricer;
    const { sums, width } = tree;
    for (let node = 0; node < tree.root; node++)
      sums[node * width + PRICE] = tree.isBuilt(node) ? this.multipliers[node] : 0;
    for (let index = count - 1; index > 0; index--) {
      sums[tree.parent[this.order[index]] * width + PRICE] += tree.sum(this.order[index], PRICE);
    }
  }
}
