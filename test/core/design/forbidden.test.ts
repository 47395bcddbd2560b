import { expect, test } from '@jest/globals';
import { exportProblem } from '../../../src/formats/export/export.js';
import { problemFromFile } from '../../../src/formats/problem-file/problem-file.js';
import { designed, linkIdsOf } from '../../support/designs.ts';
import { imported, textOf } from '../../support/files.ts';

/** The short way to B is forbidden. */
const triangle = (ofShortCut = {}, more = {}) => ({
  units: { flow: 'LPS', length: 'M', diameter: 'MM' },
  limits: { minPressure: 20 },
  catalogue: [{ diameter: 100, roughness: 130, cost: 10 }],
  sources: [{ id: 'R', head: 100 }],
  junctions: ['A', 'B'].map((id) => ({ id, elevation: 0, demand: 1 })),
  links: [
    { id: 'RA', from: 'R', to: 'A', length: 100 },
    { id: 'AB', from: 'A', to: 'B', length: 500 },
    { id: 'RB', from: 'R', to: 'B', length: 10, forbidden: true, ...ofShortCut },
  ],
  ...more,
});
const operation = {
  times: { duration: 7200, hydraulicStep: 3600, patternStep: 3600 },
  controls: [{ link: 'RB', status: 'OPEN', time: 3600 }],
};

test.each([
  [{}, {}],
  [{ layout: 'KEEP' }, {}],
  [{ method: 'THESIS', redundancy: 'CONNECTED' }, {}],
  [{}, { operation }],
])('no design builds a forbidden link: %j %j', async (options, more) => {
  expect(linkIdsOf(await designed(problemFromFile(triangle({}, more)), options))).toEqual(['AB', 'RA']);
});

test('it cannot also exist or be required', () => {
  for (const field of [{ required: true }, { existing: { diameter: 100, roughness: 100 } }])
    expect(() => problemFromFile(triangle(field))).toThrow(/RB.*forbidden cannot be set/);
});

test('a workbook keeps it, and an EPANET file leaves it out and says so', async () => {
  const problem = problemFromFile(triangle());
  const { links } = await imported({ 'p.xlsx': (await exportProblem(problem, 'XLSX')).content });
  expect(links).toEqual(triangle().links);
  const inp = await exportProblem(problem, 'INP');
  expect([textOf(inp).includes('RB'), inp.warnings[0].message]).toEqual([false, 'Forbidden links are left out: "RB".']);
});
