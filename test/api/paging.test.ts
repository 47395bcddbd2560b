import { beforeAll, describe, expect, test } from '@jest/globals';
import { getNamedType, isObjectType } from 'graphql';
import { schema } from '../../src/api/schema.js';
import { useServer } from '../support/server.ts';
import { newScenario, newTeam, VILLAGE_NETWORK } from '../support/teams.ts';

const server = useServer({ worker: false });
const NAMES = ['A', 'B', 'C', 'D', 'E'];
let owner, scenario;

beforeAll(async () => {
  owner = await newTeam(server);
  const junctions = NAMES.map((id) => ({ id, elevation: 0, demand: 1 }));
  const links = NAMES.map((id) => ({ id, from: 'R', to: id, length: 10 }));
  for (const name of NAMES.toReversed()) {
    scenario = await newScenario(owner, { name, network: { ...VILLAGE_NETWORK, junctions, links } });
  }
  for (const name of NAMES) await server.backend.db.user.create({ data: { name } });
});

test('every connection pages both ways', () => {
  const fields = Object.values(schema.getTypeMap())
    .filter(isObjectType)
    .flatMap((type) => Object.values(type.getFields()))
    .filter(({ type }) => getNamedType(type).name.endsWith('Connection'));
  expect(fields.length).toBeGreaterThan(50);
  for (const { name, args } of fields) {
    const types = Object.fromEntries(args.map((argument) => [argument.name, String(argument.type)]));
    expect([name, types]).toMatchObject([name, { first: 'Int', after: 'String', last: 'Int', before: 'String' }]);
  }
});

const ARGUMENTS = 'first: $first, after: $after, last: $last, before: $before';
const pageOf = (name) => `(${ARGUMENTS}) { edges { cursor node { name: ${name} } }
  pageInfo { hasPreviousPage hasNextPage startCursor endCursor } }`;
const ask = (client, selection, variables) =>
  client.call(`query ($first: Int, $after: String, $last: Int, $before: String) { ${selection} }`, variables);

describe.each([
  [
    'a stored list, newest first',
    async (page) =>
      (await ask(owner, `project(id: "${owner.projectId}") { scenarios${pageOf('name')} }`, page)).scenarios,
  ],
  [
    "a network's list",
    async (page) => {
      const selection = `networkVersion(id: "${scenario.networkVersionId}") { model { junctions${pageOf('id')} } }`;
      return (await ask(owner, selection, page)).model.junctions;
    },
  ],
])('%s', (_, read) => {
  test.each([
    [{}, 'ABCDE', false, false],
    [{ first: null }, 'ABCDE', false, false],
    [{ last: 2 }, 'DE', true, false],
    [{ first: null, last: 2, before: 'D' }, 'BC', true, true],
    [{ last: 2, before: 'C' }, 'AB', false, true],
    [{ last: 2, before: 'A' }, '', false, true],
    [{ last: 0 }, '', true, false],
    [{ last: 9, after: 'A', before: 'E' }, 'BCD', false, true],
    [{ first: 2, after: 'A', before: 'E' }, 'BC', true, true],
    [{ first: 2, before: 'C' }, 'AB', false, false],
    [{ first: 2, after: 'D', before: 'B' }, '', true, false],
  ])('answers %j', async (request, names, hasPreviousPage, hasNextPage) => {
    const cursors = Object.fromEntries((await read({})).edges.map(({ node, cursor }) => [node.name, cursor]));
    expect(await read({ ...request, after: cursors[request.after], before: cursors[request.before] })).toEqual({
      edges: [...names].map((name) => ({ cursor: cursors[name], node: { name } })),
      pageInfo: {
        hasPreviousPage,
        hasNextPage,
        startCursor: cursors[names.at(0)] ?? null,
        endCursor: cursors[names.at(-1)] ?? null,
      },
    });
  });

  test.each([
    [{ last: -1 }, /last.+must not be negative/],
    [{ last: 1, before: '?' }, /before.+is not a cursor/],
    [{ first: 50, last: 1 }, /not both/],
    [{ last: 10_001 }, /page is 10001/],
  ])('refuses %j', (request, message) => expect(read(request)).rejects.toThrow(message));
});

test('a list that is oldest first has its newest last', async () => {
  const { edges } = await ask(server, `users${pageOf('name')}`, { last: 3 });
  expect(edges.map(({ node }) => node.name)).toEqual(['C', 'D', 'E']);
});

test('nested pages from the end multiply towards the cost limit', async () => {
  const nested = 'viewer { teams(last: 2000) { nodes { projects(last: 2000) { nodes { id } } } } }';
  await expect(owner.call(`{ ${nested} }`)).rejects.toThrow(/cost is 8\d{6};/);
});
