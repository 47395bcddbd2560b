import { expect, test } from '@jest/globals';
import { bridgesOf } from '../../../src/core/graph/bridges.js';
import { walk } from '../../../src/core/graph/graph.js';
import { modelOf, passes } from '../../../src/core/network/model.js';
import { junction, link, problem } from '../../support/problems.ts';
import { randomNetwork } from '../../support/random-networks.ts';

test('what each edge cuts off is what a walk without it no longer reaches', () => {
  for (let seed = 1; seed <= 60; seed++) {
    const model = modelOf(randomNetwork(seed, { devices: ['CV', 'CURVE', 'PRV'] }).network);
    const isBuilt = (edge) => (edge + seed) % 11 !== 0;
    const reachedWithout = (failed) =>
      walk(model.graph, (edge, node) => edge !== failed && isBuilt(edge) && passes(model, edge, node)).order;
    const bridges = bridgesOf(model, isBuilt);
    for (const edge of model.graph.edges.keys()) {
      const left = new Set(reachedWithout(edge));
      const lost = reachedWithout(-1).filter((node) => !left.has(node));
      expect(new Set(bridges.nodesCutOff(edge))).toEqual(new Set(lost));
      expect(bridges.demandsCutOff[edge]).toBe(lost.filter((node) => model.hasDemand[node]).length);
    }
  }
});

test('a main of 30,000 links does not overflow the stack', () => {
  const junctions = Array.from({ length: 30_000 }, (_, index) => junction(`${index}`, 0, 0.001));
  const links = junctions.map(({ id }, index) => link(junctions[index - 1]?.id ?? 'R', id, 10));
  expect(bridgesOf(modelOf(problem({ junctions, links })), () => true).demandsCutOff[0]).toBe(30_000);
});
