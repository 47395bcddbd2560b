import { setTimeout as sleep } from 'node:timers/promises';
import { Random } from '../../dist/core/search/random.js';
import { until } from '../../test/support/api-client.js';

const RUNS = 200;
const KILLS = 20;

const TALLY = `SELECT
  (SELECT count(*)::int FROM "Run") AS runs,
  (SELECT count(*)::int FROM "Run" WHERE status = 'SUCCEEDED') AS succeeded,
  (SELECT count(*)::int FROM "Design") AS designs,
  (SELECT count(*)::int FROM "Run" WHERE attempts > 1) AS resumed,
  (SELECT count(*)::int FROM "Run" run WHERE (1, "lastSequence", "lastSequence", 1) = (
    SELECT min(sequence), max(sequence), count(*)::int, count(*) FILTER (WHERE type = 'FINISHED')::int
    FROM "RunEvent" WHERE "runId" = run.id)) AS gapless`;

/** Starts runs through two servers while servers and workers are killed at random and replaced. */
export async function runUnderKills({ addServer, addWorker, row }, problemFile, options) {
  const random = new Random(1);
  const starters = [addServer, addServer, addWorker, addWorker];
  const processes = await Promise.all(starters.map((start) => start()));
  const scenario = await processes[0].api.upload(problemFile);

  // A client that gets no answer cannot know whether its run was queued, so it asks again with the same key.
  const startRun = (seed) =>
    until('a server', () =>
      processes[seed % 2].api.startRun(scenario, { ...options, seed }, `run-${seed}`).catch(() => false),
    );
  async function killOne() {
    await sleep(random.below(1000));
    const victim = random.below(processes.length);
    await processes[victim].stop('SIGKILL');
    processes[victim] = await starters[victim]();
  }

  const acknowledged = [];
  async function startRuns(count) {
    for (let started = 0; started < count; started++) {
      acknowledged.push(await startRun(acknowledged.length + 1));
      await sleep(100);
    }
  }
  for (let kill = 0; kill < KILLS; kill++) await Promise.all([killOne(), startRuns(RUNS / KILLS)]);
  await until(
    'the runs to finish',
    async () => (await row('SELECT count(*)::int AS jobs FROM "Job"')).jobs === 0,
    1200,
  );
  return { asked: RUNS, kills: KILLS, acknowledged: new Set(acknowledged).size, ...(await row(TALLY)) };
}
