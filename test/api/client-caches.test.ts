import { beforeAll, describe, expect, test } from '@jest/globals';
import { getNamedType, isObjectType } from 'graphql';
import { schema } from '../../src/api/schema.js';
import { apolloTypePolicies, relayGetDataID } from '../../src/client-caches.js';
import { apolloClient, compileForRelay, relayClient } from '../support/graphql-clients.ts';
import { useServer } from '../support/server.ts';
import { file, newScenario, newTeam, VILLAGE_NETWORK, VILLAGE_TERMS } from '../support/teams.ts';

const server = useServer({ concurrency: 1 });

/** Every type whose `id` is the engineer's own. */
const LOCAL_TYPES = Object.values(schema.getTypeMap())
  .filter((type) => isObjectType(type) && type.getFields().id && getNamedType(type.getFields().id.type).name !== 'ID')
  .map(({ name }) => name);

/** The same ids whatever `n` is, and a value that follows `n` in every element. */
const contentOf = (n) => ({
  network: {
    units: VILLAGE_NETWORK.units,
    sources: [{ id: 'R', head: 50 + n }],
    junctions: ['1', '2', '3'].map((id) => ({ id, elevation: 0, demand: n })),
    links: [{ id: '1', from: 'R', to: '1', length: 100 * n }],
    pumps: [{ id: '2', from: '1', to: '2', power: n }],
    valves: [{ id: '3', from: '2', to: '3', type: 'TCV', diameter: 100, setting: n }],
    operation: {
      times: { duration: 7200, hydraulicStep: 3600, patternStep: 3600 },
      patterns: [{ id: '1', multipliers: [n] }],
      rules: [
        {
          id: '1',
          conditions: [n, n + 5].map((value) => ({
            object: 'NODE',
            id: '1',
            attribute: 'PRESSURE',
            relation: '<',
            value,
          })),
          actions: [{ link: '2', status: 'OPEN' }],
          priority: n,
        },
      ],
    },
  },
  loadings: ['1', '2'].map((id) => ({ id, demandFactor: n, junctions: [{ id: '1', demand: n * Number(id) }] })),
});

const elements = (key) => `problem { id
  loadings { __typename id ${key} demandFactor junctions { nodes { __typename id ${key} demand } } }
  network {
    sources { nodes { __typename id ${key} head } }
    junctions { nodes { __typename id ${key} demand } }
    links { nodes { __typename id ${key} length } }
    pumps { nodes { __typename id ${key} power } }
    valves { nodes { __typename id ${key} setting } }
    operation {
      patterns { nodes { __typename id ${key} multipliers } }
      rules { nodes { __typename id ${key} priority conditions { __typename id value } } } } } }`;
const ofVersion = (name, selection) => `query ${name}Query($id: ID!) { scenarioVersion(id: $id) { id ${selection} } }`;
const QUERIES = {
  Keyed: ofVersion('Keyed', elements('cacheKey')),
  Plain: ofVersion('Plain', elements('')),
  Demands: ofVersion('Demands', 'problem { network { junctions { nodes { id demand } } } }'),
  Units: ofVersion('Units', 'problem { id network { units { flow } operation { times { duration } } } }'),
  Model: ofVersion('Model', 'networkVersion { id model { junctions { nodes { cacheKey elevation } } } }'),
  Both: ofVersion('Both', 'networkVersion { id model { junctions { nodes { cacheKey demand } } } }'),
};

let member, versions, compiled;
beforeAll(async () => {
  member = await newTeam(server);
  versions = [];
  for (const n of [1, 2]) versions.push({ id: (await newScenario(member, contentOf(n))).scenarioVersionId });
  compiled = compileForRelay(QUERIES);
});

const demandsOf = (data) => data.scenarioVersion.problem.network.junctions.nodes.map(({ demand }) => demand);

test('every type whose id repeats has settings for both clients, and is tried here', async () => {
  const answer = JSON.stringify(await member.call(QUERIES.Plain, versions[0]));
  expect(LOCAL_TYPES).toContain('Junction');
  for (const type of LOCAL_TYPES) {
    expect([type, apolloTypePolicies[type]?.keyFields?.({ id: '1' })]).toEqual([type, false]);
    expect([type, relayGetDataID({ id: '1' }, type)]).toEqual([type, undefined]);
    expect(answer).toContain(`"__typename":"${type}"`);
  }
});

describe.each([
  ['Apollo Client', (isSet) => apolloClient(member, QUERIES, isSet ? apolloTypePolicies : undefined)],
  ['Relay', (isSet) => relayClient(member, compiled, isSet ? relayGetDataID : undefined)],
])('%s', (_, open) => {
  test.each([['Plain'], ['Keyed'], ['Plain', 'Keyed', 'Units'], ['Keyed', 'Plain', 'Units']].map((names) => [names]))(
    'keeps two versions apart, and whole, after the queries %j',
    async (names) => {
      const client = open(true);
      for (const name of names) for (const version of versions) await client.fetch(name, version);
      expect(versions.map((version) => demandsOf(client.cached('Plain', version)))).toEqual([
        [1, 1, 1],
        [2, 2, 2],
      ]);
      for (const version of versions) {
        expect(client.cached('Plain', version)).toMatchObject((await member.request(QUERIES.Plain, version)).data);
      }
    },
  );

  test('shows one demand for both versions without the settings', async () => {
    const client = open(false);
    for (const version of versions) await client.fetch('Demands', version);
    expect(demandsOf(client.cached('Demands', versions[0]))).toEqual([2, 2, 2]);
  });

  test('keeps one record of a junction that is reached in two ways', async () => {
    const client = open(true);
    for (const name of ['Keyed', 'Model']) await client.fetch(name, versions[1]);
    expect(client.cached('Both', versions[1]).scenarioVersion.networkVersion.model.junctions.nodes).toMatchObject([
      { demand: 2 },
      { demand: 2 },
      { demand: 2 },
    ]);
  });
});

test("a study's runs and each preview have problems and junctions of their own", async () => {
  const { scenarioVersionId } = await newScenario(member);
  const problem = 'problem { id network { junction(id: "A") { cacheKey demand } } }';
  const input = { scenarioVersionId, demandFactors: [2, 3], options: { method: 'THESIS' } };
  const { study } = await member.mutate('studyStart', input, `study { runs { nodes { ${problem} } } }`);
  const preview = () =>
    member.call(`query ($input: ImportPreviewInput!) { importPreview(input: $input) { ${problem} } }`, {
      input: { files: [file('village.json', { ...VILLAGE_NETWORK, ...VILLAGE_TERMS })] },
    });
  const problems = [
    await member.read(scenarioVersionId, problem),
    ...study.runs.nodes,
    await preview(),
    await preview(),
  ].map((each) => each.problem);
  expect(new Set(problems.map(({ id }) => id)).size).toBe(5);
  expect(new Set(problems.map(({ network }) => network.junction.cacheKey)).size).toBe(5);
  expect((await member.read(scenarioVersionId, problem)).problem).toEqual(problems[0]);
});
