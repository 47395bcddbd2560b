// Designs for a model's whole run. Each is put back into the model, which EPANET then runs on its own.
import { describe, expect, test } from '@jest/globals';
import { design } from '../../../src/core/design/design.js';
import { analysePeriod } from '../../../src/core/hydraulics/period/analyse-period.js';
import { runCasesOf } from '../../../src/core/hydraulics/period/checked-run.js';
import { EpanetRunner } from '../../../src/core/hydraulics/period/epanet-run.js';
import { planAsGiven } from '../../../src/core/network/as-given.js';
import { modelOf } from '../../../src/core/network/model.js';
import { whenOpen } from '../../../src/core/network/period.js';
import { withoutStrandedPipes } from '../../../src/core/sizing/period/droppable-links.js';
import {
  brokenRules,
  designedAndRun,
  HILL_TOWN,
  openInEpanet,
  PRICES,
  problemOf,
  runInEpanet,
  withRows,
} from '../../support/whole-run.ts';

const asGiven = await runInEpanet(HILL_TOWN);
const priceOf = (diameter) => PRICES.find((size) => size.diameter === diameter).cost;
const ownCost = ({ links }) =>
  links.reduce((sum, { given, length }) => sum + priceOf(Math.round(1000 * given.diameter)) * length, 0);
const diameterOf = ({ links }, id) => links.find((link) => link.id === id).segments[0]?.diameter;

/** A pump, a main, a village and a tank. At midnight the tank alone could serve it. */
const village = (more = {}) =>
  withRows('[END]', {
    JUNCTIONS: ['Works 10 0', 'Village 20 20 day', 'Farm 25 4 day'],
    RESERVOIRS: ['Well 10'],
    TANKS: ['Tower 55 3 0 5 12 0'],
    PIPES: ['Main Works Village 1500 250 130', 'Riser Village Tower 700 250 130', 'Lane Village Farm 900 150 130'],
    PUMPS: ['Lift Well Works HEAD lift'],
    CURVES: ['lift 30 55'],
    PATTERNS: ['day 0.3 1.7 1.2 0.8'],
    TIMES: ['DURATION 24', 'HYDRAULIC TIMESTEP 2', 'PATTERN TIMESTEP 6', 'REPORT TIMESTEP 2'],
    OPTIONS: ['UNITS LPS'],
    ...more,
  });

async function cheapestByEnumeration(inp, runningCost = () => 0) {
  const model = await openInEpanet(inp);
  const given = model.run();
  let cheapest = Infinity;
  for (const main of PRICES)
    for (const riser of PRICES)
      for (const lane of PRICES) {
        const cost = 1500 * main.cost + 700 * riser.cost + 900 * lane.cost;
        if (cost >= cheapest) continue;
        for (const [id, { diameter }] of Object.entries({ Main: main, Riser: riser, Lane: lane }))
          model.setDiameter(id, diameter);
        const run = model.run();
        if (brokenRules(run, given).length === 0) cheapest = Math.min(cheapest, cost + runningCost(run));
      }
  return cheapest;
}

let plainDesign, plainCheapest;
const designedVillage = () => (plainDesign ??= problemOf(village()).then(designedAndRun));
const cheapestVillage = () => (plainCheapest ??= cheapestByEnumeration(village()));

describe('the cheapest of all designs that work', () => {
  test('keeps the pump main that midnight does not need', async () => {
    const { design } = await designedVillage();
    expect(design.cost.total).toBe(await cheapestVillage());
    const atMidnight = await designedAndRun(await problemOf(village(), { timeHours: 0 }));
    expect(atMidnight.design.period).toBeUndefined();
    expect(brokenRules(atMidnight.run, await runInEpanet(village()))).toContain('Tower runs down');
  });

  test('with a pump that the tank switches', async () => {
    const inp = village({
      CONTROLS: ['LINK Lift CLOSED IF NODE Tower ABOVE 4.5', 'LINK Lift OPEN IF NODE Tower BELOW 2.5'],
    });
    const { design } = await designedAndRun(await problemOf(inp));
    expect(design.cost.total).toBe(await cheapestByEnumeration(inp));
  });

  test('counts the energy where it has a price', async () => {
    const energy = { pricePerKilowattHour: 0.3, years: 20, discountRate: 0 };
    const presentValue = ({ kilowattHours }) => kilowattHours * 365 * 20 * 0.3;
    const { design, run } = await designedAndRun(await problemOf(village(), { energy }));
    expect(design.cost.pumpEnergy / presentValue(run)).toBeCloseTo(1, 3);
    expect(design.cost.total / (await cheapestByEnumeration(village(), presentValue))).toBeCloseTo(1, 3);
  });
});

