// How quickly the map editor answers as the network grows, in headless Chromium without a graphics card.
// CHROMIUM_PATH=/usr/bin/chromium npm run bench -- editor   (after npm run build:web)
/* global document, requestAnimationFrame, KeyboardEvent, MouseEvent, PointerEvent */
import { problemToFile } from '../dist/formats/problem-file/problem-file.js';
import { launchChromium, openPage } from '../test/support/chromium.js';
import { withCluster } from './support/cluster.js';
import { hardware, markdownTable } from './support/table.js';
import { town } from './support/town.js';

const SIZES = [200, 10_000];

/** Runs in the page. Each figure is a median, in milliseconds from an event to the frame that shows it. */
async function timeGestures() {
  const [FRAMES, REPEATS] = [60, 5];
  const nextFrame = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  const median = (times) => times.sort((a, b) => a - b)[times.length >> 1];
  const { x, y, width, height } = document.querySelector('[role=application]').getBoundingClientRect();
  function send(type, turn, buttons = 0) {
    const [clientX, clientY] = [Math.cos, Math.sin].map(
      (along, axis) => [x + width / 2, y + height / 2][axis] + 0.3 * height * along(2 * Math.PI * turn),
    );
    const init = { clientX, clientY, buttons, bubbles: true, isPrimary: true, pointerId: 1 };
    document.querySelector('.tool-layer').dispatchEvent(new (type === 'click' ? MouseEvent : PointerEvent)(type, init));
  }
  const key = (name, ctrlKey) =>
    document.body.dispatchEvent(new KeyboardEvent('keydown', { key: name, ctrlKey, bubbles: true }));
  async function timed(act) {
    await nextFrame();
    const startedAt = performance.now();
    act();
    await nextFrame();
    return performance.now() - startedAt;
  }
  async function repeated(count, act, prepare) {
    const times = [];
    for (let step = 0; step < count; step++) {
      await prepare?.(step / count);
      times.push(await timed(() => act(step / count)));
    }
    return median(times);
  }
  async function dragged(tool) {
    await timed(() => key(tool));
    send('pointerdown', 0, 1);
    const frame = await repeated(FRAMES, (turn) => send('pointermove', turn, 1));
    return [frame, await timed(() => send('pointerup', 1))];
  }

  const hover = await repeated(FRAMES, (turn) => send('pointermove', turn));
  const [lasso, select] = await dragged('l');
  const click = (turn) => (send('pointerdown', turn, 1), send('click', turn));
  async function beginLine(turn) {
    for (const act of [() => key('v'), () => key('d'), () => click(turn + 0.1)]) await timed(act);
  }
  const draw = await repeated(REPEATS, click, beginLine);
  const undo = await repeated(REPEATS, () => key('z', true));
  await timed(() => key('a', true));
  const state = document.querySelector('section[aria-label=Links] select');
  const bulk = await repeated(REPEATS, () => {
    state.value = state.value === 'design' ? 'required' : 'design';
    state.dispatchEvent(new Event('change', { bubbles: true }));
  });
  return {
    'Pointing, a frame (ms)': hover,
    'Dragging, a frame (ms)': lasso,
    'Selecting (ms)': select,
    'Drawing (ms)': draw,
    'Undo (ms)': undo,
    'Setting every link (ms)': bulk,
  };
}

async function secondsOf(work) {
  const startedAt = performance.now();
  await work();
  return (performance.now() - startedAt) / 1000;
}

async function measure(browser, { api, token }, junctions) {
  const { scenarioVersionId: id } = await api.upload(problemToFile(town(junctions)));
  const { scenario } = await api.call('query ($id: ID!) { scenarioVersion(id: $id) { scenario { id } } }', { id });
  const page = await openPage(browser, api.url, token);
  const load = await secondsOf(async () => {
    await page.goto(`/scenarios/${scenario.id}/map`);
    await page.locator('.tool-layer').waitFor();
  });
  const gestures = await page.evaluate(timeGestures);
  await page.getByRole('button', { name: 'Save' }).click();
  const save = await secondsOf(async () => {
    await page.getByRole('button', { name: 'Save as version 2' }).click();
    await page.getByRole('link', { name: 'Edit on the map' }).waitFor();
  });
  await page.close();
  return { Junctions: junctions, 'Opening (s)': load, ...gestures, 'Saving that (s)': save };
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
