// Has EPANET run each design that the search proposes, and keeps the cheapest that work.
import { checkedRun, type CheckedRun, type RunCase } from '../../hydraulics/period/checked-run.js';
import { energyCostOf } from '../../hydraulics/period/energy.js';
import type { EpanetRunner } from '../../hydraulics/period/epanet-run.js';
import { isBroken } from '../../hydraulics/period/margins.js';
import type { Model } from '../../network/model.js';
import type { Plan } from '../../network/plan.js';
import { Budget } from '../../search/budget.js';
import { costOf } from '../cost.js';
import type { Sizing } from '../sizing.js';

export interface Trial {
  sizing: Sizing;
  /** Pumping included. */
  cost: number;
  /** The root of the sum of squares of the metres by which limits are broken. 0 is feasible. */
  violation: number;
  /** One for each case, in order, and then any further checks. */
  runs: CheckedRun[];
}

export interface EvaluatorSettings {
  cases: RunCase[];
  planOf(sizing: Sizing): Plan;
  /** Whether the design is of the kind that was asked for. */
  isUsable(sizing: Sizing): boolean;
  /** The failures and fires that come nearest to breaking a limit. Undefined where time ran out. */
  contingencyRuns?(sizing: Sizing, runs: CheckedRun[], budget: Budget): CheckedRun[] | undefined;
  onTrial(trial: Trial): void;
  onBest(trial: Trial): void;
}

/** A run with this many times the steps of the first is given up, since its tanks or controls flutter. */
const FLUTTER = { factor: 4, steps: 200 };

export class Evaluator {
  /** The cheapest usable design that is feasible, or else the nearest to it. */
  best: Trial | undefined;
  /** The feasible designs that it replaced, dearest first. */
  readonly earlier: Sizing[] = [];
  /** The least that a trial has taken. */
  secondsATrial = Infinity;
  private mostSteps = Infinity;
  private trials = 0;

  constructor(
    private readonly model: Model,
    private readonly runner: EpanetRunner,
    readonly settings: EvaluatorSettings,
  ) {}

  /** For work that has no deadline: spent after so many more trials. */
  forTrials(count: number, { isCancelled }: Budget): Budget {
    const last = this.trials + count;
    return new Budget(Infinity, () => isCancelled() || this.trials >= last);
  }

  /** Undefined where time ran out. */
  evaluate(sizing: Sizing, budget: Budget): Trial | undefined {
    const trial = this.tried(sizing, budget);
    this.trials++;
    return trial;
  }

  private tried(sizing: Sizing, budget: Budget): Trial | undefined {
    const { model, settings } = this;
    const startedAt = performance.now();
    const plan = settings.planOf(sizing);
    const runAll = (cases: RunCase[]): CheckedRun[] | undefined => {
      const runs = cases.map((runCase) => this.run(runCase, plan, budget));
      return runs.every((run) => run !== undefined) ? runs : undefined;
    };
    const runs = runAll(settings.cases.filter(({ isSecondOpinion }) => !isSecondOpinion));
    if (!runs) return undefined;
    const contingencies = settings.contingencyRuns ? settings.contingencyRuns(sizing, runs, budget) : [];
    if (!contingencies) return undefined;
    this.secondsATrial = Math.min(this.secondsATrial, (performance.now() - startedAt) / 1000);
    const [{ runCase, trace }] = runs;
    const cost = costOf(model, sizing, []).total + energyCostOf(runCase.problem, trace);
    let trial = trialOf(sizing, cost, [...runs, ...contingencies]);
    settings.onTrial(trial);
    if (!settings.isUsable(sizing) || (this.best && !isBetter(trial, this.best))) return trial;

    if (trial.violation === 0) {
      const asUsersRun = runAll(settings.cases.filter(({ isSecondOpinion }) => isSecondOpinion));
      if (!asUsersRun) return undefined;
      trial = trialOf(sizing, cost, [...trial.runs, ...asUsersRun.filter(({ margins }) => margins.some(isBroken))]);
    }
    if (!this.best || isBetter(trial, this.best)) this.keep(trial);
    return trial;
  }

  private keep(trial: Trial): void {
    if (this.best?.violation === 0) this.earlier.push(this.best.sizing);
    this.best = trial;
    if (trial.violation > 0) return;
    if (this.mostSteps === Infinity) this.mostSteps = FLUTTER.factor * trial.runs[0].trace.steps.length + FLUTTER.steps;
    this.settings.onBest(trial);
  }

  private run(runCase: RunCase, plan: Plan, budget: Budget): CheckedRun | undefined {
    const { problem, ownAccuracy } = runCase;
    const shouldStop = (): boolean => budget.isSpent();
    const trace = this.runner.run(this.model, problem, plan, { ownAccuracy, shouldStop, mostSteps: this.mostSteps });
    return trace && checkedRun(this.model, runCase, trace);
  }
}

function trialOf(sizing: Sizing, cost: number, runs: CheckedRun[]): Trial {
  const broken = runs.flatMap(({ margins }) => margins.filter(isBroken));
  return { sizing, cost, violation: Math.sqrt(broken.reduce((sum, { slack }) => sum + slack * slack, 0)), runs };
}

/** Nearer to feasible, or feasible too and cheaper. */
export function isBetter(trial: Trial, other: Trial): boolean {
  return trial.violation === other.violation ? trial.cost < other.cost : trial.violation < other.violation;
}
