import { expect, test } from '@jest/globals';
import { spanningForest } from '../../../src/core/layout/complete-tree.js';
import { modelOf } from '../../../src/core/network/model.js';
import { Random } from '../../../src/core/search/random.js';
import { verifyPlan } from '../../../src/core/hydraulics/verify.js';
import { planOf } from '../../../src/core/design/plan-of.js';
import { costOf } from '../../../src/core/sizing/cost.js';
import { continuityFlows } from '../../../src/core/sizing/tree-flows.js';
import { forestEdges, forestOf } from '../../../src/core/graph/forests.js';
import { priceTree } from '../../../src/core/sizing/tree-lp.js';
import { isPricedExactly } from '../../../src/core/sizing/tree-pricing/design-loading.js';
import { sizeTreeExactly } from '../../../src/core/sizing/tree-pricing/size-tree.js';
import { TreePricer } from '../../../src/core/sizing/tree-pricing/tree-pricer.js';
import { example } from '../../support/examples.ts';
import { variedProblem } from '../../support/layout-problems.ts';
import { existingLink, junction, link, problem, source } from '../../support/problems.ts';

function randomTree(model, seed) {
  const random = new Random(seed);
  const some = [...model.graph.edges.keys()].filter(() => random.fraction() < 0.5);
  return forestEdges(spanningForest(model, some));
}

test('the best tree of the thesis’s single-source network costs 399,579', () => {
  const model = modelOf(example('thesis-single-source'));
  const tree = model.graph.edges.flatMap(({ id }, edge) => (['4-5', '5-7'].includes(id) ? [] : [edge]));
  expect(Math.round(new TreePricer(model).price(tree))).toBe(399_579);
});

test('the price is that of HiGHS on random trees, feasible or not', async () => {
  const seen = { feasible: 0, infeasible: 0 };
  for (let seed = 1; seed <= 300; seed++) {
    const model = modelOf(variedProblem(seed, 3 + (seed % 12), 3));
    const tree = randomTree(model, seed);
    const { feasible, cost } = await priceTree(model, tree);
    const price = new TreePricer(model).price(tree);
    seen[feasible ? 'feasible' : 'infeasible']++;
    expect({ seed, agrees: price === cost || Math.abs(price / cost - 1) < 1e-7 }).toEqual({ seed, agrees: true });
  }
  expect(Math.min(seen.feasible, seen.infeasible)).toBeGreaterThan(70);
});

test('the pricer’s own sizing costs its price, and EPANET finds it within the limits', async () => {
  let checked = 0;
  for (let seed = 1; seed <= 100; seed++) {
    const model = modelOf(variedProblem(seed, 3 + (seed % 12), 3));
    const tree = randomTree(model, seed);
    const price = new TreePricer(model).price(tree);
    const sizing = sizeTreeExactly(model, tree);
    expect(sizing === undefined).toBe(price === Infinity);
    if (!sizing) continue;
    const flows = [continuityFlows(model.graph, forestOf(model.graph, tree), model.loadings[0].demand)];
    expect(Math.abs(costOf(model, sizing, flows).total - price)).toBeLessThan(1e-7 * price + 1e-6);
    // A fixed edge outside the tree would close a loop, which the tree's sizing knows nothing of.
    if (model.rules.fixed.some((fixed, edge) => fixed && !tree.includes(edge))) continue;
    const { verification } = await verifyPlan(model.problem, planOf({ model, standbyOf: [] }, { sizing, tree }, flows));
    expect({ seed, violations: verification.violations }).toEqual({ seed, violations: [] });
    checked++;
  }
  expect(checked).toBeGreaterThan(15);
});

const twoLinks = (more) =>
  problem({
    sources: [source('R', 80)],
    junctions: [junction('A', 10, 0.02), junction('B', 10, 0), junction('C', 0, 0.03)],
    links: [link('R', 'A', 2000), link('B', 'C', 1500)],
    valves: [{ id: 'V', from: 'A', to: 'B', type: 'PRV', diameter: 0.2, setting: 22 }],
    ...more,
  });

test('a reducing valve caps the head that the pipes below it can use', async () => {
  const model = modelOf(twoLinks());
  const { cost } = await priceTree(model, [0, 1, 2]);
  expect(new TreePricer(model).price([0, 1, 2]) / cost).toBeCloseTo(1, 7);
});

test('of several loadings, one that is heaviest everywhere sets the price', async () => {
  const model = modelOf(
    twoLinks({
      loadings: [
        { id: 'night', demandFactor: 0.3 },
        { id: 'peak', demandFactor: 1.4 },
      ],
    }),
  );
  const { cost } = await priceTree(model, [0, 1, 2]);
  expect(new TreePricer(model).price([0, 1, 2]) / cost).toBeCloseTo(1, 7);
});

test('fires at the ends of two branches are not added up in the main that feeds both', async () => {
  const fire = (id) => ({ id: `fire at ${id}`, junctions: [{ id, extraDemand: 0.03 }] });
  const model = modelOf(
    problem({
      junctions: [junction('A', 0, 0.002), junction('B', 5, 0.002), junction('C', 0, 0.002)],
      links: [link('R', 'A', 2000), link('A', 'B', 800), link('A', 'C', 900)],
      loadings: [fire('B'), fire('C')],
    }),
  );
  const { cost } = await priceTree(model, [0, 1, 2]);
  expect(new TreePricer(model).price([0, 1, 2]) / cost).toBeCloseTo(1, 7);
});

test.each([
  ['several loadings', { valves: [], loadings: [{ id: 'day' }, { id: 'night', demandFactor: 0.3 }] }],
  ['a reducing valve', {}],
  ['a parallel pipe', { valves: [], links: [existingLink('R', 'A', 2000, 0.1, { allowParallel: true })] }],
])('with %s the pricer does not claim to be exact, and sizes nothing', (_, more) => {
  const model = modelOf(twoLinks(more));
  expect(isPricedExactly(model)).toBe(false);
  expect(sizeTreeExactly(model, [0])).toBeUndefined();
});