describe('every option gives a design that works in the model', () => {
  test.each([
    { layout: 'CHOOSE', sizing: 'SPLIT', redundancy: 'CONNECTED', parallelLinks: true, segmentRounding: 6 },
    { layout: 'CHOOSE', sizing: 'SINGLE', redundancy: 'NONE' },
    { method: 'THESIS', layout: 'CHOOSE', sizing: 'SPLIT', redundancy: 'CONNECTED' },
  ])('%j', async (options) => {
    const problem = await problemOf(HILL_TOWN);
    const { design, run } = await designedAndRun(problem, options);
    expect(brokenRules(run, asGiven)).toEqual([]);
    expect(design.cost.total).toBeLessThan((options.method ? 1 : 0.7) * ownCost(problem));
    const loops = design.links.filter(({ role }) => role === 'LOOP').length;
    if (options.redundancy === 'NONE') expect(design.links).toHaveLength(9);
    else expect(loops).toBeGreaterThan(0);
    if (options.parallelLinks) expect(design.links.find(({ id }) => id === 'P7').standbySegments).toHaveLength(1);
  });

  test('leaves out the whole of a dead end, which stays in the model as closed pipes', async () => {
    const spur = [1, 2, 3, 4].map(
      (at) => `Spur${at} ${at === 1 ? 'Farm' : `End${at - 1}`} End${at} ${500 - 100 * at} 100 130`,
    );
    const inp = withRows(village(), { JUNCTIONS: [1, 2, 3, 4].map((at) => `End${at} 20 0`), PIPES: spur });
    const problem = await problemOf(inp);
    const sizing = {
      pipes: problem.links.map(({ id, given, length }) => (id === 'Spur1' ? [] : [{ ...given, length }])),
    };
    expect(withoutStrandedPipes(modelOf(problem), sizing).map((pipe) => pipe.length)).toEqual([1, 1, 1, 0, 0, 0, 0]);
    const { design, run } = await designedAndRun(problem, { layout: 'CHOOSE' });
    expect(design.links.map(({ id }) => id)).toEqual(['Main', 'Riser', 'Lane']);
    expect([Object.keys(run.flows).length, brokenRules(run, await runInEpanet(inp))]).toEqual([8, []]);
  });

  test('a velocity limit holds at every step', async () => {
    const { run } = await designedAndRun(await problemOf(village(), { limits: { minPressure: 20, maxVelocity: 0.9 } }));
    expect(run.fastest).toBeLessThan(0.901);
    expect((await designedVillage()).run.fastest).toBeGreaterThan(1);
  });

  test('a fire is met on top of the start of the run', async () => {
    const problem = await problemOf(village());
    problem.loadings = [{ id: 'fire', minPressure: 14, junctions: [{ id: 'Farm', extraDemand: 0.015 }] }];
    const { design, inp, run } = await designedAndRun(problem);
    const burning = await runInEpanet(withRows(inp, { DEMANDS: ['Farm 16.2'], TIMES: ['DURATION 0'] }));
    expect([burning.least.Farm > 14, brokenRules(run, await runInEpanet(village()))]).toEqual([true, []]);
    expect(design.states.map(({ loadingId }) => loadingId)).toEqual(['fire']);
    expect(design.states[0].junctions.find(({ id }) => id === 'Farm').pressure).toBeCloseTo(burning.least.Farm, 1);
  });

  test('lays a parallel pipe where a main has become too small', async () => {
    const grown = village().replace('Village Farm 900 150', 'Village Farm 900 50');
    const problem = await problemOf(grown, { toDesign: undefined, allowParallel: { all: true } });
    const { design, run } = await designedAndRun(problem);
    expect(design.links.filter(({ segments }) => segments.length > 0).map(({ id }) => id)).toEqual(['Lane']);
    expect(brokenRules(run, await runInEpanet(grown))).toEqual([]);
  });

  test('raises a tank where that is cheaper than pipe', async () => {
    const problem = await problemOf(village(), { limits: { minPressure: 38 } });
    expect((await design(problem)).violations[0]).toMatchObject({
      kind: 'MIN_PRESSURE',
      id: 'Farm',
      hours: expect.any(Number),
    });
    problem.sources[1].raiseCost = 500;
    const { design: raised, run } = await designedAndRun(problem);
    expect(raised.sources[1].raise).toBeGreaterThan(0);
    expect(brokenRules(run, await runInEpanet(village()), 38)).toEqual([]);
  });

  test('under supply, each failure at the peak leaves the reduced demand its pressure', async () => {
    const problem = await problemOf(HILL_TOWN);
    const { design, inp, run } = await designedAndRun(problem, { redundancy: 'SUPPLY', timeLimitSeconds: 4 });
    expect(brokenRules(run, asGiven)).toEqual([]);
    // Homes take 18 L/s times 1.8 and shops 11 times 1.4, more than at any other hour.
    expect(design.period.failureHours.map(Math.floor)).toEqual([7]);
    const step = run.hours.findIndex((hours) => Math.abs(hours - design.period.failureHours[0]) < 0.01);
    const atPeak = inp.replace(/^(Hilltop\s+74\s+)3\b/m, `$1${0.5 + 4.5 * run.levels.Hilltop[step]}`);
    const excused = design.redundancy.unprotectedLinks.map(({ linkId }) => linkId);
    expect(excused).toContain('P7');
    for (const id of ['P1', 'P2', 'P3', 'P4', 'P5', 'P6'].filter((each) => !excused.includes(each))) {
      const STATUS = [`${id} CLOSED`, `Lift ${run.flows.Lift[step] > 0 ? 'OPEN' : 'CLOSED'}`];
      const failed = withRows(atPeak, {
        STATUS,
        TIMES: ['DURATION 0', 'PATTERN START 7'],
        OPTIONS: ['DEMAND MULTIPLIER 0.7'],
      });
      expect([id, Math.min(...Object.values((await runInEpanet(failed)).least)) > 19.99]).toEqual([id, true]);
    }
  });
});

