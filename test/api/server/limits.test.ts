import { readFileSync } from 'node:fs';
import { afterEach, describe, expect, test } from '@jest/globals';
import { buildSchema, getIntrospectionQuery, parse } from 'graphql';
import { Callers } from '../../../src/api/server/callers.js';
import { sizeOf } from '../../../src/api/server/operation-size.js';
import { DEFAULT_LIMITS } from '../../../src/services/shared/limits.js';
import { TEST_LIMITS } from '../../support/database.ts';
import { useServer } from '../../support/server.ts';
import { addMember, clientFor, newScenario, newTeam } from '../../support/teams.ts';

const server = useServer({ worker: false });
afterEach(() => void Object.assign(server.backend.limits, TEST_LIMITS));

const times = (count, text) => Array.from({ length: count }, (_, index) => text(index)).join(' ');
const overSocket = (query, variables) =>
  server
    .subscribe(query, variables)
    .next()
    .then(
      ({ value }) => value,
      (errors) => ({ errors }),
    );

const NESTED = 'query ($n: Int) { viewer { teams(first: $n) { nodes { projects(first: $n) { nodes { id } } } } } }';
const DOUBLING = `{ ...F0 } ${times(40, (n) => `fragment F${n} on Query { ...F${n + 1} ...F${n + 1} }`)} fragment F40 on Query { __typename }`;

describe.each([
  ['HTTP', (query, variables?) => server.request(query, variables)],
  ['the socket', overSocket],
])('over %s', (_, send) => {
  test.each([
    ['tokens', `{ ${times(11_000, (n) => `f${n}`)} }`, {}, /more tha[nt] 10000 tokens/],
    [
      'depth',
      `{ scenarioVersion(id: 1) { ${'parent { '.repeat(19)} id ${'}'.repeat(19)} } }`,
      {},
      /depth is 21; the limit is 20/,
    ],
    ['aliases', `{ ${times(51, (n) => `a${n}: __typename`)} }`, {}, /aliases is 51/],
    ['page size', 'query ($n: Int) { users(first: $n) { nodes { id } } }', { n: 10_001 }, /page is 10001/],
    ['cost, with variables applied', NESTED, { n: 2000 }, /cost is \d+; the limit/],
    ['cost, with fragments that double', DOUBLING, {}, /cost is 1099511627776/],
    ['repeats', `{ ${times(3000, () => '__typename')} }`, {}, /"__typename" 3000 times/],
    ['variables', NESTED, { n: 'many' }, /\$n.*invalid value/],
  ])('the limit on %s holds', async (_, query, variables, message) => {
    const { data, errors } = await send(query, variables);
    expect([data, errors[0].message]).toEqual([undefined, expect.stringMatching(message)]);
  });

  test.each([
    ['Boolean', '{ nodes { projects(includeArchived: $v) { totalCount } } }'],
    ['Boolean = true', '{ totalCount @skip(if: $v) }'],
    ['OrderDirection', '{ nodes { runs(orderBy: { field: COST, direction: $v }) { totalCount } } }'],
  ])('a null %s in a place that takes none is named', async (type, selection) => {
    expect((await send(`query ($v: ${type}) { viewer { teams ${selection} } }`, { v: null })).errors).toMatchObject([
      { message: expect.stringMatching(/^Argument "\w+"/), extensions: { code: 'BAD_USER_INPUT' } },
    ]);
  });

  test('the networks that one operation opens are counted, however small its pages', async () => {
    const owner = await newTeam(server);
    for (const name of ['North', 'South']) await newScenario(owner, { name });
    await addMember(owner, clientFor(server, server.adminToken), 'VIEWER');
    const ask = (first, selection) =>
      send(`{ project(id: "${owner.projectId}") { networks(first: ${first}) { nodes {
        latestVersion { model { sources(first: 1) { ${selection} } } } } } } }`);
    // Each has three nodes and three links.
    server.backend.limits.maxElements = 11;
    expect((await ask(2, 'nodes { id }')).errors).toMatchObject([{ extensions: { limit: 'maxElements' } }]);
    expect([(await ask(1, 'nodes { id }')).errors, (await ask(2, 'totalCount')).errors]).toEqual([
      undefined,
      undefined,
    ]);
  });

  test('a small page of the same query, and introspection, pass', async () => {
    expect((await send(NESTED, { n: 20 })).errors).toBeUndefined();
    expect((await send(getIntrospectionQuery())).errors).toBeUndefined();
  });
});

