// Reads the rows of a table into values in the network's units.
import type { Units } from '../../core/network/units.js';
import { quoted } from '../../core/network/validation/place.js';
import type { Notes, Origin } from '../shared/notes.js';
import { withoutNoise } from '../shared/units.js';
import { SAY_WHAT_IT_MEANS, type Column, type Columns, type Heading } from './columns.js';
import { deriveValues } from './derived.js';
import { matchColumns, type HeadedTable } from './headings.js';
import { namedUnitInSi, ownUnitInSi, priceUnitOf, scaleIn, understands, type Measure } from './measures.js';
import { figureAndUnit, numberReader, type NumberReader } from './numbers.js';
import type { Reading, TableRecord, Value, Values } from './reading.js';
import { cellText, isEmpty, withoutAccents, type Cell } from './table.js';
import { NO, YES } from './translations.js';
import { noteUnreadColumns } from './unread-columns.js';

export type { Reading, TableRecord, Values };

/** What people and GIS programs write in a cell that has no value. */
const NOTHING = /^(?:[-–—]|null|<null>)$/i;
/** Takes the place of a cell that was reported, so that it is not reported again as missing. */
const STAND_IN = 1;

const partsOf = (cell: Cell): Cell[] =>
  typeof cell === 'number' ? [cell] : cellText(cell).split(/(?:,?\s|;)+(?=[\d.+-])/);

export function readRecords(table: HeadedTable, columns: Columns, reading: Reading): TableRecord[] {
  const { notes, options } = reading;
  const matches = [...matchColumns(table.headings, columns)].map(([field, index]) => {
    const [column, heading] = [columns[field], table.headings[index]];
    return { field, index, column, heading, factorFor: columnFactors(column, heading, table.origin, reading) };
  });
  noteUnreadColumns(table, columns, notes);
  // Where commas part the cells, one in a list may be meant to part its numbers.
  const provesSeparator = (part: Cell): boolean => table.delimiter !== ',' || !cellText(part).includes(',');
  function* numericCells(): Iterable<Cell> {
    for (const { cells } of table.rows) {
      for (const { index, column } of matches) {
        if (column.type === 'number') yield cells[index];
        else if (column.type === 'numbers') yield* partsOf(cells[index]).filter(provesSeparator);
      }
    }
  }
  const readNumber = numberReader(table, numericCells(), options.decimalSeparator);

  const records = table.rows.map(({ origin, cells }) => {
    const values: Values = {};
    for (const { field, index, column, heading, factorFor } of matches) {
      if (isEmpty(cells[index]) || (column.type !== 'text' && NOTHING.test(cellText(cells[index])))) continue;
      const refuse = (complaint: string): void => notes.fault('INVALID_VALUE', origin, `${heading.text} ${complaint}`);
      const measure = column.measureFor?.(values) ?? column.measure;
      values[field] = valueOf(cells[index], column, {
        readNumber,
        factorOf: (unit) => factorFor(measure, unit),
        refuse,
      });
    }
    return { origin, values };
  });
  deriveValues(records, new Map(matches.map(({ field, heading }) => [field, heading])), reading);
  return records;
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
  /** Takes the cell's own unit, if it has one. Undefined if that does not fit the column. */
  factorOf: (unit?: string) => number | undefined;
  refuse: (complaint: string) => void;
}

function valueOf(
  cell: Cell,
  { type, isKeptWhenFalse }: Column,
  { readNumber, factorOf, refuse }: CellReader,
): Value | undefined {
  const numberIn = (part: Cell): number => {
    const [figure, unit] = figureAndUnit(part);
    const [value, factor] = [readNumber(figure), factorOf(unit)];
    if (factor === undefined)
      refuse(`is ${quoted(cellText(part))}, which is not a number in a unit that fits the column.`);
    else if (typeof value === 'string') refuse(value);
    else return factor === 1 ? value : withoutNoise(value * factor);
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
  if (type === 'numbers') return partsOf(text.replace(/[\s;]+$/, '')).map(numberIn);
  const word = withoutAccents(text).toLowerCase();
  if (YES.includes(word) || /^1([.,]0)?$/.test(word)) return true;
  if (NO.includes(word) || /^0([.,]0)?$/.test(word)) return isKeptWhenFalse ? false : undefined;
  refuse(`is ${quoted(text)}, but must be yes or no.`);
  return undefined;
}

type Factors = (measure: Measure | undefined, cellUnit?: string) => number | undefined;

/** What a column's numbers are multiplied by to be in the network's units. No word of its heading goes unheeded. */
function columnFactors(column: Column, heading: Heading, origin: Origin, reading: Reading): Factors {
  const { draft, notes, options } = reading;
  const { units, headLoss } = draft.problem;
  const unnamed: Units = { ...units, ...options.units };
  const isByHeight = (options.headLoss?.formula ?? headLoss.formula) === 'DARCY_WEISBACH';
  const factorOf = (measure: Measure | undefined, unit = '-'): number | undefined => {
    if (!understands({ ...column, measure }, unit)) return undefined;
    if (!measure) return 1;
    const named = namedUnitInSi(measure, unit);
    if (measure === 'roughness' && !isByHeight) return named === 'NONE' ? 1 : undefined;
    const scale = measure === 'perLength' ? scaleIn(unit) : 1;
    return (typeof named === 'number' ? named : scale * ownUnitInSi(measure, unnamed)) / ownUnitInSi(measure, units);
  };
  const ofHeading = new Map<Measure | undefined, number>();
  const headingFactor = (measure: Measure | undefined): number => {
    const factor = ofHeading.get(measure) ?? factorOf(measure, heading.unit);
    if (factor === undefined) noteUnknownWords({ ...column, measure }, heading, origin, notes);
    ofHeading.set(measure, factor ?? 1);
    return factor ?? 1;
  };
  if (!column.measureFor) headingFactor(column.measure);
  return (measure, cellUnit) => {
    if (cellUnit === undefined) return headingFactor(measure);
    const factor = factorOf(measure, cellUnit);
    if (measure !== 'perLength' || factor === undefined) return factor;
    // A price's cell may repeat its heading's words, or add to them, but not contradict them.
    const said = [heading.unit ?? '-', cellUnit].map((unit) => ({ unit, named: namedUnitInSi(measure, unit) }));
    if (priceUnitOf(cellUnit)?.isPerPiece && said[0].named === 'NONE') return undefined;
    const isRepeat = said.every(({ named }) => named === said[0].named) && scaleIn(cellUnit) === scaleIn(said[0].unit);
    return isRepeat ? factor : factorOf(measure, said.map(({ unit }) => unit).join(' '));
  };
}

function noteUnknownWords(column: Column, { text, unit = '' }: Heading, origin: Origin, notes: Notes): void {
  if (understands(column, unit)) {
    const complaint = `${quoted(text)} is a roughness height, but the head loss formula is not Darcy-Weisbach.`;
    notes.fault('INVALID_VALUE', origin, complaint);
  } else if (column.type === 'text' || column.type === 'flag' || /^[XY]$/.test(column.heading)) {
    notes.warn(
      'UNKNOWN_FIELD',
      origin,
      `${quoted(text)} is read as ${column.heading}, whatever ${quoted(unit)} means.`,
    );
  } else {
    const complaint = `The heading ${quoted(text)} names a unit that is not known for it: ${quoted(unit)}.`;
    notes.fault('UNSUPPORTED', origin, `${complaint} ${SAY_WHAT_IT_MEANS}`);
  }
}
