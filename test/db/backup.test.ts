import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { backUp, tablesIn } from '../../src/db/backup/backup.js';
import { restore } from '../../src/db/backup/restore.js';
import { withConnection } from '../../src/db/connection.js';
import { knownMigrations } from '../../src/db/migrate.js';
import { measureStorage } from '../../src/services/projects/storage.js';
import { newDatabase } from '../support/database.ts';
import { runToEnd, startServer, stopAll } from '../support/product.js';
import { sql, useFolder } from '../support/runs.ts';
import { fillDatabase, SAMPLE_QUERY } from '../support/sample-data.js';
import { useServer } from '../support/server.ts';
import { addGuest } from '../support/sharing.ts';
import { newUser } from '../support/teams.ts';

afterAll(stopAll);
const newPath = useFolder();
const server = useServer();
const file = newPath();

beforeAll(async () => {
  await fillDatabase(server, server.setupPath);
  await sql(server.databaseUrl, `INSERT INTO "ServerPolicy" VALUES (1, 'EVERYONE') ON CONFLICT DO NOTHING`);
  await sql(server.databaseUrl, `INSERT INTO "OpenIdIdentity" SELECT 'https://id.example', id, id FROM "User"`);
  await sql(server.databaseUrl, `INSERT INTO "OpenIdVisit" VALUES ('hash', 'SIGN_IN', NULL, now())`);
  await sql(server.databaseUrl, `INSERT INTO "DesignValve" SELECT id, 0, 'a', 'b', 'NEW', 0.1, 250 FROM "Design"`);
  await sql(
    server.databaseUrl,
    `INSERT INTO "DesignReducer" SELECT id, 0, 'BREAK_TANK', 'a', 'b', 'LINK', 0, 60, 900 FROM "Design"`,
  );
  await sql(server.databaseUrl, `INSERT INTO "DesignZone" SELECT id, 0, 90, 20, 60, '["a"]' FROM "Design"`);
  await sql(
    server.databaseUrl,
    `INSERT INTO "DesignTank" SELECT id, 0, 'a', 5, 40, 900, 0.001, '[]', '["a"]' FROM "Design"`,
  );
  await sql(
    server.databaseUrl,
    `INSERT INTO "SegmentFailure" SELECT id, 0, '{"linkIds":["a"]}' FROM "FailureAnalysis"`,
  );
  const { id, projectId } = await server.backend.db.design.findFirstOrThrow();
  await server.mutate('shareLinkCreate', { designId: `Design_${id}`, name: 'Link' });
  await addGuest({ ...server, projectId: `Project_${projectId}` }, await newUser(server), 'VIEWER');
  await measureStorage(server.backend);
  await backUp(server.databaseUrl, file);
}, 120_000);

async function contentsOf(url) {
  const tables = (await withConnection(url, tablesIn)).filter((table) => table !== '_prisma_migrations');
  const rules = await sql(
    url,
    `
    SELECT conname::text AS rule FROM pg_constraint WHERE connamespace = 'public'::regnamespace
    UNION ALL SELECT tgname || tgenabled::text FROM pg_trigger WHERE NOT tgisinternal ORDER BY 1`,
  );
  const contents = { rules };
  for (const table of tables)
    contents[table] = await sql(url, `SELECT to_jsonb(t) AS row FROM "${table}" t ORDER BY 1`);
  return contents;
}

test('a round trip keeps every row, constraint and trigger, in a private file', async () => {
  const url = await newDatabase('empty');
  await restore(url, file);
  const original = await contentsOf(server.databaseUrl);
  expect(Object.keys(original).filter((table) => original[table].length === 0)).toEqual(['Job']);
  expect(await contentsOf(url)).toEqual(original);
  expect(statSync(file).mode & 0o077).toBe(0);
});

test('the schema has no sequence, whose position a backup would lose', async () => {
  expect(await sql(server.databaseUrl, `SELECT sequencename FROM pg_sequences WHERE schemaname = 'public'`)).toEqual(
    [],
  );
});

test('the commands move the data into an embedded database and out again while it serves', async () => {
  const settings = { PIPEWRIGHT_DATA_DIR: newPath() };
  expect(await runToEnd(['restore', file], settings)).toMatchObject({ code: 0, stderr: '' });
  const { api } = await startServer(settings, ['--no-worker']);
  const again = newPath();
  expect(await runToEnd(['backup', again], settings)).toMatchObject({ code: 0, stderr: '' });
  const url = await newDatabase('empty');
  await restore(url, again);
  expect(await contentsOf(url)).toEqual(await contentsOf(server.databaseUrl));
  expect(await api.call(SAMPLE_QUERY)).toEqual(await server.call(SAMPLE_QUERY));
});

test('a backup is migrated forward as it is restored', async () => {
  const url = await newDatabase('empty');
  const later = { name: '9999_later', checksum: '', sql: `ALTER TABLE "Team" ADD motto text NOT NULL DEFAULT 'Dig'` };
  await restore(url, file, [...knownMigrations(), later]);
  expect(await sql(url, 'SELECT motto FROM "Team"')).toEqual([{ motto: 'Dig' }]);
});

const edited = (change) => (bytes) => gzipSync(change(gunzipSync(bytes).toString()));

test.each([
  ['cut short', (bytes) => bytes.subarray(0, bytes.length / 2), /damaged or cut short/],
  ['without its checksum', (bytes) => bytes.subarray(0, -4), /damaged or cut short/],
  ['empty', () => '', /not a Pipewright backup/],
  ['some other file', () => 'hello', /not a Pipewright backup/],
  ['short of a row', edited((text) => text.replace(/(\{"table":"Comment"\}\n).*\n/, '$1')), /damaged/],
  ['from a later version', edited((text) => text.replace('_init', '_later')), /migration .*_later this one lacks/],
])('a backup that is %s is refused, and nothing is stored', async (_, damage, message) => {
  const [url, damaged] = [await newDatabase('empty'), newPath()];
  writeFileSync(damaged, damage(readFileSync(file)));
  await expect(restore(url, damaged)).rejects.toThrow(message);
  expect(await withConnection(url, tablesIn)).toEqual([]);
});

test('a database in use is never overwritten', async () => {
  await expect(restore(server.databaseUrl, file)).rejects.toThrow(/not empty/);
});

test('no version of Node finds a line break inside a row', () => {
  const text = gunzipSync(readFileSync(file)).toString();
  expect([text.includes('\\u2028'), /[\r\u2028\u2029]/.test(text)]).toEqual([true, false]);
});
