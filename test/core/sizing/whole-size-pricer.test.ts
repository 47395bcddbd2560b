import { expect, test } from '@jest/globals';
import { Budget } from '../../../src/core/search/budget.js';
import { completeTree } from '../../../src/core/layout/complete-tree.js';
import { modelOf } from '../../../src/core/network/model.js';
import { Random } from '../../../src/core/search/random.js';
import { Simulator } from '../../../src/core/sizing/looped/simulator.js';
import { rankTrees } from '../../../src/core/design/steady/rank-trees.js';
import { flagsOf } from '../../../src/core/graph/forests.js';
import { priceTree } from '../../../src/core/sizing/tree-lp.js';
import { hasWholeSizePricer, WholeSizePricer } from '../../../src/core/sizing/tree-pricing/whole-size-pricer.js';
import { designed, linkIdsOf } from '../../support/designs.ts';
import { plainProblem, variedProblem } from '../../support/layout-problems.ts';
import { junction, link, problem, source } from '../../support/problems.ts';

test('the price is that of the integer program on random trees, feasible or not', async () => {
  const seen = { feasible: 0, infeasible: 0 };
  for (let seed = 1; seed <= 150; seed++) {
    const varied = variedProblem(seed, 3 + (seed % 12), 0);
    const model = modelOf({ ...varied, limits: { ...varied.limits, maxPressure: undefined } });
    if (!hasWholeSizePricer(model)) continue;
    const tree = completeTree(model, []);
    const { feasible, cost } = await priceTree(model, tree, { single: true });
    const found = new WholeSizePricer(model).price(tree);
    seen[feasible ? 'feasible' : 'infeasible']++;
    expect({ seed, cost: found?.cost }).toEqual({ seed, cost: feasible ? expect.closeTo(cost, 2) : undefined });
  }
  expect(Math.min(seen.feasible, seen.infeasible)).toBeGreaterThan(25);
});

test('where fronts are thinned, the sizing is feasible and within 0.05% of the integer program’s', async () => {
  const plain = plainProblem(new Random(1), 100, 0);
  const junctions = plain.junctions.map((node) => ({ ...node, demand: node.demand / 10 }));
  const catalogue = [0.025, 0.04, 0.05, 0.065, 0.08, 0.1, 0.15, 0.2, 0.3, 0.4].map((diameter) => ({
    diameter,
    cost: 8 + 600 * diameter ** 1.4,
    roughness: 130,
  }));
  const model = modelOf({ ...plain, junctions, catalogue });
  const tree = completeTree(model, []);
  const { cost, sizing } = new WholeSizePricer(model).price(tree);
  expect(new Simulator(model, flagsOf(tree, model.graph)).assess(sizing)).toMatchObject({
    violation: 0,
    cost: expect.closeTo(cost, 3),
  });
  const exact = await priceTree(model, tree, { single: true });
  expect(cost / exact.cost).toBeLessThan(1.0005);
});

test('trying the neighbours of a tree never trades a link in use for one to a junction that is left out', async () => {
  const network = problem({
    sources: [source('R', 50)],
    junctions: [junction('A', 0, 0.005), junction('B', 0, 0.005), junction('idle', 0, 0)],
    links: [link('R', 'A', 500), link('A', 'B', 500), link('B', 'idle', 10)],
    loadings: [{ id: 'day' }, { id: 'night', demandFactor: 0.5 }],
  });
  const model = modelOf(network);
  const priced = [];
  const price = (tree) => (priced.push(tree), priceTree(model, tree));
  await rankTrees(model, [[0, 1]], price, { budget: new Budget(), mayExchange: true });
  expect(priced).toEqual([[0, 1]]);
  expect(linkIdsOf(await designed(network, { sizing: 'SINGLE' }))).toEqual(['A-B', 'R-A']);
});
