// npm run bench -- fairness [KIND...]
// One caller repeats the heaviest queries that the default limits permit, while another team reads its designs.
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { problemToFile } from '../dist/formats/problem-file/problem-file.js';
import { DEFAULT_LIMITS } from '../dist/services/shared/limits.js';
import { apiClient } from '../test/support/api-client.js';
import { historySql } from '../test/support/history.js';
import { typedNetwork } from '../test/support/typed-network.js';
import { withCluster } from './support/cluster.js';
import { hardware, markdownTable } from './support/table.js';
import { town } from './support/town.js';

const DESIGNS = 500;
const JUNCTIONS = 1024;
const TYPED_JUNCTIONS = 30_000;
/** The most that the limit on cost permits. */
const PREVIEWS = 39;
const SECONDS = 15;
const PROBE_MILLISECONDS = 40;
const GREATEST_RATIO = 2;
const IDLE_WITHIN_MILLISECONDS = 1000;
const GIVE_UP_MILLISECONDS = 10_000;

const copies = (count, field) => Array.from({ length: count }, (_, n) => `a${n}: ${field(n)}`).join(' ');
const ofDesigns = (fields) => `designs(first: ${DESIGNS}) { nodes { ${fields} } }`;

const ofJunctions = (size) => ofDesigns(`state { junctions(first: ${size}) { nodes { head pressure margin } } }`);
const binding = (n) => `bindingJunctions(first: 1, tolerance: ${n + 1}) { totalCount nodes { head } }`;
const search = (n) =>
  `runs(first: 1, filter: { minCost: ${n} }, orderBy: { field: AUTHOR }) { totalCount nodes { id } }`;
const PREVIEW = 'importPreview(input: { files: $files }) { userErrors { code } }';
const INTROSPECTION = '__schema { types { name fields { name args { name } type { name ofType { name } } } } }';

/** What the caller repeats. A query is raised to the greatest size, up to `most`, that the server takes. */
const HEAVY = {
  binding: { query: (team, size) => team.query(ofDesigns(copies(size, binding))) },
  searches: { query: (team, size) => team.query(copies(size, search)) },
  answer: { most: JUNCTIONS, query: (team, size) => team.query(ofJunctions(size)) },
  socket: { most: JUNCTIONS, query: (team, size) => team.query(ofJunctions(size)), overSocket: true },
  introspection: { query: (_, size) => `{ ${copies(size, () => INTROSPECTION)} }` },
  files: {
    query: () => `query ($files: [FileInput!]!) { ${copies(PREVIEWS, () => PREVIEW)} }`,
    variables() {
      const contentBase64 = Buffer.from(JSON.stringify(problemToFile(town(JUNCTIONS, 1)))).toString('base64');
      return { files: [{ name: 'town.json', contentBase64 }] };
    },
  },
  input: {
    query: () => 'mutation ($input: NetworkCreateInput!) { networkCreate(input: $input) { network { id } } }',
    variables: ({ projectId }) => ({ input: { projectId, name: 'Typed', network: typedNetwork(TYPED_JUNCTIONS) } }),
  },
};
const kinds = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(HEAVY);
if (!kinds.every((kind) => Object.hasOwn(HEAVY, kind))) {
  console.error(`The kinds are: ${Object.keys(HEAVY).join(', ')}.`);
  process.exit(2);
}

/** A team of the client's with a history. Returns a function that makes a query of a selection on its project. */
async function teamWithDesigns(api, row, count) {
  const problem = JSON.parse(readFileSync(new URL('../examples/thesis-single-source.json', import.meta.url), 'utf8'));
  const { team } = await api.mutate('teamCreate', { name: `Of ${count} designs` }, 'team { id }');
  const { projectId, scenarioVersionId } = await api.upload(problem, team.id);
  const { user } = await api.call('{ viewer { user { id } } }');
  await row(historySql({ scenarioVersionId, authorIds: [user.id], count }));
  return { teamId: team.id, projectId, query: (selection) => `{ project(id: "${projectId}") { ${selection} } }` };
}

async function newEditor(api, teamId, name) {
  const invitation = await api.mutate('invitationCreate', { teamId, role: 'EDITOR' }, 'token');
  const account = { name, email: `${name}@example.com`, password: 'a password for the benchmark' };
  const stranger = apiClient(api.url, null);
  return (await stranger.mutate('invitationAccept', { token: invitation.token, account }, 'session { token }')).session
    .token;
}

