import { describe, expect, test } from '@jest/globals';
import iconv from 'iconv-lite';
import { exportProblem } from '../../src/formats/export/export.js';
import { expectEpanetHeads, inp, PIPES, read } from '../support/epanet-files.ts';
import { epanetHeads, imported, messagesOf, textOf } from '../support/files.ts';

const demands = ({ junctions }) => junctions.map((junction) => junction.demand);

describe('text', () => {
  const named = (title, id) => inp({ TITLE: [title], JUNCTIONS: [`${id} 10 5`], PIPES: [`P1 R ${id} 1000 300 130`] });

  test.each([
    ['utf-8', 'Réseau 管网', '水塔é'],
    ['utf-16le', 'Réseau 管网', '水塔é'],
    ['windows-1252', 'Red de Logroño – 5 €', 'Depósito'],
    ['gbk', '供水管网模型', '节点一二三四五六七八九十甲乙'],
    ['windows-1251', 'Водопровод', 'Узел1'],
  ])('ids and titles in %s come in and go out', async (encoding, title, id) => {
    const first = await imported({ 'a.inp': iconv.encode(named(title, id), encoding) });
    const again = await imported({ 'b.inp': (await exportProblem(first.problem, 'INP')).content });
    for (const { name, junctions, links } of [first, again])
      expect([name, junctions[0].id, links[0].to]).toEqual([title, id, id]);
    expect(first.warnings.includes(`read as ${encoding}`)).toBe(!encoding.startsWith('utf'));
  });

  test('a line in Latin-1 among UTF-8 is read, with a warning', async () => {
    const bytes = Buffer.concat([Buffer.from(named('Réseau', 'Dépôt')), Buffer.from('[DEMANDS]\nDépôt 9', 'latin1')]);
    const { name, junctions, warnings } = await imported({ 'a.inp': bytes });
    expect([name, junctions[0].id, junctions[0].demand]).toEqual(['Réseau', 'Dépôt', 9]);
    expect(warnings).toContain('line 12: Lines such as this are not UTF-8');
  });

  test('a named encoding replaces the guess', async () => {
    const { name } = await imported(
      { 'a.inp': iconv.encode(named('Łódź', 'A'), 'windows-1250') },
      { encoding: 'windows-1250' },
    );
    expect(name).toBe('Łódź');
  });

  test('a byte-order mark, CRLF and NUL padding change nothing', async () => {
    expect(await imported({ 'a.inp': `\ufeff${inp().replaceAll('\n', '\r\n')}\0\0\0\0` })).toEqual(await read());
  });

  test('ids in quotes may hold spaces', async () => {
    expect((await imported({ 'a.inp': named('T', '"Main Street"') })).links[0].to).toBe('Main Street');
  });
});

describe('units', () => {
  test('without a UNITS line, GPM and feet apply and a warning says so', async () => {
    const { units, warnings } = await read({ OPTIONS: [] });
    expect(units).toEqual({ flow: 'GPM', length: 'FT', diameter: 'IN' });
    expect(warnings).toContain('no UNITS line');
  });

  test('the flow unit of the options applies only to a model that names none', async () => {
    const options = { units: { flow: 'CMH' } };
    expect((await read({ OPTIONS: [] }, options)).units).toEqual({ flow: 'CMH', length: 'M', diameter: 'MM' });
    expect((await read({}, options)).units.flow).toBe('LPS');
  });

  test('the legacy UNITS SI means litres a second', async () => {
    expect((await read({ OPTIONS: ['UNITS SI'] })).units.flow).toBe('LPS');
  });

  test.each(
    Object.entries({
      CFS: 0.1,
      GPM: 50,
      MGD: 0.1,
      IMGD: 0.1,
      AFD: 0.2,
      LPS: 5,
      LPM: 300,
      MLD: 0.5,
      CMH: 20,
      CMD: 400,
      CMS: 0.005,
    }),
  )('a model in %s gives the heads that EPANET gives', async (unit, scale) => {
    const diameter = /^(L|ML|CM)/.test(unit) ? 250 : 10;
    const pipes = [`P1 R A 1000 ${diameter} 130 2`, `P2 A B 500 ${diameter} 100`];
    const { units } = await expectEpanetHeads({
      PIPES: pipes,
      OPTIONS: [`UNITS ${unit}`, `DEMAND MULTIPLIER ${scale}`],
    });
    expect(units.flow).toBe(unit);
  });

  test('Darcy-Weisbach roughness in US units is in thousandths of a foot', async () => {
    const options = ['UNITS CFS', 'HEADLOSS D-W', 'VISCOSITY 1.3'];
    const { problem } = await expectEpanetHeads({
      PIPES: ['P1 R A 1000 14 0.5', 'P2 A B 500 8 0.5'],
      OPTIONS: options,
    });
    expect(problem.links[0].existing.roughness).toBeCloseTo(0.0001524, 12);
  });

  test('Chezy-Manning gives the heads that EPANET gives', async () => {
    await expectEpanetHeads({
      PIPES: ['P1 R A 1000 100 0.011', 'P2 A B 500 80 0.013'],
      OPTIONS: ['UNITS LPS', 'HEADLOSS C-M'],
    });
  });

  test.each([
    [['UNITS GPM'], 3],
    [['UNITS GPM', 'SPECIFIC GRAVITY 1.2'], 3],
    [['UNITS LPS', 'PRESSURE KPA', 'EMITTER EXPONENT 0.7'], 120],
  ])('valve settings and emitters under %j become heads', async (OPTIONS, diameter) => {
    await expectEpanetHeads({
      JUNCTIONS: ['A 10 5', 'B 12 3', 'C 5 1'],
      PIPES: [`P1 R A 1000 ${diameter} 130`, `P2 B C 900 ${diameter / 2} 130`],
      VALVES: [`V A B ${diameter} PRV 25`],
      EMITTERS: ['A 1', 'C 0.5'],
      OPTIONS,
    });
  });
});

