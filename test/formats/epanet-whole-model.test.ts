import { describe, expect, test } from '@jest/globals';
import { epanetNetwork } from '../../src/core/hydraulics/epanet/epanet-network.js';
import { runInp } from '../../src/core/hydraulics/epanet/inp-run.js';
import { exportDesign, exportProblem } from '../../src/formats/export/export.js';
import { nextPhase } from '../../src/formats/results/next-phase.js';
import { inp, PIPES, read } from '../support/epanet-files.ts';
import { epanetRun, expectSameRun, wholeModel } from '../support/epanet-runs.ts';
import { imported, textOf } from '../support/files.ts';

const HYDRAULICS = ['heads', 'flows', 'power'];
const written = async (problem, options = {}) => textOf(await exportProblem(problem, 'INP', options));
const throughFile = async (problem) =>
  (await imported({ 'a.json': textOf(await exportProblem(problem, 'JSON')) })).problem;
const linesOf = (text) => text.split('\n').map((line) => line.replace(/\s+/g, ' ').trim());
const messages = ({ warnings }) => warnings.map(({ message }) => message).join('\n');

describe('a model that is imported and written again runs as the original does', () => {
  test.each([
    ['LPS', [], undefined],
    ['GPM', [], undefined],
    ['GPM', ['SPECIFIC GRAVITY 1.2'], 1.7],
    ['CMH', ['PRESSURE KPA', 'SPECIFIC GRAVITY 0.9'], 8.8],
    ['LPS', ['SPECIFIC GRAVITY 1.2', 'BACKFLOW ALLOWED NO'], undefined],
    ['LPS', ['PRESSURE BAR', 'DEMAND MODEL PDA', 'MINIMUM PRESSURE 0.5', 'REQUIRED PRESSURE 4.2'], 0.098],
    ['GPM', ['PRESSURE METERS', 'HEADLOSS D-W', 'VISCOSITY 1.3', 'HEADERROR 0.001'], 1],
  ])('in %s with %j, through a problem file', async (unit, options, perMetre) => {
    const sections = wholeModel(unit, options, perMetre);
    if (options.includes('HEADLOSS D-W')) sections.PIPES = sections.PIPES.map((row) => row.replace(' 120 ', ' 0.5 '));
    const steps = await expectSameRun(inp(sections), await written(await throughFile((await read(sections)).problem)));
    expect(steps.at(-1).seconds).toBe(48 * 3600);
    // The controls, rules and patterns all come into play.
    for (const id of ['U', 'Spare', 'P5', 'P8', 'Loss']) {
      expect([id, new Set(steps.map(({ flows }) => flows[id] === 0)).size]).toEqual([id, 2]);
    }
  });

  test.each([0, 7.25, 20])('when it was taken at hour %d', async (timeHours) => {
    const { problem } = await read(wholeModel(), { timeHours });
    expect(problem.operation.momentHours).toBe(timeHours);
    await expectSameRun(inp(wholeModel()), await written(await throughFile(problem)));
  });

  test("with a reservoir's pattern that starts at zero", async () => {
    const sections = {
      JUNCTIONS: ['A -50 5', 'B -50 3'],
      RESERVOIRS: ['R 2 tide'],
      PATTERNS: ['tide 0 1 -1'],
      TIMES: ['DURATION 3'],
      OPTIONS: ['UNITS GPM'],
    };
    const steps = await expectSameRun(inp(sections), await written((await read(sections)).problem));
    expect(steps.map(({ heads }) => heads.R)).toEqual([0, 2, -2, 0]);
  });

  test('with the least range of pressure that EPANET takes, and a rule that does nothing', async () => {
    const OPTIONS = ['UNITS GPM', 'MINIMUM PRESSURE 0', 'REQUIRED PRESSURE 0.1'];
    const sections = { OPTIONS, RULES: ['RULE Idle', 'IF SYSTEM TIME > 1'], TIMES: ['DURATION 2'] };
    const text = await written(await throughFile((await read(sections)).problem));
    expect(linesOf(text)).toContain('REQUIRED PRESSURE 0.1');
    await expectSameRun(inp(sections), text);
  });

  test('with a positional valve under control', async () => {
    const sections = {
      PIPES: [PIPES[0]],
      VALVES: ['V A B 50 PCV 60 2 opening'],
      CURVES: ['opening 30 10', 'opening 70 50', 'opening 100 100'],
      CONTROLS: ['LINK V 20 AT TIME 1', 'LINK V 85 AT TIME 2'],
      RULES: ['RULE 1', 'IF VALVE V SETTING > 80', 'THEN VALVE V SETTING IS 50'],
      TIMES: ['DURATION 3'],
    };
    await expectSameRun(inp(sections), await written((await read(sections)).problem));
  });

  test('in the text that a design is checked with, which holds no name of the user', async () => {
    const { problem } = await read(wholeModel());
    const text = runInp(epanetNetwork(problem), { flowUnit: 'LPS', nodeName: String, edgeName: String });
    await expectSameRun(inp(wholeModel()), text, HYDRAULICS);
    expect(text).not.toMatch(/Night|tariff|lift|worn|Homes|;/);
  });
});

