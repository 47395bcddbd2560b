import { spawn } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { inp } from '../support/epanet-files.ts';
import { epanetRun, wholeModel } from '../support/epanet-runs.ts';
import { exampleFile, examplePath } from '../support/examples.ts';
import { tankScheme } from '../support/tank-scheme.ts';

const MAIN = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));
const THESIS = examplePath('thesis-single-source');
const TREE = ['--method', 'thesis', '--redundancy', 'none'];
const folder = mkdtempSync(join(tmpdir(), 'pipewright-cli-'));
afterAll(() => rmSync(folder, { recursive: true }));

/** `whileRunning` gets the process each time that it writes to standard error. */
function run(args, { whileRunning = undefined, nodeArgs = [] } = {}) {
  const child = spawn(process.execPath, [...nodeArgs, MAIN, ...args], { cwd: folder });
  const result = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (result.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => {
    result.stderr += text;
    whileRunning?.(child, result.stderr);
  });
  return new Promise((resolve) => child.on('close', (code) => resolve({ ...result, code })));
}

function saved(name, content) {
  writeFileSync(join(folder, name), typeof content === 'string' ? content : JSON.stringify(content));
  return name;
}

describe('a design of the thesis example', () => {
  let printed;
  beforeAll(async () => {
    printed = await run(['design', THESIS, ...TREE, '--json', '-o', 'a.csv', '-o', 'a.inp', '--out', 'a.problem.json']);
    saved('result.json', printed.stdout);
  });

  test("prints only JSON, in the file's units, at the cost of the cheapest of all trees", () => {
    const { cost, sources, links } = JSON.parse(printed.stdout);
    expect([printed.code, cost.total / 399_580]).toEqual([0, expect.closeTo(1, 3)]);
    expect(sources).toMatchObject([{ id: '1', head: 210 }]);
    expect(links.find(({ id }) => id === '2-3').segments.map(({ diameter }) => diameter)).toEqual([12, 10]);
  });

  test('writes every file asked for', () => {
    const expected = ['a.inp', 'a.junctions.csv', 'a.pipes.csv', 'a.problem.json', 'a.quantities.csv'];
    expect(readdirSync(folder).filter((name) => name.startsWith('a.'))).toEqual(expected);
  });

  test('can be the start tree of another, which is reported in words', async () => {
    const { code, stdout } = await run([
      'design',
      THESIS,
      '--method',
      'thesis',
      '--start-tree',
      'result.json',
      '--no-search-layout',
    ]);
    expect(code).toBe(0);
    expect(stdout).toMatch(/Pipes\n.*Diameter \(in\)[^]*Pressure \(m\)[^]*Total[^]*EPANET [\d.]+ confirms/);
    expect(stdout).toMatch(
      /At worst, the failure of link "1-2" cuts off 6 of 6[^]*Link "1-2": no candidate goes round it/,
    );
  });

  test('is reported on later, but not for another problem or once it is edited', async () => {
    const edited = JSON.parse(printed.stdout);
    edited.links[0].segments[0].diameter = 6;
    const report = (file, ...more) => run(['report', THESIS, '--design', file, ...more]);
    const results = await Promise.all([
      report('result.json', '-o', 'later.pipes.csv'),
      report('result.json', '--base', 'result.json', '-o', 'compared.pdf'),
      report('result.json', '--min-pressure', '35', '-o', 'never.pdf'),
      report(saved('edited.json', edited), '-o', 'never.pdf'),
    ]);
    expect(results.map(({ code, stderr }) => `${code} ${stderr}`)).toEqual(
      [/^0 Wrote/, /^0 Wrote/, /^2 .*result.json: .*another problem/, /^2 .*edited.json: .*has been edited/].map(
        expect.stringMatching,
      ),
    );
    const read = (name) => readFileSync(join(folder, name), 'latin1');
    expect([read('later.pipes.csv'), read('compared.pdf').slice(0, 5)]).toEqual([read('a.pipes.csv'), '%PDF-']);
  });

  test('is analysed with --design, and leaves the least pressure at 30 m', async () => {
    const { stdout } = await run(['analyse', THESIS, '--design', 'result.json', '--solver', 'hardy-cross', '--json']);
    expect(Math.min(...JSON.parse(stdout).junctions.map(({ pressure }) => pressure))).toBeCloseTo(30, 2);
  });

  test('loses all 1,120 m³/h when its only main fails', async () => {
    const json = await run(['failures', THESIS, '--design', 'result.json', '--json']);
    const [worst] = JSON.parse(json.stdout).links;
    expect([worst.linkId, worst.unservedDemand, worst.cutOff.toSorted().join('')]).toEqual([
      '1-2',
      expect.closeTo(1120, 0),
      '234567',
    ]);
    expect((await run(['failures', 'a.problem.json', '--top', '1'])).stdout).toMatch(/1 {2}1-2 +1,120 +6/);
  });
});

