import { beforeAll, expect, test } from '@jest/globals';
import { readSettings } from '../../src/cli/operate/settings.js';
import { purgeDeleted } from '../../src/services/deletions/purge.js';
import { hashOfPart } from '../../src/services/shared/packing.js';
import { exportProject, importProject, packed, unpacked } from '../support/project-files.ts';
import { useServer } from '../support/server.ts';
import { linkHolder } from '../support/sharing.ts';
import { file, newDesign, newTeam, VILLAGE_NETWORK } from '../support/teams.ts';
import { VILLAGE_OPTIONS, villageFeatures, villageFiles } from '../support/village-map.ts';

const BACKDROP = `backdrop { people streets buildings map { crs { epsg isGeographic metresPerUnit } }
  terrain { minX minY maxX maxY columns rows resolution heightsBase64 } }`;
const VERSION = `id networkVersion { id model { ${BACKDROP} } }`;

const server = useServer();
let owner, scenario, original;

const backdropOf = (version) => version.networkVersion.model.backdrop;
const storedParts = () =>
  server.backend.db.networkPart.count({ where: { list: { in: ['streets', 'buildings', 'terrain'] } } });

beforeAll(async () => {
  owner = await newTeam(server);
  const input = { projectId: owner.projectId, files: villageFiles(), options: VILLAGE_OPTIONS };
  ({ scenario } = await owner.mutate('scenarioImport', input, `scenario { id latestVersion { ${VERSION} } }`));
  original = backdropOf(scenario.latestVersion);
});

test("a network made from a map has the files' streets, houses and terrain", () => {
  expect(original.map.crs).toEqual({ epsg: 32727, isGeographic: false, metresPerUnit: 1 });
  const [houses, given] = [JSON.parse(original.buildings).features, villageFeatures('houses')];
  expect(houses.map(({ geometry }) => geometry)).toEqual(given.map(({ geometry }) => geometry));
  // The first two are barns in the fields.
  expect(houses.flatMap(({ properties }, at) => (properties.leftOut ? [[at, properties.leftOut]] : []))).toEqual([
    [0, 'TOO_FAR'],
    [1, 'TOO_FAR'],
  ]);
  expect(original.people).toBe(4 * (given.length - 2));
  expect(new Set(JSON.parse(original.streets).features.map(({ properties }) => properties.kind))).toEqual(
    new Set(['MAIN', 'STREET', 'TRACK', 'PATH']),
  );
  const { columns, rows, resolution, heightsBase64 } = original.terrain;
  const heights = new Float32Array(new Uint8Array(Buffer.from(heightsBase64, 'base64')).buffer);
  expect([heights.length, Math.round(resolution)]).toEqual([columns * rows, 20]);
  // The top of the higher hill, by gdalinfo.
  expect(heights.reduce((most, height) => (height > most ? height : most), 0)).toBeCloseTo(363.6, 0);
});

test('a preview shows the map before it has a source', async () => {
  const { data } = await owner.request(
    `query ($input: ImportPreviewInput!) { importPreview(input: $input) {
      problem { id } userErrors { code field } backdrop { streets } } }`,
    { input: { files: villageFiles() } },
  );
  expect(data.importPreview).toEqual({
    problem: null,
    userErrors: [{ code: 'MISSING', field: ['input', 'options', 'sources'] }],
    backdrop: { streets: original.streets },
  });
});

test('edits and forks keep it without storing it again, and another network does not take it', async () => {
  const before = await storedParts();
  const revise = async (expectedVersion, change) =>
    (
      await owner.mutate(
        'scenarioRevise',
        { scenarioId: scenario.id, expectedVersion, ...change },
        `scenarioVersion { ${VERSION} }`,
      )
    ).scenarioVersion;
  const edited = await revise(1, { edits: { network: { scaleDemands: 2 } } });
  expect(edited.networkVersion.id).not.toBe(scenario.latestVersion.networkVersion.id);
  expect(backdropOf(edited)).toEqual(original);

  const { project } = await owner.mutate('projectCreate', { name: 'Other' }, 'project { id }');
  const fork = { scenarioVersionId: edited.id, projectId: project.id, name: 'Fork' };
  const forked = await owner.mutate('scenarioFork', fork, `scenario { latestVersion { ${VERSION} } }`);
  expect(backdropOf(forked.scenario.latestVersion)).toEqual(original);
  expect(await storedParts()).toBe(before);

  expect(backdropOf(await revise(2, { files: [file('other.json', VILLAGE_NETWORK)] }))).toBeNull();
});

test('whoever holds a link to a design sees it', async () => {
  const { designId } = await newDesign(
    owner,
    { scenarioVersionId: scenario.latestVersion.id },
    { method: 'BEST', timeLimitSeconds: 0.1 },
  );
  const holder = await linkHolder(server, owner, { designId });
  const design = await holder.call(`{ design(id: "${designId}") { scenarioVersion { ${VERSION} } } }`);
  expect(backdropOf(design.scenarioVersion)).toEqual(original);
  const plan = await fetch(`${server.url}/downloads/${designId}/DXF`, {
    headers: { authorization: `Bearer ${holder.token}` },
  });
  expect((await plan.text()).match(/\n8\nBUILDINGS/g)).toHaveLength(villageFeatures('houses').length);
});

test('a purge takes it, a project file brings it back, and a file with a damaged one is refused', async () => {
  const { content } = await exportProject(owner);
  await server.backend.db.project.updateMany({ data: { purgeAt: new Date(0) } });
  await purgeDeleted(server.backend);
  expect(await storedParts()).toBe(0);

  const entries = unpacked(content);
  const [hash, list, elements] = entries.find((entry) => entry[1] === 'terrain');
  const cut = elements.replace(/"rows":\d+/, '"rows":1');
  const changes = { [hash]: hashOfPart(list, cut), [elements]: cut };
  const damaged = entries.map((entry) =>
    Array.isArray(entry) ? entry.map((value) => changes[value] ?? value) : entry,
  );
  expect((await importProject(owner, packed(damaged))).message).toContain('Its backdrop is not in the form');

  const { projectId } = await importProject(owner, content);
  const { scenarios } = await owner.read(projectId, `scenarios { nodes { version(number: 2) { ${VERSION} } } }`);
  expect(backdropOf(scenarios.nodes[0].version)).toEqual(original);
});

test('a tile server is one plain host with a place for each of zoom, column and row', async () => {
  const tilesOf = (url) => readSettings({ PIPEWRIGHT_TILE_URL: url }).tileServer?.urlTemplate;
  expect(tilesOf('')).toBeUndefined();
  expect(tilesOf('https://tiles.example/{z}/{y}/{x}?key=1')).toBe('https://tiles.example/{z}/{y}/{x}?key=1');
  for (const url of [
    'https://{s}.tiles.example/{z}/{x}/{y}',
    'https://tiles.example/{z}/{x}',
    'https://a;b/{z}/{x}/{y}',
  ])
    expect(() => tilesOf(url)).toThrow('PIPEWRIGHT_TILE_URL must be');
  const { headers } = await fetch(server.url);
  expect(headers.get('content-security-policy')).toContain("img-src 'self' data: blob:;");
});
