// The cost and violation of a sizing, over all its cases.
import type { Model } from '../../network/model.js';
import type { Budget } from '../../search/budget.js';
import { costOf } from '../cost.js';
import type { Sizing } from '../sizing.js';
import type { Contingency } from './contingencies.js';
import { OperatingCase } from './operating-case.js';

export interface Assessment {
  sizing: Sizing;
  cost: number;
  /** The sum, in metres, of the amounts by which limits are not met. 0 is feasible. */
  violation: number;
}

/** Whether the simulator's cases were all that the sizing needs, or more were added. */
export type Review = 'COMPLETE' | 'ADDED' | 'OUT_OF_TIME';

/** Solves a sizing under every case that it must meet: each loading, and any failures and fires that are added. */
export class Simulator {
  /** The loadings come first, in order. */
  cases: OperatingCase[];
  readonly contingencies: Contingency[] = [];

  /** `includedEdges` marks every edge that will ever be built; leaving out the rest makes solving faster. */
  constructor(
    readonly model: Model,
    readonly includedEdges?: Uint8Array,
  ) {
    this.cases = model.loadings.map((_, loading) => new OperatingCase(model, loading, includedEdges));
  }

  /** The same cases, for another set of edges. */
  over(includedEdges?: Uint8Array): Simulator {
    return new Simulator(this.model, includedEdges);
  }

  /** A sizing is feasible only if a review of it is complete. Here there is nothing to add. */
  review(_sizing: Sizing, _budget: Budget): Review {
    return 'COMPLETE';
  }

  /** A review of only the likeliest cases, which is enough for a sizing on its way to being feasible. */
  screen(_sizing: Sizing, _budget: Budget): Review {
    return 'COMPLETE';
  }

  /** Leaves every case at this sizing's solution. */
  assess(sizing: Sizing): Assessment {
    let violation = 0;
    for (const operatingCase of this.cases) {
      operatingCase.solve(sizing);
      violation += operatingCase.violation;
    }
    const flows = this.model.loadings.map((_, loading) => this.cases[loading].solver.flows);
    return { sizing, cost: costOf(this.model, sizing, flows).total, violation };
  }
}

/** With the simulator that suits its edges. */
export interface Sized extends Assessment {
  simulator: Simulator;
}

/** The nearer to feasible, and of two feasible ones the cheaper. */
export function preferred<Found extends Assessment>(a: Found, b: Found | undefined): Found {
  if (!b) return a;
  return (b.violation === a.violation ? b.cost < a.cost : b.violation < a.violation) ? b : a;
}

/** Better by more than polishing would give. */
export function isClearGain(found: Assessment, best: Assessment): boolean {
  return (
    found.violation < 0.99 * best.violation ||
    (found.violation <= best.violation && found.cost < best.cost * (1 - 1e-4))
  );
}
