// The cheapest set of changes to a solved sizing that keeps its limits, to first order. Heads and flows are eliminated
// through the network's Jacobian, so there is a row only for a limit that binds, however many cases there are.
import type { Budget } from '../../search/budget.js';
import { LinearProgram, type Solution, type SolveSettings } from '../linear-program.js';
import type { Sizing } from '../sizing.js';
import type { HeadVariable } from './head-variables.js';
import { SLACK_TOLERANCE } from './limits.js';
import type { OperatingCase } from './operating-case.js';
import type { Simulator } from './simulator.js';

/** The limits worth a row from the outset, by case: those that bound earlier steps. */
export type WatchedLimits = Map<OperatingCase, Set<number>>;

/** Limits of one case, and in money what a metre of each one's slack is worth. */
export interface Binding {
  limits: number[];
  prices: number[];
}

/** Costs are scaled so that the present design costs this. So does a metre of violation. */
const SCALED_COST = 1e4;
const MOST_ROUNDS = 6;
/** Of the time that is left, for making rows. Handing them to HiGHS takes longer still, and cannot be cut short. */
const ROWS_SHARE = 0.4;
/**
 * A column that moves a limit by less than so many metres is left out of its row. Fine rows are dense, so beyond this
 * many columns a step takes more time and memory than it is worth.
 */
export const GRAIN = { fine: { effect: 1e-7, mostActions: 7000 }, coarse: { effect: 1e-4, mostActions: Infinity } };
/** In metres: a limit this near is watched. */
const WATCHED_SLACK = 0.02;

interface Action {
  column: number;
  edges: number[];
  shifts: (operatingCase: OperatingCase) => number[];
  /** What a unit adds to the slack of a limit that it moves itself, beside the effect of its shifts. */
  ownEffect?: (operatingCase: OperatingCase, limit: number) => number;
}

export class StepProgram {
  private readonly program = new LinearProgram();
  private readonly actions: Action[] = [];
  /** The actions again, as plain lists for the innermost loop. An action's edges stop at its end. */
  private readonly flat = {
    edges: [] as number[],
    ends: [] as number[],
    ranges: [] as number[],
    ownEffects: [] as Action['ownEffect'][],
  };
  private readonly shifts = new Map<OperatingCase, Float64Array>();
  private readonly rows: { operatingCase: OperatingCase; limit: number; row: number }[] = [];
  private readonly powerColumns = new Map<number, number>();
  private readonly costWeight: number;

  constructor(
    private readonly simulator: Simulator,
    presentCost: number,
    private readonly watched: WatchedLimits,
    private readonly grain = GRAIN.fine,
  ) {
    this.costWeight = SCALED_COST / (presentCost || 1);
  }

  addAction(cost: number, [lower, upper]: [number, number], action: Omit<Action, 'column'>, integer = false): number {
    const column = this.program.addColumn(cost * this.costWeight, lower, upper, integer);
    this.flat.ends.push(this.flat.edges.push(...action.edges));
    this.flat.ranges.push(upper - lower);
    this.flat.ownEffects.push(action.ownEffect);
    this.actions.push({ ...action, column });
    return column;
  }

  /** Its column is the change in metres, within `radius` of where it stands. */
  addHeadVariable(headVariable: HeadVariable, sizing: Sizing, radius: number): number {
    const value = headVariable.value(sizing);
    const range: [number, number] = [-Math.min(radius, value), Math.min(radius, headVariable.most - value)];
    const column = this.addAction(headVariable.cost, range, {
      edges: headVariable.edges,
      shifts: (each) => headVariable.shifts(each),
    });
    if (headVariable.pump) {
      const { index, site, kilowattsPerMetre } = headVariable.pump;
      const power =
        this.powerColumns.get(index) ?? this.program.addColumn(site.costPerKilowatt * this.costWeight, 0, Infinity);
      this.powerColumns.set(index, power);
      this.program.addRow(kilowattsPerMetre * value, Infinity, [power, column], [1, -kilowattsPerMetre]);
    }
    return column;
  }

  atMost(count: number, columns: number[]): void {
    this.program.addRow(-Infinity, count, columns);
  }

  /** With integer actions taken as divisible. Undefined where the program is too large, or time runs out. */
  async solve(budget: Budget): Promise<Solution | undefined> {
    if (this.actions.length > this.grain.mostActions) return undefined;
    const nearLimits = (each: OperatingCase): Set<number> =>
      new Set([...(this.watched.get(each) ?? []), ...each.critical(each.slacks, WATCHED_SLACK)]);
    if (!this.addRowsInTime(budget, nearLimits)) return undefined;
    return this.solveLazily({ budget, relaxed: true, presolve: false });
  }

