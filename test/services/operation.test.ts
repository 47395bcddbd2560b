// A model's operation in versions: stored, edited, compared and given back.
import { beforeAll, expect, test } from '@jest/globals';
import { useServer } from '../support/server.ts';
import { file, newScenario, newTeam, VILLAGE_NETWORK } from '../support/teams.ts';
import { importModel, TOWER_MODEL } from '../support/tower-model.ts';

const server = useServer({ worker: false });
let owner;
beforeAll(async () => void (owner = await newTeam(server)));

const near = (value) => expect.closeTo(value, 6);
const MODEL = `problem { checkedFor servicePressure network {
  sources { nodes { id head headPattern tank { elevation minLevel maxLevel diameter canOverflow } } }
  junctions { nodes { id demand demands { base pattern } } }
  links { nodes { id given { diameter } } }
  pumps { nodes { speed closed } }
  operation { times { duration patternStep } demandMultiplier momentHours
    patterns { totalCount nodes { id multipliers } }
    controls { nodes { number link status setting time node above disabled } }
    rules { nodes { id conditions { object id attribute relation value } actions { link status } } } } } }`;
const problemOf = async (versionId) => (await owner.read(versionId, MODEL)).problem;
const townIn = async (versionId) => (await problemOf(versionId)).network.junctions.nodes[1];

async function revised({ scenarioId }, input, expectedVersion = 1) {
  const revision = { scenarioId, expectedVersion, ...input };
  return (await owner.mutate('scenarioRevise', revision, 'scenarioVersion { id }')).scenarioVersion.id;
}
const edited = (scenario, network, version) => revised(scenario, { edits: { network } }, version);

async function changes(baseId, otherId) {
  const query = `query ($baseId: ID!, $otherId: ID!) { scenarioDifference(baseId: $baseId, otherId: $otherId) {
    changes { nodes { kind part elementId field before after } } } }`;
  return (await owner.call(query, { baseId, otherId })).changes.nodes;
}
const outline = (list) =>
  list.map(({ kind, part, elementId, field }) => [kind, part, elementId, field].filter(Boolean).join(' '));

async function download(id, format) {
  const { downloadPath } = await owner.read(id, `downloadPath(format: ${format})`);
  const headers = { authorization: `Bearer ${owner.token}` };
  return (await fetch(new URL(downloadPath, server.url), { headers })).text();
}

test('an imported model is read back whole, in its own units', async () => {
  const { checkedFor, servicePressure, network } = await problemOf((await importModel(owner)).scenarioVersionId);
  expect([checkedFor, servicePressure]).toEqual(['WHOLE_RUN', 'WHERE_DRAWN']);
  expect(network.sources.nodes[1]).toMatchObject({
    head: 115,
    tank: { elevation: 100, minLevel: 0, maxLevel: 20, diameter: 50, canOverflow: false },
  });
  expect(network.junctions.nodes[1]).toEqual({ id: 'Town', demand: 0.5, demands: [{ base: 1, pattern: 'day' }] });
  expect(network.links.nodes[0].given).toEqual({ diameter: 12 });
  const level = { object: 'NODE', id: 'Tower', attribute: 'LEVEL' };
  expect(network.operation).toMatchObject({
    times: { duration: 86_400, patternStep: 21_600 },
    momentHours: null,
    patterns: { totalCount: 1, nodes: [{ id: 'day', multipliers: [0.5, 1, 1.5, 1] }] },
    controls: {
      nodes: [
        { number: 1, link: 'Lift', status: 'OPEN', time: 21_600, disabled: false },
        { number: 2, link: 'Lift', status: 'CLOSED', node: 'Tower', above: 19 },
      ],
    },
    rules: {
      nodes: [
        {
          id: 'low',
          conditions: [
            { ...level, relation: '<', value: 5 },
            { ...level, relation: '>', value: 1 },
          ],
          actions: [{ link: 'Lift', status: 'OPEN' }],
        },
      ],
    },
  });
});

test('one moment of a model says so, and takes the import options of the command line', async () => {
  const energy = { pricePerKilowattHour: 0.1, years: 20, discountRate: 0.05, useTariffs: true };
  const { scenarioVersionId } = await importModel(owner, { timeHours: 12, servicePressure: 'EVERYWHERE', energy });
  expect(await problemOf(scenarioVersionId)).toMatchObject({
    checkedFor: 'ONE_MOMENT',
    servicePressure: 'EVERYWHERE',
    network: { operation: { momentHours: 12 }, junctions: { nodes: [{}, { demand: 1.5 }] } },
  });
  const { problem } = await owner.read(scenarioVersionId, `problem { energy { ${Object.keys(energy).join(' ')} } }`);
  expect(problem.energy).toEqual(energy);
});

