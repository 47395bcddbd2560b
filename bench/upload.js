// npm run bench -- upload [JUNCTIONS...]
// Imports, edits and reads towns through the API, while another client asks a small question over and over.
import { setTimeout as sleep } from 'node:timers/promises';
import { problemToFile } from '../dist/formats/problem-file/problem-file.js';
import { typedNetwork } from '../test/support/typed-network.js';
import { withCluster } from './support/cluster.js';
import { hardware, markdownTable } from './support/table.js';
import { town } from './support/town.js';

const sizes = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [10_000, 100_000];
const PAUSE_MILLISECONDS = 20;

/** How long the work took, and the longest that another request took meanwhile. */
async function beside(api, work) {
  const start = performance.now();
  let seconds;
  const done = work().finally(() => (seconds = (performance.now() - start) / 1000));
  let longest = 0;
  const probe = async () => {
    for (; seconds === undefined; await sleep(PAUSE_MILLISECONDS)) {
      const asked = performance.now();
      await api.request('{ server { version } }', {}, null);
      longest = Math.max(longest, performance.now() - asked);
    }
  };
  const [result] = await Promise.all([done, probe()]);
  return [{ 'Time (s)': seconds, 'Longest other request (ms)': longest }, result];
}

await withCluster(async ({ addServer }) => {
  const { api, token } = await addServer();
  await api.upload(problemToFile(town(100, 1)));
  const { project } = await api.mutate('projectCreate', { name: 'Towns' }, 'project { id }');
  const rows = [];
  for (const size of sizes) {
    const problem = problemToFile(town(size, 1));
    const files = [{ name: 'town.json', contentBase64: Buffer.from(JSON.stringify(problem)).toString('base64') }];
    const step = async (name, work) => {
      const [figures, result] = await beside(api, work);
      rows.push({ Junctions: size, Step: name, ...figures });
      return result;
    };
    const { scenario } = await step('Import', () =>
      api.mutate('scenarioImport', { projectId: project.id, files }, 'scenario { id }'),
    );
    const query = 'mutation ($input: NetworkCreateInput!) { networkCreate(input: $input) { network { id } } }';
    const input = { projectId: project.id, name: `Typed ${size}`, network: typedNetwork(size) };
    // Made beforehand, since this process also asks the small question.
    const body = Buffer.from(JSON.stringify({ query, variables: { input } }));
    await step('Create from typed input', async () => {
      const headers = { 'content-type': 'application/json', authorization: `Bearer ${token}` };
      const answer = await (await fetch(`${api.url}/graphql`, { method: 'POST', headers, body })).json();
      if (!answer.data?.networkCreate.network) throw new Error(JSON.stringify(answer));
    });
    const edits = { network: { junctions: { change: [{ id: problem.junctions[0].id, demand: 1 }] } } };
    await step('Change one demand', () =>
      api.mutate('scenarioRevise', { scenarioId: scenario.id, expectedVersion: 1, edits }),
    );
    await step('Read 10,000 junctions and links', () =>
      api.call(`{ scenario(id: "${scenario.id}") { latestVersion { problem { network {
        junctions(first: 10000) { nodes { id demand position { x y } } } links(first: 10000) { nodes { id from to } } } } } } }`),
    );
  }
  console.log(`${markdownTable(rows)}\n\n${hardware()}.`);
});
