import { expect, test } from '@jest/globals';
import { fewestSizes } from '../../../src/core/design/buildable/fewest-sizes.js';
import { design } from '../../../src/core/design/design.js';
import { designFaults } from '../../../src/core/design/faults.js';
import { withDefaults } from '../../../src/core/search/options.js';
import { buildabilityInWords } from '../../../src/formats/results/buildability.js';
import { cheapestByEnumeration, designed, diametersOf, gradient, linkOf, splitCost } from '../../support/designs.ts';
import { CATALOGUE, existingLink, junction, link, problem } from '../../support/problems.ts';
import { randomDesignProblem } from '../../support/random-networks.ts';
import { designedAndRun, HILL_TOWN, problemOf } from '../../support/whole-run.ts';

const area = (diameter) => (Math.PI * diameter ** 2) / 4;
const ruleOf = ({ buildability }, name) => buildability.rules.find(({ rule }) => rule === name);
const brokenIn = ({ buildability }) => buildability.rules.filter(({ isKept }) => !isKept).map(({ rule }) => rule);
const segmentsOf = ({ links }) => links.flatMap(({ segments, standbySegments }) => [...segments, ...standbySegments]);
const sizesOf = (plan) => new Set(segmentsOf(plan).map(({ diameter }) => diameter));

/** One main, for which the head is just short of what the 100 mm size alone would lose. */
function main(flow = 0.012, wideLength = 0.08) {
  const loss = (1000 - wideLength) * gradient(flow, 0.1) + wideLength * gradient(flow, 0.15);
  return problem({ junctions: [junction('A', 30 - loss, flow)], links: [link('R', 'A', 1000)] });
}

test('the preset fills in what is not given, in lengths of 6 m or of 20 ft, and 0 turns a rule off', () => {
  const given = { buildable: true, maxSizes: 0, minSegmentLength: 12 };
  expect(withDefaults(given)).toMatchObject({ maxSizes: 0, minSegmentLength: 12, segmentRounding: 6, taper: true });
  expect(withDefaults(given, { length: 'FT' }).segmentRounding).toBeCloseTo(6.096);
  expect(withDefaults({})).toMatchObject({ minDiameter: 0, designVelocity: 0, taper: false, maxSizes: 0 });
  const faults = designFaults(main(), { maxSizes: 2.5, minDiameter: -1, designVelocity: NaN });
  expect(faults.map(({ path }) => path[1])).toEqual(['minDiameter', 'designVelocity', 'maxSizes']);
});

test('a piece of 8 cm is warned of, and the preset makes it 30 m and says what that costs', async () => {
  const bare = await designed(main());
  expect(bare.buildability).toEqual({
    rules: [
      {
        rule: 'MIN_SEGMENT_LENGTH',
        isAsked: false,
        isKept: false,
        limit: 6,
        worst: expect.closeTo(0.08, 3),
        linkCount: 1,
        linkIds: ['R-A'],
      },
    ],
  });
  expect(buildabilityInWords(main(), bare)[0]).toBe('Warning: A piece is under 6 m in 1 link, down to 0.08 m: "R-A".');

  const built = await designed(main(), { buildable: true });
  expect(linkOf(built, 'R-A').segments).toMatchObject([
    { length: expect.closeTo(30) },
    { length: expect.closeTo(970) },
  ]);
  expect(built.buildability.extraCost).toBeCloseTo((30 - 0.08) * (35 - 20), 1);
  expect([built.buildability.rules.length, brokenIn(built), built.treeProvenOptimal]).toEqual([6, [], false]);
});

test('the least size is priced against a search that may use narrower ones', async () => {
  const built = await designed(main(0.012, 400), { minDiameter: 0.15 });
  expect(diametersOf(built, 'R-A')).toEqual([0.15]);
  const head = 600 * gradient(0.012, 0.1) + 400 * gradient(0.012, 0.15);
  const bare = splitCost(1000, head, CATALOGUE[0], CATALOGUE[1], (diameter) => gradient(0.012, diameter));
  expect(built.buildability.extraCost).toBeCloseTo(35_000 - bare, 0);
});

test('the design velocity widens new pipe, leaves existing pipe be, and is said to fail where no size is enough', async () => {
  const fed = (flow) =>
    problem({
      junctions: [junction('A', 0, 0), junction('B', -100, flow)],
      links: [existingLink('R', 'A', 5, 0.15, { allowParallel: true }), link('A', 'B', 10)],
    });
  expect(ruleOf(await designed(fed(0.05)), 'DESIGN_VELOCITY')).toMatchObject({
    isAsked: false,
    worst: expect.closeTo(0.05 / area(0.1)),
  });
  const kept = await designed(fed(0.05), { designVelocity: 2 });
  expect([diametersOf(kept, 'R-A'), diametersOf(kept, 'A-B'), brokenIn(kept)]).toEqual([[], [0.2], []]);

  const beyond = await designed(fed(0.2), { designVelocity: 2 });
  expect(diametersOf(beyond, 'A-B')).toEqual([0.3]);
  expect(ruleOf(beyond, 'DESIGN_VELOCITY')).toMatchObject({ isAsked: true, isKept: false, linkIds: ['A-B'] });
  expect(buildabilityInWords(fed(0.2), beyond)[0]).toMatch(/^Rule not kept: .* up to 2.83 m\/s: "A-B"/);
});

