// A real model from its file to its day on the map. Expected values are worked out by hand from examples/hill-town.inp.
import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { until } from '../support/api-client.js';
import {
  chooseFiles,
  details,
  fact,
  fill,
  findOnMap,
  heading,
  linkTo,
  numberIn,
  openTab,
  press,
  rowsOf,
  useBrowser,
} from '../support/browser.ts';
import { useServer } from '../support/server.ts';

const example = (name) => readFileSync(new URL(`../../examples/${name}`, import.meta.url), 'utf8');
const [MODEL, PRICES] = ['hill-town.inp', 'hill-town-prices.csv'].map(example);
const RULE = `[RULES]
RULE night
IF SYSTEM CLOCKTIME >= 10 PM
OR SYSTEM CLOCKTIME < 5:30 AM
AND TANK Hilltop LEVEL < 4
THEN PIPE P5 STATUS IS CLOSED
ELSE PIPE P5 STATUS IS OPEN
`;

const server = useServer();
const open = useBrowser();

async function importPage(model) {
  const { project } = await server.mutate('projectCreate', { name: 'Hill town' }, 'project { id }');
  const page = await open(`${server.url}/projects/${project.id}/import`, server.adminToken);
  await chooseFiles(page, { 'hill-town.inp': model, 'prices.csv': PRICES });
  return page;
}

const shows = (scope, label, value) => until(`${label} ${value}`, async () => (await fact(scope, label)) === value, 15);

test('a model is designed for its whole run, which the slider goes through', async () => {
  const page = await importPage(MODEL);
  await page.getByLabel('Are to be designed').check();
  await fill(page, { 'Minimum pressure (m)': '20' });
  await press(page, 'Create scenario');
  await press(page, 'New run');
  await page.getByLabel('Some may lose water').check();
  await page.getByLabel('Time limit').fill('2');
  await press(page, 'Start run');
  await linkTo(page, 'Open design').click();

  const panel = details(page);
  const slider = page.getByRole('slider', { name: 'Time in the run' });
  await page.getByText('Tightest moment', { exact: true }).waitFor();
  await page.locator('.badge', { hasText: 'Whole run' }).waitFor();
  expect(await page.getByRole('list', { name: 'What was checked' }).innerText()).toMatch(/24.h/);
  await page.getByRole('group', { name: 'Level of tank Hilltop' }).waitFor();
  await page.getByRole('group', { name: 'Flow in pump Lift' }).waitFor();

  // The tank starts below the level that starts the pump, which is then on EPANET's curve through its duty point.
  await findOnMap(page, 'Lift');
  await slider.press('Home');
  await shows(panel, 'Time', '0 h (00:00)');
  const flow = numberIn(await fact(panel, 'Flow'));
  expect(numberIn(await fact(panel, 'Head added'))).toBeCloseTo((62 * (4 - (flow / 45) ** 2)) / 3, 1);
  await findOnMap(page, 'Hilltop');
  await heading(page, 'Tank Hilltop').waitFor();
  expect(await fact(panel, 'Level')).toBe('3.00 m');
  const inflow = flow - (18 * 0.4 + 11 * 0.2);
  expect(numberIn(await fact(panel, 'Fills at'))).toBeCloseTo(inflow, 1);
  expect(numberIn(await fact(panel, 'Must come back to'))).toBeCloseTo(3 - 0.05 * 4.5, 1);
  await slider.press('ArrowRight');
  await shows(panel, 'Time', '1 h (01:00)');
  expect(numberIn(await fact(panel, 'Level'))).toBeCloseTo(3 + (3.6 * inflow) / (Math.PI * 7 ** 2), 1);

  // While one state is on its way, the last stays on show and the steps passed are not asked for.
  await findOnMap(page, 'Church');
  await page.getByRole('group', { name: 'Pressure at junction Church' }).waitFor();
  const asked = [];
  let release;
  const released = new Promise((resolve) => (release = resolve));
  await page.route('**/graphql', async (route) => {
    const { query, variables } = route.request().postDataJSON();
    if (query.includes('query PeriodState')) await (asked.push(variables.hours), released);
    await route.continue();
  });
  await slider.fill('2');
  await until('a request', () => asked.length > 0);
  for (const hours of ['3', '4', '5', '6', '7']) await slider.fill(hours);
  expect(await slider.getAttribute('aria-valuetext')).toBe('7\u00a0h (07:00)');
  expect(await fact(panel, 'Demand')).toBe('1.80 L/s');
  release();
  await shows(panel, 'Demand', '10.80 L/s');
  expect(asked.map(Math.floor).filter((hour) => hour < 7)).toEqual([2]);
  await page.reload();
  expect(await fact(page, 'Demand served')).toBe('47.80 L/s');

  await openTab(page, 'Binding limits');
  const [, junction, time, spare, clock] = (await rowsOf(page, 'Binding limits')).find(
    ([limit, at]) => limit === 'Minimum pressure' && at === 'Orchard',
  );
  await press(page.getByRole('row', { name: `Minimum pressure ${junction}` }), junction);
  await heading(page, 'Junction Orchard').waitFor();
  await shows(panel, 'Time', `${time} (${clock})`);
  expect(numberIn(await fact(panel, 'Pressure'))).toBeCloseTo(20 + numberIn(spare), 1);
  expect(numberIn(spare)).toBeGreaterThanOrEqual(0);
});

