import { expect, test } from '@jest/globals';
import { Project, Workspace } from 'epanet-js';
import { planFromFile } from '../../src/formats/results/read-design.js';
import * as pipewright from '../../src/index.js';
import { imported, textOf } from '../support/files.ts';
import { tankScheme } from '../support/tank-scheme.ts';

const { design, designToFile, exportDesign, problemFromFile } = pipewright;
const [DEMAND, PRESSURE, VOLUME, FLOW] = [9, 11, 24, 8];

async function designed(file) {
  const problem = problemFromFile(file);
  const outcome = await design(problem, { layout: 'KEEP', redundancy: 'NONE' }, { threads: 1 });
  return { problem, found: outcome.design, inp: await exportDesign(problem, outcome.design, 'INP') };
}

/** Each step of the file's run, from EPANET alone. */
async function runOf(inp, pumpIds = []) {
  const workspace = new Workspace();
  await workspace.loadModule();
  workspace.writeFile('in.inp', textOf(inp));
  const model = new Project(workspace);
  model.open('in.inp', 'out.rpt', 'out.bin');
  model.openH();
  model.initH(0);
  const at = (id, what) => model.getNodeValue(model.getNodeIndex(id), what);
  const steps = [];
  do {
    const hours = model.runH() / 3600;
    const pumped = pumpIds.map((id) => model.getLinkValue(model.getLinkIndex(id), FLOW));
    const drawn = ['A_outlet', 'B', 'C'].reduce((sum, id) => sum + at(id, DEMAND), 0);
    steps.push({
      hours,
      drawn,
      pumped,
      held: at('A_tank', VOLUME),
      least: Math.min(at('B', PRESSURE), at('C', PRESSURE)),
    });
  } while (model.nextH() > 0);
  return steps;
}

test.each([
  [12, 6, 0.5, 172.8],
  [8, 20, 0.6, 207.36],
  [24, 7.5, 0.6875, 237.6],
  [24, 24, 0.1, 0],
])(
  'filled for %d hours and drawn for %d, a tank of just the volume needed lasts',
  async (fillHours, drawHours, daysOfDemand, swing) => {
    const { found, inp } = await designed(tankScheme({ fillHours, drawHours, daysOfDemand }));
    expect(found.verification.day).toEqual({ hours: 48, isSolved: true, tooSmallCount: 0, failingCount: 0 });
    expect(found.tanks[0].day).toMatchObject({ neededVolume: expect.closeTo(swing), isTooSmall: false, refills: true });

    const steps = await runOf(inp);
    const held = steps.map((step) => step.held);
    expect(steps.at(-1)).toMatchObject({ hours: 48, held: expect.closeTo(held[0], 1) });
    expect(Math.min(...held)).toBeGreaterThan(1);
    expect(Math.max(...held) - Math.min(...held)).toBeCloseTo(swing, 1);
    for (const { hours, drawn } of steps) expect(drawn).toBeCloseTo(hours % 24 < drawHours ? 96 / drawHours : 0);
    const least = Math.min(...steps.filter(({ drawn }) => drawn > 0).map((step) => step.least));
    expect(least).toBeGreaterThanOrEqual(7);
    expect(found.tanks[0].day.leastMargin).toBeCloseTo(least - 7);
  },
);

test('a tank that is too small for its hours is named, with the volume that would do', async () => {
  const { problem, found, inp } = await designed(tankScheme({ daysOfDemand: 0.25 }));
  // It starts with 86.4 m³ and its reserve, and loses 16 less 8 L/s.
  const emptyAtHours = expect.closeTo((86.4 * 1.01) / 28.8);
  expect(found.tanks[0].day).toMatchObject({ isTooSmall: true, neededVolume: expect.closeTo(172.8), emptyAtHours });
  expect(designToFile(problem, found).checked.join(' ')).toContain(
    '1 tank is too small for these hours, which need 0.5 days of demand in place of 0.25.',
  );
  expect(inp.warnings).toContainEqual(
    expect.objectContaining({
      needsAction: true,
      message: 'The tank at "A" is too small for the hours, and needs 172.80 m³.',
    }),
  );
});

