// Successive linear programs over EPANET's runs, within a trust region: down to a local optimum, and back to feasibility.
import { isBroken } from '../../hydraulics/period/margins.js';
import type { Model } from '../../network/model.js';
import type { Budget } from '../../search/budget.js';
import { inOneSize } from '../looped/size-steps.js';
import { TrustRegion } from '../looped/trust-region.js';
import { withPracticalLengths, type LengthRules } from '../practical-lengths.js';
import { pipeCost, type Sizing } from '../sizing.js';
import { withoutStrandedPipes } from './droppable-links.js';
import { isBetter, type Evaluator, type Trial } from './evaluator.js';
import { LikelyStates } from './likely-states.js';
import { Linearisation, type Constraint } from './linearisation.js';
import { movesWithin, withMoves, type Move, type Region } from './moves.js';
import { Subproblem, type Terms } from './subproblem.js';

export interface DescentSettings extends LengthRules {
  /** Links that may be left out of this design all together. */
  droppable?(trial: Trial, budget: Budget): Set<number>;
}

/** What one step is after. */
interface Aim extends Region, Pick<Terms, 'backOff' | 'kept' | 'mendingPrice' | 'mostChanges' | 'priceOf'> {
  region?: TrustRegion;
  mendsLikelyStates?: boolean;
  toBeat?: number;
}

/** In metres: what a limit is given to spare, and in a restoration the share of the violation beside it. */
const BACK_OFF = { least: 0.002, share: 0.15, most: 0.5 };
/** While the design is far from its optimum, a metre of violation weighs as much as this share of the cost. */
const PENALTY = 0.01;
/** The fraction-to-boundary rule: what share of its slack a pressure, and a tank's level above empty, keeps in one step. */
const KEPT = {
  relaxing: { pressure: 0.2, level: 0.7 },
  rounding: [
    { pressure: 0.5, level: 0.9 },
    { pressure: 0.8, level: 0.98 },
  ],
  hurried: { pressure: 0.6, level: 0.85 },
  restoring: { pressure: 0.5, level: 0.7 },
  improving: { pressure: 0, level: 0.7 },
};
const FIRST_RADIUS = 2;
const RELAXATION = { steps: 30, leastGain: 1e-3, leastScale: 0.03 };
const IMPROVEMENT = { steps: 60, leastGain: 3e-5, firstChanges: 16, restorations: 3, failures: 5 };
const LEAST_BRANCHING_SECONDS = 0.5;
/** In metres: a step that breaks a limit by more has changed how the system runs, and is not worth mending. */
const COLLAPSE = 15;
/** In metres: a limit broken by less is mended from where it stands. */
const SETBACK = 5;
/** The share of the cost that a restoration first spends at most on a metre, or on all that is less. */
const FIRST_OUTLAY = 0.01;
const CUTS = { trials: 5, each: 12 };
const USUAL_AIM = {
  radiusOf: () => FIRST_RADIUS,
  rungs: 1,
  backOff: BACK_OFF.least,
  mendingPrice: PENALTY,
  mostChanges: Infinity,
  priceOf: fullPrice,
};

export class Descent {
  private readonly linearisations = new WeakMap<Trial, Linearisation[]>();
  private cuts: { trial: Trial; constraints: Constraint[] }[] = [];
  private readonly likelyStates: LikelyStates;
  /** Whether steps also mind the peak of demand with the pumps switched otherwise than they are. */
  isCautious = true;

  constructor(
    private readonly model: Model,
    private readonly evaluator: Evaluator,
    private readonly settings: DescentSettings,
  ) {
    this.likelyStates = new LikelyStates(model);
  }

