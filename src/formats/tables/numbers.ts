// Numbers as people type them: with a decimal point or comma, and with or without thousands separators.
import { quoted } from '../../core/network/validation/place.js';
import type { ImportOptions } from '../shared/import-options.js';
import { cellText, type Cell, type Table } from './table.js';

type Separator = NonNullable<ImportOptions['decimalSeparator']>;

/** Groups of two are how lakhs and crores are written. */
const WITH_POINT = /^[+-]?(?:(?:\d+|[1-9]\d{0,2}(?:(?:,\d{2,3})*,|(?: \d{3})* )\d{3})(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const LONGEST_NUMBER = 40;

function valueWith(separator: Separator, cell: string): number | undefined {
  const tidy = cell
    .normalize('NFKC')
    .replace(/^\p{Sc}\s*|\s*\p{Sc}$/gu, '')
    .replace(/[\u2212\u2013]/g, '-')
    .replace(/(?<=\d)['’](?=\d)/g, ' ');
  const text = separator === 'POINT' ? tidy : tidy.replace(/[.,]/g, (mark) => (mark === '.' ? ',' : '.'));
  return text.length <= LONGEST_NUMBER && WITH_POINT.test(text) ? Number(text.replace(/[ ,]/g, '')) : undefined;
}

/** Parts `63 mm`, `Rs 450/m` and `1 1/2"` into a figure and the words around it. */
export function figureAndUnit(cell: Cell): [figure: Cell, unit?: string] {
  if (typeof cell !== 'string' || cell.length > LONGEST_NUMBER || !/[\p{L}/"'%″]/u.test(cell)) return [cell];
  const text = cell
    .trim()
    .replace(/^[Øø⌀]\s*|\/-$/g, '')
    .replace(/''|[″”]/, '"');
  const [, whole = '0', above, below, inches] = /^(?:(\d+)[ -])?(\d+)\/([248]|16) ?("|in\w*)$/.exec(text) ?? [];
  if (inches) return [Number(whole) + Number(above) / Number(below), inches];
  const [, before, figure, after] =
    /^((?:\p{L}{1,4}[.$]?|\p{Sc})\s*)?([+-]?[.,]?\d(?:[\d.,'’\s]*\d)?(?:e[+-]?\d+)?)\s*([\p{L}\p{Sc}/"'%].*)?$/iu.exec(
      text,
    ) ?? [];
  return figure ? [figure, [before, after].filter(Boolean).join(' ').trim() || undefined] : [cell];
}

/** Gives a cell's number, or the end of a sentence that says why it has none. */
export type NumberReader = (cell: Cell) => number | string;

/** The separator is the one given, or else the one that the table's own numbers prove. */
export function numberReader(table: Table, numericCells: Iterable<Cell>, given: Separator | undefined): NumberReader {
  const proof = given ? undefined : firstProof(numericCells);
  const separator = given ?? proof?.separator;
  return (cell) => {
    if (typeof cell === 'number') return cell;
    const text = cellText(cell);
    if (/^\d{1,15}$/.test(text)) return Number(text);
    const value = valueWith(separator ?? 'POINT', text);
    if (separator && value !== undefined) return value;
    const other = valueWith(separator === 'COMMA' ? 'POINT' : 'COMMA', text);
    if (value === undefined && other === undefined) return `is ${quoted(text)}, which is not a number.`;
    if (separator) {
      const reason = proof ? `as in ${quoted(proof.text)}` : 'as was asked';
      return `is ${quoted(text)}, but the decimal separator here is a ${separator.toLowerCase()}, ${reason}.`;
    }
    // Where commas part the cells, a point is a decimal point.
    if (value !== undefined && (value === other || (table.delimiter === ',' && !text.includes(',')))) return value;
    if (value === undefined) return `is ${quoted(text)}, but the numbers of a list are parted by spaces.`;
    return `is ${quoted(text)}, which may mean ${value} or ${other}. Say whether the decimal separator is a point or a comma.`;
  };
}

function firstProof(cells: Iterable<Cell>): { separator: Separator; text: string } | undefined {
  for (const cell of cells) {
    if (typeof cell !== 'string' || !/[.,]/.test(cell)) continue;
    const text = cellText(figureAndUnit(cell)[0]);
    const [withPoint, withComma] = [valueWith('POINT', text), valueWith('COMMA', text)];
    if ((withPoint === undefined) !== (withComma === undefined)) {
      return { separator: withComma === undefined ? 'POINT' : 'COMMA', text };
    }
  }
  return undefined;
}
