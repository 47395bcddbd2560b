// Expected costs come from trying every choice in EPANET, as plain existing pipes that know nothing of renewals.
import { describe, expect, test } from '@jest/globals';
import { design } from '../../../src/core/design/design.js';
import { analyse } from '../../../src/core/hydraulics/analyse.js';
import { analysePeriod } from '../../../src/core/hydraulics/period/analyse-period.js';
import { verifyFailures, verifyPlan } from '../../../src/core/hydraulics/verify.js';
import { EMPTY_PLAN } from '../../../src/core/network/plan.js';
import { Random } from '../../../src/core/search/random.js';
import { importProblem } from '../../../src/formats/import/import.js';
import { combinations, designed, gradient, linkOf, splitCost } from '../../support/designs.ts';
import { CATALOGUE, junction, link, problem } from '../../support/problems.ts';

const LININGS = [
  { diameter: 0.1, cost: 9, roughness: 120 },
  { diameter: 0.15, cost: 13, roughness: 120 },
];
const old = (from, to, length, diameter, more = {}) =>
  link(from, to, length, { existing: { diameter, roughness: 70 }, ...more });

function choicesOf({ id, from, to, length, existing, allowParallel, allowReplace, allowLining }, { catalogue }) {
  const pipe = ({ diameter, roughness }) => ({ id, from, to, length, existing: { diameter, roughness } });
  const lining = LININGS.find(({ diameter }) => diameter === existing.diameter);
  const beside = (size) => ({
    pipes: [pipe(existing)],
    laid: { id, segments: [{ ...size, length }], standbySegments: [] },
  });
  return [
    { cost: 0, pipes: [pipe(existing)] },
    ...(allowLining ? [{ cost: lining.cost * length, pipes: [pipe(lining)] }] : []),
    ...(allowReplace ? catalogue.map((size) => ({ cost: size.cost * length, pipes: [pipe(size)] })) : []),
    ...(allowParallel ? catalogue.map((size) => ({ cost: size.cost * length, ...beside(size) })) : []),
  ];
}

async function worksInEpanet(built, plan) {
  // Loading EPANET takes long, so what the plain solver finds half a metre short is spared it.
  const states = await analyse(built, { plan });
  if (states.some(({ junctions }) => junctions.some(({ margin }) => margin < -0.5))) return false;
  return (await verifyPlan(built, plan)).verification.feasible;
}

async function enumerated(network, works = worksInEpanet) {
  const all = [...combinations(network.links.map((each) => choicesOf(each, network)))].map((choices) => ({
    choices,
    cost: choices.reduce((sum, { cost }) => sum + cost, 0),
  }));
  for (const { choices, cost } of all.sort((a, b) => a.cost - b.cost)) {
    const plan = { ...EMPTY_PLAN, links: choices.flatMap(({ laid }) => laid ?? []) };
    if (await works({ ...network, links: choices.flatMap(({ pipes }) => pipes) }, plan)) return cost;
  }
  return Infinity;
}

/** Three junctions on a ring of old pipe, or on a chain. */
function town(seed, { isRing = true, ...more } = {}) {
  const random = new Random(seed);
  const allowed = [
    { allowLining: true, allowReplace: true },
    { allowLining: true, allowParallel: true },
    { allowReplace: true },
    { allowLining: true, allowReplace: true, allowParallel: true },
  ];
  const ends = ['RA', 'AB', 'BC', ...(isRing ? ['RC'] : [])];
  return problem({
    catalogue: CATALOGUE.slice(0, 3),
    linings: LININGS,
    junctions: ['A', 'B', 'C'].map((id) =>
      junction(id, random.below(10), (isRing ? 0.008 : 0.004) * (1 + random.fraction())),
    ),
    links: ends.map(([from, to], at) =>
      old(from, to, 400 + 10 * random.below(60), [0.1, 0.15][random.below(3) >> 1], allowed[(at + seed) % 4]),
    ),
    ...more,
  });
}