  /** Leaves open only so many of the integer columns: those that the relaxation is least sure of. */
  async solveWhole(budget: Budget, columns: number[], open: number, nodeLimit: number): Promise<Solution | undefined> {
    const relaxed = await this.solve(budget);
    if (!relaxed) return undefined;
    const { values, reducedCosts } = relaxed;
    const settled = columns.toSorted((a, b) => Math.abs(reducedCosts[a]) - Math.abs(reducedCosts[b])).slice(open);
    for (const column of settled) this.program.fix(column, Math.round(values[column]));
    return this.solveLazily({ budget, nodeLimit });
  }

  /** By case and then by edge: what a unit shift is worth in money, going by the duals. */
  shiftValues(solution: Solution): Map<OperatingCase, Float64Array> {
    const bindings = [...this.bindings(solution)];
    return new Map(bindings.map(([each, { limits, prices }]) => [each, each.sensitivities(limits, prices)]));
  }

  bindings({ duals }: Solution): Map<OperatingCase, Binding> {
    const binding = new Map<OperatingCase, Binding>();
    for (const { operatingCase, limit, row } of this.rows.filter(({ row }) => duals[row] > 0)) {
      const { limits, prices } = binding.get(operatingCase) ?? { limits: [], prices: [] };
      binding.set(operatingCase, { limits: [...limits, limit], prices: [...prices, duals[row] / this.costWeight] });
    }
    return binding;
  }

  /** Adds a row for each limit that a solution would break, and solves again. Updates the watched limits. */
  private async solveLazily(settings: SolveSettings & { budget: Budget }): Promise<Solution | undefined> {
    let solution = await this.program.solve(settings);
    for (let round = 1; solution && round < MOST_ROUNDS; round++) {
      const before = this.rows.length;
      if (!this.addRowsInTime(settings.budget, this.limitsBrokenBy(solution))) return undefined;
      if (this.rows.length === before) break;
      solution = await this.program.solve({ ...settings, basis: solution.basis });
    }
    if (solution) this.watchBinding(solution);
    return solution;
  }

  private watchBinding({ values }: Solution): void {
    this.watched.clear();
    for (const [operatingCase, rows] of this.rowsByCase()) {
      const slacks = this.predicted(operatingCase, values);
      this.watched.set(operatingCase, new Set([...rows].filter((limit) => slacks[limit] < 10 * WATCHED_SLACK)));
    }
  }

  /** Of those that have no row yet. */
  private limitsBrokenBy({ values }: Solution): (operatingCase: OperatingCase) => number[] {
    const rows = this.rowsByCase();
    return (each) =>
      each.critical(this.predicted(each, values), -SLACK_TOLERANCE / 2).filter((limit) => !rows.get(each)?.has(limit));
  }

  private addRowsInTime(budget: Budget, limitsOf: (operatingCase: OperatingCase) => Iterable<number>): boolean {
    const time = budget.share(ROWS_SHARE);
    for (const operatingCase of this.simulator.cases) {
      for (const limit of limitsOf(operatingCase)) {
        if (time.isSpent()) return false;
        this.addRow(operatingCase, limit);
      }
    }
    return true;
  }

  private rowsByCase(): WatchedLimits {
    const rows: WatchedLimits = new Map();
    for (const { operatingCase, limit } of this.rows)
      rows.set(operatingCase, (rows.get(operatingCase) ?? new Set()).add(limit));
    return rows;
  }

  private addRow(operatingCase: OperatingCase, limit: number): void {
    const { edges, ends, ranges, ownEffects } = this.flat;
    if (operatingCase.slacks[limit] === Infinity) return;
    const [sensitivities, shifts] = [operatingCase.sensitivities([limit]), this.shiftsOf(operatingCase)];
    const elastic = this.program.addColumn(SCALED_COST, 0, Infinity);
    const [columns, effects] = [[elastic], [1]];
    for (let action = 0, at = 0; action < ends.length; action++) {
      let effect = ownEffects[action]?.(operatingCase, limit) ?? 0;
      for (; at < ends[action]; at++) effect += sensitivities[edges[at]] * shifts[at];
      if (Math.abs(effect) * ranges[action] < this.grain.effect) continue;
      columns.push(this.actions[action].column);
      effects.push(effect);
    }
    const row = this.program.addRow(-operatingCase.slacks[limit], Infinity, columns, effects);
    this.rows.push({ operatingCase, limit, row });
  }

  private predicted(operatingCase: OperatingCase, values: Float64Array): Float64Array {
    const [edges, shifts]: number[][] = [[], []];
    for (const action of this.actions) {
      if (values[action.column] === 0) continue;
      edges.push(...action.edges);
      for (const shift of action.shifts(operatingCase)) shifts.push(shift * values[action.column]);
    }
    return operatingCase.predictedSlacks(edges, shifts);
  }

  /** Every action's shifts, end to end. */
  private shiftsOf(operatingCase: OperatingCase): Float64Array {
    const shifts =
      this.shifts.get(operatingCase) ??
      Float64Array.from(this.actions.flatMap((action) => action.shifts(operatingCase)));
    this.shifts.set(operatingCase, shifts);
    return shifts;
  }
}
