import { expect, test } from '@jest/globals';
import { until } from '../support/api-client.js';
import {
  details,
  fact,
  fill,
  numberIn,
  openTab,
  pixelsOf,
  press,
  rowsOf,
  submitDialog,
  useBrowser,
} from '../support/browser.ts';
import { useServer } from '../support/server.ts';

const server = useServer({ concurrency: 1 });
const open = useBrowser();

const existing = { diameter: 150, roughness: 130 };
const ids = ['A', 'B', 'C', 'D', 'E', 'F'];
const STREET = {
  units: { flow: 'LPS', length: 'M', diameter: 'MM' },
  limits: { minPressure: 20 },
  sources: [{ id: 'R', head: 50, x: 0, y: 0 }],
  junctions: ids.map((id, at) => ({ id, elevation: 0, demand: 0.001, x: 500 * (at + 1), y: 0 })),
  links: ids.map((id, at) => ({ id: `P${id}`, from: ids[at - 1] ?? 'R', to: id, length: 500, existing })),
  // More junctions than the scenario's page reads of a loading.
  loadings: [{ id: 'day' }, { id: 'fair', junctions: ids.map((id) => ({ id, extraDemand: 1 })) }],
};
/** Hazen-Williams: the litres a second that lose 36 m in so many metres of the street. */
const flowOver = (length) => 1000 * 130 * ((36 * 0.15 ** 4.871) / (10.667 * length)) ** (1 / 1.852);

test('a fire and loadings are edited, and the available flows are shown on the map and in a table', async () => {
  const { scenarioVersionId: id } = await server.upload(STREET);
  const { scenario } = await server.call('query ($id: ID!) { scenarioVersion(id: $id) { scenario { id } } }', { id });
  const page = await open(`${server.url}/scenarios/${scenario.id}/edit?tab=fire`, server.adminToken);
  await fill(page, { 'Fire flow (L/s)': '28', 'Own fire flow of junction B': '0' });
  await press(page, 'Save as version 2');
  await page.getByText('The pressure during a fire must be a number.').waitFor();
  await fill(page, { 'Pressure in a fire (m)': '14' });

  await openTab(page, 'Loadings');
  await page.getByLabel('Loading', { exact: true }).selectOption('fair');
  await fill(page, { 'Extra demand of junction A': '', 'Minimum of junction F': '10' });
  await submitDialog(page, 'Add a loading', { 'Name of the loading': 'night' }, 'Add');
  await page.getByRole('dialog').waitFor({ state: 'detached' });
  await fill(page, { 'Demand factor': '0.2' });
  await press(page, 'Save as version 2');
  expect(await fact(details(page), 'Fire flow')).toBe('28.00 L/s');
  const { latestVersion } = await server.call(`{ scenario(id: "${scenario.id}") { latestVersion { problem {
    loadings { id demandFactor junctions { nodes { id extraDemand minPressure } } } } } } }`);
  const fair = ids.slice(1).map((each) => ({ id: each, extraDemand: 1, minPressure: each === 'F' ? 10 : null }));
  expect(latestVersion.problem.loadings).toMatchObject([
    { id: 'day' },
    { id: 'fair', junctions: { nodes: fair } },
    { id: 'night', demandFactor: 0.2 },
  ]);

  await openTab(page, 'Fire flow');
  await submitDialog(page, 'Analyse fire flow', {}, 'Start analysis');
  const rows = await rowsOf(page, 'Hydrants');
  expect(rows.map((row) => [row[0], row.at(-1)].join())).toEqual(['F,Short', 'E,Short', 'D,–', 'C,–', 'A,–']);
  expect(numberIn(rows[0][1])).toBeCloseTo(flowOver(3000), 1);
  await until('the short hydrants on the map', async () => (await pixelsOf(page, '#c8490b')) > 0);
  await press(page.getByRole('table', { name: 'Hydrants' }).locator('td:first-child'), 'A');
  expect(numberIn(await fact(details(page), 'Available'))).toBeCloseTo(flowOver(500), 0);
});
