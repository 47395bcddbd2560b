import { expect, test } from '@jest/globals';
import { analyse, SOLVERS } from '../../../src/core/hydraulics/analyse.js';
import { existingLink, junction, link, problem } from '../../support/problems.ts';
import { randomNetwork } from '../../support/random-networks.ts';

const closeTo = (state) =>
  JSON.parse(JSON.stringify(state), (key, value) =>
    typeof value === 'number' ? expect.closeTo(value, key === 'flow' ? 4 : 2) : value,
  );

test.each([1, 2, 3, 4, 5, 6, 7, 8, 9, 10])('every solver gives the states that EPANET does (seed %i)', async (seed) => {
  const { network, plan } = randomNetwork(seed);
  network.loadings = [{ id: 'peak' }, { id: 'night', demandFactor: 0.3 }];
  plan.sources = [{ id: 'S0', head: 85 }];
  const expected = closeTo(await analyse(network, { plan, solver: 'EPANET' }));
  for (const solver of ['NEWTON', 'HARDY_CROSS', 'LINEAR_THEORY']) {
    expect(await analyse(network, { plan, solver })).toEqual(expected);
  }
});

test.each(SOLVERS)('%s leaves out an island without demand and links that are not built', async (solver) => {
  const network = problem({
    limits: undefined,
    junctions: [junction('A', 10, 0.02), junction('B', 0, 0), junction('C', 0, 0)],
    links: [existingLink('R', 'A', 1000, 0.2), link('A', 'B', 10), existingLink('B', 'C', 10, 0.1)],
  });
  const head = 50 - (10.6668 * 1000 * (0.02 / 130) ** 1.852) / 0.2 ** 4.871;
  const [state] = await analyse(network, { solver });
  expect(state.junctions).toEqual(closeTo([{ id: 'A', demand: 0.02, head, pressure: head - 10 }]));
  expect(state.links.map(({ id, flow }) => [id, flow])).toEqual([
    ['R-A', expect.closeTo(0.02, 7)],
    ['B-C', 0],
  ]);
});

test('demands behind a closed pipe are named', async () => {
  const network = problem({
    junctions: [junction('A', 0, 0.01), junction('B', 0, 0), junction('C', 0, 0.01)],
    links: [
      existingLink('R', 'A', 10, 0.2, { closed: true }),
      existingLink('A', 'B', 10, 0.2),
      existingLink('B', 'C', 10, 0.2),
    ],
  });
  await expect(analyse(network)).rejects.toThrow(/"A".*"R-A" is closed.*"C"/);
});

test.each([
  ['HARDY_CROSS', 'Hardy Cross'],
  ['LINEAR_THEORY', 'Linear theory'],
])('%s refuses pumps and check valves by name', async (solver, name) => {
  const network = problem({
    junctions: [junction('A', 0, 0.01)],
    links: [existingLink('R', 'A', 10, 0.2, { checkValve: true })],
    pumps: [{ id: 'P', from: 'R', to: 'A', power: 1 }],
  });
  const refusal = `${name} solves networks of pipes alone, and this one has`;
  await expect(analyse(network, { solver })).rejects.toThrow(`${refusal} pumps: "P".\n${refusal} check valves: "R-A".`);
});

test('an inflow with nowhere to go is an error that names the loading', async () => {
  const network = problem({
    junctions: [junction('A', 0, -0.01)],
    links: [existingLink('R', 'A', 10, 0.2, { checkValve: true })],
  });
  await expect(analyse(network)).rejects.toThrow('No steady flow was found under loading "base".');
});
