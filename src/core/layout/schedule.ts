// The annealing schedule: a quench, trial coolings, and a slow cooling of the best.
// Where the mains run is settled while a layout is hot, and a slower cooling hardly improves it. So each round makes
// several quick trials from hot, and then cools the best of them slowly from a temperature that leaves its mains be.
import { SMALL_NODES, type Budget } from '../search/budget.js';
import { EXACT_NODES, wallClock, type Cooling, type Outcome, type Task } from './annealer.js';
import { isBetterMerit, type Elite } from './elite.js';
import type { LayoutState, RankedLayout } from './layout-state.js';

type Coolings = Pick<Task, 'relaxed' | 'priced'>;

interface Stage {
  hot: number;
  cold: number;
  sweeps: number;
}

/** Temperatures are shares of the cost of a typical link. */
const FIRST_QUENCH = { hot: 0.05, cold: 0.01, sweeps: 6 };
const RELAXED = { hot: 1, cold: 0.1, sweeps: 300 };
const LONG_RELAXED = { ...RELAXED, sweeps: 1000 };
const QUENCH = { hot: 0.08, cold: 0.01, sweeps: 20 };
const PRICED = { hot: 0.5, cold: 0.015, sweeps: 150 };
const POLISH = { hot: 0.2, cold: 0.008, sweeps: 400 };

/** A small tree melts at this heat too, in half the time, so only one trial in so many starts hot. */
const SMALL = { warm: 0.25, hotPeriod: 4 };

/** The temperature, in metres of violation, of a trial that looks for any feasible layout. */
const HOT_VIOLATION = 0.5;

/** Shares of the time that is left. */
const TIME = { firstQuench: 0.1, trials: 0.65, relaxed: 0.85 };
/** In a round: one for so many chords, within bounds. */
const TRIALS = { fewest: 4, most: 24, chordsForOne: 8 };
/** With more chords than this, one long relaxed trial beats several short ones of either kind. */
const MANY_CHORDS = 3000;
/** Without a deadline: trials times chords, rounds times chords, and the chords beyond which stages are shortened. */
const UNTIMED = { trials: 8000, rounds: 200, chords: 7000 };
/** The same for a small network with covers, whose layouts are only starts for sizing: and the share of each stage. */
const BRIEF = { fewestTrials: 2, rounds: 30, sweeps: 0.35 };
/** A network is done when this many rounds have ended at the best layout. */
const AGREEMENTS = { timed: 5, untimed: 2 };
/** Polishing chains compare notes after about this many steps. */
const STRETCH_STEPS = 50_000;
const MOST_STRETCHES = 16;

export class Schedule {
  /** A sweep is a step for each chord, or two where covers are chosen as well. */
  private readonly sweepSteps: number;
  private readonly isBrief: boolean;

  /** `runChains` offers what it finds to `elite`. */
  constructor(
    private readonly state: LayoutState,
    private readonly elite: Elite,
    private readonly budget: Budget,
    private readonly runChains: (task: Task) => Promise<Outcome[]>,
  ) {
    this.sweepSteps = state.chords.length * (state.withCover ? 2 : 1);
    this.isBrief = !budget.isTimed && state.withCover && state.model.graph.nodeCount <= SMALL_NODES;
  }

  async run(): Promise<void> {
    const { budget, elite, sweepSteps } = this;
    // A search that is cut short then has something to show.
    await this.runFrom(elite.best, { priced: this.cooling(FIRST_QUENCH, budget.share(TIME.firstQuench)) });
    const rounds = budget.isTimed ? Infinity : Math.ceil((this.isBrief ? BRIEF : UNTIMED).rounds / sweepSteps);
    const enough = budget.isTimed ? AGREEMENTS.timed : AGREEMENTS.untimed;
    for (let round = 0, agreements = 0; round < rounds && agreements < enough && !budget.isSpent(); round++) {
      const before = elite.best.merit;
      const reached = await this.polish(await this.bestOfTrials(budget.share(TIME.trials)));
      if (isBetterMerit(elite.best.merit, before)) agreements = 0;
      if (!isBetterMerit(elite.best.merit, reached.merit)) agreements++;
    }
  }

