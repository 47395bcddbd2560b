// SQLite in WebAssembly, on bytes. The library opens only files, so each database passes through a temporary folder.
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Database } from 'node-sqlite3-wasm';

export type { Database };

/** The header's two bytes that are 2 in write-ahead mode, which needs shared memory that the library lacks. */
const JOURNAL_MODE = [18, 20];

async function withFile<T>(work: (path: string) => Promise<T>): Promise<T> {
  const folder = await mkdtemp(join(tmpdir(), 'pipewright-'));
  try {
    return await work(join(folder, 'database'));
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

async function opened<T>(path: string, readOnly: boolean, work: (database: Database) => T): Promise<T> {
  const { default: sqlite } = await import('node-sqlite3-wasm');
  const database = new sqlite.Database(path, { readOnly });
  try {
    return work(database);
  } finally {
    database.close();
  }
}

export function readDatabase<T>(content: Uint8Array, read: (database: Database) => T): Promise<T> {
  return withFile(async (path) => {
    await writeFile(path, new Uint8Array(content).fill(1, ...JOURNAL_MODE));
    return opened(path, true, read);
  });
}

/** The file of a new database that `fill` has written to. It must finalise the statements that it prepares. */
export function writeDatabase(fill: (database: Database) => void): Promise<Uint8Array> {
  return withFile(async (path) => {
    await opened(path, false, fill);
    return readFile(path);
  });
}
