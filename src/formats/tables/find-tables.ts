// Finds the tables on a sheet or in a CSV file: usually one, but they may stand side by side or below one another.
import type { Notes } from '../shared/notes.js';
import { headingsOf, kindOf, MAX_COLUMNS, turned, type HeadedTable, type KnownTable } from './headings.js';
import { namesUnit } from './measures.js';
import { checkRowLengths } from './records.js';
import { cellText, isEmpty, type Cell, type Row, type Table } from './table.js';

const ROWS_ABOVE_HEADINGS = 50;

const holdsHeadings = (cells: Cell[]): boolean => kindOf(headingsOf(cells)) !== undefined;
const isFigure = (cell: Cell): boolean => typeof cell === 'number' || /^[+-]?\d[\d., ]*$/.test(cellText(cell));
const valueCount = ({ cells }: Row): number => cells.filter((cell) => !isEmpty(cell)).length;
const startsWithFigure = (cell: Cell): boolean => typeof cell === 'number' || /^\P{L}{0,3}\d/u.test(cellText(cell));
const isTitle = (row: Row): boolean => valueCount(row) === 1 && !row.cells.some(isFigure);

export function findTables(sheet: Table, notes: Notes): KnownTable[] {
  const top = sheet.rows.slice(0, ROWS_ABOVE_HEADINGS).findIndex(({ cells }) => holdsHeadings(cells));
  if (top < 0) return [];
  const skipped = sheet.rows.slice(0, top).find((row) => valueCount(row) > 1 && row.cells.some(isFigure));
  if (skipped) notes.warn('UNREADABLE', skipped.origin, 'The figures above the headings were not read.');
  return sideBySide(sheet.rows.slice(top))
    .flatMap(belowOneAnother)
    .flatMap(([head, ...rows]) => {
      const table = { ...sheet, origin: head.origin, headings: headingsOf(head.cells), rows };
      const kind = kindOf(table.headings);
      if (!kind) return [];
      checkRowLengths(table, notes);
      return { ...(kind === 'settings' ? settingsIn(table) : withUnitsRow(withoutTotal(table, notes))), kind };
    });
}

/** Parts the rows where an empty heading is followed by another table's headings. */
function sideBySide(rows: Row[]): Row[][] {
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
function belowOneAnother([first, ...rows]: Row[]): Row[][] {
  let block = [first];
  const blocks = [block];
  for (const row of rows) {
    if (row.cells.some(startsWithFigure) || !holdsHeadings(row.cells)) {
      block.push(row);
      continue;
    }
    while (isTitle(block[block.length - 1])) block.pop();
    const isRepeat = block[0].cells.every((cell, at) => cellText(cell) === cellText(row.cells[at]));
    if (!isRepeat) blocks.push((block = [row]));
  }
  return blocks;
}

function settingsIn(table: HeadedTable): HeadedTable {
  const [setting, value, unit] = [/^setting$/, /^value$/, /^units?$/].map((pattern) =>
    table.headings.findIndex(({ name }) => pattern.test(name)),
  );
  const settings = turned(
    table,
    table.rows.map(({ cells }) => [cells[setting], cells[value]]),
  );
  return withUnits(
    settings,
    table.rows.map(({ cells }) => cells[unit]),
  );
}

function withoutTotal(table: HeadedTable, notes: Notes): HeadedTable {
  const last = table.rows.at(-1);
  const words = last?.cells.filter((cell) => !isEmpty(cell) && !isFigure(cell)).map(cellText);
  if (!last || !/^(grand )?(totals?|sum):?$/i.test(String(words))) return table;
  notes.warn('UNSUPPORTED', last.origin, 'The row of totals was not read.');
  return { ...table, rows: table.rows.slice(0, -1) };
}

/** Takes the units from a row of their own under the headings, such as `,(m),(L/s)`. */
function withUnitsRow(table: HeadedTable): HeadedTable {
  const cells = table.rows[0]?.cells ?? [];
  if (!cells.some((cell) => namesUnit(unitIn(cell))) || cells.some(isFigure)) return table;
  return withUnits({ ...table, rows: table.rows.slice(1) }, cells);
}

function withUnits(table: HeadedTable, units: Cell[]): HeadedTable {
  const headings = table.headings.map((heading, at) => ({
    ...heading,
    unit: heading.unit ?? (unitIn(units[at]) || undefined),
  }));
  return { ...table, headings };
}

function unitIn(cell: Cell): string {
  return cellText(cell).replace(/^[([]|[)\]]$/g, '');
}
