// A project file is gzipped lines of JSON: a header, then for each table its name and columns followed by an array for
// each row, then an end mark. Columns go by name, so a file opens after a migration has added one.
import { InputError, type FaultCode } from '../../core/network/fault.js';
import type { Column, Table, Tables } from '../../db/tables.js';
import { megabytes } from '../../formats/shared/limits.js';
import { HISTORY } from '../projects/project-tables.js';

export const FORMAT = 'pipewright-project';
export const FORMAT_VERSION = 1;
export const MEGABYTE = 2 ** 20;
export const LONGEST_LINE = 128 * MEGABYTE;

/** What a thread is handed to read or write a file. */
export interface Transfer {
  databaseUrl: string;
  file: string;
  /** Of the file once unpacked. */
  maxBytes: number;
  /** Shared with the request, which sets its one value when the client has gone. */
  abandoned: Int32Array;
}

/** These say where a row lies, which is for the server that imports it to decide. */
export const PLACE_COLUMNS = ['teamId', 'projectId'];

const WITHHELD: Record<string, string[] | undefined> = {
  Project: ['lastSequence', 'archivedAt', 'purgeAt', 'importedAt'],
  Run: ['idempotencyKey'],
};

function isInFile(table: Table, { name }: Column): boolean {
  if (table.name === 'User') return name === 'id' || name === 'name';
  return !PLACE_COLUMNS.includes(name) && !WITHHELD[table.name]?.includes(name);
}

/** The tables of a file, in its order, each with only the columns that it holds. */
export function fileTables(tables: Tables): Table[] {
  return ['User', 'NetworkPart', ...HISTORY].flatMap((name) => {
    const table = tables.get(name);
    return table ? { ...table, columns: table.columns.filter((column) => isInFile(table, column)) } : [];
  });
}

export function fileFault(code: FaultCode, message: string): InputError {
  return new InputError([{ code, message, path: [] }]);
}

export function tooLarge(maxBytes: number): InputError {
  const limit = `${megabytes(maxBytes)} unpacked, which PIPEWRIGHT_MAX_PROJECT_FILE_MEGABYTES sets`;
  return fileFault('TOO_LARGE', `The project is larger than this server's limit of ${limit}.`);
}

/** Call it between steps. */
export function checkProgress({ maxBytes, abandoned }: Transfer, bytes = 0): void {
  if (bytes > maxBytes) throw tooLarge(maxBytes);
  if (Atomics.load(abandoned, 0)) throw fileFault('UNREADABLE', 'The request has ended.');
}
