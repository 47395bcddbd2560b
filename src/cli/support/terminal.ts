import type { Fault } from '../../core/network/fault.js';
import { figure } from '../../formats/results/words.js';
import type { Sheet } from '../../formats/tables/table.js';
import { inFlagWords } from './flag-words.js';

export const EXIT = { noDesign: 1, badInput: 2, ownFault: 3, interrupted: 130 };
/** The rest are in the JSON. */
const MOST_LISTED = 20;
const MOST_DECIMALS = 6;
/** By the path of a part that a design lacks: how this command line supplies it. */
const HINTS = new Map([
  ['catalogue', ' Add a price list to the files, or give --starter-prices.'],
  ['linings', ' Add a table with the columns Diameter, Lining cost and Lined roughness.'],
  ['limits', ' Give --min-pressure.'],
  ['limits,minPressure', ' Give --min-pressure.'],
]);

export function print(...blocks: (string | false | undefined)[]): void {
  process.stdout.write(`${blocks.filter(Boolean).join('\n\n').trimEnd()}\n`);
}

export function printFaults(kind: 'error' | 'warning', faults: Fault[]): void {
  // A control character from a user's file would be an instruction to the terminal.
  const lineOf = ({ code, message, path, needsAction }: Fault): string =>
    `${kind}: ${needsAction ? 'ACTION NEEDED: ' : ''}${message.replace(/\p{Cc}/gu, ' ')}${(code === 'MISSING' && HINTS.get(String(path))) || ''}\n`;
  // Last, where they do not scroll away.
  const ordered = faults.toSorted((a, b) => Number(a.needsAction ?? false) - Number(b.needsAction ?? false));
  process.stderr.write(ordered.map((fault) => lineOf({ ...fault, message: inFlagWords(fault) })).join(''));
}

/** Columns of numbers are set to the right, with the same decimals. Empty columns, and an empty table, are left out. */
export function textTable({ name, rows: [headings, ...rows] }: Sheet): string {
  const columns = headings.flatMap((heading, index) => {
    const values = rows.map((row) => row[index]);
    if (values.every((value) => value === undefined)) return [];
    const numbers = values.filter((value) => typeof value === 'number');
    const decimals = numbers.reduce((most, value) => Math.max(most, decimalsOf(value)), 0);
    const cells = [heading, ...values].map((value) =>
      typeof value === 'number' ? figure(value, decimals) : (value ?? ''),
    );
    const width = cells.reduce((widest, cell) => Math.max(widest, cell.length), 0);
    return [cells.map((cell) => (numbers.length > 0 ? cell.padStart(width) : cell.padEnd(width)))];
  });
  const lines = columns.at(0)?.map((_, row) => `  ${columns.map((cells) => cells[row]).join('  ')}`.trimEnd());
  return lines ? `${name}\n${lines.join('\n')}` : '';
}

function decimalsOf(value: number): number {
  return Number.isInteger(value) ? 0 : value.toFixed(MOST_DECIMALS).replace(/0+$/, '').split('.')[1].length;
}

/** Rewrites one line of a terminal in place. Into a pipe or a file it writes nothing. */
export function showStatus(text: string): void {
  const { isTTY, columns } = process.stderr;
  if (isTTY) process.stderr.write(`\r\x1b[K${text.slice(0, (columns || 80) - 1)}`);
}

export function firstFew(lines: string[]): string[] {
  const rest = lines.length - MOST_LISTED;
  return rest > 0 ? [...lines.slice(0, MOST_LISTED), `And ${figure(rest, 0)} more, which --json lists.`] : lines;
}
