// Shows that making a problem of a map takes time in proportion to the map. Each import has a process of its own.
// Usage: npm run bench -- street-map
import { execFileSync } from 'node:child_process';
import { importProblem } from '../dist/formats/import/import.js';
import { hardware, markdownTable } from './support/table.js';

/** Blocks along a side: the second town is ten times the first. */
const SIDES = [37, 117];
const MOST_RATIO = 12;
/** In degrees: about 200 m. */
const BLOCK = 0.0018;
const BENDS_A_BLOCK = 8;
const HOUSES_A_BLOCK = 3;
const SRTM_SIDE = 1201;

/** A grid of winding streets with rows of houses, as OpenStreetMap's XML. */
function town(side) {
  const [nodes, ways] = [new Map(), []];
  const node = (x, y) => {
    const wound = [x + Math.sin(y * 2 * Math.PI) / 20, y + Math.sin(x * 2 * Math.PI) / 20];
    const [lon, lat] = wound.map((blocks) => (0.1 + blocks * BLOCK).toFixed(7));
    const place = `lon="${lon}" lat="${lat}"`;
    if (!nodes.has(place)) nodes.set(place, nodes.size + 1);
    return `<nd ref="${nodes.get(place)}"/>`;
  };
  const way = (stops, tag) => ways.push(`<way id="${ways.length + 1}">${stops.join('')}<tag ${tag}/></way>`);
  const steps = Array.from({ length: BENDS_A_BLOCK + 1 }, (_, bend) => bend / BENDS_A_BLOCK);
  for (let block = 0; block < side * side; block++) {
    const [x, y] = [block % side, Math.floor(block / side)];
    way(
      steps.map((step) => node(x + step, y)),
      'k="highway" v="residential"',
    );
    way(
      steps.map((step) => node(x, y + step)),
      'k="highway" v="track"',
    );
    for (let house = 1; house <= HOUSES_A_BLOCK; house++) {
      const corners = [
        [0, 0],
        [1, 0],
        [1, 1],
        [0, 1],
        [0, 0],
      ];
      way(
        corners.map(([east, north]) => node(x + house / 4 + east / 20, y + 0.1 + north / 20)),
        'k="building" v="yes"',
      );
    }
  }
  return `<osm>${[...nodes].map(([place, id]) => `<node id="${id}" ${place}/>`).join('\n')}${ways.join('\n')}</osm>`;
}

function hills() {
  const bytes = Buffer.alloc(2 * SRTM_SIDE ** 2);
  for (let at = 0; at < SRTM_SIDE ** 2; at++) {
    bytes.writeInt16BE(300 + 30 * Math.sin((at % SRTM_SIDE) / 5) * Math.cos(at / SRTM_SIDE / 7), 2 * at);
  }
  return bytes;
}

async function measure(side) {
  const files = [
    { name: 'town.osm', content: Buffer.from(town(side)) },
    { name: 'N00E000.hgt', content: hills() },
  ];
  const started = process.cpuUsage();
  const { problem, backdrop } = await importProblem(files, { sources: [{ x: 0.1, y: 0.1, height: 100 }] });
  const { user, system } = process.cpuUsage(started);
  return {
    Buildings: backdrop.buildings.length,
    'Street (km)': problem.links.reduce((sum, { length }) => sum + length, 0) / 1000,
    'File (MB)': files[0].content.length / 2 ** 20,
    Junctions: problem.junctions.length,
    'CPU seconds': (user + system) / 1e6,
    'Peak memory (MB)': process.resourceUsage().maxRSS / 1024,
  };
}

if (process.argv[2] === '--child') {
  console.log(JSON.stringify(await measure(Number(process.argv[3]))));
} else {
  const rows = SIDES.map((side) =>
    JSON.parse(execFileSync(process.execPath, [import.meta.filename, '--child', side], { encoding: 'utf8' })),
  );
  const ratio = rows[1]['CPU seconds'] / rows[0]['CPU seconds'];
  console.log(`${markdownTable(rows)}\n\nTen times the map takes ${ratio.toFixed(1)} times the time (${hardware()}).`);
  process.exitCode = ratio <= MOST_RATIO ? 0 : 1;
}
