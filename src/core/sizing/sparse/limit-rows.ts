// The limits that are near to binding in any case, each as a sparse linear function of the decisions.
import type { HeadVariable } from '../looped/head-variables.js';
import type { OperatingCase } from '../looped/operating-case.js';
import type { KnownCase } from './case-scanner.js';

/** Met while `slack` plus the sum of each effect times its column's change is not negative. */
export interface LimitRow {
  slack: number;
  /** A link's column is its index, and its change is of resistance, as a share. Head variables follow, in metres. */
  columns: Int32Array;
  effects: Float32Array;
  /** The price of a metre. */
  dual: number;
  known: KnownCase;
  limit: number;
}

/** In metres: a limit with more slack gets no row, and a column that moves a limit by less is left out of its row. */
export const ROWS = { near: 3, each: 2, share: 0.15 };
const NEGLIGIBLE_EFFECT = 0.003;
/** Of a case's limits without a price, only the tightest get a row. The rest get theirs when they break. */
const NEW_ROWS = { contingency: 3, loading: 400 };

export class RowBuilder {
  readonly rows: LimitRow[] = [];
  private readonly columns: Int32Array;
  private readonly effects: Float32Array;
  private readonly shifts: Float64Array;

  constructor(
    private readonly laidLinks: number[],
    private readonly linkCount: number,
    private readonly headVariables: HeadVariable[],
  ) {
    this.columns = new Int32Array(laidLinks.length + headVariables.length);
    this.effects = new Float32Array(this.columns.length);
    this.shifts = new Float64Array(laidLinks.length);
  }

  add(solved: OperatingCase, known: KnownCase, intact?: OperatingCase): void {
    const { laidLinks, shifts, columns, effects } = this;
    const { slacks } = solved;
    const limits = new Set([...known.duals.keys(), ...likelyLimits(solved, intact)]);
    for (let at = 0; at < laidLinks.length; at++) shifts[at] = solved.resistanceShift(laidLinks[at]);
    for (const limit of limits) {
      if (slacks[limit] === Infinity) continue;
      const sensitivities = solved.sensitivities([limit]);
      let count = 0;
      for (let at = 0; at < laidLinks.length; at++) {
        const effect = sensitivities[laidLinks[at]] * shifts[at];
        if (Math.abs(effect) < NEGLIGIBLE_EFFECT) continue;
        columns[count] = laidLinks[at];
        effects[count++] = effect;
      }
      this.headVariables.forEach((variable, index) => {
        columns[count] = this.linkCount + index;
        effects[count++] = variable
          .shifts(solved)
          .reduce((sum, shift, at) => sum + shift * sensitivities[variable.edges[at]], 0);
      });
      const [slack, dual] = [slacks[limit], known.duals.get(limit) ?? 0];
      this.rows.push({ slack, columns: columns.slice(0, count), effects: effects.slice(0, count), dual, known, limit });
    }
  }
}

function likelyLimits(solved: OperatingCase, intact?: OperatingCase): number[] {
  const { slacks } = solved;
  const tightest = solved
    .critical(slacks, intact ? ROWS.near : Infinity)
    .filter((limit) => solved.describe(limit).kind !== 'NEW_PIPE_FLOW')
    .sort((a, b) => slacks[a] - slacks[b]);
  if (!intact) return tightest.slice(0, NEW_ROWS.loading);
  const hit = hardestHit(solved, intact);
  return [...tightest.slice(0, ROWS.each), ...(hit.share > ROWS.share ? [hit.node] : [])];
}

/** The junction that loses the greatest share of the slack that it has without the contingency. */
export function hardestHit({ slacks, solver }: OperatingCase, intact: OperatingCase): { node: number; share: number } {
  const hit = { node: 0, share: 0 };
  for (let node = 0; node < solver.heads.length; node++) {
    const loss = intact.solver.heads[node] - solver.heads[node];
    if (loss > hit.share * (loss + Math.max(0, slacks[node]) + 1))
      [hit.node, hit.share] = [node, loss / (loss + Math.max(0, slacks[node]) + 1)];
  }
  return hit;
}

/** So that the next step's rows start from these prices. */
export function rememberDuals(rows: LimitRow[]): void {
  for (const { known } of rows) known.duals.clear();
  for (const { known, limit, dual } of rows) if (dual > 0) known.duals.set(limit, dual);
}
