// Sizes a network for many cases, or one too large for dense rows, by sequential convex programming: explore on smooth
// prices while links come and go, settle on the catalogue's sizes, round, and mend until every case holds.
import type { Budget } from '../../search/budget.js';
import type { Assessment, Simulator } from '../looped/simulator.js';
import { preferred } from '../looped/simulator.js';
import type { SizingSearch } from '../looped/sizing-search.js';
import type { Sizing } from '../sizing.js';
import { CaseScanner } from './case-scanner.js';
import { Lineariser, meritOf, type Linearised, type Thoroughness } from './linearise.js';
import { LinkChanger, type LayoutRule } from './link-changes.js';
import { linkWorths } from './link-worths.js';
import { splitStep, type SplitStep } from './split-step.js';
import { wholeStep } from './whole-step.js';

const E = (k: string, d: number): number => Number(process.env[k] ?? d);
const STEPS = { warming: 5, smooth: 20, sharp: 12, whole: 10, mending: 25 };
const RADIUS = { warming: E('RW', 7), smooth: E('RS', 1.5), sharp: 0.6, shrinking: 0.85 };
/** Batches of link changes in a row that may bring no gain, with a time limit and without. */
const PATIENCE = { timed: 400, untimed: 25 };
const HEAT = { links: E('T', 0.6), sizes: 0.15 };
/** The search goes back to its best layout when it has been dearer by this share, over the root of the links, for so many batches. */
const STRAYING = { share: E('ST', 0.05), batches: E('SB', 4) };
/** Cases this many links from a drop are solved to see what it did. While a good share of all links can go at once, the mesh is dense. */
const DISTURBED = { plenty: 0.025, inPlenty: 0, otherwise: 3 };
/** In metres: the first margin of mending, which grows while limits stay broken. */
const MARGIN = { first: 0.002, growth: 1.5 };
const WHOLE_SWEEPS = 100;
/** Whole scans that the end of a search is taken to need. */
const LAST_SCANS = 2.5;

/** The best feasible sizing that it met, or else the last. With a `rule`, links are laid and taken up too. */
export function sizeSparsely(simulator: Simulator, start: Sizing, search: SizingSearch, rule?: LayoutRule): Assessment {
  return new SparseSearch(simulator, search).run(start, rule);
}

class SparseSearch {
  private readonly scanner: CaseScanner;
  private readonly lineariser: Lineariser;
  private best?: Assessment;
  /** As last measured: of a step with its scan, and of a scan of every case. */
  private readonly seconds = { step: 0, scan: 0 };

  constructor(
    { model, contingencies }: Simulator,
    private readonly search: SizingSearch,
  ) {
    this.scanner = new CaseScanner(model, contingencies);
    this.lineariser = new Lineariser(this.scanner);
  }

  run(start: Sizing, rule?: LayoutRule): Assessment {
    const { single, grace } = this.search;
    let at = this.scanned(start, 'ALL', grace);
    if (!at) return { sizing: start, cost: Infinity, violation: Infinity };
    const rounding = single ? 2 * STEPS.whole : 0;
    at = this.explored(at, STEPS.sharp + rounding, rule);
    for (let step = 0; step < STEPS.sharp && this.affords(single ? 2 : 1); step++) {
      at = this.stepped(at, 'SHARP', RADIUS.sharp * RADIUS.shrinking ** step) ?? at;
    }
    const last = this.mended(single ? this.rounded(at) : at);
    return this.best ?? last;
  }

  /** Leaves time for so many steps after it. */
  private explored(start: Linearised, later: number, rule?: LayoutRule): Linearised {
    let at = start;
    const steps = rule ? STEPS.warming : STEPS.smooth;
    for (let step = 0; step < steps && this.affords(step === 0 ? STEPS.sharp : later); step++) {
      at = this.stepped(at, 'SMOOTH', Math.max(RADIUS.smooth, RADIUS.warming / (1 + step))) ?? at;
      if (process.env.V) console.error('warm', process.cpuUsage().user / 1e6, at.cost, at.violation);
    }
    return rule ? this.relaidOut(at, later, rule) : at;
  }

  private relaidOut(start: Linearised, later: number, rule: LayoutRule): Linearised {
    const { budget, random } = this.search;
    const { model } = this.scanner;
    const changer = new LinkChanger(model, rule, random);
    const patience = budget.isTimed ? PATIENCE.timed : PATIENCE.untimed;
    const straying = 1 + STRAYING.share / Math.sqrt(model.graph.linkCount);
    const secondsAtFirst = budget.secondsLeft();
    let [at, leader] = [start, { sizing: start.sizing, merit: Infinity }];
    for (let idle = 0, astray = 0; idle < patience && this.affords(later + 3); idle++) {
      const heat = HEAT.links * (budget.isTimed ? budget.secondsLeft() / secondsAtFirst : 1 - idle / patience);
      at = this.withLinksChanged(at, changer, heat) ?? this.scanned(leader.sizing, 'ROUGH') ?? at;
      for (let step = 0; step < E('PER', 2); step++) at = this.stepped(at, 'SMOOTH', RADIUS.smooth) ?? at;
      const merit = meritOf(at);
      if (process.env.V)
        console.error(
          budget.secondsLeft().toFixed(1),
          process.cpuUsage().user / 1e6,
          merit.toFixed(0),
          at.cost.toFixed(0),
          at.sizing.pipes.filter((p) => p.length).length,
          at.rows.length,
          astray,
        );
      if (merit < leader.merit * (1 - 1e-4)) idle = 0;
      if (merit < leader.merit) leader = { sizing: at.sizing, merit };
      astray = merit > leader.merit * straying ? astray + 1 : 0;
      if (astray < STRAYING.batches) continue;
      [at, astray] = [this.returnedTo(leader.sizing, at) ?? at, 0];
    }
    return this.returnedTo(leader.sizing, at) ?? at;
  }

