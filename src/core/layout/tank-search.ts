// Anneals a tree whose every trial is priced with the best tanks for it, so that links and tanks move together.
import { DisjointSets } from '../graph/disjoint-sets.js';
import { forestEdges, forestOf } from '../graph/forests.js';
import { NONE } from '../graph/graph.js';
import type { Budget } from '../search/budget.js';
import { Random } from '../search/random.js';
import type { SearchLog } from '../search/search-log.js';
import { sitingOf } from '../sizing/tank-pricing/siting.js';
import { ON_MAINS, type TankPricer } from '../sizing/tank-pricing/tank-pricer.js';
import { spanningForest } from './complete-tree.js';
import { isBetterMerit } from './elite.js';
import { Metropolis } from './metropolis.js';

/** Shares of the cost of a typical link. With fewer sweeps than `sweepsForHot`, a cooling starts cooler in proportion. */
const TEMPERATURE = { hot: 0.2, cold: 0.006, sweepsForHot: 400 };
/** A sweep is a step for each chord. Without a deadline the steps are bounded too. */
const SWEEPS = { quench: 4, cooling: 1500, untimed: 150, untimedSteps: 40_000 };
/** Coolings that end no better than the best, before the search is done. */
const AGREEMENTS = { timed: 3, untimed: 1 };
/** What thinning may move a curve by, as a share of the temperature. */
const THINNING = 0.07;
/** In metres from the present head: where a move is looked at before it is priced up to the source. */
const SCREENED_HEADS = [0, 0.5, -0.5, 2];
const STEPS_BETWEEN_CHECKS = 16;
const STEPS_A_NODE_BETWEEN_SETTLINGS = 3;

export class TankSearch {
  /** The edges outside the tree that are built all the same. */
  readonly kept: number[];
  private readonly chords: number[];
  private readonly rule = new Metropolis();
  private best: { edges: number[]; merit: number };
  private merit = Infinity;

  /** With `keepsAll`, every edge is built. The pricer is left holding the best tree, priced exactly. */
  constructor(
    private readonly pricer: TankPricer,
    start: number[],
    private readonly keepsAll: boolean,
    private readonly log: SearchLog,
  ) {
    const { graph, rules } = pricer.model;
    const spanning = spanningForest(pricer.model, start);
    const open = [...graph.edges.keys()].filter(
      (edge) => rules.open[edge] && spanning.depth[graph.from[edge]] !== NONE,
    );
    // Fixed edges go first and never leave, so that those outside the tree are always the same.
    const joined = new DisjointSets(graph.nodeCount);
    for (let source = 1; source < graph.sourceCount; source++) joined.join(0, source);
    const edges = [...open.filter((edge) => rules.fixed[edge]), ...forestEdges(spanning)].filter((edge) =>
      joined.join(graph.from[edge], graph.to[edge]),
    );
    const inTree = new Set(edges);
    const outside = open.filter((edge) => !inTree.has(edge));
    this.kept = outside.filter((edge) => keepsAll || rules.fixed[edge]);
    this.chords = outside.filter((edge) => !keepsAll && !rules.fixed[edge]);
    this.best = { edges, merit: Infinity };
    log.treesPriced++;
    this.offer(edges);
  }

  get isOnlyTree(): boolean {
    return this.chords.length + this.kept.length === 0;
  }

  anneal(budget: Budget, seed: number): void {
    const { chords, rule } = this;
    if (chords.length === 0) return;
    rule.random = new Random(seed);
    const startedAt = performance.now();
    const stepsTaken = this.cool(SWEEPS.quench * chords.length, SWEEPS.quench, budget.share(0.2));
    const stepsASecond = (1000 * stepsTaken) / (performance.now() - startedAt);
    const enough = budget.isTimed ? AGREEMENTS.timed : AGREEMENTS.untimed;
    for (let agreements = 0; agreements < enough && !budget.isSpent();) {
      const before = this.best.merit;
      const steps = budget.isTimed
        ? SWEEPS.cooling * chords.length
        : Math.min(SWEEPS.untimed * chords.length, SWEEPS.untimedSteps);
      this.cool(steps, Math.min(steps, stepsASecond * budget.secondsLeft() || steps) / chords.length, budget);
      agreements = budget.isTimed && isBetterMerit(this.best.merit, before) ? 0 : agreements + 1;
    }
    this.load(this.best.edges, 0);
  }

