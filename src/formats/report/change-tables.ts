// The tables of a comparison, in the base's units. Every change is the other design less the base.
import { laidAlong, type Renewal, type Segment } from '../../core/network/plan.js';
import type { Problem } from '../../core/network/problem.js';
import type { DesignDifferences } from '../comparison/design-differences.js';
import { paired, type Change } from '../comparison/field-changes.js';
import { shortened } from '../map/marks.js';
import { shownDiameter } from '../map/sketch.js';
import { isRecord } from '../problem-file/field-faults.js';
import { round, scalesOf } from '../results/scales.js';
import { quantitiesTable } from '../results/sheets.js';
import { figure } from '../results/words.js';
import type { ComparedDesign } from '../shared/design-origin.js';
import { converterOf, unitLabels } from '../shared/units.js';
import type { Sheet } from '../tables/table.js';
import { rateHeading } from './basis.js';

type Rows = Sheet['rows'];

const LONGEST_VALUE = 120;

/** `minPressure` and `BREAK_RATES` as words. */
const spelt = (name: string): string => name.replace(/(?<=[a-z])(?=[A-Z])|_|\./g, ' ').toLowerCase();

function valueInWords(value: unknown): string {
  if (typeof value === 'number') return value.toLocaleString('en', { maximumSignificantDigits: 7 });
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (typeof value === 'string') return value;
  if (Array.isArray(value)) return value.map(valueInWords).join(value.some(isRecord) ? '; ' : ', ');
  const fields = Object.entries(isRecord(value) ? value : {}).filter(
    ([name, each]) => name !== 'id' && each !== undefined,
  );
  return fields.map(([name, each]) => `${spelt(name)} ${valueInWords(each)}`).join(', ') || 'none';
}

export function inputRows(changes: Change[]): Rows {
  return [
    ['Part', 'Element', 'Field', 'Base', 'Other'],
    ...changes.map(({ part, elementId, field = '', before, after }) => [
      ...[spelt(part), elementId, spelt(field)],
      ...[before, after].map((value) => shortened(valueInWords(value), LONGEST_VALUE)),
    ]),
  ];
}

/** The two bills, item by item. Costs in different currencies have no difference. */
export function billRows(base: ComparedDesign, other: ComparedDesign): { rows: Rows; signed: number[] } {
  const [[headings, ...before], [, ...after]] = [base, other].map(
    ({ problem, design }) => quantitiesTable(problem, design).rows,
  );
  const quantityAt = headings.indexOf('Quantity');
  const costAt = headings.findIndex((heading) => String(heading).startsWith('Cost'));
  const namesIn = (row: Rows[number]): Rows[number] =>
    headings.flatMap((_, at) => (at === quantityAt || at === costAt ? [] : [row[at]]));
  const [was, is] = [before, after].map(
    (rows) => new Map(rows.slice(0, -1).map((row) => [JSON.stringify(namesIn(row)), row])),
  );
  const items = paired(was, is).map(([, a, b]) => ({ named: a ?? b ?? [], a, b }));
  const firstOf = ({ named }: (typeof items)[number]): number => items.findIndex((item) => item.named[0] === named[0]);
  const sorted = items.toSorted((x, y) => firstOf(x) - firstOf(y) || Number(x.named[1]) - Number(y.named[1]) || 0);
  const [a, b] = [before, after].map((rows) => rows[rows.length - 1]);
  const isComparable = base.problem.currency === other.problem.currency;
  const rows = [...sorted, { named: a, a, b }].map(({ named, a, b }) => [
    ...namesIn(named),
    ...[quantityAt, costAt].flatMap((at) => [a?.[at], b?.[at]]),
    isComparable ? round(Number(b?.[costAt] ?? 0) - Number(a?.[costAt] ?? 0), 2) : undefined,
  ]);
  const costs = [rateHeading(base.problem, 'Cost, base'), rateHeading(other.problem, 'Cost, other')];
  const all = [
    ...namesIn(headings),
    'Quantity, base',
    'Quantity, other',
    ...costs,
    rateHeading(base.problem, 'Cost, change'),
  ];
  return { rows: [all, ...rows], signed: [all.length - 1] };
}

