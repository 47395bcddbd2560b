import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import { boxAround, meet, roughWidth } from '../../src/formats/map/marks.js';
import { planSheetOf } from '../../src/formats/map/sheet.js';
import { sketchOf } from '../../src/formats/map/sketch.js';
import { LINES, MARGIN_COLORS, MARGIN_STEPS } from '../../src/formats/map/style.js';
import { routesOf } from '../../src/formats/report/routes.js';
import { design, exportDesign } from '../../src/index.js';
import { EXISTING, LOOP, TREE } from '../../src/web/map/symbols.js';
import { textOf } from '../support/files.ts';
import { testWith } from '../support/installed.ts';
import { existingLink, junction, link, problem, source } from '../support/problems.ts';

const AWKWARD = String.raw`Bé\P{水} ^J %%d`;
// The far junction's 15 L/s cannot come all the way in 100 mm, so its link is split and it is at its limit.
const TOWN = problem({
  map: { crs: { epsg: 32632 }, credits: ['© The surveyor'] },
  sources: [source('R', 50, { x: 500_000.125, y: 5_000_000 })],
  junctions: [
    junction('A', 5, 0, { x: 501_000, y: 5_000_000 }),
    junction(AWKWARD, 10, 0.015, { x: 501_600, y: 5_000_400 }),
  ],
  links: [
    existingLink('R', 'A', 1000, 0.6),
    link('A', AWKWARD, 1000, { id: 'New', vertices: [{ x: 501_000, y: 5_000_400 }] }),
  ],
});
const BACKDROP = {
  map: TOWN.map,
  people: 4,
  streets: [{ kind: 'STREET', path: [500_000, 5_000_000, 501_000, 5_000_000] }],
  buildings: [{ x: 500_505, y: 5_000_025, outline: [500_500, 5_000_020, 500_510, 5_000_020, 500_510, 5_000_030] }],
};
let town, svg;
beforeAll(async () => {
  town = (await design(TOWN, { method: 'THESIS', redundancy: 'NONE' })).design;
  svg = textOf(await exportDesign(TOWN, town, 'SVG'));
});
const tagOf = (title) => new RegExp(`<[^<>]*><title>${title}`).exec(svg)[0];

