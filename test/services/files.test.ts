import { beforeAll, describe, expect, test } from '@jest/globals';
import { EXPORT_FORMATS, PROBLEM_FORMATS } from '../../src/formats/export/export-formats.js';
import { useServer } from '../support/server.ts';
import { file, newDesign, newScenario, newTeam, VILLAGE_NETWORK, VILLAGE_TERMS } from '../support/teams.ts';

const server = useServer({ concurrency: 1 });
let owner;
beforeAll(async () => void (owner = await newTeam(server)));

const INP = `[JUNCTIONS]\nA 0 10\nB 0 5\n[RESERVOIRS]\nR 50\n[PIPES]\nP1 R A 100 150 130\nP2 A B 100 100 130\n[OPTIONS]\nUnits LPS\n`;
const NODES = 'Id,Elevation,Demand,Head\nR,,,50\nA,0,10,\n';

const download = (path, token = owner.token) =>
  fetch(server.url + path, { headers: token ? { authorization: `Bearer ${token}` } : {} });
const preview = (input, selection) =>
  owner.call(`query ($input: ImportPreviewInput!) { importPreview(input: $input) { ${selection} } }`, { input });

/** One of everything that a problem can have, in units that all need converting. */
const EVERYTHING = {
  network: {
    units: { flow: 'GPM', length: 'FT', diameter: 'IN' },
    headLoss: { formula: 'DARCY_WEISBACH', relativeViscosity: 1.1 },
    sources: [{ id: 'R', head: 150, raiseCost: 900, maxSupply: 700, x: 1, y: 2 }],
    junctions: [
      {
        id: 'A',
        elevation: 3,
        demand: 100,
        minPressure: 50,
        maxPressure: 200,
        emitter: { coefficient: 0.3, exponent: 0.5 },
        x: 3,
        y: 4,
      },
      {
        id: 'Bé 水',
        elevation: 4,
        demand: 0.1234567890123,
        minPressure: 51,
        maxPressure: 201,
        emitter: { coefficient: 1, exponent: 0.5 },
        x: 5,
        y: 6,
      },
    ],
    links: [
      {
        ...{
          id: 'L',
          from: 'R',
          to: 'A',
          vertices: [{ x: 2, y: 2 }],
          length: 330,
          existing: { diameter: 6, roughness: 0.5 },
        },
        ...{
          allowParallel: true,
          closed: false,
          required: true,
          checkValve: true,
          minorLoss: 2,
          allowedDiameters: [8],
        },
        ...{ costFactor: 1.5, breakRate: 0.0001, breakRateFactor: 2, repairHours: 6, tag: 'rock' },
      },
    ],
    pumps: [
      { id: 'P', from: 'A', to: 'Bé 水', curve: [{ flow: 100, head: 30 }], speed: 0.9, closed: false },
      { id: 'S', from: 'R', to: 'A', site: { efficiency: 0.7, costPerKilowatt: 800, maxHead: 90 } },
    ],
    valves: [{ id: 'V', from: 'A', to: 'Bé 水', type: 'FCV', diameter: 4, setting: 60, minorLoss: 1, status: 'OPEN' }],
  },
  currency: 'USD',
  catalogue: [{ diameter: 8, cost: 12.3, roughness: 0.005 }],
  limits: { minPressure: 45, maxPressure: 250, maxVelocity: 8, maxGradient: 0.02 },
  loadings: [
    {
      id: 'fire',
      demandFactor: 0.8,
      hoursPerYear: 2,
      minPressure: 20,
      junctions: [{ id: 'A', demand: 5, extraDemand: 500 }],
    },
  ],
  energy: { pricePerKilowattHour: 0.1, years: 20, discountRate: 0.05 },
  breakRates: [{ diameter: 8, rate: 0.00003, repairHours: 8 }],
};

