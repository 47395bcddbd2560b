import { expect, test } from '@jest/globals';
import { Budget } from '../../../src/core/search/budget.js';
import { completeTree } from '../../../src/core/layout/complete-tree.js';
import { walk } from '../../../src/core/graph/graph.js';
import { modelOf, passes } from '../../../src/core/network/model.js';
import { Random } from '../../../src/core/search/random.js';
import { CoverFinder } from '../../../src/core/reliability/cover/cheapest-cover.js';
import { plainProblem, subsets } from '../../support/layout-problems.ts';
import { existingLink, junction, link, problem } from '../../support/problems.ts';

/** By removing each link in turn. */
function isProtected(model, built) {
  const fed = (isThere) => {
    const { order } = walk(model.graph, (edge, node) => isThere(edge) && passes(model, edge, node));
    return order.filter((node) => model.hasDemand[node]).length;
  };
  return built.every(
    (failed) => fed((edge) => edge !== failed && built.includes(edge)) === fed((edge) => edge !== failed),
  );
}

const lengthOf = (model, links) => links.reduce((sum, index) => sum + model.problem.links[index].length, 0);

test('the cover is the cheapest of all sets of links that protect the tree', async () => {
  let throughEmptyJunctions = 0;
  for (let seed = 1; seed <= 40; seed++) {
    const model = modelOf(plainProblem(new Random(seed), 8, 6, 1 + (seed % 2)));
    const tree = completeTree(model, []);
    const spare = [...model.graph.edges.keys()].filter((edge) => !tree.includes(edge));
    const valid = [...subsets(spare)].filter((links) => isProtected(model, [...tree, ...links]));
    const cover = await new CoverFinder(model).cheapest(tree);
    expect(isProtected(model, [...tree, ...cover])).toBe(true);
    expect(lengthOf(model, cover)).toBeCloseTo(Math.min(...valid.map((links) => lengthOf(model, links))), 6);
    if (cover.some((edge) => !tree.some((other) => model.graph.to[other] === model.graph.to[edge])))
      throughEmptyJunctions++;
  }
  expect(throughEmptyJunctions).toBeGreaterThan(5);
});

test('a cover respects check valves, also when no time is left', async () => {
  for (let seed = 1; seed <= 40; seed++) {
    const random = new Random(seed);
    const plain = plainProblem(random, 10, 10);
    const model = modelOf({
      ...plain,
      links: plain.links.map((edge) => ({ ...edge, checkValve: random.fraction() < 0.3 })),
    });
    const tree = completeTree(model, []);
    const cover = await new CoverFinder(model).cheapest(tree, new Budget(seed % 2 === 0 ? 0 : Infinity));
    expect(isProtected(model, [...tree, ...cover])).toBe(true);
  }
});

const triangle = (links, junctions = []) =>
  modelOf(
    problem({
      junctions: [junction('A', 0, 0.01), junction('B', 0, 0.01), ...junctions],
      links: [link('R', 'A', 100), link('A', 'B', 100), ...links],
    }),
  );

test('an existing pipe that closes the loop leaves nothing to add', async () => {
  const model = triangle([link('R', 'B', 100), existingLink('B', 'R', 900, 0.1)]);
  expect(await new CoverFinder(model).cheapest([0, 1])).toEqual([]);
});

test('a cover keeps off a junction that stands too high to have pressure', async () => {
  const model = triangle(
    [link('R', 'Hill', 50), link('Hill', 'B', 50), link('R', 'B', 900)],
    [junction('Hill', 45, 0)],
  );
  expect(await new CoverFinder(model).cheapest([0, 1])).toEqual([4]);
});
