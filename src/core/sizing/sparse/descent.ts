// Scans and steps on sparse rows, with the time that they take and the best sizing that has held in every case.
import type { Model } from '../../network/model.js';
import type { Budget } from '../../search/budget.js';
import { preferred, type Assessment, type Simulator } from '../looped/simulator.js';
import type { SizingSearch } from '../looped/sizing-search.js';
import type { Sizing } from '../sizing.js';
import { CaseScanner } from './case-scanner.js';
import { Lineariser, type Linearised, type Thoroughness } from './linearise.js';
import { splitStep, type SplitStep } from './split-step.js';

/** Whole scans that the end of a search is taken to need, and the most steps that one is worth. */
const LAST_SCANS = { count: 1.5, steps: 3 };

export class SparseDescent {
  readonly model: Model;
  readonly scanner: CaseScanner;
  best?: Assessment;
  private readonly lineariser: Lineariser;
  private readonly secondsAtFirst: number;
  /** As last measured: of a step with its scan, and of a scan of every case. */
  private readonly seconds = { step: 0, scan: 0 };

  constructor(
    { model, contingencies }: Simulator,
    readonly search: SizingSearch,
  ) {
    this.model = model;
    this.secondsAtFirst = search.budget.secondsLeft();
    this.scanner = new CaseScanner(model, contingencies);
    this.lineariser = new Lineariser(this.scanner);
  }

  /** Undefined where time ran out, or a case had no solution. */
  scan(sizing: Sizing, thoroughness: Thoroughness, budget: Budget, disturbed?: Uint8Array): Linearised | undefined {
    const startedAt = performance.now();
    const at = this.lineariser.at(sizing, thoroughness, budget, disturbed);
    if (!at || thoroughness !== 'ALL') return at;
    this.seconds.scan = (performance.now() - startedAt) / 1000;
    if (at.violation === 0 && !(this.search.single && sizing.pipes.some((pipe) => pipe.length > 1))) {
      this.best = preferred<Assessment>({ sizing, cost: at.cost, violation: 0 }, this.best);
      this.search.onFeasible(this.best.cost);
    }
    return at;
  }

  /** Stays where it is if the step cannot be scanned. */
  step(at: Linearised, kind: SplitStep['kind'], radius: number): Linearised {
    const { random, budget, grace } = this.search;
    return this.timed(() => {
      const sizing = splitStep(this.model, at, { kind, radius, margin: 0, random });
      return this.scan(sizing, 'ROUGH', budget) ?? this.scan(at.sizing, 'TIGHT', grace) ?? at;
    });
  }

  /** Takes the work's time as that of a step. */
  timed<Result>(work: () => Result): Result {
    const startedAt = performance.now();
    const result = work();
    this.seconds.step = (performance.now() - startedAt) / 1000;
    return result;
  }

  /** Whether there is time for so many steps, or for this share of the whole if that is less, and then for the last scans. */
  affords(steps: number, mostShare = Infinity): boolean {
    const { budget } = this.search;
    const step = this.seconds.step || this.seconds.scan / LAST_SCANS.steps;
    // The first scan starts cold and far from feasible, and so takes longer than the last will.
    const scan = Math.min(this.seconds.scan, LAST_SCANS.steps * step);
    const needed = Math.max(step, Math.min(steps * step, mostShare * this.secondsAtFirst)) + LAST_SCANS.count * scan;
    return !budget.isSpent() && (!budget.isTimed || budget.secondsLeft() > needed);
  }
}