test("a plan has the screen's colours, which are darkest where there is least to spare", () => {
  expect([LINES.new, LINES.loop, LINES.existing].map(({ color }) => color)).toEqual(
    [TREE, LOOP, EXISTING].map(({ color }) => color),
  );
  // The dashboard's theme needs a browser to load.
  const theme = readFileSync('src/web/design/design-theme.ts', 'utf8');
  expect(/MARGIN_MARKERS[^;]*/.exec(theme)[0].match(/#\w{6}/g)).toEqual(MARGIN_COLORS);
  for (const [unit, steps] of Object.entries(MARGIN_STEPS)) expect(theme).toContain(`${unit}: [${steps.join(', ')}]`);
  expect([tagOf('Junction Bé'), tagOf('Junction A')]).toEqual(
    ['#440154', '#bcd933'].map((fill) => expect.stringContaining(fill)),
  );
});

test('the narrowest new pipe is drawn wider than a large existing main', () => {
  const widthOf = (title) => Number(/stroke-width="(.*?)"/.exec(tagOf(title))[1]);
  expect(widthOf('Link New: new, 100 mm')).toBeGreaterThan(1.4 * widthOf('Link R-A: existing, 600 mm'));
});

test('a grid of 400 junctions is labelled, and no label covers another', async () => {
  const [side, idOf] = [20, (at) => `Junction-${at}`];
  const places = Array.from({ length: side ** 2 }, (_, at) => at);
  // Every third column is crowded against the one before it.
  const xOf = (column) => 100 * column - (column % 3 === 2 ? 85 : 0);
  const grid = problem({
    sources: [source('R', 50, { x: -100, y: 0 })],
    junctions: places.map((at) => junction(idOf(at), 0, 0, { x: xOf(at % side), y: 100 * Math.floor(at / side) })),
    links: places.map((at) => existingLink(at ? idOf(at % side ? at - 1 : at - side) : 'R', idOf(at), 100, 0.1)),
  });
  const { plan } = planSheetOf(await sketchOf(grid, undefined, {}), grid, undefined);
  const labels = plan.filter(({ kind }) => kind === 'text');
  const boxes = labels.map(({ text, at, angle, ...font }) => {
    const [half, turn] = [roughWidth(text, font) / 2, (angle * Math.PI) / 180];
    const corners = [-half, half].flatMap((along) => [0, -0.75 * font.size].map((down) => [along, down]));
    const [cos, sin] = [Math.cos(turn), Math.sin(turn)];
    return boxAround(corners.map(([u, v]) => ({ x: at.x + u * cos - v * sin, y: at.y + u * sin + v * cos })));
  });
  expect(labels.filter(({ text }) => /^Junction-\d+$/.test(text)).length).toBeGreaterThan(320);
  expect(boxes.filter((box, at) => boxes.slice(0, at).some((other) => meet(box, other)))).toEqual([]);
});

test('degrees are drawn in true shape, and north follows the grid', async () => {
  const at = (x, y, epsg) =>
    problem({
      map: { crs: { epsg } },
      sources: [source('R', 1, { x, y })],
      junctions: [junction('A', 0, 0, { x: x + 1e-4, y })],
    });
  const groundOf = async (each) => (await sketchOf(each, undefined, {})).ground;
  // At 60° a degree of longitude is 55,800 m, and one of latitude 111,412 m.
  expect(await groundOf(at(10, 60, 4326))).toMatchObject({
    aspect: expect.closeTo(55_800 / 111_412, 4),
    metres: expect.closeTo(111_412, -1),
  });
  // 3° east of its meridian at 60°, a UTM grid turns by 3° × sin 60°.
  expect((await groundOf(at(667_295, 6_655_205, 32632))).north).toBeCloseTo(-2.6, 1);
});

test('a long section breaks where the size changes, at the head that Hazen-Williams gives', () => {
  const [{ reaches }] = routesOf(TOWN, town, town.states[0]);
  expect(reaches.map(({ pipes }) => pipes)).toEqual(
    [
      [0.6, false],
      [0.15, true],
      [0.1, true],
    ].map(([diameter, isNew]) => [{ diameter, isNew }]),
  );
  const [{ distances, heads }] = reaches.slice(-1);
  const loss = (10.6668 * (distances[1] - distances[0]) * 0.015 ** 1.852) / (130 ** 1.852 * 0.1 ** 4.871);
  expect([distances[1], ...heads]).toEqual([2000, 30 + loss, 30].map((value) => expect.closeTo(value, 1)));
});

testWith('ogrinfo')("GDAL reads the DXF's layers, in the problem's coordinates, and its names as text", async () => {
  const { content, warnings } = await exportDesign(TOWN, town, 'DXF', { backdrop: BACKDROP });
  const folder = mkdtempSync(join(tmpdir(), 'pipewright-dxf-'));
  writeFileSync(join(folder, 'plan.dxf'), content);
  const listing = execFileSync('ogrinfo', ['-ro', '-al', '-q', join(folder, 'plan.dxf')], { encoding: 'utf8' });
  rmSync(folder, { recursive: true });
  const features = listing.split('OGRFeature').slice(1);
  const on = (layer) => features.filter((feature) => feature.includes(`Layer (String) = ${layer}\n`));
  const shapesOn = (layer) => on(layer).map((feature) => /(?:LINESTRING|POINT|POLYGON).*\((.*?)\)/.exec(feature)[1]);
  expect(warnings).toEqual([]);
  expect(shapesOn('PIPE-EXISTING')).toEqual(['500000.125 5000000.0 0,501000 5000000 0']);
  expect(shapesOn('PIPE-NEW-150')).toEqual([expect.stringMatching(/^501000 5000000 0,501000 5000400 0,/)]);
  expect(shapesOn('PIPE-NEW-100')).toEqual([expect.stringMatching(/,501600 5000400 0$/)]);
  expect(shapesOn('NODE-POINTS')).toEqual(['501000 5000000 5', '501600 5000400 10']);
  expect(['STREETS', 'BUILDINGS', 'SOURCES'].map((layer) => on(layer).length)).toEqual([1, 1, 1]);
  expect(on('TEXT-NODES').join()).toContain(`Text (String) = ${AWKWARD}\n`);
  expect(on('LEGEND').join()).toMatch(/EPSG:32632[^]*© The surveyor/);
  expect(textOf({ content })).toMatch(/\$INSUNITS\s+70\s+6\s/);
});