test('where nothing is feasible, it exits with 1 and says who falls short', async () => {
  // Junction 6 stands at 165 m and the source at 210 m.
  const { code, stdout } = await run(['design', THESIS, ...TREE, '--min-pressure', '50']);
  expect(code).toBe(1);
  expect(stdout).toMatch(/No feasible design[^]*Junction "6" is [5-9]\.\d\d m short of its minimum pressure/);
  expect(stdout).toMatch(/Junction "6" needs 50.00 m, but lies only 45.00 m below[^]*--cure source-head/);
});

test('a cure is made, written and designed for', async () => {
  const cure = ['--cure', 'source-head', '--cured', 'cured.json', '--json'];
  const { code, stdout } = await run(['design', THESIS, ...TREE, '--min-pressure', '50', ...cure]);
  const { sources, cure: made, lowerBound, cost } = JSON.parse(stdout);
  expect([code, made.changes]).toEqual([0, [{ kind: 'SOURCE_HEAD', id: '1', from: 210, to: sources[0].head }]]);
  expect(sources[0].head).toBeGreaterThan(215);
  expect(JSON.parse(readFileSync(join(folder, 'cured.json'), 'utf8')).sources).toMatchObject([
    { head: sources[0].head },
  ]);
  expect(lowerBound.cost).toBeLessThan(cost.total);
});

test('a terminal shows progress, and Ctrl-C keeps the best design so far', async () => {
  const terminal = ['--import', 'data:text/javascript,process.stderr.isTTY=true'];
  const whileRunning = (child, shown) => !child.killed && shown.includes('best ') && child.kill('SIGINT');
  // This takes minutes, so it cannot end before the signal comes.
  const slowly = ['--method', 'thesis', '--source-allocation', 'lpg', '--redundancy', 'none'];
  const args = ['design', examplePath('thesis-multi-source'), ...slowly, '--json'];
  const { code, stdout } = await run(args, { nodeArgs: terminal, whileRunning });
  expect([code, JSON.parse(stdout)]).toMatchObject([0, { feasible: true, stopReason: 'CANCELLED' }]);
});

