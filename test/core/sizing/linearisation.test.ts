// The gradients of a run's limits, against finite differences of EPANET's runs.
import { expect, test } from '@jest/globals';
import { checkedRun, runCasesOf } from '../../../src/core/hydraulics/period/checked-run.js';
import { EpanetRunner } from '../../../src/core/hydraulics/period/epanet-run.js';
import { planAsGiven } from '../../../src/core/network/as-given.js';
import { modelOf } from '../../../src/core/network/model.js';
import { whenOpen } from '../../../src/core/network/period.js';
import { Linearisation } from '../../../src/core/sizing/period/linearisation.js';
import { openInEpanet, problemOf, withRows } from '../../support/whole-run.ts';

/** Two tanks, a loop, and a zone with an emitter behind a PRV. Nothing switches, so the run is smooth. */
const TOWN = withRows('[END]', {
  JUNCTIONS: ['W 10 0', 'A 20 10 day', 'B 25 8 day', 'C 22 6 day', 'D 5 0', 'E 0 3 day'],
  RESERVOIRS: ['R 10'],
  TANKS: ['T 55 4 0 9 16 0', 'U 54 4 0 9 12 0'],
  PIPES: [
    '1 W A 900 200 130',
    '2 A B 600 150 130',
    '3 A C 700 150 130',
    '4 B C 500 100 130',
    '5 B T 400 150 130',
    '6 C U 400 100 130',
    '7 D E 800 80 130',
  ],
  PUMPS: ['P R W HEAD lift'],
  VALVES: ['V C D 100 PRV 30'],
  EMITTERS: ['E 0.5'],
  CURVES: ['lift 30 55'],
  PATTERNS: ['day 0.4 1.6 1.2 0.8'],
  TIMES: ['DURATION 24', 'HYDRAULIC TIMESTEP 0:15', 'PATTERN TIMESTEP 6'],
  OPTIONS: ['UNITS LPS', 'ACCURACY 0.00001'],
});

test('predict what narrowing each pipe does to pressures and to tank levels hours later', async () => {
  const problem = await problemOf(TOWN);
  const [model, runner, plan] = [modelOf(whenOpen(problem)), await EpanetRunner.load(), planAsGiven(problem)];
  const [runCase] = runCasesOf(runner, model, problem, plan);
  const linearisation = new Linearisation(model, checkedRun(model, runCase, runCase.asGiven));
  const unchanged = new Float64Array(model.graph.linkCount + model.graph.sourceCount);
  const constraints = linearisation.constraintsBrokenBy(unchanged, { bound: Infinity, most: Infinity });
  const checked = constraints.filter(({ kind }) => kind === 'MIN_PRESSURE' || kind === 'TANK_NOT_REFILLED');
  expect(checked).toHaveLength(8);

  const epanet = await openInEpanet(TOWN);
  const valueIn = (run, { kind, index, step }) =>
    kind === 'MIN_PRESSURE'
      ? run.pressures[model.graph.nodeIds[index]][step]
      : 9 * run.levels[model.graph.nodeIds[index]][step];
  const before = epanet.run();
  plan.links.forEach(({ id, segments: [pipe] }, link) => {
    epanet.setDiameter(id, 980 * pipe.diameter);
    const after = epanet.run();
    epanet.setDiameter(id, 1000 * pipe.diameter);
    const response = linearisation.responses.of(link, [{ ...pipe, diameter: 0.98 * pipe.diameter }]);
    for (const constraint of checked) {
      const actual = valueIn(after, constraint) - valueIn(before, constraint);
      expect(Math.abs(constraint.gradient[link] * response - actual)).toBeLessThan(0.1 * Math.abs(actual) + 0.002);
    }
  });
});
