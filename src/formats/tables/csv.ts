import Papa from 'papaparse';
import { MAX_TABLE_ROWS } from '../shared/limits.js';
import { refusal } from '../shared/notes.js';
import { isEmpty, type Row, type Sheet, type Table } from './table.js';

const DELIMITERS = [',', ';', '\t', '|'];
const SAMPLE_CHARACTERS = 20_000;
/** What a spreadsheet would run, after any quotes that an earlier escape put before it. */
const FORMULA = /^'*[=+\-@\t\r]/;

/** `headingCount` says how many of a row's cells are known headings, which is how the delimiter is told. */
export function readCsv(text: string, file: string, headingCount: (cells: string[]) => number): Table {
  const declared = /^"?sep=(.)"?\n/i.exec(text);
  const body = declared ? text.slice(declared[0].length - 1) : text;
  const delimiter = declared?.[1] ?? likeliestDelimiter(body, headingCount);
  const rows: Row[] = [];
  let line = 1;
  Papa.parse<string[]>(body, {
    delimiter,
    newline: '\n',
    step: ({ data, errors }) => {
      const origin = { file, line };
      if (errors.length > 0) throw refusal('UNREADABLE', origin, 'A quotation mark is not closed, or text follows it.');
      if (!data.every(isEmpty)) rows.push({ origin, cells: data.map(unescaped) });
      if (rows.length > MAX_TABLE_ROWS) {
        throw refusal('TOO_LARGE', { file }, `A table may have ${MAX_TABLE_ROWS.toLocaleString('en')} rows at most.`);
      }
      line += data.reduce((lines, cell) => lines + (cell.includes('\n') ? cell.split('\n').length - 1 : 0), 1);
    },
  });
  return { origin: { file }, rows, delimiter };
}

function likeliestDelimiter(text: string, headingCount: (cells: string[]) => number): string {
  const sample = text.slice(0, SAMPLE_CHARACTERS);
  const scores = DELIMITERS.map((delimiter) => {
    const { data } = Papa.parse<string[]>(sample, { delimiter, newline: '\n' });
    const known = data.reduce((most, cells) => Math.max(most, headingCount(cells)), 0);
    // Under unknown headings, it is the one that parts the most lines; of equals, the comma is the likeliest in a value.
    const parted = data.filter((cells) => cells.length > 1).length - (delimiter === ',' ? 0.5 : 0);
    return (known > 1 ? known * SAMPLE_CHARACTERS : 0) + parted;
  });
  return DELIMITERS[scores.indexOf(Math.max(...scores))];
}

function unescaped(cell: string): string {
  if (cell.startsWith("'") && FORMULA.test(cell)) return cell.slice(1);
  // A space after the delimiter hides the quotes from the parser; ="007" is how programs keep leading zeros.
  return /^(?: +|=)"([^"]*)" *$/.exec(cell)?.[1] ?? cell;
}

/** With a byte-order mark, without which Excel misreads UTF-8. Text that looks like a formula gets a leading quote. */
export function csvText(sheet: Sheet): string {
  return `\ufeff${Papa.unparse(sheet.rows, { escapeFormulae: FORMULA })}\r\n`;
}
