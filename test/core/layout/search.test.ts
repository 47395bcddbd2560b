import { expect, test } from '@jest/globals';
import { Budget } from '../../../src/core/search/budget.js';
import { SearchLog } from '../../../src/core/search/search-log.js';
import { Annealer } from '../../../src/core/layout/annealer.js';
import { completeTree } from '../../../src/core/layout/complete-tree.js';
import { visitEveryTree } from '../../../src/core/layout/enumeration.js';
import { LayoutState } from '../../../src/core/layout/layout-state.js';
import { searchLayout } from '../../../src/core/layout/search-layout.js';
import { modelOf } from '../../../src/core/network/model.js';
import { Random } from '../../../src/core/search/random.js';
import { Exposure } from '../../../src/core/reliability/exposure.js';
import { priceTree } from '../../../src/core/sizing/tree-lp.js';
import { TreePricer } from '../../../src/core/sizing/tree-pricing/tree-pricer.js';
import { example } from '../../support/examples.ts';
import { isLayoutTree, plainProblem, subsets, variedProblem } from '../../support/layout-problems.ts';
import { junction, link, problem, source } from '../../support/problems.ts';

const search = (model, request = {}, log = new SearchLog(model.graph)) =>
  searchLayout(model, { seed: 1, budget: new Budget(), threads: 1, withCover: false, keep: 3, ...request }, log);
const idsOf = ({ graph }, edges) => edges.map((edge) => graph.edges[edge].id).sort();
const multiSource = () => example('thesis-multi-source');

test('enumeration meets each of the 15 trees of the single-source network once', () => {
  const state = new LayoutState(modelOf(example('thesis-single-source')), false);
  state.load({ tree: [], cover: [] });
  const trees = [];
  visitEveryTree(state, () => trees.push(state.tree.builtEdges().sort().join()) > 0);
  expect([trees.length, new Set(trees).size]).toEqual([15, 15]);
});

test('a small network’s tree is proven optimal, and is the cheapest of all sets of edges', async () => {
  let feasible = 0;
  for (let seed = 1; seed <= 60; seed++) {
    const varied = variedProblem(seed, 6, 4);
    const links = [...varied.links, ...varied.pumps.map(({ from, to }) => link(from, to, 300))];
    const model = modelOf({ ...varied, pumps: [], links: links.map((edge) => ({ ...edge, existing: undefined })) });
    const pricer = new TreePricer(model);
    const trees = [...subsets([...model.graph.edges.keys()])].filter((edges) => isLayoutTree(model, edges));
    const least = Math.min(...trees.map((tree) => pricer.price(tree)));
    const { layouts, provenOptimal } = await search(model);
    expect(isLayoutTree(model, layouts[0].tree)).toBe(true);
    expect(provenOptimal).toBe(least !== Infinity);
    expect(layouts[0].cost).toBeCloseTo(least, 4);
    feasible += Number(provenOptimal);
  }
  expect(feasible).toBeGreaterThan(20);
});

test.each([false, true])('after many moves the cached price is that of a fresh start (cover: %s)', (withCover) => {
  for (let seed = 1; seed <= 20; seed++) {
    const model = modelOf(variedProblem(seed, 30, 18));
    const [state, fresh] = [new LayoutState(model, withCover), new LayoutState(model, withCover)];
    const priced = { hot: 1, cold: 0.5, steps: 600, endsAt: Infinity };
    const { last } = new Annealer(state, 1, () => false).run(
      { start: { tree: [], cover: [] }, linkCost: 20_000, priced },
      seed,
    );
    fresh.exposureMerit = state.exposureMerit;
    fresh.load(last);
    expect(isLayoutTree(model, last.tree)).toBe(true);
    expect(fresh.merit() / last.merit).toBeCloseTo(1, 9);
    expect(fresh.exposed).toBe(state.exposed);
  }
});

test('a network too large for exact moves gets one layout on any thread count, priced as HiGHS prices it', async () => {
  const plain = plainProblem(new Random(5), 70, 14, 2);
  const model = modelOf({ ...plain, sources: plain.sources.map((node) => ({ ...node, raiseCost: 20_000 })) });
  const [one, two] = [await search(model), await search(model, { threads: 2 })];
  expect(two).toEqual(one);
  const [{ tree, cost }] = one.layouts;
  expect((await priceTree(model, tree)).cost / cost).toBeCloseTo(1, 7);
  expect(cost).toBeLessThan((await priceTree(model, completeTree(model, []))).cost);
});

