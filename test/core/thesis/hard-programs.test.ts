import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { designedAndRun, problemOf } from '../../support/whole-run.ts';

// With a pump and two tanks, many of TREESEARCH's programs are infeasible, and HiGHS ends some of them with an error.
test('a tree whose program HiGHS cannot finish is ranked as infeasible, and the search goes on', async () => {
  const catalogue = [50, 80, 100, 150, 200, 250, 300, 400, 500, 600, 750, 900, 1200, 1500, 2000, 2600].map(
    (diameter) => ({
      diameter,
      roughness: 0.1,
      cost: Math.round(1500 + 2 * diameter ** 1.5) / 100,
    }),
  );
  const problem = await problemOf(readFileSync('test/support/two-tanks.inp', 'utf8'), { catalogue });
  const { run } = await designedAndRun(problem, { method: 'THESIS', layout: 'CHOOSE', sizing: 'SPLIT' });
  expect(Math.min(...Object.values(run.least))).toBeGreaterThan(19.99);
});