describe('demands', () => {
  test('[DEMANDS] replaces the value under [JUNCTIONS], and its categories add up', async () => {
    const result = await read({ DEMANDS: ['A 2 day ;homes', 'A 4 ;works'], PATTERNS: ['day 1.5 1'] });
    expect(demands(result)).toEqual([7, 3]);
  });

  test('pattern 1 applies where none is named, with the multiplier', async () => {
    expect(demands(await read({ PATTERNS: ['1 0.5 2'], OPTIONS: ['UNITS LPS', 'DEMAND MULTIPLIER 3'] }))).toEqual([
      7.5, 4.5,
    ]);
  });

  test('a pattern on one long line is cut short as EPANET cuts it, with a warning', async () => {
    const factors = Array.from({ length: 60 }, (_, hour) => hour + 1).join(' ');
    const result = await expectEpanetHeads({ PATTERNS: [`1 ${factors}`], TIMES: ['DURATION 60'] }, 50);
    // The 51st step is the 12th of the second round of 39.
    expect(demands(result)).toEqual([60, 36]);
    expect(result.warnings).toMatch(/only the first 39 multipliers.*"1"/);
  });

  test('a pressure-driven model keeps its whole demands', async () => {
    const result = await read({ OPTIONS: ['UNITS LPS', 'DEMAND MODEL PDA', 'REQUIRED PRESSURE 500'] });
    expect(demands(result)).toEqual([5, 3]);
    expect(result.warnings).toContain('pressure-driven');
  });
});

