import { strFromU8, strToU8, unzipSync, zipSync, type Unzipped } from 'fflate';
import { crc32 } from 'node:zlib';
import readExcelFile from 'read-excel-file/node';
import writeExcelFile from 'write-excel-file/node';
import { InputError } from '../../core/network/fault.js';
import { quoted } from '../../core/network/validation/place.js';
import type { InputFile } from '../shared/import-options.js';
import { MAX_SHEET_CELLS, MAX_UNPACKED_BYTES, megabytes } from '../shared/limits.js';
import { refusal, type Notes } from '../shared/notes.js';
import { isEmpty, type Cell, type Sheet, type Table } from './table.js';

const WIDEST_COLUMN = 60;
const ROWS_MEASURED = 200;
const WORKBOOK = 'xl/workbook.xml';
const RELATIONSHIPS = 'xl/_rels/workbook.xml.rels';

const textOf = (parts: Unzipped, path: string): string => (path in parts ? strFromU8(parts[path]) : '');

export async function readWorkbook({ name: file, content }: InputFile, notes: Notes): Promise<Table[]> {
  try {
    const parts = unpack(content, file);
    if (!Object.keys(parts).some((path) => path.startsWith('xl/'))) throw new Error('it is some other kind of archive');
    keepVisibleWorksheets(parts, file, notes);
    // The reader unpacks without a bound, so it gets an archive of the parts that were measured.
    const sheets = await readExcelFile(Buffer.from(zipSync(parts, { level: 0 }).buffer));
    return sheets.map(({ sheet, data }) => {
      const part = `sheet ${quoted(sheet)}`;
      const rows = (data as Cell[][]).flatMap((cells, index) =>
        cells.every(isEmpty) ? [] : { origin: { file, part, line: index + 1 }, cells },
      );
      return { origin: { file, part }, rows };
    });
  } catch (error) {
    if (error instanceof InputError) throw error;
    const isTelling = error instanceof Error && error.name !== 'TypeError' && error.name !== 'RangeError';
    const cause = isTelling ? error.message.split('\n')[0].slice(0, 200) : 'it is damaged';
    throw refusal('UNREADABLE', { file }, `This cannot be read as an XLSX workbook: ${cause}.`);
  }
}

/** A part is never inflated beyond the size that it declares. */
function unpack(content: Uint8Array, file: string): Unzipped {
  const isXml = ({ name }: { name: string }): boolean => /\.(xml|rels)$/.test(name);
  let total = 0;
  unzipSync(content, {
    filter: (part) => {
      if (isXml(part)) total += Math.max(part.originalSize, part.size);
      return false;
    },
  });
  if (total > MAX_UNPACKED_BYTES) {
    const sizes = `${megabytes(total)}; the limit is ${megabytes(MAX_UNPACKED_BYTES)}`;
    throw refusal('TOO_LARGE', { file }, `The workbook unpacks to ${sizes}.`);
  }
  const parts = unzipSync(content, { filter: isXml });
  const isUncalculated = /fullCalcOnLoad="(1|true)"/.test(textOf(parts, WORKBOOK));
  for (const [path, bytes] of Object.entries(parts)) {
    if (!hasChecksumOf(content, bytes)) throw new Error('it is damaged');
    const xml = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1');
    if (!xml.includes('sheetData')) continue;
    checkExtent(xml, file);
    parts[path] = Buffer.from(withErrorsAsText(xml, isUncalculated), 'latin1');
  }
  return parts;
}

/** The reader fails on a chart's sheet, and a hidden sheet is often an old copy that the user does not know of. */
function keepVisibleWorksheets(parts: Unzipped, file: string, notes: Notes): void {
  const attribute = (tag: string, name: string): string => new RegExp(`[\\s:]${name}="([^"]*)"`).exec(tag)?.[1] ?? '';
  const relationships = textOf(parts, RELATIONSHIPS).match(/<[^<>]+>/g) ?? [];
  const charts = new Set(
    relationships.flatMap((tag) =>
      /\/(chart|dialog|xlMacro)sheet$/.test(attribute(tag, 'Type')) ? attribute(tag, 'Id') : [],
    ),
  );
  const kept = textOf(parts, WORKBOOK).replace(/<(?:\w+:)?sheet\s[^<>]*\/>/g, (tag) => {
    if (charts.has(attribute(tag, 'id'))) return '';
    if (!/hidden/i.test(attribute(tag, 'state'))) return tag;
    notes.warn('UNSUPPORTED', { file, part: `sheet ${quoted(attribute(tag, 'name'))}` }, 'A hidden sheet is not read.');
    return '';
  });
  if (kept) parts[WORKBOOK] = strToU8(kept);
}

/** The unpacker neither checks nor gives a part's CRC, but the archive's directory must hold it. */
function hasChecksumOf(archive: Uint8Array, part: Uint8Array): boolean {
  const checksum = Buffer.alloc(4);
  checksum.writeUInt32LE(crc32(part));
  return Buffer.from(archive.buffer, archive.byteOffset, archive.length).lastIndexOf(checksum) >= 0;
}

/** The reader fills every gap up to the last cell, so one stray value far away would fill memory. */
function checkExtent(xml: string, file: string): void {
  let [rows, columns] = [1, 1];
  for (const [, letters, row] of xml.matchAll(/\sr\s*=\s*["']([A-Za-z]*)(\d+)["'](?![^<>]{0,200}\/>)/g)) {
    rows = Math.max(rows, Number(row));
    columns = Math.max(
      columns,
      [...letters].reduce((column, letter) => column * 26 + parseInt(letter, 36) - 9, 0),
    );
  }
  if (rows * columns <= MAX_SHEET_CELLS) return;
  const extent = `row ${rows.toLocaleString('en')} and column ${columns.toLocaleString('en')}`;
  throw refusal('TOO_LARGE', { file }, `A sheet reaches to ${extent}. Delete the cells far from its table.`);
}

/**
 * The reader gives #REF! and a formula with no stored result as empty cells, which would pass for no demand. So would
 * the 0 that a program stores in every formula of a workbook that it leaves to be calculated.
 */
function withErrorsAsText(xml: string, isUncalculated: boolean): string {
  const formula = /<c (r="\w+")[^<>]*><f[^<>]*(?:\/>|>[^<]*<\/f>)(<v>0<\/v>|<v ?\/>|<v><\/v>)?<\/c>/g;
  return xml.replaceAll(' t="e"', ' t="str"').replace(formula, (cell, address: string, result?: string) => {
    const hasResult = cell.includes('t="str"') || (result === '<v>0</v>' && !isUncalculated);
    return hasResult ? cell : `<c ${address} t="str"><v>a formula that was never calculated</v></c>`;
  });
}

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
