import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { getPriority } from 'node:os';
import { afterAll, afterEach, beforeAll, describe, expect, test } from '@jest/globals';
import { Attempt, Foreground } from '../../../src/api/server/foreground.js';
import { Callers } from '../../../src/api/server/callers.js';
import { withConnection } from '../../../src/db/connection.js';
import { DEFAULT_LIMITS } from '../../../src/services/shared/limits.js';
import { metrics } from '../../../src/services/shared/metrics.js';
import { OpenIdProvider } from '../../../src/services/shared/openid-provider.js';
import { until } from '../../support/api-client.js';
import { useServer } from '../../support/server.ts';
import { newScenario, newTeam } from '../../support/teams.ts';
import { typedNetwork } from '../../support/typed-network.js';

const total = async (counter) => (await counter.get()).values.reduce((sum, { value }) => sum + value, 0);

/** What the work gives, and how many of its requests went to the background. */
async function counting(work) {
  const before = await total(metrics.backgroundRequests);
  const result = await work();
  return [result, (await total(metrics.backgroundRequests)) - before];
}

describe('a server', () => {
  const server = useServer({ worker: false, corsOrigins: ['https://app.example'] });
  const children = [];
  const noteChild = ({ process }) => children.push(process);
  let owner, other, town;
  const share = (work) => (server.backend.limits.maxForegroundWork = work);
  const junctions = (first, fields = 'id demand') =>
    `{ node(id: "${town.networkVersionId}") { ... on NetworkVersion { network: model {
      junctions(first: ${first}) { nodes { ${fields} } } } } } }`;
  const get = (path, options = {}) =>
    fetch(`${server.url}${path}`, {
      headers: { authorization: `Bearer ${owner.token}`, origin: 'https://app.example', 'x-request-id': 'mine' },
      ...options,
    });
  beforeAll(async () => {
    const provider = { name: 'Company', issuer: server.url, publicUrl: server.url, clientId: 'unused', domains: [] };
    server.backend.openId = new OpenIdProvider(provider, server.backend.log);
    [owner, other] = [await newTeam(server), await newTeam(server)];
    town = await newScenario(owner, { network: typedNetwork(3000) });
    // Its elements are now in memory, so only the length of a list can move a query of them.
    await owner.call(junctions(1));
    subscribe('child_process', noteChild);
  });
  afterEach(() => void share(Infinity));
  afterAll(() => unsubscribe('child_process', noteChild));

  test('answers a page that could be long but is not, and starts no process for it', async () => {
    share(DEFAULT_LIMITS.maxForegroundWork);
    const query = `{ project(id: "${other.projectId}") { designs(first: 10000) { nodes { id name } } } }`;
    expect(await counting(() => other.call(query))).toEqual([{ designs: { nodes: [] } }, 0]);
    expect(children).toEqual([]);
  });

  test('moves a long list to a process of lower priority, over HTTP and the socket, with no error counted', async () => {
    const nodes = typedNetwork(3000).junctions.map(({ id, demand }) => ({ id, demand: expect.closeTo(demand) }));
    const query = junctions(3000, 'id demand ...Again') + 'fragment Again on Junction { id demand }';
    const errors = await total(metrics.errors);
    share(2500);
    const overSocket = async () => (await owner.subscribe(query).next()).value;
    for (const ask of [() => owner.request(query), overSocket]) {
      expect(await counting(ask)).toEqual([{ data: { node: { network: { junctions: { nodes } } } } }, 1]);
    }
    expect(await total(metrics.errors)).toBe(errors);
    expect(children).toHaveLength(1);
    expect(getPriority(children[0].pid)).toBeGreaterThanOrEqual(10);
  });

  test('stores large typed input once, and a file of that size without moving it', async () => {
    share(DEFAULT_LIMITS.maxForegroundWork);
    const input = { projectId: other.projectId, name: 'Typed', network: typedNetwork(2000) };
    const [, moved] = await counting(() => other.mutate('networkCreate', input));
    expect(moved).toBe(1);
    expect(await other.read(other.projectId, 'networks { totalCount }')).toEqual({ networks: { totalCount: 1 } });
    const files = [{ name: 'a.json', contentBase64: Buffer.from(JSON.stringify(input)).toString('base64') }];
    expect((await counting(() => other.errors('networkImport', { projectId: other.projectId, files })))[1]).toBe(0);
  });

  test('moves a query of many tasks for threads', async () => {
    share(1000);
    const previews = ['a', 'b', 'c'].map(
      (name) =>
        `${name}: importPreview(input: { files: [{ name: "a.json", contentBase64: "e30=" }] }) { userErrors { code } }`,
    );
    const [{ data }, moved] = await counting(() => owner.request(`{ ${previews.join(' ')} }`));
    expect([Object.keys(data), moved]).toEqual([['a', 'b', 'c'], 1]);
  });

  test('moves a change before it begins if its answer could be long, and never afterwards', async () => {
    const create = (name, selection) => owner.mutate('projectCreate', { name, teamId: owner.teamId }, selection);
    share(DEFAULT_LIMITS.maxForegroundWork);
    const long = 'project { designs(first: 10000) { nodes { id name createdAt cost { total } author { id } } } }';
    expect((await counting(() => create('Moved', long)))[1]).toBe(1);
    await withConnection(server.databaseUrl, async (client) => {
      await client.query('BEGIN; LOCK "Project"');
      const creating = counting(() => create('Stayed', 'project { name }'));
      const held = `SELECT FROM pg_locks WHERE NOT granted AND relation = '"Project"'::regclass
        AND database = (SELECT oid FROM pg_database WHERE datname = current_database())`;
      await until('the change', async () => (await client.query(held)).rowCount);
      share(1);
      await client.query('COMMIT');
      expect(await creating).toMatchObject([{ project: { name: 'Stayed' } }, 0]);
    });
    expect(await server.backend.db.project.count({ where: { name: { in: ['Moved', 'Stayed'] } } })).toBe(2);
  });

  test('gives the same status, headers and bytes from either place', async () => {
    const paths = [
      `/downloads/${town.scenarioVersionId}/JSON`,
      '/downloads/Design_nothing/INP',
      `/graphql?query=${encodeURIComponent('{ viewer { user { name } } server { openIdProviderName } }')}`,
      '/graphql?query={nothing}',
    ];
    async function answerAt(path) {
      const response = await get(path);
      const headers = [...response.headers].filter(([name]) => name !== 'date');
      return { status: response.status, headers, text: await response.text() };
    }
    const here = await Promise.all(paths.map(answerAt));
    expect(here.map(({ status }) => status)).toEqual([200, 404, 200, 400]);
    const errors = await total(metrics.errors);
    share(1);
    expect(await counting(() => Promise.all(paths.map(answerAt)))).toEqual([here, 4]);
    await until('its errors to be counted', async () => (await total(metrics.errors)) === errors + 2, 10);
    expect(await other.request(junctions(1))).toEqual({ data: { node: null } });
  });

  test("moves a subscription's events, in order", async () => {
    const runId = await owner.startRun(await newScenario(owner));
    await owner.mutate('runCancel', { runId });
    const eventsOf = async () => (await owner.watch(runId).ended).map((event) => ({ ...event, at: 0 }));
    const here = await eventsOf();
    expect(here.at(-1)).toMatchObject({ status: 'CANCELLED' });
    share(1);
    expect(await counting(eventsOf)).toEqual([here, here.length]);
  });

  test('ends statements when their client goes, and replaces a process that dies', () =>
    withConnection(server.databaseUrl, async (client) => {
      await client.query('BEGIN; LOCK "Design"');
      const sql = `SELECT FROM pg_locks WHERE NOT granted AND relation = '"Design"'::regclass
        AND database = (SELECT oid FROM pg_database WHERE datname = current_database())`;
      const held = (count) => until(`${count} statements`, async () => (await client.query(sql)).rowCount === count);
      const path = `/graphql?query=${encodeURIComponent(`{ project(id: "${owner.projectId}") { designs { totalCount } } }`)}`;
      share(1);
      const leaving = new AbortController();
      get(path, { signal: leaving.signal }).catch(() => {});
      await held(1);
      leaving.abort();
      await held(0);

      const lost = get(path);
      await held(1);
      // While one caller keeps a process busy, another gets its own.
      expect(await other.call('{ viewer { user { id } } }')).toEqual({ user: { id: other.userId } });
      expect(children).toHaveLength(2);
      server.backend.log.level = 'silent';
      children[0].kill('SIGKILL');
      expect((await lost).status).toBe(503);
      await until('its end', () => children[0].signalCode);
      await client.query('COMMIT');
      expect((await (await get(path)).json()).data.project.designs.totalCount).toBe(0);
    }));
});

