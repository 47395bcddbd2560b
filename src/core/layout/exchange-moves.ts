// Brings a chord into the tree, in place of another edge of its loop.
import { otherEnd, type Graph } from '../graph/graph.js';
import { NEEDS, PRICE, type HangingTree } from '../sizing/tree-pricing/hanging-tree.js';
import type { DualScreen } from './dual-screen.js';
import type { LayoutState } from './layout-state.js';
import type { Metropolis } from './metropolis.js';

/** An anchor feeds at least this many times what the move shifts. */
const ANCHOR_RATIO = 8;
/** The chance of looking one edge further up for the edge to cut. Most good moves cut near, a few far. */
const CLIMB = { near: 0.6, far: 0.95, farShare: 0.15 };
/** The chance that the edge that leaves stays on as a cover link. */
const KEEP_LEAVING = { forLoop: 0.4, forNewLink: 0.2 };

export class ExchangeMoves {
  private readonly graph: Graph;
  private readonly tree: HangingTree;

  constructor(
    private readonly state: LayoutState,
    private readonly screen: DualScreen,
    private readonly rule: Metropolis,
  ) {
    this.graph = state.model.graph;
    this.tree = state.tree;
  }

  /** Whether what is built has changed. */
  try(chord: number): boolean {
    const { graph, tree } = this;
    const { random } = this.rule;
    const meeting = tree.meeting(graph.from[chord], graph.to[chord]);
    let inner = random.fraction() < 0.5 ? graph.from[chord] : graph.to[chord];
    if (inner === meeting || inner < graph.sourceCount) inner = otherEnd(graph, chord, inner);
    if (inner === meeting || inner < graph.sourceCount) return false;
    const climb = random.fraction() < CLIMB.farShare ? CLIMB.far : CLIMB.near;
    let top = inner;
    while (tree.parent[top] !== meeting && tree.parent[top] >= graph.sourceCount && random.fraction() < climb) {
      top = tree.parent[top];
    }
    if (tree.isBuilt(top)) return this.judge(chord, inner, top, meeting);
    this.state.exchange(chord, inner, top, meeting, false);
    return false;
  }

  private judge(entering: number, inner: number, top: number, meeting: number): boolean {
    const { state, tree, rule } = this;
    const outer = otherEnd(this.graph, entering, inner);
    const leaving = tree.edge[top];
    const wasLoop = state.isLoop[entering] === 1;
    const keepsLeaving =
      state.model.rules.fixed[leaving] === 1 ||
      (state.withCover && rule.random.fraction() < (wasLoop ? KEEP_LEAVING.forLoop : KEEP_LEAVING.forNewLink));

    let allowance = rule.allowance();
    if (wasLoop) allowance += state.loopMerits[entering];
    if (keepsLeaving) allowance -= state.loopMerits[leaving];
    if (state.withCover) {
      const exposedAfter = keepsLeaving ? 0 : state.exposedWithout(entering, inner, top, meeting);
      allowance -= rule.exposurePrice * (exposedAfter - state.exposedBetween(inner, outer, meeting));
    }
    if (this.screen.exchange(entering, inner, outer, top, meeting, keepsLeaving) >= allowance) return false;
    rule.treesPriced++;
    if (!rule.isRelaxed) return this.price(entering, inner, top, meeting, keepsLeaving, allowance);
    state.exchange(entering, inner, top, meeting, keepsLeaving);
    return true;
  }

  private price(
    entering: number,
    inner: number,
    top: number,
    meeting: number,
    keeps: boolean,
    allowance: number,
  ): boolean {
    const { state, tree } = this;
    const { local } = state;
    const leaving = tree.edge[top];
    const oldParent = tree.parent[top];
    const wasLoop = state.isLoop[entering] === 1;
    local.begin(Math.max(this.rule.leastAnchor, ANCHOR_RATIO * tree.sum(top, NEEDS)));
    const losing = local.before(top);
    const gaining = local.before(otherEnd(this.graph, entering, inner));
    const aboveAnchors = this.screen.transfer(losing, gaining, top, meeting);
    const movedPrice = tree.sum(top, PRICE);

    state.exchange(entering, inner, top, meeting, keeps);
    local.after(top);
    local.after(oldParent);
    if (local.price() + aboveAnchors >= allowance) {
      state.exchange(leaving, top, inner, meeting, wasLoop);
      local.reject();
      return false;
    }
    // Above the anchors prices stay as they were until the whole tree is settled again.
    tree.addAlong(losing, meeting, PRICE, movedPrice);
    tree.addAlong(gaining, meeting, PRICE, -movedPrice);
    local.accept();
    return true;
  }
}
