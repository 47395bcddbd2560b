import { expect, test } from '@jest/globals';
import { Budget } from '../../../src/core/search/budget.js';
import { concaveFlowForest, linearSupplies } from '../../../src/core/thesis/minimum-cost-flow.js';
import { shortestPathTree } from '../../../src/core/thesis/starting-tree.js';
import { modelOf } from '../../../src/core/network/model.js';
import { designed, gradient, linkIdsOf, namesOf } from '../../support/designs.ts';
import { CATALOGUE, junction, link, problem, source } from '../../support/problems.ts';

const [narrow] = CATALOGUE;

test.each(['ANALYSIS', 'LPG'])(
  '%s shares a demand between two sources so that both need only the smallest pipe',
  async (sourceAllocation) => {
    const network = problem({
      sources: [source('west', 50), source('east', 50)],
      junctions: [junction('A', 0, 0.025)],
      links: [link('west', 'A', 900), link('east', 'A', 1000)],
    });
    expect(900 * gradient(0.025, narrow.diameter)).toBeGreaterThan(30);
    const { cost } = await designed(network, { method: 'THESIS', sourceAllocation });
    // The optimum is a kink, which a gradient method only comes near.
    expect(cost.total / (1900 * narrow.cost)).toBeCloseTo(1, 4);
  },
);

test('NMCF gathers flows that LMCF sends by their own shortest ways', async () => {
  // B is nearer to the east, but a little more water in the large main to A costs less than a main of its own.
  const model = modelOf(
    problem({
      sources: [source('west', 50), source('east', 50)],
      junctions: [junction('A', 0, 0.02), junction('B', 0, 0.002)],
      links: [link('west', 'A', 1000), link('A', 'B', 100), link('east', 'B', 1050)],
    }),
  );
  expect(await linearSupplies(model)).toEqual([expect.closeTo(0.02, 9), expect.closeTo(0.002, 9)]);
  expect(namesOf(model, await concaveFlowForest(model, shortestPathTree(model), new Budget()))).toEqual([
    'A-B',
    'west-A',
  ]);
});

test("LMCF keeps to a source's cap", async () => {
  const network = problem({
    sources: [source('near', 50, { maxSupply: 0.003 }), source('far', 50)],
    junctions: [junction('A', 0, 0.01)],
    links: [link('near', 'A', 100), link('far', 'A', 900)],
  });
  expect(await linearSupplies(modelOf(network))).toEqual([expect.closeTo(0.003, 9), expect.closeTo(0.007, 9)]);
});

test('TREESEARCH goes on from an infeasible start to a feasible tree', async () => {
  // The shortest way to B is through A, and one pipe cannot carry the water of both.
  const network = problem({
    catalogue: [narrow],
    junctions: [junction('A', 0, 0.01), junction('B', 0, 0.01)],
    links: [link('R', 'A', 1000), link('A', 'B', 100), link('R', 'B', 1200)],
  });
  expect(1000 * gradient(0.02, narrow.diameter)).toBeGreaterThan(30);
  expect(linkIdsOf(await designed(network, { method: 'THESIS' }))).toEqual(['R-A', 'R-B']);
});