export function linkRows(base: Problem, other: Problem, { links }: DesignDifferences): Rows {
  const [unit, scale] = [unitLabels(base.units), scalesOf(base)];
  const run = (segments: Segment[]): string =>
    segments
      .map(
        ({ length, diameter }) =>
          `${figure(scale.length(length) ?? 0, 1)} ${unit.length} of Ø${shownDiameter(scale.diameter(diameter) ?? 0)}`,
      )
      .join(', ');
  const pipes = (segments: Segment[], standby: Segment[], renewal?: Renewal): string =>
    [
      renewal ? `${renewal.kind.toLowerCase()}: ${run(laidAlong({ renewal }))}` : run(segments),
      standby.length > 0 && `standby: ${run(standby)}`,
    ]
      .filter(Boolean)
      .join('; ') || 'no new pipe';
  const dearestFirst = links.toSorted((a, b) => Math.abs(b.costChange) - Math.abs(a.costChange));
  return [
    ['Link', 'Base', 'Other', rateHeading(base, 'Cost, change')],
    ...dearestFirst.map((link) => [
      link.linkId,
      pipes(link.baseSegments, link.baseStandbySegments, link.baseRenewal),
      pipes(link.otherSegments, link.otherStandbySegments, link.otherRenewal),
      base.currency === other.currency ? round(link.costChange, 2) : undefined,
    ]),
  ];
}

export function tankRows(base: Problem, { tanks }: DesignDifferences): Rows {
  const [unit, { fromSi }] = [unitLabels(base.units), converterOf(base)];
  const headings = ['base', 'other'].flatMap((side) => [
    ...[`Volume, ${side} (${unit.capacity})`, `Height, ${side} (${unit.length})`, `Junctions served, ${side}`],
  ]);
  const rows = tanks.map(({ junctionId, base, other }) => [
    junctionId,
    ...[base, other].flatMap((tank) => [
      ...[round(fromSi('capacity', tank?.volume), 1), round(fromSi('length', tank?.height), 2)],
      tank?.junctionIds.length,
    ]),
  ]);
  return [['Junction', ...headings], ...rows];
}

export function reducerRows(base: Problem, { reducers }: DesignDifferences): Rows {
  const [{ pressure: unit }, { pressure }] = [unitLabels(base.units), scalesOf(base)];
  const rows = reducers.flatMap(({ base: was, other: is }) => {
    const place = is ?? was;
    const sides = [was, is].flatMap((each) => [each ? spelt(each.kind) : 'none', pressure(each?.setting)]);
    return place ? [[place.junctionId, place.linkId, ...sides]] : [];
  });
  return [['Junction', 'Link', 'Base', `Setting (${unit})`, 'Other', `Setting (${unit})`], ...rows];
}

export function valveRows({ valves }: DesignDifferences): Rows {
  const rows = valves.map(({ kind, valve }) => [valve.linkId, valve.nodeId, kind === 'ADDED' ? 'other' : 'base']);
  return [['Link', 'Beside', 'Only in'], ...rows];
}

/** Largest change first, without those that round to none. */
export function pressureRows(base: Problem, { pressures }: DesignDifferences): Rows {
  const [{ pressure: unit }, { pressure }] = [unitLabels(base.units), scalesOf(base)];
  const rows = pressures
    .filter(({ change }) => pressure(change) !== 0)
    .map(({ junctionId, loadingId, basePressure, otherPressure, change }) => [
      ...[junctionId, base.loadings.length > 1 ? loadingId : undefined],
      ...[basePressure, otherPressure, change].map(pressure),
    ]);
  return [['Junction', 'Loading', `Base (${unit})`, `Other (${unit})`, `Change (${unit})`], ...rows];
}
