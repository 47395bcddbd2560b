import { expect, test } from '@jest/globals';
import { until } from '../support/api-client.js';
import { details, fact, fill, findOnMap, openTab, pixelsOf, press, rowsOf, useBrowser } from '../support/browser.ts';
import { exportProject, importProject } from '../support/project-files.ts';
import { useServer } from '../support/server.ts';
import { linkHolder } from '../support/sharing.ts';
import { tankScheme } from '../support/tank-scheme.ts';
import { designed } from './village.ts';

const server = useServer();
const open = useBrowser();
const OPTIONS = { method: 'BEST', layout: 'KEEP', redundancy: 'NONE' };
const TANKS = 'tanks { nodes { junctionId volume cost outletIds junctionIds day { isTooSmall neededVolume } } }';

test('terms changed in the editor give another tank, which the design, a comparison and a share link show', async () => {
  const base = await designed(server, tankScheme(), OPTIONS);
  const page = await open(`${server.url}/scenarios/${base.scenarioId}/edit`, server.adminToken);
  await openTab(page, 'New tanks');
  await fill(page, { 'Days of demand held': '0.25', 'Price of tank 2': '100000' });
  await page.getByText('These hours need 0.5 days of demand').waitFor();
  await press(page, 'Save as version 2');
  expect(await fact(details(page), 'Days of demand held')).toBe('0.25');
  const { latestVersion } = await server.call(`{ scenario(id: "${base.scenarioId}") { latestVersion { id } } }`);
  const designId = (await server.finished(await server.startRun({ scenarioVersionId: latestVersion.id }, OPTIONS)))
    .design.id;

  const day = { isTooSmall: true, neededVolume: expect.closeTo(172.8) };
  const tank = {
    junctionId: 'A',
    volume: 86.4,
    cost: expect.closeTo(17_280),
    outletIds: ['BA'],
    junctionIds: ['A', 'B', 'C'],
    day,
  };
  const holder = await linkHolder(server, server, { designId });
  expect(await holder.call(`{ design(id: "${designId}") { cost { tanks } ${TANKS} } }`)).toEqual({
    cost: { tanks: tank.cost },
    tanks: { nodes: [tank] },
  });
  const compared = await server.call(`{ designComparison(baseId: "${base.designId}", otherId: "${designId}") {
    inputChanges { nodes { field } } tankChanges { nodes { kind base { volume } other { volume } } } } }`);
  expect(compared.inputChanges.nodes.map(({ field }) => field).sort()).toEqual([
    'storage.daysOfDemand',
    'storage.prices',
  ]);
  expect(compared.tankChanges.nodes).toEqual([{ kind: 'CHANGED', base: { volume: 172.8 }, other: { volume: 86.4 } }]);
  for (const name of ['failureAnalysisStart', 'fireFlowAnalysisStart'])
    await expect(server.mutate(name, { designId })).rejects.toThrow('new tanks');
  await expect(server.mutate('scenarioCreateFromDesign', { designId, name: 'Next' })).rejects.toThrow('no next phase');

  await page.goto(`/designs/${designId}`);
  await details(page).getByText('Too small for the hours: 1 tank').waitFor();
  expect(await page.locator('.notice.warning').allInnerTexts()).toContainEqual(
    expect.stringContaining('confirms every limit at one moment'),
  );
  await until('the zone to be drawn', async () => (await pixelsOf(page, '#bfe8d9')) > 0);
  await openTab(page, 'New tanks');
  expect((await rowsOf(page, 'New tanks'))[0].slice(2)).toEqual([
    '86.4',
    '4.00',
    'A, B, C',
    'Too small: needs 172.8 m³',
    '17,280',
  ]);
  await findOnMap(page, 'C');
  expect(await fact(details(page), 'Fed by the tank at')).toBe('A');
  expect(await details(page).locator('svg title').allTextContents()).toContainEqual(
    expect.stringContaining('New tank at A'),
  );

  const { id: teamId } = (await server.call('{ viewer { teams { nodes { id } } } }')).teams.nodes[0];
  const owner = { url: server.url, token: server.adminToken };
  const { projectId } = await importProject(owner, (await exportProject(owner, base.projectId)).content, teamId);
  const { designs } = await server.call(`{ project(id: "${projectId}") { designs { nodes { ${TANKS} } } } }`);
  expect(designs.nodes).toContainEqual({ tanks: { nodes: [tank] } });
});
