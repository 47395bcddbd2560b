import { expect, test } from '@jest/globals';
import { analyse } from '../../../src/core/hydraulics/analyse.js';
import { asBuilt, layPipes } from '../../../src/core/network/as-built.js';
import { EMPTY_PLAN } from '../../../src/core/network/plan.js';
import { structuralFaults } from '../../../src/core/network/validation/structure.js';
import { existingLink, junction, link, problem, source } from '../../support/problems.ts';
import { randomNetwork } from '../../support/random-networks.ts';

const segment = (diameter, length) => ({ diameter, length, roughness: 130 });

test.each([1, 2, 3, 4, 5, 6])('the built network is valid and has the heads of the plan (seed %i)', async (seed) => {
  const { network, plan } = randomNetwork(seed, { devices: ['TCV'] });
  plan.sources = [{ id: 'S0', head: 90 }];
  const built = asBuilt(network, plan);
  const [[planned], [existing]] = [await analyse(network, { plan }), await analyse(built)];

  expect(structuralFaults(built)).toEqual([]);
  expect(existing.junctions.slice(0, planned.junctions.length).map(({ head }) => head)).toEqual(
    planned.junctions.map(({ head }) => expect.closeTo(head, 6)),
  );
});

test('a joint lies on the route, and the bends go to the segments on either side', () => {
  const vertices = [
    { x: 100, y: 0 },
    { x: 100, y: 200 },
  ];
  const network = problem({
    sources: [source('R', 50, { x: 0, y: 0 })],
    junctions: [junction('A', 10, 0.01, { x: 200, y: 200 })],
    links: [link('R', 'A', 800, { vertices })],
  });
  const segments = [segment(0.2, 300), segment(0.1, 500)];
  const built = asBuilt(network, { ...EMPTY_PLAN, links: [{ id: 'R-A', segments, standbySegments: [] }] });

  expect(built.junctions[1]).toEqual({ id: 'R-A_joint1', elevation: 22.5, demand: 0, minPressure: 0, x: 100, y: 50 });
  expect(built.links.map((pipe) => [pipe.id, pipe.length, pipe.vertices])).toEqual([
    ['R-A_1', 300, [vertices[0]]],
    ['R-A_2', 500, [vertices[1]]],
  ]);
});

test('new ids never take one in use, and lead back to their link; a link not built stays a candidate', () => {
  const candidate = link('R', 'A', 100, { id: 'R-A_parallel' });
  const network = problem({
    junctions: [junction('A', 0, 0.01)],
    links: [existingLink('R', 'A', 100, 0.1), candidate],
  });
  const links = [{ id: 'R-A', segments: [segment(0.2, 100)], standbySegments: [segment(0.1, 100)] }];
  const built = layPipes(network, { ...EMPTY_PLAN, links });

  expect(Object.fromEntries(built.origins)).toMatchObject({
    'R-A': { linkId: 'R-A', kind: 'EXISTING' },
    'R-A_parallel_2': { linkId: 'R-A', kind: 'NEW' },
    'R-A_standby': { linkId: 'R-A', kind: 'STANDBY' },
  });
  expect(built.problem.links.at(-1)).toEqual(candidate);
});

test("a pump site becomes a pump with the chosen loading's duty, or its greatest", () => {
  const site = { id: 'P', from: 'R', to: 'A', site: { efficiency: 0.7, costPerKilowatt: 1 } };
  const network = problem({ junctions: [junction('A', 0, 0.01)], pumps: [site] });
  const duty = (loadingId, flow, head) => ({ loadingId, flow, head });
  const duties = [duty('night', 0.01, 0), duty('day', 0.02, 9), duty('fire', 0.05, 8)];
  const pumpFor = (loadingId) => asBuilt(network, { ...EMPTY_PLAN, pumps: [{ id: 'P', duties }] }, loadingId).pumps[0];

  expect(pumpFor(undefined)).toEqual({ id: 'P', from: 'R', to: 'A', curve: [{ flow: 0.05, head: 8 }] });
  expect(pumpFor('day').curve).toEqual([{ flow: 0.02, head: 9 }]);
  expect(pumpFor('night')).toEqual(site);
});
