// Applies prisma/migrations without the Prisma CLI, whose engine is a download, and records them as it would.
import { createHash, randomUUID } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { Logger, runMigrations } from 'graphile-worker';
import type pg from 'pg';
import { withConnection } from './connection.js';
import { messageOf, SetupError } from './setup-error.js';

export interface Migration {
  name: string;
  sql: string;
  checksum: string;
}

const FOLDER = new URL('../../prisma/migrations/', import.meta.url);
// The key that `prisma migrate` locks, so that the two exclude each other as well.
const LOCK_KEY = 72707369;
const OLDEST_POSTGRES = 15;

// The search path is one quoted name. IF NOT EXISTS would ask for the right to create even where the schema is there.
const CREATE_SCHEMA = `
  DO $$ BEGIN
    IF current_schema() IS NULL THEN EXECUTE 'CREATE SCHEMA ' || current_setting('search_path'); END IF;
  END $$`;

const CREATE_HISTORY = `
  CREATE TABLE IF NOT EXISTS _prisma_migrations (
    id varchar(36) PRIMARY KEY,
    checksum varchar(64) NOT NULL,
    finished_at timestamptz,
    migration_name varchar(255) NOT NULL,
    logs text,
    rolled_back_at timestamptz,
    started_at timestamptz NOT NULL DEFAULT now(),
    applied_steps_count integer NOT NULL DEFAULT 0
  )`;

export function knownMigrations(): Migration[] {
  const folders = readdirSync(FOLDER, { withFileTypes: true }).filter((entry) => entry.isDirectory());
  return folders
    .map(({ name }) => name)
    .sort()
    .map((name) => {
      const sql = readFileSync(new URL(`${name}/migration.sql`, FOLDER), 'utf8').replaceAll('\r\n', '\n');
      return { name, sql, checksum: createHash('sha256').update(sql).digest('hex') };
    });
}

export async function appliedMigrations(client: pg.Client): Promise<Omit<Migration, 'sql'>[]> {
  const { rows } = await client.query<Omit<Migration, 'sql'>>(`
    SELECT migration_name AS name, checksum FROM _prisma_migrations
    WHERE finished_at IS NOT NULL AND rolled_back_at IS NULL ORDER BY migration_name`);
  return rows;
}

/** Applies those that are missing, within the caller's transaction. */
export async function applyMigrations(client: pg.Client, migrations: Migration[]): Promise<void> {
  await client.query(CREATE_SCHEMA);
  await client.query(CREATE_HISTORY);
  const applied = await appliedMigrations(client);
  for (const { name, checksum } of applied) {
    const known = migrations.find((migration) => migration.name === name);
    if (!known) throw new SetupError(`The database is newer than this Pipewright: it has migration ${name}. Upgrade.`);
    if (known.checksum !== checksum) throw new SetupError(`The database was made by another migration named ${name}.`);
  }
  for (const { name, sql, checksum } of migrations.filter(({ name }) => !applied.some((done) => done.name === name))) {
    await client.query(sql);
    await client.query(
      `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count)
       VALUES ($1, $2, $3, now(), 1)`,
      [randomUUID(), checksum, name],
    );
  }
}

/** Keeps other processes from migrating until this connection ends. */
export async function lockSchema(client: pg.Client): Promise<void> {
  await client.query('SELECT pg_advisory_lock($1)', [LOCK_KEY]);
}

async function checkServer(client: pg.Client): Promise<void> {
  const { rows } = await client.query<{ major: number; encoding: string }>(
    `SELECT current_setting('server_version_num')::int / 10000 AS major, current_setting('server_encoding') AS encoding`,
  );
  const [{ major, encoding }] = rows;
  if (major < OLDEST_POSTGRES) throw new SetupError(`Postgres ${major} is too old: ${OLDEST_POSTGRES} is the least.`);
  if (encoding !== 'UTF8') throw new SetupError(`The database's encoding is ${encoding}. Create it with UTF8.`);
}

/** Brings the database up to date, wholly or not at all. Any number of processes may call it at once. */
export async function migrate(url: string, migrations = knownMigrations()): Promise<void> {
  await withConnection(url, async (client) => {
    try {
      await checkServer(client);
      await lockSchema(client);
      await client.query('BEGIN');
      await applyMigrations(client, migrations);
      await client.query('COMMIT');
      await runMigrations({ connectionString: url, logger: new Logger(() => () => {}) });
    } catch (error) {
      throw error instanceof SetupError ? error : new SetupError(`Cannot migrate the database: ${messageOf(error)}`);
    }
  });
}
