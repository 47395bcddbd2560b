// Finds the tables on a sheet or in a CSV file: usually one, but they may stand side by side or below one another.
import { listed, quoted } from '../../core/network/validation/place.js';
import type { ColumnMeaning } from '../shared/import-options.js';
import type { Notes } from '../shared/notes.js';
import { SAY_WHAT_IT_MEANS } from './columns.js';
import { headingsOf, kindOf, MAX_COLUMNS, turned, type HeadedTable, type KnownTable } from './headings.js';
import { namesUnit, scaleIn } from './measures.js';
import { checkRowLengths } from './records.js';
import { settleColumns } from './settle-columns.js';
import { cellText, isEmpty, withoutAccents, type Cell, type Row, type Table } from './table.js';
import { SETTING_HEADINGS, UNIT_HEADINGS, VALUE_HEADINGS } from './translations.js';

const ROWS_ABOVE_HEADINGS = 50;
/** In a title, words that may say what the prices below are for. */
const OF_SCALE =
  /thousand|million|lakh|crore|'000|\b(miles de|milliers|milhares|millones|milhoes)\b|\b(per|por|par|de|of) \d[\d.,]* ?(m|ft|metres?|meters?|metros|feet)\b/i;

type HoldsHeadings = (cells: Cell[]) => boolean;

export interface FoundTables {
  known: KnownTable[];
  /** What look like tables, but have headings that are not known. */
  unknown: HeadedTable[];
}

const isFigure = (cell: Cell): boolean => typeof cell === 'number' || /^[+-]?\d[\d., ]*$/.test(cellText(cell));
const valueCount = ({ cells }: Row): number => cells.filter((cell) => !isEmpty(cell)).length;
const startsWithFigure = (cell: Cell): boolean => typeof cell === 'number' || /^\P{L}{0,3}\d/u.test(cellText(cell));
const isTitle = (row: Row): boolean => valueCount(row) === 1 && !row.cells.some(isFigure);

const isText = (row: Row): boolean => !row.cells.some(startsWithFigure);
/** Words with figures below them, perhaps after a row of units. */
const looksLikeHeadings = (rows: Row[], at: number, least: number): boolean =>
  valueCount(rows[at]) >= least &&
  isText(rows[at]) &&
  rows.slice(at + 1, at + 3).some(({ cells }) => cells.some(isFigure));

/** `meanings` are the user's, for this file. */
export function findTables(sheet: Table, notes: Notes, meanings: ColumnMeaning[]): FoundTables {
  const holdsHeadings: HoldsHeadings = (cells) => kindOf(headingsOf(cells, meanings)) !== undefined;
  const headed = ([head, ...rows]: Row[]): HeadedTable => ({
    ...sheet,
    origin: head.origin,
    headings: headingsOf(head.cells, meanings),
    rows,
  });
  const first = sheet.rows.slice(0, ROWS_ABOVE_HEADINGS);
  const known = first.findIndex(({ cells }) => holdsHeadings(cells));
  const above = known < 0 ? first : first.slice(0, known);
  const [guessed = -1] = [3, 2]
    .map((least) => above.findIndex((_, at) => looksLikeHeadings(above, at, least)))
    .filter((at) => at >= 0);
  const top = known < 0 ? guessed : known;
  const found: FoundTables = { known: [], unknown: [] };
  if (top < 0) return found;
  if (known > 0 && guessed >= 0) found.unknown.push(headed(above.slice(guessed)));
  const skipped = first
    .slice(0, known + 1)
    .find((row, at) => at < known && valueCount(row) > 1 && row.cells.some(isFigure));
  if (skipped) notes.warn('UNREADABLE', skipped.origin, 'The figures above the headings were not read.');

  for (const block of sideBySide(sheet.rows.slice(top), holdsHeadings).flatMap((rows) =>
    belowOneAnother(rows, holdsHeadings),
  )) {
    const table = headed(block);
    const kind = kindOf(table.headings);
    if (!kind) {
      found.unknown.push(table);
      continue;
    }
    checkRowLengths(table, notes);
    const whole = kind === 'settings' ? settingsIn(table, meanings) : withUnitsRow(withoutTotal(table, notes));
    found.known.push(...settleColumns({ ...whole, kind }, notes));
  }
  if (found.known.some(({ kind }) => kind === 'prices')) noteScaleInTitles(first.slice(0, top), notes);
  if (found.known.length > 0) for (const table of found.unknown) noteUnknownTable(table, found.known[0], notes);
  return found;
}

export const headingsIn = ({ headings }: HeadedTable): string =>
  listed(headings.map(({ text }) => text).filter(Boolean));

/** Below a known table, its rows could be more of that one. */
function noteUnknownTable(table: HeadedTable, known: KnownTable, notes: Notes): void {
  if (table.headings.every(({ text, isIgnored }) => isIgnored ?? !text)) return;
  const message = `The table headed ${headingsIn(table)} is not known. ${SAY_WHAT_IT_MEANS}`;
  notes[Number(table.origin.line) > Number(known.origin.line) ? 'fault' : 'warn']('UNREADABLE', table.origin, message);
}

