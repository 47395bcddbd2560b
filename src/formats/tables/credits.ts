// Carries a map's credit in a table: a column of its own, filled in the first row, which no reader of CSV trips over.
import type { Network } from '../../core/network/problem.js';
import { addCredits, type Draft } from '../problem-file/draft.js';
import { ignored, type KnownTable } from './headings.js';
import { cellText, type Sheet } from './table.js';

export const CREDIT_HEADING = 'Map credit';
const BETWEEN = '; ';

export function withCredits(sheet: Sheet, { map }: Pick<Network, 'map'>): Sheet {
  if (!map?.credits?.length || sheet.rows.length < 2) return sheet;
  const [headings, first, ...rest] = sheet.rows;
  const padded = headings.map((_, column) => first[column]);
  return { ...sheet, rows: [[...headings, CREDIT_HEADING], [...padded, map.credits.join(BETWEEN)], ...rest] };
}

/** The table without that column, whose credits go to the draft. */
export function takeCredits(table: KnownTable, draft: Draft): KnownTable {
  const column = table.headings.findIndex(({ text }) => text === CREDIT_HEADING);
  if (column < 0) return table;
  addCredits(draft, table.rows.flatMap(({ cells }) => cellText(cells[column]).split(BETWEEN)).filter(Boolean));
  return { ...table, headings: table.headings.with(column, ignored(table.headings[column])) };
}
