// One engineer's first hour, on the real command. Each test goes on from where the last one left the page.
import { readFile } from 'node:fs/promises';
import { afterAll, expect, test } from '@jest/globals';
import type { Page } from 'playwright-core';
import { until } from '../support/api-client.js';
import {
  button,
  chooseFiles,
  details,
  fact,
  fill,
  findOnMap,
  heading,
  linkTo,
  numberIn,
  openTab,
  picture,
  pixelsOf,
  press,
  rowsOf,
  submitDialog,
  useBrowser,
} from '../support/browser.ts';
import { newDatabase } from '../support/database.ts';
import { startServer, stopAll } from '../support/product.js';

const NODES =
  'id,type,elevation (m),head (m),demand (L/s),x,y\nR,source,,100,,-100,0\nA,junction,50,,1,0,0\nB,junction,50,,2,100,60\nC,junction,55,,3,100,-60\n';
const LINKS = 'id,from,to,length (m)\nRA,R,A,100\nAB,A,B,200\nAC,A,C,300\nBC,B,C,400\n';
const PRICES = 'diameter (mm),cost,roughness\n100,10,130\n200,30,130\n';
const [PIPE, LOOP, CUT_OFF] = ['#2b5c8a', '#dd7500', '#c8490b'];

const open = useBrowser();
let page: Page;
afterAll(stopAll);

async function design(redundancy) {
  await press(page, 'New run');
  await page.getByLabel(redundancy).check();
  await page.getByLabel('Method').selectOption('THESIS');
  await press(page, 'Start run');
  await linkTo(page, 'Open design').click();
  await page.getByText(/EPANET .* confirms every limit/).waitFor();
}

test('the printed address sets up the administrator and leads to a designed network', async () => {
  const server = await startServer({ DATABASE_URL: await newDatabase() }, ['--demo']);
  page = await open(/http\S+setup\S+/.exec(server.stdout)[0]);
  await fill(page, { Name: 'Owner', Email: 'owner@example.com', Password: 'a long password' });
  await press(page, 'Create account');
  await heading(page, 'Demo').waitFor();
  await until('pipes on the map', async () => (await pixelsOf(page, PIPE)) > 500);
  expect(page.url()).not.toContain('#');
}, 120_000);

test('an upload shows its errors by row, and its network once they are mended', async () => {
  await linkTo(page, 'Projects').click();
  await submitDialog(page, 'New project', { Name: 'Village' }, 'Create project');
  await page.getByText('No scenarios yet').waitFor();
  await linkTo(page, 'New scenario').click();
  await chooseFiles(page, { 'nodes.csv': NODES, 'links.csv': LINKS.replace('300', 'far'), 'prices.csv': PRICES });
  expect(await rowsOf(page, 'Errors and warnings')).toContainEqual([
    'Error',
    'links.csv',
    '4',
    expect.stringContaining('far'),
  ]);
  expect(await button(page, 'Create scenario').isDisabled()).toBe(true);

  await chooseFiles(page, { 'links.csv': LINKS });
  await page.getByText('A design needs a minimum pressure.').waitFor();
  await fill(page, { Name: 'Today', 'Minimum pressure (m)': '20', Currency: 'EUR' });
  expect(await fact(page, 'To design')).toBe('4 links, 1,000 m');
  await press(page, 'Create scenario');
  await heading(page, 'Today').waitFor();
  expect(await fact(details(page), 'Minimum pressure')).toBe('20.00 m');
  expect(await fact(details(page), 'Total demand')).toBe('6.00 L/s');
});

test('a run leads to a design with its cost, promise, schedule and quantities', async () => {
  await design('Some may lose water');
  // 600 m of the smallest size, at 10 a metre.
  expect(await fact(page, 'Total cost')).toBe('6,000 EUR');
  expect(await details(page).innerText()).toContain('A single pipe failure may cut junctions off.');
  expect((await rowsOf(page, 'Pipe schedule')).map((row) => row.slice(0, 6))).toEqual([
    ['RA', 'R', 'A', 'Tree', '100.0 m of 100 mm', '6.00'],
    ['AB', 'A', 'B', 'Tree', '200.0 m of 100 mm', '2.00'],
    ['AC', 'A', 'C', 'Tree', '300.0 m of 100 mm', '3.00'],
  ]);
  await openTab(page, 'Bill of quantities');
  expect(await rowsOf(page, 'Bill of quantities')).toEqual([['New pipe', '100', '600.0', '6,000']]);
  await button(page, 'Make baseline').press('Enter');
  await page.locator(':focus:not([aria-disabled=true])', { hasText: 'Clear baseline' }).waitFor();
});

test('the map shows details on a click, which its address keeps, and moves by keyboard', async () => {
  await page.getByRole('application').click();
  await heading(page, 'Junction A').waitFor();
  await page.reload();
  const headLoss = (10.667 * 100 * 0.006 ** 1.852) / (130 ** 1.852 * 0.1 ** 4.871);
  expect(numberIn(await fact(details(page), 'Pressure'))).toBeCloseTo(100 - headLoss - 50, 1);
  await page.getByRole('group', { name: 'Hydraulic grade line from source R to junction A' }).waitFor();

  const whole = await picture(page);
  await page.getByRole('application').press('+');
  await page.keyboard.press('ArrowLeft');
  await until('the map to move', async () => (await picture(page)) !== whole);
  await page.keyboard.press('Escape');
  await page.getByText('confirms every limit').waitFor();
  await page.keyboard.press('0');
});

