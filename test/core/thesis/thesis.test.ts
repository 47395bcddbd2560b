// The thesis's own examples. Its figures are recomputed with EPANET's constants and its misprints corrected.
import { describe, expect, test } from '@jest/globals';
import { Budget } from '../../../src/core/search/budget.js';
import { linearSupplies } from '../../../src/core/thesis/minimum-cost-flow.js';
import { allocatorFor, flowsAtSupplies } from '../../../src/core/thesis/source-allocation.js';
import { fromFirstSource } from '../../../src/core/thesis/loop.js';
import { searchPass } from '../../../src/core/thesis/treesearch.js';
import { modelOf } from '../../../src/core/network/model.js';
import { FLOW_UNITS } from '../../../src/core/network/units.js';
import { redundantLinks } from '../../../src/core/thesis/redundancy.js';
import { reconnectingSets } from '../../../src/core/thesis/reconnect.js';
import { Simulator } from '../../../src/core/sizing/looped/simulator.js';
import { withCheapestPipes } from '../../../src/core/sizing/sizing.js';
import { forestOf, pathBetween } from '../../../src/core/graph/forests.js';
import { priceAtFlows, priceTree } from '../../../src/core/sizing/tree-lp.js';
import { designed, diametersOf, edgesNamed, linkIdsOf, namesOf } from '../../support/designs.ts';
import { example } from '../../support/examples.ts';
import { junction, link, problem, source } from '../../support/problems.ts';

const words = (text) => text.split(' ');
const without = (model, ids) =>
  [...model.graph.edges.keys()].filter((edge) => !ids.includes(model.graph.edges[edge].id));
const setsOf = (model, tree) =>
  Object.fromEntries(
    [...reconnectingSets(model, tree)].map(([edge, set]) => [
      model.graph.edges[edge].id,
      namesOf(model, set).join(' '),
    ]),
  );

describe('the single-source network', () => {
  const network = example('thesis-single-source');
  const model = modelOf(network);

  test('has 15 spanning trees, of which the one without (4,5) and (5,7) is cheapest at 399,579', async () => {
    const ids = network.links.map(({ id }) => id);
    const omissions = ids.flatMap((first, index) => ids.slice(index + 1).map((second) => [first, second]));
    const spanning = omissions.filter((omitted) => forestOf(model.graph, without(model, omitted)).order.length === 7);
    const priced = [];
    for (const omitted of spanning)
      priced.push({ omitted, cost: (await priceTree(model, without(model, omitted))).cost });
    expect(priced).toHaveLength(15);
    expect(priced.sort((a, b) => a.cost - b.cost)[0]).toEqual({
      omitted: ['4-5', '5-7'],
      cost: expect.closeTo(399_579, 0),
    });
  });

  test.each([
    [['4-5', '5-7'], 400_040],
    [['4-5', '6-7'], 413_917],
  ])("without %j costs %d under the thesis's stated constants", async (omitted, cost) => {
    const stated = modelOf({
      ...network,
      headLoss: { formula: 'HAZEN_WILLIAMS', coefficient: 10.7, diameterExponent: 4.87 },
    });
    expect((await priceTree(stated, without(stated, omitted))).cost).toBeCloseTo(cost, 0);
  });

  test('TREESEARCH finds that tree, with the sizes of Table 5', async () => {
    const tree = await designed(network, { method: 'THESIS' });
    expect(tree.cost.total).toBeCloseTo(399_579, 0);
    const inches = Object.fromEntries(
      linkIdsOf(tree).map((id) => [id, diametersOf(tree, id).map((d) => Math.round(d / 0.0254))]),
    );
    expect(inches).toEqual({
      '1-2': [18],
      '2-3': [12, 10],
      '2-4': [16],
      '3-5': [10, 8],
      '4-6': [16, 14],
      '6-7': [10, 8],
    });
  });

  test('has the reconnecting sets of Table 7, and (5,7) as its redundant link', () => {
    const tree = without(model, ['4-5', '5-7']);
    const [both, one] = ['4-5 5-7', '5-7'];
    expect(setsOf(model, tree)).toEqual({ '1-2': '', '2-3': both, '2-4': both, '3-5': both, '4-6': one, '6-7': one });
    expect(namesOf(model, redundantLinks(model, tree))).toEqual(['5-7']);
  });

  test('keeps its 1 inch loop, with the tree redesigned for the 4 cm that Table 8 lacks', async () => {
    const looped = await designed(network, { method: 'THESIS', redundancy: 'CONNECTED' });
    expect(diametersOf(looped, '5-7')).toEqual([expect.closeTo(0.0254, 9)]);
    expect(looped.cost.total).toBeGreaterThan(399_579 + 2000);
    expect(looped.cost.total).toBeLessThan(403_000);
    expect(looped.redundancy).toMatchObject({
      level: 'CONNECTED',
      unprotectedLinks: [{ linkId: '1-2', reason: 'NO_OTHER_ROUTE', junctionCount: 6 }],
    });
  });
});

