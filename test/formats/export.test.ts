import { beforeAll, describe, expect, test } from '@jest/globals';
import { strFromU8, unzipSync } from 'fflate';
import Papa from 'papaparse';
import readExcelFile from 'read-excel-file/node';
import { design as designNetwork } from '../../src/core/design/design.js';
import { analyse } from '../../src/core/hydraulics/analyse.js';
import { exportDesign, exportProblem } from '../../src/formats/export/export.js';
import { planFromFile } from '../../src/formats/results/read-design.js';
import { template } from '../../src/formats/export/template.js';
import { epanetHeads, imported, textOf } from '../support/files.ts';
import { existingLink, junction, link, problem, source } from '../support/problems.ts';

const FORMULA = '=1+1';
const MARKUP = '<b>&"';
const PROBLEM = problem({
  name: `[END] ${MARKUP}`,
  units: { flow: 'GPM', length: 'FT', diameter: 'IN' },
  currency: 'USD',
  headLoss: { formula: 'HAZEN_WILLIAMS', coefficient: 10.9, diameterExponent: 4.87 },
  junctions: [junction('A', 0, 0.01), junction(FORMULA, 5, 0.02), junction(MARKUP, 8, 0.01)],
  links: [
    existingLink('R', 'A', 900, 0.1, { allowParallel: true }),
    link('A', FORMULA, 1200, { costFactor: 2 }),
    link('A', MARKUP, 1500),
    link(FORMULA, MARKUP, 3000),
  ],
  loadings: [{ id: 'day' }, { id: 'peak', demandFactor: 1.4 }],
});

let design;
beforeAll(async () => {
  ({ design } = await designNetwork(PROBLEM, { layout: 'KEEP', redundancy: 'NONE', method: 'THESIS' }, { threads: 1 }));
});
const exported = (format, options = {}) => exportDesign(PROBLEM, design, format, options);
const rowsOf = async (format) =>
  Papa.parse(textOf(await exported(format)).trim(), { header: true, dynamicTyping: true }).data;
const sum = (rows, column) => rows.reduce((total, row) => total + (row[column] ?? 0), 0);

describe('an EPANET file', () => {
  test.each(['day', 'peak'])("opens in EPANET and gives the design's heads under the loading %s", async (loadingId) => {
    expect(design.links.some(({ segments }) => segments.length > 1)).toBe(true);
    const heads = await epanetHeads(textOf(await exported('INP', { loadingId })));
    for (const { id, head } of design.states.find((state) => state.loadingId === loadingId).junctions) {
      expect(heads[id.replace('"', '_')] * 0.3048).toBeCloseTo(head, 2);
    }
  });

  test('holds a pump site at its duty under each loading, and a valve', async () => {
    const network = problem({
      junctions: [
        junction('A', 0, 0.005),
        junction('Lifted', 0, 0),
        junction('Hill', 150, 0.003),
        junction('Low', 0, 0.002),
      ],
      links: [link('R', 'A', 500), link('Lifted', 'Hill', 400)],
      pumps: [{ id: 'Booster', from: 'A', to: 'Lifted', site: { efficiency: 0.7, costPerKilowatt: 900 } }],
      valves: [{ id: 'V', from: 'A', to: 'Low', type: 'PRV', diameter: 0.1, setting: 40 }],
      energy: { pricePerKilowattHour: 0.1, years: 20, discountRate: 0.05 },
      loadings: [{ id: 'day' }, { id: 'night', demandFactor: 0.3 }],
    });
    const built = (await designNetwork(network, { layout: 'KEEP', redundancy: 'NONE' }, { threads: 1 })).design;
    expect(built.pumps[0].power).toBeGreaterThan(0);
    for (const { loadingId, junctions } of built.states) {
      const heads = await epanetHeads(textOf(await exportDesign(network, built, 'INP', { loadingId })));
      for (const { id, head } of junctions) expect(heads[id]).toBeCloseTo(head, 2);
    }
  });

  test('places every node on the map, and says what it changed or left out', async () => {
    const { content, warnings } = await exported('INP');
    const { junctions } = await imported({ 'a.inp': content });
    expect(junctions.filter(({ x }) => x === undefined)).toEqual([]);
    expect(warnings.map(({ message }) => message).join()).toMatch(
      /has "day".*placed automatically.*roughness is adjusted/,
    );
  });

  test('maps ids that EPANET cannot take without a collision, and an import restores them', async () => {
    const long = 'Junction at the corner of Mill Lane and ';
    const ids = ['a b', 'a_b', 'a;b', '[x]', `${long}1`, `${long}2`, '管'.repeat(11), '管'.repeat(12)];
    const network = problem({
      junctions: ids.map((id) => junction(id, 0, 0.001)),
      links: ids.map((id) => existingLink('R', id, 10, 0.1)),
    });
    const file = await exportProblem(network, 'INP');
    const names = Object.keys(await epanetHeads(textOf(file)));
    expect([names.length, names[1]]).toEqual([ids.length + 1, 'a_b']);
    const { junctions, links } = await imported({ 'a.inp': file.content });
    expect([junctions.map(({ id }) => id), links.map(({ id }) => id)]).toEqual([ids, ids.map((id) => `R-${id}`)]);
  });

  test('is refused for a loading that the problem lacks', async () => {
    await expect(exported('INP', { loadingId: 'fire' })).rejects.toThrow(
      'There is no loading "fire". The problem has "day", "peak".',
    );
  });
});

