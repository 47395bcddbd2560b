import { describe, expect, test } from '@jest/globals';
import { design } from '../../../src/core/design/design.js';
import { designFaults } from '../../../src/core/design/faults.js';
import { analyse } from '../../../src/core/hydraulics/analyse.js';
import { staticHeads } from '../../../src/core/hydraulics/static-heads.js';
import { verifyPlan } from '../../../src/core/hydraulics/verify.js';
import { modelOf } from '../../../src/core/network/model.js';
import { graphOf } from '../../../src/core/network/topology.js';
import { analyseFailures } from '../../../src/core/reliability/failures/analyse-failures.js';
import { analyseFireFlows } from '../../../src/core/reliability/fire-flows/analyse-fire-flows.js';
import { Random } from '../../../src/core/search/random.js';
import { TreePricer } from '../../../src/core/sizing/tree-pricing/tree-pricer.js';
import { exportDesign } from '../../../src/formats/export/export.js';
import { designToFile } from '../../../src/formats/results/design-file.js';
import { billOfQuantities } from '../../../src/formats/results/quantities.js';
import { planFromFile } from '../../../src/formats/results/read-design.js';
import { violationInWords } from '../../../src/formats/results/words.js';
import { combinations, linkOf } from '../../support/designs.ts';
import { epanetHeads, textOf } from '../../support/files.ts';
import { CATALOGUE, junction, link, problem, source } from '../../support/problems.ts';

const WEAK = CATALOGUE.map((size) => ({ ...size, name: `Weak ${size.diameter}`, maxPressure: 60 }));
const STRONG = CATALOGUE.map((size) => ({
  ...size,
  name: `Strong ${size.diameter}`,
  maxPressure: 160,
  cost: 1.5 * size.cost,
}));
const CLASSES = [...STRONG, ...WEAK];
const AS_TREE = { redundancy: 'NONE' };

const outcomeOf = (given, options = AS_TREE) => design(given, options, { threads: 1 });
async function designOf(given, options) {
  const outcome = await outcomeOf(given, options);
  expect(outcome.violations).toEqual([]);
  return outcome.design;
}
const ratingsOf = (found, id) => [...new Set(linkOf(found, id).segments.map(({ maxPressure }) => maxPressure))];

/** Pressures by junction, from EPANET's own reading of the exported file with its demands scaled. */
async function exportedPressures(given, found, demandFactor) {
  const text = textOf(await exportDesign(given, found, 'INP')).replace(
    '[END]',
    `[OPTIONS]\nDEMAND MULTIPLIER ${demandFactor}\n[END]`,
  );
  const heads = await epanetHeads(text);
  return Object.fromEntries(
    given.junctions.map(({ id, elevation }) => [id, (heads[`${id}_users`] ?? heads[id]) - elevation]),
  );
}

/** A street that falls 30 m a link from a source at 200 m. */
const hillside = (parts) =>
  problem({
    catalogue: CLASSES,
    sources: [source('R', 200)],
    junctions: [
      junction('A', 165, 0.004),
      junction('B', 135, 0.004),
      junction('C', 105, 0.004),
      junction('D', 75, 0.004),
    ],
    links: [link('R', 'A', 500), link('A', 'B', 500), link('B', 'C', 500), link('C', 'D', 500)],
    ...parts,
  });

