import { describe, expect, test } from '@jest/globals';
import { design } from '../../../src/core/design/design.js';
import { designFaults } from '../../../src/core/design/faults.js';
import { forestOf } from '../../../src/core/graph/forests.js';
import { verifyPlan } from '../../../src/core/hydraulics/verify.js';
import { modelOf } from '../../../src/core/network/model.js';
import { tankFor } from '../../../src/core/network/storage.js';
import { Random } from '../../../src/core/search/random.js';
import { TankPricer } from '../../../src/core/sizing/tank-pricing/tank-pricer.js';
import { existingLink, junction, link, problem, source } from '../../support/problems.ts';
import { randomTankTree, tankProgram } from '../../support/tank-program.js';

const AS_TREE = { layout: 'KEEP', redundancy: 'NONE' };
const STORAGE = {
  fillHours: 12,
  drawHours: 6,
  daysOfDemand: 0.5,
  maxHeight: 25,
  prices: [
    { volume: 0, cost: 0 },
    { volume: 10, cost: 50_000 },
    { volume: 1000, cost: 149_000 },
  ],
  costPerHeight: 0.01,
};
const withStorage = (parts) => problem({ storage: STORAGE, limits: { minPressure: 7 }, ...parts });
const leastCostOf = async (tree) => (await tankProgram(tree).solve({ plain: true }))?.objective ?? Infinity;
/** The program's Hazen-Williams constant has five digits. */
const isNear = (cost, expected) => cost === expected || Math.abs(cost / expected - 1) < 2e-5;

/** A main to A, then a ring of B, C and D through A. */
const ring = (more = {}, lay = link) =>
  withStorage({
    junctions: [junction('A', 10, 0.001), ...['B', 'C', 'D'].map((id) => junction(id, 5, 0.001))],
    links: [link('R', 'A', 500), ...['AB', 'BC', 'CD', 'DA'].map(([from, to]) => lay(from, to, 200, 0.1))],
    ...more,
  });

describe('the tanks of a given tree', () => {
  test('cost what the integer program finds, on 200 random trees with pumps, old pipes and rules', async () => {
    const costs = [];
    for (let seed = 1; seed <= 200; seed++) {
      const tree = randomTankTree(seed, 2 + (seed % 7), true);
      const pricer = new TankPricer(modelOf(tree), tree.storage);
      pricer.load(forestOf(pricer.model.graph, pricer.model.graph.edges.keys()), [], true);
      costs.push({ seed, priced: pricer.cost(), least: await leastCostOf(tree) });
    }
    expect(costs.filter(({ priced, least }) => !isNear(priced, least))).toEqual([]);
    expect(costs.filter(({ least }) => least < Infinity).length).toBeGreaterThan(170);
  });

  test('become a design at that cost, which EPANET confirms from its plan alone', async () => {
    for (let seed = 201; seed <= 212; seed++) {
      const tree = randomTankTree(seed, 8, true);
      // A parallel pipe in two sizes can beat the program, which gives it one.
      for (const each of tree.links) delete each.allowParallel;
      const [least, { design: found }] = [await leastCostOf(tree), await design(tree, AS_TREE)];
      expect([seed, isNear(found?.cost.total ?? Infinity, least)]).toEqual([seed, true]);
      if (!found) continue;
      expect(found.treeProvenOptimal).toBe(true);
      expect((await verifyPlan(tree, found)).verification.violations).toEqual([]);
    }
  });

  test('stand as high as a hand calculation says', async () => {
    const { design: found } = await design(
      withStorage({
        junctions: [junction('A', 10, 0), junction('B', 12, 0.002, { tank: 'FORBIDDEN' })],
        links: [link('R', 'A', 500), existingLink('A', 'B', 1000, 0.1)],
      }),
      AS_TREE,
    );
    // 8 L/s through 1 km of 100 mm at C = 130 loses 12.603 m. Half a day of 2 L/s is 86.4 m³, which costs 57,640.
    const height = 12 + 7 + 12.603 - 10;
    expect(found.tanks).toMatchObject([{ junction: 'A', outlets: ['A-B'], junctionIds: ['A', 'B'] }]);
    expect(found.tanks[0].height).toBeCloseTo(height, 2);
    expect(found.tanks[0].volume).toBeCloseTo(86.4);
    expect(found.cost.total / (500 * 20 + 57_640 * (1 + 0.01 * height))).toBeCloseTo(1, 4);
  });

  test('can be filled at a junction that asks for no pressure of its own', async () => {
    const junctions = [junction('A', 10, 0, { minPressure: 0 }), junction('B', 8, 0.002, { tank: 'FORBIDDEN' })];
    const links = [link('R', 'A', 500), link('A', 'B', 100)];
    const { design: found } = await design(withStorage({ junctions, links }), AS_TREE);
    const [{ pressure, margin }] = found.states[0].junctions;
    expect(pressure - margin).toBeCloseTo(found.tanks[0].height + 7);
    expect(found.verification.day).toMatchObject({ isSolved: true, failingCount: 0 });
  });

  test('are not proven where a junction has too many branches to try every set', async () => {
    const spokes = Array.from({ length: 13 }, (_, index) => junction(`S${index}`, 0, 0.0005));
    const links = [link('R', 'A', 100), ...spokes.map(({ id }) => link('A', id, 100))];
    const { design: found } = await design(
      withStorage({ junctions: [junction('A', 10, 0), ...spokes], links }),
      AS_TREE,
    );
    expect(found.tanks.map(({ outlets }) => outlets.length)).toEqual([13]);
    expect(found.treeProvenOptimal).toBe(false);
  });
});

