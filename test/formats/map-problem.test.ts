// What a map's streets, buildings and terrain become.
import { describe, expect, test } from '@jest/globals';
import { design } from '../../src/core/design/design.js';
import { exportProblem } from '../../src/formats/export/export.js';
import { importProblem, previewTables } from '../../src/formats/import/import.js';
import { faultsOf, imported, messagesOf, textOf } from '../support/files.ts';
import { inSystem, layer, line, point } from '../support/layers.ts';
import {
  EAST,
  FLAT,
  geoTiff,
  gridLayer,
  home,
  importedMap,
  mapFiles,
  NORTH,
  plot,
  sourceAt,
  street,
  USE,
  ZONE,
} from '../support/maps.ts';

const MAIN = street('0 0, 1000 0');
const ROW = [MAIN, home('1000 10')];
const inputs = (contents) =>
  Object.entries(contents).map(([name, content]) => ({ name, content: Buffer.from(content) }));

describe('streets', () => {
  const SIDE = [MAIN, home('510 300')];

  test.each([
    ['cross without a shared vertex', street('500 -50, 500 300')],
    ['end on another', street('500 0, 500 300')],
    ['end just short of another', street('500 1.5, 500 300')],
    ['overshoot another', street('500 -0.5, 500 300')],
    ['are drawn twice', street('500 0, 500 300'), street('500 300, 500 0')],
  ])('are joined where they %s', async (_, ...sides) => {
    const { links, length } = await importedMap(mapFiles([...SIDE, ...sides]));
    expect([links.map(({ tag }) => tag).sort(), length]).toEqual([
      ['connection', 'street', 'street'],
      expect.closeTo(810),
    ]);
  });

  test.each([{ bridge: 'yes' }, { tunnel: 'T' }, { other_tags: '"bridge"=>"viaduct"' }])(
    'are not joined to %j that crosses them',
    async (tags) => {
      const over = [street('500 -60, 500 0, 500 60', tags), street('500 60, 500 300')];
      const { leftOut, warnings } = await importedMap(
        mapFiles([street('0 0, 500 0, 1000 0'), home('1000 10'), home('510 300'), ...over]),
      );
      expect(leftOut).toEqual([undefined, 'UNREACHABLE']);
      expect(warnings).toContain('1 of 2 buildings, on streets that lead to no source: "map.geojson, feature 3"');
    },
  );

  test('are joined across a small gap by a link that is named, and each source feeds its own island', async () => {
    const islands = [street('500 20, 500 300'), home('510 300'), street('0 800, 100 800'), home('100 810')];
    const { links, warnings, demand } = await importedMap(mapFiles([...ROW, ...islands]), {
      sources: [sourceAt(0, 0), sourceAt(0, 800)],
    });
    const gap = links.find(({ length }) => length === 20);
    expect([gap.tag, demand]).toEqual(['connection', expect.closeTo(0.03)]);
    expect(warnings).toMatch(new RegExp(`follow no street.*"${gap.id}"`));
  });

  test('may name their ends and come with their crossings, as a register of roads does', async () => {
    const register = { 'roads_nodes.geojson': gridLayer([home('0 0'), home('1000 0')]) };
    const { demand, warnings } = await importedMap({
      ...mapFiles([street('0 0, 1000 0', { from: 1, to: 2 }), plot('5 5, 9 5, 9 9, 5 5')]),
      ...register,
    });
    expect([demand, warnings]).toEqual([0.01, expect.stringContaining('not read: "roads_nodes.geojson"')]);
  });

  test('have the cost factor of their kind, and motorways take no pipe', async () => {
    const roads = [
      street('0 0, 100 0', { highway: 'primary' }),
      street('100 0, 130 0', { highway: 'primary', bridge: 'yes' }),
      street('130 0, 330 0', { highway: 'track' }),
      street('330 0, 380 0', { highway: 'track', 'cost factor': 7 }),
      street('0 0, 0 500', { highway: 'motorway' }),
    ];
    const roadCostFactors = { main: 1.5, bridge: 3, track: 0.8 };
    const { links, leftOut, backdrop } = await importedMap(mapFiles([...roads, home('380 5'), home('5 500')]), {
      roadCostFactors,
    });
    expect(links.map(({ tag, length, costFactor }) => `${tag} ${length} ${costFactor}`).sort()).toEqual([
      'bridge 30 4.5',
      'connection 10 undefined',
      'main 100 1.5',
      'track 200 0.8',
      'track 50 7',
    ]);
    expect([leftOut, backdrop.streets.at(-1).kind]).toEqual([[undefined, 'TOO_FAR'], 'MOTORWAY']);
  });
});