test('the multi-source network reaches 54,523, with the same layouts on one thread and on two', async () => {
  const model = modelOf(multiSource());
  const [one, two] = [await search(model, { seed: 7 }), await search(model, { seed: 7, threads: 2 })];
  expect(two).toEqual(one);
  expect(one.provenOptimal).toBe(false);
  expect(Math.round((await priceTree(model, one.layouts[0].tree)).cost)).toBe(54_523);
  expect(new Set(one.layouts.map(({ tree }) => idsOf(model, tree).join())).size).toBe(3);
});

test('with its cover, the multi-source network costs no more than 67,520 and no failure is avoidable', async () => {
  const model = modelOf(multiSource());
  const { layouts } = await search(model, { withCover: true, threads: 2 });
  expect(layouts[0].cost).toBeLessThan(67_520);
  for (const { tree, cover } of layouts) expect(new Exposure(model).avoidable([...tree, ...cover])).toEqual([]);
});

test('from an infeasible start the search moves demand off a capped source, and keeps a required link', async () => {
  const free = multiSource();
  const maxSupply = 0.15 * free.junctions.reduce((sum, { demand }) => sum + demand, 0);
  const model = modelOf({
    ...free,
    sources: [free.sources[0], { ...free.sources[1], maxSupply }],
    links: free.links.map((edge) => ({ ...edge, required: edge.id === '22-23' })),
  });
  expect((await priceTree(model, completeTree(model, []))).feasible).toBe(false);
  const [{ tree, cost }] = (await search(model)).layouts;
  expect((await priceTree(model, tree)).cost / cost).toBeCloseTo(1, 7);
  expect(idsOf(model, tree)).toContain('22-23');
});

test('a junction without demand is passed through only where that is cheaper and it has pressure', async () => {
  const network = (elevation) =>
    modelOf(
      problem({
        junctions: [junction('Corner', elevation, 0), junction('Field', 0, 0), junction('Town', 0, 0.005)],
        links: [
          link('R', 'Corner', 100),
          link('Corner', 'Town', 100),
          link('R', 'Town', 500),
          link('Town', 'Field', 10),
        ],
      }),
    );
  const [low, high] = [network(0), network(40)];
  expect(idsOf(low, (await search(low)).layouts[0].tree)).toEqual(['Corner-Town', 'R-Corner']);
  expect(idsOf(high, (await search(high)).layouts[0].tree)).toEqual(['R-Town']);
});

test('where nothing is feasible, the tree that falls least short comes back at no finite cost', async () => {
  const model = modelOf(
    problem({
      sources: [source('Low', 30), source('High', 45)],
      junctions: [junction('Hill', 40, 0.005)],
      links: [link('Low', 'Hill', 100), link('High', 'Hill', 3000)],
    }),
  );
  const { layouts, provenOptimal } = await search(model);
  expect([idsOf(model, layouts[0].tree), layouts[0].cost, provenOptimal]).toEqual([['High-Hill'], Infinity, false]);
});

test('with no time left the start tree comes back, its gaps filled', async () => {
  const model = modelOf(plainProblem(new Random(3), 80, 60));
  const startTree = completeTree(model, [100, 110, 120]).slice(0, -5);
  const [{ tree }] = (await search(model, { startTree, budget: new Budget(0) })).layouts;
  expect(isLayoutTree(model, tree)).toBe(true);
  expect(tree).toEqual(expect.arrayContaining(completeTree(model, startTree)));
});

test('a cancelled search returns a protected layout, cheaper than its start', async () => {
  const model = modelOf(plainProblem(new Random(4), 150, 110, 2));
  const log = new SearchLog(model.graph);
  const budget = new Budget(Infinity, () => log.treesPriced > 3000);
  const [{ tree, cover, cost }] = (await search(model, { budget, withCover: true, threads: 2 }, log)).layouts;
  expect(new Exposure(model).avoidable([...tree, ...cover])).toEqual([]);
  expect(cost).toBeLessThan(log.candidateTrees()[0].cost);
});
