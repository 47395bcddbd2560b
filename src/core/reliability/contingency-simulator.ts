// Holds a design to every single failure and every fire. Only the worst are among its cases; a review looks for more.
import type { Model } from '../network/model.js';
import type { Budget } from '../search/budget.js';
import { sitesOf, type Contingency } from '../sizing/looped/contingencies.js';
import { OperatingCase } from '../sizing/looped/operating-case.js';
import { Simulator, type Review } from '../sizing/looped/simulator.js';
import type { Sizing } from '../sizing/sizing.js';

/** A case with this much to spare, scan after scan, is dropped. One step can use it all, so not at once. */
const IDLE = { spareMetres: 4, scans: 15 };
/** Mending the worst cases mends many others, so only these are added at first; then half as many again. */
const FEWEST_ADDED = 12;
/** A scan goes from the likeliest down, and has seen the worst once it has found this many times those to be added. */
const FOUND_FOR_ONE_ADDED = 3;
/** A screen takes the cases that last had less than this to spare, and one in so many of the rest in turn. */
const SCREENING = { spareMetres: 1, period: 6 };

/** The network untouched at the contingency's demand, and a copy in which each site is struck in turn. */
interface Scanner {
  contingency: Contingency;
  intact: OperatingCase;
  struck: OperatingCase;
  /** By site: the least slack when it was last solved. */
  lastSlacks: Float64Array;
}

export class ContingencySimulator extends Simulator {
  private readonly scanners: Scanner[];
  private screenings = 0;
  private readonly idleScans = new WeakMap<OperatingCase, number>();

  constructor(
    model: Model,
    override readonly contingencies: Contingency[],
    includedEdges?: Uint8Array,
  ) {
    super(model, includedEdges);
    this.scanners = contingencies.map((contingency) => ({
      contingency,
      intact: this.caseOf(contingency),
      struck: this.caseOf(contingency),
      lastSlacks: new Float64Array(Math.max(model.graph.linkCount, model.graph.nodeCount)),
    }));
  }

  override over(includedEdges?: Uint8Array): Simulator {
    const copy = new ContingencySimulator(this.model, this.contingencies, includedEdges);
    for (const { contingency, site } of this.cases) if (contingency) copy.cases.push(copy.caseOf(contingency, site));
    copy.scanners.forEach(({ lastSlacks }, index) => lastSlacks.set(this.scanners[index].lastSlacks));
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
      (site, slack) => site % SCREENING.period === turn || slack < SCREENING.spareMetres,
    );
  }

  private scan(sizing: Sizing, budget: Budget, isWorthSolving: (site: number, lastSlack: number) => boolean): Review {
    const sites = new Map(this.contingencies.map((each) => [each, new Set(sitesOf(this.model, each, sizing))]));
    this.assess(sizing);
    this.retireIdleCases(sites);

    const quota = Math.max(FEWEST_ADDED, this.cases.length / 2);
    const failing: { contingency: Contingency; site: number; worst: number }[] = [];
    for (const { contingency, intact, struck, lastSlacks } of this.scanners) {
      const known = new Set(this.cases.filter((each) => each.contingency === contingency).map(({ site }) => site));
      intact.solve(sizing);
      const threat = (site: number): number =>
        contingency.kind === 'FIRE' ? -intact.slacks[site] : Math.abs(intact.solver.flows[site]);
      const likeliestFirst = [...(sites.get(contingency) ?? [])]
        .filter((site) => !known.has(site) && isWorthSolving(site, lastSlacks[site]))
        .sort((a, b) => threat(b) - threat(a) || 0);
      const enough = failing.length + FOUND_FOR_ONE_ADDED * quota;
      for (const site of likeliestFirst) {
        if (failing.length >= enough) break;
        if (budget.isSpent()) return 'OUT_OF_TIME';
        struck.strike(site);
        struck.solve(sizing, intact);
        lastSlacks[site] = struck.least;
        if (struck.violation > 0) failing.push({ contingency, site, worst: -struck.least });
      }
    }
    const added = failing.sort((a, b) => b.worst - a.worst).slice(0, quota);
    for (const { contingency, site } of added) this.cases.push(this.caseOf(contingency, site));
    return added.length > 0 ? 'ADDED' : 'COMPLETE';
  }

  private retireIdleCases(sites: Map<Contingency, Set<number>>): void {
    this.cases = this.cases.filter((each) => {
      const scans = each.least >= IDLE.spareMetres ? (this.idleScans.get(each) ?? 0) + 1 : 0;
      this.idleScans.set(each, scans);
      return !each.contingency || (sites.get(each.contingency)?.has(each.site) && scans <= IDLE.scans);
    });
  }

  private caseOf(contingency: Contingency, site?: number): OperatingCase {
    const operatingCase = new OperatingCase(this.model, contingency, this.includedEdges);
    if (site !== undefined) operatingCase.strike(site);
    return operatingCase;
  }
}
