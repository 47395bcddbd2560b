// Proofs that there is no design, and cures, against hand calculation.
import { describe, expect, test } from '@jest/globals';
import { applyCure, design, diagnosisToFile, importProblem } from '../../../src/index.js';
import { designed, gradient } from '../../support/designs.ts';
import { CATALOGUE, existingLink, junction, link, problem, source } from '../../support/problems.ts';

const near = (value) => expect.closeTo(value, 2);
const upTo = (value, step) => near(Math.ceil(value / step) * step);

async function diagnosed(given, options = {}) {
  const outcome = await design(given, { redundancy: 'NONE', ...options }, { threads: 1 });
  expect(outcome.design).toBeUndefined();
  expect(outcome.violations.length).toBeGreaterThan(0);
  const { cures, ...rest } = outcome.diagnosis;
  return { ...rest, outcome, cures, changes: Object.fromEntries(cures.map(({ kind, changes }) => [kind, changes])) };
}

const HILL = problem({
  limits: { minPressure: 7 },
  junctions: [junction('A', 20, 0.01), junction('B', 44.3, 0.001)],
  links: [link('R', 'A', 500), link('A', 'B', 200)],
});

describe('a junction 5.7 m under the source that asks for 7 m', () => {
  test('is proven to have no design, and every cure is the least that gives one', async () => {
    const { proofs, changes, cures, isComplete, outcome } = await diagnosed(HILL);
    expect(proofs).toEqual([
      { kind: 'STATIC_HEAD', id: 'B', loadingId: 'base', needed: near(7), available: near(5.7) },
    ]);
    // The widest pipes lose 6 cm.
    expect(changes).toEqual({
      JUNCTION_PRESSURES: [{ kind: 'MIN_PRESSURE', id: 'B', from: 7, to: 5.6 }],
      LIMITS: [{ kind: 'MIN_PRESSURE', from: 7, to: 5.6 }],
      SOURCE_HEAD: [{ kind: 'SOURCE_HEAD', id: 'R', from: 50, to: 51.4 }],
    });
    expect([isComplete, outcome.stopReason, ...cures.map(({ isLeast }) => isLeast)]).toEqual([
      true,
      'COMPLETED',
      true,
      true,
      true,
    ]);
    for (const cure of cures)
      expect((await designed(applyCure(HILL, {}, cure).problem)).cost.total).toBeLessThanOrEqual(cure.cost + 1);
    const {
      proofs: [proof],
      cures: [cure],
    } = diagnosisToFile(HILL, outcome.diagnosis);
    expect([proof.description, cure.description]).toEqual([
      'Junction "B" needs 7.00 m, but lies only 5.70 m below the highest source that can feed it. No pipe can help.',
      'Lower the minimum pressure at junction "B" from 7 to 5.6 m.',
    ]);
  });

  const [A, B] = HILL.junctions;
  test.each(
    Object.entries({
      'a source that can be raised': { sources: [source('R', 50, { raiseCost: 10 })] },
      'a pump on the way': {
        junctions: [A, B, junction('P', 20, 0)],
        links: [link('R', 'A', 500), link('P', 'B', 200)],
        pumps: [{ id: 'pump', from: 'A', to: 'P', curve: [{ flow: 0.001, head: 5 }] }],
      },
      'a well that pushes water back': {
        junctions: [A, B, junction('W', 20, -0.02)],
        links: [...HILL.links, link('B', 'W', 100)],
      },
      'no demand there': { junctions: [A, { ...B, demand: 0 }] },
    }),
  )('has a design with %s', async (_, more) => {
    const outcome = await design({ ...HILL, ...more }, { redundancy: 'NONE' }, { threads: 1 });
    expect([outcome.diagnosis, outcome.design?.verification.feasible]).toEqual([undefined, true]);
  });
});

const NARROW = problem({
  catalogue: CATALOGUE.slice(0, 2),
  junctions: [junction('A', 0, 0.04)],
  links: [link('R', 'A', 1000)],
});

test('too narrow a catalogue is proven by the widest pipes, and cured by the next size', async () => {
  const { proofs, changes } = await diagnosed(NARROW);
  const pressure = 50 - 1000 * gradient(0.04, 0.15);
  expect(proofs).toMatchObject([{ kind: 'WIDEST_PIPES', id: 'A', available: near(pressure) }]);
  expect(changes.SOURCE_HEAD).toMatchObject([{ to: upTo(70 - pressure, 0.1) }]);
  // The price follows the power law through 20 for 100 mm and 35 for 150 mm.
  expect(changes.LARGER_SIZE).toEqual([{ kind: 'LARGER_SIZE', from: 0.15, to: 0.2, cost: 52.1 }]);
});