describe('what an import holds', () => {
  test('pressures become heads, times seconds and percentages fractions', async () => {
    const { operation, valves, pumps, junctions, sources, servicePressure } = await read(
      wholeModel('GPM', ['SPECIFIC GRAVITY 1.2'], 1),
    );
    const feet = (psi) => expect.closeTo(psi / 0.4333 / 1.2, 6);
    expect(valves[0].setting).toEqual(feet(25));
    expect(operation.controls.slice(1, 5)).toEqual([
      { link: 'U', setting: 1.05, node: 'T', below: 6.5 },
      { link: 'P5', status: 'OPEN', node: 'D', below: feet(41) },
      { link: 'P5', status: 'CLOSED', clockTime: 23.5 * 3600 },
      { link: 'V', setting: feet(18), time: 5400 },
    ]);
    expect(operation.rules[0].conditions.slice(1)).toEqual([
      { join: 'OR', object: 'SYSTEM', attribute: 'CLOCKTIME', relation: '<', value: 5.5 * 3600 },
      { object: 'NODE', id: 'B', attribute: 'PRESSURE', relation: '>', value: feet(38) },
    ]);
    expect(operation.pumpEnergy).toEqual({ efficiency: 0.65, pricePerKilowattHour: 0.2, pricePattern: 'tariff' });
    expect(pumps[0].energy.efficiencyCurve[1]).toEqual({ flow: 400, efficiency: 0.7 });
    expect(junctions[1].demands).toEqual([{ base: 80, pattern: 'day' }]);
    expect(sources[1].tank).toMatchObject({ minLevel: 1.625, diameter: 29.25, minVolume: 686.5625 });
    expect(servicePressure).toBe('WHERE_DRAWN');
  });

  test('volumes in feet become cubic metres', async () => {
    const { problem } = await read({
      TANKS: ['T 50 1 0 5 10 1000'],
      PIPES: [...PIPES, 'P3 B T 1 9 99'],
      OPTIONS: ['UNITS GPM'],
    });
    expect(problem.sources[1].tank.minVolume).toBeCloseTo(28.316846592, 8);
  });

  test('a pipe to design keeps its size, and a closed one is designed only if it can open', async () => {
    const sections = {
      PIPES: [...PIPES, 'Shut A B 9 100 130 0 Closed', 'Later A B 9 80 130 0 Closed', 'New A B 9 0.0001 130'],
      CONTROLS: ['LINK Later OPEN AT TIME 2', 'LINK Shut OPEN AT TIME 2 DISABLED'],
      TIMES: ['DURATION 5'],
    };
    const shape = ({ links }) =>
      links.slice(1).map(({ existing, given, closed }) => [existing?.diameter, given?.diameter, closed]);
    const run = await read(sections, { toDesign: { all: true } });
    expect(shape(run)).toEqual([
      [undefined, 200, undefined],
      [100, undefined, true],
      [undefined, 80, true],
      [undefined, undefined, undefined],
    ]);
    expect(run.warnings).toContain('are not designed: "Shut".');
    expect(shape(await read(sections, { toDesign: { all: true }, timeHours: 0 }))[2]).toEqual([80, undefined, true]);
  });

  test('a run of too many steps is taken at its start, with a warning', async () => {
    const { operation, warnings } = await read({ TIMES: ['DURATION 24', 'HYDRAULIC TIMESTEP 1 SEC'] });
    expect(operation.momentHours).toBe(0);
    expect(warnings).toContain('86,400 steps; the limit for a whole run is 20,160');
  });

  test.each([
    [undefined, undefined, /not in the cost.*--energy-years/],
    [
      { years: 30 },
      { pricePerKilowattHour: 0.2, years: 30, discountRate: 0.05, useTariffs: true },
      /30 years, discounted at 5%/,
    ],
    [
      { pricePerKilowattHour: 0.1 },
      { pricePerKilowattHour: 0.1, years: 20, discountRate: 0.05 },
      /20 years, discounted at 5%/,
    ],
  ])('the energy option %j', async (energy, pricing, warning) => {
    const result = await read(wholeModel(), { energy });
    expect(result.energy).toEqual(pricing);
    expect(result.warnings).toMatch(warning);
  });

  test('a price of energy for one moment is said not to count', async () => {
    const { warnings } = await read(wholeModel(), { timeHours: 0, energy: { pricePerKilowattHour: 0.1 } });
    expect(warnings).toContain('in the cost only where');
  });

  test('years of energy need a price from somewhere', () =>
    expect(read({}, { energy: { years: 10 } })).rejects.toThrow('--energy-price'));
});