describe('typed input', () => {
  const isConnection = (name, parent) =>
    ['network', 'loadings'].includes(parent) && /^(sources|junctions|links|pumps|valves)$/.test(name);

  /** The selection that reads back what a value has. */
  function selectionOf(value, parent) {
    const record = Array.isArray(value) ? (typeof value[0] === 'object' ? Object.assign({}, ...value) : 0) : value;
    if (typeof record !== 'object') return '';
    const fields = Object.entries(record).map(([name, field]) =>
      isConnection(name, parent)
        ? `${name} { nodes ${selectionOf(field, name)} }`
        : `${name} ${selectionOf(field, name)}`,
    );
    return `{ ${fields.join(' ')} }`;
  }

  test('comes back as given, through the API and as a problem file', async () => {
    const { scenarioVersionId } = await newScenario(owner, EVERYTHING);
    const { problem, downloadPath } = await owner.read(
      scenarioVersionId,
      `downloadPath(format: JSON) problem ${selectionOf(EVERYTHING)}`,
    );
    expect(JSON.parse(JSON.stringify(problem), (_, value) => value?.nodes ?? value)).toMatchObject(EVERYTHING);
    const { network, ...terms } = EVERYTHING;
    expect(await (await download(downloadPath)).json()).toEqual({ formatVersion: 1, ...network, ...terms });
  });

  test('has all its faults reported at once, each at its field', async () => {
    const links = [{ id: 'L', from: 'R', to: 'Nowhere', length: 0 }];
    const input = {
      projectId: owner.projectId,
      name: '',
      network: { ...VILLAGE_NETWORK, links },
      limits: { maxPressure: 5 },
    };
    expect(await owner.codes('scenarioCreate', input)).toEqual(
      expect.arrayContaining([
        'MISSING name',
        'MISSING limits.minPressure',
        'INVALID_VALUE network.links.0.length',
        'UNKNOWN_ID network.links.0.to',
      ]),
    );
  });

  test('can make a network, on which a scenario is then built', async () => {
    const input = { projectId: owner.projectId, name: 'Streets', network: VILLAGE_NETWORK };
    const { id } = (await owner.mutate('networkCreate', input, 'network { latestVersion { id } }')).network
      .latestVersion;
    expect((await newScenario(owner, { network: null, networkVersionId: id })).networkVersionId).toBe(id);
    const page =
      'junctions(first: 1, after: "1") { totalCount nodes { id x position { x } } pageInfo { hasNextPage } }';
    expect((await owner.read(id, `model { ${page} }`)).model.junctions).toEqual({
      totalCount: 2,
      nodes: [{ id: 'B', x: null, position: { x: expect.any(Number) } }],
      pageInfo: { hasNextPage: false },
    });
  });
});

describe('an import', () => {
  test('takes an EPANET file with a price list, limits and the pipes to design, and can then be run', async () => {
    const prices = {
      name: 'Prices',
      currency: 'EUR',
      lengthUnit: 'M',
      diameterUnit: 'MM',
      entries: VILLAGE_TERMS.catalogue,
    };
    const { priceList } = await owner.mutate('priceListCreate', prices, 'priceList { id }');
    const options = { toDesign: { ids: ['P2'], tags: null }, limits: { minPressure: 20 }, timeHours: null };
    const input = { projectId: owner.projectId, files: [file('village.inp', INP)], options, priceListId: priceList.id };
    const { scenario } = await owner.mutate('scenarioImport', input, 'scenario { name latestVersion { id } }');
    expect(scenario.name).toBe('village');
    const { designId } = await newDesign(owner, { scenarioVersionId: scenario.latestVersion.id });
    expect(await owner.read(designId, 'currency cost { total }')).toEqual({
      currency: 'EUR',
      cost: { total: expect.closeTo(2000) },
    });
  });

  test('names the file and row of each error, and stores nothing', async () => {
    const before = await server.backend.db.network.count();
    const files = [file('nodes.csv', NODES), file('links.csv', 'Id,From,To,Length\nP1,R,A,100\nP2,A,Z,50\n')];
    expect(await owner.errors('scenarioImport', { projectId: owner.projectId, files })).toMatchObject([
      { code: 'UNKNOWN_ID', field: ['input', 'files', '1'], file: 'links.csv', line: 3 },
    ]);
    expect(await server.backend.db.network.count()).toBe(before);
  });

  test('that fails still says what it left unread, which may be the cause', async () => {
    const files = [file('nodes.csv', NODES), file('links.csv', 'Id,From,To,Length,Colour\nP1,R,Z,100,blue\n')];
    const query = `mutation ($input: ScenarioImportInput!) { scenarioImport(input: $input) { scenario { id } warnings { message } } }`;
    expect(await owner.call(query, { input: { projectId: owner.projectId, files } })).toEqual({
      scenario: null,
      warnings: expect.arrayContaining([{ message: expect.stringContaining('Colour') }]),
    });
  });

  test.each([
    ['no files', { files: [] }, 'MISSING files'],
    [
      'text that is not base64',
      { files: [{ name: 'a.json', contentBase64: '{"units": 1}' }] },
      'UNREADABLE files.0.contentBase64',
    ],
    [
      'an option out of range',
      { files: [file('a.inp', INP)], options: { timeHours: -1 } },
      'INVALID_VALUE options.timeHours',
    ],
  ])('refuses %s', async (_, input, code) => {
    expect(await owner.codes('scenarioImport', { projectId: owner.projectId, ...input })).toEqual([code]);
  });

  test('of a network warns of the prices and limits that it leaves out', async () => {
    const input = { projectId: owner.projectId, files: [file('a.json', { ...VILLAGE_NETWORK, ...VILLAGE_TERMS })] };
    const { warnings } = await owner.mutate('networkImport', input, 'warnings { message }');
    expect(warnings).toEqual([{ message: expect.stringMatching(/catalogue.*limits/) }]);
  });

  test('can be previewed with its warnings and a place for every node, which stores nothing', async () => {
    const before = await server.backend.db.networkPart.count();
    const files = [file('nodes.csv', NODES), file('links.csv', 'Id,From,To,Length\nP1,R,A,123\n')];
    const { problem, warnings } = await preview(
      { files },
      'warnings { message } problem { network { junctions { nodes { position { x y } } } links { nodes { length } } } }',
    );
    expect(problem.network).toEqual({
      junctions: { nodes: [{ position: { x: expect.any(Number), y: expect.any(Number) } }] },
      links: { nodes: [{ length: 123 }] },
    });
    expect(warnings).toContainEqual({ message: expect.stringContaining('assumed') });
    expect(await server.backend.db.networkPart.count()).toBe(before);
  });
});