test('picking a link shows who loses water, before and after a failure analysis', async () => {
  await findOnMap(page, 'AC');
  await details(page).getByText('1 junction cut off').waitFor();
  expect(await fact(page, 'Demand cut off')).toBe('3.00 L/s');
  await until('the junction marked on the map', () => pixelsOf(page, CUT_OFF));

  await press(details(page), 'Analyse failures');
  expect(await fact(page, 'Demand not served')).toBe('3.00 L/s');
  await openTab(page, 'Failures');
  expect((await rowsOf(page, 'Link failures')).map((row) => row.slice(0, 3))).toEqual([
    ['RA', '6.00', '3'],
    ['AC', '3.00', '1'],
    ['AB', '2.00', '1'],
  ]);
});

test('edits to demands, limits and prices become a new version', async () => {
  await linkTo(page, 'Today, v1').click();
  await linkTo(page, 'Edit').click();
  await fill(page, { 'New demand of junction B': '2.5', 'Minimum pressure (m)': '25' });
  await openTab(page, 'Prices');
  await fill(page, { 'Price of row 1': '12', 'What this version is for': 'Next year' });
  await press(page, 'Save as version 2');
  await page.getByText('Version 2', { exact: true }).waitFor();
  expect(await fact(details(page), 'Total demand')).toBe('6.50 L/s');
  await openTab(page, 'Versions');
  expect((await rowsOf(page, 'Versions'))[0].slice(0, 2)).toEqual(['v2', 'Next year']);
});

test('a comparison shows the links, the inputs and the money that changed', async () => {
  await design('Everyone stays connected');
  await page.getByText('Connected, but 3 junctions at risk').waitFor();
  await until('a loop on the map', () => pixelsOf(page, LOOP));
  await linkTo(page, 'Village').click();
  expect((await rowsOf(page, 'Designs')).map((row) => row.slice(3))).toEqual([
    ['Steady loadings only', 'Connected, but 3 junctions at risk', '12,000 EUR', '+100'],
    ['Steady loadings only', 'No redundancy', '6,000 EUR', '0'],
  ]);
  await page.getByText('Baseline, 6,000 EUR').waitFor();
  await page.getByRole('checkbox').last().check();
  await page.getByRole('checkbox').first().check();
  await press(page, 'Compare');

  expect(await fact(page, 'Change in cost')).toBe('+6,000 EUR');
  expect(await fact(page, 'Added links')).toBe('+4,800 EUR');
  expect(await fact(page, 'The same pipe at other prices')).toBe('+1,200 EUR');
  expect(await rowsOf(page, 'Changes to the inputs')).toEqual(
    expect.arrayContaining([
      ['Junctions', 'B', 'Demand', '2 L/s', '2.5 L/s'],
      ['Limits', '–', 'Min pressure', '20 m', '25 m'],
      ['Catalogue', '100 mm', 'Cost', '10 EUR/m', '12 EUR/m'],
      ['Options', '–', 'Redundancy', 'none', 'connected'],
    ]),
  );
  await openTab(page, 'Links');
  expect(await rowsOf(page, 'Link changes')).toEqual([['BC', 'Added', '–', '400.0 m of 100 mm', '+4,800']]);
  const [report] = await Promise.all([page.waitForEvent('download'), press(page, 'Report')]);
  expect(report.suggestedFilename()).toMatch(/comparison\.pdf$/);
});

test('the history is filtered, and the filter is in the address', async () => {
  await linkTo(page, 'Village').click();
  await fill(page, { 'Greatest cost': '7000' });
  await until('one design', async () => (await rowsOf(page, 'Designs')).length === 1);
  await page.reload();
  expect((await rowsOf(page, 'Designs')).map((row) => row[5])).toEqual(['6,000 EUR']);
  await page.getByLabel('Method', { exact: true }).selectOption('BEST');
  await page.getByText('No design matches the filters').waitFor();
});

test('a design downloads as a report and as an EPANET file', async () => {
  await linkTo(page, 'Open design').click();
  await press(page, 'Download');
  const [report] = await Promise.all([page.waitForEvent('download'), press(page, 'Report')]);
  expect(await readFile(await report.path(), 'latin1')).toMatch(/^%PDF-/);
  const [download] = await Promise.all([page.waitForEvent('download'), press(page, 'EPANET model')]);
  expect(download.suggestedFilename()).toMatch(/\.inp$/);
  const text = await readFile(await download.path(), 'utf8');
  expect(text).toMatch(/^\s*AC\s+A\s+C\s+300(\.0*)?\s+100(\.0*)?\s+130/m);
  expect(text).not.toMatch(/^\s*BC\s/m);
});
