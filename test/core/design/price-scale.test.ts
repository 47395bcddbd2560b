// The currency is only a unit: multiplying every price by a power of ten changes the cost alike, and nothing else.
import { expect, test } from '@jest/globals';
import { design } from '../../../src/core/design/design.js';
import { imported } from '../../support/files.ts';
import { junction, link, problem, source } from '../../support/problems.ts';
import { TOWER_MODEL, TOWER_OPTIONS } from '../../support/tower-model.ts';

const POWERS = [-3, -2, -1, 1, 2, 3, 4, 5, 6];

const village = problem({
  sources: [source('R', 32, { raiseCost: 900 })],
  junctions: [junction('A', 3, 0.011), junction('B', 8, 0.017), junction('C', 5, 0.009), junction('D', 9, 0.014)],
  links: [link('R', 'A', 410), link('R', 'B', 930), link('A', 'B', 620), link('A', 'C', 370), link('B', 'C', 540)],
  pumps: [{ id: 'U', from: 'C', to: 'D', site: { efficiency: 0.7, costPerKilowatt: 400 } }],
  energy: { pricePerKilowattHour: 0.02, years: 10, discountRate: 0.05 },
});
const { problem: tower } = await imported(
  { 'tower.inp': TOWER_MODEL },
  { ...TOWER_OPTIONS, energy: { pricePerKilowattHour: 0.1, years: 10, discountRate: 0.05 } },
);

const PRICES = ['cost', 'raiseCost', 'costPerKilowatt', 'pricePerKilowattHour'];
const repriced = (given, factor) =>
  JSON.parse(JSON.stringify(given), (field, value) => (PRICES.includes(field) ? value * factor : value));

async function decisions(given, options, factor) {
  const { design: found } = await design(repriced(given, factor), options, { threads: 1 });
  const pipes = found.links.flatMap(({ id, segments }) =>
    segments.map(({ diameter, length }) => [id, diameter, length]),
  );
  const heads = [...found.sources, ...found.pumps.flatMap(({ duties }) => duties)].map(({ head }) => head);
  return [...pipes.flat(), ...heads, found.cost.total / factor / 1000];
}

const PROBLEMS = { village, tower };

test.each([
  ['village', { redundancy: 'NONE' }, POWERS],
  ['village', { redundancy: 'NONE', sizing: 'SINGLE' }, POWERS],
  ['village', { method: 'THESIS' }, POWERS],
  ['village', { method: 'THESIS', sizing: 'SINGLE' }, POWERS],
  ['tower', { redundancy: 'NONE' }, POWERS],
  // The slower searches get the two ends alone.
  ['tower', { redundancy: 'NONE', sizing: 'SINGLE' }, [-3, 6]],
  ['village', { sizing: 'SINGLE' }, [-3, 6]],
  ['village', { redundancy: 'SUPPLY' }, [-3, 6]],
])('the %s under %j', async (name, options, powers) => {
  const plain = await decisions(PROBLEMS[name], options, 1);
  const same = plain.map((value) => (typeof value === 'number' ? expect.closeTo(value, 3) : value));
  for (const power of powers)
    expect([power, await decisions(PROBLEMS[name], options, 10 ** power)]).toEqual([power, same]);
});