describe('a download', () => {
  let scenarioVersionId, designId;
  beforeAll(async () => {
    // KML needs a place on Earth.
    const sources = [{ ...VILLAGE_NETWORK.sources[0], x: 500_000, y: 0 }];
    const junctions = VILLAGE_NETWORK.junctions.map((junction, at) => ({ ...junction, x: 500_100, y: 100 * at }));
    const network = { ...VILLAGE_NETWORK, sources, junctions, map: { crs: { epsg: 32633 } } };
    ({ scenarioVersionId } = await newScenario(owner, { network }));
    ({ designId } = await newDesign(owner, { scenarioVersionId }));
  });
  const pathOf = async (id, format, more = '') =>
    (await owner.read(id, `downloadPath(format: ${format} ${more})`)).downloadPath;

  test.each([
    ...Object.entries(EXPORT_FORMATS).map(([format, kind]) => ['design', format, kind]),
    ...Object.entries(PROBLEM_FORMATS).map(([format, kind]) => ['scenario', format, kind]),
  ])('of a %s as %s comes as a named attachment', async (of, format, { suffix, mediaType }) => {
    const response = await download(await pathOf(of === 'design' ? designId : scenarioVersionId, format));
    expect([response.status, response.headers.get('content-type')]).toEqual([200, mediaType]);
    expect(response.headers.get('content-disposition')).toMatch(new RegExp(`^attachment; filename="[\\w-]+${suffix}"`));
    expect((await response.arrayBuffer()).byteLength).toBeGreaterThan(20);
  });

  test('holds the stored design', async () => {
    expect(await (await download(await pathOf(designId, 'DESIGN_JSON'))).json()).toMatchObject({
      cost: { total: expect.closeTo(4000) },
      links: ['R-A', 'A-B'].map((id) => ({ id, segments: [{ diameter: 100, length: 100 }] })),
    });
  });

  test('says what its format could not hold', async () => {
    const response = await download(await pathOf((await newScenario(owner, EVERYTHING)).scenarioVersionId, 'XLSX'));
    expect(JSON.parse(response.headers.get('pipewright-warnings')).join()).toMatch(/left out: energy prices/);
  });

  test('needs a token of the team, a known format and a known loading', async () => {
    const [path, outsider] = [await pathOf(designId, 'INP'), await newTeam(server)];
    const responses = await Promise.all([
      download(path, null),
      download(path, outsider.token),
      download(await pathOf(scenarioVersionId, 'JSON'), outsider.token),
      download(path.replace('INP', 'constructor')),
      download(await pathOf(designId, 'INP', 'loadingId: "fire"')),
    ]);
    expect(responses.map(({ status }) => status)).toEqual([401, 404, 404, 404, 400]);
  });

  test('of the template imports as it is', async () => {
    const { templatePath } = await owner.call('{ server { templatePath } }');
    const contentBase64 = Buffer.from(await (await download(templatePath)).arrayBuffer()).toString('base64');
    const answer = await preview(
      { files: [{ name: 'template.xlsx', contentBase64 }] },
      'problem { limits { minPressure } }',
    );
    expect(answer.problem.limits.minPressure).toBeGreaterThan(0);
  });
});