describe('buildings', () => {
  test('each have a junction within 30 m along the street, and within the service length', async () => {
    const homes = Array.from({ length: 60 }, (_, at) => home(`${(at * 397) % 1000} ${(at * 53) % 100}`));
    const { junctions, backdrop, demand } = await importedMap(mapFiles([MAIN, ...homes]));
    for (const { x, y, junctionId } of backdrop.buildings) {
      const along = Math.abs(junctions.find(({ id }) => id === junctionId).x - x);
      expect(along).toBeLessThanOrEqual(Math.min(30, 100 - (y - NORTH)) + 0.5);
    }
    expect([demand, backdrop.people, junctions.length < 40]).toEqual([expect.closeTo(0.6), 240, true]);
  });

  test('take people, households or demand from their columns, in the unit that a heading names', async () => {
    const own = [{ Population: 10 }, { households: 3 }, { 'Demand (m3/h)': 3.6 }, { Population: 0 }, { Einw: '6' }, {}];
    const files = mapFiles([MAIN, ...own.map((properties, at) => home(`${100 * (at + 1)} 5`, properties))]);
    const { near, leftOut } = await importedMap(files, { units: { flow: 'LPS' } });
    expect([100, 200, 300, 500].map((x) => near(x, 0).demand)).toEqual([0.025, 0.03, 1, 0.01]);
    expect(leftOut[3]).toBe('NO_DEMAND');
    const options = { units: { flow: 'LPS' }, columns: [{ heading: 'Einw', meaning: 'People' }] };
    expect((await importedMap(files, options)).near(500, 0).demand).toBe(0.015);
    const [{ meanings, columns }] = await previewTables(inputs(files), options);
    expect([meanings.includes('People'), columns.at(-1)]).toMatchObject([true, { heading: 'Einw', meaning: 'People' }]);
  });

  test('stand at the centre of their outline, and sheds may be left out', async () => {
    const files = mapFiles([MAIN, plot('90 10, 130 10, 130 20, 90 20, 90 10'), home('300 5', { building: 'shed' })]);
    expect((await importedMap(files)).warnings).toMatch(/Counted as homes.*1 building/);
    const { near, leftOut, length } = await importedMap(files, { skipOutbuildings: true });
    expect([near(110, 0).demand, leftOut, length]).toEqual([0.01, [undefined, 'NO_DEMAND'], 120]);
  });

  test('beyond the service length are left out', async () => {
    const { leftOut, warnings } = await importedMap(mapFiles([...ROW, home('50 41')]), { maxServiceLength: 40 });
    expect([leftOut, warnings]).toEqual([
      [undefined, 'TOO_FAR'],
      expect.stringContaining('more than 40 m from any street'),
    ]);
  });
});

