import { expect, test } from '@jest/globals';
import {
  designToFile,
  exportProblem,
  importProblem,
  nextPhase,
  problemFromFile,
  problemToFile,
} from '../../src/index.js';
import { checksInWords, violationInWords } from '../../src/formats/results/words.js';

const text = (name, content) => ({ name, content: Buffer.from(content) });
const pipe = { length: 500, existing: { diameter: 6, roughness: 120 } };
const FILE = {
  units: { flow: 'GPM', length: 'FT', diameter: 'IN' },
  limits: { minPressure: 60 },
  fire: { flow: 500, minPressure: 46, maxVelocity: 10, maxGradient: 0.05 },
  catalogue: [{ diameter: 6, cost: 30, roughness: 120 }],
  sources: [{ id: 'R', head: 300, x: 0, y: 0 }],
  junctions: [
    { id: 'A', elevation: 100, demand: 50, fireFlow: 0, x: 500, y: 0 },
    { id: 'B', elevation: 110, demand: 40, fireFlow: 750, x: 1000, y: 0 },
    { id: 'C', elevation: 110, demand: 30, x: 1000, y: 500 },
  ],
  links: ['RA', 'AB', 'BC'].map((id) => ({ id, from: id[0], to: id[1], ...pipe })),
  loadings: [
    { id: 'day' },
    {
      id: 'fair',
      demandFactor: 1.5,
      hoursPerYear: 48,
      minPressure: 50,
      maxVelocity: 8,
      junctions: [
        { id: 'B', extraDemand: 100, minPressure: 40 },
        { id: 'C', demand: 0 },
      ],
    },
  ],
};
const BARE = {
  ...FILE,
  fire: undefined,
  loadings: [],
  junctions: FILE.junctions.map((j) => ({ ...j, fireFlow: undefined })),
};
const bare = text('bare.json', JSON.stringify(BARE));
const messagesOf = ({ warnings }) => warnings.map(({ message }) => message).join('\n');

test.each([[['XLSX']], [['NODES_CSV', 'LINKS_CSV', 'PRICES_CSV', 'SETTINGS_CSV']], [['GEOJSON']], [['JSON']]])(
  'the fire, the hydrants and the loadings come back from %s',
  async (formats) => {
    const files = await Promise.all(formats.map((format) => exportProblem(problemFromFile(FILE), format)));
    const { fire, loadings, junctions } = problemToFile((await importProblem(files)).problem);
    expect({ fire, loadings }).toEqual({ fire: FILE.fire, loadings: FILE.loadings });
    expect(junctions.map(({ fireFlow }) => fireFlow)).toEqual([0, 750, undefined]);
  },
);

test('an EPANET file says that it loses the fire, and a next phase keeps it', async () => {
  const problem = problemFromFile(FILE);
  expect(messagesOf(await exportProblem(problem, 'INP'))).toContain('no place for fires');
  const { fire, junctions } = nextPhase(problem, { links: [], sources: [], pumps: [] });
  expect({ fire, junctions }).toEqual({ fire: problem.fire, junctions: problem.junctions });
});

test('options make a fire, in the units of the network', async () => {
  const assumed = await importProblem([bare], { fire: { flow: 500 } });
  expect(problemToFile(assumed.problem).fire).toEqual({ flow: 500, minPressure: 46 });
  expect(messagesOf(assumed)).toContain('A fire is to leave 46 ft');
  await expect(importProblem([bare], { fire: { minPressure: 46 } })).rejects.toThrow('The fire needs a flow');
  await expect(importProblem([bare], { fire: { flow: -1 } })).rejects.toThrow('options.fire.flow');
  const { warnings } = await importProblem([bare], { fire: { flow: 0, minPressure: 46 } });
  expect(warnings).toMatchObject([{ message: expect.stringContaining('no hydrant'), needsAction: true }]);
});

test('a table of hydrants adds to a network, and needs a fire', async () => {
  const hydrants = text('hydrants.csv', 'Junction,Fire flow (L/s)\nB,63.0901964\n');
  const file = problemToFile((await importProblem([bare, hydrants], { fire: { minPressure: 40 } })).problem);
  expect(file.fire).toEqual({ flow: 0, minPressure: 40 });
  expect(file.junctions[1].fireFlow).toBeCloseTo(1000, 1);
  expect(messagesOf(await importProblem([bare, hydrants]))).toContain('there is no fire');
});

test.each([
  ['Junction,Fire flow\nB,1\nZ,1', 'line 3: There is no junction "Z"'],
  ['Junction,Fire flow\nB,1\nB,2', 'line 3: An earlier row gives junction "B"'],
  ['Junction,Fire flow\nB,-1', 'line 2: Fire flow must be 0 or more'],
  ['Loading,Demand factor\npeak,2\npeak,3', 'line 3: An earlier row gives loading "peak" other values'],
  ['Loading,Demand factor,Extra demand\npeak,2,5', 'line 2: A demand needs its Junction'],
  ['Loading,Junction,Extra demand\npeak,Z,5', /line 2: Loading "peak".*"Z"/],
])('the table %j is refused at its line', async (table, message) => {
  await expect(importProblem([bare, text('more.csv', table)])).rejects.toThrow(message);
});

test('a design says which fires were checked and what was not, in its own units', () => {
  const problem = problemFromFile(FILE);
  const fire = { hydrants: 2, junctionId: 'C', hydrantId: 'B', margin: 0.3048, hours: 7 };
  const checks = { redundancy: { level: 'CONNECTED' }, verification: { violations: [], fire } };
  const file = designToFile(problem, { ...checks, cost: { total: 1 }, sources: [], links: [], pumps: [], states: [] });
  expect(file.verification.fire.margin).toBe(1);
  expect(file.checked.slice(1, 3)).toEqual([
    'A fire was checked at each of 2 hydrants in turn at hour 7, the peak of the run. The least margin over its 46.00 ft is 1.00 ft, at junction "C" with the fire at "B".',
    'Two fires at once, a fire while a link is out of service and how long storage lasts in a fire were not checked.',
  ]);
  expect(checksInWords(problem, { ...checks, verification: {} }).join()).toContain('No fire was checked');
  const violation = { kind: 'MIN_PRESSURE', id: 'C', loadingId: 'base', hydrantId: 'B', amount: 3.048 };
  expect(violationInWords(violation, problem)).toBe(
    'Junction "C" is 10.00 ft short of its minimum pressure during a fire at "B".',
  );
});