test('a lack of supply is cured by more of it, and by nothing else', async () => {
  const { proofs, changes } = await diagnosed({
    ...HILL,
    limits: { minPressure: 2 },
    sources: [source('R', 50, { maxSupply: 0.008 })],
  });
  expect(proofs).toMatchObject([{ kind: 'SUPPLY', id: 'R', needed: 0.011, available: 0.008 }]);
  expect(changes).toEqual({ LIMITS: [{ kind: 'MAX_SUPPLY', id: 'R', from: 0.008, to: expect.closeTo(0.011, 4) }] });
});

test('an existing pipe that is too fast is cured by a higher limit or a pipe beside it', async () => {
  const { proofs, changes } = await diagnosed(
    problem({
      limits: { minPressure: 20, maxVelocity: 1 },
      junctions: [junction('A', 0, 0.01)],
      links: [existingLink('R', 'A', 100, 0.1)],
    }),
  );
  expect(proofs).toMatchObject([{ kind: 'LINK_CAPACITY', id: 'R-A', available: expect.closeTo(0.00785, 5) }]);
  expect(changes).toEqual({
    LIMITS: [{ kind: 'MAX_VELOCITY', from: 1, to: 1.3 }],
    PARALLEL_PIPES: [{ kind: 'PARALLEL_PIPES', from: 0, to: 1 }],
  });
});

test('in a loop nothing is claimed about losses, and the cure is still the least', async () => {
  const twin = {
    ...NARROW,
    junctions: [junction('A', 0, 0.08)],
    links: [link('R', 'A', 1000), link('R', 'A', 1000, { id: 'twin' })],
  };
  const { proofs, changes } = await diagnosed(twin, { sizing: 'SINGLE', layout: 'KEEP' });
  expect(proofs).toEqual([]);
  expect(changes.SOURCE_HEAD).toMatchObject([{ to: upTo(20 + 1000 * gradient(0.04, 0.15), 0.1) }]);
});

test("a loading's own limit and a fire's are eased where they are set", async () => {
  const loadings = [
    { id: 'day', demandFactor: 0.5 },
    { id: 'peak', minPressure: 18 },
  ];
  const pressure = near(Math.floor(10 * (50 - 1000 * gradient(0.04, 0.15))) / 10);
  expect((await diagnosed({ ...NARROW, loadings })).changes).toMatchObject({
    LIMITS: [{ kind: 'MIN_PRESSURE', loadingId: 'peak', from: 18, to: pressure }],
    JUNCTION_PRESSURES: [{ id: 'A', loadingId: 'peak', to: pressure }],
  });
  const burning = { ...NARROW, junctions: [junction('A', 0, 0.01)], fire: { flow: 0.03, minPressure: 20 } };
  const mostFlow = 0.04 * (30 / (1000 * gradient(0.04, 0.15))) ** (1 / 1.852) - 0.01;
  expect((await diagnosed(burning, { sizing: 'SINGLE' })).changes).toMatchObject({
    LIMITS: [{ kind: 'MIN_PRESSURE', inFire: true, to: pressure }],
    FIRE_FLOW: [{ to: expect.closeTo(Math.floor(1000 * mostFlow) / 1000, 6) }],
  });
});

test("a model's run is judged at its peak of demand, with its tank full", async () => {
  const text = `[JUNCTIONS]\nA 44 5 day\n[TANKS]\nT 45 2 0 4 30 0\n[PIPES]\nP T A 100 100 130\n[PATTERNS]\nday 0.5 1 2 1
[TIMES]\nDURATION 3:00\n[OPTIONS]\nUNITS LPS\n`;
  const { problem: model } = await importProblem([{ name: 'tank.inp', content: Buffer.from(text) }], {
    toDesign: { all: true },
  });
  const { proofs } = await diagnosed({ ...model, catalogue: CATALOGUE, limits: { minPressure: 6 } });
  expect(proofs).toMatchObject([{ kind: 'STATIC_HEAD', id: 'A', hours: 2, available: near(5) }]);
});
