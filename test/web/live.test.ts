import { afterAll, beforeEach, expect, test } from '@jest/globals';
import { town } from '../../bench/support/town.js';
import { problemToFile } from '../../src/formats/problem-file/problem-file.js';
import { startWorker } from '../../src/worker/worker.js';
import { until } from '../support/api-client.js';
import {
  details,
  fact,
  findOnMap,
  heading,
  isDrawnUnder,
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
import { useServer } from '../support/server.ts';
import { designed, village } from './village.ts';

const [PIPE, FAULT] = ['#2b5c8a', '#c8490b'];

let worker;
const startWork = () => void (worker ??= startWorker(server.backend, { concurrency: 2, threads: 1 }));
async function stopWork() {
  await worker?.stop();
  worker = undefined;
}
beforeEach(startWork);
afterAll(stopWork);

// The town's junctions and links each take more than one page.
const server = useServer({ worker: false, limits: { maxPageSize: 500 } });
const open = useBrowser();
const visit = (path) => open(server.url + path, server.adminToken);

test("a teammate's run appears, improves on the map, survives a reload, a lost connection and a new worker, and is cancelled", async () => {
  // Most improvements come in the first seconds, so the search waits until the page is watching.
  await stopWork();
  const uploaded = await server.upload(problemToFile(town(520)));
  const page = await visit(`/projects/${uploaded.projectId}`);
  await page.getByText('No designs yet').first().waitFor();
  const runId = await server.startRun(uploaded, { redundancy: 'NONE', timeLimitSeconds: 600 });
  await page.getByRole('table', { name: 'Runs in progress' }).getByRole('link').first().click();
  await page.getByText('Waiting for a worker').waitFor();
  startWork();

  const cost = async () => numberIn(await fact(page, 'Best cost so far'));
  const priced = async () => numberIn(await fact(page, 'Trees priced'));
  const firstCost = await until('a first cost', cost);
  const firstTree = await picture(page);
  await until('a cheaper tree', async () => (await cost()) < firstCost && (await picture(page)) !== firstTree);
  await page.getByRole('group', { name: 'Cost as the search goes on' }).waitFor();

  const beforeReload = await priced();
  await page.reload();
  await until('progress after the reload', async () => (await priced()) > beforeReload);
  // The notice may be gone again before anything that polls has seen it.
  const notice = await page.evaluateHandle(() => {
    const seen = { wasShown: false };
    const observer = new MutationObserver(() => (seen.wasShown ||= document.body.textContent.includes('Reconnecting')));
    observer.observe(document.body, { childList: true, subtree: true });
    return seen;
  });
  server.connections.forEach((connection) => connection.destroy());
  await until('the notice', () => notice.evaluate(({ wasShown }) => wasShown));
  const beforeLoss = await priced();
  await page.getByText('Reconnecting').waitFor({ state: 'hidden' });
  await until('progress after the loss', async () => (await priced()) > beforeLoss);

  const treePixels = await pixelsOf(page, PIPE);
  await stopWork();
  startWork();
  const { events } = server.watch(runId);
  const { treesPriced } = await until('progress under the next worker', () => {
    const start = events.find(({ attempt }) => attempt === 2);
    return events.find(({ sequence, bestCost }) => sequence > start?.sequence && bestCost);
  });
  await until('the page to follow', async () => (await priced()) > treesPriced);
  expect(await pixelsOf(page, PIPE)).toBeGreaterThan(treePixels / 2);

  await press(page, 'Cancel run');
  await page.getByText('its best design so far was kept').waitFor();
  await page.getByText('Just came in').waitFor({ state: 'hidden' });
  const lastTree = await picture(page);
  await page.getByRole('slider').press('Home');
  await page.getByText(/^Tree 1 of/).waitFor();
  await until('the starting tree', async () => (await picture(page)) !== lastTree);
  expect(numberIn(await fact(page, 'Cost'))).toBeGreaterThan(numberIn(await fact(page, 'Cost of the design')));

  await linkTo(page, 'Open design').click();
  await findOnMap(page, 'J520');
  await heading(page, 'Junction J520').waitFor();
  expect(await rowsOf(page, 'Pipe schedule')).toHaveLength(15);
  await page.close();
}, 180_000);

test('a run without a feasible design says what falls short', async () => {
  const { runId } = await designed(server, village({ limits: { minPressure: 47 } }));
  const page = await visit(`/runs/${runId}`);
  // C lies 45 m below the source.
  expect(await rowsOf(page, 'Limits not met')).toContainEqual([
    'Too little pressure',
    'C',
    'base',
    '–',
    expect.stringMatching(/^2\.\d\d m$/),
  ]);
  await page.getByText('lies only 45.00 m below the highest source').waitFor();
  await until('the junction marked on the map', () => pixelsOf(page, FAULT));
});

test('a design shows its valves, shut pipes and loadings, clear of the buttons on the map', async () => {
  const [main, toB] = village().links;
  const problem = village({
    links: [
      main,
      toB,
      { id: 'BC', from: 'B', to: 'C', length: 400, existing: { diameter: 80, roughness: 100 }, closed: true },
    ],
    valves: [{ id: 'V', from: 'A', to: 'C', type: 'PRV', diameter: 100, setting: 44 }],
    loadings: [{ id: 'day' }, { id: 'fire', junctions: [{ id: 'B', extraDemand: 20 }] }],
  });
  const { designId } = await designed(server, problem, { method: 'BEST', layout: 'KEEP', redundancy: 'CONNECTED' });
  const page = await visit(`/designs/${designId}?tab=equipment`);
  await details(page).getByText('The failure of a pump or valve is not covered.').waitFor();
  await page.getByRole('listitem').getByText('Existing, shut').waitFor();
  expect(await rowsOf(page, 'Sources')).toEqual([['R', '100.00', '6.00']]);
  expect((await rowsOf(page, 'Pumps and valves'))[0].slice(0, 4)).toEqual([
    'V',
    'Pressure reducing valve',
    '44.00 m',
    '3.00',
  ]);
  await until('pipes on the map', () => pixelsOf(page, PIPE));
  // The village has the shape of the map, with B in its top right corner.
  expect(await isDrawnUnder(page, '.map-zoom')).toBe(false);

  // The fire leaves B the least to spare, and the verdict leads to it under that loading.
  await press(details(page), 'B');
  expect(await fact(details(page), 'Demand')).toBe('22.00 L/s');
  expect(await page.getByLabel('Loading', { exact: true }).inputValue()).toBe('fire');
  await page.getByLabel('Loading', { exact: true }).selectOption('day');
  await details(page).getByText('2.00 L/s', { exact: true }).waitFor();

  await linkTo(page, /, v1$/).click();
  await openTab(page, 'Loadings');
  expect((await rowsOf(page, 'Loadings'))[1].at(-1)).toBe('B (+20.00 L/s)');
});

test('a study plots cost against its parameter, and a point opens its design', async () => {
  const { scenarioId } = await designed(server, village());
  const page = await visit(`/scenarios/${scenarioId}`);
  await press(page, 'New study');
  await page.getByLabel('Plot cost against').selectOption('Demand');
  await page.getByLabel('Factors on every demand').fill('1, 1.5');
  await page.getByLabel('Some may lose water').check();
  await page.getByLabel('Method').selectOption('THESIS');
  await press(page, 'Start study');
  await page.getByRole('link', { name: /^Demand factor 1.5 · 6,000/ }).click();
  expect(await fact(page, 'Demand served')).toBe('9.00 L/s');
});

test('a reliability study plots cost against unserved volume', async () => {
  const { scenarioId } = await designed(server, village());
  const page = await visit(`/scenarios/${scenarioId}`);
  await submitDialog(page, 'New study', { 'Shares of demand to deliver after a failure (%)': '50' }, 'Start study');
  await page.getByText('Finished', { exact: true }).waitFor();
  const plot = page.getByRole('group', { name: 'Cost against expected unserved volume' });
  await plot.getByRole('link').nth(2).waitFor();
  expect(await plot.getByRole('link').count()).toBe(3);
  await plot.getByRole('link', { name: /^No redundancy · 6,000/ }).press('Enter');
  expect(await fact(page, 'Total cost')).toBe('6,000 EUR');
}, 120_000);

test('a network without coordinates is laid out, and a candidate tree is sized as safely as its run', async () => {
  const unplaced = (nodes) => nodes.map((node) => ({ ...node, x: undefined, y: undefined }));
  const { sources, junctions } = village();
  const problem = village({ sources: unplaced(sources), junctions: unplaced(junctions) });
  const { designId, runId } = await designed(server, problem, { redundancy: 'CONNECTED' });
  const page = await visit(`/designs/${designId}`);
  expect(await until('pipes on the map', () => pixelsOf(page, PIPE))).toBeGreaterThan(500);

  await page.goto(`/runs/${runId}?tree=1`);
  await press(page, 'Size this tree');
  await page.getByText('A given tree').waitFor();
  expect(await fact(page, 'Redundancy asked for')).toBe('Connected');
});
