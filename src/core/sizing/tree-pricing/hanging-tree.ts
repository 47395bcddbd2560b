// A spanning forest as one tree, with the sources hanging from a common root.
import { NONE, otherEnd, type Forest } from '../../graph/graph.js';
import type { Model } from '../../network/model.js';

/** What each node's row sums over its subtree. All are additive, so that an exchange changes them only on its loop. */
export const NODES = 0;
/** Reasons to be built: demands, ends of fixed edges, ends of cover links. A subtree with none is left out. */
export const NEEDS = 1;
export const DEMANDS = 2;
/** Multipliers of the head limits: what a metre more of drop along the edge above would cost. */
export const PRICE = 3;
/** Each cover link adds a number at one end and takes it off at the other, so a sum of 0 means that none leaves. */
export const LABEL = 4;
/** One for each of the design loading's demands. */
export const FLOW = 5;

export class HangingTree {
  readonly root: number;
  readonly parent: Int32Array;
  /** By node: the edge to its parent. A source's is `edgeCount` plus its index. */
  readonly edge: Int32Array;
  readonly firstChild: Int32Array;
  readonly nextSibling: Int32Array;
  /** A row of `width` numbers for each node. */
  readonly sums: Float64Array;
  readonly width: number;

  private readonly own: Float64Array;
  private readonly moved: Float64Array;

  constructor(
    private readonly model: Model,
    demands: Float64Array[],
    private readonly extraFlow = 0,
  ) {
    const { graph, rules, hasDemand } = model;
    this.root = graph.nodeCount;
    this.width = FLOW + demands.length;
    [this.parent, this.edge, this.firstChild, this.nextSibling] = [0, 1, 2, 3].map(() => new Int32Array(this.root + 1));
    [this.sums, this.own] = [0, 1].map(() => new Float64Array((this.root + 1) * this.width));
    this.moved = new Float64Array(this.width);

    // Multiples of one power of two add without rounding, so flows do not drift as exchanges come and go.
    const largest = Math.max(...demands.map((demand) => demand.reduce((sum, flow) => sum + Math.abs(flow), 1e-9)));
    const quantum = 2 ** (Math.ceil(Math.log2(largest)) - 50);
    for (let node = 0; node < this.root; node++) {
      const flows = demands.map((demand) => Math.round(demand[node] / quantum) * quantum);
      const needs = node < graph.sourceCount ? 1 : hasDemand[node];
      this.own.set([1, needs, hasDemand[node], 0, 0, ...flows], node * this.width);
    }
    this.own[this.root * this.width + NODES] = 1;
    for (let edge = 0; edge < graph.edgeCount; edge++) {
      if (!rules.fixed[edge] || !rules.open[edge]) continue;
      this.own[graph.from[edge] * this.width + NEEDS] = this.own[graph.to[edge] * this.width + NEEDS] = 1;
    }
  }

  load({ order, parentEdge }: Forest, whole: boolean): void {
    const { graph } = this.model;
    this.sums.set(this.own);
    for (const links of [this.parent, this.edge, this.firstChild]) links.fill(NONE);
    for (let index = order.length - 1; index >= 0; index--) {
      const node = order[index];
      if (whole) this.sums[node * this.width + NEEDS]++;
      if (node < graph.sourceCount) this.attach(node, this.root, graph.edgeCount + node);
      else this.attach(node, otherEnd(graph, parentEdge[node], node), parentEdge[node]);
      for (let column = 0; column < this.width; column++) {
        this.sums[this.parent[node] * this.width + column] += this.sums[node * this.width + column];
      }
    }
  }

  sum(node: number, column: number): number {
    return this.sums[node * this.width + column];
  }

  isBuilt(node: number): boolean {
    return this.sums[node * this.width + NEEDS] > 0;
  }

  isAlwaysBuilt(node: number): boolean {
    return this.own[node * this.width + NEEDS] > 0;
  }

  /** The largest flow into the subtree under any loading, were `times` the subtree of `other` added to it. */
  flowInto(node: number, other = node, times = 0): number {
    const { sums, width } = this;
    let largest = sums[node * width + FLOW] + times * sums[other * width + FLOW];
    for (let column = FLOW + 1; column < width; column++) {
      const flow = sums[node * width + column] + times * sums[other * width + column];
      if (Math.abs(flow) > Math.abs(largest)) largest = flow;
    }
    return largest > 0 ? largest + this.extraFlow : largest;
  }

  /** Where the paths from two nodes to the root meet. */
  meeting(a: number, b: number): number {
    const { sums, width, parent } = this;
    while (a !== b) {
      if (sums[a * width + NODES] < sums[b * width + NODES]) a = parent[a];
      else b = parent[b];
    }
    return a;
  }

  /** Adds to one column from a node up to, but not including, an ancestor. A node above that gets nothing. */
  addAlong(node: number, ancestor: number, column: number, amount: number): void {
    for (const end = this.sum(ancestor, NODES); this.sum(node, NODES) < end; node = this.parent[node]) {
      this.sums[node * this.width + column] += amount;
    }
  }

  /**
   * Cuts off the subtree of `top` and hangs it by `entering` from its node `inner`.
   * `exchange(leaving edge, top, inner, meeting)` undoes it.
   */
  exchange(entering: number, inner: number, top: number, meeting: number): void {
    const { sums, width, parent, moved } = this;
    const outer = otherEnd(this.model.graph, entering, inner);
    for (let column = 0; column < width; column++) moved[column] = sums[top * width + column];
    this.shift(parent[top], meeting, -1);
    this.shift(outer, meeting, 1);

    // The path from `inner` to `top` turns over: each node is left with what was not below the one before it.
    for (let node = inner, above = outer, edge = entering; above !== top;) {
      const oldParent = parent[node];
      const oldEdge = this.edge[node];
      this.detach(node);
      this.attach(node, above, edge);
      above = node;
      node = oldParent;
      edge = oldEdge;
    }
    for (let node = top; node !== inner; node = parent[node]) {
      for (let column = 0; column < width; column++) {
        sums[node * width + column] = moved[column] - sums[parent[node] * width + column];
      }
    }
    for (let column = 0; column < width; column++) sums[inner * width + column] = moved[column];
  }

  /** The edges that are built, in order of their lower nodes. */
  builtEdges(): number[] {
    const edges: number[] = [];
    for (let node = this.model.graph.sourceCount; node < this.root; node++) {
      if (this.edge[node] !== NONE && this.isBuilt(node)) edges.push(this.edge[node]);
    }
    return edges;
  }

  private shift(node: number, meeting: number, times: number): void {
    const { sums, width, moved } = this;
    for (; node !== meeting; node = this.parent[node]) {
      for (let column = 0; column < width; column++) sums[node * width + column] += times * moved[column];
    }
  }

  private attach(node: number, parent: number, edge: number): void {
    this.parent[node] = parent;
    this.edge[node] = edge;
    this.nextSibling[node] = this.firstChild[parent];
    this.firstChild[parent] = node;
  }

  private detach(node: number): void {
    const { firstChild, nextSibling } = this;
    let before = firstChild[this.parent[node]];
    if (before === node) firstChild[this.parent[node]] = nextSibling[node];
    else {
      while (nextSibling[before] !== node) before = nextSibling[before];
      nextSibling[before] = nextSibling[node];
    }
  }
}