function noteScaleInTitles(titles: Row[], notes: Notes): void {
  for (const { origin, cells } of titles) {
    const title = cells.map(cellText).find((text) => OF_SCALE.test(withoutAccents(text)));
    const advice = 'If it says what the prices are for, put that in their heading, as in "Price (1000 Rs per 6 m)".';
    if (title) notes.alert('UNREADABLE', origin, `The title ${quoted(title)} is not read. ${advice}`);
  }
}

/** Parts the rows where an empty heading is followed by another table's headings. */
function sideBySide(rows: Row[], holdsHeadings: HoldsHeadings): Row[][] {
  const headings = rows[0].cells.slice(0, MAX_COLUMNS);
  const groups = headings.flatMap((cell, at) => (!isEmpty(cell) && isEmpty(headings[at - 1]) ? at : []));
  const starts = groups.filter((start, at) => holdsHeadings(headings.slice(start, groups[at + 1])));
  if (starts.length < 2) return [rows];
  return starts.map((start, at) =>
    rows
      .map(({ origin, cells }) => ({ origin, cells: cells.slice(at === 0 ? 0 : start, starts[at + 1]) }))
      .filter((row) => valueCount(row) > 0),
  );
}

/** Each block starts with its headings. Titles, and headings that are repeated as on a new page, are left out. */
function belowOneAnother([first, ...rows]: Row[], holdsHeadings: HoldsHeadings): Row[][] {
  let block = [first];
  const blocks = [block];
  for (const [at, row] of rows.entries()) {
    const isSetOff = (): boolean =>
      block.length > 1 && (isTitle(rows[at - 1]) || Number(row.origin.line) - Number(rows[at - 1].origin.line) > 1);
    const isHeadings =
      !row.cells.some(startsWithFigure) && (holdsHeadings(row.cells) || (isSetOff() && looksLikeHeadings(rows, at, 3)));
    if (!isHeadings) {
      block.push(row);
      continue;
    }
    while (block.length > 1 && isTitle(block[block.length - 1])) block.pop();
    const isRepeat = block[0].cells.every((cell, at) => cellText(cell) === cellText(row.cells[at]));
    if (!isRepeat) blocks.push((block = [row]));
  }
  return blocks;
}

function settingsIn(table: HeadedTable, meanings: ColumnMeaning[]): HeadedTable {
  const [setting, value, unit] = [SETTING_HEADINGS, VALUE_HEADINGS, UNIT_HEADINGS].map((names) =>
    table.headings.findIndex(({ name }) => names.includes(name)),
  );
  const pairs = table.rows.map(({ cells }) => [cells[setting], cells[value]]);
  const settings = turned(table, pairs, meanings);
  return withUnits(
    settings,
    table.rows.map(({ cells }) => cells[unit]),
  );
}

function withoutTotal(table: HeadedTable, notes: Notes): HeadedTable {
  const last = table.rows.at(-1);
  const words = last?.cells.filter((cell) => !isEmpty(cell) && !isFigure(cell)).map(cellText);
  if (!last || !/^(grand )?(total(s|es|e)?|sum|suma|somme|soma|summe):?$/i.test(String(words))) return table;
  notes.warn('UNSUPPORTED', last.origin, 'The row of totals was not read.');
  return { ...table, rows: table.rows.slice(0, -1) };
}

/** Takes the units from a row of their own under the headings, such as `,(m),(L/s)`. */
function withUnitsRow(table: HeadedTable): HeadedTable {
  const cells = table.rows[0]?.cells ?? [];
  if (
    !(
      cells.some((cell) => namesUnit(unitIn(cell))) ||
      (cells.length > 0 && cells.every((cell) => /^-?$/.test(unitIn(cell))))
    ) ||
    cells.some(isValue)
  )
    return table;
  return withUnits({ ...table, rows: table.rows.slice(1) }, cells);
}

/** A figure with its unit is a value too, though `1000 Rs` under a price's heading may be either. */
function isValue(cell: Cell): boolean {
  return isFigure(cell) || (/^\d/.test(cellText(cell)) && scaleIn(cellText(cell)) === 1);
}

function withUnits(table: HeadedTable, units: Cell[]): HeadedTable {
  const headings = table.headings.map((heading, at) => {
    const [own = '', below] = [heading.unit, unitIn(units[at])];
    const addsNothing =
      below === '' || below === '-' || own === below || own.endsWith(` ${below}`) || own.endsWith(`/${below}`);
    return addsNothing || (heading.isChosen && own) ? heading : { ...heading, unit: `${own} ${below}`.trim() };
  });
  return { ...table, headings };
}

function unitIn(cell: Cell): string {
  return cellText(cell).replace(/^[([]|[)\]]$/g, '');
}
