// Prices a move from the nodes that it touches up to their anchors: the nearest nodes that feed so much that their
// heads hardly change. With the root as the only anchor the price is exact.
import { NONE } from '../graph/graph.js';
import { NEEDS, type HangingTree } from '../sizing/tree-pricing/hanging-tree.js';
import type { TreePricer } from '../sizing/tree-pricing/tree-pricer.js';

/** A move starts from no more than this many nodes. */
const MOST_BRANCHES = 8;

export class LocalPricing {
  private readonly tree: HangingTree;
  private trial = 0;
  private anchorNeeds = Infinity;
  private change = 0;
  /** By node: the last trial in which it was an anchor, had its old merit counted, and was set aside. */
  private readonly anchoredIn: Float64Array;
  private readonly countedIn: Float64Array;
  private readonly setAsideIn: Float64Array;
  private readonly tops = new Int32Array(MOST_BRANCHES);
  private topCount = 0;
  private readonly anchors = new Int32Array(MOST_BRANCHES);
  private anchorCount = 0;

  constructor(private readonly pricer: TreePricer) {
    this.tree = pricer.tree;
    [this.anchoredIn, this.countedIn, this.setAsideIn] = [0, 1, 2].map(() => new Float64Array(this.tree.root + 1));
  }

  begin(anchorNeeds: number): void {
    this.trial++;
    this.anchorNeeds = anchorNeeds;
    this.change = this.topCount = this.anchorCount = 0;
  }

  /** Before the move, for each node that it touches. Returns the node's anchor. */
  before(node: number): number {
    const { tree, trial } = this;
    let top = NONE;
    for (; node !== tree.root && tree.sum(node, NEEDS) < this.anchorNeeds; node = tree.parent[node]) top = node;
    this.anchoredIn[node] = trial;
    this.anchors[this.anchorCount++] = node;
    if (top !== NONE && this.countedIn[top] !== trial && tree.isBuilt(top)) {
      this.countedIn[top] = trial;
      this.change -= this.pricer.meritOf(top);
    }
    return node;
  }

  /** After the move, for each node that it touched. */
  after(node: number): void {
    const { tree, trial, anchoredIn, setAsideIn } = this;
    for (; anchoredIn[node] !== trial && setAsideIn[node] !== trial; node = tree.parent[node]) {
      setAsideIn[node] = trial;
      this.pricer.curves.setAside(node);
      if (anchoredIn[tree.parent[node]] === trial && tree.isBuilt(node)) this.tops[this.topCount++] = node;
    }
  }

  /** The change in merit below the anchors. */
  price(): number {
    for (let index = 0; index < this.topCount; index++) this.change += this.pricer.meritOf(this.tops[index]);
    return this.change;
  }

  /** Call it once the move is undone. */
  reject(): void {
    this.pricer.curves.restore();
  }

  /** Keeps the new curves, and reads new heads and prices from them. */
  accept(): void {
    this.pricer.curves.commit();
    for (let index = 0; index < this.anchorCount; index++) this.pricer.curves.forgetFrom(this.anchors[index]);
    for (let index = 0; index < this.topCount; index++) this.pricer.point.settle(this.tops[index]);
  }
}
