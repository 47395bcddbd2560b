// Writes the made-up village of the demo and the tutorial into examples/: streets, houses and terrain.
// It lies in the open Atlantic, so that nobody takes it for a real place.
import { writeFile } from 'node:fs/promises';

const EPSG = 32727;
const ORIGIN = [500_000, 8_000_000];
const TERRAIN = { left: -160, top: 1100, cell: 20, columns: 86, rows: 62 };
const NOTE = 'Made up by scripts/make-village.js. No such place exists.';

/** Name, kind, the share of its plots that are built on, and the points that it passes, in metres from the origin. */
// prettier-ignore
const STREETS = [
  ['Valley Road', 'secondary', 0.1, [[40, 330], [170, 352], [300, 385]]],
  ['High Street', 'secondary', 0.95, [[300, 385], [440, 410], [570, 412], [690, 436], [830, 478], [960, 486]]],
  ['Market Road', 'secondary', 0.35, [[960, 486], [1090, 470], [1230, 492], [1350, 540]]],
  ['Hill Road', 'tertiary', 0.85, [[690, 436], [676, 540], [700, 650], [770, 740]]],
  ['Tank Track', 'track', 0, [[770, 740], [850, 790], [905, 850], [985, 880]]],
  ['Spring Track', 'track', 0, [[450, 615], [380, 690], [290, 735], [215, 810]]],
  ['Back Lane', 'residential', 0.9, [[300, 385], [330, 480], [430, 520], [550, 520], [676, 540]]],
  ['School Street', 'residential', 0.9, [[676, 540], [810, 585], [915, 590], [960, 486]]],
  ['Upper Terrace', 'residential', 0.75, [[430, 520], [450, 615], [560, 640], [700, 650]]],
  ['Orchard Way', 'residential', 0.6, [[770, 740], [840, 680], [810, 585]]],
  ['Smithy Lane', 'residential', 0.7, [[570, 412], [550, 520]]],
  ['Church Path', 'footway', 0, [[550, 520], [560, 640]]],
  ['Mill Lane', 'residential', 0.85, [[440, 410], [462, 315], [570, 295], [705, 318], [830, 365], [830, 478]]],
  ['Well Street', 'residential', 0.7, [[690, 436], [705, 318], [722, 236]]],
  ['Ford Bridge', 'residential', 0, [[722, 236], [729, 196]]],
  ['South Road', 'residential', 0.6, [[729, 196], [745, 130], [850, 112], [980, 140]]],
  ['Meadow Close', 'residential', 0.7, [[745, 130], [650, 92], [560, 96]]],
  ['Field Track', 'track', 0.15, [[830, 365], [950, 362], [1060, 385], [1090, 470]]],
  ['Quarry Lane', 'unclassified', 0.3, [[1090, 470], [1105, 570], [1170, 650]]],
  ['Ridge Track', 'track', 0, [[915, 590], [1010, 610], [1105, 570]]],
];
/** Too far from a street to be served. */
const BARNS = [
  [90, 600],
  [1270, 250],
];

let state = 1987;
const between = (least, most) => least + ((most - least) * (state = (state * 48_271) % 2_147_483_647)) / 2_147_483_647;

/** A Catmull-Rom curve, which keeps the given points, so that streets meet at them. */
function curveThrough(points) {
  const at = (index) => points[Math.max(0, Math.min(points.length - 1, index))];
  const pieces = points.slice(1).flatMap((_, index) =>
    [0.25, 0.5, 0.75, 1].map((t) =>
      [0, 1].map((axis) => {
        const [a, b, c, d] = [-1, 0, 1, 2].map((step) => at(index + step)[axis]);
        return b + (t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)))) / 2;
      }),
    ),
  );
  return [points[0], ...pieces];
}

/** A place and a heading for every metre of a line. */
function paces(line) {
  return line.slice(1).flatMap(([x, y], index) => {
    const [fromX, fromY] = line[index];
    const [length, heading] = [Math.hypot(x - fromX, y - fromY), Math.atan2(y - fromY, x - fromX)];
    return Array.from({ length }, (_, metres) => ({ ...moved({ x: fromX, y: fromY, heading }, metres, 0), heading }));
  });
}

function moved({ x, y, heading }, ahead, aside) {
  const [cos, sin] = [Math.cos(heading), Math.sin(heading)];
  return { x: x + ahead * cos - aside * sin, y: y + ahead * sin + aside * cos };
}

function outlineOf(house) {
  const [long, wide] = [between(5, 8), between(3.8, 5)];
  const wing = between(0, 1) < 0.3 ? [[long, wide + 4], [0, wide + 4], [0, wide]] : [[long, wide]]; // prettier-ignore
  const corners = [[-long, -wide], [long, -wide], ...wing, [-long, wide], [-long, -wide]]; // prettier-ignore
  return corners.map(([ahead, aside]) => Object.values(moved(house, ahead, aside)));
}