test('a tank is the cheapest on sale that is large enough', () => {
  const prices = [10, 20, 20, 30].map((volume, index) => ({ volume, cost: [100, 300, 250, 400][index] }));
  const forVolume = (volume) => tankFor({ ...STORAGE, prices, daysOfDemand: 1 }, volume / 86_400);
  expect(forVolume(4)).toEqual({ volume: 10, cost: 100 });
  expect(forVolume(15).cost).toBeCloseTo(200);
  expect(forVolume(19)).toEqual({ volume: 20, cost: 250 });
  expect(forVolume(31)).toBeUndefined();
});

test('the search finds the cheapest of all trees, each with its own best tanks', async () => {
  for (let seed = 1; seed <= 3; seed++) {
    const [network, random] = [randomTankTree(seed, 6), new Random(seed)];
    for (const each of network.junctions) each.demand ||= 0.001;
    for (const [from, to] of ['03', '15', '24'].map((ends) => [...ends].map((index) => `J${index}`))) {
      network.links.push(link(from, to, 200 + 1000 * random.fraction()));
    }
    const { graph } = modelOf(network);
    let least = Infinity;
    for (let chosen = 0; chosen < 2 ** graph.edgeCount; chosen++) {
      const edges = [...graph.edges.keys()].filter((edge) => chosen & (1 << edge));
      const { order, parentEdge } = forestOf(graph, edges);
      if (edges.length !== 6 || order.length !== 7) continue;
      const links = order.slice(1).map((node) => {
        const [{ from, to, ...rest }, id] = [network.links[parentEdge[node]], graph.nodeIds[node]];
        return { ...rest, from: from === id ? to : from, to: id };
      });
      least = Math.min(least, await leastCostOf({ ...network, links }));
    }
    const { design: found } = await design(network, { redundancy: 'NONE' });
    expect(found.cost.total / least).toBeCloseTo(1, 4);
  }
});

describe('loops', () => {
  test('protect a zone from its own tank, and the one main is named as unprotected', async () => {
    for (const redundancy of ['CONNECTED', 'SUPPLY']) {
      const { design: found } = await design(
        ring({}, (from, to, length) => link(from, to, length)),
        { redundancy, sizing: 'SINGLE' },
      );
      expect(found.tanks).toMatchObject([{ junction: 'A', outlets: ['A-B', 'D-A'] }]);
      expect(found.links).toHaveLength(5);
      expect(found.redundancy).toMatchObject({
        unprotectedLinks: [{ linkId: 'R-A', reason: 'NO_OTHER_ROUTE', junctionCount: 4 }],
        demandCount: 4,
      });
    }
  });

  test('count the users of a tank that a failure leaves short of head, and not the tank', async () => {
    const network = withStorage({
      junctions: [
        junction('A', 30, 0, { tank: 'REQUIRED' }),
        ...['B', 'C'].map((id) => junction(id, 5, 0.01, { tank: 'FORBIDDEN' })),
      ],
      links: [
        link('R', 'A', 500),
        // At 28 L/s this loses over 100 m, and 13 m are to spare.
        { ...existingLink('R', 'A', 1000, 0.1), id: 'old' },
        link('A', 'B', 100),
        link('B', 'C', 100),
      ],
    });
    const { redundancy } = (await design(network, { redundancy: 'SUPPLY' })).design;
    expect(redundancy.demandCount).toBe(2);
    expect(redundancy.unprotectedLinks.map((each) => [each.linkId, each.reason, each.junctionIds.toSorted()])).toEqual([
      ['R-A', 'NOT_ENOUGH_HEAD', ['B', 'C']],
      ['A-B', 'NO_OTHER_ROUTE', ['B', 'C']],
      ['B-C', 'NO_OTHER_ROUTE', ['C']],
    ]);
  });

  test('that lie in the ground are not cut by the edge of a zone', async () => {
    const looped = ring({}, existingLink);
    expect((await design(looped)).design.tanks).toMatchObject([{ junction: 'A', outlets: ['A-B', 'D-A'] }]);
    looped.junctions[2].tank = 'REQUIRED';
    const { tanks } = (await design(looped)).design;
    expect(tanks.map(({ junction, outlets }) => [junction, ...outlets].join())).toEqual(['A', 'B', 'C', 'D']);
  });
});

test('a junction that no tank can reach is named, and there is no design', async () => {
  const { design: found, violations } = await design(
    withStorage({
      sources: [source('R', 90)],
      junctions: [junction('A', 10, 0), junction('B', 40, 0.002, { tank: 'FORBIDDEN' })],
      links: [link('R', 'A', 500), link('A', 'B', 500)],
    }),
  );
  expect(found).toBeUndefined();
  expect(violations).toMatchObject([{ kind: 'DISCONNECTED', id: 'B' }]);
});

test.each([
  [{ loadings: [{ id: 'peak' }] }, {}, /with loadings/],
  [{ fire: { flow: 0.01, minPressure: 10 } }, {}, /with a fire/],
  [{}, { method: 'THESIS' }, /thesis method/],
  [{ storage: { ...STORAGE, daysOfDemand: 20 } }, {}, /too small for the demand at "A", "B"/],
])('what tanks cannot be designed with is refused: %#', (parts, options, complaint) => {
  const faults = designFaults(ring(parts, existingLink), options);
  expect(faults.map(({ message }) => message)).toEqual([expect.stringMatching(complaint)]);
});