test("a typed operation is kept, with each setting in its valve's unit", async () => {
  const valve = { from: 'A', to: 'B', diameter: 100, setting: 3 };
  const network = {
    ...VILLAGE_NETWORK,
    valves: [{ ...valve, id: 'Meter', type: 'FCV' }],
    operation: {
      times: { duration: 7200, hydraulicStep: 3600, patternStep: 3600 },
      controls: [{ link: 'Meter', setting: 4, time: 3600 }],
      options: { trials: 50, flowChange: 0.2 },
    },
  };
  const scenario = await newScenario(owner, { network });
  const { operation } = (await problemOf(scenario.scenarioVersionId)).network;
  expect(operation).toMatchObject({ patterns: { nodes: [] }, controls: { nodes: [{ setting: 4 }] } });

  const leak = { link: 'R-A', area: 2, expansion: 0.1 };
  const id = await edited(scenario, { operation: { options: { trials: 60 }, leaks: { add: [leak] } } });
  const selection = 'options { trials flowChange } leaks { nodes { link area expansion } }';
  expect(
    (await owner.read(id, `problem { network { operation { ${selection} } } }`)).problem.network.operation,
  ).toEqual({
    options: { trials: 60, flowChange: 0.2 },
    leaks: { nodes: [leak] },
  });
  expect(outline(await changes(scenario.scenarioVersionId, id))).toEqual([
    'CHANGED OPERATION options.trials',
    'ADDED LINKS R-A leak',
  ]);
});

test('a steady network is given a run by edits', async () => {
  const id = await edited(await newScenario(owner), {
    junctions: { change: [{ id: 'B', demands: [{ base: 4, pattern: 'day' }] }] },
    operation: {
      times: { duration: 7200, hydraulicStep: 3600, patternStep: 3600 },
      patterns: { add: [{ id: 'day', multipliers: [2, 3] }] },
      demandMultiplier: 1.5,
    },
  });
  const { checkedFor, network } = await problemOf(id);
  expect(checkedFor).toBe('WHOLE_RUN');
  expect(network.junctions.nodes).toEqual([
    { id: 'A', demand: near(15), demands: null },
    { id: 'B', demand: near(12), demands: [{ base: 4, pattern: 'day' }] },
  ]);
});

test('an edit elsewhere changes and stores nothing of the operation, and lists carry none of it', async () => {
  const scenario = await importModel(owner);
  const stored = async () =>
    (await server.backend.db.networkPart.findMany()).map(({ hash, list }) => `${list} ${hash}`);
  const before = await stored();
  const id = await edited(scenario, { links: { change: [{ id: 'Feed', length: 1234 }] } });
  expect(outline(await changes(scenario.scenarioVersionId, id))).toEqual(['CHANGED LINKS Feed length']);
  expect((await stored()).filter((part) => !before.includes(part))).toEqual([expect.stringMatching(/^links /)]);
  const rows = [await server.backend.db.networkVersion.findMany(), await server.backend.db.scenarioVersion.findMany()];
  expect(JSON.stringify(rows)).not.toMatch(/Lift|Water tower|"day"/);
  expect(await download(id, 'INP')).toMatch(/Water tower/);
});

test('edits of times, patterns, controls and rules are each a difference', async () => {
  const scenario = await importModel(owner);
  const level = { object: 'NODE', id: 'Tower', attribute: 'LEVEL' };
  const conditions = [
    { ...level, relation: '<', value: 6 },
    { ...level, relation: '>', value: 1 },
  ];
  const operation = {
    times: { duration: 172_800 },
    patterns: { change: [{ id: 'day', multipliers: [0.5, 1, 2, 1] }] },
    controls: { remove: [2], add: [{ link: 'Lift', status: 'CLOSED', node: 'Tower', above: 18 }] },
    rules: { change: [{ id: 'low', conditions }] },
  };
  const id = await revised(scenario, { edits: { servicePressure: 'EVERYWHERE', network: { operation } } });
  const found = await changes(scenario.scenarioVersionId, id);
  expect(outline(found)).toEqual([
    'CHANGED SERVICE_PRESSURE',
    'CHANGED OPERATION times.duration',
    'CHANGED PATTERNS day multipliers',
    'REMOVED CONTROLS 2',
    'ADDED CONTROLS 2',
    'CHANGED RULES low conditions',
  ]);
  expect([found[3].before.above, found[4].after.above]).toEqual([19, 18]);
});

test.each([
  ['a pattern', { operation: { patterns: { change: [{ id: 'day', multipliers: [2, 1] }] } } }, 2, 1],
  ['the multiplier', { operation: { demandMultiplier: 3 } }, 1.5, 1],
  ['where the patterns start', { operation: { times: { patternStart: 43_200 } } }, 1.5, 1],
  ['a category', { junctions: { change: [{ id: 'Town', demands: [{ base: 4, pattern: 'day' }] }] } }, 2, 4],
  ['every demand', { scaleDemands: 2 }, 1, 2],
])('the demand at the start follows an edit of %s', async (_, network, demand, base) => {
  const town = await townIn(await edited(await importModel(owner), network));
  expect(town).toEqual({ id: 'Town', demand: near(demand), demands: [{ base: near(base), pattern: 'day' }] });
});

