// States that a run does not pass through and that of a slightly different design may. Any change of pipes shifts the
// cycles of the tanks, so that a pump is on, or off, at a peak of demand that it used to miss.
import { indexOf } from '../../graph/graph.js';
import { checkedRun, type CheckedRun } from '../../hydraulics/period/checked-run.js';
import { isBroken } from '../../hydraulics/period/margins.js';
import { minimumHeadsOf } from '../../hydraulics/period/run-limits.js';
import { peakStep, snapshotOf } from '../../hydraulics/period/snapshot.js';
import { solvedStep } from '../../hydraulics/period/solved-step.js';
import { EdgeStatus, type Step } from '../../hydraulics/period/trace.js';
import { modelOf, type Model } from '../../network/model.js';
import { feedbackControlledIds } from '../../network/period.js';
import { OperatingCase } from '../looped/operating-case.js';
import type { Sizing } from '../sizing.js';

interface State {
  step: Step;
  steady: OperatingCase;
}

/** How many states are remembered from runs that broke a limit, in all and from one run. */
const REMEMBERED = { all: 24, each: 4 };
/** States times edges. */
const MOST_WORK = 50_000;

export class LikelyStates {
  /** The edges that levels or pressures switch, and that have been seen both open and shut. */
  private readonly cycling: number[] = [];
  private readonly seen: Map<number, Set<boolean>>;
  private remembered: State[] = [];
  private atPeak: State[] = [];

  constructor(private readonly model: Model) {
    const ids = [...feedbackControlledIds(model.problem)];
    this.seen = new Map(ids.map((id) => [indexOf(model.graph.edgeIndex, id), new Set()]));
  }

  /** Remembers the steps at which the run falls furthest short, before any tank has emptied. */
  learnFrom(run: CheckedRun): void {
    if (this.seen.size === 0 || run.trace.seconds === 0) return;
    const broken = run.margins.filter(isBroken).sort((a, b) => a.slack - b.slack);
    const collapse = Math.min(...broken.filter(({ kind }) => kind === 'TANK_EMPTY').map(({ step }) => step));
    const steps = new Set(
      broken.filter(({ kind, step }) => kind === 'MIN_PRESSURE' && step < collapse).map(({ step }) => step),
    );
    const states = [...steps].slice(0, REMEMBERED.each).map((step) => this.stateOf(run, run.trace.steps[step]));
    this.remembered = [...states, ...this.remembered].slice(0, REMEMBERED.all);
  }

  /** Those that other runs have fallen short in, each solved for the sizing as one step of a run. */
  rememberedRun(sizing: Sizing, run: CheckedRun): CheckedRun | undefined {
    return this.runOf(this.remembered, sizing, run);
  }

  /** The same for the peak of demand, with the pumps switched otherwise than they are. */
  peakRun(sizing: Sizing, run: CheckedRun): CheckedRun | undefined {
    if (run.trace.seconds > 0 && this.findCyclingEdges(run)) this.atPeak = this.peakStates(run);
    return this.runOf(this.atPeak, sizing, run);
  }

  private runOf(states: State[], sizing: Sizing, run: CheckedRun): CheckedRun | undefined {
    const steps = states.slice(0, MOST_WORK / this.model.graph.edgeCount).flatMap(({ step, steady }) => {
      steady.solve(sizing);
      return steady.violation === Infinity ? [] : solvedStep(steady.solver, step);
    });
    if (steps.length === 0) return undefined;
    const runCase = { problem: run.runCase.problem, limits: minimumHeadsOf(run.runCase.limits) };
    return checkedRun(this.model, runCase, { ...run.trace, steps, seconds: 0, unbalancedSeconds: undefined });
  }

  /** True if there are more of them now. */
  private findCyclingEdges({ trace }: CheckedRun): boolean {
    const before = this.cycling.length;
    const distinct = new Set(trace.steps.map(({ statuses }) => statuses));
    for (const [edge, seen] of this.seen) {
      if (seen.size === 2) continue;
      for (const statuses of distinct) seen.add(statuses[edge] === EdgeStatus.Closed);
      if (seen.size === 2) this.cycling.push(edge);
    }
    return this.cycling.length > before;
  }

  /** The peak of demand with all that cycles off, with all on, and with each one switched alone. */
  private peakStates(run: CheckedRun): State[] {
    const peak = peakStep(this.model, run);
    const withOpen = (isOpen: (edge: number) => boolean): State => {
      const statuses = peak.statuses.slice();
      for (const edge of this.cycling)
        statuses[edge] = isOpen(edge) ? statuses[edge] || EdgeStatus.Open : EdgeStatus.Closed;
      return this.stateOf(run, { ...peak, statuses });
    };
    const isOpenAtPeak = (edge: number): boolean => peak.statuses[edge] !== EdgeStatus.Closed;
    return [
      withOpen(() => false),
      withOpen(() => true),
      ...this.cycling.map((switched) => withOpen((edge) => isOpenAtPeak(edge) !== (edge === switched))),
    ];
  }

  private stateOf(run: CheckedRun, step: Step): State {
    return { step, steady: new OperatingCase(modelOf(snapshotOf(this.model, run, step)), 0) };
  }
}