describe("a caller's share", () => {
  let now;
  function withShareOf100(...callers) {
    now = 0;
    const foreground = new Foreground({ maxForegroundWork: 100 }, () => now);
    callers.forEach((caller) => foreground.arrive(caller));
    return (caller, work, circumstances) => {
      const attempt = new Attempt(foreground, caller, circumstances);
      attempt.commitTo(work);
      if (!attempt.moved) attempt.spend(work);
      return attempt.moved ? 'moved' : 'here';
    };
  }

  test('is its own, is used up over several requests, and comes back in 2 s', () => {
    const ask = withShareOf100('a', 'b');
    expect([ask('a', 50), ask('a', 50), ask('a', 50), ask('b', 100)]).toEqual(['here', 'here', 'moved', 'here']);
    now = 1000;
    expect([ask('a', 80), ask('a', 50)]).toEqual(['moved', 'here']);
  });

  test('lasts for five times as much in light requests, which alone stay while others are in the background', () => {
    const ask = withShareOf100('a', 'b');
    const hasWorkInBackground = true;
    expect([ask('b', 11, { hasWorkInBackground }), ask('b', 10, { hasWorkInBackground })]).toEqual(['moved', 'here']);
    expect(Array.from({ length: 60 }, () => ask('a', 10)).indexOf('moved')).toBe(50);
  });

  test('bounds only each request, at five shares, once the others have left', () => {
    const ask = withShareOf100('b', 'a');
    expect(ask('a', 500)).toBe('moved');
    now = 31_000;
    expect([ask('a', 500), ask('a', 500), ask('a', 501)]).toEqual(['here', 'here', 'moved']);
  });

  test('of checking socket documents refuses what would wait too long', async () => {
    const callers = new Callers(DEFAULT_LIMITS, () => 0);
    ['a', 'b'].forEach((caller) => callers.admit(caller));
    await callers.paceDocument('a', 100_000);
    await expect(callers.paceDocument('a', 550_000)).rejects.toMatchObject({
      extensions: { code: 'RATE_LIMITED', retryAfterSeconds: 1 },
    });
    await callers.paceDocument('b', 100_000);
  });
});
