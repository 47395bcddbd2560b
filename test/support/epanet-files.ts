// A two-junction EPANET model whose sections a test replaces.
import { expect } from '@jest/globals';
import { analyse } from '../../src/core/hydraulics/analyse.js';
import { converterOf } from '../../src/formats/shared/units.js';
import { epanetHeads, imported } from './files.ts';

export const PIPES = ['P1 R A 1000 300 130', 'P2 A B 500 200 130'];

export function inp(sections = {}) {
  const all = { JUNCTIONS: ['A 10 5', 'B 12 3'], RESERVOIRS: ['R 100'], PIPES, OPTIONS: ['UNITS LPS'], ...sections };
  return Object.entries(all)
    .map(([name, rows]) => `[${name}]\n${rows.join('\n')}\n`)
    .join('');
}
export const read = (sections, options = {}) => imported({ 'a.inp': inp(sections) }, options);

export async function expectEpanetHeads(sections, timeHours = 0) {
  const result = await read(sections, { timeHours });
  const expected = await epanetHeads(inp(sections), timeHours);
  const [{ junctions }] = await analyse(result.problem);
  const { fromSi } = converterOf(result.problem);
  expect(junctions).toHaveLength(result.junctions.length);
  for (const { id, head } of junctions)
    expect([id, fromSi('length', head)]).toEqual([id, expect.closeTo(expected[id], 1.7)]);
  return result;
}