test('cost counts each value that the answer could hold', () => {
  const document = parse('{ users(first: 7) { totalCount nodes { id name } } }');
  const schema = buildSchema(readFileSync('schema.graphql', 'utf8'));
  // The connection and its count, then seven users of two fields each.
  expect(sizeOf(schema, document, document.definitions[0], {})).toMatchObject({ cost: 2 + 7 * 3, depth: 3 });
});

test('a body over the limit is refused, with or without a stated length, and sooner for a stranger', async () => {
  server.backend.limits.maxBodyBytes = 1_000_000;
  const send = async (bytes, token, streamed = false) => {
    const text = JSON.stringify({ query: '{ __typename }', variables: { padding: 'x'.repeat(bytes) } });
    const headers = { 'content-type': 'application/json', authorization: `Bearer ${token}` };
    const body = streamed ? new Blob([text]).stream() : text;
    return (await fetch(`${server.url}/graphql`, { method: 'POST', headers, body, duplex: 'half' })).status;
  };
  const { adminToken } = server;
  const statuses = [
    await send(500_000, adminToken),
    await send(500_000, 'wrong'),
    await send(2e6, adminToken),
    await send(2e6, adminToken, true),
  ];
  expect(statuses).toEqual([200, 413, 413, 413]);
});

test('a message over the limit closes its socket', async () => {
  expect((await overSocket('{ __typename }', { padding: 'x'.repeat(200_000) })).errors).toMatchObject({ code: 1009 });
});

test('HTTP and the socket draw on one rate, and other callers keep theirs', async () => {
  server.backend.limits.maxRequestsPerMinute = 3;
  const socket = server.socket(server.adminToken, { lazyCloseTimeout: 60_000 });
  const ask = () => socket.iterate({ query: '{ __typename }' }).next();
  await ask();
  expect((await server.request('{ __typename }')).errors).toBeUndefined();
  await expect(ask()).rejects.toMatchObject([{ extensions: { code: 'RATE_LIMITED' } }]);
  const refused = await fetch(`${server.url}/graphql?query={__typename}`, {
    headers: { authorization: `Bearer ${server.adminToken}` },
  });
  expect([refused.status, Number(refused.headers.get('retry-after')) > 0]).toEqual([429, true]);
  expect((await server.request('{ __typename }', {}, null)).errors).toBeUndefined();
  await socket.dispose();
});

test('the allowance refills evenly, and a large answer uses more of it', () => {
  let now = 0;
  const callers = new Callers({ ...DEFAULT_LIMITS, maxRequestsPerMinute: 60 }, () => now);
  callers.chargeAnswer('a', 6_000_000);
  expect(() => callers.admit('a')).toThrow('Try again in 1 s');
  now = 1001;
  callers.admit('a');
  expect(() => callers.admit('a')).toThrow(/60 requests a minute/);
});

test('past the rate, a large message on a socket holds back the next, and a small one does not', async () => {
  const callers = new Callers({ ...DEFAULT_LIMITS, maxRequestsPerMinute: 600 }, () => 0);
  const order: string[] = [];
  const large = callers.pace('a', 60_100_000).then(() => order.push('large'));
  await callers.pace('a', 1000).then(() => order.push('small'));
  await large;
  expect(order).toEqual(['small', 'large']);
  expect(() => callers.admit('a')).toThrow(/600 requests a minute/);
});

test("a caller's requests beyond the concurrent limit wait, and nobody else's do", async () => {
  const callers = new Callers({ ...DEFAULT_LIMITS, maxConcurrentRequests: 1 });
  const order: string[] = [];
  let finish;
  const slow = callers.inTurn('a', () => new Promise((resolve) => (finish = resolve)));
  const waiting = callers.inTurn('a', async () => order.push('a'));
  await callers.inTurn('b', async () => order.push('b'));
  finish();
  await Promise.all([slow, waiting]);
  expect(order).toEqual(['b', 'a']);
});
