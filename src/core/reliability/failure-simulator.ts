// Holds a design to every single link failure. Only the worst are among its cases; a review looks for more.
import type { Model } from '../network/model.js';
import type { Budget } from '../search/budget.js';
import { OperatingCase } from '../sizing/looped/operating-case.js';
import { Simulator, type Review } from '../sizing/looped/simulator.js';
import { isBuilt, type Sizing } from '../sizing/sizing.js';

export interface SupplyRule {
  /** The share of demand that is to be met after a failure. */
  demandShare: number;
  /** Links whose failure is not to be survived. */
  excused: ReadonlySet<number>;
}

/** A failure with this much to spare, scan after scan, is dropped. One step can use it all, so not at once. */
const IDLE = { spareMetres: 4, scans: 15 };
/** Mending the worst failures mends many others, so only these are added at first; then half as many again. */
const FEWEST_ADDED = 12;
/** A scan goes from the largest flow down, and has seen the worst once it has found this many times those to be added. */
const FOUND_FOR_ONE_ADDED = 3;
/** A screen takes the failures that last had less than this to spare, and one in so many of the rest in turn. */
const SCREENING = { spareMetres: 1, period: 6 };

export class FailureSimulator extends Simulator {
  /** By loading: the network intact at the reduced demand, and a copy in which each link fails in turn. */
  private readonly scanners: { intact: OperatingCase; failed: OperatingCase }[];
  /** By loading, then by link: the least slack when its failure was last solved. */
  private lastSlacks: Float64Array[];
  private screenings = 0;
  private readonly idleScans = new WeakMap<OperatingCase, number>();

  constructor(
    model: Model,
    private readonly rule: SupplyRule,
    includedEdges?: Uint8Array,
  ) {
    super(model, includedEdges);
    this.scanners = model.loadings.map((_, loading) => ({
      intact: this.caseOf(loading),
      failed: this.caseOf(loading),
    }));
    this.lastSlacks = model.loadings.map(() => new Float64Array(model.graph.linkCount));
  }

  override over(includedEdges?: Uint8Array): Simulator {
    const copy = new FailureSimulator(this.model, this.rule, includedEdges);
    for (const { loading, failure } of this.cases) if (failure) copy.cases.push(copy.caseOf(loading, failure.link));
    copy.lastSlacks = this.lastSlacks.map((slacks) => slacks.slice());
    return copy;
  }

  override review(sizing: Sizing, budget: Budget): Review {
    return this.scan(sizing, budget, () => true);
  }

  override screen(sizing: Sizing, budget: Budget): Review {
    const turn = this.screenings++ % SCREENING.period;
    return this.scan(
      sizing,
      budget,
      (loading, link) => link % SCREENING.period === turn || this.lastSlacks[loading][link] < SCREENING.spareMetres,
    );
  }

  private scan(sizing: Sizing, budget: Budget, isWorthSolving: (loading: number, link: number) => boolean): Review {
    const { model } = this;
    const mayFail = (link?: number): boolean =>
      link !== undefined && !this.rule.excused.has(link) && isBuilt(model, sizing, link);
    this.assess(sizing);
    this.retireIdleCases(mayFail);

    const quota = Math.max(FEWEST_ADDED, this.cases.length / 2);
    const failing: { loading: number; link: number; worst: number }[] = [];
    for (const [loading, { intact, failed }] of this.scanners.entries()) {
      const known = new Set(this.cases.filter((each) => each.loading === loading).map(({ failure }) => failure?.link));
      intact.solve(sizing);
      const { flows } = intact.solver;
      const links = [...model.problem.links.keys()]
        .filter((link) => !known.has(link) && mayFail(link) && isWorthSolving(loading, link))
        .sort((a, b) => Math.abs(flows[b]) - Math.abs(flows[a]));
      const enough = failing.length + FOUND_FOR_ONE_ADDED * quota;
      for (const link of links) {
        if (failing.length >= enough) break;
        if (budget.isSpent()) return 'OUT_OF_TIME';
        failed.fail(link);
        failed.solve(sizing, intact);
        this.lastSlacks[loading][link] = failed.slacks.reduce((least, slack) => Math.min(least, slack));
        if (failed.violation > 0) failing.push({ loading, link, worst: failed.worst });
      }
    }
    const added = failing.sort((a, b) => b.worst - a.worst).slice(0, quota);
    for (const { loading, link } of added) this.cases.push(this.caseOf(loading, link));
    return added.length > 0 ? 'ADDED' : 'COMPLETE';
  }

  private retireIdleCases(mayFail: (link?: number) => boolean): void {
    this.cases = this.cases.filter((each) => {
      const isIdle = each.slacks.every((slack) => slack >= IDLE.spareMetres);
      const scans = isIdle ? (this.idleScans.get(each) ?? 0) + 1 : 0;
      this.idleScans.set(each, scans);
      return !each.failure || (mayFail(each.failure.link) && scans <= IDLE.scans);
    });
  }

  private caseOf(loading: number, link?: number): OperatingCase {
    return new OperatingCase(this.model, loading, this.includedEdges, { link, demandShare: this.rule.demandShare });
  }
}
