// Single link failures at the peak of a run's demand and under each loading, for the search of a design that survives them.
import { checkedRun, type CheckedRun } from '../hydraulics/period/checked-run.js';
import { minimumHeadsOf } from '../hydraulics/period/run-limits.js';
import { peakStep, snapshotOf } from '../hydraulics/period/snapshot.js';
import { solvedStep } from '../hydraulics/period/solved-step.js';
import type { Step } from '../hydraulics/period/trace.js';
import { modelOf, type Model } from '../network/model.js';
import type { Budget } from '../search/budget.js';
import { OperatingCase } from '../sizing/looped/operating-case.js';
import { isBuilt, type Sizing } from '../sizing/sizing.js';
import { unsurvivableFailures, type Unsurvivable } from './unsurvivable.js';

export interface FailureMoment {
  run: CheckedRun;
  step: Step;
  /** Of the step as a steady problem. */
  model: Model;
  unsurvivable: Unsurvivable;
}

/** So many failures of each moment are linearised. */
const TIGHTEST = 30;
/** In metres: keeps our solver's verdict on the safe side of EPANET's. */
const SOLVER_GAP = 0.002;

export class PeakFailures {
  /** By the loading and what is open under it. */
  private readonly unsurvivable = new Map<string, Unsurvivable>();

  constructor(
    private readonly model: Model,
    private readonly demandShare: number,
  ) {}

  /** Undefined where time ran out. */
  momentOf(run: CheckedRun, budget: Budget): FailureMoment | undefined {
    const step = peakStep(this.model, run);
    const model = modelOf(snapshotOf(this.model, run, step));
    const key = [
      run.trace.seconds,
      run.runCase.limits.id,
      model.rules.open.join(''),
      model.rules.oneWay.join(''),
    ].join();
    let unsurvivable = this.unsurvivable.get(key);
    if (!unsurvivable) {
      unsurvivable = unsurvivableFailures(model, this.demandShare, budget);
      if (budget.isSpent()) return undefined;
      this.unsurvivable.set(key, unsurvivable);
    }
    return { run, step, model, unsurvivable };
  }

  /** The tightest failures, each as a run of one step. Undefined where time ran out. */
  runsOf(sizing: Sizing, runs: CheckedRun[], budget: Budget): CheckedRun[] | undefined {
    const failures: CheckedRun[] = [];
    for (const run of runs) {
      const moment = this.momentOf(run, budget);
      if (!moment) return undefined;
      const { model, unsurvivable } = moment;
      const [intact, failed] = [0, 1].map(
        () => new OperatingCase(model, { kind: 'FAILURE', loading: 0, demandShare: this.demandShare }),
      );
      const solveWithout = (link: number): number => {
        failed.strike(link);
        failed.solve(sizing, intact);
        return failed.least;
      };
      intact.solve(sizing);
      const slacks: { link: number; slack: number }[] = [];
      for (const link of sizing.pipes.keys()) {
        if (budget.isSpent()) return undefined;
        if (isBuilt(model, sizing, link) && !unsurvivable.has(link)) slacks.push({ link, slack: solveWithout(link) });
      }
      for (const { link, slack } of slacks.sort((a, b) => a.slack - b.slack || 0).slice(0, TIGHTEST)) {
        solveWithout(link);
        failures.push(this.asRun(moment, failed, link, slack > -Infinity));
      }
    }
    return failures;
  }

  private asRun(
    { run, step, model }: FailureMoment,
    { solver }: OperatingCase,
    failedLink: number,
    isSolved: boolean,
  ): CheckedRun {
    const [loading] = model.loadings;
    const minHead = loading.minHead.map((head) => head + SOLVER_GAP);
    const limits = minimumHeadsOf({ ...loading, id: run.runCase.limits.id, minHead, idleMinHead: minHead });
    const trace = {
      ...run.trace,
      steps: [solvedStep(solver, step)],
      seconds: 0,
      unbalancedSeconds: isSolved ? undefined : 0,
    };
    return checkedRun(this.model, { problem: model.problem, limits, failedLink }, trace);
  }
}
