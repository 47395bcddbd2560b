import { expect, test } from '@jest/globals';
import { modelOf } from '../../../src/core/network/model.js';
import { Budget } from '../../../src/core/search/budget.js';
import { Simulator } from '../../../src/core/sizing/looped/simulator.js';
import { bindingLimits } from '../../../src/core/sizing/looped/successive-lp.js';
import { emptySizing, pieceOf } from '../../../src/core/sizing/sizing.js';
import { CATALOGUE, junction, link, problem } from '../../support/problems.ts';

// 150 mm loses about 18 of the 30 m to spare, so the limit has no row until a first solution narrows the pipe.
const model = modelOf(problem({ junctions: [junction('A', 0, 0.028)], links: [link('R', 'A', 1000)] }));
const sizing = { ...emptySizing(model), pipes: [[pieceOf(CATALOGUE[1], 1000)]] };

async function priced(endsAtFirstSolution) {
  const simulator = new Simulator(model);
  const [only] = simulator.cases;
  const seen = { solutions: 0, rows: 0 };
  for (const [method, count] of Object.entries({ predictedSlacks: 'solutions', sensitivities: 'rows' })) {
    const own = only[method].bind(only);
    only[method] = (...given) => (seen[count]++, own(...given));
  }
  const budget = new Budget(Infinity, () => endsAtFirstSolution && seen.solutions > 0);
  const bindings = await bindingLimits(simulator, sizing, 1, budget);
  return { rows: seen.rows, limits: bindings?.get(only).limits.length };
}

test('no row is made for a broken limit once the time is spent', async () => {
  expect(await priced(false)).toEqual({ rows: 1, limits: 1 });
  expect(await priced(true)).toEqual({ rows: 0, limits: undefined });
});
