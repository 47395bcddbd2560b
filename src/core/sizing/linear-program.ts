// A minimisation, built column by column and row by row, for HiGHS.
import { createRequire } from 'node:module';
import type { Basis, Highs, Model, ModelData } from 'highs';
import { Budget } from '../search/budget.js';

export type { Basis };

export interface SolveSettings {
  /** The solver is interrupted when it is spent. */
  budget?: Budget;
  /** Of an earlier solution. Rows and columns may have been added since. */
  basis?: Basis;
  /** False saves the attempt on a program that has nothing to remove. */
  presolve?: boolean;
  /** Treats integer columns as continuous. */
  relaxed?: boolean;
  /** With integer columns: a known solution. */
  start?: ArrayLike<number>;
  /** With integer columns: bounds the work whatever the machine's speed. */
  nodeLimit?: number;
  /** With integer columns: the relative distance from the bound at which to stop. */
  gap?: number;
  /** With integer columns: leaves out the sub-searches that cost a small program more time than they save. */
  plain?: boolean;
}

export interface Solution {
  objective: number;
  values: Float64Array;
  /** What a unit more on each row's bound adds to the objective. Without integer columns only, as are the next two. */
  duals: Float64Array;
  reducedCosts: Float64Array;
  basis?: Basis;
  /** False where a limit ended the search for a better integer solution. */
  optimal: boolean;
}

/** HiGHS's tolerances are absolute, so it is given costs of which the largest is this, whatever the currency. */
const LARGEST_COST = 1e4;

/** A larger program exhausts the memory that WebAssembly can address. */
const MOST = { rows: 400_000, coefficients: 20_000_000 };

const PLAIN_BRANCHING = {
  mip_allow_restart: false,
  mip_allow_cut_separation_at_nodes: false,
  mip_detect_symmetry: false,
  mip_heuristic_run_feasibility_jump: false,
  mip_heuristic_run_rens: false,
  mip_heuristic_run_rins: false,
  mip_heuristic_run_root_reduced_cost: false,
  mip_pscost_minreliable: 0,
};

// The package's types describe its CommonJS entry, whose export is the loader itself.
const loadHighs = (): Promise<Highs> => (createRequire(import.meta.url)('highs') as () => Promise<Highs>)();
let runtime: Promise<Highs> | undefined;

export class LinearProgram {
  private readonly costs: number[] = [];
  private readonly columnLower: number[] = [];
  private readonly columnUpper: number[] = [];
  private readonly integrality: (0 | 1)[] = [];
  private readonly rowLower: number[] = [];
  private readonly rowUpper: number[] = [];
  private readonly starts: number[] = [0];
  private readonly columns: number[] = [];
  private readonly coefficients: number[] = [];

  get columnCount(): number {
    return this.costs.length;
  }

  addColumn(cost: number, lower: number, upper: number, integer = false): number {
    this.columnLower.push(lower);
    this.columnUpper.push(upper);
    this.integrality.push(integer ? 1 : 0);
    return this.costs.push(cost) - 1;
  }

  fix(column: number, value: number): void {
    this.columnLower[column] = this.columnUpper[column] = value;
  }

  /** No column may appear twice in a row. */
  addRow(lower: number, upper: number, columns: number[], coefficients = columns.map(() => 1)): number {
    for (let term = 0; term < columns.length; term++) {
      if (coefficients[term] === 0) continue;
      this.columns.push(columns[term]);
      this.coefficients.push(coefficients[term]);
    }
    this.starts.push(this.columns.length);
    this.rowUpper.push(upper);
    return this.rowLower.push(lower) - 1;
  }

  /** Undefined where the program is infeasible or beyond HiGHS's arithmetic or memory, or the budget ran out before any solution. */
  async solve(settings: SolveSettings = {}): Promise<Solution | undefined> {
    if (this.columnCount === 0) return this.solveEmpty();
    if (this.rowLower.length > MOST.rows || this.coefficients.length > MOST.coefficients) return undefined;
    const highs = await (runtime ??= loadHighs());
    // Where rounding defeats the simplex method, it mostly gets through from another start.
    for (const attempt of [settings, { ...settings, basis: undefined, presolve: settings.presolve === false }]) {
      try {
        return this.solveWith(highs, attempt);
      } catch (error) {
        if (error instanceof highs.errors.HighsError && error.operation === 'run') continue;
        // An aborted module stays unusable, so the next solve loads another.
        if (!(error instanceof highs.errors.HighsError)) runtime = undefined;
        if (error instanceof Error && error.name === 'RuntimeError') return undefined;
        throw error;
      }
    }
    return undefined;
  }

