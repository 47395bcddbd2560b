// From a map's files to a design, and what lies under the dashboard's maps.
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import type { Page } from 'playwright-core';
import { until } from '../support/api-client.js';
import { fact, fill, linkTo, numberIn, pixelsOf, press, useBrowser } from '../support/browser.ts';
import { useServer } from '../support/server.ts';
import { VILLAGE_PATHS, villageFeatures } from '../support/village-map.ts';
import { village } from './village.ts';

/** The middle of the village's terrain, in its coordinates and by gdalinfo. */
const MIDDLE = {
  x: 500_700,
  y: 8_000_480,
  longitude: -(20 + 59 / 60 + 36.18 / 3600),
  latitude: -(18 + 5 / 60 + 3.73 / 3600),
};
const [PIPE, HOUSE, EXISTING] = ['#2b5c8a', '#c9c0b4', '#8794a1'];

/** Its tiles are blank but for a red dot on that place. */
const tiles = createServer((request, response) => {
  const [zoom, column, row] = request.url.slice(1).split('/').map(Number);
  const latitude = (MIDDLE.latitude * Math.PI) / 180;
  const x = 256 * (2 ** zoom * ((MIDDLE.longitude + 180) / 360) - column);
  const y = 256 * (2 ** (zoom - 1) * (1 - Math.log(Math.tan(latitude) + 1 / Math.cos(latitude)) / Math.PI) - row);
  response.writeHead(200, { 'content-type': 'image/svg+xml', connection: 'close' });
  response.end(
    `<svg xmlns="http://www.w3.org/2000/svg" width="256" height="256"><circle cx="${x}" cy="${y}" r="9" fill="red"/></svg>`,
  );
});
const tileServer = { urlTemplate: '', credit: 'Tiles of the test' };
beforeAll(async () => {
  await once(tiles.listen(0, '127.0.0.1'), 'listening');
  tileServer.urlTemplate = `http://127.0.0.1:${(tiles.address() as AddressInfo).port}/{z}/{x}/{y}`;
});
afterAll(() => once(tiles.close(), 'close'));

const [server, tiled] = [useServer(), useServer({ worker: false, tileServer })];
const open = useBrowser();

async function importPage(on, otherOrigin?) {
  const { project } = await on.mutate('projectCreate', { name: 'Village' }, 'project { id }');
  return open(`${on.url}/projects/${project.id}/import`, on.adminToken, otherOrigin);
}

const drop = (page: Page, paths) => page.locator('input[type=file]').setInputFiles(paths);

/** Does them in turn, and then waits for the design that they lead to. */
async function designBy(page: Page, actions) {
  expect(actions.length).toBeLessThanOrEqual(12);
  for (const act of actions) await act();
  await page.getByText(/EPANET .* confirms every limit/).waitFor();
  await until('pipes on the map', async () => (await pixelsOf(page, PIPE)) > 200);
}

const quickly = (page: Page) => [
  () => page.getByText('How to design').click(),
  () => fill(page, { 'Time limit (s)': '1' }),
  () => press(page, 'Create and design'),
  () => linkTo(page, 'Open design').click(),
];

test('at most twelve actions lead from dropping a map to a design drawn over it', async () => {
  const page = await importPage(server);
  const houses = villageFeatures('houses').length;
  await designBy(page, [
    () => drop(page, VILLAGE_PATHS),
    () => page.getByRole('application').click(),
    () => page.getByLabel('Water level as').selectOption('Head'),
    () => fill(page, { 'Head (m)': '370' }),
    async () => {
      await fill(page, { 'People a building': '5' });
      await until('the new demand', async () => numberIn(await fact(page, 'People')) === 5 * (houses - 2));
      expect([await fact(page, 'Too far from a street'), await fact(page, 'Size of a cell')]).toEqual(['2', '20 m']);
      expect(numberIn(await fact(page, 'Total demand'))).toBeCloseTo(((houses - 2) * 5 * 150 * 2.5) / 86_400, 2);
    },
    ...quickly(page),
  ]);

  await page.getByRole('application').press('+');
  await until('houses', async () => (await pixelsOf(page, HOUSE)) > 1000);
  await page.getByLabel('Buildings', { exact: true }).uncheck();
  await until('the houses to go', async () => (await pixelsOf(page, HOUSE)) < 100);
  expect(await page.getByLabel('Base map').count()).toBe(0);
});

