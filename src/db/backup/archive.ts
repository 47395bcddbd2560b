// A backup is gzipped lines of JSON: a header, then each table's name followed by its rows, then an end mark. A row is
// Postgres's own text for it, which every version reads back exactly.
import { createReadStream, createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream';
import { pipeline as finishing } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import type { Migration } from '../migrate.js';

export const FORMAT = 'pipewright-backup-1';

export interface Header {
  format: typeof FORMAT;
  version: string;
  createdAt: string;
  migrations: Omit<Migration, 'sql'>[];
}

export type Entry = Header | { table: string } | string | { rowCount: number };

/** Later versions of Node also end a line at these two, which JSON leaves as they are. */
export function lineOf(entry: string | object): string {
  return `${JSON.stringify(entry).replaceAll('\u2028', '\\u2028').replaceAll('\u2029', '\\u2029')}\n`;
}

export class LineTooLong extends Error {
  override name = 'LineTooLong';
}

const NEWLINE = 10;

/** Unlike `readline`, it can refuse a line before memory is full of it. */
export async function* readLines(file: string, longest = Infinity): AsyncGenerator<Buffer, void> {
  const input = pipeline(createReadStream(file), createGunzip(), () => {});
  const pieces: Buffer[] = [];
  let length = 0;
  for await (const chunk of input as AsyncIterable<Buffer>) {
    for (let start = 0; start < chunk.length;) {
      const end = chunk.indexOf(NEWLINE, start) + 1 || chunk.length;
      pieces.push(chunk.subarray(start, end));
      if ((length += end - start) > longest) throw new LineTooLong();
      start = end;
      if (chunk[end - 1] !== NEWLINE) continue;
      length = 0;
      yield Buffer.concat(pieces.splice(0));
    }
  }
  if (length > 0) yield Buffer.concat(pieces);
}

export async function* readEntries(file: string): AsyncGenerator<Entry, void> {
  for await (const line of readLines(file)) yield JSON.parse(line.toString()) as Entry;
}

export async function writeLines(file: string, lines: AsyncIterable<string>): Promise<void> {
  await finishing(lines, createGzip(), createWriteStream(file, { mode: 0o600, flush: true }));
}
