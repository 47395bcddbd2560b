// Simulated annealing of a layout.
import { Random } from '../search/random.js';
import { DualCosts } from '../sizing/tree-pricing/dual-costs.js';
import { CoverMoves } from './cover-moves.js';
import { DualScreen } from './dual-screen.js';
import { Elite } from './elite.js';
import { ExchangeMoves } from './exchange-moves.js';
import type { LayoutState, RankedLayout } from './layout-state.js';
import { Metropolis } from './metropolis.js';
import { Relaxation } from './relaxation.js';

/** Temperatures are shares of the cost of a typical link. It ends with its steps or its time, whichever comes first. */
export interface Cooling {
  hot: number;
  cold: number;
  steps: number;
  /** On `wallClock`. */
  endsAt: number;
}

/** Plain data, and with a seed all that decides the outcome unless time runs out. */
export interface Task {
  start: RankedLayout;
  linkCost: number;
  /** Comes first, and needs a feasible start. */
  relaxed?: Cooling;
  priced: Cooling;
}

export interface Outcome {
  last: RankedLayout;
  /** The best layouts met on the way, best first. */
  found: RankedLayout[];
}

/** Up to this many nodes every move is priced exactly, from the root. */
export const EXACT_NODES = 64;
const LEAST_ANCHOR = 32;
/** What thinning may add to a curve, as a share of the temperature. */
const THINNING = 0.01;
/** The whole tree is settled again once this share of its nodes have moved; a failed move counts for a little. */
const SETTLE = { share: 0.1, failedMove: 0.02 };
/** Multipliers are updated after so many steps for each node. */
const UPDATE_SHARE = 0.5;
const COVER_MOVE_SHARE = 0.15;
/** In link costs, at temperature 1. It rises as the temperature falls, so that the search ends with nothing exposed. */
const EXPOSURE_PRICE = { atOne: 0.6, exponent: -0.2 };
/** What an exposed link counts for when layouts are ranked: more than covering it is likely to cost. */
const EXPOSURE_MERIT = 1.5;
const STEPS_BETWEEN_CHECKS = 32;

/** In milliseconds, and the same on every thread. */
export function wallClock(): number {
  return performance.timeOrigin + performance.now();
}

export class Annealer {
  private readonly rule = new Metropolis();
  private readonly duals: DualCosts;
  private readonly screen: DualScreen;
  private readonly exchanges: ExchangeMoves;
  private readonly covers: CoverMoves;
  private readonly isExact: boolean;
  private linkCost = 0;

  /** `shouldStop` is asked often. */
  constructor(
    private readonly state: LayoutState,
    private readonly keep: number,
    private readonly shouldStop: () => boolean,
  ) {
    this.duals = new DualCosts(state.model, state.pricer.costs);
    this.screen = new DualScreen(state.tree, this.duals);
    this.exchanges = new ExchangeMoves(state, this.screen, this.rule);
    this.covers = new CoverMoves(state, this.rule);
    this.isExact = state.model.graph.nodeCount <= EXACT_NODES;
    this.rule.leastAnchor = this.isExact ? Infinity : LEAST_ANCHOR;
  }

  get treesPriced(): number {
    return this.rule.treesPriced;
  }

  run({ start, linkCost, relaxed, priced }: Task, seed: number): Outcome {
    const { state } = this;
    this.linkCost = linkCost;
    this.rule.random = new Random(seed);
    state.exposureMerit = EXPOSURE_MERIT * linkCost;
    state.load(start);
    this.prepare(priced.hot);
    if (relaxed) {
      this.coolRelaxed(relaxed);
      // Cut short, it has left a hot layout that is not worth pricing.
      if (this.shouldStop()) return { last: start, found: [start] };
      this.prepare(priced.hot);
    }
    const elite = new Elite(this.isExact ? this.keep : 1);
    this.coolPriced(priced, elite);
    const last = state.snapshot();
    elite.offer(last);
    return { last, found: elite.layouts };
  }

  private prepare(temperature: number): void {
    const { pricer } = this.state;
    this.screen.forget();
    this.setTemperature(temperature);
    pricer.settle();
    if (!this.isExact) pricer.approximate();
  }

  private coolRelaxed(cooling: Cooling): void {
    const relaxation = new Relaxation(this.state.pricer, this.duals);
    const updateAfter = UPDATE_SHARE * this.state.tree.root;
    let sinceUpdate = 0;
    this.rule.isRelaxed = true;
    this.cool(cooling, () => {
      if (++sinceUpdate < updateAfter) return;
      sinceUpdate = 0;
      relaxation.update();
    });
    this.rule.isRelaxed = false;
    relaxation.end();
  }

  private coolPriced(cooling: Cooling, elite: Elite): void {
    const { state, isExact } = this;
    const settleAfter = SETTLE.share * state.tree.root;
    let moved = 0;
    this.cool(cooling, (isAccepted) => {
      moved += isAccepted ? 1 : SETTLE.failedMove;
      if (isExact ? !isAccepted : moved < settleAfter) return;
      moved = 0;
      if (!isExact) state.pricer.settle();
      if (elite.wants(state.merit())) elite.offer(state.snapshot());
    });
  }

  private cool({ hot, cold, steps, endsAt }: Cooling, afterStep: (isAccepted: boolean) => void): void {
    const { chords, withCover } = this.state;
    const { random } = this.rule;
    const startedAt = wallClock();
    for (let step = 0; step < steps; step++) {
      if (step % STEPS_BETWEEN_CHECKS === 0) {
        const now = wallClock();
        if (now >= endsAt || this.shouldStop()) return;
        this.setTemperature(hot * (cold / hot) ** Math.max(step / steps, (now - startedAt) / (endsAt - startedAt)));
      }
      const chord = chords[random.below(chords.length)];
      afterStep(withCover && random.fraction() < COVER_MOVE_SHARE ? this.covers.try(chord) : this.exchanges.try(chord));
    }
  }

  private setTemperature(share: number): void {
    this.rule.temperature = share * this.linkCost;
    this.rule.exposurePrice = EXPOSURE_PRICE.atOne * share ** EXPOSURE_PRICE.exponent * this.linkCost;
    if (!this.isExact) this.state.pricer.curves.tolerance = THINNING * this.rule.temperature;
  }
}
