// GeoPackage and KML exports, as GDAL and our own readers see them.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { wktOf } from '../../src/formats/crs/projection.js';
import { exportDesign, exportProblem } from '../../src/formats/export/export.js';
import { problemFromFile, problemToFile } from '../../src/formats/problem-file/problem-file.js';
import { designed } from '../support/designs.ts';
import { imported, messagesOf, textOf } from '../support/files.ts';
import { tankScheme } from '../support/tank-scheme.ts';

const CREDIT = '© The <b>Mappers</b> & Co';
const ODD_ID = `007 "é" <a>&'; --`;

/** R stands at x, y. */
const street = (map, [x, y] = [500_000, 0], step = 100) => ({
  units: { flow: 'LPS', length: 'M', diameter: 'MM' },
  map,
  limits: { minPressure: 20 },
  catalogue: [{ diameter: 100, roughness: 130, cost: 10 }],
  sources: [{ id: 'R', head: 100, x, y }],
  junctions: [
    { id: ODD_ID, elevation: 50, demand: 1, x: x + step, y },
    { id: '010', elevation: 50, demand: 1, x: x + step, y: y + step },
  ],
  links: [
    { id: '1', from: 'R', to: ODD_ID, length: 100, required: true, allowedDiameters: [100], tag: '12' },
    {
      id: '2',
      from: ODD_ID,
      to: '010',
      length: 100,
      isolationValves: 'FROM',
      existing: { diameter: 80, roughness: 90 },
    },
    { id: '3', from: 'R', to: '010', length: 200, vertices: [{ x, y: y + step }], forbidden: true },
  ],
});
const UTM = { crs: { epsg: 32633 }, credits: [CREDIT] };
const written = (file, format) => exportProblem(problemFromFile(file), format);
const warningsOf = ({ warnings }) => warnings.map(({ message }) => message).join('\n');
const readBack = ({ name, content }) => imported({ [name]: content });

test('a GeoPackage is imported again whole, in its own system', async () => {
  const problem = problemFromFile(street(UTM));
  const back = await readBack(await exportProblem(problem, 'GEOPACKAGE'));
  expect([problemToFile(back.problem), back.warnings]).toEqual([problemToFile(problem), '']);
});

test('KML is imported again in longitude and latitude, with its lengths and credits', async () => {
  const { map, sources, junctions, links } = await readBack(await written(street(UTM), 'KML'));
  // The middle of UTM zone 33 is at longitude 15.
  expect([map, sources]).toEqual([{ ...UTM, crs: { epsg: 4326 } }, [{ id: 'R', head: 100, x: 15, y: 0 }]]);
  expect(junctions.map(({ id }) => id)).toEqual([ODD_ID, '010']);
  expect(links.map((link) => ({ ...link, vertices: undefined }))).toEqual(
    street(UTM).links.map((link) => ({ ...link, vertices: undefined })),
  );
});

test('a network with no known system gets an undefined one or a refusal, until it is given one', async () => {
  expect(warningsOf(await written(street(undefined), 'GEOPACKAGE'))).toMatch(/names no coordinate system.*undefined/);
  await expect(written(street(undefined), 'KML')).rejects.toThrow('KML needs longitude and latitude');
  const files = { 'p.json': JSON.stringify(street(undefined)) };
  const { problem } = await imported(files, { crs: 'EPSG:32633' });
  expect(textOf(await exportProblem(problem, 'KML'))).toContain('<coordinates>15,0</coordinates>');
  expect(await messagesOf(files, { crs: 'EPSG:999999' })).toEqual([expect.stringContaining('is not known')]);
  await expect(written(street({ crs: { epsg: 4326 } }), 'KML')).rejects.toThrow('500000, 0 lies outside');
});

test('lengths that bear out degrees place a network, with a warning, also across longitude 180', async () => {
  const kml = await written(street(undefined, [179.9995, 0], 0.001), 'KML');
  expect(warningsOf(kml)).toMatch(/taken to be in longitude and latitude/);
  expect(textOf(kml)).toContain('<coordinates>179.9995,0 -179.9995,0</coordinates>');
});

