import { expect, test } from '@jest/globals';
import { modelOf } from '../../../src/core/network/model.js';
import { Budget } from '../../../src/core/search/budget.js';
import { refine } from '../../../src/core/sizing/looped/successive-lp.js';
import { Simulator } from '../../../src/core/sizing/looped/simulator.js';
import { improveLoopFlows } from '../../../src/core/thesis/lp-gradient.js';
import { withPracticalLengths } from '../../../src/core/sizing/practical-lengths.js';
import { emptySizing, wholePipe } from '../../../src/core/sizing/sizing.js';
import { priceAtFlows } from '../../../src/core/sizing/tree-lp.js';
import { cheapestByEnumeration, designed } from '../../support/designs.ts';
import { example } from '../../support/examples.ts';
import { CATALOGUE, junction, link, problem } from '../../support/problems.ts';

const ring = (more = {}) =>
  problem({
    catalogue: CATALOGUE.slice(0, 3),
    junctions: [junction('A', 5, 0.02), junction('B', 10, 0.015), junction('C', 0, 0.025)],
    links: [link('R', 'A', 800), link('A', 'B', 600), link('B', 'C', 700), link('R', 'C', 1200)],
    ...more,
  });
const uniform = (model, size) => ({
  ...emptySizing(model),
  pipes: model.problem.links.map(({ length }) => wholePipe(size, length)),
});

test.each([
  ['one loading', {}],
  ['a velocity limit', { limits: { minPressure: 20, maxVelocity: 1.2 } }],
  [
    'a fire flow',
    { loadings: [{ id: 'peak' }, { id: 'fire', minPressure: 10, junctions: [{ id: 'B', extraDemand: 0.03 }] }] },
  ],
])('a ring under %s gets the cheapest whole sizes that exist, and split sizes cost no more', async (_, more) => {
  const cheapest = await cheapestByEnumeration(ring(more));
  expect((await designed(ring(more), { layout: 'KEEP', sizing: 'SINGLE' })).cost.total).toBeCloseTo(cheapest, 2);
  expect((await designed(ring(more), { layout: 'KEEP' })).cost.total).toBeLessThanOrEqual(cheapest);
});

test('whole sizes get the tree that suits them, as enumeration of every layout shows', async () => {
  const cheapest = await cheapestByEnumeration(ring(), { mayOmit: true });
  expect((await designed(ring(), { sizing: 'SINGLE' })).cost.total).toBeCloseTo(cheapest, 2);
});

test.each([
  ['BEST', 403_667],
  ['THESIS', 404_500],
])("%s sizes the thesis's two loops for about the 403,667 of its Table 12", async (method, most) => {
  const { cost, links } = await designed(example('thesis-single-source'), { method, layout: 'KEEP' });
  expect(links).toHaveLength(8);
  expect(cost.total).toBeLessThan(most * 1.0005);
});

// Appendix C. The smallest size is a hair, priced by equation 2.10 like the rest.
const finelyGraded = Array.from({ length: 28 }, (_, step) => 0.002 * 1.22 ** step).map((diameter) => ({
  diameter,
  cost: 500 * diameter ** 1.3,
  roughness: 130,
}));
const leastFlow = (flows) => Math.min(...flows.map(Math.abs));

test('with no smallest size and one loading, looped sizing ends in a tree', async () => {
  const model = modelOf(ring({ catalogue: finelyGraded }));
  const simulator = new Simulator(model);
  const start = uniform(model, finelyGraded.at(-4));
  simulator.assess(start);
  expect(leastFlow(simulator.cases[0].solver.flows)).toBeGreaterThan(0.002);

  const { sizing, violation } = await refine(simulator, start, { budget: new Budget(), steps: 100, tolerance: 1e-7 });
  simulator.assess(sizing);
  expect(violation).toBe(0);
  expect(leastFlow(simulator.cases[0].solver.flows)).toBeLessThan(1e-5);
});

test('the LP gradient method drains the same loop', async () => {
  const model = modelOf(ring({ catalogue: finelyGraded }));
  const edges = [0, 1, 2, 3];
  const start = await priceAtFlows(model, edges, [Float64Array.of(0.03, 0.01, -0.005, 0.03)]);
  const end = await improveLoopFlows(model, edges, start, {});
  expect(end.cost).toBeLessThan(start.cost);
  expect(leastFlow(end.flows[0])).toBeLessThan(1e-4);
});

test.each([
  [{ minSegmentLength: 0, segmentRounding: 6 }, [60.4, 39.6], [58, 42]],
  [{ minSegmentLength: 20, segmentRounding: 0 }, [99.6, 0.4], [80, 20]],
  [{ minSegmentLength: 20, segmentRounding: 0 }, [0.4, 99.6], [100]],
  [{ minSegmentLength: 0, segmentRounding: 1e12 }, [50, 50], [100]],
  [{ minSegmentLength: 60, segmentRounding: 0 }, [50, 50], [100]],
])('under %j, narrow and wide lengths of %j become %j', (rules, lengths, expected) => {
  const pipe = lengths.map((length, index) => ({ ...CATALOGUE[index], length }));
  const practical = withPracticalLengths(pipe, rules);
  expect(practical.map(({ length }) => length)).toEqual(expected.map((length) => expect.closeTo(length, 9)));
  expect(practical.at(-1).diameter).toBe(0.15);
});

test('a looped design keeps to the shortest segment and the rounding, and stays feasible', async () => {
  const { links } = await designed(example('thesis-single-source'), {
    layout: 'KEEP',
    minSegmentLength: 100,
    segmentRounding: 25,
  });
  const lengths = links.flatMap(({ segments }) => segments.map(({ length }) => length));
  expect(lengths.length).toBeGreaterThan(links.length);
  for (const length of lengths)
    expect([length >= 100, length / 25]).toEqual([true, expect.closeTo(Math.round(length / 25), 9)]);
});
