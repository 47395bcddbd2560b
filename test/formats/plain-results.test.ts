// What results and messages say to someone who has not read the schema.
import { expect, test } from '@jest/globals';
import { inFlagWords } from '../../src/cli/support/flag-words.js';
import { designFaults } from '../../src/core/design/faults.js';
import { exportDesign } from '../../src/formats/export/export.js';
import { optionsInWords } from '../../src/formats/results/title.js';
import { redundancyInWords, warningsInWords } from '../../src/formats/results/words.js';
import { designed, gradient } from '../support/designs.ts';
import { alertsOf, faultsOf, imported, messagesOf, textOf } from '../support/files.ts';
import { existingLink, junction, link, problem } from '../support/problems.ts';

const LYING = problem({
  name: 'Mill',
  junctions: [junction('A', 0, 0.001)],
  links: [existingLink('R', 'A', 100, 0.1)],
});
const NETWORK = {
  'n.csv': 'id,elevation (m),head (m),demand (L/s)\nR,,50,\nA,0,,1',
  'l.csv': 'from,to,length (m)\nR,A,100',
};
const priced = (heading, ...cells) => ({
  ...NETWORK,
  'p.csv': [`Diameter (mm),${heading},Roughness`, ...cells.map((cell, at) => `${100 + 50 * at},${cell},130`)].join(
    '\n',
  ),
});

test.each([
  ['PSI', 'psi', 1.42233],
  ['BAR', 'bar', 0.0980665],
  ['KPA', 'kPa', 9.80665],
])('tables give pressures in %s, and heads and data stay in metres', async (pressureUnit, label, perMetre) => {
  const [design, head] = [await designed(LYING), 50 - 100 * gradient(0.001, 0.1)];
  const written = async (format) => textOf(await exportDesign(LYING, design, format, { pressureUnit }));
  const [headings, row] = (await written('JUNCTIONS_CSV'))
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  expect(headings.slice(3, 6)).toEqual(['Head (m)', `Pressure (${label})`, `Margin (${label})`]);
  const expected = [head, head * perMetre, (head - 20) * perMetre];
  expected.forEach((value, at) => expect(row[3 + at] / value).toBeCloseTo(1, 3));
  expect(await written('DESIGN_JSON')).toBe(textOf(await exportDesign(LYING, design, 'DESIGN_JSON')));
  await expect(exportDesign(LYING, design, 'XLSX', { pressureUnit: 'atm' })).rejects.toThrow('PSI, BAR, KPA');
});

test('a design that builds nothing warns of it, and another does not', async () => {
  expect(warningsInWords(await designed(LYING))).toEqual([expect.stringMatching(/^Nothing was designed/)]);
  expect(warningsInWords(await designed({ ...LYING, links: [link('R', 'A', 100)] }))).toEqual([]);
});

test('the words on redundancy begin with the failure that cuts off most', async () => {
  const junctions = ['A', 'B', 'C', 'D'].map((id) => junction(id, 0, 0.001));
  const links = [link('R', 'D', 10), link('B', 'C', 10), link('A', 'B', 10), link('R', 'A', 10)];
  const { redundancy } = await designed(problem({ junctions, links }), { redundancy: 'CONNECTED' });
  expect(redundancyInWords(redundancy)).toMatch(/^At worst, the failure of link "R-A" cuts off 3 of 4 junctions/);
});

test('a design goes by its options, and its files by its title in any script', async () => {
  const titles = [
    {},
    { buildable: true, redundancy: 'SUPPLY', failureDemand: 0.5, seed: 2 },
    { buildable: true, maxSizes: 3, redundancy: 'NONE', sizing: 'SINGLE' },
  ].map((options) => optionsInWords(options, { length: 'FT' }));
  expect(titles).toEqual([
    'Least cost, connected',
    'Buildable, 50% supply, seed 2',
    'Own building rules, no redundancy, one size a link',
  ]);
  const design = await designed(LYING);
  const file = await exportDesign(LYING, design, 'INP', { title: 'Côté ../गाँव' });
  expect([file.name, textOf(file)]).toEqual(['mill-cote-गाँव.inp', expect.stringContaining('Mill – Côté ../गाँव')]);
});

test.each([
  ['Cost (EUR/m)', '12', 'EUR'],
  ['Price €', '12', 'EUR'],
  ['Price (US$ per m)', '12', 'USD'],
  ['Cost (kINR/km)', '12', 'INR'],
  ['Cost', 'R$ 12', 'BRL'],
  ['Cost (per m)', '12', undefined],
])('prices headed %s and written %s are in %s', async (heading, cell, currency) => {
  const read = await imported(priced(heading, cell));
  expect([read.currency, read.catalogue[0].cost]).toEqual([currency, 12]);
});

test('a currency that is shared, contradicted or mixed is not passed over', async () => {
  expect((await imported(priced('Cost ($/m)', 12))).warnings).toContain('Several currencies are written "$"');
  expect((await imported(priced('Cost ($/m)', 12), { currency: 'CAD' })).warnings).not.toContain('currenc');
  expect(await alertsOf(priced('Cost (EUR/m)', 12), { currency: 'USD' })).toEqual([
    expect.stringContaining('in EUR, but are taken as USD'),
  ]);
  expect(await messagesOf(priced('Cost', '€12', '£14'))).toEqual([expect.stringContaining('"EUR", "GBP"')]);
});

test("the command's messages name its flags", async () => {
  const faults = [
    ...designFaults({ ...LYING, catalogue: [] }, { timeLimitSeconds: 0, method: 'THESIS', redundancy: 'SUPPLY' }),
    ...(await faultsOf(NETWORK, { limits: { minPressure: 1, maxVelocity: -1 }, fire: { flow: -3 } })),
  ];
  expect(faults.map(inFlagWords)).toEqual([
    '--time-limit must be a number above 0.',
    expect.stringMatching(/^The price list is missing/),
    expect.stringMatching(/^--redundancy cannot be supply with the thesis method.* Use best/),
    expect.stringMatching(/^--max-velocity must/),
    expect.stringMatching(/^--fire-flow must/),
  ]);
});
