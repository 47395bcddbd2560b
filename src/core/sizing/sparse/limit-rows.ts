// The limits of a solved case that may come to bind, each as a sparse linear function of the decisions.
import type { Model } from '../../network/model.js';
import type { HeadVariable } from '../looped/head-variables.js';
import type { OperatingCase } from '../looped/operating-case.js';

/** Met while `slack` plus the sum of each effect times its column's change is not negative. */
export interface LimitRow {
  limit: number;
  slack: number;
  /** A link's column is its index, and its change is of resistance, as a share. Head variables follow, in metres. */
  columns: Int32Array;
  effects: Float32Array;
  /** The price of a metre. */
  dual: number;
}

/** In metres: a column that moves a limit by less is left out of its row. */
const NEGLIGIBLE_EFFECT = 0.003;
/** Beside its priced limits, a contingency gets rows for its tightest few that are this near. */
const TIGHTEST = { count: 2, metres: 3 };
/** It also gets one for the junction that it hits hardest, if that loses this share of its slack. */
const HARD_HIT = 0.15;
/** New rows in a scan, shared between the loadings. */
const LOADING_ROWS = 3000;

export class RowBuilder {
  private readonly columns: Int32Array;
  private readonly effects: Float32Array;
  private readonly shifts: Float64Array;

  constructor(
    private readonly model: Model,
    private readonly laidLinks: number[],
    private readonly headVariables: HeadVariable[],
  ) {
    this.columns = new Int32Array(laidLinks.length + headVariables.length);
    this.effects = new Float32Array(this.columns.length);
    this.shifts = new Float64Array(laidLinks.length);
  }

  /** Limits that had a price in the case's `earlier` rows keep it. */
  rowsOf(solved: OperatingCase, earlier: LimitRow[], intact?: OperatingCase): LimitRow[] {
    const duals = new Map(earlier.flatMap(({ limit, dual }) => (dual > 0 ? [[limit, dual]] : [])));
    const limits = [...new Set([...duals.keys(), ...likelyLimits(this.model, solved, intact)])];
    if (limits.length === 0) return [];
    const { laidLinks, shifts } = this;
    for (let at = 0; at < laidLinks.length; at++) shifts[at] = solved.resistanceShift(laidLinks[at]);
    return limits
      .filter((limit) => solved.slacks[limit] < Infinity)
      .map((limit) => this.rowOf(solved, limit, duals.get(limit) ?? 0));
  }

  private rowOf(solved: OperatingCase, limit: number, dual: number): LimitRow {
    const { laidLinks, shifts, columns, effects } = this;
    const sensitivities = solved.sensitivities([limit]);
    let count = 0;
    for (let at = 0; at < laidLinks.length; at++) {
      const effect = sensitivities[laidLinks[at]] * shifts[at];
      if (Math.abs(effect) < NEGLIGIBLE_EFFECT) continue;
      columns[count] = laidLinks[at];
      effects[count++] = effect;
    }
    for (const [index, variable] of this.headVariables.entries()) {
      columns[count] = this.model.graph.linkCount + index;
      effects[count++] = variable
        .shifts(solved)
        .reduce((sum, shift, at) => sum + shift * sensitivities[variable.edges[at]], 0);
    }
    const slack = solved.slacks[limit];
    return { limit, slack, columns: columns.slice(0, count), effects: effects.slice(0, count), dual };
  }
}

/** A new pipe's own velocity and gradient are kept by the sizes that it is offered, and need no row. */
function likelyLimits({ loadings }: Model, solved: OperatingCase, intact?: OperatingCase): number[] {
  const { slacks } = solved;
  const tightest = solved
    .critical(slacks, intact ? TIGHTEST.metres : Infinity)
    .filter((limit) => solved.describe(limit).kind !== 'NEW_PIPE_FLOW')
    .sort((a, b) => slacks[a] - slacks[b]);
  return intact
    ? [...tightest.slice(0, TIGHTEST.count), ...hardestHit(solved, intact)]
    : tightest.slice(0, Math.ceil(LOADING_ROWS / loadings.length));
}

/** However much slack it has: one step can use it all, and that junction is where it would show. */
function hardestHit({ slacks, solver: { heads } }: OperatingCase, intact: OperatingCase): number[] {
  let [hardest, most] = [-1, HARD_HIT];
  const before = intact.solver.heads;
  for (let node = 0; node < heads.length; node++) {
    const loss = before[node] - heads[node];
    const room = loss + Math.max(0, slacks[node]) + 1;
    if (!(loss > most * room && room > 0)) continue;
    hardest = node;
    most = loss / room;
  }
  return hardest < 0 ? [] : [hardest];
}
