// How smoothly the dashboard's map moves as the network grows, in headless Chromium without a graphics card.
// CHROMIUM_PATH=/usr/bin/chromium npm run bench -- map   (after npm run build:web)
/* global document, requestAnimationFrame, WheelEvent */
import { problemToFile } from '../dist/formats/problem-file/problem-file.js';
import { launchChromium, openPage } from '../test/support/chromium.js';
import { withCluster } from './support/cluster.js';
import { hardware, markdownTable } from './support/table.js';
import { town } from './support/town.js';

const SIZES = [200, 10_000];
const FRAMES = 120;
const SRTM_SIDE = 1201;
const CORNERS = [
  [-1, -1],
  [1, -1],
  [1, 1],
  [-1, 1],
];

/** Runs in the page: zooms in and out by one notch of the wheel a frame, and then waits for the map to be drawn afresh. */
async function timeFrames(frames) {
  const map = document.querySelector('[role=application]');
  const { x, y, width, height } = map.getBoundingClientRect();
  const nextFrame = () => new Promise((resolve) => requestAnimationFrame(() => resolve(performance.now())));
  const times = [await nextFrame()];
  for (let frame = 0; frame < frames; frame++) {
    const deltaY = frame < frames / 2 ? -20 : 20;
    map.dispatchEvent(new WheelEvent('wheel', { deltaY, clientX: x + width / 2, clientY: y + height / 2 }));
    times.push(await nextFrame());
  }
  for (let frame = 0; frame < frames / 2; frame++) times.push(await nextFrame());
  const gaps = times.slice(1).map((time, index) => time - times[index]);
  const moving = gaps.slice(0, frames).sort((a, b) => a - b);
  return {
    median: moving[frames >> 1],
    slow: moving[Math.floor(0.95 * frames)],
    after: Math.max(...gaps.slice(frames)),
  };
}

const fileOf = (name, content) => ({ name, contentBase64: Buffer.from(content).toString('base64') });

/** The town as streets, four houses at each crossing and an SRTM tile, just north-east of 0°, 0°. */
function asMap({ sources, junctions, links }) {
  const nodes = new Map([...sources, ...junctions].map((node) => [node.id, node]));
  const degrees = ({ x, y }, east = 0, north = 0) => [0.1 + (x + east) / 111_320, 0.1 + (y + north) / 110_574];
  const layer = (name, properties, type, shapes) => {
    const features = shapes.map((coordinates) => ({ type: 'Feature', properties, geometry: { type, coordinates } }));
    return fileOf(name, JSON.stringify({ type: 'FeatureCollection', features }));
  };
  const streets = links.map(({ from, to }) => [from, to].map((id) => degrees(nodes.get(id))));
  const houses = junctions.flatMap((junction) =>
    CORNERS.map(([east, north]) => [
      [...CORNERS, CORNERS[0]].map(([x, y]) => degrees(junction, 14 * east + 5 * x, 14 * north + 5 * y)),
    ]),
  );
  const heights = Int16Array.from(
    { length: SRTM_SIDE ** 2 },
    (_, at) => 100 + 9 * Math.sin((at % SRTM_SIDE) / 23) + 9 * Math.cos(at / SRTM_SIDE / 31),
  );
  const [x, y] = degrees(sources[0]);
  return {
    files: [
      layer('streets.geojson', { highway: 'residential' }, 'LineString', streets),
      layer('houses.geojson', { building: 'yes' }, 'Polygon', houses),
      fileOf('N00E000.hgt', Buffer.from(heights.buffer).swap16()),
    ],
    options: { sources: [{ x, y, height: 50 }] },
  };
}

async function measure(browser, { api, token }, junctions, isMap) {
  const problem = town(junctions);
  const { project } = await api.mutate('projectCreate', { name: 'Map' }, 'project { id }');
  const upload = isMap ? asMap(problem) : { files: [fileOf('town.json', JSON.stringify(problemToFile(problem)))] };
  const { scenario } = await api.mutate(
    'scenarioImport',
    { projectId: project.id, ...upload },
    'scenario { id latestVersion { networkVersion { model { junctions(first: 0) { totalCount } } } } }',
  );
  const page = await openPage(browser, api.url, token);
  const startedAt = performance.now();
  await page.goto(`/scenarios/${scenario.id}`);
  await page.getByRole('application').waitFor();
  const seconds = (performance.now() - startedAt) / 1000;
  await page.waitForTimeout(1000);
  const { median, slow, after } = await page.evaluate(timeFrames, FRAMES);
  await page.close();
  return {
    Junctions: scenario.latestVersion.networkVersion.model.junctions.totalCount,
    Buildings: isMap ? CORNERS.length * junctions : 0,
    'Page load (s)': seconds,
    'Median frame (ms)': median,
    '95th percentile (ms)': slow,
    'Longest frame after stopping (ms)': after,
  };
}

await withCluster(async ({ addServer }) => {
  const server = await addServer();
  const browser = await launchChromium();
  try {
    const rows = [];
    for (const isMap of [false, true])
      for (const junctions of SIZES) rows.push(await measure(browser, server, junctions, isMap));
    console.log(`${markdownTable(rows)}\n\n${hardware()}, Chromium ${browser.version()}`);
  } finally {
    await browser.close();
  }
});