test("a model's operation is put in words, can be taken at one moment, and outlasts an edit", async () => {
  const page = await importPage(MODEL.replace('[ENERGY]', `${RULE}[ENERGY]`));
  expect(await fact(page, 'Designed for')).toBe('Whole run');
  await page.getByLabel('Tanks are endless sources').check();
  await fill(page, { 'Time into the run (h)': '7' });
  await shows(page, 'Total demand', '47.80 L/s');
  expect(await fact(page, 'Designed for')).toBe('One moment only');
  await page.getByLabel("The model's whole run").check();
  await page.getByLabel('The minimum applies').selectOption('At every junction');
  await page.getByLabel('Pumping energy').selectOption('In the cost, at one price');
  await fill(page, { 'Minimum pressure (m)': '2', 'Price of a kWh': '0.2', 'Years of pumping': '15' });
  await shows(page, 'Energy', '0.2 cost units/kWh for 15 years, discounted at 5%');
  await press(page, 'Create scenario');

  await linkTo(page, 'Edit').click();
  await fill(page, { 'New demand of junction Church': '4.8' });
  await openTab(page, 'Existing pipes');
  await page.getByLabel('State of link P7').selectOption('To design');
  await press(page, 'Save as version 2');
  expect(await fact(details(page), 'Duration')).toBe('24 h');
  expect(await fact(details(page), 'Designed for')).toBe('Whole run');
  expect(await fact(details(page), 'The minimum applies')).toBe('At every junction');
  expect(await fact(details(page), 'Energy')).toContain('for 15 years');
  expect(await rowsOf(page, 'Junctions')).toContainEqual(['Church', '38.00', '4.80', '12.00 L/s × pattern homes', '–']);
  await findOnMap(page, 'P7');
  expect(await fact(details(page), 'Size in the model')).toBe('150 mm');
  await openTab(page, 'Controls and rules');
  expect((await rowsOf(page, 'Controls')).map((row) => row[2])).toEqual([
    'Start pump Lift when the level of tank Hilltop is below 3.20 m.',
    'Stop pump Lift when the level of tank Hilltop is above 4.70 m.',
  ]);
  expect((await rowsOf(page, 'Rules'))[0][1]).toBe(
    'If (the time of day is at or after 22:00 or the time of day is before 05:30) and the level of tank Hilltop is below 4.00 m, close link P5; otherwise open link P5.',
  );
  await openTab(page, 'Patterns');
  expect(await rowsOf(page, 'Patterns')).toContainEqual([
    'homes',
    'Demand of 4 junctions',
    '',
    '24 h',
    '0.3',
    '1',
    '1.8',
  ]);
});
