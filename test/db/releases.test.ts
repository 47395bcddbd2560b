// What each release promised, as `npm run snapshot` recorded it. A released snapshot is never made again.
import { readdirSync, readFileSync } from 'node:fs';
import { afterAll, describe, expect, test } from '@jest/globals';
import { buildSchema, findBreakingChanges } from 'graphql';
import { readEntries } from '../../src/db/backup/archive.js';
import { restore } from '../../src/db/backup/restore.js';
import { apiClient } from '../support/api-client.js';
import { newDatabase } from '../support/database.ts';
import { startServer, startWorker, stopAll } from '../support/product.js';
import { exportProject, importProject } from '../support/project-files.ts';
import { sql } from '../support/runs.ts';

afterAll(stopAll);

async function rowCountsIn(file) {
  const counts = {};
  let table;
  for await (const entry of readEntries(file)) {
    if (entry.table) counts[(table = entry.table)] = 0;
    if (typeof entry === 'string') counts[table]++;
  }
  return counts;
}

describe.each(readdirSync('test/releases'))('release %s', (version) => {
  const path = (name) => `test/releases/${version}/${name}`;

  test('schema.graphql breaks none of its clients', () => {
    const [released, present] = [path('schema.graphql'), 'schema.graphql'].map((file) =>
      buildSchema(readFileSync(file, 'utf8')),
    );
    expect(findBreakingChanges(released, present).map(({ description }) => description)).toEqual([]);
  });

  test('its database migrates whole, gives the same answers, moves its projects, and finishes its queued run', async () => {
    const DATABASE_URL = await newDatabase('empty');
    await restore(DATABASE_URL, path('database.backup'));
    for (const [table, count] of Object.entries(await rowCountsIn(path('database.backup')))) {
      expect([table, (await sql(DATABASE_URL, `SELECT FROM "${table}"`)).length]).toEqual([table, count]);
    }
    const { token, queuedRunId, query, answer } = JSON.parse(readFileSync(path('answers.json'), 'utf8'));
    const server = await startServer({ DATABASE_URL, PIPEWRIGHT_ADMIN_TOKEN: '' }, ['--no-worker']);
    const api = apiClient(server.api.url, token);
    expect(await api.call(query)).toEqual(answer);
    if (version === '1.0.0') {
      const admitting = await sql(
        DATABASE_URL,
        `SELECT DISTINCT "mayAdmit" FROM "Credential" WHERE kind = 'API_TOKEN'`,
      );
      expect(admitting).toEqual([{ mayAdmit: true }]);
      const [designId] = JSON.stringify(answer).match(/Design_[0-9a-f-]+/);
      expect(await api.call(`{ design(id: "${designId}") { checkedFor checks period { hours } } }`)).toEqual({
        checkedFor: 'STEADY_LOADINGS',
        checks: expect.arrayContaining([expect.stringMatching(/steady.*fixed head/)]),
        period: null,
      });
    }
    const client = { url: api.url, token };
    for (const { id, teamId } of await sql(DATABASE_URL, 'SELECT id, "teamId" FROM "Project"')) {
      const { content } = await exportProject(client, `Project_${id}`);
      expect(await importProject(client, content, `Team_${teamId}`)).toMatchObject({ projectId: expect.any(String) });
    }
    await startWorker({ DATABASE_URL });
    expect((await api.finished(queuedRunId)).status).toBe('SUCCEEDED');
  });
});
