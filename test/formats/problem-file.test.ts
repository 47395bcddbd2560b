import { describe, expect, test } from '@jest/globals';
import { problemFileFaults, problemFromFile, problemToFile } from '../../src/formats/problem-file/problem-file.js';
import { example, exampleFile } from '../support/examples.ts';
import { faultsOf, imported, messagesOf } from '../support/files.ts';
import { existingLink, junction, link, source } from '../support/problems.ts';

const file = (parts) => ({
  units: { flow: 'LPS', length: 'M', diameter: 'MM' },
  sources: [source('R', 50)],
  junctions: [junction('A', 0, 1)],
  links: [link('R', 'A', 100)],
  ...parts,
});
const messages = (parts) => problemFileFaults(file(parts)).map((fault) => fault.message);
const places = (parts) => problemFileFaults(file(parts)).map(({ code, path }) => `${code} ${path.join('.')}`);

describe('units', () => {
  const customary = file({
    units: { flow: 'CFS', length: 'FT', diameter: 'IN' },
    headLoss: { formula: 'DARCY_WEISBACH' },
    catalogue: [{ diameter: 12, cost: 3.048, roughness: 0.5 }],
    limits: { minPressure: 100, maxVelocity: 10, maxGradient: 0.01 },
    sources: [source('R', 1000, { raiseCost: 30.48, maxSupply: 10, x: 7, y: 8 })],
    junctions: [junction('A', -10, 1, { emitter: { coefficient: 2, exponent: 0.5 } })],
    valves: [{ id: 'V', from: 'R', to: 'A', type: 'FCV', diameter: 6, setting: 2 }],
  });

  test('every quantity is converted to SI, and coordinates and gradients are not', () => {
    const { catalogue, limits, sources, junctions, valves } = problemFromFile(customary);
    const near = (value) => expect.closeTo(value, 9);
    expect(catalogue).toEqual([{ diameter: near(0.3048), cost: near(10), roughness: near(0.0001524) }]);
    expect(limits).toEqual({ minPressure: near(30.48), maxVelocity: near(3.048), maxGradient: 0.01 });
    expect(sources).toEqual([
      source('R', near(304.8), { raiseCost: near(100), maxSupply: near(0.28316846592), x: 7, y: 8 }),
    ]);
    expect(junctions[0].emitter.coefficient).toBeCloseTo((2 * 0.028316846592) / Math.sqrt(0.3048), 9);
    expect(valves[0].setting).toBeCloseTo(0.056633693184, 9);
  });

  test('a file comes back with exactly the numbers that it had', () => {
    expect(problemToFile(problemFromFile(customary))).toEqual({ formatVersion: 1, ...customary });
    expect(problemToFile(example('thesis-multi-source'))).toEqual({
      formatVersion: 1,
      ...exampleFile('thesis-multi-source'),
    });
  });
});

