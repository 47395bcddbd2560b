// npm run bench -- load [PART...]: real server and worker processes on loopback. Every part is bounded.
import { execFileSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { problemToFile } from '../dist/formats/problem-file/problem-file.js';
import { until } from '../test/support/api-client.js';
import { megabytesOf, withCluster } from './support/cluster.js';
import { runUnderKills } from './support/load-kills.js';
import { figure, hardware, markdownTable } from './support/table.js';
import { town } from './support/town.js';

const TREE_ONLY = { method: 'THESIS', redundancy: 'NONE' };
const HISTORY = `query ($id: ID!) { project(id: $id) { runs(first: 20) { totalCount nodes {
  status createdAt author { name } scenarioVersion { number scenario { name } } design { cost { total } } } } } }`;

const townFile = (junctions) => problemToFile(town(junctions));
const repeat = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const percentile = (values, share) => values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1];
const isFinished = async (api, id) => !['QUEUED', 'RUNNING'].includes((await api.run(id)).status);

async function subscribers({ addServer, addWorker }) {
  const server = await addServer();
  const { api } = server;
  const id = await api.startRun(await api.upload(townFile(400)), { redundancy: 'NONE', timeLimitSeconds: 10 });
  const watchers = [];
  const open = async () =>
    Number(/^pipewright_subscriptions (\d+)/m.exec(await (await fetch(`${api.url}/metrics`)).text())[1]);
  while (watchers.length < 1000) {
    watchers.push(...repeat(100, () => api.watch(id)));
    await until('the subscribers', async () => (await open()) === watchers.length);
  }
  await addWorker();
  const streams = await Promise.all(watchers.map(({ ended }) => ended));
  const stored = await api.watch(id).ended;
  const whole = streams.filter(
    (events) => events.length === stored.length && events.every(({ sequence }, index) => sequence === index + 1),
  );
  const spreads = stored
    .map((_, index) => whole.map((events) => events[index].at))
    .map((at) => Math.max(...at) - Math.min(...at));
  return {
    Measure: '1,000 subscribers on one run',
    Target: 'all get every event',
    Result: `${figure(whole.length)} got all ${stored.length}, a median ${figure(percentile(spreads, 0.5))} ms from first to last; server ${figure(megabytesOf(server.pid))} MB`,
    Met: whole.length === 1000,
  };
}

async function history({ addServer }) {
  const { api } = await addServer([]);
  const scenario = await api.upload(townFile(4));
  await Promise.all(repeat(20, async (seed) => api.finished(await api.startRun(scenario, { ...TREE_ONLY, seed }))));
  async function slowTime() {
    const times = [];
    while (times.length < 300) {
      const start = performance.now();
      await api.call(HISTORY, { id: scenario.projectId });
      times.push(performance.now() - start);
      await sleep(5);
    }
    return percentile(times, 0.95);
  }
  // The first round warms the server up.
  const idle = await slowTime().then(slowTime);
  const id = await api.startRun(await api.upload(townFile(1024)), { redundancy: 'NONE', timeLimitSeconds: 300 });
  await until('the search', async () => (await api.run(id)).treesPriced > 0);
  const busy = await slowTime();
  if (await isFinished(api, id)) throw new Error('The run ended before the measurement did.');
  return {
    Measure: 'History query, 95th percentile, while the same server solves on every core',
    Target: 'at most 3 times idle',
    Result: `${figure(busy / idle)} times: ${figure(busy)} ms against ${figure(idle)} ms`,
    Met: busy <= 3 * idle,
  };
}

