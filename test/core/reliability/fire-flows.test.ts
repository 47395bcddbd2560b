import { expect, test } from '@jest/globals';
import { EpanetSolver } from '../../../src/core/hydraulics/epanet/epanet-solver.js';
import { siteHeads } from '../../../src/core/hydraulics/solution.js';
import { modelOf } from '../../../src/core/network/model.js';
import { analyseFireFlows, AnalysisStopped, EMPTY_PLAN, importProblem } from '../../../src/index.js';
import { junction, problem, source } from '../../support/problems.ts';
import { randomNetwork } from '../../support/random-networks.ts';
import { feedLoss, TOWER_MODEL, towerLevel } from '../../support/tower-model.ts';

const FOOT = 0.3048;
const DEVICES = ['CV', 'CURVE', 'POWER', 'SITE', 'PRV', 'PSV', 'PBV', 'FCV', 'TCV', 'GPV', 'EMITTER'];

test.each([
  ['pipes', []],
  ['pumps, valves and emitters', DEVICES],
])('with %s, EPANET holds the pressure at 99% of each flow and loses it at 101%', async (_, devices) => {
  const wrong = [];
  let tested = 0;
  for (let seed = 1; seed <= 15; seed++) {
    const { network, plan } = randomNetwork(seed, { devices });
    const model = modelOf(network);
    const epanet = await EpanetSolver.open(model, plan);
    const pressuresWith = (id, flow) => {
      const demand = model.loadings[0].demand.slice();
      demand[model.graph.nodeIndex.get(id)] += flow;
      const heads = epanet.solve({ demand, siteHeads: siteHeads(model, plan, 'base') })?.heads;
      const pressureOf = (each) => [each.id, heads[model.graph.nodeIndex.get(each.id)] - each.elevation];
      return heads && new Map(network.junctions.filter((each) => each.demand > 0).map(pressureOf));
    };
    if (!pressuresWith('J0', 0) || !network.junctions.some(({ demand }) => demand > 0)) continue;
    for (const { junctionId, availableFlow, limitingJunctionId } of (await analyseFireFlows(network, plan)).hydrants) {
      if (availableFlow === 0) continue;
      const [less, more] = [0.99, 1.01].map((share) => pressuresWith(junctionId, share * availableFlow));
      const holds = less && ![...less.values()].some((pressure) => pressure < 14);
      const isLost = !more || more.get(limitingJunctionId) < 14;
      if (!holds || !isLost) wrong.push({ seed, junctionId, availableFlow, less, more });
      tested++;
    }
  }
  expect(wrong).toEqual([]);
  expect(tested).toBeGreaterThan(80);
});

test("in a run, the fire draws at the peak, from the tank's level then", async () => {
  const model = TOWER_MODEL.replace('day 0.5 1 1.5 1', 'day 0.5 1.5 1 1');
  const { problem: tower } = await importProblem([{ name: 'tower.inp', content: Buffer.from(model) }]);
  const { hours, hydrants } = await analyseFireFlows(tower, EMPTY_PLAN, { residualPressure: 46 * FOOT });
  expect(hours).toBe(6);
  const spare = 100 + towerLevel(6) - 20 - 46;
  const flow = (spare / feedLoss(1, 12)) ** (1 / 1.852) - 1.5;
  expect(hydrants).toMatchObject([{ junctionId: 'Town', limitingJunctionId: 'Town' }]);
  expect(hydrants[0].availableFlow / FOOT ** 3 / flow).toBeCloseTo(1, 2);
});

const existing = { diameter: 0.15, roughness: 130 };
const street = (junctions, more = {}) =>
  problem({
    sources: [source('R', 50)],
    junctions,
    links: junctions.map(({ id }, at) => ({
      id: `P${id}`,
      from: junctions[at - 1]?.id ?? 'R',
      to: id,
      length: 500,
      existing,
    })),
    ...more,
  });
const byId = ({ hydrants }) => Object.fromEntries(hydrants.map((hydrant) => [hydrant.junctionId, hydrant]));

test("the fire names the hydrants and their flows, and a junction on a hill limits its neighbour's", async () => {
  const junctions = [
    junction('A', 0, 0, { fireFlow: 0.05 }),
    junction('B', 0, 0.001),
    junction('Hill', 30, 0.001, { fireFlow: 0 }),
  ];
  const analysis = await analyseFireFlows(street(junctions, { fire: { flow: 0.01, minPressure: 10 } }), EMPTY_PLAN);
  expect(analysis).toMatchObject({ residualPressure: 10, loadingId: 'base', shortCount: 1 });
  expect(analysis.hydrants).toMatchObject([
    { junctionId: 'B', requiredFlow: 0.01, limitingJunctionId: 'Hill', flowingPressure: expect.closeTo(40, 1) },
    { junctionId: 'A', requiredFlow: 0.05, limitingJunctionId: 'Hill' },
  ]);
});

test('a junction that is low without a fire leaves no flow, unless it is ignored', async () => {
  const network = street([junction('A', 0, 0.001), junction('Hill', 40, 0.001)]);
  const strict = await analyseFireFlows(network, EMPTY_PLAN);
  expect(strict.lowJunctionIds).toEqual(['Hill']);
  expect(byId(strict).A).toMatchObject({ availableFlow: 0, limitingJunctionId: 'Hill' });
  expect(byId(await analyseFireFlows(network, EMPTY_PLAN, { ignoreLowJunctions: true }))).toMatchObject({
    A: { limitingJunctionId: 'A', flowingPressure: expect.closeTo(14, 3) },
    Hill: { availableFlow: 0 },
  });
});

test('a hydrant that nothing limits gives the most, and one without a pipe gives nothing', async () => {
  const network = street([junction('A', 0, 0.001), junction('B', 0, 0.001)]);
  network.links = [
    { ...network.links[0], length: 1, existing: { diameter: 2, roughness: 130 } },
    { ...network.links[1], existing: undefined },
  ];
  const { A, B } = byId(await analyseFireFlows(network, EMPTY_PLAN));
  expect([A.availableFlow, A.limitingJunctionId]).toEqual([10, undefined]);
  expect(B).toEqual({ junctionId: 'B', availableFlow: 0 });
});

test('it refuses what it cannot analyse, and stops when asked', async () => {
  const network = street([junction('A', 0, 0.001)]);
  await expect(analyseFireFlows(street([junction('A', 0, 0)]), EMPTY_PLAN)).rejects.toThrow('no hydrant');
  await expect(analyseFireFlows(network, EMPTY_PLAN, { residualPressure: -1 })).rejects.toThrow('not negative');
  await expect(analyseFireFlows(network, EMPTY_PLAN, { loadingId: 'night' })).rejects.toThrow('no loading "night"');
  await expect(analyseFireFlows(network, EMPTY_PLAN, {}, { shouldStop: () => true })).rejects.toThrow(AnalysisStopped);
});
