// Layers as street maps and GIS programs export them.
import { expect, test } from '@jest/globals';
import { alertsOf, imported, messagesOf } from '../support/files.ts';
import { feature, files, house, inSystem, layer, line, path, point } from '../support/layers.ts';

const RESERVOIR = point('1000 0', { id: 'R', head: 50 });
const ends = ({ links }) => links.map(({ id, from, to, length }) => `${id}: ${from} ${to} ${length}`);

test('streets are joined at a vertex that they share, and stretches of one street get numbers', async () => {
  const streets = ['1000 0, 1100 0, 1200 0', '1100 -30, 1100 0, 1100 40'].map((text) => line(text, { name: 'High' }));
  const nodes = [RESERVOIR, house('E', '1200 0'), house('S', '1100 -30'), house('N', '1100 40')];
  expect(ends(await imported(files([...nodes, ...streets])))).toEqual([
    'High.1: R J1 100',
    'High.2: J1 E 100',
    'High (2).1: S J1 30',
    'High (2).2: J1 N 40',
  ]);
});

test('lines that run along one another are not joined at their bends, and a length of 0 is measured', async () => {
  const twins = [line('1000 0, 1100 0, 1100 50', { length: 0 }), line('1100 50, 1100 0, 1000 0')];
  expect(ends(await imported(files([RESERVOIR, house('A', '1100 50'), ...twins])))).toEqual([
    'L1: R A 150',
    'L2: A R 150',
  ]);
});

test('the parts of a line share its length', async () => {
  const fork = feature('MultiLineString', [path('1000 0, 1030 0'), path('1000 0, 1000 10')], { id: 'Y', length: 80 });
  expect(ends(await imported(files([RESERVOIR, house('A', '1030 0'), house('B', '1000 10'), fork])))).toEqual([
    'Y.1: R A 60',
    'Y.2: R B 20',
  ]);
});

test('a third coordinate of 0 throughout is no elevation', async () => {
  const street = line('1000 0 0, 1200 0 0');
  const { junctions } = await imported(files([RESERVOIR, house('A', '1100 0'), street]));
  expect(junctions.map(({ elevation }) => elevation)).toEqual([7, 7]);
  expect(await messagesOf(files([RESERVOIR, point('1100 0 0', { demand: 1 }), street]))).toEqual([
    expect.stringContaining('elevation is missing'),
  ]);
});

test('degrees are degrees in any datum, with a third coordinate in metres', async () => {
  const crs = { type: 'name', properties: { name: 'urn:ogc:def:crs:EPSG::4167' } };
  const features = [point('0 0', { head: 500 }), point('0.001 0 30.48', { Q: 1 }), line('0 0, 0.001 0')];
  const { junctions, links, warnings } = await imported(files(features, { crs }), { units: { length: 'FT' } });
  expect([junctions[0].elevation, links[0].length]).toEqual([100, expect.closeTo(111.3195 / 0.3048, 2)]);
  expect(warnings).toMatch(/Not read: "Q"[^]*No junction has a demand./);
});

const SURVEY_FOOT = 1200 / 3937;
const STREET = [RESERVOIR, house('A', '2000 0'), line('1000 0, 2000 0')];

test.each([
  ['urn:ogc:def:crs:EPSG::2229', SURVEY_FOOT],
  ['urn:ogc:def:crs:EPSG:6.6:2222', 0.3048],
  ['http://www.opengis.net/def/crs/EPSG/0/6539', SURVEY_FOOT],
  ['ESRI:102718', SURVEY_FOOT],
  ['urn:ogc:def:crs,crs:EPSG::2277,crs:EPSG::5703', SURVEY_FOOT],
  ['PROJCS["Town",GEOGCS["G",UNIT["Degree",0.01745]],UNIT["Foot",0.3048]]', 0.3048],
  ['+proj=lcc +lat_1=41 +units=us-ft', SURVEY_FOOT],
  ['EPSG:27700', 1],
])('a line in %s is measured in its unit', async (name, metres) => {
  for (const length of ['M', 'FT']) {
    const { problem } = await imported(files(STREET, inSystem(name)), { units: { length } });
    expect(problem.links[0].length).toBeCloseTo(1000 * metres, 6);
  }
});