function housesAlong(streets) {
  const paved = streets.flatMap(({ line }) => paces(line));
  const houses = BARNS.map(([x, y]) => ({ x, y, heading: between(0, 3) }));
  const isClear = (place, others, metres) => others.every(({ x, y }) => Math.hypot(x - place.x, y - place.y) > metres);
  for (const { line, share } of streets) {
    const steps = paces(line);
    for (const side of [-1, 1]) {
      for (let metres = 8; metres < steps.length; metres += Math.round(between(20, 30))) {
        const place = moved(steps[metres], 0, side * between(14, 22));
        if (between(0, 1) > share || !isClear(place, paved, 13) || !isClear(place, houses, 19)) continue;
        houses.push({ ...place, heading: steps[metres].heading + between(-0.1, 0.1) + (side < 0 ? Math.PI : 0) });
      }
    }
  }
  return houses;
}

const ripples = Array.from({ length: 14 }, () => ({ angle: between(0, 6.3), length: between(25, 110) }));

/** A stream runs east between two slopes, and there are two hills in the north. */
function heightAt(x, y) {
  const fromStream = y - (216 + 0.08 * (x - 725) + 28 * Math.sin((x - 725) / 150));
  const valley = 0.042 * Math.hypot(fromStream, 30) - 4 * Math.exp(-((fromStream / 35) ** 2)) - 0.006 * x;
  const hill = (east, north, height, radius) => height * Math.exp(-((Math.hypot(x - east, y - north) / radius) ** 2));
  const rough = ripples.reduce(
    (sum, { angle, length }) => sum + (length / 170) * Math.sin((x * Math.cos(angle) + y * Math.sin(angle)) / length),
    0,
  );
  return 310 + valley + hill(1010, 900, 26, 210) + hill(180, 830, 24, 210) + rough;
}

const placed = (line) => line.map((point) => point.map((metres, axis) => +(ORIGIN[axis] + metres).toFixed(1)));
const write = (name, content) => writeFile(new URL(`../examples/${name}`, import.meta.url), content);

function writeLayer(name, features) {
  const crs = { type: 'name', properties: { name: `urn:ogc:def:crs:EPSG::${EPSG}` } };
  const head = JSON.stringify({ type: 'FeatureCollection', description: NOTE, crs }).slice(0, -1);
  const lines = features.map(([properties, type, coordinates]) =>
    JSON.stringify({ type: 'Feature', properties, geometry: { type, coordinates } }),
  );
  return write(name, `${head},"features":[\n${lines.join(',\n')}\n]}\n`);
}

/** One strip of floats after the header, and then the directory. The geotiff package writes only bytes. */
function geoTiffOf(heights) {
  const { left, top, cell, columns, rows } = TERRAIN;
  const [short, long, double] = [Uint16Array, Uint32Array, Float64Array].map(
    (List) =>
      (...values) =>
        List.of(...values),
  );
  const bytesOf = (list) => Buffer.from(list.buffer);
  const tags = Object.entries({
    256: short(columns),
    257: short(rows),
    258: short(32), // bits in a sample
    262: short(1), // grey
    273: long(8), // where the strip starts
    279: long(heights.byteLength),
    339: short(3), // floats
    33550: double(cell, cell, 0),
    33922: double(0, 0, 0, ORIGIN[0] + left, ORIGIN[1] + top, 0),
    34735: short(1, 1, 0, 3, 1024, 0, 1, 1, 1025, 0, 1, 1, 3072, 0, 1, EPSG), // projected, and cells are areas
  });
  const body = [bytesOf(heights)];
  const end = () => 8 + Buffer.concat(body).length;
  const entries = tags.flatMap(([tag, values]) => {
    const type = { 2: 3, 4: 4, 8: 12 }[values.BYTES_PER_ELEMENT];
    const entry = [short(tag, type), long(values.length, values.length > 1 ? end() : values[0])];
    if (values.length > 1) body.push(bytesOf(values));
    return entry;
  });
  const [header, directory] = [
    [short(0x4949, 42), long(end())],
    [short(tags.length), ...entries, long(0)],
  ];
  return Buffer.concat([...header.map(bytesOf), ...body, ...directory.map(bytesOf)]);
}

const streets = STREETS.map(([name, highway, share, points]) => ({ name, highway, share, line: curveThrough(points) }));
await writeLayer(
  'village-streets.geojson',
  streets.map(({ name, highway, line }) => [
    { name, highway, ...(name.endsWith('Bridge') && { bridge: 'yes' }) },
    'LineString',
    placed(line),
  ]),
);
await writeLayer(
  'village-houses.geojson',
  housesAlong(streets).map((house) => [{ building: 'yes' }, 'Polygon', [placed(outlineOf(house))]]),
);

const { left, top, cell, columns, rows } = TERRAIN;
const heights = Float32Array.from({ length: columns * rows }, (_, index) =>
  heightAt(left + cell * ((index % columns) + 0.5), top - cell * (Math.floor(index / columns) + 0.5)),
);
await write('village-terrain.tif', geoTiffOf(heights));