describe('the model as given', () => {
  test('is the design where there is no time to better it', async () => {
    const problem = await problemOf(HILL_TOWN);
    const outcome = await design(problem, { layout: 'KEEP' }, { shouldStop: () => true });
    expect(outcome.design.cost.total).toBeCloseTo(ownCost(problem), 6);
  });

  test('excuses a tank that runs down in it, but no further', async () => {
    const weak = village({ CURVES: ['lift 19 52'] });
    const before = await runInEpanet(weak);
    const { design, run } = await designedAndRun(await problemOf(weak));
    expect(design.period.tanks[0].requiredLevel).toBeLessThan(3 - 0.25 - 0.1);
    expect(brokenRules(run, before)).toEqual([]);
  });

  test('is designed at its own accuracy where it stops at ours', async () => {
    const problem = await problemOf(village({ OPTIONS: ['UNITS LPS', 'ACCURACY 0.1', 'UNBALANCED STOP'] }));
    const runner = await EpanetRunner.load();
    const run = runner.run.bind(runner);
    // EPANET's own run, cut short as it is where a step does not settle.
    runner.run = (model, each, plan, settings) =>
      run(model, each, plan, { ...settings, mostSteps: settings.ownAccuracy ? Infinity : 3 });
    const cases = runCasesOf(runner, modelOf(whenOpen(problem)), problem, planAsGiven(problem));
    expect(cases.map(({ ownAccuracy, asGiven }) => [ownAccuracy, asGiven.steps.at(-1).seconds])).toEqual([
      [true, 86_400],
    ]);
  });

  test('is not needed: pipes without a size are designed under the rules in full', async () => {
    const unsized = village().replaceAll(/ (250|150) 130/g, ' 0.0001 130');
    const { design } = await designedAndRun(await problemOf(unsized));
    expect(design.cost.total).toBe(await cheapestVillage());
    expect(design.period.kilowattHoursAsGiven).toBeUndefined();
  });
});

