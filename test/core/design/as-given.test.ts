// What a design takes from the user's own model: where service pressure applies, and sizes that are known to work.
import { describe, expect, test } from '@jest/globals';
import { design } from '../../../src/core/design/design.js';
import { analyse } from '../../../src/core/hydraulics/analyse.js';
import { verifyPlan } from '../../../src/core/hydraulics/verify.js';
import { planAsGiven } from '../../../src/core/network/as-given.js';
import { analyseFailures } from '../../../src/core/reliability/failures/analyse-failures.js';
import { designed, diametersOf, gradient } from '../../support/designs.ts';
import { existingLink, junction, link, problem, source } from '../../support/problems.ts';

const givenLink = (from, to, length, diameter) => link(from, to, length, { given: { diameter, roughness: 130 } });
const noneFound = async (network) => (await design(network, { redundancy: 'NONE' }, { threads: 1 })).violations;

describe('service pressure where water is drawn', () => {
  /** A main over a hill H to a village V. */
  const overHill = (elevation, more = {}, inlet = givenLink('R', 'H', 1000, 0.2)) =>
    problem({
      servicePressure: 'WHERE_DRAWN',
      junctions: [junction('H', elevation, 0), junction('V', 0, 0.02)],
      links: [inlet, givenLink('H', 'V', 100, 0.2)],
      ...more,
    });
  const inletOf = async (network) => diametersOf(await designed(network, { sizing: 'SINGLE' }), 'R-H');
  const atHill = (network) => network.states.map(({ junctions }) => junctions[0]);

  test('asks only zero of a junction without demand', async () => {
    // 150 mm loses 9.5 m and 200 mm 2.4 m.
    expect([await inletOf(overHill(40)), await inletOf(overHill(45))]).toEqual([[0.15], [0.2]]);
    expect(await noneFound(overHill(40, { servicePressure: undefined }))).toMatchObject([{ id: 'H' }]);
  });

  test('asks it all of one that draws under any loading', async () => {
    const loadings = [{ id: 'day' }, { id: 'fire', junctions: [{ id: 'H', extraDemand: 0.001 }] }];
    expect(await noneFound(overHill(40, { loadings }))).toContainEqual(expect.objectContaining({ loadingId: 'day' }));
  });

  test('allows the suction that it has as given under each loading, and no more', async () => {
    const network = overHill(52, { loadings: [{ id: 'day' }, { id: 'night', demandFactor: 0.5 }] });
    const found = await designed(network);
    expect(atHill(found)).toMatchObject(
      [0.02, 0.01].map((flow) => ({
        pressure: expect.closeTo(-2 - 1000 * gradient(flow, 0.2), 3),
        margin: expect.closeTo(0, 3),
      })),
    );
    expect((await verifyPlan(network, found)).verification.feasible).toBe(true);
    expect((await analyseFailures(network, found)).intactUnservedDemand).toBeCloseTo(0, 5);
  });

  test('allows none where the network as given does not reach the demand', async () => {
    const network = overHill(52, {}, link('R', 'H', 1000));
    expect(planAsGiven(network)).toBeUndefined();
    expect(await noneFound(network)).toMatchObject([{ kind: 'MIN_PRESSURE', id: 'H' }]);
  });
});

describe('a model that works as given', () => {
  // Two sources of different heads, which the thesis's fixed supplies suit badly.
  const town = problem({
    sources: [source('R', 50), source('S', 24)],
    junctions: [junction('A', 0, 0.01), junction('B', 0, 0.02), junction('C', 0, 0.01)],
    links: [
      givenLink('R', 'A', 1000, 0.203),
      givenLink('A', 'B', 500, 0.152),
      givenLink('A', 'C', 500, 0.102),
      givenLink('B', 'C', 500, 0.102),
      givenLink('S', 'B', 600, 0.102),
    ],
  });
  const costAsGiven = 1000 * 55 + 500 * 35 + 1600 * 20;

  test.each([
    { method: 'THESIS', layout: 'KEEP', sizing: 'SINGLE' },
    { method: 'THESIS', redundancy: 'CONNECTED' },
    { layout: 'KEEP', sizing: 'SINGLE' },
    { redundancy: 'CONNECTED' },
  ])('gets no dearer design with %j, even if stopped at once', async (options) => {
    for (const shouldStop of [() => true, undefined]) {
      const found = await design(town, { redundancy: 'NONE', ...options }, { threads: 1, shouldStop });
      expect(found.design.cost.total).toBeLessThanOrEqual(costAsGiven);
    }
  });
});

describe('a constant power behind a reducing valve', () => {
  const boosted = (pipe, head) =>
    problem({
      sources: [source('R', 30), source('T', head)],
      junctions: [junction('A', 0, 0), junction('B', 0, 0), junction('C', 0, 0), junction('D', 0, 0.02)],
      links: [existingLink('R', 'A', 100, 0.1), existingLink('C', 'D', 100, 0.1), pipe('T', 'D', 1000, 0.1)],
      pumps: [{ id: 'P', from: 'A', to: 'B', power: 5 }],
      valves: [{ id: 'V', from: 'B', to: 'C', type: 'PRV', diameter: 0.2, setting: 25 }],
    });

  test("is analysed in EPANET's state, with a word of the other", async () => {
    const network = boosted(existingLink, 55);
    const [[both], [epanets], [newtons]] = await Promise.all(
      [undefined, 'EPANET', 'NEWTON'].map((solver) => analyse(network, { solver })),
    );
    const headDifference = newtons.junctions[1].head - epanets.junctions[1].head;
    expect(both).toEqual({ ...epanets, secondState: { junctionId: 'B', headDifference } });
    expect(both.junctions[3].head).toBeCloseTo(55 - 1000 * gradient(0.02, 0.1), 2);
    const { verification } = await verifyPlan(network, planAsGiven(network));
    expect(verification.secondStates).toMatchObject([{ loadingId: 'base', junctionId: 'B' }]);
  });

  test('is designed so that EPANET accepts it, though our solver would take a thinner main', async () => {
    expect(
      diametersOf(
        await designed(
          boosted((from, to, length) => link(from, to, length), 55),
          { sizing: 'SINGLE' },
        ),
        'T-D',
      ),
    ).toEqual([0.15]);
  });

  test('has one state where the pump is closed', async () => {
    const network = boosted(existingLink, 55);
    network.pumps[0].closed = true;
    expect((await analyse(network))[0]).not.toHaveProperty('secondState');
  });
});
