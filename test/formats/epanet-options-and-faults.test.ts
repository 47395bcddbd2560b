import { describe, expect, test } from '@jest/globals';
import { exportProblem } from '../../src/formats/export/export.js';
import { inp, PIPES, read } from '../support/epanet-files.ts';
import { faultsOf, imported, messagesOf } from '../support/files.ts';

describe('what is kept and chosen', () => {
  test('coordinates, vertices and tags are kept, and the rest is listed', async () => {
    const { junctions, links, warnings } = await read({
      COORDINATES: ['A 1 2', 'Gone 0 0'],
      VERTICES: ['P2 3 4', 'P2 5 6'],
      TAGS: ['LINK P2 new'],
      SCRIPT: ['print(1)'],
    });
    expect(junctions[0]).toMatchObject({ x: 1, y: 2 });
    expect(links[1]).toMatchObject({
      tag: 'new',
      vertices: [
        { x: 3, y: 4 },
        { x: 5, y: 6 },
      ],
    });
    expect(warnings).toMatch(/"Gone"[^]*\[SCRIPT\]/);
  });

  test.each([
    [{}, []],
    [{ toDesign: { all: true } }, ['P1', 'P2']],
    [{ toDesign: { tags: ['new'] } }, ['P2']],
    [{ toDesign: { ids: ['P1'] } }, ['P1']],
    [{ toDesign: { all: true }, keepExisting: { ids: ['P1'] } }, ['P2']],
  ])('%j leaves %j to design', async (options, ids) => {
    const { links } = await read({ TAGS: ['LINK P2 new'] }, options);
    expect(links.filter((link) => !link.existing).map((link) => link.id)).toEqual(ids);
  });

  test('a placeholder diameter marks a pipe to design, and prices and limits can be added', async () => {
    const result = await imported(
      {
        'a.inp': inp({ PIPES: [PIPES[0], 'P2 A B 500 0.0001 130'] }),
        'p.csv': 'Diameter (in),Cost (per ft),C\n12,3.048,130',
      },
      { limits: { minPressure: 30 }, allowParallel: { all: true } },
    );
    expect(result.links.map((link) => [link.existing?.diameter, link.allowParallel])).toEqual([
      [300, true],
      [undefined, undefined],
    ]);
    expect([result.catalogue, result.limits]).toEqual([
      [{ diameter: 304.8, cost: 10, roughness: 130 }],
      { minPressure: 30 },
    ]);
  });

  test("a bare price list takes the model's units and its one roughness, and warnings say so", async () => {
    const prices = 'Diameter,Cost\n12,45';
    const { catalogue, warnings } = await imported({ 'a.inp': inp({ OPTIONS: ['UNITS GPM'] }), 'p.csv': prices });
    expect(catalogue).toEqual([{ diameter: 12, cost: 45, roughness: 130 }]);
    expect(warnings).toMatch(/length in ft, diameter in inches[^]*network's pipes, 130/);
    expect(await messagesOf({ 'a.inp': inp({ PIPES: [PIPES[0], 'P2 A B 5 90 100'] }), 'p.csv': prices })).toEqual([
      expect.stringContaining('no column headed "roughness"'),
    ]);
  });

  test('options that have no effect get a warning', async () => {
    const json = (await exportProblem((await read()).problem, 'JSON')).content;
    const { warnings } = await imported({ 'a.json': json }, { timeHours: 7, keepExisting: { ids: ['P1'] } });
    expect(warnings).toMatch(/The time has no effect[^]*Pipes are kept unless/);
  });

  test('bad options are refused by their path', async () => {
    const paths = async (options) => (await faultsOf({ 'a.inp': inp() }, options)).map(({ path }) => path.join('.'));
    expect(await paths({ toDesign: { tags: ['old'] } })).toEqual(['options.toDesign.tags']);
    expect(await paths({ timeHours: -1, encoding: 'morse' })).toEqual(['options.timeHours', 'options.encoding']);
  });
});

test('errors give the line, the section and the cause, all at once', async () => {
  const text = inp({
    JUNCTIONS: ['A 10 5', 'B 12 3', 'A 1 1'],
    PIPES: ['P1 R Nœud 1000 300 130', 'P2 A B five 200 130', 'P3 A B 500'],
    RULES: ['RULE 1', 'IF TANK Q LEVEL > 1', 'THEN PIPE P2 STATUS IS CLOSED'],
  });
  expect((await messagesOf({ 'a.inp': text })).slice(0, 5)).toEqual([
    expect.stringMatching(/^a.inp, \[JUNCTIONS\], line 4: .*duplicate ID label A/),
    expect.stringMatching(/^a.inp, \[PIPES\], line 8: .*undefined node Nœud/),
    expect.stringMatching(/^a.inp, \[PIPES\], line 9: .*illegal numeric value five/),
    expect.stringMatching(/^a.inp, \[PIPES\], line 10: The row is too short/),
    expect.stringMatching(/^a.inp, \[RULES\], line 15: .*undefined node/),
  ]);
});

test.each([
  [
    { PUMPS: ['U R A HEAD K'], CURVES: ['K 0 50', 'K 5 50', 'K 10 40', 'K 20 10'] },
    /\[PUMPS\], line 12: .*invalid head curve/,
  ],
  [{ PUMPS: ['U R A HEAD K'], CURVES: ['K 9 50', 'K 5 40'] }, /\[CURVES\], line 14: .*nonincreasing x-values/],
  [{ TANKS: ['T 5 9 0 5 10 0'] }, /\[TANKS\], line 12: .*invalid lower\/upper levels/],
])('what EPANET finds only after reading %j has its line too', async (sections, message) => {
  expect(await messagesOf({ 'a.inp': inp(sections) })).toContainEqual(expect.stringMatching(message));
});
