import { expect, test } from '@jest/globals';
import { until } from '../support/api-client.js';
import { details, fact, fill, findOnMap, openTab, pixelsOf, press, rowsOf, useBrowser } from '../support/browser.ts';
import { useServer } from '../support/server.ts';
import { linkHolder } from '../support/sharing.ts';
import { designed, village } from './village.ts';

const server = useServer();
const open = useBrowser();

test('a limit set in the editor gives valves, which a comparison, an analysis and a share link show', async () => {
  const base = await designed(server, village());
  const page = await open(`${server.url}/scenarios/${base.scenarioId}/edit`, server.adminToken);
  await fill(page, { 'Largest shut-off (L/s)': '4', 'Price of a valve': '250' });
  await press(page, 'Save as version 2');
  expect(await fact(details(page), 'Largest shut-off')).toMatch(/^4(\.0+)?\sL\/s$/);
  const { latestVersion } = await server.call(`{ scenario(id: "${base.scenarioId}") { latestVersion { id } } }`);
  const runId = await server.startRun(
    { scenarioVersionId: latestVersion.id },
    { method: 'THESIS', redundancy: 'NONE' },
  );
  const designId = (await server.finished(runId)).design.id;
  await server.mutate('failureAnalysisStart', { designId });

  const compared = await server.call(`{ designComparison(baseId: "${base.designId}", otherId: "${designId}") {
    costChange { total isolationValves } inputChanges { nodes { part field after } }
    valveChanges { nodes { kind valve { linkId nodeId diameter } } } } }`);
  expect(compared).toEqual({
    costChange: { total: expect.closeTo(500), isolationValves: 500 },
    inputChanges: { nodes: [{ part: 'LIMITS', field: 'shutOffs', after: { maxDemand: 4, valveCost: 250 } }] },
    valveChanges: {
      nodes: ['AB', 'AC'].map((linkId) => ({ kind: 'ADDED', valve: { linkId, nodeId: 'A', diameter: 100 } })),
    },
  });

  await until('the analysis to end', async () => (await server.backend.db.job.count()) === 0);
  const holder = await linkHolder(server, server, { designId });
  const shared = await holder.call(`{ design(id: "${designId}") { shutOffs { valveCount } isolationValves { totalCount }
    failureAnalyses { nodes { report { segments(linkId: "RA") { nodes { downstreamJunctionIds { nodes } } } } } } } }`);
  expect(shared).toMatchObject({ shutOffs: { valveCount: 2 }, isolationValves: { totalCount: 2 } });
  expect(shared.failureAnalyses.nodes[0].report.segments.nodes).toEqual([
    { downstreamJunctionIds: { nodes: ['B', 'C'] } },
  ]);

  await page.goto(`/designs/${designId}`);
  await details(page).getByText('starts a branch with no other feed').waitFor();
  await until('the valves to be drawn', async () => (await pixelsOf(page, '#b85c98')) > 0);
  await openTab(page, 'Isolation valves');
  expect(await rowsOf(page, 'New isolation valves')).toEqual(['AB', 'AC'].map((id) => [id, 'A', 'New', '100', '250']));
  await openTab(page, 'Shut-offs');
  expect((await rowsOf(page, 'Shut-offs')).map((row) => row.slice(0, 2))).toEqual([
    ['Link RA', '3'],
    ['Link AC', '1'],
    ['Link AB', '1'],
  ]);
  await findOnMap(page, 'RA');
  expect(await fact(details(page), 'Cut off')).toBe('3 junctions, 2 downstream');
});
