// Emitters, regulating valves, constant-power pumps and full or empty tanks, against enumeration over EPANET and by hand.
import { describe, expect, test } from '@jest/globals';
import { analyse, SOLVERS } from '../../../src/core/hydraulics/analyse.js';
import { structuralFaults } from '../../../src/core/network/validation/structure.js';
import { analyseFailures } from '../../../src/core/reliability/failures/analyse-failures.js';
import { cheapestByEnumeration, designed, diametersOf, gradient, linkOf, splitCost } from '../../support/designs.ts';
import { CATALOGUE, existingLink, junction, link, problem, source } from '../../support/problems.ts';

const [D100, D150] = CATALOGUE;
const emitter = { coefficient: 0.003, exponent: 0.5 };
const valve = (type, more) => ({ id: 'V', from: 'A', to: 'B', type, diameter: 0.2, ...more });
const tank = (id, head, level, more = {}) =>
  source(id, head, { tank: { elevation: head - level, minLevel: 0, maxLevel: 5, diameter: 10, ...more } });
/** R - A, something from A to B, and B - C. */
const line = (more) =>
  problem({
    junctions: [junction('A', 0, 0.005), junction('B', 0, 0), junction('C', 0, 0.02)],
    links: [link('R', 'A', 1000), link('B', 'C', 700)],
    ...more,
  });
const withSecondSource = (more) => {
  const network = line({ sources: [source('R', 50), source('S', 30)], ...more });
  return { ...network, links: [...network.links, link('S', 'C', 1500)] };
};

const NETWORKS = {
  'emitters on a tree': problem({
    junctions: [junction('A', 0, 0.01, { emitter }), junction('B', 5, 0, { emitter })],
    links: [link('R', 'A', 1000), link('A', 'B', 600)],
  }),
  'a flow valve beside a second source': withSecondSource({ valves: [valve('FCV', { setting: 0.008 })] }),
  'a sustaining valve on a tree': line({ valves: [valve('PSV', { setting: 45 })] }),
  'a sustaining valve beside a second source': withSecondSource({ valves: [valve('PSV', { setting: 42 })] }),
  'a pressure breaker': line({ valves: [valve('PBV', { setting: 18 })] }),
  'a general valve': line({
    valves: [valve('GPV', { curve: [0, 0.04].map((flow) => ({ flow, head: 900 * flow })) })],
  }),
};
/** The thesis fixes each source's supply before it sizes, so it need not find the cheapest of these. */
const SHARED_SUPPLIES = {
  'a constant power beside a second source': withSecondSource({ pumps: [{ id: 'P', from: 'A', to: 'B', power: 2 }] }),
  'a full tank': problem({
    sources: [source('R', 60), tank('T', 30, 5)],
    junctions: [junction('A', 12, 0.015)],
    links: [link('R', 'A', 600), link('A', 'T', 100)],
  }),
  'an empty tank': problem({
    sources: [source('R', 50), tank('T', 45, 0)],
    junctions: [junction('A', 10, 0.02)],
    links: [link('R', 'A', 1000), link('T', 'A', 100)],
  }),
};

describe.each(Object.entries(NETWORKS))('with %s', (_, network) => {
  let enumerating;
  test.each(['BEST', 'THESIS'])('%s finds the cheapest whole sizes, and split ones no dearer', async (method) => {
    const cheapest = await (enumerating ??= cheapestByEnumeration(network));
    const costOf = async (sizing) => (await designed(network, { method, sizing, layout: 'KEEP' })).cost.total;
    expect(await costOf('SINGLE')).toBeCloseTo(cheapest, 4);
    expect(await costOf('SPLIT')).toBeLessThanOrEqual(cheapest + 1e-6);
  });
});

test.each(Object.entries(SHARED_SUPPLIES))(
  'with %s, BEST finds the cheapest and THESIS a design',
  async (_, network) => {
    const costOf = async (method) => (await designed(network, { method, sizing: 'SINGLE', layout: 'KEEP' })).cost.total;
    const cheapest = await cheapestByEnumeration(network);
    expect(await costOf('BEST')).toBeCloseTo(cheapest, 4);
    expect(await costOf('THESIS')).toBeGreaterThanOrEqual(cheapest);
  },
);

describe.each(['BEST', 'THESIS'])('%s', (method) => {
  test('connects a junction that has only an emitter, and sizes for its flow at the minimum pressure', async () => {
    const network = problem({
      junctions: [junction('A', 0, 0, { emitter: { coefficient: 0.005, exponent: 0.5 } })],
      links: [link('R', 'A', 1000)],
    });
    const byHand = splitCost(1000, 30, D100, D150, (diameter) => gradient(0.005 * Math.sqrt(20), diameter));
    expect((await designed(network, { method })).cost.total / byHand).toBeCloseTo(1, 4);
  });

  test('lays a second route where a flow valve cannot pass the demand', async () => {
    const network = line({ valves: [valve('FCV', { setting: 0.008 })] });
    network.links.push(link('R', 'C', 2500));
    expect(linkOf(await designed(network, { method }), 'R-C')).toBeDefined();
  });

  test('is not stopped by a constant power with nowhere to deliver', async () => {
    const network = problem({
      junctions: [junction('A', 0, 0.005), junction('B', 0, 0)],
      links: [link('R', 'A', 1000)],
      pumps: [{ id: 'P', from: 'A', to: 'B', power: 2 }],
    });
    expect((await designed(network, { method })).cost.total).toBe(20_000);
  });

  test('keeps the given size of an inlet that a full tank holds shut', async () => {
    const network = problem({
      sources: [source('R', 60), tank('T', 30, 5)],
      junctions: [junction('A', 0, 0.005)],
      links: [link('R', 'A', 600), link('A', 'T', 100, { checkValve: true, given: { diameter: 0.2, roughness: 130 } })],
    });
    const found = await designed(network, { method });
    expect([diametersOf(found, 'A-T'), found.cost.total]).toEqual([[0.2], 600 * 20 + 100 * 55]);
  });
});

