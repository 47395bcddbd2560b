// Reads the visible sheets of an XLSX, XLS or ODS workbook.
import { read, set_cptable, utils, type CellObject, type WorkBook } from '@e965/xlsx';
import { InputError } from '../../core/network/fault.js';
import { quoted } from '../../core/network/validation/place.js';
import type { InputFile } from '../shared/import-options.js';
import { MAX_XLS_BYTES, megabytes } from '../shared/limits.js';
import { refusal, type Notes } from '../shared/notes.js';
import { isEmpty, type Cell, type Row, type Table } from './table.js';
import { checkExtent, isArithmetic, mendedArchive, NEVER_CALCULATED } from './workbook-parts.js';
import { workbookStream } from './xls-stream.js';

const VALUES_ONLY = { dense: true, cellDates: true, cellHTML: false, cellText: false, cellFormula: false };
const ERROR_TEXT = /^(#[A-Z]|Err:\d)/;

/** An XLS workbook is not an archive. */
export async function readWorkbook({ name: file, content }: InputFile, isXls: boolean, notes: Notes): Promise<Table[]> {
  try {
    const { book, hiddenSheets } = isXls ? { book: await xlsBook(content, file) } : archivedBook(content, file);
    return book.SheetNames.flatMap((name, at) => {
      const origin = { file, part: `sheet ${quoted(name)}` };
      if (hiddenSheets?.[at] ?? book.Workbook?.Sheets?.[at]?.Hidden) {
        // It is often an old copy that the user does not know of.
        notes.warn('UNSUPPORTED', origin, 'A hidden sheet is not read.');
        return [];
      }
      // The reader passes over a sheet that it cannot read.
      if (!Object.hasOwn(book.Sheets, name)) throw new Error(`${origin.part} is damaged`);
      const sheet = book.Sheets[name];
      const data = sheet['!type'] === 'chart' ? [] : (sheet['!data'] ?? []);
      const widest = data.reduce((most, cells) => Math.max(most, cells.length), 0);
      checkExtent(data.length, widest, file);
      const rows = data.flatMap((objects, index): Row | [] => {
        const cells = Array.from({ length: widest }, (_, column) => valueOf(objects[column]));
        return cells.every(isEmpty) ? [] : { origin: { ...origin, line: index + 1 }, cells };
      });
      return { origin, rows };
    });
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw refusal('UNREADABLE', { file }, `This cannot be read as a workbook: ${causeOf(error)}.`);
  }
}

function causeOf(error: unknown): string {
  if (!(error instanceof Error) || error.name === 'TypeError' || error.name === 'RangeError') return 'it is damaged';
  if (/password|encrypt/i.test(error.message)) return 'it has a password. Save it without one';
  return error.message.split('\n')[0].slice(0, 200);
}

function archivedBook(content: Uint8Array, file: string): { book: WorkBook; hiddenSheets?: boolean[] } {
  const { archive, hiddenSheets } = mendedArchive(content, file);
  // In ODS, only a cell's text may show that it is an error.
  return { book: read(bufferOf(archive), { ...VALUES_ONLY, cellText: hiddenSheets !== undefined }), hiddenSheets };
}

async function xlsBook(content: Uint8Array, file: string): Promise<WorkBook> {
  if (content.length > MAX_XLS_BYTES) {
    throw refusal('TOO_LARGE', { file }, `An XLS workbook may hold ${megabytes(MAX_XLS_BYTES)}. Save it as XLSX.`);
  }
  // Excel 95 wrote text in a code page.
  set_cptable(await import('@e965/xlsx/dist/cpexcel.full.mjs'));
  return read(workbookStream(bufferOf(content)), { ...VALUES_ONLY, cellFormula: true });
}

const bufferOf = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

/** An error is given as its text, which is no number. */
function valueOf(cell: CellObject | undefined): Cell {
  if (!cell) return undefined;
  if (cell.t === 'e') return utils.format_cell(cell) || 'an error';
  if (cell.w && cell.t === 'n' && ERROR_TEXT.test(cell.w)) return cell.w;
  if (cell.f && isEmpty(cell.v) && isArithmetic(cell.f)) return NEVER_CALCULATED;
  return Number.isNaN(cell.v) ? 'a damaged number' : cell.v;
}