describe('tables', () => {
  test('the schedule lists every pipe, and it and the bill of quantities add up to the cost', async () => {
    const [pipes, quantities] = [await rowsOf('PIPES_CSV'), await rowsOf('QUANTITIES_CSV')];
    expect(sum(pipes, 'Length (ft)') * 0.3048).toBeCloseTo(2 * 900 + 1200 + 1500 + 3000, 1);
    expect(pipes.slice(0, 2).map((row) => row.Pipe)).toEqual(['existing', 'parallel']);
    for (const rows of [pipes, quantities.slice(0, -1), quantities.slice(-1)]) {
      expect(sum(rows, 'Cost (USD)')).toBeCloseTo(design.cost.total, 1);
    }
  });

  test('the junction table gives pressures in feet under each loading', async () => {
    const [first] = await rowsOf('JUNCTIONS_CSV');
    const feet = design.states.map(({ junctions }) => expect.closeTo(junctions[0].pressure / 0.3048, 1.9));
    expect([first['Pressure, day (ft)'], first['Pressure, peak (ft)']]).toEqual(feet);
  });

  test('text never becomes a formula', async () => {
    expect((await rowsOf('JUNCTIONS_CSV'))[1].Junction).toBe(`'${FORMULA}`);
    const { content } = await exported('XLSX');
    expect(Object.values(unzipSync(content)).some((part) => /<f[ >]/.test(strFromU8(part)))).toBe(false);
    const sheets = await readExcelFile(Buffer.from(content));
    expect(sheets.map(({ sheet }) => sheet)).toEqual([
      'Summary',
      'Pipes',
      'Junctions',
      'Quantities',
      'Sources',
      'Cost drivers',
    ]);
    expect(sheets[2].data[2][0]).toBe(FORMULA);
  });

  test('the template imports without a warning and can be designed', async () => {
    const result = await imported({ 'a.xlsx': (await template()).content });
    expect(result.warnings).toBe('');
    expect(
      (await designNetwork(result.problem, { method: 'THESIS' }, { threads: 1 })).design.verification.feasible,
    ).toBe(true);
  });

  test('what tables cannot hold is named', async () => {
    expect((await exportProblem({ ...PROBLEM, servicePressure: 'WHERE_DRAWN' }, 'XLSX')).warnings).toMatchObject([
      { message: expect.stringContaining('only where water is drawn') },
    ]);
  });
});

test('GeoJSON has a line for each pipe and the pressure at each junction', async () => {
  const { features } = JSON.parse(textOf(await exported('GEOJSON', { loadingId: 'peak' })));
  const lines = features.filter(({ geometry }) => geometry.type === 'LineString');
  expect(lines).toHaveLength(1 + design.links.flatMap(({ segments }) => segments).length);
  const { properties } = features.find((feature) => feature.properties.id === 'A');
  expect(properties.pressure * 0.3048).toBeCloseTo(design.states[1].junctions[0].pressure, 6);
});

test('the map shows sizes, loops and pressures, and names stay text', async () => {
  const svg = textOf(await exported('SVG'));
  for (const words of [
    'Ø',
    'New loop',
    'Existing pipe',
    'Pressure margin (ft)',
    'Laid out automatically',
    '&#60;b&#62;&#38;&#34;',
  ]) {
    expect(svg).toContain(words);
  }
  expect(svg).not.toMatch(/<b>|NaN|undefined|Infinity/);
});

test('the map of a single source has finite numbers', async () => {
  expect(textOf(await exportProblem(problem({ sources: [source('R', 1)] }), 'SVG'))).not.toMatch(/NaN|Infinity/);
});

test("the next phase has the design's pipes as existing ones, and its heads", async () => {
  const next = await imported({ 'a.json': (await exported('PROBLEM_JSON')).content });
  expect(next.links.every((pipe) => pipe.existing && pipe.allowParallel)).toBe(true);
  const [{ junctions }] = await analyse(next.problem);
  design.states[0].junctions.forEach(({ head }, at) => expect(junctions[at].head).toBeCloseTo(head, 2));
});

test('a design read back must fit the problem', async () => {
  const file = JSON.parse(textOf(await exported('DESIGN_JSON')));
  expect(planFromFile(PROBLEM, file).links[1].segments[0].length).toBeCloseTo(design.links[1].segments[0].length, 6);
  file.links[0].id = 'Gone';
  file.links[1].segments[0].length += 100;
  expect(() => planFromFile(PROBLEM, file)).toThrow(/"Gone" is not in the problem[^]*do not add up/);
});