describe('terrain', () => {
  const SLOPE = (x, y) => 100 + x / 50 + y / 10;

  test('is interpolated, also across the seam of two tiles, and a source may stand above it', async () => {
    const tiles = {
      'west.tif': geoTiff(SLOPE, { columns: 70 }),
      'east.tif': geoTiff(SLOPE, { left: 500, columns: 70 }),
    };
    const files = { 'map.geojson': gridLayer([street('0 0, 502 0'), home('502 5')]), ...tiles };
    const { near, sources, warnings } = await importedMap(files, { sources: [sourceAt(0, -10, { height: 20 })] });
    expect([near(502, 0).elevation, sources[0].head]).toEqual([110.04, 119]);
    expect(warnings).toContain('cells of 10 m');
  });

  test('gives a summit a junction, where the pipe has only to stay full; a hill that no pipe needs does no harm', async () => {
    const hills = (x, y) => 100 + Math.max(0, 50 - Math.abs(x - 405) / 4) + Math.max(0, y - 100);
    const files = mapFiles([MAIN, home('1000 -10'), street('0 0, 0 600, 1000 600, 1000 0')], geoTiff(hills));
    const terms = { limits: { minPressure: 15 }, catalogue: [{ diameter: 50, cost: 10, roughness: 140 }] };
    const { near, problem } = await importedMap(files, { ...terms, sources: [sourceAt(0, -10, { head: 155 })] });
    expect([near(405, 0), near(1000, 0).minPressure]).toMatchObject([{ elevation: 150, minPressure: 0 }, undefined]);
    expect((await design(problem, { redundancy: 'NONE', timeLimitSeconds: 2 })).design.cost.total).toBeCloseTo(10_100);
  });

  test.each([-3.4028235e38, -9999, -32768, -99, 0, NaN])(
    'takes %d for no data, and levels a street across a small hole',
    async (mark) => {
      const holed = (x) => (Math.abs(x - 300) < 40 || x > 700 ? mark : 100);
      const { junctions, leftOut, backdrop, warnings } = await importedMap(
        mapFiles([...ROW, home('300 5')], geoTiff(holed)),
      );
      expect([junctions.map(({ elevation }) => elevation), leftOut]).toEqual([
        [100, 100],
        ['NO_TERRAIN', undefined],
      ]);
      expect(new Set(backdrop.terrain.heights)).toEqual(new Set([100, null]));
      expect(warnings).toMatch(/1 small hole[^]*no heights there: 30\d m of street/);
    },
  );

  test('at sea level is kept', async () => {
    const { near } = await importedMap(
      mapFiles(
        ROW,
        geoTiff((x) => Math.max(0, x - 500) / 100),
      ),
    );
    expect([near(0, 0).elevation, near(1000, 0).elevation]).toEqual([0, 5]);
  });

  test('in feet is converted, as its keys or the user say', async () => {
    const inFeet = geoTiff(() => 100, { keys: { 4099: 9002 } });
    expect((await importedMap(mapFiles(ROW, inFeet))).near(0, 0).elevation).toBe(30.48);
    expect((await importedMap(mapFiles(ROW), { terrainUnit: 'FT' })).near(0, 0).elevation).toBe(30.48);
  });

  test("may be the streets' own heights, and is asked for otherwise", async () => {
    const { near } = await importedMap({ 'a.geojson': gridLayer([street('0 0 10, 1000 0 30'), home('250 5')]) });
    expect(near(250, 0).elevation).toBe(15);
    expect(await messagesOf({ 'a.geojson': gridLayer(ROW) }, USE)).toEqual([expect.stringContaining('has no terrain')]);
    const elsewhere = geoTiff(() => 100, { left: 90_000 });
    expect(await messagesOf(mapFiles(ROW, elsewhere), USE)).toEqual([
      expect.stringContaining('no heights where the streets are'),
    ]);
  });

  test('gives pipes and nodes their elevations, and leaves them a network', async () => {
    const nodes = [home('0 0', { id: 'R', head: 200 }), home('100 0', { id: 'A', demand: 1 })];
    const { junctions, links } = await imported(
      mapFiles([...nodes, street('0 0, 100 0', { id: 'X' })], geoTiff(SLOPE)),
    );
    expect([junctions, links]).toMatchObject([[{ id: 'A', elevation: 102 }], [{ id: 'X', length: 100 }]]);
  });
});

