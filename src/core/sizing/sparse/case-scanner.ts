// Solves a sizing under every loading, failure and fire in turn, on one solver for each kind and from where each case last stood.
import { flagsOf } from '../../graph/forests.js';
import { NONE } from '../../graph/graph.js';
import type { SavedSolution } from '../../hydraulics/newton/network-solver.js';
import type { Model } from '../../network/model.js';
import type { Budget } from '../../search/budget.js';
import { sitesOf, type Contingency } from '../looped/contingencies.js';
import { OperatingCase } from '../looped/operating-case.js';
import { Simulator } from '../looped/simulator.js';
import { hardestHit } from './limit-rows.js';
import { builtEdges, type Sizing } from '../sizing.js';

/** What is remembered of a case from one scan to the next. */
export interface KnownCase {
  /** Its least slack, and how many scans have passed it over since. */
  share: number;
  age: number;
  /** By limit: the price of a metre of it, where that is not 0. */
  duals: Map<number, number>;
  saved?: SavedSolution;
}

export interface ScanSettings {
  budget: Budget;
  /** Passes over cases with slack to spare, the longer the more they have. */
  skips?: boolean;
  /** In metres: the misfit of head loss at which a solution is good enough. */
  tolerance: number;
  /** Links that are not built can then be asked about. */
  withEveryEdge?: boolean;
}

const SAVED_BYTES = 3e8;
/** A case is passed over once for each so many metres that it had to spare. */
export const SKIP = { share: 0.5 };
const MOST_SKIPS = 8;

export class CaseScanner {
  /** Of the loadings alone, at the last scan's solution. */
  simulator: Simulator;
  /** How many cases it has solved. */
  solves = 0;
  private readonly known = new Map<Contingency | number, Map<number, KnownCase>>();
  private cases: { intact: OperatingCase; struck: OperatingCase }[] = [];
  private edges = '';
  private savedBytes = 0;

  constructor(
    readonly model: Model,
    readonly contingencies: Contingency[],
  ) {
    this.simulator = new Simulator(model);
  }

  /** False where time ran out, or a case had no solution. `visit` must keep nothing of the case, which is used again. */
  scan(
    sizing: Sizing,
    settings: ScanSettings,
    visit: (solved: OperatingCase, known: KnownCase, intact?: OperatingCase) => void,
  ): boolean {
    const { budget, skips, tolerance } = settings;
    this.layOut(sizing, settings.withEveryEdge);
    const settle = (solved: OperatingCase, known: KnownCase, intact?: OperatingCase): boolean => {
      [known.share, known.age] = [intact && solved.least > 0 ? hardestHit(solved, intact).share : 1, 0];
      this.solves++;
      if (solved.least > -Infinity) visit(solved, known, intact);
      return solved.least > -Infinity;
    };
    for (const each of this.simulator.cases) {
      each.solve(sizing);
      if (!settle(each, this.knownCase(each.loading, NONE))) return false;
    }
    for (const [index, contingency] of this.contingencies.entries()) {
      const { intact, struck } = this.cases[index];
      intact.solve(sizing);
      struck.solver.tolerance = tolerance;
      for (const site of sitesOf(this.model, contingency, sizing)) {
        const known = this.knownCase(contingency, site);
        if (
          skips &&
          known.duals.size === 0 &&
          ++known.age <= Math.min(MOST_SKIPS, Math.floor(Math.log2(SKIP.share / known.share)))
        )
          continue;
        if (budget.isSpent()) return false;
        struck.strike(site);
        struck.solve(sizing, known.saved ?? intact);
        if (!settle(struck, known, intact)) return false;
        if (!known.saved && this.savedBytes > SAVED_BYTES) continue;
        const saved = struck.solver.save(known.saved);
        if (!known.saved) this.savedBytes += saved.byteLength;
        known.saved = saved;
      }
    }
    return true;
  }

  private layOut(sizing: Sizing, withEveryEdge = false): void {
    const { model } = this;
    const included = withEveryEdge ? undefined : flagsOf(builtEdges(model, sizing), model.graph);
    const edges = included?.join('') ?? 'all';
    if (edges === this.edges) return;
    this.edges = edges;
    this.simulator = new Simulator(model, included);
    this.cases = this.contingencies.map((contingency) => ({
      intact: new OperatingCase(model, contingency, included),
      struck: new OperatingCase(model, contingency, included),
    }));
  }

  private knownCase(under: Contingency | number, site: number): KnownCase {
    const bySite = this.known.get(under) ?? new Map<number, KnownCase>();
    const known = bySite.get(site) ?? { share: 1, age: 0, duals: new Map() };
    this.known.set(under, bySite.set(site, known));
    return known;
  }
}