test.each([undefined, 'EPANET'])(
  'a flow valve set below the demand behind it is named, by solver %s',
  async (solver) => {
    const links = [existingLink('R', 'A', 1000, 0.2), existingLink('B', 'C', 700, 0.2)];
    const network = line({ links, valves: [valve('FCV', { setting: 0.008 })] });
    await expect(analyse(network, { solver })).rejects.toThrow(/No steady flow.*"V"/);
  },
);

test.each(['NEWTON', 'EPANET'])('an emitter without backflow lets water only out, by %s', async (solver) => {
  const times = { duration: 0, hydraulicStep: 3600, patternStep: 3600 };
  const network = problem({
    junctions: [junction('A', 0, 0, { emitter }), junction('B', 70, 0, { emitter })],
    links: [existingLink('R', 'A', 1000, 0.1), existingLink('A', 'B', 100, 0.1)],
    operation: { times, patterns: [], controls: [], rules: [], options: { emitterBackflow: false } },
  });
  const [low, high] = (await analyse(network, { solver }))[0].junctions;
  expect(high.demand).toBeCloseTo(0, 6);
  expect(low.head).toBeCloseTo(50 - 1000 * gradient(0.003 * Math.sqrt(low.head), 0.1), 2);
});

describe('a riser', () => {
  const town = (store, riser, more = {}) =>
    problem({
      sources: [source('R', 50), store],
      junctions: [junction('A', 0, 0.01)],
      links: [existingLink('R', 'A', 1000, 0.15), ...(riser ? [existingLink(...riser, 100, 0.15)] : [])],
      ...more,
    });
  const outflowOf = async (network, solver) => (await analyse(network, { solver }))[0].sources[1].outflow;

  test.each(SOLVERS)('lets water only out of a full tank and only into an empty one, by %s', async (solver) => {
    for (const ends of ['TA', 'AT']) {
      const flowAt = (store) => outflowOf(town(store, ends), solver);
      expect(await flowAt(tank('T', 30, 5))).toBeCloseTo(0, 7);
      expect(await flowAt(tank('T', 60, 0))).toBeCloseTo(0, 7);
      expect(await flowAt(tank('T', 60, 5))).toBeCloseTo(await flowAt(source('T', 60)), 7);
      expect(await flowAt(tank('T', 30, 0))).toBeCloseTo(await flowAt(source('T', 30)), 7);
      expect(await flowAt(tank('T', 30, 5, { canOverflow: true }))).toBeLessThan(-0.01);
    }
  });

  test.each(['NEWTON', 'EPANET'])('may be a valve or a pump, by %s', async (solver) => {
    const valves = [{ id: 'V', from: 'A', to: 'T', type: 'TCV', diameter: 0.1, setting: 5 }];
    const pumps = [{ id: 'P', from: 'A', to: 'T', curve: [{ flow: 0.01, head: 20 }] }];
    expect(await outflowOf(town(tank('T', 30, 5), undefined, { valves }), solver)).toBeCloseTo(0, 7);
    expect(await outflowOf(town(tank('T', 60, 5), undefined, { valves }), solver)).toBeGreaterThan(0.01);
    expect(await outflowOf(town(tank('T', 55, 5), undefined, { pumps }), solver)).toBeCloseTo(0, 7);
  });

  test('stands in for a failed main only if its tank has water', async () => {
    const cutOffWith = async (store) => {
      const { links } = await analyseFailures(town(store, 'AT'), { links: [], sources: [], pumps: [] });
      return links.find(({ linkId }) => linkId === 'R-A').cutOffCount;
    };
    expect([await cutOffWith(tank('T', 30, 5)), await cutOffWith(tank('T', 30, 0))]).toEqual([0, 1]);
  });

  test('of an empty tank feeds nobody in a steady state, but may in a run', () => {
    const network = problem({
      sources: [tank('T', 50, 0)],
      junctions: [junction('A', 0, 0.01)],
      links: [link('T', 'A', 100)],
    });
    const times = { duration: 86_400, hydraulicStep: 3600, patternStep: 3600 };
    expect(structuralFaults(network)).toMatchObject([{ message: expect.stringContaining('empty tank "T"') }]);
    expect(structuralFaults({ ...network, operation: { times, patterns: [], controls: [], rules: [] } })).toEqual([]);
  });
});