describe('what is given back', () => {
  test('text that we do not interpret is intact, also the second time round', async () => {
    const sections = wholeModel();
    const text = await written(await throughFile((await read(sections)).problem));
    const kept = [
      'TITLE',
      'TAGS',
      'QUALITY',
      'SOURCES',
      'REACTIONS',
      'MIXING',
      'REPORT',
      'LABELS',
      'BACKDROP',
      'CURVES',
      'PATTERNS',
      'DEMANDS',
      'COORDINATES',
      'VERTICES',
    ];
    const others = [
      ';Lower zone',
      'A 10 0 ;Pump house',
      'U R A HEAD lift SPEED 0.95',
      'LINK U CLOSED IF NODE T ABOVE 5.5 ;Float switch',
      'RULE Night',
      'DEMAND CHARGE 4',
      'QUALITY Chlorine mg/L',
      'QUALITY TIMESTEP 0:03',
      'PATTERN day',
      'TRIALS 150',
    ];
    const lines = linesOf(text);
    expect([...kept.flatMap((name) => sections[name]), ...others].filter((line) => !lines.includes(line))).toEqual([]);
    expect(linesOf(await written((await imported({ 'b.inp': text })).problem)).sort()).toEqual(lines.sort());
  });

  test('rows that name files are left out, with a warning', async () => {
    const OPTIONS = ['UNITS LPS', 'HYDRAULICS SAVE secret.hyd', 'MAP secret.map'];
    const { problem, warnings } = await read({
      OPTIONS,
      REPORT: ['FILE secret.rpt'],
      BACKDROP: ['FILE \\\\secret\\plan.bmp'],
    });
    expect(warnings.match(/must not name a file/g)).toHaveLength(4);
    expect(await written(problem)).not.toContain('secret');
  });

  test('kept text that was never checked cannot change the hydraulics', async () => {
    const sections = {
      PIPES: [PIPES[1]],
      PUMPS: ['U R A HEAD lift'],
      CURVES: ['lift 9 30'],
      PATTERNS: ['high 3'],
      EMITTERS: ['B 0.1'],
    };
    const { problem } = await read(sections);
    problem.epanet.comments = [
      { section: 'JUNCTIONS', id: 'A', above: ['\n[DEMANDS]\nA 50'], beside: `${'é'.repeat(799)} X 1 1` },
    ];
    problem.epanet.sections = {
      TITLE: ['"[DEMANDS]"', 'A 50'],
      OPTIONS: ['DEMAND MULTIPLIER 9', 'PATTERN high', '"EMITTER" EXPONENT 1'],
      TIMES: ['DURATION 5'],
      CURVES: ['"lift" 20 5'],
    };
    await expectSameRun(inp(sections), await written(problem));
  });

  test('a named loading is one steady state', async () => {
    const { problem } = await read(wholeModel());
    const file = await exportProblem({ ...problem, loadings: [{ id: 'peak', demandFactor: 2 }] }, 'INP', {
      loadingId: 'peak',
    });
    expect(textOf(file)).not.toMatch(/\[TANKS\]|\[PATTERNS\]|\[CONTROLS\]/);
    expect(linesOf(textOf(file))).toContain('B 12 5.5');
    expect(messages(file)).toContain('tanks are fixed heads');
  });

  test.each(['XLSX', 'NODES_CSV', 'GEOJSON'])('%s says that it cannot hold the run', async (format) => {
    const file = await exportProblem((await read(wholeModel(), { toDesign: { all: true } })).problem, format);
    expect(messages(file)).toMatch(/leaves out the duration.*patterns, controls, rules/);
    if (format !== 'GEOJSON') return;
    const again = await imported({ 'a.geojson': textOf(file) });
    expect([again.operation, again.links.length, again.pumps.length]).toEqual([undefined, 8, 2]);
  });
});

