import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { expect, test } from '@jest/globals';
import { readSettings, variableFor } from '../../../src/cli/operate/settings.js';
import { freePort } from '../../../src/db/embedded/embedded-postgres.js';
import { DEFAULT_LIMITS } from '../../../src/services/shared/limits.js';
import { newDatabase } from '../../support/database.ts';
import { runToEnd } from '../../support/product.js';
import { sql, useFolder } from '../../support/runs.ts';

const newPath = useFolder();

async function expectOneLine(command, settings, pattern) {
  const { code, stdout, stderr } = await runToEnd(command.split(' '), { PIPEWRIGHT_DATA_DIR: newPath(), ...settings });
  expect({ code, stdout, lines: stderr.trimEnd().split('\n') }).toEqual({
    code: 1,
    stdout: '',
    lines: [expect.stringMatching(pattern)],
  });
  expect(stderr).not.toContain('hunter2');
}

test('a busy port', async () => {
  const other = createServer().listen(0, '127.0.0.1');
  await once(other, 'listening');
  await expectOneLine('serve', { PORT: `${other.address().port}` }, /Port \d+ on 127.0.0.1 is in use/).finally(() =>
    other.close(),
  );
});

test('a DATABASE_URL where nothing listens', async () => {
  const DATABASE_URL = `postgresql://user:hunter2@127.0.0.1:${await freePort()}/db`;
  await expectOneLine('serve', { DATABASE_URL }, /Cannot connect to Postgres at 127.0.0.1:\d+: .*ECONNREFUSED/);
});

test('a DATABASE_URL that names no database there', async () => {
  await expectOneLine(
    'worker',
    { DATABASE_URL: `${await newDatabase('empty')}_other` },
    /database ".*_other" does not exist/,
  );
});

test('a DATABASE_URL that is no URL', () =>
  expectOneLine(
    'worker',
    { DATABASE_URL: 'postgresql://user:hunter2@127.0.0.1:port/db' },
    /DATABASE_URL is not of the form/,
  ));

test('a database newer than the code', async () => {
  const DATABASE_URL = await newDatabase();
  await sql(
    DATABASE_URL,
    `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at) VALUES ('1', '', '9999_later', now())`,
  );
  await expectOneLine('serve', { DATABASE_URL }, /newer than this Pipewright/);
});

test('a data folder that is a file', async () => {
  const file = newPath();
  writeFileSync(file, '');
  await expectOneLine('serve', { PIPEWRIGHT_DATA_DIR: file }, /Cannot use the data folder/);
});

test('a worker with no database', () =>
  expectOneLine('worker', {}, /Start `pipewright serve` first, or set DATABASE_URL/));

test('every bad setting is named at once', () => {
  const bad = { PORT: '80a', PIPEWRIGHT_MAX_DEPTH: '0', PIPEWRIGHT_CORS_ORIGINS: '*', DATABASE_URL: 'mysql://x' };
  for (const name of Object.keys(bad)) expect(() => readSettings(bad)).toThrow(`${name} must be`);
});

test('every limit can be set, and the manual gives its default', () => {
  const manual = readFileSync('docs/server-limits.md', 'utf8');
  for (const [name, value] of Object.entries(DEFAULT_LIMITS)) {
    expect(readSettings({ [variableFor(name)]: '7' }).limits[name]).toBe(7);
    expect(manual).toMatch(new RegExp(`\\| \`${variableFor(name)}\` +\\| ${value} `));
  }
});
