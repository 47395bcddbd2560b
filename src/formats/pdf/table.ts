// Prints a sheet. Its headings repeat on each page, and its first column beside any columns that find no room.
import { cornersOf, text, type Font, type Mark } from '../map/marks.js';
import { INK } from '../map/style.js';
import { figure } from '../results/words.js';
import { DIAMETER_DECIMALS } from '../shared/units.js';
import { cellText, isEmpty, type Cell, type Sheet } from '../tables/table.js';
import type { Pages } from './pages.js';

const FONT: Font = { size: 7.5 };
const HEADING_FONT: Font = { size: 7, bold: true };
const [LINE_HEIGHT, PADDING] = [9.6, 4];
/** In points. Text wraps beyond the first of these at which the table fits its page. */
const TEXT_WIDTHS = [330, 220, 160, 110, 80, 60];
const MOST_LINES = 30;
const MOST_DECIMALS = 6;
const STRIPE = '#f2f5f8';

interface Column {
  heading: string;
  cells: string[];
  isNumeric: boolean;
  /** Of the widest cell, and of the widest word of the heading. */
  widest: [cell: number, word: number];
}

export interface TableOptions {
  /** The last row is a total. */
  hasTotal?: boolean;
  /** The indices of the columns whose numbers are changes, and show their sign. */
  signed?: number[];
}

export function printTable(
  pages: Pages,
  { rows: [headings, ...rows] }: Pick<Sheet, 'rows'>,
  options: TableOptions = {},
): void {
  const columns = headings.flatMap((heading, at) => {
    const cells = rows.map((row) => row[at]);
    return cells.every(isEmpty) ? [] : columnOf(pages, cellText(heading), cells, options.signed?.includes(at));
  });
  if (columns.length === 0) return;
  pages.need(60);
  const widthsAt = (most: number): number[] =>
    columns.map(({ isNumeric, widest: [cell, word] }) => {
      return 2 * PADDING + Math.max(isNumeric ? cell : Math.min(cell, most), Math.min(word, most));
    });
  const widths = widthsAt(TEXT_WIDTHS.find((most) => sum(widthsAt(most)) <= pages.area.width) ?? TEXT_WIDTHS[3]);
  const groups = [[0]];
  for (let at = 1; at < columns.length; at++) {
    const last = groups[groups.length - 1];
    if (sum([...last, at].map((index) => widths[index])) <= pages.area.width) last.push(at);
    else groups.push([0, at]);
  }
  for (const group of groups) {
    const spare = (pages.area.width - sum(group.map((at) => widths[at]))) / group.length;
    // Text keeps its distance from the numbers before it.
    const indentOf = (at: number): number => (columns[at - 1]?.isNumeric && at > 0 ? Math.min(12, spare) : 0);
    const shown = group.map((at) => ({ ...columns[at], width: widths[at] + spare, indent: indentOf(at) }));
    printColumns(pages, shown, options.hasTotal);
  }
}

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

/** Every number of a column has as many decimals as any of them needs, and money always has two. */
function columnOf({ type }: Pages, heading: string, values: Cell[], isSigned = false): Column {
  const numbers = values.filter((value) => typeof value === 'number');
  const isKept = (decimals: number) => (value: number) =>
    Math.abs(Number(value.toFixed(decimals)) - value) <= 1e-6 * Math.min(1000, Math.abs(value));
  let decimals = /^(Cost|Rate|Price)\b/.test(heading) ? 2 : 0;
  const most = /^(Inner d|D)iameter\b/.test(heading) ? DIAMETER_DECIMALS : MOST_DECIMALS;
  while (decimals < most && !numbers.every(isKept(decimals))) decimals++;
  const cells = values.map((value) =>
    typeof value === 'number' ? (isSigned && value > 0 ? '+' : '') + figure(value, decimals) : cellText(value),
  );
  const widest = (texts: string[], font: Font): number =>
    texts.reduce((most, each) => Math.max(most, type.measure(each, font)), 0);
  const lastInBold = widest(cells.slice(-1), { ...FONT, bold: true });
  return {
    heading,
    cells,
    isNumeric: numbers.length > 0,
    widest: [Math.max(widest(cells, FONT), lastInBold) + 0.1, widest(heading.split(' '), HEADING_FONT) + 0.1],
  };
}

function printColumns(pages: Pages, columns: (Column & { width: number; indent: number })[], hasTotal = false): void {
  const linesOf = (cells: string[], font: Font): string[][] =>
    cells.map((cell, at) => {
      const lines = pages.type.wrap(cell, columns[at].width - columns[at].indent - 2 * PADDING, font);
      return lines.length > MOST_LINES ? [...lines.slice(0, MOST_LINES - 1), '…'] : lines;
    });
  const heightOf = (lines: string[][]): number => 1.4 + LINE_HEIGHT * Math.max(...lines.map(({ length }) => length));
  const print = (lines: string[][], font: Font, fill?: string): void => {
    const [{ area, y }, height] = [pages, heightOf(lines)];
    const marks: Mark[] = fill ? [{ kind: 'path', points: cornersOf({ ...area, y, height }), fill }] : [];
    let { x } = area;
    columns.forEach(({ width, indent, isNumeric }, at) => {
      const [start, align] = isNumeric ? [x + width - PADDING, 1 as const] : [x + indent + PADDING, 0 as const];
      lines[at].forEach((words, row) => {
        if (words) marks.push(text(words, { x: start, y: y + LINE_HEIGHT * (row + 1) - 1.4 }, { ...font, align }));
      });
      x += width;
    });
    pages.draw(marks);
    pages.y += height;
  };
  const headings = linesOf(
    columns.map(({ heading }) => heading),
    HEADING_FONT,
  );
  const printHeadings = (): void => {
    print(headings, HEADING_FONT);
    pages.y += 1;
    pages.rule(INK);
  };

  pages.need(heightOf(headings) + 3 * LINE_HEIGHT);
  printHeadings();
  const count = columns[0].cells.length;
  for (let row = 0; row < count; row++) {
    const isTotal = hasTotal && row === count - 1;
    const font = { ...FONT, bold: isTotal };
    const lines = linesOf(
      columns.map(({ cells }) => cells[row]),
      font,
    );
    if (pages.need(heightOf(lines))) printHeadings();
    print(lines, font, row % 2 === 1 && !isTotal ? STRIPE : undefined);
    if (hasTotal && row === count - 2) pages.rule(INK);
  }
  pages.rule();
  pages.y += 8;
}
