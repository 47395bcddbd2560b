// npm run bench -- transfer
// Exports, imports and purges a large project, while a client reads another.
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { gunzipSync } from 'node:zlib';
import { until } from '../test/support/api-client.js';
import { historySql } from '../test/support/history.js';
import { ADMIN_TOKEN } from '../test/support/product.js';
import { withCluster } from './support/cluster.js';
import { hardware, markdownTable } from './support/table.js';

const DESIGNS = 500;
const JUNCTIONS = 1024;
const PROBE_MILLISECONDS = 40;
const headers = { authorization: `Bearer ${ADMIN_TOKEN}` };

async function transfer(url, body) {
  const response = await fetch(url, { method: body ? 'POST' : 'GET', headers, body });
  if (!response.ok) throw new Error(await response.text());
  return Buffer.from(await response.arrayBuffer());
}

await withCluster(async ({ addServer, addWorker, row }) => {
  const { api } = await addServer();
  const problem = JSON.parse(readFileSync(new URL('../examples/thesis-single-source.json', import.meta.url), 'utf8'));
  const { projectId, scenarioVersionId } = await api.upload(problem);
  const { user, teams } = await api.call('{ viewer { user { id } teams { nodes { projectImportPath } } } }');
  await row(historySql({ scenarioVersionId, authorIds: [user.id], count: DESIGNS }));
  await row(`
    INSERT INTO "JunctionResult" ("designId", "loadingId", position, "junctionId", demand, head, pressure, margin)
    SELECT id, 'base', n, n, random(), 50 * random(), 30 * random(), random()
    FROM "Design", generate_series(1, ${JUNCTIONS}) n`);
  await row('VACUUM ANALYZE');
  const other = `{ project(id: "${(await api.upload(problem)).projectId}") { scenarios { nodes { name } } } }`;

  const rows = [];
  async function measure(name, work) {
    const start = performance.now();
    let seconds;
    const result = work().finally(() => (seconds = (performance.now() - start) / 1000));
    result.catch(() => {});
    const waits = [];
    for (; seconds === undefined; await sleep(PROBE_MILLISECONDS)) {
      const asked = performance.now();
      await api.call(other);
      waits.push(performance.now() - asked);
    }
    const p95 = waits.sort((a, b) => a - b)[Math.floor(waits.length * 0.95)];
    rows.push({ While: name, 'Time (s)': seconds.toFixed(1), "Another's p95 (ms)": p95.toFixed(0) });
    return result;
  }
  await measure('Idle', () => sleep(3000));
  const file = await measure('Export', () => transfer(`${api.url}/exports/${projectId}`));
  await measure('Import', () => transfer(api.url + teams.nodes[0].projectImportPath, file));
  await api.mutate('projectDelete', { projectId });
  await row('UPDATE "Project" SET "purgeAt" = now() WHERE "purgeAt" IS NOT NULL');
  await measure("A worker's start and the purge", async () => {
    await addWorker();
    await until('the purge', async () => !(await api.call(`{ project(id: "${projectId}") { id } }`)), 600);
  });
  const [packed, unpacked] = [file, gunzipSync(file)].map(({ length }) => (length / 2 ** 20).toFixed(0));
  console.log(`${DESIGNS} designs of ${JUNCTIONS} junctions: ${packed} MB, or ${unpacked} MB unpacked.`);
  console.log(`${markdownTable(rows)}\n${hardware()}`);
});
