import { describe, expect, test } from '@jest/globals';
import { verifyFailures } from '../../../src/core/hydraulics/verify.js';
import { cheapestByEnumeration, designed, gradient, linkIdsOf, linkOf, splitCost } from '../../support/designs.ts';
import { example } from '../../support/examples.ts';
import { CATALOGUE, junction, link, problem, source } from '../../support/problems.ts';

const [D100, D150] = CATALOGUE;
const spur = problem({
  junctions: [junction('A', 0, 0.002), junction('B', 0, 0.002), junction('C', 0, 0.002)],
  links: [link('R', 'A', 100), link('A', 'B', 100), link('R', 'B', 300), link('B', 'C', 200)],
});

describe.each(['BEST', 'THESIS'])('CONNECTED by %s', (method) => {
  test('closes the loop, and reports the spur that nothing can protect', async () => {
    const { links, redundancy } = await designed(spur, { method, redundancy: 'CONNECTED' });
    expect(links.filter(({ role }) => role === 'LOOP')).toHaveLength(1);
    expect(redundancy).toEqual({
      level: 'CONNECTED',
      demandCount: 3,
      unprotectedLinks: [{ linkId: 'B-C', reason: 'NO_OTHER_ROUTE', junctionCount: 1, junctionIds: ['C'] }],
    });
  });

  test('lays a standby pipe along the spur where parallel links are allowed', async () => {
    const found = await designed(spur, { method, redundancy: 'CONNECTED', parallelLinks: true });
    const whole = [{ diameter: 0.1, roughness: 130, length: 200 }];
    expect(linkOf(found, 'B-C')).toMatchObject({ segments: whole, standbySegments: whole, cost: 400 * D100.cost });
    expect([found.cost.total, found.redundancy.unprotectedLinks]).toEqual([900 * D100.cost, []]);
  });

  test('does not count on a loop whose check valve faces the wrong way', async () => {
    const network = problem({
      junctions: [junction('A', 0, 0.002), junction('B', 0, 0.002)],
      links: [link('R', 'A', 100), link('R', 'B', 100), link('A', 'B', 100, { checkValve: true }), link('B', 'A', 900)],
    });
    expect(linkIdsOf(await designed(network, { method, redundancy: 'CONNECTED' }))).toContain('B-A');
  });
});

test("CONNECTED by BEST costs less than the thesis's Table 8, repaired", async () => {
  const network = example('thesis-single-source');
  const [best, thesis] = [
    await designed(network, { redundancy: 'CONNECTED' }),
    await designed(network, { redundancy: 'CONNECTED', method: 'THESIS' }),
  ];
  expect(best.cost.total).toBeLessThanOrEqual(thesis.cost.total);
});

describe('SUPPLY', () => {
  test('sizes each of two mains to carry the stated share alone', async () => {
    const network = problem({
      junctions: [junction('A', 0, 0.025)],
      links: [link('R', 'A', 1000), link('R', 'A', 1000, { id: 'second' })],
    });
    const { cost, redundancy } = await designed(network, { redundancy: 'SUPPLY', failureDemand: 0.8 });
    expect(
      Math.abs(cost.total - 2 * splitCost(1000, 30, D100, D150, (diameter) => gradient(0.02, diameter))),
    ).toBeLessThan(1);
    expect(redundancy).toEqual({ level: 'SUPPLY', failureDemand: 0.8, unprotectedLinks: [] });
  });

  test('in whole sizes costs what enumeration with EPANET finds', async () => {
    const network = problem({
      catalogue: CATALOGUE.slice(0, 3),
      junctions: [junction('A', 5, 0.02), junction('B', 10, 0.015)],
      links: [link('R', 'A', 800), link('A', 'B', 600), link('R', 'B', 1200)],
    });
    const linkIds = network.links.map(({ id }) => id);
    const isGood = async (plan) => (await verifyFailures(network, plan, { failureDemand: 0.7, linkIds })).length === 0;
    const { cost } = await designed(network, { redundancy: 'SUPPLY', sizing: 'SINGLE' });
    expect(cost.total).toBeCloseTo(await cheapestByEnumeration(network, { isGood }), 2);
  });

  test('names the failure that leaves a zone above the remaining source, and protects the rest', async () => {
    const network = problem({
      sources: [source('high', 80), source('low', 50)],
      junctions: [junction('hill', 45, 0.002), junction('town', 0, 0.02)],
      links: [link('high', 'hill', 200), link('hill', 'town', 2000), link('low', 'town', 1000)],
    });
    const found = await designed(network, { redundancy: 'SUPPLY' });
    expect(found.redundancy.unprotectedLinks).toEqual([
      { linkId: 'high-hill', reason: 'NOT_ENOUGH_HEAD', junctionCount: 1, junctionIds: ['hill'] },
    ]);
    expect(await verifyFailures(network, found, { failureDemand: 0.7, linkIds: ['hill-town', 'low-town'] })).toEqual(
      [],
    );
  });

  test('raises a source rather than give up on a failure', async () => {
    const network = problem({
      sources: [source('high', 50), source('low', 15, { raiseCost: 10 })],
      junctions: [junction('A', 0, 0.002)],
      links: [link('high', 'A', 100), link('low', 'A', 100)],
    });
    const { redundancy, sources } = await designed(network, { redundancy: 'SUPPLY' });
    expect(redundancy.unprotectedLinks).toEqual([]);
    expect(sources[1].head).toBeCloseTo(20 + 100 * gradient(0.0014, 0.1), 2);
  });
});
