// The trust-region subproblem: the cheapest changes that keep a run's linearised limits, as an LP or an integer program.
import type { Model } from '../../network/model.js';
import type { Budget } from '../../search/budget.js';
import { LinearProgram, type Solution, type SolveSettings } from '../linear-program.js';
import type { Sizing } from '../sizing.js';
import type { Constraint, Linearisation, Screen } from './linearisation.js';
import { ownEffect, type Move } from './moves.js';

export interface Terms {
  /** Of the present design, to which costs are scaled. */
  cost: number;
  /** The present design's runs. */
  linearisations: Linearisation[];
  /** States that the next design's run may well pass through. They may not fall short, or further short than now. */
  likely: Linearisation[];
  /** States that are also worth mending where they fall short now, if that comes cheap. */
  owed: Linearisation[];
  /** The share of its slack that a minimum pressure keeps, and a tank above empty: the fraction-to-boundary rule. */
  kept: { pressure: number; level: number };
  /** Limits that other designs broke, linearised there. */
  cuts: Constraint[];
  isFeasible: boolean;
  /** In metres: what each limit is to have to spare. */
  backOff: number;
  /** The share of the cost that is worth spending to mend a metre. Far more is spent to keep from losing one. */
  mendingPrice: number;
  /** Of whole pipes. */
  mostChanges: number;
  /** What a move adds to the objective, given what it adds to the pumping cost. */
  priceOf(move: Move, energyCost: number): number;
}

/** Costs are scaled so that the present design costs this. So does a metre of violation. */
const SCALED_COST = 1e4;
/** The share of the cost that a metre is worth in a state that is owed. */
const OWED_PRICE = 0.003;
const ROWS_A_ROUND = 30;
const MOST_ROUNDS = { relaxed: 12, whole: 3 };
/** In metres: a limit this near gets a row from the outset, and a column that moves one by less is left out of its row. */
const NEAR = 0.05;
const NEGLIGIBLE_EFFECT = 1e-6;
/** So many whole moves are left open beside the fractional ones, and searched over so many nodes. */
const BRANCHING = { open: 30, nodeLimit: 50, gap: 1e-3, plain: true };

/** What the present design and each move do to the variables of one linearisation. */
interface Projection {
  present: Float64Array;
  byMove: Float64Array;
}

export class Subproblem {
  private readonly program = new LinearProgram();
  private readonly projections = new Map<Linearisation, Projection>();
  private readonly rows = new Map<Linearisation, Constraint[]>();
  private readonly energyCosts: Float64Array;

  /** A move's column is its place in `moves`. */
  constructor(
    private readonly model: Model,
    private readonly sizing: Sizing,
    private readonly moves: Move[],
    private readonly terms: Terms,
  ) {
    const [main] = terms.linearisations;
    const { byMove } = this.projectionOf(main);
    this.energyCosts = byMove.map((change, column) => change * main.energyGradient[moves[column].variable] || 0);
    const choices = new Map<number, number[]>();
    moves.forEach((move, column) => {
      const price = terms.priceOf(move, this.energyCosts[column]);
      this.program.addColumn((price * SCALED_COST) / (terms.cost || 1), ...move.range, move.pipe !== undefined);
      if (move.pipe) choices.set(move.variable, [...(choices.get(move.variable) ?? []), column]);
    });
    for (const columns of choices.values()) {
      const { isForced } = moves[columns[0]];
      if (isForced || columns.length > 1) this.program.addRow(isForced ? 1 : 0, 1, columns);
    }
    const optional = [...choices.values()].flat().filter((column) => !moves[column].isForced);
    if (terms.mostChanges < choices.size) this.program.addRow(0, terms.mostChanges, optional);
    for (const cut of terms.cuts) this.addRow(cut, true);
  }

  /** How far each move is made. Undefined where time ran out. A timed search branches for `seconds` at most. */
  async solve(budget: Budget, seconds: number): Promise<Float64Array | undefined> {
    this.addBrokenRows(new Float64Array(this.moves.length), this.terms.backOff + NEAR);
    const relaxed = await this.solveLazily({ budget, relaxed: true, presolve: false }, MOST_ROUNDS.relaxed);
    if (!relaxed) return undefined;
    const { values, reducedCosts } = relaxed;
    const whole = [...this.moves.keys()].filter((column) => this.moves[column].pipe);
    const isSettled = (column: number): boolean => Math.abs(values[column] - Math.round(values[column])) < 1e-6;
    const undecided = new Set(
      whole.filter((column) => !isSettled(column)).map((column) => this.moves[column].variable),
    );
    if (undecided.size === 0) return values;
    const doubt = this.doubts(whole, reducedCosts, values);
    const settled = whole
      .filter((column) => !undecided.has(this.moves[column].variable))
      .sort((a, b) => doubt(a) - doubt(b));
    for (const column of settled.slice(BRANCHING.open)) this.program.fix(column, Math.round(values[column]));
    const branching = budget.isTimed ? budget.reserving(Math.max(0, budget.secondsLeft() - seconds)) : budget;
    const solution = await this.solveLazily({ budget: branching, ...BRANCHING }, MOST_ROUNDS.whole);
    return solution?.optimal || (solution && !branching.isSpent())
      ? solution.values
      : this.roundedUp(values, undecided);
  }

