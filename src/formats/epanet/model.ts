// Looks things up in a file that the toolkit has accepted.
import type { InpUnits } from '../../core/hydraulics/epanet/inp.js';
import type { Toolkit } from '../../core/hydraulics/epanet/toolkit.js';
import type { CurveUse, EpanetText } from '../../core/network/epanet-text.js';
import { originalIn, rowsOf, type InpRow, type Sections } from '../shared/inp-sections.js';
import { withoutNoise } from '../shared/units.js';

export const LONGEST_NAME = 200;
/** The toolkit converts to its own units and back. */
const KEPT_DIGITS = 11;

export const rounded = (value: number): number =>
  (Number.isInteger(value) ? value : Number(value.toPrecision(KEPT_DIGITS))) + 0;

export const optionOf = (toolkit: Toolkit, option: number): number => rounded(toolkit.reals('getoption', 1, option)[0]);

export const idOf = (row: InpRow): string => originalIn(row) ?? row.fields[0];

/** EPANET knows a keyword by its first letters, in either case. */
export const isWord = (field: string | undefined, start: string): boolean => !!field?.toUpperCase().startsWith(start);

export function isTank({ fields }: InpRow): boolean {
  return Number(fields[5]) > 0;
}

export class InpModel {
  /** Rows by the names in the file. */
  readonly nodes: Map<string, InpRow>;
  readonly edges: Map<string, InpRow>;
  readonly patterns: Map<string, number[]>;
  readonly curves: Map<string, InpRow[]>;
  /** The curves that have been read. */
  readonly curveIds: NonNullable<EpanetText['curveIds']> = [];

  constructor(
    readonly sections: Sections,
    readonly unit: InpUnits,
  ) {
    const named = (...names: string[]): Map<string, InpRow> =>
      new Map(rowsOf(sections, ...names).map((row) => [row.fields[0], row]));
    this.nodes = named('JUNCTIONS', 'RESERVOIRS', 'TANKS');
    this.edges = named('PIPES', 'PUMPS', 'VALVES');
    this.curves = this.grouped('CURVES');
    this.patterns = new Map(
      [...this.grouped('PATTERNS')].map(([id, rows]) => [
        id,
        rows.flatMap(({ fields }) => fields.slice(1).map(Number)),
      ]),
    );
  }

  /** A section's rows by their first field. */
  grouped(section: string): Map<string, InpRow[]> {
    const groups = new Map<string, InpRow[]>();
    for (const row of rowsOf(this.sections, section)) {
      if (!groups.get(row.fields[0])?.push(row)) groups.set(row.fields[0], [row]);
    }
    return groups;
  }

  nodeId(name: string): string {
    const row = this.nodes.get(name);
    return row ? idOf(row) : name;
  }

  edgeId(name: string): string {
    const row = this.edges.get(name);
    return row ? idOf(row) : name;
  }

  /** `PIPE`, `PUMP`, or a valve's type. */
  typeOf(name: string): string {
    const { origin, fields = [] } = this.edges.get(name) ?? {};
    return origin?.part === '[VALVES]' ? fields[4].slice(0, 3).toUpperCase() : (origin?.part?.slice(1, 5) ?? '');
  }

  /** The name, if a pattern has it. */
  pattern(name: string | undefined): string | undefined {
    return name !== undefined && this.patterns.has(name) ? name : undefined;
  }

  points(name: string): number[][] {
    return (this.curves.get(name) ?? []).map(({ fields: [, x, y] }) => [Number(x), Number(y)]);
  }

  /** The points of a curve, whose name is kept for when the model is written again. */
  curve(name: string, use: CurveUse, owner: InpRow): number[][] {
    this.curveIds.push({ use, of: idOf(owner), id: name });
    return this.points(name);
  }

  /** From psi, kilopascals or bars to the file's unit of length. */
  head(pressure: number): number {
    return withoutNoise((pressure * this.unit.pressure) / this.unit.length);
  }

  /** A setting as the file has it, in the terms of `Valve.setting`. */
  setting(name: string, value: number): number {
    const type = this.typeOf(name);
    if (type === 'PCV') return this.throttleLoss(name, value);
    return ['PRV', 'PSV', 'PBV'].includes(type) ? this.head(value) : value;
  }

  /** The loss coefficient of a positional valve. Its curve gives the percentage of its full flow that it passes. */
  private throttleLoss(name: string, percentOpen: number): number {
    const [, , , , , , fullyOpen = '0', curve = ''] = this.edges.get(name)?.fields ?? [];
    const points = [[0, 0], ...this.points(curve), [100, 100]];
    const open = Math.min(Math.max(percentOpen, 0), 100);
    const next = Math.max(
      1,
      points.findIndex(([x]) => x >= open),
    );
    const [[x0, y0], [x1, y1]] = [points[next - 1], points[next]];
    const share = (y0 + ((y1 - y0) * (open - x0)) / (x1 - x0 || 1)) / 100;
    return rounded(Number(fullyOpen) / Math.min(Math.max(share, 1e-5), 1) ** 2);
  }
}