test('the template as CSV files converts to a problem file, and is never written over', async () => {
  await run(['template', 't.csv']);
  const tables = readdirSync(folder).filter((name) => name.startsWith('t.'));
  expect((await run(['convert', ...tables, 'out.json', '--max-pressure', '60'])).code).toBe(0);
  expect(JSON.parse(readFileSync(join(folder, 'out.json'), 'utf8')).limits).toEqual({
    minPressure: 15,
    maxPressure: 60,
    maxVelocity: 2.5,
  });
  expect(await run(['template', 't.csv'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('exists already'),
  });
});

test('output larger than a pipe holds arrives whole', async () => {
  const ids = Array.from({ length: 3000 }, (_, at) => `J${at}`);
  const inp = `[JUNCTIONS]\n${ids.map((id) => `${id} 0 1\n`).join('')}[RESERVOIRS]\nR 90\n[PIPES]\n${ids.map((id, at) => `${id} ${at ? ids[at >> 1] : 'R'} ${id} 1 30 130\n`).join('')}`;
  const { stdout } = await run(['analyse', saved('big.inp', inp), '--json']);
  expect(JSON.parse(stdout).junctions).toHaveLength(3000);
});

test.each([
  [['design', THESIS, '--sizing', 'double'], 'one of split, single'],
  [['design', 'absent.json'], 'absent.json: There is no such file'],
  [['design', THESIS, '--out', 'a.docx'], 'a.docx: The name must end in'],
  [['design', THESIS, '--out', THESIS], 'one of the inputs'],
  [['design', saved('bare.json', { ...exampleFile('thesis-single-source'), catalogue: [] })], 'Add a price list'],
  [['analyse', THESIS], 'no existing pipe'],
])('%j exits with 2 and says why', async (args, cause) => {
  expect(await run(args)).toEqual({ code: 2, stdout: '', stderr: expect.stringContaining(cause) });
});

describe('a model with a run', () => {
  const [MODEL, PRICES] = ['hill-town.inp', 'hill-town-prices.csv'].map((name) =>
    fileURLToPath(new URL(`../../examples/${name}`, import.meta.url)),
  );
  const DESIGN = [
    'design',
    MODEL,
    PRICES,
    '--to-design',
    'id:P6,P7',
    '--min-pressure',
    '20',
    '--layout',
    'keep',
    '--redundancy',
    'none',
    '--threads',
    '1',
  ];

  test('is analysed in its own units, step by step as EPANET runs it', async () => {
    const text = inp(wholeModel('GPM'));
    const { stdout } = await run(['analyse', saved('whole.inp', text), '--junction', 'B', '--at-hours', '0', '--json']);
    const { series, period, state } = JSON.parse(stdout);
    const steps = await epanetRun(text);
    const each = (valueOf) => steps.map((step) => expect.closeTo(valueOf(step), 1));
    expect(series.hours).toEqual(each(({ seconds }) => seconds / 3600));
    expect(series.tanks[0]).toEqual({ id: 'T', levels: each(({ heads }) => heads.T - 162.5) });
    expect(series.pumps[0]).toEqual({ id: 'U', flows: each(({ flows }) => flows.U) });
    expect(series.junctions).toEqual([{ id: 'B', pressures: each(({ heads }) => heads.B - 39) }]);
    expect(period.tanks[0].lowestLevel).toBeCloseTo(Math.min(...steps.map(({ heads }) => heads.T - 162.5)), 1);
    expect(state.junctions[0].head).toBeCloseTo(steps[0].heads.A, 1);
  });

  test('is designed for all of it, and given back whole', async () => {
    const { stdout } = await run([...DESIGN, '--energy-price', '0.1', '-o', 'town.inp']);
    expect(stdout).toMatch(
      /Tank levels[^]*Tightest limits[^]*Pumping energy[^]*whole run of 24 hours[^]*kWh in the model as given/,
    );
    const steps = await epanetRun(readFileSync(join(folder, 'town.inp'), 'utf8'));
    expect(steps.at(-1).seconds).toBe(24 * 3600);
    expect(Math.min(...steps.map(({ heads }) => heads.Orchard - 42))).toBeGreaterThan(19.99);
  });

  test('says so when only one moment was designed for', async () => {
    const { stdout, stderr } = await run([...DESIGN, '--time-hours', '7', '--json', '-o', 'moment.inp']);
    const { checked, period } = JSON.parse(stdout);
    expect([checked[0], period]).toEqual([
      expect.stringMatching(/Only hour 7 .*rest of the day is unchecked/),
      undefined,
    ]);
    expect(stderr).toContain('only hour 7 of it was checked');
  });

  test('is analysed at its given sizes while its pipes await design', async () => {
    const { stdout } = await run(['analyse', MODEL, '--to-design', 'all', '--json']);
    const [{ heads }] = await epanetRun(readFileSync(MODEL, 'utf8'));
    expect(JSON.parse(stdout).junctions.find(({ id }) => id === 'Orchard').head).toBeCloseTo(heads.Orchard, 2);
  });
});

test('the verdict and a warning say when a tank does not last the day', async () => {
  const [small, enough] = await Promise.all(
    [0.25, 0.5].map((daysOfDemand) =>
      run(['design', saved(`days-${daysOfDemand}.json`, tankScheme({ daysOfDemand })), '--redundancy', 'none']),
    ),
  );
  expect(small.stdout).toContain('every limit is met in a steady state, but not that the new tanks last the day.');
  // Half of the day's 345.6 m³.
  expect(small.stderr).toContain('The tank at "A" is too small for the hours, and needs 172.80 m³.');
  expect(enough.stdout).toContain('confirms that every limit is met.');
  expect(enough.stderr).not.toContain('tank');
});