const LOADINGS = [{ id: 'peak' }, { id: 'works', demandFactor: 0.6, junctions: [{ id: 'B', extraDemand: 0.018 }] }];
const kindsIn = ({ links }) =>
  links.map(({ renewal, segments }) => renewal?.kind ?? (segments.length > 0 ? 'PARALLEL' : 'LEFT'));

describe('reinforcement matches enumeration', () => {
  const cases = {
    rings: {},
    chains: { isRing: false },
    'two loadings': { loadings: LOADINGS },
    'a limit on velocity': { limits: { minPressure: 20, maxVelocity: 1 } },
  };
  const seeds = Array.from({ length: Number(process.env.SEEDS ?? 2) }, (_, at) => at + 1);
  const seen = new Set();
  test.each(Object.entries(cases).flatMap(([name, more]) => seeds.map((seed) => [name, seed, more])))(
    'on %s, seed %d',
    async (_, seed, more) => {
      const network = town(seed, more);
      const least = await enumerated(network);
      const found = await designed(network, { sizing: 'SINGLE' });
      expect(found.cost.total).toBeCloseTo(least, 4);
      for (const kind of kindsIn(found)) seen.add(kind);
      if (seed === 1 || process.env.SEEDS)
        expect((await designed(network)).cost.total).toBeLessThanOrEqual(least + 1e-4);
    },
  );

  test('and those designs use every kind of work', () => {
    expect([...seen].sort()).toEqual(['LEFT', 'LINED', 'PARALLEL', 'REPLACED']);
  });

  test.each(['CONNECTED', 'SUPPLY'])('at the redundancy level %s', async (redundancy) => {
    const network = town(3);
    const failures = { failureDemand: 0.7, linkIds: network.links.map(({ id }) => id) };
    const without = (built, plan, id) => [
      { ...built, links: built.links.filter((each) => each.id !== id), loadings: [{ id: 'low', demandFactor: 0.7 }] },
      { ...plan, links: plan.links.filter((each) => each.id !== id) },
    ];
    async function works(built, plan) {
      for (const id of redundancy === 'SUPPLY' ? failures.linkIds : [])
        if (!(await worksInEpanet(...without(built, plan, id)))) return false;
      return worksInEpanet(built, plan);
    }
    const found = await designed(network, { sizing: 'SINGLE', redundancy, failureDemand: 0.7 });
    expect(found.cost.total).toBeCloseTo(await enumerated(network, works), 4);
    if (redundancy === 'SUPPLY') expect(await verifyFailures(network, found, failures)).toEqual([]);
  });

  test('under a fire at each hydrant', async () => {
    const network = town(2, { fire: { flow: 0.015, minPressure: 14 } });
    const fires = network.junctions.map(({ id }) => ({ id, minPressure: 14, junctions: [{ id, extraDemand: 0.015 }] }));
    const least = await enumerated({ ...network, fire: undefined, loadings: [{ id: 'base' }, ...fires] });
    expect((await designed(network, { sizing: 'SINGLE' })).cost.total).toBeCloseTo(least, 4);
  });

  test("for a model's whole run", async () => {
    const inp = `[JUNCTIONS]\nA 5 5 day\nB 8 6 day\n[RESERVOIRS]\nR 50\n[PIPES]\nRA R A 900 100 70\nAB A B 500 100 70
      RB R B 1400 100 70\n[PATTERNS]\nday 0.5 2.2 1\n[TIMES]\nDuration 2:00\n[OPTIONS]\nUnits LPS\n[END]\n`;
    const inMillimetres = (sizes) => sizes.map((size) => ({ ...size, diameter: 1000 * size.diameter }));
    const { problem: model } = await importProblem([{ name: 'a.inp', content: Buffer.from(inp) }], {
      ...{
        catalogue: inMillimetres(CATALOGUE.slice(0, 2)),
        linings: inMillimetres(LININGS),
        limits: { minPressure: 20 },
      },
      ...{ allowLining: { all: true }, allowReplace: { all: true } },
    });
    const works = async (built) =>
      (await analysePeriod(built)).summary.junctions.every(({ leastPressure }) => leastPressure >= 20);
    const least = await enumerated(model, works);
    expect(least).toBeGreaterThan(0);
    for (const sizing of ['SINGLE', 'SPLIT']) {
      const found = await designed(model, { sizing });
      expect(found.period.hours).toBe(2);
      expect(found.cost.total).toBeCloseTo(least, 4);
    }
  });
});

