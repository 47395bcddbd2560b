import { expect, test } from '@jest/globals';
import { checksInWords } from '../../src/formats/results/words.js';
import { read } from '../support/epanet-files.ts';

const STEADY = { redundancy: { level: 'NONE' }, verification: {} };
const run = (hours, modelHours, failureHours = []) => ({ period: { hours, modelHours, failureHours } });
const DAY = { TIMES: ['DURATION 24'] };

test.each([
  ['a steady model', {}, {}, /^One steady state was checked.*Changes over the day were not/],
  ['a whole run', DAY, run(24, 24), /^The model's whole run of 24 hours/],
  ['a long run', DAY, run(168, 240), /^Only the first week of the model's 240 hours/],
  ['a model whose run was not checked', DAY, {}, /^Only hour 0 .*rest of the day is unchecked/],
  ['failures in a run', DAY, { ...run(24, 24, [7.5]), redundancy: { level: 'SUPPLY' } }, /failed at hour 7.5,/],
  [
    'a second state, in feet',
    { OPTIONS: ['UNITS GPM'] },
    { verification: { secondStates: [{ loadingId: 'base', junctionId: 'B', headDifference: -3.048 }] } },
    /two steady states.*"B" is 10.00 ft lower/,
  ],
])('the words for %s', async (_, sections, design, expected) => {
  const checks = checksInWords((await read(sections)).problem, { ...STEADY, ...design });
  expect(checks).toContainEqual(expect.stringMatching(expected));
  expect(checks.at(-1)).toBe('Water quality and surge were not checked.');
});
