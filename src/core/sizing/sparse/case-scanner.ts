// Solves a sizing under each loading, failure and fire in turn, on one solver for each kind and from where each case last stood.
import { flagsOf } from '../../graph/forests.js';
import { NONE } from '../../graph/graph.js';
import type { SavedSolution } from '../../hydraulics/newton/network-solver.js';
import type { Model } from '../../network/model.js';
import type { Budget } from '../../search/budget.js';
import { sitesOf, type Contingency } from '../looped/contingencies.js';
import { OperatingCase } from '../looped/operating-case.js';
import { Simulator } from '../looped/simulator.js';
import { builtEdges, type Sizing } from '../sizing.js';
import type { LimitRow } from './limit-rows.js';

/** What is remembered of a case from one scan to the next. */
export interface KnownCase {
  under: Contingency | number;
  site: number;
  wasSolved: boolean;
  rows: LimitRow[];
  saved?: SavedSolution;
}

export interface Scan {
  budget: Budget;
  /** In metres: the misfit of head loss at which a contingency's solution is good enough. */
  tolerance(): number;
  /** Links that are not built can then be asked about, at some cost in time. */
  withEveryEdge?: boolean;
  /** The loadings always are. */
  isDue(known: KnownCase): boolean;
  /** It must keep nothing of `solved`, which serves the next case too. */
  visit(solved: OperatingCase, known: KnownCase, intact?: OperatingCase): void;
}

interface Solvers {
  edges: string;
  loadings: Simulator;
  contingencies: { intact: OperatingCase; struck: OperatingCase }[];
}

const SAVED_BYTES = 3e8;

export class CaseScanner {
  private readonly known = new Map<Contingency | number, Map<number, KnownCase>>();
  private built?: Solvers;
  private whole?: Solvers;
  private savedBytes = 0;

  constructor(
    readonly model: Model,
    readonly contingencies: Contingency[],
  ) {}

  /** Every case that the sizing has to meet. */
  casesOf(sizing: Sizing): KnownCase[] {
    return [
      ...this.model.loadings.map((_, loading) => this.knownCase(loading, NONE)),
      ...this.contingencies.flatMap((each) => sitesOf(this.model, each, sizing).map((at) => this.knownCase(each, at))),
    ];
  }

  /** The loadings alone, on the solvers that a scan of this sizing uses. */
  simulatorFor(sizing: Sizing): Simulator {
    return this.solversFor(sizing).loadings;
  }

  /** False where time ran out, or a case had no solution. */
  scan(sizing: Sizing, scan: Scan): boolean {
    const { loadings, contingencies } = scan.withEveryEdge
      ? (this.whole ??= this.solversOver())
      : this.solversFor(sizing);
    for (const each of loadings.cases) {
      each.solve(sizing);
      if (each.least === -Infinity) return false;
      scan.visit(each, this.knownCase(each.loading, NONE));
    }
    for (const [index, contingency] of this.contingencies.entries()) {
      const { intact, struck } = contingencies[index];
      intact.solve(sizing);
      for (const site of sitesOf(this.model, contingency, sizing)) {
        const known = this.knownCase(contingency, site);
        if (!scan.isDue(known)) continue;
        if (scan.budget.isSpent()) return false;
        struck.solver.tolerance = scan.tolerance();
        struck.strike(site);
        struck.solve(sizing, known.saved ?? intact);
        if (struck.least === -Infinity) return false;
        scan.visit(struck, known, intact);
        this.save(struck, known);
      }
    }
    return true;
  }

  private save({ solver }: OperatingCase, known: KnownCase): void {
    if (!known.saved && this.savedBytes > SAVED_BYTES) return;
    const saved = solver.save(known.saved);
    if (!known.saved) this.savedBytes += saved.byteLength;
    known.saved = saved;
  }

  private solversFor(sizing: Sizing): Solvers {
    const included = flagsOf(builtEdges(this.model, sizing), this.model.graph);
    if (this.built?.edges !== included.join('')) this.built = this.solversOver(included);
    return this.built;
  }

  private solversOver(included?: Uint8Array): Solvers {
    const caseOf = (contingency: Contingency): OperatingCase => new OperatingCase(this.model, contingency, included);
    return {
      edges: included?.join('') ?? '',
      loadings: new Simulator(this.model, included),
      contingencies: this.contingencies.map((each) => ({ intact: caseOf(each), struck: caseOf(each) })),
    };
  }

  private knownCase(under: Contingency | number, site: number): KnownCase {
    const bySite = this.known.get(under) ?? new Map<number, KnownCase>();
    const known = bySite.get(site) ?? { under, site, wasSolved: false, rows: [] };
    this.known.set(under, bySite.set(site, known));
    return known;
  }
}
