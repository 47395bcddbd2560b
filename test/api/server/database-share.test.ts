// A lock on a table stands in for a statement that takes long.
import { afterEach, beforeAll, expect, test } from '@jest/globals';
import { withConnection } from '../../../src/db/connection.js';
import { until } from '../../support/api-client.js';
import { TEST_LIMITS } from '../../support/database.ts';
import { useServer } from '../../support/server.ts';
import { newScenario, newTeam } from '../../support/teams.ts';

const server = useServer({ worker: false });
let owner, slow;
beforeAll(async () => {
  owner = await newTeam(server);
  const lists = Array.from({ length: 20 }, (_, n) => `a${n}: designs(filter: { minCost: ${n} }) { totalCount }`);
  slow = `{ project(id: "${owner.projectId}") { ${lists.join(' ')} } }`;
});
afterEach(() => void Object.assign(server.backend.limits, TEST_LIMITS));

/** `work` gets a function that waits until so many statements are held up. */
const whileLocked = (table, work) =>
  withConnection(server.databaseUrl, async (client) => {
    await client.query(`BEGIN; LOCK "${table}"`);
    const sql = `SELECT FROM pg_locks WHERE NOT granted AND relation = '"${table}"'::regclass
      AND database = (SELECT oid FROM pg_database WHERE datname = current_database())`;
    return work((count) => until(`${count} statements`, async () => (await client.query(sql)).rowCount === count, 10));
  });

function abandonable(query) {
  const controller = new AbortController();
  const headers = { 'content-type': 'application/json', authorization: `Bearer ${owner.token}` };
  const request = { method: 'POST', headers, body: JSON.stringify({ query }), signal: controller.signal };
  fetch(`${server.url}/graphql`, request).catch(() => {});
  return () => controller.abort();
}

test('a request holds one connection and a caller two, others are answered, and all end whole', async () => {
  const answers = await whileLocked('Design', async (held) => {
    const first = owner.request(slow);
    await held(1);
    const rest = [1, 2, 3].map(() => owner.request(slow));
    await held(2);
    expect((await server.request('{ viewer { teams { totalCount } } }')).errors).toBeUndefined();
    await held(2);
    return [first, ...rest];
  });
  for (const { data } of await Promise.all(answers)) expect(data.project.a19).toEqual({ totalCount: 0 });
});

test('statements end when their client goes, over HTTP and the socket', () =>
  whileLocked('Design', async (held) => {
    const overSocket = () => owner.socket().subscribe({ query: slow }, { next() {}, error() {}, complete() {} });
    for (const ask of [() => abandonable(slow), overSocket]) {
      const leave = ask();
      await held(1);
      leave();
      expect(await held(0)).toBe(true);
    }
  }));

test('a request ends at its deadline, with its statements', () =>
  whileLocked('Design', async (held) => {
    server.backend.limits.maxRequestSeconds = 0.3;
    for (const { errors } of [await owner.request(slow), (await owner.subscribe(slow).next()).value]) {
      expect(errors[0].extensions).toEqual({ code: 'LIMIT_EXCEEDED', limit: 'maxRequestSeconds' });
    }
    await held(0);
  }));

test('a mutation is stored and answered though it outlasts the deadline', async () => {
  server.backend.limits.maxRequestSeconds = 1;
  const [answer] = await whileLocked('Project', async (held) => {
    const creating = owner.mutate('projectCreate', { name: 'Late', teamId: owner.teamId }, 'project { name }');
    await held(1);
    // Its deadline comes later than the mutation's would.
    expect((await server.request(slow)).errors).toMatchObject([{ extensions: { limit: 'maxRequestSeconds' } }]);
    return [creating];
  });
  expect((await answer).project).toEqual({ name: 'Late' });
});

test('the server is ready while every connection for requests is taken', async () => {
  const { pool } = server.backend;
  const taken = await Promise.all(Array.from({ length: pool.options.max }, () => pool.connect()));
  const { status } = await fetch(`${server.url}/readyz`);
  taken.forEach((client) => client.release());
  expect(status).toBe(200);
});

test('pages too large for one statement are read in parts, each for its own owner', async () => {
  const member = await newTeam(server);
  const made = [];
  for (const name of ['North', 'South', 'East']) made.push(await newScenario(member, { name }));
  const { scenarios } = await member.read(
    member.projectId,
    'scenarios(first: 3) { nodes { id versions(first: 5000) { nodes { id } } } }',
  );
  expect(Object.fromEntries(scenarios.nodes.map(({ id, versions }) => [id, versions.nodes]))).toEqual(
    Object.fromEntries(made.map(({ scenarioId, scenarioVersionId }) => [scenarioId, [{ id: scenarioVersionId }]])),
  );
});

test.each([
  'bindingJunctions(first: 1, tolerance: 1) { nodes { head } }',
  'links(first: 1, role: LOOP) { nodes { cost } }',
  'state { junctions(first: 1) { totalCount } }',
  'project { runs(first: 1, orderBy: { field: AUTHOR }) { nodes { id } } }',
])('the rows that %s reads count in the cost', async (field) => {
  const ask = (copies) => {
    const fields = Array.from({ length: copies }, (_, n) => `a${n}: ${field}`).join(' ');
    return owner.request(`{ project(id: "${owner.projectId}") { designs(first: 1000) { nodes { ${fields} } } } }`);
  };
  expect((await ask(1)).errors).toBeUndefined();
  expect((await ask(50)).errors).toMatchObject([{ extensions: { limit: 'maxCost' } }]);
});