describe('links', () => {
  test('a status may be absent, in the seventh field or in the eighth, and survives export', async () => {
    const rows = [...PIPES, 'P3 R B 10 100 130 Closed', 'P4 B R 10 100 130 CV', 'P5 B R 10 100 130 1.5 cv'];
    const first = await read({ PIPES: rows });
    const again = await imported({ 'b.inp': (await exportProblem(first.problem, 'INP')).content });
    for (const { links } of [first, again]) {
      expect(links.map((link) => (link.closed ? 'closed' : link.checkValve ? 'cv' : 'open'))).toEqual([
        'open',
        'open',
        'closed',
        'cv',
        'cv',
      ]);
      expect(links[4].minorLoss).toBe(1.5);
    }
  });

  test('a closed pipe that cuts off demand is named with the junctions', async () => {
    expect((await read({ STATUS: ['P1 Closed'] })).warnings).toContain(
      'a.inp, [JUNCTIONS], line 2: Junction "A" has a demand, but "P1" is closed and cuts it off. The same holds for "B".',
    );
  });

  test('an island without demand is kept, and left out of an export so that EPANET can solve it', async () => {
    const JUNCTIONS = ['A 10 5', 'B 12 3', 'X 0', 'Y 0', 'Alone 0'];
    const { junctions, links, problem } = await read(
      { JUNCTIONS, PIPES: [...PIPES, 'P3 X Y 10 100 130'] },
      { timeHours: 1 },
    );
    expect([junctions.length, links.length]).toEqual([5, 3]);
    const exported = await exportProblem(problem, 'INP');
    expect(Object.keys(await epanetHeads(textOf(exported)))).toEqual(['A', 'B', 'R']);
    expect(exported.warnings.at(-1).message).toContain('"X", "Y", "Alone"');
  });

  test.each([['V Open'], ['V Closed'], ['V 40'], ['U Closed'], ['U 0.9']])(
    'the status "%s" of a valve or pump is kept',
    async (row) => {
      await expectEpanetHeads({
        PIPES: ['P1 R A 1000 100 130', 'P2 A B 500 50 130'],
        VALVES: ['V A B 50 TCV 0 3'],
        PUMPS: ['U A B HEAD C1'],
        CURVES: ['C1 3 2'],
        STATUS: [row],
      });
    },
  );

  test('a break-pressure valve that happens to be open or shut is not held so', async () => {
    const { valves } = await read({
      JUNCTIONS: ['A 10 5', 'B 12 3', 'Hill 150 0'],
      VALVES: ['Open A Hill 100 PRV 0', 'Shut A B 100 PRV 0'],
      CONTROLS: ['LINK P2 OPEN IF NODE B ABOVE 0'],
    });
    expect(valves.map(({ setting, status }) => [setting, status])).toEqual([
      [0, undefined],
      [0, undefined],
    ]);
  });

  test('a model with too many loops to be solved is refused', async () => {
    const parallel = Array.from({ length: 30_001 }, (_, index) => `L${index} A B 1 100 130`);
    const text = inp({ PIPES: [...PIPES, ...parallel], CONTROLS: ['LINK P2 OPEN IF NODE B ABOVE 0'] });
    expect(await messagesOf({ 'a.inp': text })).toEqual([expect.stringContaining('It has 30,001 loops')]);
  });

  test('a pump of constant power has horsepower turned into kilowatts', async () => {
    const { pumps } = await expectEpanetHeads({
      PIPES: [PIPES[1]],
      PUMPS: ['U R A POWER 0.2'],
      OPTIONS: ['UNITS GPM'],
    });
    expect(pumps[0].power).toBeCloseTo(0.14914, 5);
  });

  test('a pump of 1 kW lifts about 10 L/s by 10 m into a tank', async () => {
    const sections = { JUNCTIONS: ['A 0'], PIPES: ['P A T 1 999 130'], PUMPS: ['U R A POWER 1'] };
    const { sources } = await read({ ...sections, TANKS: ['T 109 1 0 9 20 0'] }, { timeHours: 1 });
    const cubicMetres = (3600 * 1000) / (9802 * 10);
    expect(sources[1].head).toBeCloseTo(110 + cubicMetres / (Math.PI * 10 ** 2), 2);
  });

  test.each([
    ['a control on pressure', { CONTROLS: ['LINK P3 CLOSED IF NODE B ABOVE 50'] }],
    ['a control on time', { CONTROLS: ['LINK P3 CLOSED AT TIME 0'] }],
  ])('%s shuts a pipe at the start', async (_, sections) => {
    const { links } = await expectEpanetHeads({ PIPES: [...PIPES, 'P3 R B 100 100 130'], ...sections });
    expect(links[2]).toMatchObject({ id: 'P3', closed: true });
  });

  test("a full tank's riser carries nothing into it, and is not taken for closed", async () => {
    const { links } = await expectEpanetHeads({
      RESERVOIRS: ['R 100', '[TANKS]', 'T 50 6 0 6 8 0'],
      PIPES: [...PIPES, 'P3 B T 100 100 130'],
    });
    expect(Object.keys(links[2])).toEqual(['id', 'from', 'to', 'length', 'existing']);
  });

  test.each([0, 2, 5, 8])('tank levels, controls and rules give the state at hour %d', async (hours) => {
    const { warnings } = await expectEpanetHeads(
      {
        RESERVOIRS: ['R 20', '[TANKS]', 'T 50 2 0 6 8 0'],
        PIPES: ['P2 A B 500 200 130', 'P3 B T 200 150 130', 'P4 A B 500 100 130'],
        PUMPS: ['U R A HEAD C1'],
        CURVES: ['C1 25 40'],
        PATTERNS: ['1 1 1.5 0.5'],
        CONTROLS: ['LINK U CLOSED IF NODE T ABOVE 5', 'LINK U OPEN IF NODE T BELOW 1'],
        RULES: ['RULE 1', 'IF SYSTEM TIME >= 1', 'THEN PIPE P2 STATUS IS CLOSED'],
        TIMES: ['DURATION 24'],
      },
      hours,
    );
    expect(warnings).toContain(`A design is for hour ${hours} alone`);
  });
});
