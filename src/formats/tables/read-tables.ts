import { InputError } from '../../core/network/fault.js';
import type { Units } from '../../core/network/units.js';
import { listed } from '../../core/network/validation/place.js';
import { definedFields } from '../problem-file/draft.js';
import { networkSizeFaults } from '../shared/limits.js';
import { COLUMNS, EDGE_KINDS, SAY_WHAT_IT_MEANS, type Columns, type TableKind } from './columns.js';
import { takeCurrency } from './currency.js';
import { takeCredits } from './credits.js';
import { addPump, addValve } from './devices.js';
import { addLink, addNode, addPrice, applySettings } from './entries.js';
import { matchColumns, pricesNewPipe, type KnownTable } from './headings.js';
import { addIsolationValves } from './isolation-valves.js';
import { addLoadings, setFireFlows } from './loadings.js';
import { impliedUnits, namedUnitInSi, type Measure } from './measures.js';
import { figureAndUnit } from './numbers.js';
import { readRecords, type Reading, type TableRecord, type Values } from './records.js';
import { withJoiningIds } from './settle-columns.js';
import { setTankPrices } from './storage.js';
import { cellText, isEmpty } from './table.js';

/** These need none of the network's three units. */
const UNITLESS: Measure[] = ['roughness', 'gradient', 'power', 'ratio'];

/** In the order of reading: the settings name the formula, on which roughness depends. */
const READERS: Record<
  Exclude<TableKind, 'loadings' | 'hydrants' | 'isolationValves' | 'tankPrices'>,
  (record: TableRecord, reading: Reading) => void
> = {
  settings: applySettings,
  prices: addPrice,
  nodes: addNode,
  links: addLink,
  pumps: addPump,
  valves: addValve,
};

export function readTables(given: KnownTable[], reading: Reading): void {
  const { draft, notes } = reading;
  const tables = withJoiningIds(
    given.map((table) => takeCredits(table, draft)),
    notes,
  );
  const ofKind = (kind: string): KnownTable[] => tables.filter((table) => table.kind === kind);
  checkSize(tables);
  const prices = ofKind('prices').find(({ headings }) => pricesNewPipe(headings));
  const linings = ofKind('prices').find(({ headings }) => matchColumns(headings, COLUMNS.prices).has('liningCost'));
  if (linings && draft.problem.linings?.length) {
    notes.warn('UNSUPPORTED', linings.origin, "These prices of lining replace the network's own.");
    draft.problem.linings = [];
  }
  const isReplacing = prices !== undefined && draft.problem.catalogue.length > 0;
  if (isReplacing) {
    notes.warn('UNSUPPORTED', prices.origin, "These prices replace the network's own.");
    draft.problem.catalogue = [];
  }
  for (const [kind, add] of Object.entries(READERS)) {
    for (const table of ofKind(kind)) {
      const defaults = table.kind === 'prices' && pricesNewPipe(table.headings) ? priceDefaults(table, reading) : {};
      if (!hasNeededColumns(table, Object.keys(defaults), reading)) continue;
      if (table.kind === 'prices') takeCurrency(table, reading, isReplacing && table === prices);
      for (const { origin, values } of readRecords(table, COLUMNS[table.kind], reading)) {
        add({ origin, values: Object.assign(values, defaults) }, reading);
      }
    }
  }
}

/** The tables that name junctions or links, to be read once every table and layer has added its own. */
export function readJunctionTerms(tables: KnownTable[], reading: Reading): void {
  const recordsOf = (kind: TableKind): TableRecord[] =>
    tables.flatMap((table) => (table.kind === kind ? readRecords(table, COLUMNS[kind], reading) : []));
  addLoadings(recordsOf('loadings'), reading);
  setTankPrices(recordsOf('tankPrices'), reading);
  setFireFlows(recordsOf('hydrants'), reading);
  addIsolationValves(recordsOf('isolationValves'), reading);
}

/** A supplier's list has no roughness, but a model whose pipes all have the same one says what it is. */
function priceDefaults({ headings, origin }: KnownTable, { draft, notes }: Reading): Values {
  const [roughness, ...others] = new Set(draft.problem.links.flatMap((link) => link.existing?.roughness ?? []));
  if (roughness === undefined || others.length > 0 || matchColumns(headings, COLUMNS.prices).has('roughness'))
    return {};
  notes.warn(
    'MISSING',
    origin,
    `The prices name no roughness, so new pipe has that of the network's pipes, ${roughness}.`,
  );
  return { roughness };
}

export function checkSize(tables: KnownTable[]): void {
  const rowsOf = (kind: TableKind): number =>
    tables.reduce((sum, table) => sum + (table.kind === kind ? table.rows.length : 0), 0);
  const faults = networkSizeFaults(
    rowsOf('nodes'),
    EDGE_KINDS.reduce((sum, kind) => sum + rowsOf(kind), 0),
  );
  if (faults.length > 0) throw new InputError(faults);
}

/** One fault for a missing column, in place of one for each row. */
function hasNeededColumns({ kind, headings, rows, origin }: KnownTable, known: string[], { notes }: Reading): boolean {
  const matches = matchColumns(headings, COLUMNS[kind]);
  const head = matches.get('head') ?? NaN;
  const needsDemand = matches.has('elevation') && rows.some(({ cells }) => !/[1-9]/.test(cellText(cells[head])));
  const needs: Partial<Record<TableKind, string[] | false>> = {
    links: ['length', 'drawnLength', 'ownLength'],
    prices: [kind === 'prices' && pricesNewPipe(headings) ? 'roughness' : 'linedRoughness'],
    nodes: needsDemand && ['demand'],
  };
  const needed = needs[kind];
  if (!needed || needed.some((field) => matches.has(field) || known.includes(field))) return true;
  const used = [...matches.values()];
  const others = headings.filter(({ text, isIgnored }, at) => text && !isIgnored && !used.includes(at));
  const advice = others.length > 0 ? ` Not read: ${listed(others.map(({ text }) => text))}. ${SAY_WHAT_IT_MEANS}` : '';
  notes.fault('MISSING', origin, `The table of ${kind} has no column headed "${needed[0]}".${advice}`);
  if (kind !== 'prices') notes.throwFaults();
  return false;
}

/** For each of the three units, the first that a heading names. */
export function unitsInHeadings(tables: KnownTable[]): Partial<Units> {
  const pricesLast = tables.toSorted((a, b) => Number(a.kind === 'prices') - Number(b.kind === 'prices'));
  return measuredColumns(pricesLast).reduce<Partial<Units>>(
    (units, { measure, unit }) => (unit ? { ...definedFields(impliedUnits(measure, unit)), ...units } : units),
    {},
  );
}

/** Which of the three units some column needs and does not name. */
export function unnamedUnits(tables: KnownTable[]): (keyof Units)[] {
  return measuredColumns(tables).flatMap(({ measure, unit }) => {
    if (UNITLESS.includes(measure) || (unit && typeof namedUnitInSi(measure, unit) === 'number')) return [];
    return measure === 'flow' || measure === 'diameter' ? measure : 'length';
  });
}

function measuredColumns(tables: KnownTable[]): { measure: Measure; unit?: string }[] {
  return tables.flatMap(({ kind, headings, rows }) => {
    const columns: Columns = COLUMNS[kind];
    return [...matchColumns(headings, columns)].flatMap(([field, index]) => {
      const { measure, measureFor } = columns[field];
      const unit =
        headings[index].unit ?? figureAndUnit(rows.find(({ cells }) => !isEmpty(cells[index]))?.cells[index])[1];
      return measure && !measureFor ? { measure, unit } : [];
    });
  });
}
