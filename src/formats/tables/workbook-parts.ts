// Measures and mends the XML of an XLSX or ODS archive, before the reader, which sets no bounds, is given it.
import { unzipSync, zipSync, type Unzipped } from 'fflate';
import { areIntact, unpackedSize } from '../shared/archive.js';
import { MAX_ODS_CELLS, MAX_SHEET_CELLS, MAX_UNPACKED_BYTES, megabytes } from '../shared/limits.js';
import { refusal } from '../shared/notes.js';

/** Stands in a cell that would otherwise pass for empty, and so for no demand. */
export const NEVER_CALCULATED = 'a formula that was never calculated';
const ODS_CONTENT = 'content.xml';
const ODS_MANIFEST = 'META-INF/manifest.xml';

export interface Mended {
  archive: Uint8Array;
  /** By position, where the reader does not tell. */
  hiddenSheets?: boolean[];
}

/** Latin-1 keeps every byte as it is. */
const xmlOf = (bytes?: Uint8Array): string =>
  bytes ? Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1') : '';
const attribute = (tag: string, name: string): string | undefined =>
  new RegExp(`[\\s:]${name}\\s*=\\s*["']([^"']*)["']`).exec(tag)?.[1];

export function mendedArchive(content: Uint8Array, file: string): Mended {
  const parts = unpack(content, file);
  if (ODS_CONTENT in parts) return mendedOds(parts, file);
  if (!Object.keys(parts).some((path) => path.startsWith('xl/'))) throw new Error('it is some other kind of archive');
  const isUncalculated = /fullCalcOnLoad\s*=\s*["'](1|true)/.test(xmlOf(parts['xl/workbook.xml']));
  for (const [path, bytes] of Object.entries(parts)) {
    const xml = xmlOf(bytes);
    if (!xml.includes('sheetData')) continue;
    checkXlsxExtent(xml, file);
    parts[path] = Buffer.from(withErrorsAsText(xml, isUncalculated), 'latin1');
  }
  return { archive: zipSync(parts, { level: 0 }) };
}

function unpack(content: Uint8Array, file: string): Unzipped {
  const isXml = ({ name }: { name: string }): boolean => /\.(xml|rels)$/.test(name);
  const total = unpackedSize(content, isXml);
  if (total > MAX_UNPACKED_BYTES) {
    const sizes = `${megabytes(total)}; the limit is ${megabytes(MAX_UNPACKED_BYTES)}`;
    throw refusal('TOO_LARGE', { file }, `The workbook unpacks to ${sizes}.`);
  }
  const parts = unzipSync(content, { filter: isXml });
  if (xmlOf(parts[ODS_MANIFEST]).includes('encryption-data')) throw new Error('it has a password');
  if (!areIntact(content, parts)) throw new Error('it is damaged');
  return parts;
}

/** Gaps are filled up to the last cell, so one stray value far away would fill memory. */
export function checkExtent(rows: number, columns: number, file: string): void {
  if (rows * columns <= MAX_SHEET_CELLS) return;
  const extent = `row ${rows.toLocaleString('en')} and column ${columns.toLocaleString('en')}`;
  throw refusal('TOO_LARGE', { file }, `A sheet reaches to ${extent}. Delete the cells far from its table.`);
}

function checkXlsxExtent(xml: string, file: string): void {
  let [rows, columns] = [1, 1];
  for (const [, letters, row] of xml.matchAll(/\sr\s*=\s*["']([A-Za-z]*)(\d+)["'](?![^<>]{0,200}\/>)/g)) {
    rows = Math.max(rows, Number(row));
    columns = Math.max(
      columns,
      [...letters].reduce((column, letter) => column * 26 + parseInt(letter, 36) - 9, 0),
    );
  }
  checkExtent(rows, columns, file);
}

/** Arithmetic gives a number or an error, so an empty result shows that it was not done. */
export function isArithmetic(formula: string): boolean {
  const bare = formula
    .replace(/'[^']*'!/g, '')
    .replace(/\b(SUM|PRODUCT|ROUND\w*|AVERAGE|MIN|MAX|SQRT|ABS|PI)\(/gi, '*(');
  return /.[-+*/^]|^\*/.test(bare) && !/["&]|\w\(/.test(bare);
}

const XLSX_FORMULA =
  /<((?:\w+:)?)c(\s[^<>]*)?(?<!\/)>\s*<(?:\w+:)?f(?:\s[^<>]*)?(?:\/>|(?<!\/)>([^<]*)<\/(?:\w+:)?f>)\s*(<(?:\w+:)?v(?:\s[^<>]*)?(?:\/>|>([^<]*)<\/(?:\w+:)?v>))?\s*<\/(?:\w+:)?c>/g;

/**
 * The reader gives a formula with no stored result as an empty cell. A program that leaves a workbook to be calculated
 * stores 0 or nothing in every formula.
 */
function withErrorsAsText(xml: string, isUncalculated: boolean): string {
  const mend = (cell: string, prefix: string, tag = '', formula = '', stored?: string, result = ''): string => {
    const isEmptyText = stored && attribute(tag, 't') === 'str' && !isUncalculated && !isArithmetic(formula);
    if (result.trim() === '' ? isEmptyText : result !== '0' || !isUncalculated) return cell;
    const others = tag.replace(/\st\s*=\s*["']\w*["']/, '');
    return `<${prefix}c${others} t="str"><${prefix}v>${NEVER_CALCULATED}</${prefix}v></${prefix}c>`;
  };
  return xml.replace(/(<(?:\w+:)?c\s[^<>]*?\bt=["'])e(?=["'])/g, '$1str').replace(XLSX_FORMULA, mend);
}

const ODS_TAG = /<(?:\w+:)?(table|table-row|table-cell|covered-table-cell)(?=[\s/>])[^<>]*>/g;

/** An empty paragraph is how an empty text is stored. */
const ODS_EMPTY_FORMULA =
  /(<(?:\w+:)?table-cell\s(?=[^<>]*:formula\s*=)[^<>]*(?<!\/)>)\s*(?:<text:p ?\/>|<text:p><\/text:p>)?\s*(?=<\/(?:\w+:)?table-cell>)/g;

/** The reader gets the cells alone: they carry their own types, and it prints complaints about styles. */
function mendedOds(parts: Unzipped, file: string): Mended {
  const xml = xmlOf(parts[ODS_CONTENT]);
  const body = xml.search(/<(?:\w+:)?spreadsheet[\s/>]/);
  if (body < 0) throw new Error('it is another kind of OpenDocument file');
  const hiddenStyles = xml
    .slice(0, body)
    .split(/<(?:\w+:)?style(?=\s)/)
    .flatMap((style) => (attribute(style, 'display') === 'false' ? attribute(style, 'name') : []));
  const hiddenSheets: boolean[] = [];
  let [row, rowCopies, column, widest, cells] = [0, 1, 0, 1, 0];
  const copies = (tag: string, of: string): number =>
    tag.includes('repeated') ? Math.max(1, Number(attribute(tag, `number-${of}-repeated`)) || 1) : 1;

  const content = xml.slice(body).replace(ODS_TAG, (tag, element: string) => {
    const isBare = tag.endsWith('/>');
    if (element === 'table') {
      if (!isBare) hiddenSheets.push(hiddenStyles.includes(attribute(tag, 'style-name') ?? ''));
      [row, widest] = [0, 1];
      return tag;
    }
    if (element === 'table-row') {
      row += rowCopies = copies(tag, 'rows');
      column = 0;
      return isBare ? `${tag.slice(0, -2)}></table:table-row>` : tag;
    }
    const count = copies(tag, 'columns');
    column += count;
    const isUncalculated = /:formula\s*=/.test(tag) && isBare && !/value-type\s*=/.test(tag);
    if (element !== 'table-cell' || (isBare && !isUncalculated && !/value-type\s*=/.test(tag))) return tag;
    // One cell may stand for many, each of which the reader makes.
    cells += count * rowCopies;
    if (cells > MAX_ODS_CELLS) {
      throw refusal(
        'TOO_LARGE',
        { file },
        `An ODS workbook may have ${MAX_ODS_CELLS.toLocaleString('en')} cells at most.`,
      );
    }
    checkExtent(row, (widest = Math.max(widest, column)), file);
    // The reader skips a cell that has a value and no text.
    const text = isUncalculated ? NEVER_CALCULATED : (attribute(tag, 'string-value') ?? '');
    return isBare ? `${tag.slice(0, -2)}><text:p>${text}</text:p></table:table-cell>` : tag;
  });
  const mended = content.replace(ODS_EMPTY_FORMULA, (cell, tag: string) => {
    const formula = attribute(tag, 'formula')?.replace(/^\w*:?=/, '') ?? '';
    const hasResult = /:(boolean-|date-|time-)?value\s*=/.test(tag) || (cell !== tag && !isArithmetic(formula));
    return hasResult ? cell : `<table:table-cell><text:p>${NEVER_CALCULATED}</text:p>`;
  });
  const document = `<office:document-content><office:body>${mended}`;
  const files = {
    [ODS_MANIFEST]: '<manifest:manifest/>',
    'styles.xml': '<office:document-styles/>',
    [ODS_CONTENT]: document,
  };
  const packed = Object.entries(files).map(([path, text]) => [path, Buffer.from(text, 'latin1')] as const);
  return { archive: zipSync(Object.fromEntries(packed), { level: 0 }), hiddenSheets };
}
