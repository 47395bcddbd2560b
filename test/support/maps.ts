// Maps and terrain in few words. Places are in metres from a corner in UTM zone 19 south.
import { importProblem } from '../../src/formats/import/import.js';
import { problemToFile } from '../../src/formats/problem-file/problem-file.js';
import { feature, inSystem, layer, path } from './layers.ts';

export const [EAST, NORTH, ZONE] = [500_000, 8_000_000, 32719];

const placed = (text) => path(text).map(([x, y, ...z]) => [EAST + x, NORTH + y, ...z]);
export const street = (text, properties = {}) => feature('LineString', placed(text), properties);
export const home = (at, properties = {}) => feature('Point', placed(at)[0], properties);
export const plot = (text, properties = {}) => feature('Polygon', [placed(text)], properties);
export const gridLayer = (features) => layer(features, inSystem(`EPSG:${ZONE}`));
export const sourceAt = (x, y, level = { head: 200 }) => ({ x: EAST + x, y: NORTH + y, ...level });

/** Floats in one strip. `heightAt` takes the centre of a cell; `keys` are GeoTIFF's, by number. */
export function geoTiff(heightAt, { left = -200, top = 1200, columns = 140, rows = 140, cell = 10, keys = {} } = {}) {
  const heights = Float32Array.from({ length: columns * rows }, (_, at) =>
    heightAt(left + ((at % columns) + 0.5) * cell, top - (Math.floor(at / columns) + 0.5) * cell),
  );
  const geoKeys = Object.entries({ 1024: 1, 1025: 1, 3072: ZONE, ...keys });
  const [SHORT, LONG, DOUBLE] = [3, 4, 12];
  const start = 512;
  const tags = [
    ...[
      [256, columns],
      [257, rows],
      [258, 32],
      [273, start],
      [277, 1],
      [278, rows],
      [279, heights.byteLength],
      [339, 3],
    ].map(([tag, value]) => [tag, LONG, Uint32Array.of(value)]),
    [33550, DOUBLE, Float64Array.of(cell, cell, 0)],
    [33922, DOUBLE, Float64Array.of(0, 0, 0, EAST + left, NORTH + top, 0)],
    [34735, SHORT, Uint16Array.of(1, 1, 0, geoKeys.length, ...geoKeys.flatMap(([key, value]) => [key, 0, 1, value]))],
  ];
  const head = Buffer.alloc(start);
  head.write('II*\0\x08\0\0\0');
  head.writeUInt16LE(tags.length, 8);
  let free = 16 + 12 * tags.length;
  tags.forEach(([tag, type, values], at) => {
    const isInline = values.byteLength <= 4;
    head.set(
      new Uint8Array(Uint32Array.of(tag + (type << 16), values.length, isInline ? values[0] : free).buffer),
      10 + 12 * at,
    );
    if (!isInline) head.set(new Uint8Array(values.buffer), (free += values.byteLength) - values.byteLength);
  });
  return Buffer.concat([head, new Uint8Array(heights.buffer)]);
}

/** A square degree in steps of 30 seconds. `heightAt` takes the steps east and north of its corner. */
export function hgt(heightAt) {
  const bytes = Buffer.alloc(2 * 121 * 121);
  for (let at = 0; at < 121 * 121; at++) bytes.writeInt16BE(heightAt(at % 121, 120 - Math.floor(at / 121)), 2 * at);
  return bytes;
}

export const FLAT = geoTiff(() => 100);

export const mapFiles = (features, terrain = FLAT) => ({ 'map.geojson': gridLayer(features), 'ground.tif': terrain });

/** 864 litres a day are 0.01 L/s, so that a junction's demand counts its buildings. */
export const USE = { peoplePerBuilding: 4, litresPerPerson: 108, peakFactor: 2, sources: [sourceAt(0, -10)] };

export async function importedMap(contents, options = {}) {
  const files = Object.entries(contents).map(([name, content]) => ({ name, content: Buffer.from(content) }));
  const { problem, warnings, backdrop } = await importProblem(files, { ...USE, ...options });
  const file = problemToFile(problem);
  const near = (x, y) => file.junctions.find((node) => Math.hypot(node.x - EAST - x, node.y - NORTH - y) < 0.1);
  return {
    ...file,
    problem,
    backdrop,
    near,
    warnings: warnings.map(({ message }) => message).join('\n'),
    leftOut: backdrop?.buildings.map(({ leftOut }) => leftOut),
    length: file.links.reduce((sum, { length }) => sum + length, 0),
    demand: file.junctions.reduce((sum, { demand }) => sum + demand, 0),
  };
}