/** Pipe is dear in the first street, so the cheapest design widens after it. The second link is drawn backwards. */
const branch = (first = {}, second = {}) =>
  problem({
    junctions: [junction('A', 0, 0.001), junction('B', 22, 0.014)],
    links: [link('R', 'A', 150, { costFactor: 20, ...first }), link('B', 'A', 900, second)],
  });

test('a tapered branch costs what enumeration finds', async () => {
  const options = { sizing: 'SINGLE' };
  const bare = await designed(branch(), options);
  expect(diametersOf(bare, 'B-A')[0]).toBeGreaterThan(diametersOf(bare, 'R-A')[0]);

  const built = await designed(branch(), { ...options, taper: true });
  const least = await cheapestByEnumeration(branch(), {
    isGood: async ({ links: [first, second] }) => first.segments[0].diameter >= second.segments[0].diameter,
  });
  // Enumeration knows no cost factor, and its cheapest is 150 mm throughout.
  expect(least).toBe(1050 * 35);
  expect([built.cost.total, brokenIn(built)]).toEqual([(20 * 150 + 900) * 35, []]);
  expect(built.buildability.extraCost).toBe(built.cost.total - bare.cost.total);
});

test('rules that no design can keep are named, and the others are kept all the same', async () => {
  const tied = branch({ allowedDiameters: [0.1] }, { allowedDiameters: [0.15, 0.2] });
  const built = await designed(tied, { buildable: true, minDiameter: 0.15, maxSizes: 1 });
  expect(brokenIn(built)).toEqual(['MIN_DIAMETER', 'TAPER', 'MAX_SIZES']);
  expect(ruleOf(built, 'TAPER').linkIds).toEqual(['B-A']);
  expect(ruleOf(built, 'MIN_DIAMETER')).toMatchObject({ worst: 0.1, linkIds: ['R-A'] });
});

test('a least size that would break a limit gives way', async () => {
  const limits = { minPressure: 20, maxPressure: 21 };
  const built = await designed({ ...main(0.012, 400), limits }, { minDiameter: 0.2 });
  expect(brokenIn(built)).toEqual(['MIN_DIAMETER']);
});

test('where pressure classes differ from link to link, the few sizes are among those that each may have', async () => {
  const catalogue = CATALOGUE.flatMap((size) => [
    { ...size, maxPressure: 60 },
    { ...size, diameter: 0.9 * size.diameter, cost: 1.5 * size.cost, maxPressure: 160 },
  ]);
  const junctions = [junction('A', 10, 0.04), junction('B', -70, 0.02), junction('C', -80, 0.002)];
  const links = [link('R', 'A', 300), link('A', 'B', 900), link('B', 'C', 300)];
  const built = await designed(problem({ catalogue, junctions, links }), { buildable: true, maxSizes: 2 });
  // 62 L/s at 2 m/s takes 200 mm, and 22 L/s takes 135 mm of the stronger class.
  expect(links.map(({ id }) => diametersOf(built, id))).toEqual([[0.2], [0.9 * 0.15], [0.9 * 0.15]]);
  expect(brokenIn(built)).toEqual([]);
});

test('the fewest sizes keep the widest, and of the rest the one that saves most', () => {
  const onSale = CATALOGUE.map(({ diameter }) => diameter);
  const needs = (lengths) =>
    onSale.map((diameter, at) => ({ diameter, length: lengths[at], onSale: onSale.slice(at) }));
  expect(fewestSizes(CATALOGUE, needs([1000, 10, 10, 10]), 2)).toEqual([0.1, 0.3]);
  expect(fewestSizes(CATALOGUE, needs([10, 10, 1000, 10]), 2)).toEqual([0.2, 0.3]);
  expect(fewestSizes(CATALOGUE, needs([10, 10, 10, 10]).slice(1, 2), 2)).toEqual([0.15, 0.2]);
});

test.each([
  [1, 'NONE'],
  [2, 'CONNECTED'],
  [4, 'NONE'],
  [5, 'CONNECTED'],
])('random network %i under %s keeps each rule that it says it keeps', async (seed, redundancy) => {
  const given = randomDesignProblem(seed, { mostJunctions: 7 });
  const options = { buildable: true, redundancy, maxSizes: 2, designVelocity: 1.5 };
  const { design: built } = await design(given, options, { threads: 1 });
  expect(brokenIn(built)).toEqual([]);
  expect(sizesOf(built).size).toBeLessThanOrEqual(2);
  for (const { id, segments } of built.links) {
    if (segments.length > 1) expect(Math.min(...segments.map(({ length }) => length))).toBeGreaterThan(30 - 1e-6);
    if (given.links.find((each) => each.id === id).existing) continue;
    for (const state of built.states) expect(state.links.find((each) => each.id === id).velocity).toBeLessThan(1.502);
  }
});

test("in a whole run the velocity holds at every step of EPANET's own run of the model", async () => {
  const options = { buildable: true, sizing: 'SPLIT', designVelocity: 1, maxSizes: 3, timeLimitSeconds: 2 };
  const { design: built, run } = await designedAndRun(await problemOf(HILL_TOWN), options);
  expect(brokenIn(built)).toEqual([]);
  expect(run.fastest).toBeLessThan(1.005);
  expect(sizesOf(built).size).toBeLessThanOrEqual(3);
});
