import { expect, test } from '@jest/globals';
import { until } from '../support/api-client.js';
import {
  button,
  details,
  fact,
  fill,
  heading,
  linkTo,
  openTab,
  press,
  rowsOf,
  useBrowser,
} from '../support/browser.ts';
import { useServer } from '../support/server.ts';
import { file } from '../support/teams.ts';
import { designed, village } from './village.ts';

const server = useServer();
const open = useBrowser();
const visit = (path) => open(server.url + path, server.adminToken);

async function savedName(page, label) {
  await press(page, 'Download');
  const [download] = await Promise.all([page.waitForEvent('download'), press(page, label)]);
  await page.keyboard.press('Escape');
  return download.suggestedFilename();
}

/** 18 L/s runs at 2.29 m/s in the 100 mm size, so the preset lays 200 mm along the 100 m of RA. */
const busy = () =>
  village({ name: 'Hill', junctions: village().junctions.map((each) => ({ ...each, demand: 3 * each.demand })) });

test('a bare design warns of its velocity; a new run is buildable, priced, named, and read in bar', async () => {
  const { designId, scenarioId } = await designed(server, busy());
  const page = await visit(`/designs/${designId}`);
  await details(page).getByText('faster than 2 m/s in the new pipe of 1 link, up to 2.29 m/s').waitFor();

  await page.goto(`/scenarios/${scenarioId}`);
  await press(page, 'New run');
  await page.getByLabel('Everyone stays supplied').check();
  await page.getByLabel('Method').selectOption('THESIS');
  await press(page, 'Start run');
  expect(await page.getByRole('alert').innerText()).toMatch(/cannot be “supply” with the “thesis” method/);
  await page.getByLabel('Everyone stays connected').check();
  await page.getByLabel('Method').selectOption('BEST');
  await press(page, 'Start run');
  await linkTo(page, 'Open design').click();
  await heading(page, 'Buildable, connected').waitFor();
  await details(page)
    .getByText(/The rules add 2,000\sEUR \(20%\)/)
    .waitFor();
  await details(page).getByText('One failure cuts off 3 of 3 junctions with demand').waitFor();
  expect(await savedName(page, 'Workbook')).toBe('hill-buildable-connected.xlsx');

  const metres = parseFloat(await fact(page, 'Least pressure margin'));
  await page.getByLabel('Unit of pressure').selectOption('BAR');
  await page.locator('.stat-value', { hasText: 'bar' }).waitFor();
  expect(parseFloat(await fact(page, 'Least pressure margin'))).toBeCloseTo(metres * 0.0980665, 2);

  await page.setViewportSize({ width: 360, height: 740 });
  const cutOff = await page
    .locator('.top-bar a, .top-bar button, [role=tab]')
    .evaluateAll((items) =>
      items
        .filter((item) => item.scrollWidth > item.clientWidth + 1 || item.getBoundingClientRect().right > innerWidth)
        .map((item) => item.textContent),
    );
  expect(cutOff).toEqual([]);
}, 120_000);

test("a study's variant says so on its page and in its files, and is not the project's latest design", async () => {
  const { projectId, scenarioId, scenarioVersionId, designId } = await designed(server, village({ name: 'Hill' }));
  const options = { method: 'THESIS', redundancy: 'NONE' };
  await server.mutate('studyStart', { scenarioVersionId, options, demandFactors: [1.5] });
  const [variant] = await until('the variant', async () => {
    const { designs } = await server.call(
      `{ project(id: "${projectId}") { designs(filter: { isVariant: true }) { nodes { id } } } }`,
    );
    return designs.nodes.length > 0 && designs.nodes;
  });
  await server.mutate('designUpdate', { designId: variant.id, name: 'Final' });
  const page = await visit(`/designs/${variant.id}`);
  await heading(page, 'Variant with demand × 1.5: Final').waitFor();
  await page.getByText('not for the scenario as it stands').waitFor();
  expect(await savedName(page, 'EPANET model')).toBe('hill-variant-with-demand-1-5-final.inp');

  await page.goto(`/projects/${projectId}`);
  expect(decodeURIComponent(await linkTo(page, 'Open design').getAttribute('href'))).toContain(designId);

  await server.mutate('scenarioArchive', { scenarioId });
  await page.reload();
  await openTab(page, 'Studies');
  await page.getByText('No studies yet').waitFor();
  await page.getByLabel('Show archived').check();
  expect((await rowsOf(page, 'Studies'))[0][2]).toMatch(/Archived$/);
  await openTab(page, 'Designs');
  expect((await rowsOf(page, 'Designs')).map((row) => row[2])).toEqual(
    [1, 2].map(() => expect.stringMatching(/Archived$/)),
  );
  await page.goto(`/designs/${designId}`);
  await page.getByText('Archived scenario').waitFor();
  expect(await button(page, 'Make baseline').count()).toBe(0);
}, 120_000);

test('a run with nothing to design says so', async () => {
  const links = village().links.map((link) => ({ ...link, existing: { diameter: 100, roughness: 130 } }));
  const { runId, scenarioId } = await designed(server, village({ links }));
  const page = await visit(`/runs/${runId}`);
  await page.getByText('Nothing was designed').waitFor();

  await page.goto(`/scenarios/${scenarioId}/edit`);
  await fill(page, { 'Maximum velocity (m/s)': '0' });
  await press(page, 'Save as version 2');
  expect(await page.getByRole('alert').innerText()).toMatch(/^Maximum velocity must be above 0/);
});

test("a team's price list takes the currency of its heading", async () => {
  const prices = file('p.csv', 'Diameter (mm),Cost (KES/m),Roughness\n100,900,130');
  const input = { name: 'Local', lengthUnit: 'M', diameterUnit: 'MM', file: prices };
  expect((await server.mutate('priceListCreate', input, 'priceList { currency }')).priceList.currency).toBe('KES');
});