describe('the head at rest', () => {
  const headsOf = (parts, plan = {}) => {
    const given = problem({ junctions: ['A', 'B', 'C'].map((id) => junction(id, 10, 0.001)), ...parts });
    return [...staticHeads(given, graphOf(given), { sources: [], pumps: [], ...plan }, () => true)].slice(-3);
  };
  const pump = {
    id: 'P',
    from: 'A',
    to: 'B',
    curve: [
      { flow: 0, head: 40 },
      { flow: 0.1, head: 30 },
    ],
  };
  const prv = { id: 'V', from: 'B', to: 'C', type: 'PRV', diameter: 0.1, setting: 25 };

  test("has a tank's top level and raise, a pump's shut-off and a valve's setting", () => {
    const sources = [source('R', 50, { tank: { elevation: 48, minLevel: 0, maxLevel: 6, diameter: 5 } })];
    const parts = { sources, links: [link('R', 'A', 1)], pumps: [pump], valves: [prv] };
    expect(headsOf(parts, { sources: [{ id: 'R', head: 53 }] })).toEqual([57, 97, 35]);
  });

  test('passes round a valve by a loop, and through a pump only once', () => {
    const links = [link('R', 'A', 1), link('B', 'C', 1), link('C', 'A', 1)];
    expect(headsOf({ links, pumps: [pump], valves: [prv] })).toEqual([90, 90, 90]);
  });

  test('is that of the highest source, but for a check valve', () => {
    const links = [link('R', 'A', 1), link('A', 'B', 1, { checkValve: true }), link('B', 'C', 1), link('H', 'C', 1)];
    expect(headsOf({ sources: [source('R', 50), source('H', 80)], links })).toEqual([50, 80, 80]);
  });
});

describe('pipe classes', () => {
  test.each([{}, { method: 'THESIS' }, { sizing: 'SINGLE' }, { buildable: true }])(
    'hold the lower end at rest: %j',
    async (options) => {
      const found = await designOf(hillside(), { ...AS_TREE, ...options });
      expect(['R-A', 'A-B', 'B-C', 'C-D'].map((id) => ratingsOf(found, id))).toEqual([[60], [160], [160], [160]]);
      expect(found.verification.atRest.tightestClass).toMatchObject({ linkId: 'R-A', pressure: 35, margin: 25 });
      const bill = billOfQuantities(hillside(), found);
      expect(bill.reduce((sum, { cost }) => sum + cost, 0)).toBeCloseTo(found.cost.total);
      expect(bill.at(0).maxPressure).toBe(60);
      expect(
        bill.filter(({ maxPressure }) => maxPressure === 160).reduce((sum, { length }) => sum + length, 0),
      ).toBeCloseTo(1500);
    },
  );

  test('are checked again in the verdict, on a plan read from its file', async () => {
    const file = designToFile(hillside(), await designOf(hillside()));
    for (const segment of linkOf(file, 'A-B').segments) segment.maxPressure = 60;
    const { verification } = await verifyPlan(hillside(), planFromFile(hillside(), file));
    expect(verification.violations).toEqual([
      expect.objectContaining({ id: 'B', linkId: 'A-B', atRest: true, amount: 5 }),
    ]);
  });

  test('give no design where none holds, and say where', async () => {
    const given = hillside({ catalogue: WEAK });
    const { design: found, violations } = await outcomeOf(given);
    expect(found).toBeUndefined();
    expect(violationInWords(violations[0], given)).toBe(
      'Link "C-D" has 65.00 m more at rest, beside "D", than its class holds.',
    );
  });

  test('keep a route out of a valley that none holds', async () => {
    const junctions = [junction('Valley', 0, 0), junction('Ridge', 60, 0), junction('Town', 60, 0.005)];
    const links = [
      link('R', 'Valley', 100),
      link('Valley', 'Town', 100),
      link('R', 'Ridge', 900),
      link('Ridge', 'Town', 900),
    ];
    const found = await designOf(problem({ catalogue: WEAK, sources: [source('R', 100)], junctions, links }));
    expect(found.links.map(({ id }) => id)).toEqual(['R-Ridge', 'Ridge-Town']);
  });

  test('follow the source that a pipe hangs from', async () => {
    const junctions = [junction('A', 0, 0.005), junction('B', 0, 0.005)];
    const links = [link('H', 'A', 100), link('A', 'B', 5000), link('L', 'B', 100)];
    const found = await designOf(
      problem({ catalogue: CLASSES, sources: [source('H', 100), source('L', 40)], junctions, links }),
    );
    expect(['H-A', 'L-B'].map((id) => ratingsOf(found, id))).toEqual([[160], [60]]);
  });

  test('bound how far a source is raised', async () => {
    const parts = {
      sources: [source('R', 30, { raiseCost: 1 })],
      junctions: [junction('A', 0, 0.03)],
      links: [link('R', 'A', 2000)],
    };
    expect((await designOf(problem(parts))).sources[0].head).toBeGreaterThan(200);
    const found = await designOf(problem({ ...parts, catalogue: WEAK }));
    expect(found.sources[0]).toMatchObject({
      head: expect.closeTo(60),
      raise: expect.closeTo(30),
      cost: expect.closeTo(30),
    });
    expect(found.cost.total).toBeCloseTo(found.cost.pipes + 30);
  });
});