test('a control on pressure acts on the new pipes, in a model without a duration too', async () => {
  const boosted = withRows('[END]', {
    JUNCTIONS: ['Works 10 0', 'Town 20 30'],
    RESERVOIRS: ['Low 50', 'Well 10'],
    PIPES: ['Gravity Low Town 2000 300 130 0 CV', 'Main Works Town 10 300 130'],
    PUMPS: ['Booster Well Works HEAD lift'],
    CURVES: ['lift 30 45'],
    STATUS: ['Booster CLOSED'],
    CONTROLS: ['LINK Booster OPEN IF NODE Town BELOW 21'],
    OPTIONS: ['UNITS LPS'],
  });
  const { design, run } = await designedAndRun(await problemOf(boosted));
  expect([diameterOf(design, 'Gravity'), run.flows.Booster[0] > 20, run.least.Town > 20]).toEqual([0.05, true, true]);
  expect(design.states[0].junctions.find(({ id }) => id === 'Town').pressure).toBeCloseTo(run.least.Town, 1);
});

test('the summary and the series are those of EPANET', async () => {
  const problem = await problemOf(HILL_TOWN);
  const { design, run } = await designedAndRun(problem, { timeLimitSeconds: 1 });
  const results = await analysePeriod(problem, { plan: design });
  const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));
  const levels = run.levels.Hilltop.map((share) => 0.5 + 4.5 * share);
  expect(results.hours).toEqual(near(run.hours, 2));
  expect(results.levelsOf('Hilltop')).toEqual(near(levels, 2));
  expect(results.flowsOf('Lift')).toEqual(
    near(
      run.flows.Lift.map((flow) => flow / 1000),
      4,
    ),
  );
  expect(results.pressuresOf('Orchard')).toEqual(near(run.pressures.Orchard, 1));
  expect(results.summary).toEqual(design.period);

  const [[id, least]] = Object.entries(run.least).sort((a, b) => a[1] - b[1]);
  const hours = expect.closeTo(run.hours[run.pressures[id].indexOf(least)], 2);
  expect(design.period.bindingLimits).toContainEqual({
    kind: 'MIN_PRESSURE',
    id,
    hours,
    margin: expect.closeTo(least - 20, 1),
  });
  expect(design.period).toMatchObject({
    kilowattHours: expect.closeTo(run.kilowattHours, 0),
    kilowattHoursAsGiven: expect.closeTo(asGiven.kilowattHours, 0),
    tanks: [
      {
        id: 'Hilltop',
        startLevel: 3,
        lowestLevel: expect.closeTo(Math.min(...levels), 2),
        requiredLevel: expect.closeTo(2.775),
      },
    ],
  });
  expect(() => results.levelsOf('River')).toThrow('The network has no tank "River".');
});

test('a run is cut to its first week, and a pump site is refused', async () => {
  const problem = await problemOf(village().replace('DURATION 24', 'DURATION 400'));
  expect((await analysePeriod(problem)).summary).toMatchObject({ hours: 168, modelHours: 400 });
  problem.energy = { pricePerKilowattHour: 0.1, years: 20, discountRate: 0 };
  problem.pumps = [{ id: 'Lift', from: 'Well', to: 'Works', site: { efficiency: 0.7, costPerKilowatt: 100 } }];
  await expect(design(problem)).rejects.toThrow('Pump "Lift": site cannot be designed for a model\'s run.');
});
