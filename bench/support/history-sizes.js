// Times the same requests on a history of 1,000 designs and on one of 100,000, each in its own database.
import { readFileSync } from 'node:fs';
import { historySql } from '../../test/support/history.js';
import { withCluster } from './cluster.js';
import { hardware, markdownTable } from './table.js';

const SIZES = [1000, 100_000];
const REPEATS = 21;
const GREATEST_RATIO = 2;

const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

async function filledProject({ addServer, row }, count) {
  const { api } = await addServer();
  const example = new URL('../../examples/thesis-single-source.json', import.meta.url);
  const { projectId, scenarioVersionId } = await api.upload(JSON.parse(readFileSync(example, 'utf8')));
  const { user } = await api.call('{ viewer { user { id } } }');
  await row(historySql({ scenarioVersionId, authorIds: [user.id], count }));
  return { api, row, projectId, userId: user.id };
}

async function timeOf(send, request) {
  const start = performance.now();
  await send(request);
  return performance.now() - start;
}

/**
 * `prepare` is given each filled project, and returns the function that sends a request to it. `requests` are by name.
 * The exit code is 1 if one takes more than twice as long on the larger history.
 */
export function compareSizes(prepare, requests) {
  async function compare(clusters) {
    const senders = await Promise.all(
      clusters.map(async (cluster, index) => {
        const send = await prepare(await filledProject(cluster, SIZES[index]));
        await cluster.row('VACUUM ANALYZE');
        return send;
      }),
    );
    const rows = [];
    for (const [name, request] of Object.entries(requests)) {
      const times = senders.map(() => []);
      // In turn, so that both sizes meet the same load on the machine.
      for (let repeat = 0; repeat < REPEATS; repeat++) {
        for (const [size, send] of senders.entries()) times[size].push(await timeOf(send, request));
      }
      const [small, large] = times.map(median);
      rows.push({
        'Page of 50': name,
        '1,000 designs (ms)': small,
        '100,000 designs (ms)': large,
        Ratio: large / small,
      });
      if (large / small > GREATEST_RATIO) process.exitCode = 1;
    }
    console.log(`${markdownTable(rows)}\n\nMedians of ${REPEATS}. ${hardware()}.`);
  }
  return withCluster((small) => withCluster((large) => compare([small, large])));
}
