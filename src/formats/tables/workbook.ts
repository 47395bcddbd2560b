import writeExcelFile from 'write-excel-file/node';
import type { Sheet } from './table.js';

const WIDEST_COLUMN = 60;
const ROWS_MEASURED = 200;

/** Text is stored as text, so it never runs as a formula. */
export async function workbookBytes(sheets: Sheet[]): Promise<Uint8Array> {
  const written = sheets.map(({ name, rows }) => ({
    sheet: name,
    stickyRowsCount: 1,
    columns: rows[0].map((_, column) => ({ width: widthOf(rows, column) })),
    data: rows.map((cells, row) =>
      cells.map((value) => (row === 0 ? { value, fontWeight: 'bold' as const } : (value ?? null))),
    ),
  }));
  return new Uint8Array(await writeExcelFile(written).toBuffer());
}

function widthOf(rows: Sheet['rows'], column: number): number {
  const lengths = rows.slice(0, ROWS_MEASURED).map((cells) => String(cells[column] ?? '').length);
  return Math.min(WIDEST_COLUMN, Math.max(6, ...lengths) + 2);
}
