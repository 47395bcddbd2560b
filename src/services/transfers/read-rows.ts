// Reads the rows of a project file, each checked by itself.
import { z } from 'zod';
import { quoted } from '../../core/network/validation/place.js';
import { LineTooLong, readLines } from '../../db/backup/archive.js';
import { codeOf } from '../../db/setup-error.js';
import type { Column, Table } from '../../db/tables.js';
import { megabytes } from '../../formats/shared/limits.js';
import { hashOfPart } from '../shared/packing.js';
import { checkProgress, fileFault, FORMAT, FORMAT_VERSION, LONGEST_LINE, type Transfer } from './project-file.js';
import { schemaOf } from './row-schemas.js';

export type Row = Record<string, unknown>;

/** A table, with the columns that the file gives. */
export interface Section extends Table {
  schemas: z.ZodType[];
}

const DAMAGED = 'This is not a Pipewright project file, or it is damaged or cut short.';
const UPGRADE = 'Upgrade this server.';

const headerSchema = z.object({ format: z.literal(FORMAT), formatVersion: z.int().positive() });
const sectionSchema = z.object({ table: z.string(), columns: z.array(z.string()) });
const exchangeSchema = z.object({ addedLinkIds: z.array(z.string()), removedLinkIds: z.array(z.string()) });
const endSchema = z.object({ rowCount: z.int() });

async function* entriesOf(transfer: Transfer): AsyncGenerator<{ entry: unknown; line: number; bytes: number }, void> {
  const decoder = new TextDecoder('utf-8', { fatal: true });
  let [line, bytes] = [1, 0];
  try {
    for await (const content of readLines(transfer.file, LONGEST_LINE)) {
      checkProgress(transfer, (bytes += content.length));
      yield { entry: JSON.parse(decoder.decode(content)) as unknown, line: line++, bytes: content.length };
    }
  } catch (error) {
    if (error instanceof LineTooLong)
      throw fileFault('TOO_LARGE', `Line ${line} is longer than ${megabytes(LONGEST_LINE)}.`);
    const isDamage = error instanceof SyntaxError || /^(Z_|ERR_ENCODING)/.test(codeOf(error) ?? '');
    throw isDamage ? fileFault('UNREADABLE', `${DAMAGED} Reading stopped at line ${line}.`) : error;
  }
}

function checkHeader(entry: unknown): void {
  const { data } = headerSchema.safeParse(entry);
  if (!data) throw fileFault('UNREADABLE', DAMAGED);
  if (data.formatVersion <= FORMAT_VERSION) return;
  const message = `The file has formatVersion ${data.formatVersion}, but this Pipewright reads up to ${FORMAT_VERSION}.`;
  throw fileFault('UNSUPPORTED', `${message} ${UPGRADE}`);
}

function sectionOf(entry: unknown, line: number, unread: Map<string, Table>): Section {
  const { data } = sectionSchema.safeParse(entry);
  if (!data || new Set(data.columns).size < data.columns.length)
    throw fileFault('UNREADABLE', `${DAMAGED} Reading stopped at line ${line}.`);
  const unknown = (what: string): Error =>
    fileFault(
      'UNKNOWN_FIELD',
      `Line ${line}: ${what} has no place here. If the file is from a later release: ${UPGRADE}`,
    );
  const table = unread.get(data.table);
  if (!table) throw unknown(`the table ${quoted(data.table)}`);
  unread.delete(table.name);
  const columns = data.columns.map((name): Column => {
    const column = table.columns.find((known) => known.name === name);
    if (!column) throw unknown(`the column ${quoted(name)} of ${table.name}`);
    return column;
  });
  const lacking = table.columns.find((column) => !column.isNullable && !column.hasDefault && !columns.includes(column));
  if (lacking) throw fileFault('MISSING', `Line ${line}: ${table.name} lacks the column ${lacking.name}.`);
  return { ...table, columns, schemas: columns.map((column) => schemaOf(table.name, column)) };
}

function rowOf(values: unknown[], line: number, { name: table, columns, schemas }: Section): Row {
  if (values.length !== columns.length) {
    throw fileFault('INVALID_VALUE', `Line ${line}: a row of ${table} must have ${columns.length} values.`);
  }
  const row: Row = {};
  columns.forEach(({ name }, index) => {
    const issue = schemas[index].safeParse((row[name] = values[index])).error?.issues[0];
    if (issue)
      throw fileFault('INVALID_VALUE', `Line ${line}, ${[table, name, ...issue.path].join('.')}: ${issue.message}.`);
  });
  // Every team's networks share the parts, and find them by this hash alone.
  if (table === 'NetworkPart' && row.hash !== hashOfPart(row.list as string, row.elements as string)) {
    throw fileFault('INVALID_VALUE', `Line ${line}: the network part does not match its hash.`);
  }
  // Workers replay these, to thin a run.
  if (table === 'RunEvent' && row.type === 'TREE_IMPROVED' && !exchangeSchema.safeParse(row.body).success) {
    throw fileFault('INVALID_VALUE', `Line ${line}: the event of a tree must list addedLinkIds and removedLinkIds.`);
  }
  return row;
}

export async function* readRows(
  transfer: Transfer,
  tables: Table[],
): AsyncGenerator<{ section: Section; row: Row; bytes: number }, void> {
  const unread = new Map(tables.map((table) => [table.name, table]));
  let section: Section | undefined;
  let [rowCount, isWhole] = [0, false];
  for await (const { entry, line, bytes } of entriesOf(transfer)) {
    if (isWhole) throw fileFault('UNREADABLE', `Line ${line} lies after the end of the project.`);
    if (line === 1) checkHeader(entry);
    else if (section && Array.isArray(entry)) {
      rowCount++;
      yield { section, row: rowOf(entry, line, section), bytes };
    } else if (endSchema.safeParse(entry).data?.rowCount === rowCount) isWhole = true;
    else section = sectionOf(entry, line, unread);
  }
  if (!isWhole) throw fileFault('UNREADABLE', DAMAGED);
}
