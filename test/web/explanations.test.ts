import { expect, test } from '@jest/globals';
import { until } from '../support/api-client.js';
import {
  details,
  fact,
  findOnMap,
  numberIn,
  openTab,
  pixelsOf,
  press,
  rowsOf,
  useBrowser,
} from '../support/browser.ts';
import { useServer } from '../support/server.ts';
import { headLoss, newScenario, newTeam, VILLAGE_NETWORK } from '../support/teams.ts';

const server = useServer({ concurrency: 1 });
const open = useBrowser();

// B lies 5.7 m under the source.
const HILL = {
  network: {
    ...VILLAGE_NETWORK,
    sources: [{ id: 'R', head: 50, x: 0, y: 0 }],
    junctions: [
      { id: 'A', elevation: 20, demand: 10, x: 100, y: 0 },
      { id: 'B', elevation: 44.3, demand: 5, x: 100, y: 100 },
    ],
    links: VILLAGE_NETWORK.links.slice(0, 2),
  },
  limits: { minPressure: 7 },
};
const OPTIONS = { redundancy: 'NONE' };

test('a run without a design says why, one click cures it, and the design tells how good it is and what drives it', async () => {
  const owner = await newTeam(server);
  const scenario = await newScenario(owner, HILL);
  const runId = await owner.startRun(scenario, OPTIONS);
  const page = await open(`${server.url}/runs/${runId}`, owner.token);
  await page.getByText('lies only 5.70 m below the highest source').waitFor();
  expect(await page.getByText('larger pipe').count()).toBe(0);
  // The widest pipes lose 16 cm.
  await press(page.getByRole('listitem').filter({ hasText: 'Raise source "R" by 1.5 m' }), 'Change and run');
  await page.getByRole('link', { name: 'Open design' }).click();

  const { latestVersion } = await owner.read(scenario.scenarioId, 'latestVersion { number message }');
  expect(latestVersion).toEqual({ number: 2, message: 'Raise source "R" by 1.5 m, to 51.5 m.' });
  const [cost, bound] = [await fact(page, 'Total cost'), await fact(page, 'Proven lower bound')].map(numberIn);
  expect(bound / cost).toBeGreaterThan(0.99);
  expect(bound).toBeLessThanOrEqual(cost);

  await openTab(page, 'Cost drivers');
  const [[limit, at, price]] = await rowsOf(page, 'Limits that hold the cost up');
  expect([limit, at]).toEqual(['Minimum pressure', 'B']);
  // The last metre comes from 200 mm in place of 150 mm between A and B.
  expect(numberIn(price)).toBeCloseTo((55 - 35) / (headLoss(1, 5, 150) - headLoss(1, 5, 200)), -1);
  expect((await rowsOf(page, 'Prices at junctions')).map(([id]) => id)).toEqual(['B', 'A']);
  await until('the binding junction on the map', async () => (await pixelsOf(page, '#c8490b')) > 0);
  await findOnMap(page, 'B');
  expect(await fact(details(page), 'More pressure costs')).toBe(price);
}, 120_000);

test("a cure keeps a study's variation, and one that is stale or unknown stores nothing", async () => {
  const owner = await newTeam(server);
  const { scenarioId, scenarioVersionId } = await newScenario(owner, { ...HILL, limits: { minPressure: 2 } });
  const input = { scenarioVersionId, name: 'Higher', minPressures: [7], demandFactors: [2], options: OPTIONS };
  const { study } = await owner.mutate('studyStart', input, 'study { runs { nodes { id } } }');
  const [{ id: runId }] = study.runs.nodes;
  expect((await owner.finished(runId)).status).toBe('INFEASIBLE');
  const { diagnosis } = await owner.read(
    runId,
    'diagnosis { proofs { kind elementId available } cures { kind changes { elementId to } } }',
  );
  expect(diagnosis.proofs).toEqual([{ kind: 'STATIC_HEAD', elementId: 'B', available: expect.closeTo(5.7) }]);
  const left = Math.floor(10 * (5.7 - headLoss(100, 30, 200) - headLoss(100, 10, 200))) / 10;
  expect(diagnosis.cures[0]).toEqual({ kind: 'JUNCTION_PRESSURES', changes: [{ elementId: 'B', to: left }] });

  const cure = { runId, kind: 'JUNCTION_PRESSURES', expectedVersion: 1 };
  expect(await owner.codes('runCure', { ...cure, kind: 'LARGER_SIZE' })).toEqual(['INVALID_VALUE kind']);
  const { run } = await owner.mutate('runCure', cure, 'run { id }');
  expect(await owner.codes('runCure', cure)).toEqual(['CONFLICT expectedVersion']);
  const { design } = await owner.finished(run.id);
  const { state } = await owner.read(design.id, 'state { junctions { nodes { demand pressure } } }');
  expect(state.junctions.nodes[1]).toEqual({ demand: expect.closeTo(10), pressure: expect.closeTo(left) });
  expect(await owner.read(scenarioId, 'runs { totalCount } latestVersion { number }')).toEqual({
    runs: { totalCount: 2 },
    latestVersion: { number: 2 },
  });
}, 60_000);
