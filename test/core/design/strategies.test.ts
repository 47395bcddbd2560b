import { expect, test } from '@jest/globals';
import { design } from '../../../src/core/design/design.js';
import { junction, link, problem } from '../../support/problems.ts';

const ring = (more = {}, fields = {}) =>
  problem({
    junctions: [junction('A', 0, 0.01, fields), junction('B', 0, 0.01)],
    links: [link('R', 'A', 500), link('R', 'B', 600), link('A', 'B', 400)],
    ...more,
  });
const twoLoadings = { loadings: [{ id: 'day' }, { id: 'peak', demandFactor: 2 }] };
const emitter = { emitter: { coefficient: 0.0005, exponent: 0.5 } };
const aDay = {
  operation: {
    times: { duration: 86_400, hydraulicStep: 43_200, patternStep: 43_200 },
    patterns: [],
    controls: [],
    rules: [],
  },
};

test.each([
  ['WHOLE_RUN', ring(aDay), {}],
  ['THESIS', ring(), { method: 'THESIS' }],
  ['THESIS_THEN_LOOPS', ring({}, emitter), { method: 'THESIS' }],
  ['TREE_OR_LOOPS', ring(twoLoadings), { redundancy: 'NONE' }],
  ['TREE', ring(), { redundancy: 'NONE' }],
  ['LOOPED_NETWORK', ring(), { redundancy: 'SUPPLY' }],
  ['LOOPED_NETWORK', ring(), { redundancy: 'NONE', layout: 'KEEP' }],
  ['TREE_WITH_COVER', ring(), {}],
])('the result names the strategy %s', async (strategy, network, options) => {
  const outcome = await design(network, options, { threads: 1 });
  expect([outcome.strategy, outcome.design.verification.feasible]).toEqual([strategy, true]);
});