  private async bestOfTrials(budget: Budget): Promise<RankedLayout> {
    const { elite, sweepSteps } = this;
    const fewest = this.isBrief ? BRIEF.fewestTrials : TRIALS.fewest;
    const useful = Math.max(fewest, Math.min(TRIALS.most, sweepSteps / TRIALS.chordsForOne));
    const count = budget.isTimed ? useful : Math.min(useful, Math.max(1, Math.floor(UNTIMED.trials / sweepSteps)));
    const results: RankedLayout[] = [];
    for (let trial = 0, seconds = 0; trial < count && !budget.isSpent() && budget.secondsLeft() > seconds; trial++) {
      const startedAt = performance.now();
      const coolings = this.trialCoolings(trial, budget);
      results.push(bestOf((await this.runFrom(elite.best, coolings)).map(({ found }) => found[0])));
      seconds = (performance.now() - startedAt) / 1000;
    }
    // With one trial there was no time to spare, and polishing a poor one would waste the rest.
    return bestOf(results.length > 1 ? results : [...results, elite.best]);
  }

  private trialCoolings(trial: number, budget: Budget): Coolings {
    const { state, elite } = this;
    const priced = this.cooling(PRICED, budget);
    const isEven = trial % 2 === 0;
    if (elite.best.cost === Infinity) {
      // Penalties dwarf prices, so only at their own scale does a layout melt.
      const hot = (HOT_VIOLATION * state.pricer.costs.penalty) / state.typicalLinkCost(elite.best);
      return { priced: isEven ? { ...priced, hot } : priced };
    }
    if (state.model.graph.nodeCount <= EXACT_NODES) {
      const isWarm = trial % SMALL.hotPeriod < SMALL.hotPeriod - 1 && !state.withCover;
      return { priced: isWarm ? { ...priced, hot: SMALL.warm } : priced };
    }
    // The relaxation is quicker but knows only minimum heads, so the two kinds take turns.
    const isLarge = this.sweepSteps > MANY_CHORDS;
    if (!isEven && !isLarge) return { priced };
    const relaxed = this.cooling(isLarge ? LONG_RELAXED : RELAXED, budget.share(TIME.relaxed));
    return { relaxed, priced: this.cooling(QUENCH, budget) };
  }

  private async polish(start: RankedLayout): Promise<RankedLayout> {
    const { budget } = this;
    const { hot, cold, steps } = this.cooling(POLISH, budget);
    const count = Math.min(Math.ceil(steps / STRETCH_STEPS), Math.ceil(budget.secondsLeft()), MOST_STRETCHES);
    const temperature = (stretch: number): number => hot * (cold / hot) ** (stretch / count);
    let reached = start;
    for (let index = 0; index < count && !budget.isSpent(); index++) {
      const endsAt = endOf(budget.share(1 / (count - index)));
      const priced = { hot: temperature(index), cold: temperature(index + 1), steps: steps / count, endsAt };
      const outcomes = await this.runFrom(start, { priced });
      start = bestOf(outcomes.map(({ last }) => last));
      reached = bestOf([reached, ...outcomes.map(({ found }) => found[0])]);
    }
    return reached;
  }

  private runFrom(start: RankedLayout, coolings: Coolings): Promise<Outcome[]> {
    return this.runChains({ ...coolings, start, linkCost: this.state.typicalLinkCost(this.elite.best) });
  }

  private cooling({ hot, cold, sweeps }: Stage, budget: Budget): Cooling {
    const { sweepSteps } = this;
    const steps = sweeps * (budget.isTimed ? sweepSteps : Math.min(sweepSteps, Math.sqrt(sweepSteps * UNTIMED.chords)));
    return { hot, cold, steps: this.isBrief ? BRIEF.sweeps * steps : steps, endsAt: endOf(budget) };
  }
}

function endOf(budget: Budget): number {
  return wallClock() + 1000 * budget.secondsLeft();
}

function bestOf(layouts: RankedLayout[]): RankedLayout {
  return layouts.reduce((best, layout) => (layout.merit < best.merit ? layout : best));
}