  /** Each undecided link gets the widest pipe that the relaxation gave a share, which may be the one that it has. */
  private roundedUp(values: Float64Array, undecided: Set<number>): Float64Array {
    const rounded = values.slice();
    for (const link of undecided) {
      const columns = [...this.moves.keys()].filter(
        (column) => this.moves[column].variable === link && values[column] > 1e-6,
      );
      const widest = columns.reduce((a, b) => (this.moves[b].cost > this.moves[a].cost ? b : a));
      const mayStay = columns.reduce((sum, column) => sum + values[column], 0) < 1 - 1e-6;
      for (const column of columns)
        rounded[column] = Number(column === widest && !(mayStay && this.moves[widest].cost < 0));
    }
    return rounded;
  }

  /** What the moves add to the cost, to first order. */
  costChange(values: Float64Array): number {
    return this.moves.reduce((sum, { cost }, column) => sum + values[column] * (cost + this.energyCosts[column]), 0);
  }

  /** By column: what the relaxation loses if it is turned over, which for a chosen move is the best other's loss. */
  private doubts(whole: number[], reducedCosts: Float64Array, values: Float64Array): (column: number) => number {
    const runnersUp = new Map<number, number>();
    for (const column of whole.filter((each) => values[each] < 0.5)) {
      const { variable } = this.moves[column];
      runnersUp.set(variable, Math.min(runnersUp.get(variable) ?? Infinity, Math.abs(reducedCosts[column])));
    }
    return (column) => {
      const { variable, cost } = this.moves[column];
      const own = Math.abs(reducedCosts[column]);
      if (values[column] < 0.5) return own;
      return Math.min(
        own || (Math.abs(cost) * SCALED_COST) / (this.terms.cost || 1),
        runnersUp.get(variable) ?? Infinity,
      );
    };
  }

  private async solveLazily(settings: SolveSettings, rounds: number): Promise<Solution | undefined> {
    let solution = await this.program.solve(settings);
    for (let round = 1; solution && round < rounds && this.addBrokenRows(solution.values, 0); round++) {
      solution = await this.program.solve({ ...settings, basis: solution.basis });
    }
    return solution;
  }

  private addBrokenRows(values: Float64Array, bound: number): boolean {
    const { linearisations, likely, owed, kept } = this.terms;
    const keptShares: Partial<Record<Constraint['kind'], number>> = {
      MIN_PRESSURE: kept.pressure,
      TANK_EMPTY: kept.level,
    };
    let hasAdded = false;
    for (const linearisation of [...linearisations, ...likely, ...owed]) {
      const usable: Screen['usable'] = likely.includes(linearisation)
        ? (_, slack) => Math.max(slack, this.terms.backOff)
        : (kind, slack) => Math.min(slack, slack * (1 - (keptShares[kind] ?? 0)));
      const { present, byMove } = this.projectionOf(linearisation);
      const changes = present.slice();
      this.moves.forEach(({ variable }, column) => (changes[variable] += byMove[column] * values[column]));
      const known = this.rows.get(linearisation) ?? [];
      const most =
        linearisation.run.trace.steps.length > 1 ? ROWS_A_ROUND : Math.ceil(ROWS_A_ROUND / linearisations.length);
      const added = linearisation.constraintsBrokenBy(changes, { bound, most, known, usable });
      for (const constraint of added) this.addRow(constraint, false);
      this.rows.set(linearisation, [...known, ...added]);
      hasAdded ||= added.length > 0;
    }
    return hasAdded;
  }

  private addRow(constraint: Constraint, isCut: boolean): void {
    const { present, byMove } = this.projectionOf(constraint.of);
    const { gradient } = constraint;
    const own = ownEffect(this.model, constraint);
    let slack = constraint.slack + (own?.of(this.sizing.pipes[own.link]) ?? 0);
    present.forEach((change, variable) => (slack += variable === own?.link ? 0 : gradient[variable] * change));
    const { backOff, owed, mendingPrice } = this.terms;
    // A design that is known to work is not asked to do better, whatever a cut predicts of it.
    const price = owed.includes(constraint.of) ? OWED_PRICE : isCut && this.terms.isFeasible ? 0 : mendingPrice;
    const needed = backOff - slack;
    const columns = [
      this.program.addColumn(SCALED_COST, 0, Infinity),
      this.program.addColumn(SCALED_COST * price, 0, Math.max(0, needed)),
    ];
    const effects = [1, 1];
    this.moves.forEach(({ variable, pipe, range }, column) => {
      let effect = gradient[variable] * byMove[column];
      if (variable === own?.link) effect = pipe ? own.of(pipe) - own.of(this.sizing.pipes[variable]) : 0;
      if (!(Math.abs(effect) * (range[1] - range[0]) >= NEGLIGIBLE_EFFECT)) return;
      columns.push(column);
      effects.push(Math.max(-SCALED_COST, Math.min(SCALED_COST, effect)));
    });
    this.program.addRow(needed, Infinity, columns, effects);
  }

  private projectionOf(linearisation: Linearisation): Projection {
    const known = this.projections.get(linearisation);
    if (known) return known;
    const { responses, run } = linearisation;
    const { pipes, raises } = this.sizing;
    const present = Float64Array.from([
      ...pipes.map((pipe, link) => responses.of(link, pipe)),
      ...raises.map((raise, source) => raise - run.trace.raises[source]),
    ]);
    const byMove = Float64Array.from(this.moves, ({ variable, pipe }) => {
      if (variable >= pipes.length) return 1;
      if (pipe) return responses.of(variable, pipe) - present[variable];
      return (responses.of(variable, pipes[variable], 1.001) - present[variable]) / 0.001;
    });
    this.projections.set(linearisation, { present, byMove });
    return { present, byMove };
  }
}
