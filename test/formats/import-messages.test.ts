// What an import says of input that is unlikely, of one cause in many rows, and of formats that it does not read.
import { expect, test } from '@jest/globals';
import { strToU8, zipSync } from 'fflate';
import { problemToFile } from '../../src/formats/problem-file/problem-file.js';
import { alertsOf, faultsOf, imported, messagesOf } from '../support/files.ts';
import { files, house, inSystem, line, point } from '../support/layers.ts';

/** A source and a row of junctions 200 m apart, each value of which a test may replace. */
function row({ head = 460, elevations = [420, 424, 421, 418], demand = 2, length = 200, diameter = 100 }) {
  const nodes = elevations.map((elevation, at) => `N${at + 1},${elevation},${demand},`);
  const links = elevations.map((_, at) => `P${at + 1},N${at},N${at + 1},${length},${diameter},130`);
  const table = [
    'ID,Elevation,Demand,Head',
    `N0,,,${head}`,
    ...nodes,
    '',
    'ID,From,To,Length,Diameter,Roughness',
    ...links,
  ];
  return { 'a.csv': table.join('\n') };
}

test.each([
  ['a village in the hills', {}],
  ['a village on the shore', { head: 40, elevations: [12, 0, 0, -2] }],
  ['a slope down to the sea', { head: 190, elevations: [150, 100, 50, 0] }],
])('%s is plausible', async (_, values) => {
  expect(await alertsOf(row(values))).toEqual([]);
});