/** The cheapest of every way to give each junction a level and each drop in level a reducer, priced as a plain tree. */
function cheapestByEnumeration({ sources: [{ head }], junctions, links, limits, pressureZones: prices, catalogue }) {
  const ground = Object.fromEntries(junctions.map(({ id, elevation }) => [id, elevation]));
  const steps = [0, limits.maxPressure, 60];
  const levels = [...new Set([head, ...junctions.flatMap(({ elevation }) => steps.map((step) => elevation + step))])];
  const choices = junctions.map(({ elevation }) =>
    levels.filter((level) => level <= head && level >= elevation + limits.minPressure),
  );
  const leastPipes = links.reduce((sum, { length }) => sum + length * WEAK[0].cost, 0);
  let least = Infinity;
  for (const chosen of combinations(choices)) {
    const levelAt = { R: head, ...Object.fromEntries(junctions.map(({ id }, at) => [id, chosen[at]])) };
    if (links.some(({ from, to }) => levelAt[to] > levelAt[from])) continue;
    const served = junctions.filter(({ id, elevation }) => levelAt[id] > elevation + limits.maxPressure + 1e-9).length;
    const places = links.map(({ from, to }) =>
      levelAt[to] === levelAt[from] ? ['none'] : levelAt[to] >= ground[from] ? ['from', 'to'] : ['to'],
    );
    for (const ends of combinations(places)) {
      const parts = { junctions: [...junctions], valves: [], catalogue };
      let price = served * prices.serviceValveCost;
      parts.links = links.map((each, at) => {
        const [{ id, from, to }, end] = [each, ends[at]];
        const pressure = levelAt[end === 'from' ? to : from] - Math.min(ground[from] ?? Infinity, ground[to]);
        const onSale = pressure <= 60 + 1e-9 ? WEAK : STRONG;
        if (end === 'none') return { ...each, onSale };
        price += end === 'from' && levelAt[to] === ground[from] ? prices.breakTankCost : prices.reducingValveCost;
        parts.junctions.push(junction(id, ground[each[end]], 0, { minPressure: -1 }));
        const valve = { id: `V${id}`, type: 'PRV', diameter: 0.1, setting: levelAt[to] - ground[each[end]] };
        parts.valves.push(end === 'from' ? { ...valve, from, to: id } : { ...valve, from: id, to });
        return { ...each, [end]: id, onSale };
      });
      if (price + leastPipes >= least) continue;
      const model = modelOf(problem({ ...parts, sources: [source('R', head)] }));
      least = Math.min(least, price + new TreePricer(model).price(model.graph.edges.keys()));
    }
  }
  return least;
}

function randomHill(seed) {
  const random = new Random(seed);
  const between = (low, high) => low + (high - low) * random.fraction();
  const [junctions, links] = [[], []];
  for (let at = 0; at < 3; at++) {
    const above = junctions[at - 1 - random.below(2)];
    const elevation = Math.max(45, (above?.elevation ?? 165) - between(-10, 45));
    junctions.push(junction(`J${at}`, Math.min(170, elevation), between(0.002, 0.02)));
    links.push(link(above?.id ?? 'R', `J${at}`, between(200, 1500)));
  }
  const reducingValveCost = between(1000, 12000);
  const pressureZones = {
    reducingValveCost,
    breakTankCost: 0.3 * reducingValveCost,
    serviceValveCost: between(1000, 9000),
  };
  return hillside({ junctions, links, pressureZones, limits: { minPressure: 20, maxPressure: between(45, 90) } });
}

