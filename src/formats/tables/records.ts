// Reads the rows of a table into values in the network's units.
import { distance } from 'fastest-levenshtein';
import type { Units } from '../../core/network/units.js';
import { listed, quoted } from '../../core/network/validation/place.js';
import type { Draft } from '../problem-file/draft.js';
import type { ImportOptions } from '../shared/import-options.js';
import type { Notes, Origin } from '../shared/notes.js';
import { withoutNoise } from '../shared/units.js';
import type { Column, Columns, Heading } from './columns.js';
import { matchColumns, type HeadedTable } from './headings.js';
import { namedUnitInSi, ownUnitInSi } from './measures.js';
import { numberReader, type NumberReader } from './numbers.js';
import { cellText, isEmpty, plainName, type Cell } from './table.js';

/** What every reader works with. */
export interface Reading {
  draft: Draft;
  notes: Notes;
  options: ImportOptions;
}

type Value = string | number | boolean | number[];
export type Values = Record<string, Value | undefined>;

export interface TableRecord {
  origin: Origin;
  values: Values;
}

const YES = new Set(['1', '1.0', '1,0', 'y', 'yes', 'true', 'x']);
const NO = new Set(['0', '0.0', '0,0', 'n', 'no', 'false']);
/** What people and GIS programs write in a cell that has no value. */
const NOTHING = /^(?:[-–—]|null|<null>)$/i;
/** Takes the place of a cell that was reported, so that it is not reported again as missing. */
const STAND_IN = 1;

export function readRecords(table: HeadedTable, columns: Columns, reading: Reading): TableRecord[] {
  const { notes, options } = reading;
  const matches = [...matchColumns(table.headings, columns)].map(([field, index]) => {
    const [column, heading] = [columns[field], table.headings[index]];
    return { field, index, column, heading, factor: factorOf(column, heading, table.origin, reading) };
  });
  noteOtherColumns(table, columns, notes);
  function* numericCells(): Iterable<Cell> {
    const numeric = matches.filter(({ column }) => column.type === 'number');
    for (const { cells } of table.rows) for (const { index } of numeric) yield cells[index];
  }
  const readNumber = numberReader(table, numericCells(), options.decimalSeparator);

  return table.rows.map(({ origin, cells }) => {
    const values: Values = {};
    for (const { field, index, column, heading, factor } of matches) {
      if (isEmpty(cells[index]) || (column.type !== 'text' && NOTHING.test(cellText(cells[index])))) continue;
      const refuse = (complaint: string): void => notes.fault('INVALID_VALUE', origin, `${heading.text} ${complaint}`);
      values[field] = valueOf(cells[index], column, { readNumber, factor, refuse });
    }
    return { origin, values };
  });
}

/** An unquoted `1,200` moves the rest of its row along, even if only empty cells then pass the last heading. */
export function checkRowLengths({ headings: { length }, rows, delimiter }: HeadedTable, notes: Notes): void {
  if (!delimiter) return;
  const isUneven = delimiter === ',' && rows.some(({ cells }) => cells.length === length);
  for (const { origin, cells } of rows) {
    if (cells.length <= length || (!isUneven && cells.slice(length).every(isEmpty))) continue;
    const advice = `A value that holds ${quoted(delimiter)} needs quotation marks.`;
    notes.fault('UNREADABLE', origin, `The row has more values than there are headings. ${advice}`);
  }
}

interface CellReader {
  readNumber: NumberReader;
  factor: number;
  refuse: (complaint: string) => void;
}

function valueOf(cell: Cell, { type }: Column, { readNumber, factor, refuse }: CellReader): Value | undefined {
  const numberIn = (part: Cell): number => {
    const value = readNumber(part);
    if (typeof value === 'number') return factor === 1 ? value : withoutNoise(value * factor);
    refuse(value);
    return STAND_IN;
  };
  if (cell instanceof Date) {
    refuse('is a date. Spreadsheets turn entries such as 1-2 into dates; format the column as text and type it again.');
    if (type === 'text') return cell.toISOString();
    return type === 'number' ? STAND_IN : undefined;
  }
  if (type === 'number') return numberIn(cell);
  const text = cellText(cell);
  if (type === 'text') return text;
  if (type === 'numbers')
    return text
      .split(/,?[\s;]+/)
      .filter(Boolean)
      .map(numberIn);
  if (YES.has(text.toLowerCase())) return true;
  if (!NO.has(text.toLowerCase())) refuse(`is ${quoted(text)}, but must be yes or no.`);
  return undefined;
}

/** What a column's numbers are multiplied by to be in the network's units. */
function factorOf({ measure }: Column, heading: Heading, origin: Origin, { draft, notes, options }: Reading): number {
  if (!measure) return 1;
  const { units, headLoss } = draft.problem;
  const named = heading.unit === undefined ? 'NONE' : namedUnitInSi(measure, heading.unit);
  if (named === undefined) {
    notes.fault('UNSUPPORTED', origin, `The heading ${quoted(heading.text)} names a unit that is not known for it.`);
    return 1;
  }
  if (measure === 'roughness' && (options.headLoss?.formula ?? headLoss.formula) !== 'DARCY_WEISBACH') {
    const complaint = `${quoted(heading.text)} is a roughness height, but the head loss formula is not Darcy-Weisbach.`;
    if (named !== 'NONE') notes.fault('INVALID_VALUE', origin, complaint);
    return 1;
  }
  const unnamed: Units = { ...units, ...options.units };
  return (named === 'NONE' ? ownUnitInSi(measure, unnamed) : named) / ownUnitInSi(measure, units);
}

/** A near miss is a fault, because a misspelt limit would otherwise not be kept. */
function noteOtherColumns({ headings, rows, origin }: HeadedTable, columns: Columns, notes: Notes): void {
  const matches = matchColumns(headings, columns);
  const used = [...matches.values()];
  const absent = Object.keys(columns).filter((field) => !matches.has(field));
  const unread: string[] = [];
  headings.forEach(({ name, text }, index) => {
    if (used.includes(index) || rows.every(({ cells }) => isEmpty(cells[index]))) return;
    const isNear = (known: string): boolean => distance(name, plainName(known)) <= Math.floor((name.length - 1) / 4);
    const meant = absent.find((field) => isNear(field) || isNear(columns[field].heading));
    if (used.some((at) => headings[at].name === name)) {
      notes.fault('DUPLICATE_ID', origin, `Two columns are headed ${quoted(text)}. Remove or rename one.`);
    } else if (meant)
      notes.fault(
        'UNKNOWN_FIELD',
        origin,
        `${quoted(text)} is not a heading. Did you mean "${columns[meant].heading}"?`,
      );
    else unread.push(text || `column ${index + 1}`);
  });
  if (unread.length > 0) notes.warn('UNKNOWN_FIELD', origin, `Not read: ${listed(unread)}.`);
}
