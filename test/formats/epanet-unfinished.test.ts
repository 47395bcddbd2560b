import { describe, expect, test } from '@jest/globals';
import { design } from '../../src/core/design/design.js';
import { analyse } from '../../src/core/hydraulics/analyse.js';
import { analysePeriod } from '../../src/core/hydraulics/period/analyse-period.js';
import { exportProblem } from '../../src/formats/export/export.js';
import { inp, PIPES, read } from '../support/epanet-files.ts';
import { epanetHeads, imported, messagesOf, textOf } from '../support/files.ts';
import { CATALOGUE } from '../support/problems.ts';

describe('an unfinished model', () => {
  const TIMES = ['DURATION 2'];
  test.each([
    ['no source', { RESERVOIRS: [], PIPES: [PIPES[1]] }, /needs a source/],
    ['no pipe', { PIPES: [] }, /"A" has a demand, but no link leads to it.*"B"/],
    ['a loose node', { PIPES: [PIPES[0]] }, /"B" has a demand, but no link leads to it/],
    ['a loose source', { PIPES: [PIPES[1]] }, /"A" has a demand, but no link leads to it/],
    ['a pump drawn backwards', { PIPES: [PIPES[1]], PUMPS: ['U A R POWER 2'] }, /"U" passes water only the other way/],
  ])('with %s opens, is written back whole, and is refused by name when solved', async (_, sections, gap) => {
    const { problem, warnings, junctions, sources, links } = await read({ ...sections, TIMES });
    expect(warnings).toMatch(gap);
    for (const [format, name] of [
      ['INP', 'b.inp'],
      ['JSON', 'b.json'],
    ])
      expect(await imported({ [name]: textOf(await exportProblem(problem, format)) })).toMatchObject({
        junctions,
        sources,
        links,
      });
    await expect(analyse(problem)).rejects.toThrow(gap);
    await expect(analysePeriod(problem)).rejects.toThrow(gap);
    await expect(design({ ...problem, catalogue: CATALOGUE, limits: { minPressure: 5 } })).rejects.toThrow(gap);
  });

  test('may have only its source so far', async () => {
    expect((await read({ JUNCTIONS: [], PIPES: [] })).sources).toMatchObject([{ id: 'R', head: 100 }]);
  });

  test.each(['0 130', '0.000 0'])('has a pipe to design where diameter and roughness are %s', async (size) => {
    const { links, warnings } = await read({ PIPES: [PIPES[0], `P2 A B 500 ${size}`], OPTIONS: ['UNITS GPM'] });
    expect(links.map((link) => link.existing?.diameter)).toEqual([300, undefined]);
    expect(warnings).toMatch(/1 pipe to design: "P2"/);
  });
});

describe('the spellings of earlier versions', () => {
  const pumped = (PUMPS, CURVES = []) => ({ PIPES: [PIPES[1]], PUMPS, CURVES, OPTIONS: ['UNITS GPM'] });
  const hill = { JUNCTIONS: ['A 10 50', 'B 120 0'], EMITTERS: ['B 30'] };
  test.each([
    [{ DEMANDS: ['A 30', 'multiply 2.5'] }, { DEMANDS: ['A 30'], OPTIONS: ['UNITS LPS', 'DEMAND MULTIPLIER 2.5'] }],
    [
      { ...hill, OPTIONS: ['UNITS LPS', 'Emitter Backflow No'] },
      { ...hill, OPTIONS: ['UNITS LPS', 'BACKFLOW ALLOWED NO'] },
    ],
    [pumped(['U R A 0.2']), pumped(['U R A POWER 0.2'])],
    [pumped(['U R A 40 10']), pumped(['U R A HEAD K'], ['K 10 40'])],
    [pumped(['U R A 50 40 10 20 16'], ['U 1 1']), pumped(['U R A HEAD K'], ['K 0 50', 'K 10 40', 'K 16 20'])],
  ])('%j is read as EPANET reads the present one', async (older, present) => {
    const { problem, units } = await read(older);
    const written = textOf(await exportProblem(problem, 'INP'));
    const [{ junctions }] = await analyse(problem);
    const { A } = await epanetHeads(inp(present));
    expect(junctions[0].head / (units.length === 'FT' ? 0.3048 : 1)).toBeCloseTo(A, 2);
    expect((await epanetHeads(written)).A).toBeCloseTo(A, 2);
  });
});

describe('a file that another program has saved', () => {
  test.each([
    ['P2 A B 500,5 200 130', /line 8.*decimal point/],
    ['P2 A B 500 200 130 \u22121', /line 8.*plain hyphen/],
    ['P2,A,B,500,200,130', /line 8.*not commas/],
  ])('with the row %s is refused with the cause', async (row, cause) => {
    expect(await messagesOf({ 'a.inp': inp({ PIPES: [PIPES[0], row] }) })).toEqual([expect.stringMatching(cause)]);
  });

  test('may have a thin space between fields, and what follows its end is not dropped in silence', async () => {
    const { links, warnings } = await read({
      PIPES: [PIPES[0], 'P2\u2009A B 500 200 130'],
      END: [],
      EMITTERS: ['A 1'],
    });
    expect(links[1]).toMatchObject({ id: 'P2', length: 500 });
    expect(warnings).toMatch(/nothing after \[END\]/);
  });
});