test('a map in feet makes the default units customary, and a system that is not known does not mix with it', async () => {
  const inFeet = files(STREET, { crs: { type: 'EPSG', properties: { code: 2229 } } });
  expect((await imported(inFeet)).units).toEqual({ flow: 'GPM', length: 'FT', diameter: 'IN' });
  expect(await messagesOf({ ...inFeet, 'b.geojson': layer([house('B', '1500 0')], inSystem('EPSG:9999')) })).toEqual([
    expect.stringContaining('different coordinate systems'),
  ]);
});

test('a line that is cut at longitude 180 is one link, drawn in one piece', async () => {
  const cut = feature('MultiLineString', [path('179.999 0, 180 0'), path('-180 0, -179.998 0')]);
  const { links, junctions } = await imported(files([point('179.999 0', { head: 50 }), house('A', '-179.998 0'), cut]));
  expect(links.map(({ length }) => length)).toEqual([expect.closeTo(3 * 111.31949, 2)]);
  expect(junctions.map(({ x }) => x)).toEqual([180.002]);
});

test('a length in degrees is measured instead, and a true one is kept', async () => {
  const streets = [line('0 0, 0.002 0', { length: 0.002 }), line('0 0, 0.002 0', { length: 230 })];
  const { links } = await imported(files([point('0 0', { head: 50 }), house('A', '0.002 0'), ...streets]));
  expect(links.map(({ length }) => length)).toEqual([expect.closeTo(222.639, 2), 230]);
});

test("a feature's own id serves where its property is empty, but not where it counts rows", async () => {
  const nodes = [RESERVOIR, { ...point('1100 0', { id: null, elevation: 7, demand: 1 }), id: 'A' }];
  const pipe = { ...line('1000 0, 1100 0', { OBJECTID: 1, Label: 'Main', from: 'R', to: 'A' }), id: 1 };
  expect(ends(await imported(files([...nodes, pipe])))).toEqual(['Main: R A 100']);
});

test('of two ids, a point takes the one that lines name', async () => {
  const nodes = [point('1000 0', { name: 'R', head: 50 }), point('1100 0', { name: 'A', elevation: 7, demand: 1 })];
  const features = [...nodes, line('1000 0, 1100 0', { name: 'Main', from: 'R', to: 'A' })];
  expect(ends(await imported(files(features.map((entry, id) => ({ ...entry, id })))))).toEqual(['Main: R A 100']);
});

test('points at one place are all served, and features without coordinates are left out', async () => {
  const blanks = [feature('LineString', []), feature('MultiLineString', [[]]), feature('Point', [])];
  const street = line('1000 0, 1100 0', { diameter: 80, roughness: 120 });
  const result = await imported(files([RESERVOIR, house('A', '1100 0'), house('B', '1100 0'), street, ...blanks]));
  expect(ends(result)).toEqual(['L1: R A 100', 'A-B: A B 0.01']);
  expect(result.links[1].existing).toEqual({ diameter: 80, roughness: 120 });
  expect(result.warnings.match(/no coordinates/g)).toHaveLength(3);
});

test('coordinates may be numbers in quotes, with an empty third', async () => {
  const street = feature('LineString', [
    ['1000', '0', null],
    ['2000.0', '0', null],
  ]);
  expect(ends(await imported(files([...STREET.slice(0, 2), street])))).toEqual(['L1: R A 1000']);
});

test('a gap is one message with its width, whatever lies beyond it', async () => {
  const houses = ['1200 0', '1300 0', '1400 0'].map((at, index) => house(`H${index}`, at));
  const streets = [line('1000 0, 1100 0', { id: 'West' }), line('1102 0, 1400 0', { id: 'East' })];
  expect(await messagesOf(files([RESERVOIR, ...houses, ...streets]))).toEqual([expect.stringContaining('is 2 m from')]);
  const spare = point('1500 4', { id: 'Well', head: 50 });
  expect(await alertsOf(files([...STREET, spare]))).toEqual([expect.stringContaining('Source "Well" is 4 m from')]);
});

test.each([0, 1, 2])('a broken geometry of feature %i is the only fault', async (broken) => {
  const features = STREET.map((entry, at) =>
    at === broken ? { ...entry, geometry: { ...entry.geometry, coordinates: [5] } } : entry,
  );
  expect(await messagesOf(files(features))).toEqual([expect.stringContaining(`feature ${broken + 1}: The`)]);
});