  /** In split pipes and long steps, minding limits only roughly. `priceFactors` bend the prices, by link. */
  async relax(start: Trial, budget: Budget, priceFactors?: Float64Array, steps = RELAXATION.steps): Promise<Trial> {
    this.cuts = [];
    const factorOf = (link: number): number => priceFactors?.[link] ?? 1;
    const region = new TrustRegion(FIRST_RADIUS);
    const merit = ({ sizing, cost, violation }: Trial): number => {
      const bent = sizing.pipes.reduce((sum, pipe, link) => sum + (factorOf(link) - 1) * pipeCost(pipe), cost);
      return bent * (1 + PENALTY * violation);
    };
    let current = start;
    for (let step = 0, scale = 1, calm = 0; step < steps && scale > RELAXATION.leastScale && calm < 2; step++) {
      const trial = await this.step(current, budget, {
        isSplit: true,
        region,
        radiusOf: (variable) => scale * region.of(variable),
        kept: KEPT.relaxing,
        mendsLikelyStates: true,
        priceOf: ({ cost, variable }, energyCost) => cost * factorOf(variable) + energyCost,
      });
      if (!trial || trial === current) break;
      const gain = 1 - merit(trial) / merit(current);
      // A step that spends money does so on states that this run does not show.
      const isTaken = gain > 0 || (trial.cost > current.cost && trial.violation <= current.violation);
      if (isTaken) [current, calm] = [trial, Math.abs(gain) < RELAXATION.leastGain ? calm + 1 : 0];
      scale = isTaken ? Math.min(1, 1.5 * scale) : scale / 2;
    }
    return current;
  }

  /** To one size a link. Each attempt knows what the last one broke, and the last takes the wider size throughout. */
  async round(start: Trial, budget: Budget): Promise<Trial> {
    let best: Trial | undefined;
    for (const kept of [...KEPT.rounding, undefined]) {
      const pipes = start.sizing.pipes.map((pipe) => inOneSize(pipe, 'WIDEST'));
      const trial = kept
        ? await this.step(start, budget, { isSplit: false, onlyWidens: true, mendsLikelyStates: true, kept })
        : this.evaluator.evaluate({ ...start.sizing, pipes }, budget);
      if (trial && trial !== start && (!best || isBetter(trial, best))) best = trial;
      if (best && worstOf(best) < SETBACK) break;
    }
    return best ?? start;
  }

  /** By the cheapest changes. It gives up once they would cost more than `toBeat`. */
  async restore(start: Trial, isSplit: boolean, steps: number, budget: Budget, toBeat = Infinity): Promise<Trial> {
    let current = start;
    for (let step = 0, scale = 1, outlay = FIRST_OUTLAY; step < steps && current.violation > 0; step++) {
      const mendingPrice = Math.min(1, outlay / Math.min(1, worstOf(current)));
      const trial = await this.step(current, budget, {
        isSplit,
        radiusOf: () => scale * FIRST_RADIUS,
        kept: KEPT.restoring,
        mendingPrice,
        backOff: BACK_OFF.least + Math.min(BACK_OFF.most, BACK_OFF.share * (step + 1) * worstOf(current)),
        priceOf: restoringPrice,
        toBeat,
      });
      if (!trial || (trial === current && mendingPrice === 1)) break;
      if (trial.violation > current.violation / 2) outlay *= trial === current ? 10 : 2;
      // The cuts keep the next step from going back, so a setback is followed unless it is a collapse.
      if (worstOf(trial) < worstOf(current) + SETBACK) current = trial;
      else scale /= 2;
    }
    return current;
  }

  /** From one feasible design to the next cheaper. A step that breaks a limit is restored before it is judged. */
  async improve(start: Trial, isSplit: boolean, budget: Budget, isHurried = false): Promise<Trial> {
    const [region, held] = [new TrustRegion(FIRST_RADIUS), new Set<number>()];
    let [base, scale, mostChanges] = [start, 1, isHurried ? Infinity : IMPROVEMENT.firstChanges];
    for (let step = 0, failures = 0; step < IMPROVEMENT.steps && failures < IMPROVEMENT.failures; step++) {
      const toBeat = base.cost * (1 - IMPROVEMENT.leastGain);
      const stepped = await this.step(base, budget, {
        isSplit,
        region,
        radiusOf: (variable) => scale * region.of(variable),
        rungs: failures === 0 && !isHurried ? 2 : 1,
        droppable: this.settings.droppable?.(base, budget),
        held,
        mendingPrice: 0,
        kept: isHurried ? KEPT.hurried : KEPT.improving,
        mostChanges,
        toBeat,
      });
      if (!stepped || stepped === base) break;
      const changed = wholeChanges(base.sizing, stepped.sizing);
      const restorations = worstOf(stepped) < COLLAPSE ? IMPROVEMENT.restorations : 0;
      const trial = await this.restore(stepped, isSplit, restorations, budget, toBeat);
      if (trial.violation === 0 && trial.cost < toBeat) {
        [base, failures] = [trial, 0];
        if (trial === stepped) [scale, mostChanges] = [Math.min(1, 2 * scale), 2 * mostChanges];
      } else {
        [scale, mostChanges, failures] = [scale / 3, Math.max(1, Math.floor(changed.length / 3)), failures + 1];
        if (changed.length <= 2) for (const link of changed) held.add(link);
      }
    }
    return base;
  }