describe('faults', () => {
  test('field faults and structural faults are reported together', () => {
    const junctions = [{ id: 'A', elevaton: 0, demand: 1 }, junction('A', 0, NaN), junction('C', 0, 2), null];
    const links = [link('R', 'A', -5), link('A', 'A', 1), link('A', 'Z', 1)];
    expect(messages({ junctions, links })).toEqual([
      'Junction "A": elevation is missing.',
      'Junction "A": elevaton is not a field. Did you mean "elevation"?',
      'Junction "A": demand must be a finite number, but is NaN.',
      'Junction number 4 must be an object, but is null.',
      'Link "R-A": length must be above 0, but is -5.',
      'Junction "A": id is already used by one of the junctions.',
      'Link "A-A": to is "A", the node where it also starts.',
      'Link "A-Z": to is "Z", which is no source or junction.',
      'Junction "C" has a demand, but no link leads to it from a source.',
    ]);
  });

  test('a negative demand, elevation or head is legal', () => {
    expect(messages({ sources: [source('R', -1)], junctions: [junction('A', -30, -2)] })).toEqual([]);
  });

  test('a newer format is refused before anything else is judged', () => {
    expect(messages({ formatVersion: 2, tanks: [] })).toEqual([expect.stringMatching(/formatVersion 2.*Upgrade/)]);
  });

  test.each([
    ['a closed pipe', existingLink('R', 'A', 1, 100, { closed: true }), '"R-A" is closed'],
    ['a check valve', link('A', 'R', 1, { checkValve: true }), '"A-R" passes water only the other way'],
  ])('%s that cuts off demand is named once, with the junctions', (_, barrier, cause) => {
    const junctions = [junction('A', 0, 1), junction('B', 0, 0), junction('C', 0, 1)];
    expect(messages({ junctions, links: [barrier, link('A', 'B', 1), link('B', 'C', 1)] })).toEqual([
      `Junction "A" has a demand, but ${cause} and cuts it off. The same holds for "C".`,
    ]);
  });

  test('a well may feed the network through a check valve', () => {
    expect(messages({ junctions: [junction('A', 0, -1)], links: [link('A', 'R', 1, { checkValve: true })] })).toEqual(
      [],
    );
  });

  test('an island is legal until a loading draws water there', () => {
    const junctions = [junction('A', 0, 1), junction('B', 0, 0)];
    expect(places({ junctions })).toEqual([]);
    const loadings = [{ id: 'fire', junctions: [{ id: 'B', extraDemand: 5 }, { id: 'Z' }] }];
    expect(places({ junctions, loadings })).toEqual([
      'UNKNOWN_ID loadings.0.junctions.1.id',
      'UNREACHABLE junctions.1',
    ]);
  });

  const size = { diameter: 100, cost: 1, roughness: 130 };
  const edge = { id: 'P', from: 'R', to: 'A' };
  test.each([
    ['limits.maxPressure', { limits: { minPressure: 30, maxPressure: 20 } }],
    ['junctions.0.maxPressure', { limits: { minPressure: 30 }, junctions: [junction('A', 0, 1, { maxPressure: 5 })] }],
    ['junctions.0.x', { junctions: [junction('A', 0, 1, { x: 1 })] }],
    ['links.0.allowParallel', { links: [link('R', 'A', 1, { allowParallel: true })] }],
    ['links.0.allowedDiameters', { catalogue: [size], links: [link('R', 'A', 1, { allowedDiameters: [90] })] }],
    ['catalogue.1.diameter', { catalogue: [size, size] }],
    ['catalogue.0.roughness', { catalogue: [{ ...size, roughness: 0 }] }],
    ['headLoss.coefficient', { headLoss: { formula: 'DARCY_WEISBACH', coefficient: 10 } }],
    ['pumps.0.power', { pumps: [{ ...edge, power: 1, curve: [{ flow: 1, head: 1 }] }] }],
    ['pumps.0.curve', { pumps: [{ ...edge, curve: [0, 1].map((flow) => ({ flow, head: 1 + flow })) }] }],
    ['valves.0.setting', { valves: [{ ...edge, type: 'PRV', diameter: 100 }] }],
    ['loadings', { loadings: ['day', 'night'].map((id) => ({ id, hoursPerYear: 5000 })) }],
  ])('a contradiction at %s is refused', (path, parts) => {
    expect(problemFileFaults(file(parts)).map((fault) => fault.path.join('.'))).toEqual([path]);
  });

  test('a chain of 100,000 nodes is checked, and its faults are bounded', () => {
    const junctions = Array.from({ length: 100_000 }, (_, at) => junction(`J${at}`, 0, 1));
    const links = junctions.map(({ id }, at) => link(at === 0 ? 'R' : `J${at - 1}`, id, 1));
    expect(messages({ junctions, links })).toEqual([]);
    const faults = messages({ junctions, links: links.slice(0, 10_005).map((each) => ({ ...each, from: 'Z' })) });
    expect([faults.length, faults.at(-1)]).toEqual([10_001, expect.stringContaining('more than 10,000 faults')]);
  });

  test('a network beyond the limit is refused by its size alone', () => {
    expect(messages({ junctions: new Array(250_000).fill(null) })).toEqual([
      'The network has 250,001 nodes; the limit is 250,000.',
    ]);
  });
});

describe('the JSON reader', () => {
  const text = JSON.stringify(file({ name: 'Réseau 管网' }), null, 2);
  test.each([
    ['a byte-order mark', Buffer.from(`\ufeff${text}`)],
    ['UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['big-endian UTF-16 with no mark', Buffer.from(text, 'utf16le').swap16()],
  ])('takes %s', async (_, bytes) => {
    expect((await imported({ 'a.json': bytes })).name).toBe('Réseau 管网');
  });

  test('gives the line of a syntax error', async () => {
    const [fault] = await faultsOf({ 'a.json': '{\n"units": {},\n}' });
    expect(fault).toMatchObject({ code: 'UNREADABLE', file: 'a.json', line: 3 });
  });

  test('names the line of a stray byte in UTF-8, and does not garble the rest', async () => {
    const bytes = Buffer.concat([Buffer.from('{"name": "Café",', 'latin1'), Buffer.from(text.slice(1))]);
    const { name, warnings } = await imported({ 'a.json': bytes });
    expect(name).toBe('Réseau 管网');
    expect(warnings).toContain('line 1: Lines such as this are not UTF-8');
  });

  test('refuses an upload beyond the limit unread', async () => {
    expect(await messagesOf({ 'a.json': new ArrayBuffer(65 * 2 ** 20) })).toEqual([
      'The files hold 65 MB; the limit is 64 MB.',
    ]);
  });
});
