import { rename, rm } from 'node:fs/promises';
import pg from 'pg';
import { ENGINE_VERSION } from '../../version.js';
import { withConnection } from '../connection.js';
import { appliedMigrations } from '../migrate.js';
import { messageOf, SetupError } from '../setup-error.js';
import { FORMAT, lineOf, writeLines } from './archive.js';

const ROWS_A_FETCH = 500;

export const BEGIN_SNAPSHOT = `BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; SET DateStyle = ISO; SET extra_float_digits = 3`;

export async function tablesIn(client: pg.Client): Promise<string[]> {
  const { rows } = await client.query<{ tablename: string }>(
    `SELECT tablename FROM pg_tables WHERE schemaname = current_schema() ORDER BY tablename COLLATE "C"`,
  );
  return rows.map(({ tablename }) => tablename);
}

/** The answer to a query for one column of text, a few rows at a time. */
export async function* textsOf(client: pg.Client, query: string): AsyncGenerator<string[]> {
  await client.query(`DECLARE everything NO SCROLL CURSOR FOR ${query}`);
  for (;;) {
    const { rows } = await client.query<[string]>({ text: `FETCH ${ROWS_A_FETCH} FROM everything`, rowMode: 'array' });
    if (rows.length === 0) break;
    yield rows.flat();
  }
  await client.query('CLOSE everything');
}

async function write(client: pg.Client, file: string): Promise<number> {
  await client.query(BEGIN_SNAPSHOT);
  const tables = await tablesIn(client);
  if (!tables.includes('_prisma_migrations')) throw new Error('this database holds no Pipewright data.');
  let rowCount = 0;
  async function* lines(): AsyncGenerator<string> {
    const migrations = await appliedMigrations(client);
    yield lineOf({ format: FORMAT, version: ENGINE_VERSION, createdAt: new Date().toISOString(), migrations });
    for (const table of tables.filter((name) => name !== '_prisma_migrations')) {
      yield lineOf({ table });
      for await (const rows of textsOf(client, `SELECT (t.*)::text FROM ${pg.escapeIdentifier(table)} t`)) {
        rowCount += rows.length;
        yield rows.map(lineOf).join('');
      }
    }
    yield lineOf({ rowCount });
  }
  await writeLines(file, lines());
  return rowCount;
}

/** Writes one consistent snapshot while servers carry on, and returns its number of rows. The file appears whole. */
export function backUp(url: string, file: string): Promise<number> {
  const draft = `${file}.partial`;
  return withConnection(url, async (client) => {
    try {
      const rowCount = await write(client, draft);
      await rename(draft, file);
      return rowCount;
    } catch (error) {
      await rm(draft, { force: true });
      throw new SetupError(`Cannot back up to ${file}: ${messageOf(error)}`);
    }
  });
}
