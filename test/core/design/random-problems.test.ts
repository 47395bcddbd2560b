// Seeded networks with every element at once. Whatever comes back as a design must be one.
import { expect, test } from '@jest/globals';
import { design } from '../../../src/core/design/design.js';
import { analyse } from '../../../src/core/hydraulics/analyse.js';
import { walk } from '../../../src/core/graph/graph.js';
import { modelOf, passes } from '../../../src/core/network/model.js';
import { randomDesignProblem } from '../../support/random-networks.ts';

const reachedWithout = (model, ids, failed) =>
  walk(model.graph, (edge, node) => {
    const { id } = model.graph.edges[edge];
    return id !== failed && (edge >= model.graph.linkCount || ids.has(id)) && passes(model, edge, node);
  }).order.filter((node) => model.hasDemand[node]).length;

test.each([
  [1, { redundancy: 'NONE' }],
  [2, { redundancy: 'CONNECTED' }],
  [3, { redundancy: 'CONNECTED', method: 'THESIS', sizing: 'SINGLE' }],
  [4, { redundancy: 'SUPPLY', failureDemand: 0.5 }],
  [12, { redundancy: 'NONE' }],
  [7, { redundancy: 'NONE', layout: 'KEEP', sizing: 'SINGLE' }],
])('problem %d under %j', async (seed, options) => {
  const problem = randomDesignProblem(seed, { loadings: options.method !== 'THESIS' });
  const { design: found } = await design(problem, options, { threads: 1 });

  let pipeCost = 0;
  for (const { id, segments } of found.links.filter((link) => link.segments.length > 0)) {
    expect(segments.length).toBeLessThanOrEqual(options.sizing === 'SINGLE' ? 1 : 3);
    const laid = segments.reduce((sum, { length }) => sum + length, 0);
    expect(laid).toBeCloseTo(problem.links.find((link) => link.id === id).length, 6);
    for (const { diameter, length } of segments)
      pipeCost += length * problem.catalogue.find((size) => size.diameter === diameter).cost;
  }
  expect(found.cost.pipes).toBeCloseTo(pipeCost, 4);

  for (const { junctions } of await analyse(problem, { plan: found, solver: 'EPANET' })) {
    expect(Math.min(...junctions.map(({ margin }) => margin))).toBeGreaterThan(-0.001);
  }

  const model = modelOf(problem);
  const [built, all] = [found, problem].map(({ links }) => new Set(links.map(({ id }) => id)));
  for (const failed of options.redundancy === 'NONE' ? [undefined] : built) {
    expect(reachedWithout(model, built, failed)).toBe(reachedWithout(model, all, failed));
  }
});