test('a demand that was edited keeps its growth through a later edit of its pattern', async () => {
  const scenario = await importModel(owner);
  await edited(scenario, { junctions: { change: [{ id: 'Town', demand: 1 }] } });
  const id = await edited(scenario, { operation: { patterns: { change: [{ id: 'day', multipliers: [3, 1] }] } } }, 2);
  expect(await townIn(id)).toMatchObject({ demand: near(6), demands: [{ base: near(2) }] });
});

test('a head and a speed follow their patterns', async () => {
  const scenario = await importModel(owner);
  await edited(scenario, {
    sources: { change: [{ id: 'River', head: 10, headPattern: 'day' }] },
    pumps: { change: [{ id: 'Lift', speedPattern: 'day' }] },
  });
  const id = await edited(scenario, { operation: { patterns: { change: [{ id: 'day', multipliers: [0.9, 1] }] } } }, 2);
  const { sources, pumps } = (await problemOf(id)).network;
  expect([sources.nodes[0].head, pumps.nodes]).toEqual([near(18), [{ speed: 0.9, closed: false }]]);
});

test('what a control, rule or demand names cannot be removed alone', async () => {
  const { scenarioId } = await importModel(owner);
  const errors = (network) => owner.errors('scenarioRevise', { scenarioId, expectedVersion: 1, edits: { network } });
  const at = (...path) => ['input', 'edits', 'network', ...path];
  const unknown = (pattern, ...path) =>
    expect.objectContaining({ code: 'UNKNOWN_ID', message: expect.stringMatching(pattern), field: at(...path) });
  expect(await errors({ pumps: { remove: ['Lift'] } })).toEqual([
    unknown(/control.* 1.*"Lift"/i, 'pumps', 'remove', '0'),
    unknown(/control.* 2.*"Lift"/i, 'pumps', 'remove', '0'),
    unknown(/"low".*"Lift"/, 'pumps', 'remove', '0'),
  ]);
  expect(await errors({ operation: { patterns: { remove: ['day'] } } })).toEqual([
    unknown(/"Town".*"day"/, 'operation', 'patterns', 'remove', '0'),
  ]);
  expect(
    await errors({ operation: { controls: { remove: [3], add: [{ link: 'Nowhere', status: 'OPEN', time: 0 }] } } }),
  ).toEqual([
    unknown(/number 3/, 'operation', 'controls', 'remove', '0'),
    unknown(/"Nowhere"/, 'operation', 'controls', 'add', '0', 'link'),
  ]);
  expect((await errors({ operation: { times: { hydraulicStep: 0 } } }))[0].field).toEqual(
    at('operation', 'times', 'hydraulicStep'),
  );
  const operation = { controls: { remove: [1, 2] }, rules: { remove: ['low'] } };
  expect(await errors({ pumps: { remove: ['Lift'] }, operation })).toEqual([]);
});

test('a fork into another project, a problem file and a scenario on the network all keep the model', async () => {
  const { scenarioVersionId, networkVersionId } = await importModel(owner);
  const { project } = await owner.mutate('projectCreate', { name: 'Other' }, 'project { id }');
  const made = async (mutation, input) =>
    (
      await owner.mutate(
        mutation,
        { projectId: project.id, name: 'Copy', ...input },
        'scenario { latestVersion { id } }',
      )
    ).scenario.latestVersion.id;
  const files = [file('tower.json', await download(scenarioVersionId, 'JSON'))];
  expect(await changes(scenarioVersionId, await made('scenarioFork', { scenarioVersionId }))).toEqual([]);
  expect(await changes(scenarioVersionId, await made('scenarioImport', { files }))).toEqual([]);
  const bare = await changes(scenarioVersionId, await made('scenarioCreate', { networkVersionId }));
  expect(new Set(bare.map(({ part }) => part))).toEqual(new Set(['LIMITS', 'CATALOGUE']));
});

test('a revision by a model keeps the chosen service pressure, and shows what else its file changes', async () => {
  const scenario = await importModel(owner, { servicePressure: 'EVERYWHERE' });
  const files = [file('tower.inp', TOWER_MODEL.replace('Water tower', 'New tower'))];
  const id = await revised(scenario, { files, options: { toDesign: { all: true } } });
  expect((await changes(scenario.scenarioVersionId, id)).map(({ part }) => part)).toEqual(['EPANET_TEXT']);
});

test('a model that is imported as a network is not warned of a service pressure that nobody gave', async () => {
  const input = { projectId: owner.projectId, files: [file('tower.inp', TOWER_MODEL)] };
  const { warnings } = await owner.mutate('networkImport', input, 'warnings { message }');
  expect(JSON.stringify(warnings)).not.toContain('servicePressure');
});