/** A stranger is told whether a query is within the limits, and nothing runs. */
async function largestPermitted(api, most, queryOf) {
  let [low, high] = [1, most];
  while (low < high) {
    const size = Math.ceil((low + high) / 2);
    const { errors } = await api.request(queryOf(size), {}, null);
    if (errors?.[0].extensions.code === 'LIMIT_EXCEEDED') high = size - 1;
    else low = size;
  }
  return queryOf(low);
}

/** Asks at a steady rate, so that a stall counts for every request that it would have met. */
async function probe(api, query, seconds) {
  const asked = [];
  for (const end = performance.now() + seconds * 1000; performance.now() < end; await sleep(PROBE_MILLISECONDS)) {
    const start = performance.now();
    const answer = api.call(query).then(
      () => performance.now() - start,
      () => undefined,
    );
    asked.push(Promise.race([answer, sleep(GIVE_UP_MILLISECONDS, undefined, { ref: false })]));
  }
  const times = (await Promise.all(asked)).map((time) => time ?? Infinity).sort((a, b) => a - b);
  return {
    p95: times[Math.ceil(0.95 * times.length) - 1],
    longest: times.at(-1),
    errors: times.filter((time) => time === Infinity).length,
  };
}

async function millisecondsUntilIdle(row) {
  const busy = `SELECT count(*)::int FROM pg_stat_activity
    WHERE application_name = 'pipewright' AND state = 'active' AND pid <> pg_backend_pid()`;
  const start = performance.now();
  // A gap between two statements is not the end.
  let idleSince;
  while (performance.now() - start < GIVE_UP_MILLISECONDS) {
    idleSince = (await row(busy)).count > 0 ? undefined : (idleSince ?? performance.now());
    if (performance.now() - idleSince > IDLE_WITHIN_MILLISECONDS) return idleSince - start;
    await sleep(20);
  }
  return Infinity;
}

await withCluster(async ({ addServer, row }) => {
  const { api } = await addServer(['--no-worker'], {});
  const heavy = await teamWithDesigns(api, row, DESIGNS);
  await row(`
    INSERT INTO "JunctionResult" ("designId", "loadingId", position, "junctionId", demand, head, pressure, margin)
    SELECT id, 'base', n, n, 1, 50, 30, n % 60 FROM "Design", generate_series(1, ${JUNCTIONS}) n`);
  const other = await teamWithDesigns(api, row, 50);
  await row('VACUUM ANALYZE');
  const page = other.query('designs(first: 20) { nodes { id name cost { total } author { name } } }');
  await probe(api, page, 2);
  const idle = await probe(api, page, SECONDS);
  const rows = [];
  for (const name of kinds) {
    const { most = DEFAULT_LIMITS.maxAliases, query: queryOf, variables, overSocket } = HEAVY[name];
    const query = variables ? queryOf() : await largestPermitted(api, most, (size) => queryOf(heavy, size));
    // A new caller, who has used none of its rate or its share.
    const token = await newEditor(api, heavy.teamId, name);
    const body = JSON.stringify({ query, variables: variables?.(heavy) });
    // In a thread, so that reading its answers does not delay the other team's client.
    const caller = new Worker(new URL('./support/repeat-query.js', import.meta.url), {
      workerData: { url: api.url, token, body, overSocket, atOnce: DEFAULT_LIMITS.maxConcurrentRequests },
    });
    const outcomes = {};
    caller.on('message', (outcome) => (outcomes[outcome] = (outcomes[outcome] ?? 0) + 1));
    const { p95, longest, errors } = await probe(api, page, SECONDS);
    await caller.terminate();
    rows.push({
      'One caller repeats': name,
      'Its answers':
        Object.entries(outcomes)
          .map(([outcome, count]) => `${count} ${outcome}`)
          .join(', ') || 'none yet',
      'Idle p95 (ms)': idle.p95,
      'p95 (ms)': p95,
      Ratio: p95 / idle.p95,
      'Longest (ms)': longest,
      Errors: errors,
      'Database idle after abort (ms)': await millisecondsUntilIdle(row),
    });
  }
  console.log(`${markdownTable(rows)}\n\n${hardware()}.`);
  const passes = (one) =>
    one.Ratio <= GREATEST_RATIO &&
    one.Errors === 0 &&
    one['Database idle after abort (ms)'] <= IDLE_WITHIN_MILLISECONDS;
  if (!rows.every(passes)) process.exitCode = 1;
});
