// Builds or drops a cover link, mostly in trade for one nearby.
import { NONE, otherEnd, type Graph } from '../graph/graph.js';
import type { LayoutState } from './layout-state.js';
import type { Metropolis } from './metropolis.js';

/** The longest random walk in search of a link to trade with. */
const WALK_STEPS = 8;

export class CoverMoves {
  private readonly graph: Graph;

  constructor(
    private readonly state: LayoutState,
    private readonly rule: Metropolis,
  ) {
    this.graph = state.model.graph;
  }

  /** Whether what is built has changed. */
  try(chord: number): boolean {
    const { state, rule } = this;
    if (state.model.rules.fixed[chord]) return false;
    const other = this.oppositeNear(chord);
    const added = state.isLoop[chord] ? other : chord;
    const dropped = state.isLoop[chord] ? chord : other;
    let allowance = rule.allowance() + this.meritOf(dropped) - this.meritOf(added);
    const { exposed } = state;

    let approaches = this.unbuiltApproaches(added);
    if (added !== NONE) {
      const { from, to } = this.graph;
      const covered = state.exposedBetween(from[added], to[added], state.tree.meeting(from[added], to[added]));
      const mayFreeApproach = this.hasOptionalEnd(dropped);
      if (!mayFreeApproach && allowance + rule.exposurePrice * covered <= approaches) return false;
    }
    this.toggle(added, dropped);
    approaches -= this.unbuiltApproaches(dropped);
    allowance -= rule.exposurePrice * (state.exposed - exposed);
    const needsPricing = !rule.isRelaxed && (this.hasOptionalEnd(added) || this.hasOptionalEnd(dropped));
    if (approaches < allowance && !needsPricing) return true;
    this.toggle(added, dropped);
    return approaches < allowance && this.price(added, dropped, allowance);
  }

  /** A junction that is connected for a cover link's sake must have its pressure, which may cost more upstream. */
  private price(added: number, dropped: number, allowance: number): boolean {
    const { local } = this.state;
    this.rule.treesPriced++;
    local.begin(this.rule.leastAnchor);
    this.visitEnds(added, dropped, true);
    this.toggle(added, dropped);
    this.visitEnds(added, dropped, false);
    if (local.price() < allowance) {
      local.accept();
      return true;
    }
    this.toggle(added, dropped);
    local.reject();
    return false;
  }

  /** A chord that is built if this one is not, and the reverse; or `NONE`. */
  private oppositeNear(chord: number): number {
    const { graph, state } = this;
    const { random } = this.rule;
    let node = random.fraction() < 0.5 ? graph.from[chord] : graph.to[chord];
    for (let steps = random.below(WALK_STEPS); steps > 0; steps--) {
      const first = graph.firstIncident[node];
      const edge = graph.incident[first + random.below(graph.firstIncident[node + 1] - first)];
      if (!state.model.rules.open[edge]) continue;
      const isFreeChord = state.slots[edge] !== NONE && !state.model.rules.fixed[edge];
      if (isFreeChord && state.isLoop[edge] !== state.isLoop[chord]) return edge;
      node = otherEnd(graph, edge, node);
    }
    return NONE;
  }

  private meritOf(chord: number): number {
    return chord === NONE ? 0 : this.state.loopMerits[chord];
  }

  /** The price of the links, not built now, by which the chord's ends hang from what is. */
  private unbuiltApproaches(chord: number): number {
    if (chord === NONE) return 0;
    const { tree, loopMerits } = this.state;
    let cost = 0;
    for (let node = this.graph.from[chord]; !tree.isBuilt(node); node = tree.parent[node])
      cost += loopMerits[tree.edge[node]];
    for (let node = this.graph.to[chord]; !tree.isBuilt(node); node = tree.parent[node])
      cost += loopMerits[tree.edge[node]];
    return cost;
  }

  private toggle(added: number, dropped: number): void {
    if (added !== NONE) this.state.toggle(added);
    if (dropped !== NONE) this.state.toggle(dropped);
  }

  private hasOptionalEnd(chord: number): boolean {
    const { tree } = this.state;
    return chord !== NONE && !(tree.isAlwaysBuilt(this.graph.from[chord]) && tree.isAlwaysBuilt(this.graph.to[chord]));
  }

  private visitEnds(added: number, dropped: number, isBefore: boolean): void {
    const { tree, local } = this.state;
    for (let end = 0; end < 4; end++) {
      const chord = end < 2 ? added : dropped;
      if (chord === NONE) continue;
      const node = end % 2 === 0 ? this.graph.from[chord] : this.graph.to[chord];
      if (tree.isAlwaysBuilt(node)) continue;
      if (isBefore) local.before(node);
      else local.after(node);
    }
  }
}
