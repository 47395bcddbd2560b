// Estimates an exchange from the dual prices of head. With the multipliers of the head limits held, the Lagrangian
// separates by edge and changes only on the loop; at the true multipliers that change is a lower bound.
import { NONE } from '../graph/graph.js';
import type { DualCosts } from '../sizing/tree-pricing/dual-costs.js';
import { NEEDS, NODES, PRICE, type HangingTree } from '../sizing/tree-pricing/hanging-tree.js';
import { FLOW_EXPONENT } from '../sizing/tree-pricing/power-law.js';

/** Where flow and price change by less than this share, the first derivative does for the change in cost. */
const SMALL_CHANGE = 0.1;
/** What is remembered of each node's edge as it was last costed. */
const [EDGE, AT_FLOW, AT_PRICE, COST, DROP, COLUMNS] = [0, 1, 2, 3, 4, 5];

export class DualScreen {
  private readonly known: Float64Array;
  private change = 0;
  /** The whole loop is built after the exchange, even where nothing flows. */
  private staysBuilt = false;

  constructor(
    private readonly tree: HangingTree,
    private readonly duals: DualCosts,
  ) {
    this.known = new Float64Array(COLUMNS * tree.root).fill(NONE);
  }

  /** What is remembered shades the estimates, so a run that is to be repeatable starts without it. */
  forget(): void {
    this.known.fill(NONE);
  }

  /** The arguments are those of `LayoutState.exchange`, and `outer` is the entering edge's other end. */
  exchange(
    entering: number,
    inner: number,
    outer: number,
    top: number,
    meeting: number,
    keepsLeaving: boolean,
  ): number {
    const { tree, duals, known } = this;
    const needs = tree.sum(top, NEEDS);
    this.staysBuilt = keepsLeaving;
    const price = tree.sum(top, PRICE);
    duals.evaluate(entering, inner, tree.flowInto(top), price);
    this.change = duals.cost;
    for (let node = inner; ; node = tree.parent[node]) {
      if (tree.isBuilt(node)) this.change -= known[this.recall(node) + COST];
      if (node === top) break;
      if (needs === tree.sum(node, NEEDS) && !keepsLeaving) continue;
      duals.evaluate(tree.edge[node], tree.parent[node], tree.flowInto(top, node, -1), price - tree.sum(node, PRICE));
      this.change += duals.cost;
    }
    this.addAlong(tree.parent[top], meeting, top, -1, -1);
    this.addAlong(outer, meeting, top, 1, 1);
    return this.change;
  }

  /** The change above two nodes when the flow of `top` passes from the one to the other, and prices stay. */
  transfer(losing: number, gaining: number, top: number, meeting: number): number {
    this.change = 0;
    this.addAlong(losing, meeting, top, -1, 0);
    this.addAlong(gaining, meeting, top, 1, 0);
    return this.change;
  }

  private addAlong(node: number, meeting: number, top: number, times: number, timesPrice: number): void {
    const { tree, duals, known } = this;
    const addedNeeds = times * tree.sum(top, NEEDS);
    const addedPrice = timesPrice * tree.sum(top, PRICE);
    let change = 0;
    for (const end = tree.sum(meeting, NODES); tree.sum(node, NODES) < end; node = tree.parent[node]) {
      const flow = tree.flowInto(node, top, times);
      const price = tree.sum(node, PRICE);
      const at = COLUMNS * node;
      const addedFlow = flow - tree.flowInto(node);
      const isNear =
        Math.abs(flow - known[at + AT_FLOW]) + Math.abs(addedFlow) < SMALL_CHANGE * flow &&
        Math.abs(price - known[at + AT_PRICE]) + Math.abs(addedPrice) < 2 * SMALL_CHANGE * price;
      if (isNear && known[at + EDGE] === tree.edge[node] && flow < duals.smoothFlow[tree.edge[node]]) {
        change += known[at + DROP] * (addedPrice + (FLOW_EXPONENT * price * addedFlow) / flow);
        continue;
      }
      if (tree.isBuilt(node)) change -= known[this.recall(node) + COST];
      if (tree.sum(node, NEEDS) + addedNeeds === 0 && !this.staysBuilt) continue;
      duals.evaluate(tree.edge[node], node, flow, price + addedPrice);
      change += duals.cost;
    }
    this.change += change;
  }

  /** Brings what is known of the node up to date, and says where it is. */
  private recall(node: number): number {
    const { tree, duals, known } = this;
    const at = COLUMNS * node;
    const flow = tree.flowInto(node);
    const price = tree.sum(node, PRICE);
    if (known[at + AT_FLOW] !== flow || known[at + AT_PRICE] !== price || known[at + EDGE] !== tree.edge[node]) {
      duals.evaluate(tree.edge[node], node, flow, price);
      known[at + EDGE] = tree.edge[node];
      known[at + AT_FLOW] = flow;
      known[at + AT_PRICE] = price;
      known[at + COST] = duals.cost;
      known[at + DROP] = duals.drop;
    }
    return at;
  }
}