test("OpenStreetMap's tags and its bare points are left out", async () => {
  const way = {
    ...line('1000 0, 2000 0', { '@id': 'way/7', name: 'High', 'name:fr': 'Haute', lanes: '2' }),
    id: 'way/7',
  };
  const lights = point('1500 0', { '@id': 'node/8', highway: 'traffic_signals' });
  const streets = layer([way, lights]);
  expect(ends(await imported({ ...files(STREET.slice(0, 2)), 'osm.geojson': streets }))).toEqual(['way/7: R A 1000']);
});

/** A tank, a junction and a pipe, each in a layer of its own. */
const model = (tank, junction, pipe) => ({
  'tanks.geojson': layer([point('1000 0', tank)]),
  'junctions.geojson': layer([point('1100 0', junction)]),
  'pipes.geojson': layer([line('1000 0, 1100 0', pipe)]),
});
const wntr = (base_demand, diameter) =>
  model(
    { name: 'T', elevation: 40, init_level: 3, min_level: 0, max_level: 5, diameter: 10, min_vol: 0 },
    { name: 'J', base_demand, elevation: 7, initial_quality: 0, minimum_pressure: 2 },
    {
      name: 'P',
      start_node_name: 'T',
      end_node_name: 'J',
      length: 104,
      diameter,
      roughness: 120,
      minor_loss: 2,
      initial_status: 'Open',
    },
  );

test.each([
  ['WNTR', wntr(0.004, 0.2)],
  ["a plug-in with WNTR's names", wntr(4, 200)],
  [
    'QWater',
    model(
      { DC_ID: 'T', ELEVATION: 40, INITIALLEV: 3, MINIMUMLEV: 0, MAXIMUMLEV: 5, DIAMETER: 10 },
      { id: 1, DC_ID: 'J', ELEVATION: 7, DEMAND: 4, DEMAND_PTO: 0, PATTERN: null },
      { DC_ID: 'P', NODE1: 'T', NODE2: 'J', LENGTH: 104, DIAMETER: 200, ROUGHNESS: 120, MINORLOSS: 2, STATUS: 'OPEN' },
    ),
  ],
  [
    'QGISRed',
    model(
      { Id: 'T', Elevation: 40, IniLevel: 3, MinLevel: 0, MaxLevel: 5, Diameter: 10 },
      { Id: 'J', Elevation: 7, BaseDem: 4, EmittCoef: 0 },
      { Id: 'P', Length: 104, Diameter: 200, RoughCoeff: 120, LossCoeff: 2, IniStatus: null, Material: 'PVC' },
    ),
  ],
])('the layers of %s are read', async (_, layers) => {
  const { units, sources, junctions, links } = await imported(layers);
  expect(units).toEqual({ flow: 'LPS', length: 'M', diameter: 'MM' });
  expect([sources, junctions]).toEqual([
    [{ id: 'T', head: 43, x: 1000, y: 0 }],
    [{ id: 'J', elevation: 7, demand: 4, x: 1100, y: 0 }],
  ]);
  expect(links).toEqual([
    { id: 'P', from: 'T', to: 'J', length: 104, minorLoss: 2, existing: { diameter: 200, roughness: 120 } },
  ]);
});

test("what the user says of a property wins over its program's convention", async () => {
  const columns = [{ heading: 'base_demand', meaning: 'Demand', unit: 'L/s' }];
  const { junctions, links } = await imported(wntr(0.25, 0.2), { columns });
  expect([junctions[0].demand, links[0].existing.diameter]).toEqual([0.25, 200]);
});

test("another program's pumps and valves are never taken for pipes, and its emitters are not lost in silence", async () => {
  for (const equipment of [
    { pump_type: 'HEAD' },
    { valve_type: 'PRV' },
    { Type: 'PRV', Setting: 30 },
    { IdHFCurve: '1' },
  ]) {
    expect(await messagesOf(files([...STREET, line('1000 0, 2000 0', equipment)]))).toEqual([
      expect.stringContaining('feature 4: Pumps and valves are not read'),
    ]);
  }
  const nozzle = point('1500 0', { elevation: 7, EmittCoef: 0.5 });
  expect(await alertsOf(files([...STREET, nozzle]))).toEqual([expect.stringContaining('1 emitter')]);
});
