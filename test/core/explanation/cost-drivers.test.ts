// Marginal prices against hand calculation, and against designing again with a limit or a demand moved.
import { describe, expect, test } from '@jest/globals';
import { designToFile } from '../../../src/formats/results/design-file.js';
import { designed, gradient } from '../../support/designs.ts';
import { CATALOGUE, existingLink, junction, link, problem, source } from '../../support/problems.ts';

const [D100, D150] = CATALOGUE;
const MAIN = problem({ junctions: [junction('A', 0, 0.02)], links: [link('R', 'A', 1000)] });
const PRICE_OF_A_METRE = (D150.cost - D100.cost) / (gradient(0.02, 0.1) - gradient(0.02, 0.15));
const about = (value, share) => expect.closeTo(value, -Math.log10(2 * share * Math.abs(value)));

test('a metre costs the change from one size to the next that saves it, and demand the head that it takes', async () => {
  const design = await designed(MAIN);
  expect(design.costDrivers).toEqual({
    basis: 'SLOPE',
    pressurePrice: about(PRICE_OF_A_METRE, 1e-4),
    limits: [{ kind: 'MIN_PRESSURE', id: 'A', loadingId: 'base', price: about(PRICE_OF_A_METRE, 1e-4) }],
  });
  const aLitre = (PRICE_OF_A_METRE * 1.852 * 30) / 20;
  const inFeet = designToFile({ ...MAIN, units: { ...MAIN.units, length: 'FT' } }, design);
  expect(inFeet.states[0].junctions).toMatchObject([
    { pressurePrice: about(0.3048 * PRICE_OF_A_METRE, 1e-4), demandPrice: about(aLitre, 1e-3) },
  ]);
  expect(inFeet.costDrivers.limits[0].price).toEqual(about(0.3048 * PRICE_OF_A_METRE, 1e-4));
});

test('whole sizes get the trend, and a design at the cheapest size has no limit with a price', async () => {
  const tight = { ...MAIN, sources: [source('R', 35)] };
  expect((await designed(tight, { sizing: 'SINGLE' })).costDrivers).toMatchObject({
    basis: 'TREND',
    pressurePrice: about(PRICE_OF_A_METRE, 1e-4),
  });
  expect((await designed({ ...MAIN, sources: [source('R', 200)] })).costDrivers).toEqual({
    basis: 'SLOPE',
    pressurePrice: 0,
    limits: [],
  });
});

const [A, B, C] = [junction('A', 0, 0.012), junction('B', 12, 0.02), junction('C', 4, 0.009)];
const TREE = problem({ junctions: [A, B, C], links: [link('R', 'A', 900), link('A', 'B', 700), link('A', 'C', 1500)] });
const CASES = {
  'a tree': TREE,
  'a loop': { ...TREE, links: [...TREE.links, existingLink('R', 'B', 2500, 0.1)] },
  'a fire': {
    ...TREE,
    junctions: [A, B, C].map((each) => ({ ...each, fireFlow: each === C ? 0.012 : 0 })),
    fire: { flow: 0.012, minPressure: 10 },
  },
  'a pump site': problem({
    sources: [source('R', 20)],
    junctions: [junction('P', 0, 0), A, B],
    links: [link('P', 'A', 900), link('A', 'B', 700)],
    pumps: [{ id: 'pump', from: 'R', to: 'P', site: { efficiency: 0.7, costPerKilowatt: 500 } }],
    energy: { pricePerKilowattHour: 0.02, years: 20, discountRate: 0.05 },
  }),
  'a reducing valve': problem({
    junctions: [{ ...A, elevation: 18 }, junction('V', 0, 0), { ...B, elevation: -10 }],
    links: [link('R', 'A', 900), link('V', 'B', 700)],
    valves: [{ id: 'valve', from: 'A', to: 'V', type: 'PRV', diameter: 0.2, setting: 30 }],
  }),
};

describe.each(Object.entries(CASES))('with %s', (_, given) => {
  const costWith = async (change) => {
    const junctions = given.junctions.map((each) => (each.id === 'B' ? { ...each, ...change } : each));
    return designed({ ...given, junctions }, { layout: 'KEEP' });
  };

  test('the prices are what designing again costs', async () => {
    const { cost, states } = await costWith({});
    const { pressurePrice, demandPrice } = states[0].junctions.find(({ id }) => id === 'B');
    expect(pressurePrice).toEqual(about(((await costWith({ minPressure: 20.1 })).cost.total - cost.total) / 0.1, 0.03));
    expect(demandPrice).toEqual(about(((await costWith({ demand: 0.0201 })).cost.total - cost.total) / 1e-4, 0.03));
  });
});

test('a cap on a source is priced by what the other must then carry', async () => {
  const capped = (maxSupply) =>
    designed(
      problem({
        sources: [source('R', 50), source('S', 50, { maxSupply })],
        junctions: [junction('A', 0, 0.04)],
        links: [link('R', 'A', 2000), link('S', 'A', 1000)],
      }),
      { layout: 'KEEP' },
    );
  const [before, after] = [await capped(0.028), await capped(0.0281)];
  const { price } = before.costDrivers.limits.find(({ kind }) => kind === 'MAX_SUPPLY');
  expect(price).toEqual(about((before.cost.total - after.cost.total) / 1e-4, 0.05));
});