  private solveEmpty(): Solution | undefined {
    if (this.rowLower.some((lower, row) => lower > 0 || this.rowUpper[row] < 0)) return undefined;
    const [values, duals] = [new Float64Array(), new Float64Array(this.rowLower.length)];
    return { objective: 0, values, duals, reducedCosts: values, optimal: true };
  }

  private solveWith(highs: Highs, settings: SolveSettings): Solution | undefined {
    const { budget = new Budget(), basis, start, nodeLimit, gap = 0, presolve = true } = settings;
    const { callbackType, modelStatus, solutionStatus } = highs.constants;
    const hasIntegers = !settings.relaxed && this.integrality.includes(1);
    const costUnit = this.costs.reduce((most, cost) => Math.max(most, Math.abs(cost)), 0) / LARGEST_COST || 1;
    return highs.withModel((model) => {
      model.options.set({ output_flag: false, mip_rel_gap: gap, presolve: presolve ? 'choose' : 'off' });
      if (settings.plain) model.options.set(PLAIN_BRANCHING);
      if (nodeLimit !== undefined) model.options.set('mip_max_nodes', nodeLimit);
      if (budget.isTimed) model.options.set('time_limit', Math.max(budget.secondsLeft(), 1e-3));
      model.passModel(this.data(hasIntegers, costUnit));
      if (basis && !hasIntegers) this.warmStart(highs, model, basis);
      if (start) model.setSolution({ colValue: Float64Array.from(start) });

      const interruptIfCancelled = (event: { interrupt(): void }): undefined => {
        if (budget.isCancelled()) event.interrupt();
      };
      const interrupt = hasIntegers ? callbackType.mipInterrupt : callbackType.simplexInterrupt;
      const { modelStatus: status } = model.run({ [interrupt]: interruptIfCancelled });

      const optimal = status === modelStatus.optimal;
      const hasIncumbent = hasIntegers && model.info.get('primal_solution_status') === solutionStatus.feasible;
      if (!optimal && !hasIncumbent) return undefined;
      const { colValue: values, rowDual, colDual } = model.getSolution();
      const [duals, reducedCosts] = [rowDual, colDual].map((prices) => prices.map((price) => price * costUnit));
      const objective = model.getObjectiveValue() * costUnit;
      return { objective, values, duals, reducedCosts, optimal, basis: hasIntegers ? undefined : model.getBasis() };
    });
  }

  private warmStart({ constants: { basisStatus } }: Highs, model: Model, { colStatus, rowStatus }: Basis): void {
    if (colStatus.length > this.columnCount || rowStatus.length > this.rowLower.length) return;
    const extended = (known: Int32Array, length: number, status: number): Int32Array =>
      Int32Array.from({ length }, (_, index) => known[index] ?? status);
    model.setBasis({
      colStatus: extended(colStatus, this.columnCount, basisStatus.nonbasic),
      rowStatus: extended(rowStatus, this.rowLower.length, basisStatus.basic),
    });
  }

  private data(hasIntegers: boolean, costUnit: number): ModelData {
    const shape = { numCols: this.columnCount, numRows: this.rowLower.length };
    return {
      ...shape,
      colCost: Float64Array.from(this.costs, (cost) => cost / costUnit),
      colLower: Float64Array.from(this.columnLower),
      colUpper: Float64Array.from(this.columnUpper),
      rowLower: Float64Array.from(this.rowLower),
      rowUpper: Float64Array.from(this.rowUpper),
      matrix: {
        ...shape,
        format: 'csr',
        starts: Int32Array.from(this.starts),
        indices: Int32Array.from(this.columns),
        values: Float64Array.from(this.coefficients),
      },
      ...(hasIntegers && { integrality: Int32Array.from(this.integrality) }),
    };
  }
}