  /** From the best tree. Returns the steps that there was time for. */
  private cool(steps: number, sweeps: number, budget: Budget): number {
    const { pricer, rule, chords } = this;
    this.restart();
    const linkCost = Math.min(this.merit, pricer.filling.costs.penalty) / Math.max(1, pricer.tree.builtEdges().length);
    const { cold } = TEMPERATURE;
    const hot = Math.max(2 * cold, TEMPERATURE.hot * Math.min(1, sweeps / TEMPERATURE.sweepsForHot));
    const settleAfter = STEPS_A_NODE_BETWEEN_SETTLINGS * pricer.tree.root;
    const seconds = budget.secondsLeft();
    let step = 0;
    for (; step < steps; step++) {
      if (step % STEPS_BETWEEN_CHECKS === 0 && budget.isSpent()) break;
      if (step % settleAfter === 0) {
        const progress = Math.max(step / steps, budget.isTimed ? 1 - budget.secondsLeft() / seconds : 0);
        rule.temperature = linkCost * hot * (cold / hot) ** progress;
        this.settle();
      }
      this.tryChord(rule.random.below(chords.length));
    }
    this.offer(this.treeEdges());
    return step;
  }

  /** Thinned curves favour the heads that they are finest at, so those are found anew from exact ones. */
  private settle(): void {
    const { pricer } = this;
    const edges = this.treeEdges();
    this.offer(edges);
    pricer.focus = this.merit < pricer.penalty ? sitingOf(pricer) : undefined;
    this.load(edges, THINNING * this.rule.temperature);
    this.log.tick();
  }

  /** Brings a chord into the tree, in place of an edge of its loop. */
  private tryChord(index: number): void {
    const { pricer, rule } = this;
    const { tree, model } = pricer;
    const entering = this.chords[index];
    const ends = [model.graph.from[entering], model.graph.to[entering]];
    const meeting = tree.meeting(ends[0], ends[1]);
    const inner = ends[rule.random.below(2)];
    let top = inner;
    // Edges near the chord are the likelier to be worth leaving.
    while (top !== meeting && tree.parent[top] !== meeting && rule.random.fraction() < 0.5) top = tree.parent[top];
    if (top === meeting || top < model.graph.sourceCount || model.rules.fixed[tree.edge[top]]) return;

    const [leaving, oldParent, isBuilt] = [tree.edge[top], tree.parent[top], tree.isBuilt(top)];
    tree.exchange(entering, inner, top, meeting);
    if (!isBuilt || this.accepts(top, oldParent, meeting)) {
      pricer.commit();
      this.chords[index] = leaving;
    } else {
      tree.exchange(leaving, top, inner, meeting);
      pricer.restore();
    }
  }

  private accepts(top: number, oldParent: number, meeting: number): boolean {
    const { pricer } = this;
    const { tree } = pricer;
    const allowance = this.rule.allowance();
    this.log.treesPriced++;
    pricer.tryPath(top, meeting);
    pricer.tryPath(oldParent, meeting);
    if (meeting !== tree.root) {
      pricer.tryPath(meeting, tree.parent[meeting]);
      if (this.leastRiseAt(meeting) > allowance) return false;
      pricer.tryPath(tree.parent[meeting], tree.root);
    }
    const merit = pricer.merit();
    if (merit - this.merit > allowance) return false;
    this.merit = merit;
    return true;
  }

  /** Nothing above a loop changes, so the whole cannot gain more than the loop's branch does at some head. */
  private leastRiseAt(meeting: number): number {
    const { pricer } = this;
    const siting = pricer.focus;
    if (!siting || Number.isNaN(siting.inletHeads[meeting])) return -Infinity;
    const role = siting.fedBy[meeting] === ON_MAINS ? 'mains' : 'zones';
    const [before, after] = [pricer.before(role, meeting), pricer.branches[role][meeting]];
    if (before.length === 0) return -Infinity;
    let least = Infinity;
    for (const offset of SCREENED_HEADS) {
      const head = Math.max(before.lowest, siting.inletHeads[meeting] + offset);
      least = Math.min(least, after.costAt(head) - before.costAt(head));
    }
    return least;
  }

  private restart(): void {
    const inBest = new Set(this.best.edges);
    const outside = [...this.chords, ...this.treeEdges()].filter((edge) => !inBest.has(edge));
    this.chords.splice(0, Infinity, ...outside);
    this.load(this.best.edges, 0);
  }

  private offer(edges: number[]): void {
    const { pricer } = this;
    this.load(edges, 0);
    if (this.merit < this.best.merit) {
      this.best = { edges, merit: this.merit };
      this.log.improved(pricer.tree.builtEdges(), pricer.cost());
    }
  }

  private load(edges: number[], tolerance: number): void {
    const { pricer } = this;
    pricer.tolerance = tolerance;
    pricer.load(forestOf(pricer.model.graph, edges), this.kept, this.keepsAll);
    this.merit = pricer.merit();
  }

  private treeEdges(): number[] {
    const { tree, model } = this.pricer;
    return [...tree.edge.subarray(model.graph.sourceCount, tree.root)].filter((edge) => edge !== NONE);
  }
}