describe('sources', () => {
  test('are asked for, with the backdrop to place one on', async () => {
    const error = await importProblem(inputs(mapFiles([...ROW, home('0 500')]))).catch((thrown) => thrown);
    expect(error.faults).toMatchObject([{ code: 'MISSING', path: ['options', 'sources'] }]);
    expect(error.backdrop).toMatchObject({
      map: { crs: { epsg: ZONE } },
      streets: [{ kind: 'STREET', path: [EAST, NORTH, EAST + 1000, NORTH] }],
      buildings: [{ x: EAST + 1000 }, { leftOut: 'TOO_FAR' }],
      terrain: { minX: EAST - 200, maxY: NORTH + 200, resolution: 10 },
    });
  });

  test.each([
    [{ x: NORTH, y: EAST, head: 200 }, /far from the streets/],
    [sourceAt(-900, 0, { height: 5 }), /terrain has no height. Give its head/],
    [sourceAt(0, 0, {}), /one of head and height/],
  ])('are refused at %j', async (source, message) => {
    expect(await faultsOf(mapFiles(ROW), { sources: [source] })).toMatchObject([
      { message: expect.stringMatching(message), path: ['options', 'sources', 0] },
    ]);
  });

  test('may be points with a head among the buildings', async () => {
    const files = mapFiles([MAIN, home('100 5', { people: 2 }), home('0 -30', { head: 150 })]);
    expect((await importedMap(files, { sources: undefined })).sources).toMatchObject([{ head: 150, y: NORTH - 30 }]);
  });
});

describe('coordinate systems', () => {
  // The corner lies on the zone's meridian. Its latitude, and the degrees of 1,000 m east, are from gdaltransform.
  const [CORNER, FAR_END] = ['-69 -18.0887089', '-68.9905491 -18.0887087'];

  test("are brought into the street layer's", async () => {
    const houses = { 'houses.geojson': layer([point(FAR_END)]) };
    expect((await importedMap({ ...mapFiles([MAIN]), ...houses })).near(1000, 0).demand).toBe(0.01);
    const files = { 'streets.geojson': layer([line(`${CORNER}, ${FAR_END}`)]), ...mapFiles([home('1000 5')]) };
    const { links, map } = await importedMap(files, { sources: [{ x: -69, y: -18.0887089, head: 200 }] });
    // On its meridian the grid is 0.9996 of true scale.
    expect([links[0].length, map]).toEqual([expect.closeTo(1000.4, 1), { crs: { epsg: 4326 } }]);
  });

  test('are brought together for pipes and nodes too', async () => {
    const nodes = layer([point(CORNER, { id: 'R', head: 50 }), point(FAR_END, { id: 'A', elevation: 1, demand: 1 })]);
    const { links } = await imported({ 'nodes.geojson': nodes, 'pipes.geojson': gridLayer([MAIN]) });
    expect(links).toMatchObject([{ from: 'R', to: 'A', length: expect.closeTo(1000, 1) }]);
  });

  test('in feet give a problem in feet', async () => {
    const [x, y] = [EAST / 0.3048, NORTH / 0.3048];
    const features = [line(`${x} ${y}, ${x + 2000} ${y}`), point(`${x + 2000} ${y + 300}`), point(`${x} ${y + 340}`)];
    const files = {
      'a.geojson': layer(features, inSystem('+proj=utm +zone=19 +south +datum=WGS84 +units=ft')),
      'a.tif': FLAT,
    };
    const { units, links, junctions, leftOut } = await importedMap(files, { sources: [{ x, y, head: 500 }] });
    expect([units.length, links[0].length, junctions[0].elevation, leftOut]).toEqual([
      'FT',
      2000,
      328.08,
      [undefined, 'TOO_FAR'],
    ]);
  });
});

test("OpenStreetMap's credit and the coordinate system go into exports, and come back", async () => {
  const { problem, map } = await importedMap(
    mapFiles([street('0 0, 1000 0', { osm_id: 1, highway: 'road' }), home('9 9')]),
  );
  expect(map).toEqual({ crs: { epsg: ZONE }, credits: ['© OpenStreetMap contributors'] });
  const exported = async (format) => (await exportProblem(problem, format)).content;
  for (const format of ['INP', 'GEOJSON', 'NODES_CSV', 'LINKS_CSV']) {
    expect(textOf({ content: await exported(format) })).toContain('OpenStreetMap contributors');
  }
  expect(JSON.parse(textOf({ content: await exported('GEOJSON') })).crs.properties.name).toBe(
    `urn:ogc:def:crs:EPSG::${ZONE}`,
  );
  expect((await imported({ 'a.geojson': await exported('GEOJSON') })).map).toEqual(map);
  expect((await imported({ 'a.xlsx': await exported('XLSX') })).map).toEqual({ credits: map.credits });
});
