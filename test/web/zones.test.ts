import { expect, test } from '@jest/globals';
import { until } from '../support/api-client.js';
import { details, fact, fill, findOnMap, openTab, pixelsOf, press, rowsOf, useBrowser } from '../support/browser.ts';
import { exportProject, importProject } from '../support/project-files.ts';
import { useServer } from '../support/server.ts';
import { linkHolder } from '../support/sharing.ts';
import { designed } from './village.ts';

const server = useServer();
const open = useBrowser();
const OPTIONS = { method: 'BEST', layout: 'KEEP', redundancy: 'NONE' };
const ZONES =
  'reducers { nodes { kind junctionId linkId feeds setting inletPressure cost } } zones { nodes { head junctionIds } }';

/** In feet, so that every figure is converted. One bore is on sale in two classes. */
const HILL = {
  units: { flow: 'GPM', length: 'FT', diameter: 'IN' },
  limits: { minPressure: 60 },
  catalogue: [
    { name: 'Light', diameter: 6, roughness: 130, cost: 10, maxPressure: 200, examplePrice: true },
    { name: 'Heavy', diameter: 6, roughness: 130, cost: 20, maxPressure: 500, examplePrice: true },
  ],
  sources: [{ id: 'R', head: 600, x: 0, y: 0 }],
  junctions: [
    { id: 'A', elevation: 450, demand: 20, x: 1000, y: 0 },
    { id: 'B', elevation: 300, demand: 20, x: 2000, y: 0 },
  ],
  links: [
    { id: 'RA', from: 'R', to: 'A', length: 1000 },
    { id: 'AB', from: 'A', to: 'B', length: 1000 },
  ],
};

test('a valve priced in the editor saves stronger pipe, as the design, a comparison and a share link show', async () => {
  const base = await designed(server, HILL, OPTIONS);
  const page = await open(`${server.url}/scenarios/${base.scenarioId}/edit`, server.adminToken);
  await openTab(page, 'Pressure zones');
  await fill(page, { 'Reducing valve price': '4000' });
  await openTab(page, 'Prices');
  await fill(page, { 'Price of row 1': '11' });
  await press(page, 'Save as version 2');
  expect(await fact(details(page), 'Reducing valve')).toContain('4,000');
  const { latestVersion } = await server.call(
    `{ scenario(id: "${base.scenarioId}") { latestVersion { id problem { catalogue { name maxPressure examplePrice } } } } }`,
  );
  expect(latestVersion.problem.catalogue).toEqual([
    { name: 'Light', maxPressure: 200, examplePrice: false },
    { name: 'Heavy', maxPressure: 500, examplePrice: true },
  ]);
  const designId = (await server.finished(await server.startRun({ scenarioVersionId: latestVersion.id }, OPTIONS)))
    .design.id;

  const valve = {
    kind: 'REDUCING_VALVE',
    junctionId: 'A',
    linkId: 'AB',
    feeds: 'LINK',
    setting: 50,
    inletPressure: 150,
    cost: 4000,
  };
  const zoned = {
    reducers: { nodes: [valve] },
    zones: {
      nodes: [
        { head: 600, junctionIds: ['A'] },
        { head: 500, junctionIds: ['B'] },
      ],
    },
  };
  const holder = await linkHolder(server, server, { designId });
  expect(await holder.call(`{ design(id: "${designId}") { hasExamplePrices cost { total } ${ZONES} } }`)).toEqual({
    hasExamplePrices: false,
    cost: { total: expect.closeTo(26_000) },
    ...zoned,
  });

  await page.goto(`/designs/${designId}`);
  await until('the lower zone to be drawn', async () => (await pixelsOf(page, '#fae0b0')) > 0);
  await openTab(page, 'Bill of quantities');
  expect((await rowsOf(page, 'Bill of quantities')).map((row) => row.slice(0, 2)).slice(0, 2)).toEqual([
    ['New pipe', 'Light'],
    ['1 reducing valve', '–'],
  ]);
  await findOnMap(page, 'B');
  expect(await fact(details(page), 'Pressure zone')).toBe('2');
  expect(await details(page).locator('svg title').allTextContents()).toContainEqual(
    expect.stringContaining('Reducing valve, from'),
  );

  await page.goto(`/compare?base=${base.designId}&other=${designId}`);
  await openTab(page, 'Reducers');
  expect((await rowsOf(page, 'Reducer changes'))[0].slice(0, 3)).toEqual(['A', 'Into link AB', '–']);

  const { id: teamId } = (await server.call('{ viewer { teams { nodes { id } } } }')).teams.nodes[0];
  const owner = { url: server.url, token: server.adminToken };
  const { projectId } = await importProject(owner, (await exportProject(owner, base.projectId)).content, teamId);
  const { designs } = await server.call(`{ project(id: "${projectId}") { designs { nodes { ${ZONES} } } } }`);
  expect(designs.nodes).toContainEqual(zoned);
});