async function workers({ addServer, addWorker }) {
  const { api } = await addServer();
  const scenario = await api.upload(townFile(25));
  async function batchSeconds(core) {
    // Left free, one worker's compiler and collector threads would use the second core as well.
    execFileSync('taskset', ['--all-tasks', '--pid', '--cpu-list', `${core}`, `${(await addWorker()).pid}`]);
    const start = performance.now();
    const runs = await Promise.all(repeat(8, async () => api.finished(await api.startRun(scenario, TREE_ONLY))));
    if (!runs.every(({ design }) => design)) throw new Error('A run of the batch failed.');
    return (performance.now() - start) / 1000;
  }
  const [one, two] = [await batchSeconds(0), await batchSeconds(1)];
  return {
    Measure: 'Two single-thread workers against one, each held to a core, on 8 runs',
    Target: 'at least 1.7 times as fast',
    Result: `${figure(one / two)} times: ${figure(two)} s against ${figure(one)} s`,
    Met: one / two >= 1.7,
  };
}

async function kills(cluster) {
  const tally = await runUnderKills(cluster, townFile(9), TREE_ONLY);
  return {
    Measure: `${tally.asked} runs under ${tally.kills} random kills of servers and workers`,
    Target: 'all finish, none lost or doubled',
    Result: `${tally.runs} runs, ${tally.designs} designs, ${tally.gapless} with gapless events; ${tally.resumed} were taken over`,
    Met: ['acknowledged', 'runs', 'succeeded', 'designs', 'gapless'].every((count) => tally[count] === tally.asked),
  };
}

async function large({ addServer }) {
  const server = await addServer([]);
  let peak = 0;
  const sampler = setInterval(() => (peak = Math.max(peak, megabytesOf(server.pid))), 100).unref();
  const id = await server.api.startRun(await server.api.upload(townFile(10_000)), { timeLimitSeconds: 40 });
  const events = await server.api.watch(id).ended.finally(() => clearInterval(sampler));
  const times = events.filter(({ type }) => /Started|Progress/.test(type)).map(({ at }) => at);
  const silence = Math.max(...times.slice(1).map((at, index) => at - times[index])) / 1000;
  const { status, at, elapsedSeconds } = events.at(-1);
  const storing = (at - events.at(-2).at) / 1000;
  return {
    Measure: 'A 10,000-junction run of 40 s: server and solver together',
    Target: 'under 1 GB, progress every second',
    Result: `${figure(peak)} MB at most, ${figure(silence)} s at most between progress events; ${status} after ${figure(elapsedSeconds)} s, then ${figure(storing)} s to store`,
    Met: status === 'SUCCEEDED' && peak < 1000 && silence <= 1,
  };
}

async function cancel({ addServer }) {
  const { api } = await addServer([]);
  const runId = await api.startRun(await api.upload(townFile(1024)), { timeLimitSeconds: 300 });
  const { events, ended } = api.watch(runId);
  await until('a search under way', () =>
    events.some(({ bestCost, elapsedSeconds }) => bestCost && elapsedSeconds > 5),
  );
  const start = performance.now();
  await api.mutate('runCancel', { runId });
  const { at, design } = (await ended).at(-1);
  const stopped = events.find((event) => event.at > start && event.type === 'RunPhaseEvent');
  return {
    Measure: 'From `runCancel` to the stored design, at 1,024 junctions',
    Target: 'within a second',
    Result: `${figure((at - start) / 1000)} s${design ? '' : ', with no design'}; the search stopped after ${figure((stopped.at - start) / 1000)} s`,
    Met: design && at - start <= 1000,
  };
}

const PARTS = { subscribers, history, workers, kills, large, cancel };
const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
if (!names.every((name) => Object.hasOwn(PARTS, name))) {
  console.error(`The parts are: ${Object.keys(PARTS).join(', ')}.`);
  process.exit(2);
}
const rows = [];
for (const name of names) {
  console.error(`Measuring ${name}...`);
  rows.push(await withCluster(PARTS[name]));
}
console.log(`${markdownTable(rows.map((row) => ({ ...row, Met: row.Met ? 'yes' : 'no' })))}\n\n${hardware()}`);
process.exitCode = rows.every(({ Met }) => Met) ? 0 : 1;
