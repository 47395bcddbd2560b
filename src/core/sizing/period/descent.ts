// Successive linear programs over EPANET's runs, within a trust region: down to a local optimum, and back to feasibility.
import type { Budget } from '../../design/budget.js';
import { isBroken } from '../../hydraulics/period/margins.js';
import type { Model } from '../../network/model.js';
import { Reaches } from '../looped/refine.js';
import { withPracticalLengths, type LengthRules } from '../practical-lengths.js';
import type { Sizing } from '../sizing.js';
import type { Evaluator, Trial } from './evaluator.js';
import { Linearisation, type Constraint } from './linearisation.js';
import { movesWithin, withMoves, type Move, type Region } from './moves.js';
import { Subproblem, type Terms } from './subproblem.js';

export interface DescentSettings extends LengthRules {
  /** Links that may be left out of this design all together. */
  droppable?(trial: Trial, budget: Budget): Set<number>;
}

type Aim = Pick<Terms, 'backOff' | 'mostChanges' | 'priceOf'> & Region & { reaches?: Reaches };

/** In metres: what a limit is given to spare, and in a restoration the share of the violation beside it. */
const BACK_OFF = { least: 0.002, share: 0.15, most: 0.5 };
/** While the design is far from its optimum, a metre of violation weighs as much as this share of the cost. */
const PENALTY = 0.01;
const FIRST_REACH = 2;
const RELAXATION = { steps: 30, leastGain: 1e-3, leastScale: 0.03 };
const IMPROVEMENT = { steps: 60, leastGain: 1e-5, restorations: 3, failures: 5 };
const CUTS = { trials: 5, each: 12 };
/** In a restoration, narrowing saves nothing and costs this share, so that only what helps is changed. */
const NARROWING_PRICE = 0.02;

export class Descent {
  private readonly linearisations = new WeakMap<Trial, Linearisation[]>();
  private cuts: { trial: Trial; constraints: Constraint[] }[] = [];

  constructor(
    private readonly model: Model,
    private readonly evaluator: Evaluator,
    private readonly settings: DescentSettings,
  ) {}

  /** In split pipes and long steps, minding limits only roughly. `priceFactors` bend the prices, by link. */
  async relax(start: Trial, budget: Budget, priceFactors?: Float64Array, steps = RELAXATION.steps): Promise<Trial> {
    this.cuts = [];
    const factorOf = (link: number): number => priceFactors?.[link] ?? 1;
    const reaches = new Reaches(FIRST_REACH);
    const merit = ({ sizing, cost, violation }: Trial): number => {
      const bent = sizing.pipes.map(
        (pipe, link) => (factorOf(link) - 1) * pipe.reduce((sum, p) => sum + p.cost * p.length, 0),
      );
      return bent.reduce((sum, part) => sum + part, cost) * (1 + PENALTY * violation);
    };
    let current = start;
    for (let step = 0, scale = 1, calm = 0; step < steps && scale > RELAXATION.leastScale && calm < 2; step++) {
      const trial = await this.step(current, budget, {
        isSplit: true,
        reaches,
        reachOf: (variable) => scale * reaches.of(variable),
        rungs: 1,
        backOff: BACK_OFF.least,
        mostChanges: Infinity,
        priceOf: ({ cost, variable }, energyCost) => cost * factorOf(variable) + energyCost,
      });
      if (!trial || trial === current) break;
      const gain = 1 - merit(trial) / merit(current);
      if (gain > 0) [current, calm] = [trial, gain < RELAXATION.leastGain ? calm + 1 : 0];
      scale = gain > 0 ? Math.min(1, 1.5 * scale) : scale / 2;
    }
    return current;
  }

  /** By the cheapest changes. Without `isSplit`, the first step also rounds each split pipe to one size. */
  async restore(start: Trial, isSplit: boolean, steps: number, budget: Budget, toBeat = Infinity): Promise<Trial> {
    const mustRound = ({ sizing }: Trial): boolean => !isSplit && sizing.pipes.some((pipe) => pipe.length > 1);
    let current = start;
    for (let step = 0, scale = 1; step < steps && (current.violation > 0 || mustRound(current)); step++) {
      const isRounding = mustRound(current);
      const trial = await this.step(current, budget, {
        isSplit,
        reachOf: () => scale * FIRST_REACH,
        rungs: 1,
        backOff: BACK_OFF.least + Math.min(BACK_OFF.most, BACK_OFF.share * (step + 1) * worstOf(current)),
        mostChanges: Infinity,
        priceOf: isRounding ? fullPrice : restoringPrice,
        toBeat,
      });
      if (!trial || trial === current) break;
      // The cuts keep the next step from going back, so a setback is followed unless it is a collapse.
      if (isRounding || trial.violation < 3 * current.violation + 1) current = trial;
      else scale /= 2;
    }
    return current;
  }