describe('pressure zones', () => {
  const limits = { minPressure: 20, maxPressure: 55 };

  test('cost what enumeration finds on small trees', async () => {
    const kinds = new Set();
    for (let seed = 1; seed <= 12; seed++) {
      const found = await designOf(randomHill(seed), { layout: 'KEEP', redundancy: 'NONE' });
      expect([seed, found.cost.total / cheapestByEnumeration(randomHill(seed))]).toEqual([seed, expect.closeTo(1, 4)]);
      for (const { kind } of found.reducers) kinds.add(kind);
    }
    expect(kinds.size).toBe(3);
  });

  test('hold at night and at the peak in the exported model', async () => {
    const given = hillside({ limits, pressureZones: { reducingValveCost: 9000, serviceValveCost: 2000 } });
    const found = await designOf(given);
    expect(new Set(found.reducers.map(({ kind }) => kind))).toEqual(new Set(['REDUCING_VALVE', 'SERVICE_VALVE']));
    expect(found.cost.total).toBeCloseTo(found.cost.pipes + found.reducers.reduce((sum, { cost }) => sum + cost, 0));
    for (const factor of [1, 0.001]) {
      for (const pressure of Object.values(await exportedPressures(given, found, factor))) {
        expect(pressure).toBeGreaterThan(19.99);
        expect(pressure).toBeLessThan(55.01);
      }
    }
  });

  test('are not placed where stronger pipe is cheaper', async () => {
    const found = await designOf(hillside({ pressureZones: { reducingValveCost: 1e5 } }));
    expect(found.reducers).toEqual([]);
    expect(found.zones).toEqual([
      { head: 200, junctionIds: ['A', 'B', 'C', 'D'], leastPressure: 35, greatestPressure: 125 },
    ]);
  });

  test('are weighed against the classes of the sizes that the rules of building leave', async () => {
    const prices = [
      [0.03, 60, 10],
      [0.03, 160, 11],
      [0.06, 60, 20],
      [0.06, 160, 30],
    ];
    const given = problem({
      catalogue: prices.map(([diameter, maxPressure, cost]) => ({ diameter, maxPressure, cost, roughness: 130 })),
      sources: [source('R', 200)],
      junctions: [junction('A', 150, 0.0001), junction('B', 120, 0.0001)],
      links: [link('R', 'A', 500), link('A', 'B', 1000)],
      pressureZones: { reducingValveCost: 4000 },
    });
    // B has 80 m at rest. Its stronger pipe adds 1,000 if narrow, and 10,000 if wide.
    expect((await designOf(given)).cost.total).toBeCloseTo(500 * 10 + 1000 * 11);
    expect((await designOf(given, { ...AS_TREE, minDiameter: 0.05 })).cost.total).toBeCloseTo(1500 * 20 + 4000);
  });

  /** Two rings, one 50 m below the other, with three streets between them. */
  const terraces = (parts) =>
    problem({
      catalogue: CLASSES,
      limits,
      pressureZones: { reducingValveCost: 3000 },
      sources: [source('R', 200)],
      junctions: [...'ABC'].flatMap((id) => [junction(id, 160, 0.003), junction(id.toLowerCase(), 110, 0.003)]),
      links: ['RA', 'RC', 'AB', 'BC', 'ab', 'bc', 'Aa', 'Bb', 'Cc'].map(([from, to]) => link(from, to, 400)),
      ...parts,
    });

  test.each(['CONNECTED', 'SUPPLY'])('keep a second route, with a valve on each way down: %s', async (redundancy) => {
    const found = await designOf(terraces(), { redundancy });
    const down = found.links.map(({ id }) => id).filter((id) => /[A-C]-[a-c]/.test(id));
    expect(down).toHaveLength(2);
    expect(found.reducers.map(({ linkId }) => linkId)).toEqual(down);
    expect(found.redundancy.unprotectedLinks).toEqual([]);
    expect(found.zones.map(({ head, junctionIds }) => [head, junctionIds.join('')])).toEqual([
      [200, 'ABC'],
      [165, 'abc'],
    ]);
    const failures = await analyseFailures(terraces(), found);
    expect(failures.links.map(({ cutOffCount }) => cutOffCount)).toEqual(Array(found.links.length + 2).fill(0));
    expect(Math.max(...Object.values(await exportedPressures(terraces(), found, 0.001)))).toBeLessThan(55.01);
  });

  test('are on every link down where the layout is kept, and analyses see them', async () => {
    const given = terraces({ fire: { flow: 0.01, minPressure: 14 }, shutOffs: { maxDemand: 0.007, valveCost: 100 } });
    const found = await designOf(given, { layout: 'KEEP' });
    expect(found.reducers.map(({ linkId }) => linkId)).toEqual(['A-a', 'B-b', 'C-c']);
    expect(found.isolationValves.every(({ nodeId }) => nodeId.length === 1)).toBe(true);
    const [state] = await analyse(given, { plan: found });
    expect(state.junctions.map(({ head }) => head)).toEqual(
      found.states[0].junctions.map(({ head }) => expect.closeTo(head, 2)),
    );
    const { hydrants } = await analyseFireFlows(given, found);
    expect(hydrants.find(({ junctionId }) => junctionId === 'b').staticPressure).toBeLessThan(55);
  });

  test('route a main round a valley that the maximum closes, and name the link that has no other way', async () => {
    const junctions = [junction('Valley', 100, 0.002), junction('Ridge', 160, 0), junction('Hill', 160, 0.002)];
    const links = [
      link('R', 'Valley', 100),
      link('Valley', 'Hill', 100),
      link('R', 'Ridge', 900),
      link('Ridge', 'Hill', 900),
    ];
    const found = await designOf(terraces({ junctions, links }), {});
    expect(found.redundancy.unprotectedLinks.map(({ linkId, reason }) => `${linkId} ${reason}`)).toEqual([
      'R-Ridge NOT_ENOUGH_HEAD',
      'Ridge-Hill NOT_ENOUGH_HEAD',
    ]);
    expect(found.reducers).toHaveLength(2);
  });

  test('go with new tanks', async () => {
    const prices = [
      { volume: 0, cost: 50_000 },
      { volume: 2000, cost: 60_000 },
    ];
    const storage = { fillHours: 20, drawHours: 12, daysOfDemand: 0.5, maxHeight: 5, prices };
    const found = await designOf(hillside({ storage, limits, pressureZones: { reducingValveCost: 3000 } }));
    expect(found.tanks.map(({ junction }) => junction)).toEqual(['A']);
    expect(found.reducers.length).toBeGreaterThan(0);
    expect(found.verification.day).toMatchObject({ isSolved: true, failingCount: 0 });
  });

  test('are refused for the thesis method and a whole run, as is a pump without a shut-off head', () => {
    const operation = {
      times: { duration: 3600, hydraulicStep: 3600, patternStep: 3600 },
      patterns: [],
      controls: [],
      rules: [],
    };
    const pathsOf = (parts, options = {}) => designFaults(terraces(parts), options).map(({ path }) => path.join('.'));
    expect(pathsOf({}, { method: 'THESIS' })).toEqual(['pressureZones']);
    expect(pathsOf({ operation })).toEqual(['pressureZones']);
    expect(pathsOf({ pumps: [{ id: 'P', from: 'R', to: 'B', power: 5 }] })).toEqual(['pumps.0.power']);
  });
});
