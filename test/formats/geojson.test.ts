import { expect, test } from '@jest/globals';
import { imported, messagesOf } from '../support/files.ts';

const feature = (type, coordinates, properties = {}) => ({
  type: 'Feature',
  geometry: { type, coordinates },
  properties,
});
const point = (at, properties) => feature('Point', at, properties);
const line = (path, properties = {}) => feature('LineString', path, properties);
const layer = (features, more = {}) => JSON.stringify({ type: 'FeatureCollection', features, ...more });
const reservoir = (at) => point(at, { id: 'R', head: 50 });
const house = (id, at) => point(at, { id, elevation: 7, demand: 1 });
const ends = ({ links }) => links.map(({ id, from, to, length }) => [id, from, to, length]);

test('lengths in longitude and latitude are measured on the WGS 84 ellipsoid', async () => {
  const features = [
    reservoir([0, 0]),
    house('E', [1, 0]),
    house('N', [0, 1]),
    line([
      [0, 0],
      [1, 0],
    ]),
    line([
      [0, 0],
      [0, 1],
    ]),
  ];
  const { links } = await imported({ 'a.geojson': layer(features) });
  // A degree of the equator is 2πa/360, and of the meridian there a(1 - e²)π/180 and a little.
  expect(links.map((link) => link.length)).toEqual([expect.closeTo(111_319.49, 1), expect.closeTo(110_574.39, 1)]);
});

test('projected lengths follow the bends, and a given length wins', async () => {
  const lines = [
    line([
      [1000, 0],
      [1030, 40],
      [1030, 100],
    ]),
    line(
      [
        [1000, 0],
        [1030, 100],
      ],
      { LENGTH: 250 },
    ),
  ];
  const result = await imported({
    'nodes.geojson': layer([reservoir([1000, 0]), house('A', [1030, 100])]),
    'streets.json': layer(lines),
  });
  expect(ends(result)).toEqual([
    ['L1', 'R', 'A', 110],
    ['L2', 'R', 'A', 250],
  ]);
  expect(result.links[0].vertices).toEqual([{ x: 1030, y: 40 }]);
});

test('an end snaps within the tolerance and no farther', async () => {
  // A hundred-thousandth of a degree of latitude is 1.1 m.
  const files = {
    'a.geojson': layer([
      reservoir([10, 50]),
      house('A', [10, 50.001]),
      line([
        [10, 50],
        [10, 50.00099],
      ]),
    ]),
  };
  expect(await messagesOf(files)).toEqual([
    expect.stringContaining('a.geojson, feature 2: Junction "A" is 1.11 m from the line "L1", so they are not joined.'),
  ]);
  expect((await imported(files, { snapTolerance: 2 })).links[0].to).toBe('A');
});

test('a street is cut where a point lies on it or another street ends', async () => {
  const main = line(
    [
      [1000, 0],
      [1400, 0],
    ],
    { id: 'Main', length: 800 },
  );
  const side = line(
    [
      [1300, 0],
      [1300, 50],
    ],
    { id: 'Side' },
  );
  const result = await imported({
    'a.geojson': layer([reservoir([1000, 0]), house('A', [1100, 0]), house('B', [1400, 0]), main, side]),
  });
  expect(ends(result)).toEqual([
    ['Main.1', 'R', 'A', 200],
    ['Main.2', 'A', 'J1', 400],
    ['Main.3', 'J1', 'B', 200],
    ['Side', 'J1', 'J2', 50],
  ]);
  expect(result.junctions.at(-1)).toEqual({ id: 'J2', elevation: 7, demand: 0, x: 1300, y: 50 });
  expect(result.warnings).toContain('These take the elevation of a neighbouring junction: "J1", "J2".');
});

test('a third coordinate is the elevation, and streets snap to nodes from a table', async () => {
  const { junctions, links } = await imported({
    'nodes.csv': 'ID,Head,X,Y\nR,50,1000,0',
    'a.geojson': layer([
      point([1000, 90, 12], { demand: 2 }),
      feature('MultiLineString', [
        [
          [1000, 0],
          [1000, 40],
        ],
        [
          [1000, 40],
          [1000, 90],
        ],
      ]),
    ]),
  });
  expect([junctions, links[0].length]).toEqual([[{ id: 'N1', elevation: 12, demand: 2, x: 1000, y: 90 }], 90]);
});

test('small coordinates that are unlikely to be degrees need the user to say', async () => {
  const files = {
    'a.geojson': layer([
      reservoir([0, 0]),
      house('A', [30, 40]),
      line([
        [0, 0],
        [30, 40],
      ]),
    ]),
  };
  expect(await messagesOf(files)).toEqual([expect.stringContaining('Say whether they are geographic or projected')]);
  expect((await imported(files, { coordinates: 'PROJECTED' })).links[0].length).toBe(50);
});

test('Web Mercator is refused, because its lengths are not true', async () => {
  const crs = { type: 'name', properties: { name: 'urn:ogc:def:crs:EPSG::3857' } };
  expect(await messagesOf({ 'a.geojson': layer([reservoir([1e6, 6e6])], { crs }) })).toEqual([
    expect.stringContaining('Web Mercator'),
  ]);
});

test('polygons and collapsed lines are left out with a warning, and a broken geometry is a fault', async () => {
  const features = [
    reservoir([1000, 0]),
    feature('Polygon', []),
    line(
      [
        [1000, 0],
        [1000.1, 0],
      ],
      { id: 'Stub' },
    ),
  ];
  expect((await imported({ 'a.geojson': layer(features) })).warnings).toMatch(/1 feature with neither[^]*"Stub"/);
  expect(await messagesOf({ 'a.geojson': layer([...features, line([[1, 2]])]) })).toEqual([
    expect.stringContaining('feature 4: The LineString needs two'),
  ]);
});
