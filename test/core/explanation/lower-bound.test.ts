// The bound against enumeration over EPANET, against hand calculation, and against plans that are known to work.
import { expect, test } from '@jest/globals';
import { subjectOf } from '../../../src/core/design/subject.js';
import { lowerBoundOf } from '../../../src/core/explanation/bound/lower-bound.js';
import { partsOf } from '../../../src/core/explanation/parts.js';
import { proofsOf } from '../../../src/core/explanation/proofs.js';
import { analyse } from '../../../src/core/hydraulics/analyse.js';
import { withDefaults } from '../../../src/core/search/options.js';
import { Random } from '../../../src/core/search/random.js';
import { cheapestByEnumeration, gradient, splitCost } from '../../support/designs.ts';
import { CATALOGUE, existingLink, junction, link, problem, source } from '../../support/problems.ts';
import { randomNetwork } from '../../support/random-networks.ts';

const [D100, D150, D200] = CATALOGUE;

async function explain(given, options = {}) {
  const subject = await subjectOf(given, withDefaults({ redundancy: 'NONE', ...options }));
  const parts = partsOf(subject.model);
  return { ...lowerBoundOf(subject, parts), proofs: proofsOf(subject, parts) };
}

/** Three junctions and four links, so there is a loop or a path between sources. */
function smallProblem(seed) {
  const random = new Random(seed);
  const between = (low, high) => low + (high - low) * random.fraction();
  const isDarcy = seed % 4 === 0;
  const roughness = isDarcy ? 1e-4 : 130;
  const sources = seed % 3 === 0 ? [source('R', 50), source('S', between(35, 55))] : [source('R', 50)];
  const last = sources.length > 1 ? 'SC' : ['RB', 'RC', 'AC'][random.below(3)];
  const links = ['RA', 'AB', 'BC', last].map(([from, to]) => {
    const old = { existing: { diameter: 0.1, roughness }, allowParallel: random.fraction() < 0.7 };
    return link(from, to, between(200, 1500), random.fraction() < 0.25 ? old : {});
  });
  return problem({
    headLoss: { formula: isDarcy ? 'DARCY_WEISBACH' : 'HAZEN_WILLIAMS' },
    catalogue: [D100, D150, D200].map((size) => ({ ...size, roughness })),
    limits: { minPressure: 20, ...(seed % 5 === 0 && { maxVelocity: 1.5 }) },
    sources,
    junctions: [...'ABC'].map((id) =>
      junction(id, between(0, 22), id !== 'C' && seed % 7 === 0 ? 0 : between(0.003, 0.02)),
    ),
    links,
  });
}

test('never exceeds the optimum over every layout and size, and no proof denies a design that exists', async () => {
  const shares = [];
  for (let seed = 1; seed <= 30; seed++) {
    const [given, isKept] = [smallProblem(seed), seed % 2 === 0];
    const optimum = await cheapestByEnumeration(given, { mayOmit: !isKept });
    if (optimum === Infinity) continue;
    const { cost, proofs } = await explain(given, { layout: isKept ? 'KEEP' : 'CHOOSE' });
    expect({ seed, proofs, isBelow: cost <= optimum * (1 + 1e-12) }).toEqual({ seed, proofs: [], isBelow: true });
    shares.push(cost / optimum);
  }
  expect(shares.length).toBeGreaterThan(20);
  expect(shares.sort()[shares.length >> 1]).toBeGreaterThan(0.7);
});