describe('one old main', () => {
  const main = (demand, more, terms = {}) =>
    problem({
      linings: LININGS,
      junctions: [junction('A', 0, demand)],
      links: [old('R', 'A', 1000, 0.1, more)],
      ...terms,
    });

  test('is replaced in two sizes, and by the thesis in one', async () => {
    const network = main(0.02, { allowReplace: true, allowLining: true });
    const found = await designed(network);
    const least = splitCost(1000, 30, CATALOGUE[0], CATALOGUE[1], (diameter) => gradient(0.02, diameter));
    expect(found.cost.total / least).toBeCloseTo(1, 3);
    expect(linkOf(found, 'R-A')).toMatchObject({ segments: [], renewal: { kind: 'REPLACED' } });
    expect((await designed(network, { method: 'THESIS' })).cost.total).toBeCloseTo(1000 * CATALOGUE[1].cost, 6);
  });

  test('is lined at the price of the nearest size that is wide enough, and every solver sees the lining', async () => {
    const network = main(
      0.011,
      { allowLining: true, costFactor: 3 },
      { linings: [{ ...LININGS[0], diameter: 0.05, cost: 1 }, LININGS[1]] },
    );
    const found = await designed(network);
    expect(found.cost.total).toBeCloseTo(13_000, 6);
    expect(linkOf(found, 'R-A').renewal).toEqual({
      kind: 'LINED',
      segments: [{ diameter: 0.1, roughness: 120, length: 1000 }],
    });
    for (const solver of ['NEWTON', 'EPANET', 'HARDY_CROSS']) {
      const [{ junctions }] = await analyse(network, { plan: found, solver });
      expect(junctions[0].head).toBeCloseTo(50 - 1000 * gradient(0.011, 0.1, 120), 2);
    }
  });

  test('is lined under Darcy-Weisbach, where a lower roughness is the better', async () => {
    const size = (roughness) => ({ diameter: 0.1, roughness, cost: 9 });
    const terms = { headLoss: { formula: 'DARCY_WEISBACH' }, catalogue: [size(1e-4)], linings: [size(1e-4)] };
    const found = await designed(
      main(0.011, { allowLining: true, existing: { diameter: 0.1, roughness: 0.005 } }, terms),
    );
    expect(kindsIn(found)).toEqual(['LINED']);
  });

  test('is refused by name where lining has no price', async () => {
    const network = main(0.01, { allowLining: true }, { linings: [{ ...LININGS[0], diameter: 0.08 }] });
    await expect(design(network)).rejects.toThrow(/no entry wide enough for the pipes that may be lined: "R-A"/);
  });
});

test('many old mains under fires each get the cheapest work that serves, as worked by hand', async () => {
  const lengths = Array.from({ length: 42 }, (_, at) => 150 + 60 * at);
  const allowed = (at) => ({ allowLining: true, ...(at % 2 ? { allowReplace: true } : { allowParallel: true }) });
  const network = problem({
    linings: LININGS,
    fire: { flow: 0.012, minPressure: 14 },
    junctions: lengths.map((_, at) => junction(`J${at}`, 0, 0.002)),
    links: lengths.map((length, at) => old('R', `J${at}`, length, 0.1, allowed(at))),
  });
  const cheapest = network.links.map((each) => {
    const carried = ({ diameter, roughness }) => (36 / each.length / gradient(1, diameter, roughness)) ** (1 / 1.852);
    const serving = choicesOf(each, network).filter(
      ({ pipes, laid }) => carried(pipes[0].existing) + (laid ? carried(laid.segments[0]) : 0) >= 0.014,
    );
    return Math.min(...serving.map(({ cost }) => cost));
  });
  const found = await designed(network);
  expect(found.links.map(({ cost }) => cost)).toEqual(cheapest);
  expect(new Set(kindsIn(found)).size).toBe(4);
});