  private withLinksChanged({ sizing }: Linearised, changer: LinkChanger, heat: number): Linearised | undefined {
    const worths = linkWorths(this.scanner, sizing, this.search.budget);
    if (!worths) return undefined;
    const changes = changer.propose(sizing, worths, heat);
    const drops = changes.filter(({ pipe }) => pipe.length === 0);
    const reach = drops.length > DISTURBED.plenty * sizing.pipes.length ? DISTURBED.inPlenty : DISTURBED.otherwise;
    const { depth } = changer.surroundings(drops);
    const disturbed = Uint8Array.from(depth, (links) => Number(links >= 0 && links <= reach));
    const tried = this.scanned(changer.applied(sizing, changes), 'ROUGH', undefined, disturbed);
    if (!tried) changer.rest(changes);
    const upheld = tried && changer.upheld(sizing, changes, tried);
    return upheld && upheld.length < changes.length ? this.scanned(changer.applied(sizing, upheld), 'ROUGH') : tried;
  }

  /** Rows cannot be carried across a change of layout, so every case is solved. */
  private returnedTo(sizing: Sizing, at: Linearised): Linearised | undefined {
    const everywhere = new Uint8Array(this.scanner.model.graph.nodeCount).fill(1);
    return sizing === at.sizing ? at : this.scanned(sizing, 'ROUGH', this.search.grace, everywhere);
  }

  /** The cheapest of a chain of annealings on which no case that was solved broke, or else the last. */
  private rounded(split: Linearised): Linearised {
    const { random, grace, budget } = this.search;
    const { model } = this.scanner;
    let [at, cheapest]: [Linearised, Linearised?] = [split];
    const steps = STEPS.whole * (budget.isTimed ? 4 : 1);
    for (let step = 0; step === 0 || (step < steps && this.affords(1)); step++) {
      const startedAt = performance.now();
      const sizing = wholeStep(model, at, {
        random,
        sweeps: WHOLE_SWEEPS,
        heat: HEAT.sizes / (1 + step / 4),
        margin: MARGIN.first,
      });
      const next = this.scanned(sizing, 'TIGHT', grace);
      if (!next) return { ...at, sizing, violation: Infinity };
      at = next;
      if (at.violation === 0) cheapest = preferred(at, cheapest);
      this.seconds.step = (performance.now() - startedAt) / 1000;
    }
    return cheapest && cheapest !== at && (at.violation === 0 || cheapest.cost < at.cost * (1 + 1e-3))
      ? (this.scanned(cheapest.sizing, 'TIGHT', grace) ?? at)
      : at;
  }

  private mended(start: Linearised): Assessment {
    const { single, random, grace } = this.search;
    const { model } = this.scanner;
    let at = start;
    for (let step = 0; step < STEPS.mending && at.violation < Infinity && at.sizing !== this.best?.sizing; step++) {
      const margin = MARGIN.first * MARGIN.growth ** step;
      const isClean = at.violation === 0;
      let { sizing } = at;
      if (!isClean && single) sizing = wholeStep(model, at, { random, sweeps: 0, heat: 0, margin });
      else if (!isClean) sizing = splitStep(model, at, { kind: 'MENDING', radius: RADIUS.smooth, margin, random });
      const next = this.scanned(sizing, isClean ? 'ALL' : 'TIGHT', grace);
      // Out of time, it may well hold, and EPANET will tell.
      if (!next) return { ...at, sizing, violation: Math.max(at.violation, Number.MIN_VALUE) };
      at = next;
      if (process.env.V) console.error('mend', at.cost, at.violation);
      if (isClean && at.violation === 0) break;
    }
    return { ...at, violation: at.violation || Number.MIN_VALUE };
  }

  private stepped(at: Linearised, kind: SplitStep['kind'], radius: number): Linearised | undefined {
    const startedAt = performance.now();
    const sizing = splitStep(this.scanner.model, at, { kind, radius, margin: 0, random: this.search.random });
    const next = this.scanned(sizing, 'ROUGH') ?? this.scanned(at.sizing, 'TIGHT', this.search.grace);
    this.seconds.step = (performance.now() - startedAt) / 1000;
    return next;
  }

  /** Keeps a sizing of the kind wanted that holds in every case. */
  private scanned(
    sizing: Sizing,
    thoroughness: Thoroughness,
    budget: Budget = this.search.budget,
    disturbed?: Uint8Array,
  ): Linearised | undefined {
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

  private affords(steps: number): boolean {
    const { budget } = this.search;
    const { step, scan } = this.seconds;
    // The first scan starts cold and far from feasible, so a few steps are the better measure of a later one.
    const scanning = step > 0 ? Math.min(scan, 4 * step) : scan / 2;
    return !budget.isSpent() && budget.secondsLeft() > steps * (step || scan / 4) + LAST_SCANS * scanning;
  }
}
