// Problems whose limits are set to just what a known design achieves in EPANET, so that little else is feasible.
import { expect, test } from '@jest/globals';
import { analyse } from '../../../src/core/hydraulics/analyse.js';
import { Random } from '../../../src/core/search/random.js';
import { designed } from '../../support/designs.ts';
import { plainProblem } from '../../support/layout-problems.ts';
import { CATALOGUE } from '../../support/problems.ts';

async function planted(seed) {
  const random = new Random(seed);
  const network = plainProblem(random, 9, 4, 1 + random.below(3));
  const sizes = network.links.map(() => CATALOGUE[1 + random.below(3)]);
  const links = network.links.map(({ id, length }, index) => ({
    id,
    segments: [{ ...sizes[index], length }],
    standbySegments: [],
  }));
  const [state] = await analyse(network, { plan: { links, sources: [], pumps: [] }, solver: 'EPANET' });
  const pressures = state.junctions.map(({ pressure }) => pressure);
  const limits = {
    minPressure: Math.min(...pressures) - 0.02,
    maxPressure: Math.max(...pressures) + 0.02,
    maxVelocity: 1.01 * Math.max(...state.links.map(({ velocity }) => velocity)),
  };
  const cost = sizes.reduce((sum, size, index) => sum + size.cost * network.links[index].length, 0);
  return { network: { ...network, limits }, cost };
}

test.each([1, 2, 3, 4, 5, 6])('problem %d gets a design that is no dearer than the known one', async (seed) => {
  const { network, cost } = await planted(seed);
  const sizing = seed % 2 ? 'SINGLE' : 'SPLIT';
  expect((await designed(network, { layout: 'KEEP', sizing })).cost.total).toBeLessThanOrEqual(cost);
});