describe('a design in the whole model', () => {
  const sizes = ({ links }, id, ...shares) => {
    const { length, given, existing } = links.find((link) => link.id === id);
    return {
      id,
      segments: shares.map((share) => ({ ...(given ?? existing), length: share * length })),
      standbySegments: [],
    };
  };
  const designOf = (links, sources = []) => ({ links, sources, pumps: [] });
  const quiet = () => ({ ...wholeModel(), LEAKAGE: [] });

  test('split pipes keep their controls, reactions and tags, also into the next phase', async () => {
    const ids = ['P2', 'P5', 'P8'];
    const { problem } = await read(quiet(), { toDesign: { ids } });
    const design = designOf(ids.map((id) => sizes(problem, id, 0.25, 0.75)));
    const file = await exportDesign(problem, design, 'INP');
    await expectSameRun(inp(quiet()), textOf(file), ['heads']);
    const lines = linesOf(textOf(file));
    expect(lines).toEqual(
      expect.arrayContaining([
        'WALL P2_1 -0.1',
        'WALL P2_2 -0.1',
        'LINK P2_2 iron',
        'LINKS P2_2',
        'LINK P8_1 OPEN AT TIME 3:30',
      ]),
    );
    expect(messages(file)).toContain('only hour 0 of it was checked');
    expect(await written(await throughFile(nextPhase(problem, design)))).toBe(textOf(file));
  });

  test('a parallel pipe shuts with the pipe beside it', async () => {
    const { problem } = await read(quiet());
    const steps = await epanetRun(textOf(await exportDesign(problem, designOf([sizes(problem, 'P8', 1)]), 'INP')));
    expect(steps.map(({ flows }) => flows.P8_parallel)).toEqual(steps.map(({ flows }) => expect.closeTo(flows.P8, 3)));
    expect([steps[0].flows.P8, steps.some(({ flows }) => flows.P8 > 0.1)]).toEqual([0, true]);
  });

  test('a pipe that is not built stays closed, and the rules act as they would on a closed pipe', async () => {
    const rule = (then) => [
      'RULE 1',
      'IF SYSTEM TIME >= 2',
      'OR PIPE Gone FLOW > 1',
      'AND SYSTEM TIME < 4',
      'AND PIPE Gone STATUS IS CLOSED',
      then,
      'ELSE PIPE Side STATUS IS CLOSED',
    ];
    const model = (status, then, CONTROLS) => ({
      PIPES: [...PIPES, 'Side A B 500 100 130', `Gone R B 100 100 130 0 ${status}`],
      CONTROLS: ['LINK Side OPEN AT TIME 3', ...CONTROLS],
      RULES: rule(then),
      TIMES: ['DURATION 6'],
    });
    const { problem } = await read(model('Open', 'THEN PIPE Gone STATUS IS OPEN', ['LINK Gone OPEN AT TIME 1']), {
      toDesign: { ids: ['Gone'] },
    });
    const file = await exportDesign(problem, designOf([]), 'INP');
    const steps = await expectSameRun(inp(model('Closed', 'THEN PIPE Gone STATUS IS CLOSED', [])), textOf(file), [
      'flows',
    ]);
    expect(steps.filter(({ flows }) => flows.Side > 0).map(({ seconds }) => seconds / 3600)).toEqual([0, 3]);
    expect(linesOf(textOf(file))).toContain('Gone R B 100 100 130 0 CLOSED ;Not built in this design');
    expect(messages(file)).toMatch(/no longer name.*"Gone"[^]*does without 1 pipe/);
  });

  test('a raised tank or reservoir is higher by the same at every step', async () => {
    const sections = {
      RESERVOIRS: ['R 100 tide', '[TANKS]', 'T 95 3 0 9 30 0'],
      PIPES: [...PIPES, 'P3 B T 900 100 130'],
      PATTERNS: ['tide 0.98 1.1'],
      RULES: ['RULE 1', 'IF TANK T HEAD > 98.05', 'THEN PIPE P2 STATUS IS CLOSED'],
      TIMES: ['DURATION 6'],
    };
    const { problem } = await read(sections);
    const design = designOf(
      [],
      problem.sources.map(({ id, head }) => ({ id, head: head + 7 })),
    );
    const [before, after] = [
      await epanetRun(inp(sections)),
      await epanetRun(textOf(await exportDesign(problem, design, 'INP'))),
    ];
    expect(before.some(({ flows }) => flows.P2 === 0)).toBe(true);
    expect(after.map(({ heads }) => [heads.R - 7, heads.T - 7])).toEqual(
      before.map(({ heads }) => [expect.closeTo(heads.R, 4), expect.closeTo(heads.T, 4)]),
    );
  });
});