  /** From one feasible design to the next cheaper. A step that breaks a limit is restored before it is judged. */
  async improve(start: Trial, isSplit: boolean, budget: Budget, steps = IMPROVEMENT.steps): Promise<Trial> {
    const [reaches, held] = [new Reaches(FIRST_REACH), new Set<number>()];
    let [base, scale, mostChanges] = [start, 1, Infinity];
    for (let step = 0, failures = 0; step < steps && failures < IMPROVEMENT.failures; step++) {
      const toBeat = base.cost * (1 - IMPROVEMENT.leastGain);
      const stepped = await this.step(base, budget, {
        isSplit,
        reaches,
        reachOf: (variable) => scale * reaches.of(variable),
        rungs: failures === 0 ? 2 : 1,
        droppable: this.settings.droppable?.(base, budget),
        held,
        backOff: BACK_OFF.least,
        mostChanges,
        priceOf: fullPrice,
        toBeat,
      });
      if (!stepped || stepped === base) break;
      const changed = wholeChanges(base.sizing, stepped.sizing);
      const trial = await this.restore(stepped, isSplit, IMPROVEMENT.restorations, budget, toBeat);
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
  private async step(from: Trial, budget: Budget, aim: Aim & { toBeat?: number }): Promise<Trial | undefined> {
    if (budget.isSpent()) return undefined;
    const linearisations = this.linearised(from);
    const moves = movesWithin(this.model, from.sizing, linearisations, aim);
    if (moves.length === 0) return from;
    const cuts = this.cuts.flatMap(({ trial, constraints }) => (trial === from ? [] : constraints));
    const terms = { ...aim, cost: from.cost, linearisations, cuts, isFeasible: from.violation === 0 };
    const subproblem = new Subproblem(this.model, from.sizing, moves, terms);
    const values = await subproblem.solve(budget);
    if (!values) return budget.isSpent() ? undefined : from;
    if (values.subarray(0, moves.length).every((value) => Math.abs(value) < 1e-9)) return from;
    if (from.cost + subproblem.costChange(values) >= (aim.toBeat ?? Infinity)) return from;

    const moved = withMoves(from.sizing, moves, values, (variable, change) => aim.reaches?.record(variable, change));
    const pipes = moved.pipes.map((pipe) => withPracticalLengths(pipe, this.settings));
    const trial = this.evaluator.evaluate({ ...moved, pipes }, budget);
    if (trial && trial.violation > 0 && !budget.isSpent()) this.learnFrom(trial);
    return trial;
  }

  /** Controls make a run jump with the design, so one linearisation does not show all that is about to break. */
  private learnFrom(trial: Trial): void {
    const unchanged = new Float64Array(this.model.graph.linkCount + this.model.graph.sourceCount);
    const constraints = this.linearised(trial)
      .flatMap((linearisation) => linearisation.constraintsBrokenBy(unchanged, 0, CUTS.each))
      .filter(isBroken)
      .slice(0, CUTS.each);
    this.cuts = [...this.cuts, { trial, constraints }].slice(-CUTS.trials);
  }

  private linearised(trial: Trial): Linearisation[] {
    const known = this.linearisations.get(trial) ?? trial.runs.map((run) => new Linearisation(this.model, run));
    this.linearisations.set(trial, known);
    return known;
  }
}

function fullPrice({ cost }: Move, energyCost: number): number {
  return cost + energyCost;
}

function restoringPrice({ cost, range }: Move): number {
  const isSaving = cost * (range[0] + range[1]) < 0;
  return isSaving ? -NARROWING_PRICE * cost : cost;
}

function worstOf({ runs }: Trial): number {
  return runs.flatMap(({ margins }) => margins).reduce((worst, { slack }) => Math.max(worst, -slack), 0);
}

function wholeChanges(before: Sizing, after: Sizing): number[] {
  const differ = (link: number): boolean => before.pipes[link][0]?.diameter !== after.pipes[link][0]?.diameter;
  return [...after.pipes.keys()].filter((link) => after.pipes[link].length < 2 && differ(link));
}
