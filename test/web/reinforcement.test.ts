import { expect, test } from '@jest/globals';
import { fact, openTab, pixelsOf, press, rowsOf, useBrowser } from '../support/browser.ts';
import { until } from '../support/api-client.js';
import { useServer } from '../support/server.ts';

const server = useServer({ concurrency: 1 });
const open = useBrowser();

// With 30 m to lose, 100 mm carries 6.9 L/s as it is and 11.8 once lined. A's 20 L/s needs 150 mm.
const old = (to) => ({ id: `R${to}`, from: 'R', to, length: 1000, existing: { diameter: 100, roughness: 70 } });
const MAINS = {
  units: { flow: 'LPS', length: 'M', diameter: 'MM' },
  limits: { minPressure: 20 },
  catalogue: [{ diameter: 150, cost: 35, roughness: 130 }],
  sources: [{ id: 'R', head: 50, x: 0, y: 0 }],
  junctions: [
    { id: 'A', elevation: 0, demand: 20, x: 1000, y: 0 },
    { id: 'B', elevation: 0, demand: 10, x: 0, y: 1000 },
  ],
  links: [old('A'), old('B')],
};

test('an engineer allows renewals and prices lining, and the design shows which were chosen', async () => {
  const { scenarioVersionId: id } = await server.upload(MAINS);
  const scenarioNow = async () =>
    (await server.call(`{ scenarioVersion(id: "${id}") { scenario { id latestVersion { id } } } }`)).scenario;
  const page = await open(`${server.url}/scenarios/${(await scenarioNow()).id}/edit`, server.adminToken);
  await openTab(page, 'Existing pipes');
  for (const box of ['May be replaced: link RA', 'May be replaced: link RB', 'May be lined: link RB'])
    await page.getByLabel(box).check();
  await openTab(page, 'Lining');
  await press(page, 'Add a lining');
  for (const [name, value] of Object.entries({ Diameter: '100', Roughness: '120', Price: '9' }))
    await page.getByLabel(`${name} of row 1`).fill(value);
  await press(page, 'Save as version 2');
  const scenarioVersionId = await until('the new version', async () => {
    const { latestVersion } = await scenarioNow();
    return latestVersion.id !== id && latestVersion.id;
  });

  const run = await server.startRun({ scenarioVersionId }, { method: 'THESIS', redundancy: 'NONE' });
  await page.goto(`/designs/${(await server.finished(run)).design.id}`);
  expect(await fact(page, 'Lined pipe')).toMatch(/1,000/);
  expect((await rowsOf(page, 'Pipe schedule')).map((row) => row[3])).toEqual(['Replaced', 'Lined']);
  await until('both on the map', async () => (await pixelsOf(page, '#009e73')) * (await pixelsOf(page, '#56b4e9')) > 0);
  await openTab(page, 'Bill');
  expect((await rowsOf(page, 'Bill of quantities')).map((row) => row[0])).toEqual(
    expect.arrayContaining(['Replacement pipe', 'Cleaning and lining']),
  );
}, 120_000);

test('a narrow new pipe stands out from a large existing main of the same length', async () => {
  const main = { ...old('A'), existing: { diameter: 600, roughness: 130 } };
  const version = await server.upload({ ...MAINS, links: [main, { id: 'RB', from: 'R', to: 'B', length: 1000 }] });
  const { design } = await server.finished(await server.startRun(version, { method: 'THESIS', redundancy: 'NONE' }));
  const page = await open(`${server.url}/designs/${design.id}`, server.adminToken);
  const laid = await until('the new pipe', () => pixelsOf(page, '#2b5c8a'));
  expect(laid).toBeGreaterThan(await pixelsOf(page, '#8794a1'));
}, 120_000);