test('as few lead from an EPANET model, with no price list', async () => {
  const page = await importPage(server);
  await designBy(page, [
    () => drop(page, 'examples/hill-town.inp'),
    () => page.getByLabel('Are to be designed').check(),
    () => fill(page, { 'Minimum pressure (m)': '20' }),
    ...quickly(page),
  ]);
});

let scalePage: Page;

// A degree of longitude at 60° is 55,800 m long on WGS 84.
test.each([
  ['degrees', { epsg: 4326 }, { x: 10, y: 60 }, 0.01, 'M', 558, 558],
  ['degrees that only the lengths give away', undefined, { x: 10, y: 60 }, 0.01, 'M', 558, 558],
  ['metres', { epsg: 32632 }, { x: 500_000, y: 6e6 }, 3000, 'M', 1, 3000],
  ['feet', { epsg: 2263 }, { x: 1e6, y: 2e5 }, 1000, 'FT', 1, 1000],
])('the scale bar is right in %s', async (_, crs, start, across, unit, length, expected) => {
  const credits = ['© OpenStreetMap contributors'];
  const { scenarioVersionId: id } = await server.upload(
    village({
      units: unit === 'M' ? village().units : { flow: 'GPM', length: 'FT', diameter: 'IN' },
      map: { crs, credits },
      sources: [{ id: 'R', head: 100, ...start }],
      junctions: [{ id: 'A', elevation: 0, demand: 1, x: start.x + across, y: start.y }],
      links: [{ id: 'RA', from: 'R', to: 'A', length, existing: { diameter: 100, roughness: 130 } }],
    }),
  );
  const { scenario } = await server.call(`{ scenarioVersion(id: "${id}") { scenario { id } } }`);
  const url = `${server.url}/scenarios/${scenario.id}`;
  await scalePage?.goto(url);
  const page = (scalePage ??= await open(url, server.adminToken));
  const bar = page.getByRole('img', { name: /^Scale/ });
  const [text, { width }] = [await bar.innerText(), await bar.boundingBox()];
  // The pipe covers two whole rows of pixels, but for the 14 that its end markers hide.
  const drawn = (await pixelsOf(page, EXISTING)) / 2 + 14;
  expect(text.split(' ')[1]).toBe(unit.toLowerCase());
  expect((numberIn(text) * drawn) / width / expected).toBeCloseTo(1, 1);
  await linkTo(page, credits[0]).waitFor();
});

test("a tile server's pictures lie in their place, with its credit", async () => {
  const page = await importPage(tiled, new URL(tileServer.urlTemplate).origin);
  await drop(page, VILLAGE_PATHS);
  await page.getByText(tileServer.credit).waitFor();
  for (const layer of ['Buildings', 'Streets', 'Terrain']) await page.getByRole('checkbox', { name: layer }).uncheck();
  const map = page.getByRole('application');
  // A canvas that holds another site's pictures cannot be read, so its screenshot is.
  const position = await until('the dot', async () =>
    page.evaluate(
      async (bytes) => {
        const image = await createImageBitmap(new Blob([Uint8Array.from(atob(bytes), (byte) => byte.charCodeAt(0))]));
        const context = new OffscreenCanvas(image.width, image.height).getContext('2d');
        context.drawImage(image, 0, 0);
        const { data } = context.getImageData(0, 0, image.width, image.height);
        const red = [];
        for (let at = 0; at < data.length; at += 4) if (data[at] > 250 && data[at + 1] < 120) red.push(at / 4);
        const mean = (of) => red.reduce((sum, at) => sum + of(at), 0) / red.length;
        return red.length > 120 && { x: mean((at) => at % image.width), y: mean((at) => Math.floor(at / image.width)) };
      },
      (await map.screenshot()).toString('base64'),
    ),
  );
  await map.click({ position });
  const [x, y] = await Promise.all(['x', 'y'].map((name) => page.getByLabel(name, { exact: true }).inputValue()));
  // A pixel is about 2 m.
  expect(Math.hypot(+x - MIDDLE.x, +y - MIDDLE.y)).toBeLessThan(8);
});