  /** `from` itself where no change is worth a run. Undefined where time ran out. */
  private async step(
    from: Trial,
    budget: Budget,
    given: Omit<Aim, keyof typeof USUAL_AIM> & Partial<Aim>,
  ): Promise<Trial | undefined> {
    const aim = { ...USUAL_AIM, ...given };
    const linearisations = this.linearised(from, budget);
    if (budget.isSpent()) return undefined;
    const moves = movesWithin(this.model, from.sizing, linearisations, aim);
    if (moves.length === 0) return from;
    const cuts = this.cuts.flatMap(({ trial, constraints }) => (trial === from ? [] : constraints));
    const states = this.statesAround(from, aim.mendsLikelyStates);
    const terms = { ...aim, ...states, cost: from.cost, linearisations, cuts, isFeasible: from.violation === 0 };
    const subproblem = new Subproblem(this.model, from.sizing, moves, terms);
    const values = await subproblem.solve(budget, Math.max(LEAST_BRANCHING_SECONDS, 2 * this.evaluator.secondsATrial));
    if (!values) return budget.isSpent() ? undefined : from;
    if (values.subarray(0, moves.length).every((value) => Math.abs(value) < 1e-9)) return from;
    if (from.cost + subproblem.costChange(values) >= (aim.toBeat ?? Infinity)) return from;

    const moved = withMoves(from.sizing, moves, values, (variable, change) => aim.region?.record(variable, change));
    const pipes = withoutStrandedPipes(this.model, moved).map((pipe) => withPracticalLengths(pipe, this.settings));
    const trial = this.evaluator.evaluate({ ...moved, pipes }, budget);
    if (trial && trial.violation > 0) this.learnFrom(trial, budget);
    return trial;
  }

  private statesAround({ sizing, runs: [run] }: Trial, areOwed = false): Pick<Terms, 'likely' | 'owed'> {
    const { model, likelyStates } = this;
    const [remembered, atPeak] = [
      likelyStates.rememberedRun(sizing, run),
      this.isCautious ? likelyStates.peakRun(sizing, run) : undefined,
    ].map((states) => (states ? [new Linearisation(model, states)] : []));
    return areOwed ? { likely: atPeak, owed: remembered } : { likely: [...atPeak, ...remembered], owed: [] };
  }

  /** Controls make a run jump with the design, so one linearisation does not show all that is about to break. */
  private learnFrom(trial: Trial, budget: Budget): void {
    this.likelyStates.learnFrom(trial.runs[0]);
    const unchanged = new Float64Array(this.model.graph.linkCount + this.model.graph.sourceCount);
    const constraints = this.linearised(trial, budget)
      .flatMap((linearisation) => linearisation.constraintsBrokenBy(unchanged, { bound: 0, most: CUTS.each }))
      .filter(isBroken)
      .slice(0, CUTS.each);
    this.cuts = [...this.cuts, { trial, constraints }].slice(-CUTS.trials);
  }

  private linearised(trial: Trial, budget: Budget): Linearisation[] {
    const known = this.linearisations.get(trial) ?? trial.runs.map((run) => new Linearisation(this.model, run, budget));
    if (!budget.isSpent()) this.linearisations.set(trial, known);
    return known;
  }
}

function fullPrice({ cost }: Move, energyCost: number): number {
  return cost + energyCost;
}

/** Narrowing costs what it would save, so that only what helps is changed. */
function restoringPrice({ cost, range }: Move): number {
  return Math.abs(cost) * Math.sign(range[0] + range[1]);
}

function worstOf({ runs }: Trial): number {
  return runs.flatMap(({ margins }) => margins).reduce((worst, { slack }) => Math.max(worst, -slack), 0);
}

function wholeChanges(before: Sizing, after: Sizing): number[] {
  const differ = (link: number): boolean => before.pipes[link][0]?.diameter !== after.pipes[link][0]?.diameter;
  return [...after.pipes.keys()].filter((link) => after.pipes[link].length < 2 && differ(link));
}
