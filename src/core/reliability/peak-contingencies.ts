// Failures and fires at the peak of a run's demand, and failures under each loading, for the search of a design that survives them.
import { checkedRun, type CheckedRun } from '../hydraulics/period/checked-run.js';
import { minimumHeadsOf } from '../hydraulics/period/run-limits.js';
import { peakStep, snapshotOf } from '../hydraulics/period/snapshot.js';
import { solvedStep } from '../hydraulics/period/solved-step.js';
import type { Step } from '../hydraulics/period/trace.js';
import { modelOf, type Model } from '../network/model.js';
import type { Budget } from '../search/budget.js';
import { contingenciesOf, sitesOf, type Contingency } from '../sizing/looped/contingencies.js';
import { OperatingCase } from '../sizing/looped/operating-case.js';
import type { Sizing } from '../sizing/sizing.js';
import { unsurvivableFailures, type Unsurvivable } from './unsurvivable.js';

export interface PeakMoment {
  run: CheckedRun;
  step: Step;
  /** Of the step as a steady problem. Only the first run's has a fire. */
  model: Model;
  unsurvivable: Unsurvivable;
}

/** So many failures, and so many fires, of each moment are linearised. */
const TIGHTEST = { FAILURE: 30, FIRE: 60 };
/** In metres: keeps our solver's verdict on the safe side of EPANET's. */
const SOLVER_GAP = 0.002;

export class PeakContingencies {
  /** By the loading and what is open under it. */
  private readonly unsurvivable = new Map<string, Unsurvivable>();

  /** Without a `demandShare`, nothing fails. */
  constructor(
    private readonly model: Model,
    private readonly demandShare?: number,
  ) {}

  /** Undefined where time ran out. */
  momentsOf(runs: CheckedRun[], budget: Budget): PeakMoment[] | undefined {
    const moments = runs.slice(0, this.demandShare === undefined ? 1 : undefined).map((run, index) => {
      const step = peakStep(this.model, run);
      const snapshot = snapshotOf(this.model, run, step);
      const model = modelOf(index === 0 ? snapshot : { ...snapshot, fire: undefined });
      return { run, step, model, unsurvivable: this.unsurvivableIn(model, run, budget) };
    });
    return budget.isSpent() ? undefined : moments;
  }

  /** The tightest of them, each as a run of one step. Undefined where time ran out. */
  runsOf(sizing: Sizing, runs: CheckedRun[], budget: Budget): CheckedRun[] | undefined {
    const { demandShare } = this;
    const tightest = this.momentsOf(runs, budget)?.flatMap((moment) => {
      const excused = new Set(moment.unsurvivable.keys());
      return contingenciesOf(moment.model, demandShare === undefined ? undefined : { demandShare, excused }).flatMap(
        (contingency) => this.tightestOf(moment, contingency, sizing, budget),
      );
    });
    return budget.isSpent() ? undefined : tightest;
  }

  private unsurvivableIn(model: Model, { trace, runCase }: CheckedRun, budget: Budget): Unsurvivable {
    if (this.demandShare === undefined) return new Map();
    const key = [trace.seconds, runCase.limits.id, model.rules.open.join(''), model.rules.oneWay.join('')].join();
    const found = this.unsurvivable.get(key) ?? unsurvivableFailures(model, this.demandShare, budget);
    if (!budget.isSpent()) this.unsurvivable.set(key, found);
    return found;
  }

  private tightestOf(moment: PeakMoment, contingency: Contingency, sizing: Sizing, budget: Budget): CheckedRun[] {
    const [intact, struck] = [0, 1].map(() => new OperatingCase(moment.model, contingency));
    const solvedAt = (site: number): OperatingCase => {
      struck.strike(site);
      struck.solve(sizing, intact);
      return struck;
    };
    intact.solve(sizing);
    return sitesOf(moment.model, contingency, sizing)
      .flatMap((site) => (budget.isSpent() ? [] : { site, slack: solvedAt(site).least }))
      .sort((a, b) => a.slack - b.slack || 0)
      .slice(0, TIGHTEST[contingency.kind])
      .map(({ site }) => this.asRun(moment, solvedAt(site)));
  }

  private asRun(
    { run, step, model }: PeakMoment,
    { solver, limits, least, site, contingency }: OperatingCase,
  ): CheckedRun {
    const minHead = limits.minHead.map((head) => head + SOLVER_GAP);
    const { maxVelocity, maxGradient } = limits;
    const heads = minimumHeadsOf({ ...limits, id: run.runCase.limits.id, minHead, idleMinHead: minHead });
    const trace = {
      ...run.trace,
      steps: [solvedStep(solver, step)],
      seconds: 0,
      unbalancedSeconds: least > -Infinity ? undefined : 0,
    };
    const struck = contingency?.kind === 'FIRE' ? { hydrant: site } : { failedLink: site };
    const runCase = { problem: model.problem, limits: { ...heads, maxVelocity, maxGradient }, ...struck };
    return checkedRun(this.model, runCase, trace);
  }
}