test.each([
  [{ elevations: [420, -32768, 421, -32768] }, /line 4: Junction "N2".*-32,768 m.*"N4".*no data/],
  [{ head: -9999 }, /Source "N0".*no data/],
  [{ elevations: [420, 424, 0, 0] }, /"N3" has an elevation of 0 m, beside ground at 424 m.*"N4"/],
  [{ elevations: [420, 424, 42.1, 418] }, /"N3" has an elevation of 42.1 m, beside ground at 424 m\. The ground/],
  [{ head: 1509 }, /static pressure of 1,089 m/],
  [{ head: 40 }, /above the highest source's head of 40 m/],
  [{ length: 0.2 }, /kilometres/],
  [{ diameter: 4 }, /bore of 4 mm.*inches/],
  [{ diameter: 0.1 }, /may be in metres/],
  // 8,000 L/s through 78.5 cm².
  [{ demand: 2000 }, /8,000 L\/s.*1,019 m\/s/],
  [{ demand: 0.002 }, /only 0.008 L\/s.*cubic metres a second/],
])('%j gets one warning that needs action', async (values, message) => {
  expect(await alertsOf(row(values))).toEqual([expect.stringMatching(message)]);
});

test('a mark for no data is known in feet too, and a branch that cannot carry its demand is named', async () => {
  const inFeet = row({ elevations: [420, -999, 421, 418], diameter: 4 });
  expect(await alertsOf(inFeet, { units: { length: 'FT' } })).toEqual([expect.stringMatching(/-999 ft.*no data/)]);
  const pinched = row({})['a.csv'].replace('N2,N3,200,100', 'N2,N3,200,20');
  expect(await alertsOf({ 'a.csv': pinched })).toEqual([expect.stringContaining('"P3" must carry 4 L/s, at 12.7 m/s')]);
});

test.each([
  [[100, 104, 100], undefined],
  [[328, 328, 328], /328 m, but is drawn 100 m long.*feet/],
  [[0.1, 0.1, 0.1], /kilometres/],
  [[155, 155, 155], /another projection/],
  [[100, 1000, 100], /"L2" has a length of 1,000 m, but is drawn 100 m long\. The length may be mistyped/],
])('lengths of %j are checked against lines of 100 m', async (lengths, message) => {
  const features = lengths.flatMap((length, at) => [
    house(`H${at}`, `${1100 + 100 * at} 0`),
    line(`${1000 + 100 * at} 0, ${1100 + 100 * at} 0`, { length }),
  ]);
  const alerts = await alertsOf(files([point('1000 0', { head: 50 }), ...features], inSystem('EPSG:32633')));
  expect(alerts).toEqual(message ? [expect.stringMatching(message)] : []);
});

test('one cause in many rows is one message, and another cause keeps its own', async () => {
  const table = row({ elevations: Array(30).fill('') })['a.csv'].replace('N4,N5,200', 'N4,N5,-1');
  const [many, ...others] = await faultsOf({ 'a.csv': table });
  expect(many).toMatchObject({ line: 3, message: expect.stringMatching(/"N1".*30 in all, such as line 4 \("N2"\)/) });
  expect(others.map(({ message }) => message)).toEqual([expect.stringContaining('"P5": length')]);
});

test('entries of a problem file fold by their field', async () => {
  const file = problemToFile((await imported(row({}))).problem);
  const junctions = file.junctions.map((junction) => ({ ...junction, colour: 1, zone: 2 }));
  expect(await messagesOf({ 'a.json': JSON.stringify({ ...file, junctions }) })).toEqual([
    expect.stringMatching(/colour.*4 in all: "N2"; "N3"; "N4"/),
    expect.stringMatching(/zone.*4 in all/),
  ]);
});

test.each([
  ['{"name": "a, ] // NaN",\n"x": NaN}', /line 2: .*NaN or Infinity/],
  ['{\n\n// mine\n}', /line 3: .*comments/],
  ['{"links": [1,\n]}', /line 2: .*comma/],
  ['{"type":"FeatureCollection","features":[],"pipewright":{"units":5}}', /units must be an object/],
])('the JSON %j is refused with its cause alone', async (text, message) => {
  expect(await messagesOf({ 'a.json': text })).toEqual([expect.stringMatching(message)]);
});

const bytes = (text) => Buffer.from(text, 'latin1');
const zipOf = (name) => zipSync({ [name]: strToU8('x') });

test.each([
  ['a.inp', bytes('\x06\x09<EPANET2>\x03\0\0'), /EPANET's binary project.*Export > Network/],
  ['a.inp', '[TITLE]\n[SUBCATCHMENTS]\n[JUNCTIONS]\n', /SWMM/],
  ['a.txt', '999\r\nmade by CAD\r\n  0\r\nSECTION\r\n  2\r\nHEADER', /DXF.*GeoJSON/],
  ['a', bytes('AC1032\0\0\0'), /DWG/],
  ['a.xml', '<?xml version="1.0"?>\n<kml xmlns="x"></kml>', /KML file has no placemarks/],
  ['a.db', bytes(`${'SQLite format 3'.padEnd(68, '\0')}GPKG`), /GeoPackage/],
  ['a.wtg.sqlite', bytes('SQLite format 3'.padEnd(100, '\0')), /WaterGEMS.*\.inp/],
  ['a.bin', bytes('\0\0\x27\x0a\0\0\0\0'), /shapefile/],
  ['a.CPG', 'UTF-8', /shapefile/],
  ['a.zip', zipOf('roads/roads.shp'), /a.zip.roads.roads.shp: By its name this is a shapefile/],
  ['a.zip', zipOf('doc.kml'), /KMZ/],
  ['a.zip', zipOf('model.inp'), /ZIP archive.*Unpack/],
  ['a.json', '{"type":"Topology","objects":{}}', /TopoJSON/],
  ['a.json', '{"geometryType":"esriGeometryPoint","features":[]}', /Esri JSON/],
])('%s of another format is named (%#)', async (name, content, message) => {
  expect(await messagesOf({ [name]: content })).toEqual([expect.stringMatching(message)]);
});

test('a table is read whatever its extension', async () => {
  expect((await imported({ 'town.net': row({})['a.csv'] })).links).toHaveLength(4);
});

test('a junction with demand that asks for no pressure is named', async () => {
  const table = row({})['a.csv'].replace('Head', 'Head,Min pressure').replace('N2,424,2,', 'N2,424,2,,0');
  const alerts = await alertsOf({ 'a.csv': table }, { limits: { minPressure: 10 } });
  expect(alerts).toEqual([expect.stringContaining('Junction "N2" has demand, but a minimum pressure of 0')]);
});
