import { execFileSync } from 'node:child_process';
import { chownSync, mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { withConnection } from '../../src/db/connection.js';
import { startEmbedded } from '../../src/db/embedded/embedded-postgres.js';
import { migrate } from '../../src/db/migrate.js';
import { notify } from '../../src/db/notifications.js';
import { firstStart } from '../../src/services/setup/first-start.js';
import { closeBackend } from '../../src/services/shared/backend.js';
import { until } from '../support/api-client.js';
import { newDatabase, testBackend } from '../support/database.ts';

const rows = (url, sql) => withConnection(url, async (client) => (await client.query(sql)).rows);
const withQuery = (url, query) => Object.assign(new URL(url), { search: query }).href;
const homes = async (url) =>
  (await rows(url, `SELECT schemaname FROM pg_tables WHERE tablename = 'User'`)).map((row) => row.schemaname);

/** Starts as `serve` does. */
async function started(url, work) {
  await migrate(url);
  const backend = await testBackend(url);
  try {
    await firstStart(backend, { demo: false });
    return await work(backend);
  } finally {
    await closeBackend(backend);
  }
}

async function administrator({ db }) {
  const { id } = await db.user.findFirstOrThrow();
  expect(await db.$queryRaw`SELECT id FROM "User"`).toEqual([{ id }]);
  return id;
}

describe('the tables', () => {
  test("go into the role's own schema where it has one", async () => {
    const url = await newDatabase('empty');
    await rows(url, 'CREATE SCHEMA AUTHORIZATION CURRENT_USER');
    await started(url, administrator);
    expect(await homes(url)).toEqual([new URL(url).username]);
  });

  test('go into the schema that the URL names, and are found there without it', async () => {
    const url = await newDatabase('empty');
    const id = await started(withQuery(url, 'schema=Water-works'), administrator);
    expect([await started(url, administrator), await homes(url)]).toEqual([id, ['Water-works']]);
  });

  test('stay in public where they already are, whatever the role and the URL', async () => {
    const url = await newDatabase();
    const id = await started(url, administrator);
    await rows(url, 'CREATE SCHEMA AUTHORIZATION CURRENT_USER');
    for (const query of ['', 'schema=other']) expect(await started(withQuery(url, query), administrator)).toBe(id);
    expect(await homes(url)).toEqual(['public']);
  });
});

test("times are read rightly whatever the database's DateStyle", async () => {
  const url = await newDatabase();
  await rows(url, `ALTER DATABASE ${new URL(url).pathname.slice(1)} SET DateStyle = 'SQL, DMY'`);
  const sql = `SELECT timestamptz '2030-02-01 03:04Z' AS time`;
  const expected = [{ time: new Date('2030-02-01T03:04Z') }];
  expect([await started(url, ({ db }) => db.$queryRawUnsafe(sql)), await rows(url, sql)]).toEqual([expected, expected]);
});

describe('sslmode', () => {
  const folder = mkdtempSync(join(tmpdir(), 'pipewright-tls-'));
  const [certificate, key] = ['server.crt', 'server.key'].map((name) => join(folder, 'postgres', name));
  let postgres;
  const at = (host, query) => withQuery(postgres.url.replace('127.0.0.1', host), query.replace('CA', certificate));

  beforeAll(async () => {
    postgres = await startEmbedded(folder, { durable: false });
    const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=test -addext';
    const files = ['-keyout', key, '-out', certificate];
    execFileSync('openssl', [...request.split(' '), 'subjectAltName=IP:127.0.0.1', ...files], { stdio: 'pipe' });
    const { uid, gid } = statSync(join(folder, 'postgres'));
    chownSync(key, uid, gid);
    await rows(postgres.url, 'ALTER SYSTEM SET ssl = on');
    await rows(postgres.url, 'SELECT pg_reload_conf()');
    await until('TLS', async () => (await rows(postgres.url, 'SHOW ssl'))[0].ssl === 'on');
  });
  afterAll(async () => {
    await postgres?.stop();
    rmSync(folder, { recursive: true });
  });

  test.each([
    ['', false],
    ['sslmode=disable', false],
    ['sslmode=no-verify', true],
    ['sslmode=verify-full&sslrootcert=CA', true],
    ['sslmode=require&uselibpqcompat=true', true],
  ])('"%s" holds for the pool and the listener alike', (query, ssl) =>
    started(at('127.0.0.1', query), async ({ db, hub }) => {
      await Promise.all([new Promise((resolve) => hub.listen('topic', resolve)), notify(db, 'topic')]);
      expect(
        await db.$queryRaw`SELECT DISTINCT ssl, query ILIKE 'listen%' AS listens
          FROM pg_stat_ssl JOIN pg_stat_activity USING (pid) WHERE application_name = 'pipewright' ORDER BY 2`,
      ).toEqual([false, true].map((listens) => ({ ssl, listens })));
    }),
  );

  test.each([
    ['127.0.0.1', 'sslmode=verify-full', /self.signed/],
    ['127.0.0.1', 'sslmode=require', /self.signed/],
    ['localhost', 'sslmode=verify-full&sslrootcert=CA', /does not match/],
    ['127.0.0.1', 'sslmode=verify-full&sslrootcert=CA.missing', /server\.crt\.missing/],
  ])('%s with "%s" is refused, with the reason', async (host, query, reason) => {
    await expect(migrate(at(host, query))).rejects.toThrow(reason);
  });
});
