import { expect, test } from '@jest/globals';
import { until } from '../support/api-client.js';
import { chooseFiles, details, findOnMap, heading, linkTo, pixelsOf, press, useBrowser } from '../support/browser.ts';
import { useServer } from '../support/server.ts';
import { village } from './village.ts';

const server = useServer({ worker: false });
const open = useBrowser();

/** A street of three junctions, 400 m long and to scale, with no source. */
const STREET = village({
  sources: [],
  junctions: [
    { id: 'A', elevation: 50, demand: 1, x: -200, y: 0 },
    { id: 'B', elevation: 60, demand: 1, x: 0, y: 0 },
    { id: 'C', elevation: 40, demand: 1, x: 200, y: 0 },
  ],
  links: [
    { id: 'AB', from: 'A', to: 'B', length: 200 },
    { id: 'BC', from: 'B', to: 'C', length: 200, breakRateFactor: 3 },
  ],
});

const near = (value) => expect.closeTo(value, -0.5);

test('an engineer finishes a model on the map, and loses nothing to a reload, a fault or a teammate', async () => {
  const { scenarioVersionId: id } = await server.upload(STREET);
  const { scenario } = await server.call(`{ scenarioVersion(id: "${id}") { scenario { id } } }`);
  async function latest() {
    const query = `{ scenario(id: "${scenario.id}") { latestVersion { number gaps downloadPath(format: JSON) } } }`;
    const { downloadPath, ...version } = (await server.call(query)).latestVersion;
    const headers = { authorization: `Bearer ${server.adminToken}` };
    return { ...version, ...(await (await fetch(server.url + downloadPath, { headers })).json()) };
  }
  const page = await open(`${server.url}/scenarios/${scenario.id}`, server.adminToken);
  await linkTo(page, 'Finish it on the map').click();
  const note = page.getByRole('status', { name: 'Last edit' });
  await press(page, 'Place one');
  await page.locator('.tool-layer').waitFor();
  const box = await page.getByRole('application').boundingBox();
  const scale = (box.width - 2 * 76) / 400;
  const pixel = (x, y): [number, number] => [box.x + box.width / 2 + scale * x, box.y + box.height / 2 - scale * y];
  const click = (x, y) => page.mouse.click(...pixel(x, y));
  async function drag(start, ...places) {
    await page.mouse.move(...pixel(...start));
    await page.mouse.down();
    for (const place of places) await page.mouse.move(...pixel(...place));
    await page.mouse.up();
  }
  async function type(label, text) {
    await details(page).getByLabel(label).fill(text);
    await page.keyboard.press('Enter');
  }

  await click(-200, 60);
  await type('Head (m)', '95');
  await press(page, 'Draw');
  for (const [x, y] of [
    [100, 0],
    [100, -100],
    [200, 0],
  ])
    await click(x, y);
  expect(await note.innerText()).toMatch(/^Drew link L4, 14\d/);
  await press(page, 'Move');
  await drag([100, -100], [150, -100], [200, -100]);
  await press(page, 'Split');
  await click(-100, 0);
  await press(page, 'Delete');
  await page.getByText('No source reaches 2 junctions with demand').waitFor();
  await until('them on the map', () => pixelsOf(page, '#c8490b'));
  await press(page, 'Undo');
  await page.keyboard.press('Control+z');
  await page.keyboard.press('Control+Shift+z');
  expect(await note.innerText()).toMatch(/^Redone: Split link AB at J3\. The ground at J3 is 5[45]/);

  await press(page, 'Select');
  await click(0, 0);
  await page.keyboard.down('Shift');
  await click(50, 0);
  await page.keyboard.up('Shift');
  await heading(page, '1 junction and 1 link').waitFor();
  await press(page, 'Lasso');
  await drag([50, 30], [230, 30], [230, -130], [50, -130]);
  await heading(page, '3 junctions and 3 links').waitFor();
  await type(/^Demand/, '2');
  await details(page).getByLabel('State').selectOption('Existing');
  await page.getByText('Give the diameter of the pipe that lies in 3 links.').waitFor();
  await type(/^Diameter/, '80');
  await press(page, 'Filter');
  await page.getByLabel('Select', { exact: true }).selectOption('Links');
  await page.getByLabel('Whose').selectOption('State');
  await press(page, 'Select 4 links');
  await details(page).getByLabel('State').selectOption('Forbidden');
  await page.getByText('No source reaches 5 junctions with demand').waitFor();
  await press(page, 'Undo');

  const edits = { network: { junctions: { change: [{ id: 'A', demand: 9 }] } } };
  await page.route('/graphql', (route) => route.abort(), { times: 1 });
  await press(page, 'Save');
  await press(page, 'Save as version 2');
  await page.getByText('The server cannot be reached.').waitFor();
  await server.mutate('scenarioRevise', { scenarioId: scenario.id, expectedVersion: 1, edits });
  // As if the user had answered the browser's question.
  await page.evaluate(() => void (BeforeUnloadEvent.prototype.preventDefault = () => {}));
  await page.reload();
  await press(page, 'Save');
  await press(page, 'Carry my changes over');
  await page.getByText('Your unsaved changes are made to version 2.').waitFor();
  await findOnMap(page, 'L4');
  await heading(page, 'Link L4').waitFor();
  await press(page, 'Save');
  await press(page, 'Save as version 3');
  await linkTo(page, 'Edit on the map').click();

  await linkTo(page, 'Add files').click();
  await chooseFiles(page, { 'nodes.csv': 'ID,Elevation,Demand\nD,45,1', 'links.csv': 'From,To,Length\nC,D,70' });
  await press(page, 'Save as version 4');
  await linkTo(page, 'Edit on the map').waitFor();
  const { number, gaps, sources, junctions, links } = await latest();
  expect([number, gaps, sources]).toEqual([4, [], [{ id: 'S1', head: 95, x: near(-200), y: near(60) }]]);
  expect(junctions.map(({ id, demand }) => `${id} ${demand}`)).toEqual([
    'A 9',
    'B 1',
    'C 2',
    'J1 2',
    'J2 2',
    'J3 0',
    'D 1',
  ]);
  const existing = { diameter: 80, roughness: 130 };
  expect(links).toEqual([
    { id: 'AB', from: 'A', to: 'J3', length: near(100) },
    { id: 'BC', from: 'B', to: 'J1', length: near(100), breakRateFactor: 3 },
    { id: 'L1', from: 'S1', to: 'A', length: near(60) },
    { id: 'L2', from: 'J1', to: 'C', length: near(100), breakRateFactor: 3, existing },
    { id: 'L3', from: 'J1', to: 'J2', length: near(141.4), existing },
    { id: 'L4', from: 'J2', to: 'C', length: near(100), existing },
    { id: 'L5', from: 'J3', to: 'B', length: near(100) },
    { id: 'C-D', from: 'C', to: 'D', length: 70 },
  ]);
}, 120_000);