test('a pump runs in the hours of its side of the tank, with a valve beyond it, and an empty site is a pipe', async () => {
  const { junctions, links } = tankScheme();
  const joint = (id, elevation) => ({ id, elevation, demand: 0, minPressure: 0, tank: 'FORBIDDEN' });
  const site = { efficiency: 0.7, costPerKilowatt: 100 };
  const { problem, found, inp } = await designed(
    tankScheme(
      { maxHeight: 2 },
      {
        energy: { pricePerKilowattHour: 0.1, years: 10, discountRate: 0 },
        sources: [{ id: 'R', head: 95 }],
        junctions: [...junctions, joint('R2', 90), joint('A2', 100), joint('B2', 100), joint('C2', 90)],
        links: [
          { ...links[0], from: 'R2' },
          { ...links[1], to: 'A2' },
          { ...links[2], from: 'B2', to: 'C2' },
        ],
        pumps: [
          { id: 'lift', from: 'R', to: 'R2', site },
          { id: 'boost', from: 'A', to: 'A2', site },
          { id: 'spare', from: 'B', to: 'B2', site },
        ],
        valves: [{ id: 'drop', from: 'C2', to: 'C', type: 'PBV', diameter: 100, setting: 3 }],
      },
    ),
  );
  expect(found.verification.day).toMatchObject({ isSolved: true, failingCount: 0 });
  const steps = await runOf(inp, ['lift', 'boost']);
  expect(steps.map(({ pumped }) => pumped)).toEqual(
    Array.from({ length: 49 }, (_, hour) =>
      [hour % 24 < 12 ? 8 : 0, hour % 24 < 6 ? 12 : 0].map((flow) => expect.closeTo(flow)),
    ),
  );
  expect(textOf(inp)).toMatch(/^spare\tB\tB2\t0.1\t.*CV/m);
  expect(textOf(await exportDesign(problem, found, 'QUANTITIES_CSV'))).not.toContain('spare');
});

test('in feet, tanks are in US gallons, in the problem, its tables and the design that is read back', async () => {
  const prices = [
    { volume: 0, cost: 0 },
    { volume: 10_000, cost: 5000 },
    { volume: 10_000, cost: 6000 },
    { volume: 20_000, cost: 8000 },
  ];
  const file = tankScheme({ prices, costPerHeight: 0.01 }, { units: { flow: 'GPM', length: 'FT', diameter: 'MM' } });
  const { problem, found } = await designed(file);
  const saved = designToFile(problem, found);
  // Half a day of 4 gallons a minute, at half a unit each.
  const [{ height }] = saved.tanks;
  const cost = expect.closeTo(1440 * (1 + 0.01 * height));
  expect(saved.tanks).toMatchObject([{ junction: 'A', volume: expect.closeTo(2880), outlets: ['BA'], cost }]);
  expect(textOf(await exportDesign(problem, found, 'QUANTITIES_CSV'))).toMatch(/Tank at A, [\d.]+ ft high",,2880,gal,/);
  const { features } = JSON.parse(textOf(await exportDesign(problem, found, 'GEOJSON')));
  expect(features[1].properties).toMatchObject({ id: 'A', tankVolume: expect.closeTo(2880), servedByTankAt: 'A' });

  const plan = planFromFile(problem, saved);
  expect(plan.tanks[0].volume).toBeCloseTo(2880 * 0.003785411784, 6);
  const [{ junctions }] = await pipewright.analyse(problem, { plan });
  expect(junctions.map(({ head }) => head)).toEqual(
    found.states[0].junctions.map(({ head }) => expect.closeTo(head, 3)),
  );
  expect(() => planFromFile(problem, { ...saved, tanks: [{ ...saved.tanks[0], outlets: ['BC'] }] })).toThrow(
    'name "BC", which does not end at its junction',
  );

  for (const format of ['XLSX', 'GEOJSON'] as const) {
    const { name, content } = await pipewright.exportProblem(problem, format);
    const read = await imported({ [name]: content });
    expect([read.storage, read.junctions.map(({ tank }) => tank)]).toEqual([
      file.storage,
      [undefined, 'FORBIDDEN', 'FORBIDDEN'],
    ]);
  }
});

test('what would be wrong for a design with tanks is refused', async () => {
  const { problem, found } = await designed(tankScheme());
  expect(() => pipewright.nextPhase(problem, found)).toThrow('A design with new tanks has no next phase');
  await expect(pipewright.analyseFailures(problem, found)).rejects.toThrow('new tanks');
  await expect(pipewright.analyseFireFlows(problem, found)).rejects.toThrow('new tanks');
});

test("an isolation valve at a tank's outlet stands beside the tank's junction", async () => {
  const { links } = tankScheme();
  const problem = problemFromFile(
    tankScheme(
      {},
      { links: [...links, { id: 'AC', from: 'A', to: 'C', length: 400 }], shutOffs: { maxDemand: 8, valveCost: 1 } },
    ),
  );
  const { design: found } = await design(problem, { layout: 'KEEP', redundancy: 'NONE' }, { threads: 1 });
  expect(found.isolationValves.length).toBeGreaterThan(0);
  expect(planFromFile(problem, designToFile(problem, found)).isolationValves).toHaveLength(
    found.isolationValves.length,
  );
});

test.each([
  [{ fillHours: 25 }, 'storage.fillHours must be at most 24, but is 25.'],
  [{ prices: [{ volume: 9, cost: 1 }] }, 'storage.prices must have at least two volumes'],
  [{ prices: [9, 5].map((volume) => ({ volume, cost: 1 })) }, 'storage.prices[1].volume is below the one before it'],
  [{ prices: [0, 5, 5, 5].map((volume) => ({ volume, cost: 1 })) }, 'storage.prices[3].volume has a third price'],
])('storage of %j is refused', (storage, message) => {
  expect(() => problemFromFile(tankScheme(storage))).toThrow(message);
});
