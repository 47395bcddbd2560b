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

async function measure(browser, { api, token }, junctions) {
  const { scenarioVersionId: id } = await api.upload(problemToFile(town(junctions)));
  const { scenario } = await api.call('query ($id: ID!) { scenarioVersion(id: $id) { scenario { id } } }', { id });
  const page = await openPage(browser, api.url, token);
  const startedAt = performance.now();
  await page.goto(`/scenarios/${scenario.id}`);
  await page.getByRole('application').waitFor();
  const seconds = (performance.now() - startedAt) / 1000;
  await page.waitForTimeout(1000);
  const { median, slow, after } = await page.evaluate(timeFrames, FRAMES);
  await page.close();
  return {
    Junctions: junctions,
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
    for (const junctions of SIZES) rows.push(await measure(browser, server, junctions));
    console.log(`${markdownTable(rows)}\n\n${hardware()}, Chromium ${browser.version()}`);
  } finally {
    await browser.close();
  }
});