test("a layer that is added to a network, or to its export, is brought into the network's system", async () => {
  // From R, a thousandth of a degree south: 110.574 m, which the grid shrinks by 0.9996.
  const geometry = {
    type: 'LineString',
    coordinates: [
      [15, 0],
      [15, -0.001],
    ],
  };
  const lane = JSON.stringify({ type: 'FeatureCollection', features: [{ type: 'Feature', geometry, properties: {} }] });
  for (const format of ['JSON', 'GEOPACKAGE']) {
    const { name, content } = await written(street(UTM), format);
    const { junctions, links } = await imported({ [name]: content, 'lane.geojson': lane });
    expect(junctions.at(-1)).toMatchObject({ x: expect.closeTo(500_000), y: expect.closeTo(-110.53) });
    expect(links.at(-1)).toMatchObject({ from: 'R', length: expect.closeTo(110.55, 1) });
  }
});

const hasGdal = spawnSync('ogr2ogr', ['--version']).status === 0;

(hasGdal ? describe : describe.skip)('GDAL (skipped without it)', () => {
  let folder;
  beforeAll(() => void (folder = mkdtempSync(join(tmpdir(), 'pipewright-gis-'))));
  afterAll(() => rmSync(folder, { recursive: true }));

  function run(program, { name, content }, before, after = []) {
    writeFileSync(join(folder, name), content);
    return execFileSync(program, [...before, join(folder, name), ...after], { encoding: 'utf8' });
  }
  const inDegrees = (file, layer) =>
    JSON.parse(run('ogr2ogr', file, ['-f', 'GeoJSON', '-t_srs', 'EPSG:4326', '/vsistdout/'], [layer])).features;

  // Each place is the false origin of its projection, whose longitude and latitude define it.
  test.each([
    ['a code in metres', async () => ({ epsg: 32633 }), [500_000, 0], [15, 0]],
    ['a code in feet', async () => ({ epsg: 2263 }), [984_250, 0], [-74, 40 + 1 / 6]],
    ['a code of degrees', async () => ({ epsg: 4326 }), [11.5, 50], [11.5, 50]],
    ['well-known text', async () => ({ wkt: await wktOf({ epsg: 2154 }) }), [700_000, 6_600_000], [3, 46.5]],
    ['a PROJ string', async () => ({ wkt: '+proj=tmerc +lat_0=-20 +lon_0=30 +datum=WGS84' }), [0, 0], [30, -20]],
  ])('finds both in the right place, for %s', async (_, crsOf, place, degrees) => {
    const crs = await crsOf();
    const file = street({ crs }, place, crs.epsg === 4326 ? 0.001 : 100);
    for (const format of ['GEOPACKAGE', 'KML']) {
      const [source] = inDegrees(await written(file, format), 'sources');
      expect(source.geometry.coordinates.slice(0, 2)).toEqual(degrees.map((value) => expect.closeTo(value, 5)));
    }
  });

  test.each(['GEOPACKAGE', 'KML'])("reads a design's layers, results and credits from %s", async (format) => {
    const problem = problemFromFile(tankScheme({}, { map: UTM }));
    const file = await exportDesign(problem, await designed(problem), format);
    const info = run('ogrinfo', file, ['-al']);
    expect(info.match(/(?<=Layer name: ).*/g).sort()).toEqual(['junctions', 'new_tanks', 'pipes', 'sources']);
    // Half a day of 4 L/s.
    expect(info).toMatch(/tankVolume \(Real\) = 172\.8\b/);
    expect(info).toMatch(/diameter \(Real\) = 100\b[^]*works \(String\) = new/);
    if (format === 'GEOPACKAGE') expect(info).toMatch(new RegExp(`DESCRIPTION=${CREDIT}[^]*ID\\["EPSG",32633\\]`));
    // As HTML, which is how a viewer shows it.
    else expect(textOf(file)).toContain('<description>© The &#38;#60;b&#62;Mappers');
    expect((await readBack(file)).junctions.map(({ id }) => id).slice(0, 3)).toEqual(['A', 'B', 'C']);
  });
});