// Each plan is made the only way to its own pressures, so the bound has no room to hide a fault.
test('holds for split pipes, pumps, valves, emitters, inflows and raised sources', async () => {
  const devices = ['CV', 'CURVE', 'POWER', 'PRV', 'PBV', 'TCV', 'EMITTER'];
  let [solved, tight] = [0, 0];
  for (let seed = 1; seed <= 150; seed++) {
    const { network, plan } = randomNetwork(seed, {
      devices: seed % 2 ? devices : [],
      mostJunctions: 6,
      demandScale: 5,
    });
    const links = plan.links.map((each) => ({ ...each, standbySegments: [] }));
    const [state] = await analyse(network, { plan: { ...plan, links } }).catch(() => []);
    if (!state) continue;
    const priceOf = ({ diameter }) => 1000 * diameter ** 1.5;
    const raise = seed % 3 === 0 ? 5 : 0;
    const laid = links.flatMap(({ segments }) => segments);
    const cost = laid.reduce((sum, segment) => sum + segment.length * priceOf(segment), 100 * raise);
    const pressures = new Map(state.junctions.map(({ id, pressure }) => [id, pressure]));
    const [first, ...others] = network.sources;
    const bound = await explain({
      ...network,
      catalogue: [
        ...laid,
        { diameter: 0.05, roughness: network.links.at(0)?.existing?.roughness ?? laid[0].roughness },
      ].map(({ diameter, roughness }) => ({ diameter, roughness, cost: priceOf({ diameter }) })),
      sources: [raise ? { ...first, head: first.head - raise, raiseCost: 100 } : first, ...others],
      junctions: network.junctions.map((each) => ({ ...each, minPressure: pressures.get(each.id) ?? -1e3 })),
    });
    expect({ seed, proofs: bound.proofs, isBelow: bound.cost <= cost + 1e-6 }).toEqual({
      seed,
      proofs: [],
      isBelow: true,
    });
    solved++;
    if (cost > 0 && bound.cost > 0.95 * cost) tight++;
  }
  expect(solved).toBeGreaterThan(120);
  expect(tight).toBeGreaterThan(5);
});

const MAIN = problem({ junctions: [junction('A', 0, 0.02)], links: [link('R', 'A', 1000)] });
const lossOf = (diameter) => gradient(0.02, diameter);
const within = (cost) => expect.closeTo(cost, -Math.log10(cost * 4e-4));

test('is the least cost of a tree', async () => {
  expect(await explain(MAIN)).toMatchObject({
    method: 'TREE',
    omissions: [],
    cost: within(splitCost(1000, 30, D100, D150, lossOf)),
  });
});

test('raises a source where that is cheaper than wider pipe', async () => {
  const { cost } = await explain({ ...MAIN, sources: [source('R', 50, { raiseCost: 10 })] });
  expect(cost).toEqual(within(20_000 + 10 * (1000 * lossOf(0.1) - 30)));
});

test('counts the widening in a loop, which the cheapest connection does not', async () => {
  const ring = problem({
    junctions: [junction('A', 0, 0.03), junction('B', 0, 0.03)],
    links: [link('R', 'A', 1000), link('R', 'B', 1000), link('A', 'B', 3000)],
  });
  const { cost, method } = await explain(ring);
  expect(method).toBe('ENERGY');
  expect(cost).toBeGreaterThan(1.2 * 2000 * D100.cost);
  expect(cost).toBeLessThan(2 * splitCost(1000, 30, D100, D150, (diameter) => gradient(0.03, diameter)));
});

test('counts only the connection where a pump in a loop leaves heads unknown, and says so', async () => {
  const pumped = problem({
    junctions: [junction('A', 0, 0.02), junction('B', 0, 0)],
    links: [link('R', 'A', 1000), existingLink('B', 'A', 100, 0.1)],
    pumps: [{ id: 'P', from: 'R', to: 'B', curve: [{ flow: 0.02, head: 10 }] }],
  });
  expect(await explain(pumped, { layout: 'KEEP', sizing: 'SINGLE' })).toMatchObject({
    cost: 20_000,
    method: 'CONNECTION',
    omissions: ['WHOLE_SIZES', 'UNKNOWN_HEAD'],
  });
});

test('with new tanks, counts their volume at its best price and the pipe for the slower of filling and drawing', async () => {
  const prices = [
    { volume: 0, cost: 0 },
    { volume: 100, cost: 30_000 },
    { volume: 1000, cost: 200_000 },
  ];
  const storage = { fillHours: 12, drawHours: 6, daysOfDemand: 0.5, maxHeight: 20, prices };
  const { cost, omissions } = await explain({ ...MAIN, junctions: [junction('A', 0, 0.01)], storage });
  expect([cost, omissions]).toEqual([within(432 * 200 + splitCost(1000, 30, D100, D150, lossOf)), ['TANKS']]);
});