describe('the eight-node example of section 3.2', () => {
  const [tree, cotree] = [words('1-2 1-5 1-6 2-3 3-4 6-7 7-8'), words('2-5 3-5 4-8 5-6 5-7 5-8')];
  const model = modelOf(
    problem({
      sources: [source('2', 50)],
      junctions: words('1 3 4 5 6 7 8').map((id) => junction(id, 0, 0.001)),
      links: [...tree, ...cotree].map((id) => link(...id.split('-'), 100)),
    }),
  );

  test('has the reconnecting sets of Table 1', () => {
    expect(setsOf(model, edgesNamed(model, tree))).toEqual({
      '1-2': '2-5 3-5 4-8',
      '1-6': '4-8 5-6 5-7 5-8',
      '1-5': '2-5 3-5 5-6 5-7 5-8',
      '2-3': '3-5 4-8',
      '3-4': '4-8',
      '6-7': '4-8 5-7 5-8',
      '7-8': '4-8 5-8',
    });
  });

  test('gets the redundant links (4,8) and (5,8)', () => {
    expect(namesOf(model, redundantLinks(model, edgesNamed(model, tree)))).toEqual(['4-8', '5-8']);
  });

  test('LOOP lists the links that a cotree link closes a loop with, in order', () => {
    const { graph } = model;
    const loop = pathBetween(
      graph,
      forestOf(graph, edgesNamed(model, tree)),
      graph.nodeIndex.get('5'),
      graph.nodeIndex.get('8'),
    );
    expect(loop).toEqual(edgesNamed(model, words('1-5 1-6 6-7 7-8')));
  });
});

describe('the multi-source network', () => {
  const network = example('thesis-multi-source');
  const model = modelOf(network);
  const budget = new Budget();
  const supplies = [4500, 10_500].map((gallons) => gallons * FLOW_UNITS.GPM);
  const table16 = edgesNamed(
    model,
    words(
      '3-4 2-5 3-5 5-6 6-7 7-8 4-9 6-11 10-11 7-12 7-13 13-14 8-15 1-17 16-17 14-18 16-18 18-19 19-20 18-21 21-22 17-24 23-24 5-25 25-26',
    ),
  );

  test('LMCF has the sources give 4,500 and 10,500 GPM', async () => {
    expect(await linearSupplies(model)).toEqual(supplies.map((supply) => expect.closeTo(supply, 9)));
  });

  test('starts from two zones joined by (14,18), nodes 16 to 24 going to source 1', async () => {
    const { start } = await allocatorFor(model, 'LMCF', [], budget);
    const [joining, feed] = edgesNamed(model, ['14-18', '1-17']);
    const zones = forestOf(
      model.graph,
      start.filter((edge) => edge !== joining),
    );
    const isFedByFirst = (node) => node === 0 || pathBetween(model.graph, zones, node, 0).at(-1) === feed;
    expect(start).toContain(joining);
    expect(model.graph.nodeIds.filter((_, node) => isFedByFirst(node))).toEqual(words('1 16 17 18 19 20 21 22 23 24'));
  });

  test('costs 64,327 at the start, 58,519 after one pass and 58,272 after two', async () => {
    const allocator = await allocatorFor(model, 'LMCF', [], budget);
    const price = (tree) => allocator.price(tree, budget);
    const search = { model, budget, price, hang: (tree) => fromFirstSource(model, tree) };
    const start = { tree: allocator.start, price: await price(allocator.start) };
    const first = await searchPass(search, start);
    const second = await searchPass(search, first);
    expect([start, first, second].map((found) => Math.round(found.price.cost))).toEqual([64_327, 58_519, 58_272]);
    expect(await searchPass(search, second)).toBe(second);
  });

  test("REDUNDANCY adds the thesis's six links to the tree of Table 16, and at 6 inch node 9 falls short", async () => {
    const redundant = redundantLinks(model, table16);
    expect(namesOf(model, redundant)).toEqual(words('10-25 11-12 20-22 22-23 3-26 9-15'));

    const { sizing } = await priceAtFlows(model, table16, [flowsAtSupplies(model, table16, supplies)]);
    const simulator = new Simulator(model);
    simulator.assess(withCheapestPipes(model, sizing, redundant));
    expect(model.graph.nodeIds.filter((_, node) => simulator.cases[0].slacks[node] < -0.01)).toEqual(['9']);
  });
});
