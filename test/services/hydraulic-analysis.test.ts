import { beforeAll, expect, test } from '@jest/globals';
import { useServer } from '../support/server.ts';
import { file, headLoss, newScenario, newTeam, VILLAGE_NETWORK } from '../support/teams.ts';

const server = useServer({ worker: false });
let owner;
beforeAll(async () => void (owner = await newTeam(server)));

const near = (value) => expect.closeTo(value, 3);
const [RA, AB] = VILLAGE_NETWORK.links.map((link) => ({ ...link, existing: { diameter: 100, roughness: 130 } }));
const NETWORK = {
  ...VILLAGE_NETWORK,
  junctions: [...VILLAGE_NETWORK.junctions, { id: 'Plot', elevation: 0, demand: 0 }],
  links: [RA, AB, { id: 'B-Plot', from: 'B', to: 'Plot', length: 50 }],
};

async function analysed(input) {
  const query = `query ($input: HydraulicAnalysisInput!) { hydraulicAnalysis(input: $input) {
    unreachedJunctionIds { nodes } userErrors { code field message }
    state { loadingId secondState { loadingId junctionId } sources { outflow } links { nodes { linkId flow } }
      junctions { nodes { junction { id } pressure margin } } } } }`;
  return (await owner.request(query, { input })).data.hydraulicAnalysis;
}

test('a network with no prices is solved as Hazen-Williams has it, and a dry junction is named', async () => {
  const { networkVersionId } = await newScenario(owner, { network: NETWORK, catalogue: null, limits: null });
  const atA = 50 - headLoss(100, 15, 100);
  expect(await analysed({ networkVersionId })).toEqual({
    userErrors: [],
    unreachedJunctionIds: { nodes: ['Plot'] },
    state: {
      loadingId: 'base',
      secondState: null,
      sources: [{ outflow: near(15) }],
      links: {
        nodes: [
          { linkId: 'R-A', flow: near(15) },
          { linkId: 'A-B', flow: near(5) },
        ],
      },
      junctions: {
        nodes: [
          { junction: { id: 'A' }, pressure: near(atA), margin: null },
          { junction: { id: 'B' }, pressure: near(atA - headLoss(100, 5, 100)), margin: null },
        ],
      },
    },
  });
});

test('a scenario is solved under the chosen loading, against its limits', async () => {
  const loadings = [{ id: 'day' }, { id: 'peak', demandFactor: 2 }];
  const { scenarioVersionId } = await newScenario(owner, { network: NETWORK, loadings });
  const { state } = await analysed({ scenarioVersionId, loadingId: 'peak' });
  expect(state.junctions.nodes[0].margin).toEqual(near(50 - headLoss(100, 30, 100) - 20));
  expect(await analysed({ scenarioVersionId, loadingId: 'night' })).toMatchObject({
    state: null,
    userErrors: [{ code: 'UNKNOWN_ID', field: ['input', 'loadingId'] }],
  });
});

test('a constant power behind a reducing valve is said to have a second state', async () => {
  const pipe = (from, to, length) => ({ ...RA, id: `${from}-${to}`, from, to, length });
  const network = {
    units: NETWORK.units,
    sources: [
      { id: 'R', head: 30 },
      { id: 'T', head: 55 },
    ],
    junctions: [...'ABCD'].map((id) => ({ id, elevation: 0, demand: id === 'D' ? 20 : 0 })),
    links: [pipe('R', 'A', 100), pipe('C', 'D', 100), pipe('T', 'D', 1000)],
    pumps: [{ id: 'P', from: 'A', to: 'B', power: 5 }],
    valves: [{ id: 'V', from: 'B', to: 'C', type: 'PRV', diameter: 200, setting: 25 }],
  };
  const { scenarioVersionId } = await newScenario(owner, { network });
  expect((await analysed({ scenarioVersionId })).state.secondState).toEqual({ loadingId: 'base', junctionId: 'B' });
});

test('a demand that the existing pipes do not reach is named', async () => {
  const network = { ...VILLAGE_NETWORK, links: [RA, VILLAGE_NETWORK.links[1]] };
  const { scenarioVersionId } = await newScenario(owner, { network });
  expect((await analysed({ scenarioVersionId })).userErrors).toEqual([
    { code: 'UNREACHABLE', field: ['input', 'scenarioVersionId'], message: expect.stringContaining('"B"') },
  ]);
});

test('a network with no existing pipe gets neither kind of analysis', async () => {
  const { scenarioVersionId } = await newScenario(owner);
  expect((await analysed({ scenarioVersionId })).userErrors).toMatchObject([{ code: 'MISSING' }]);
  expect(await owner.codes('failureAnalysisStart', { scenarioVersionId })).toEqual(['MISSING scenarioVersionId']);
});

test('an unfinished model is stored, says what it lacks, and is finished by edits', async () => {
  const model = '[JUNCTIONS]\nA 0 10\nB 0 5\n[PIPES]\nP A B 100 100 130\n[OPTIONS]\nUNITS LPS\n';
  const { project } = await owner.mutate('projectCreate', { name: 'Draft' }, 'project { id }');
  const upload = { projectId: project.id, name: 'Draft', files: [file('draft.inp', model)] };
  const { scenario } = await owner.mutate('scenarioImport', upload, 'scenario { id latestVersion { id gaps } }');
  const { id: scenarioVersionId, gaps } = scenario.latestVersion;
  expect(gaps).toEqual([expect.stringContaining('needs a source')]);
  expect((await analysed({ scenarioVersionId })).userErrors).toMatchObject([{ code: 'MISSING', message: gaps[0] }]);

  const revision = (expectedVersion, network) => ({ scenarioId: scenario.id, expectedVersion, edits: { network } });
  const revised = async (...edit) =>
    (await owner.mutate('scenarioRevise', revision(...edit), 'scenarioVersion { id gaps }')).scenarioVersion;
  expect((await revised(1, { sources: { add: [{ id: 'R', head: 50 }] } })).gaps).toEqual([
    expect.stringMatching(/"A".*no link leads to it.*"B"/),
  ]);
  const finished = await revised(2, { links: { add: [RA] } });
  expect(finished.gaps).toEqual([]);
  expect((await analysed({ scenarioVersionId: finished.id })).state.sources).toEqual([{ outflow: near(15) }]);
  expect(await owner.codes('scenarioRevise', revision(3, { links: { remove: ['P'] } }))).toEqual([
    expect.stringContaining('UNREACHABLE'),
  ]);
});

test('a pump beyond its curve is named', async () => {
  const pumps = [{ id: 'U', from: 'R', to: 'A', curve: [{ flow: 7, head: 10 }] }];
  const { networkVersionId } = await newScenario(owner, { network: { ...VILLAGE_NETWORK, links: [AB], pumps } });
  const query = `{ hydraulicAnalysis(input: { networkVersionId: "${networkVersionId}" }) { pumpIdsBeyondCurve } }`;
  expect((await owner.request(query)).data.hydraulicAnalysis).toEqual({ pumpIdsBeyondCurve: ['U'] });
});
