import { describe, expect, test } from '@jest/globals';
import { design } from '../../../src/core/design/design.js';
import { analyse } from '../../../src/core/hydraulics/analyse.js';
import { exportDesign } from '../../../src/formats/export/export.js';
import { designToFile } from '../../../src/formats/results/design-file.js';
import { expectEpanetHeads, PIPES, read } from '../../support/epanet-files.ts';
import { epanetHeads, textOf } from '../../support/files.ts';

const catalogue = [80, 100, 150, 200].map((diameter) => ({ diameter, cost: diameter / 4, roughness: 130 }));
const redesign = (minPressure) => ({ catalogue, limits: { minPressure }, toDesign: { all: true } });
const designed = async (problem, options = {}) =>
  (await design(problem, { redundancy: 'NONE', ...options }, { threads: 1 })).design;

describe('leaks in a steady state', () => {
  const LEAKAGE = ['P1 12 0.2', 'P2 20 0'];

  test('draw a tank down by the chosen time', async () => {
    const sections = { RESERVOIRS: ['[TANKS]', 'R 60 5 0 6 20 0'], LEAKAGE, TIMES: ['DURATION 8'] };
    await expectEpanetHeads(sections, 6);
  });

  test.each([{ sizing: 'SPLIT' }, { sizing: 'SINGLE' }, { method: 'THESIS' }])(
    'are designed for under %j, with little to spare',
    async (options) => {
      const { problem } = await read({ LEAKAGE }, redesign(75));
      const found = await designed(problem, options);
      const { A, B } = await epanetHeads(textOf(await exportDesign(problem, found, 'INP')));
      const margin = Math.min(A - 10, B - 12) - 75;
      expect(margin).toBeGreaterThan(-0.001);
      expect(margin).toBeLessThan(options.sizing === 'SINGLE' ? 30 : 1);
      expect(designToFile(problem, found).checked.join()).not.toMatch(/leak/);
      const [{ junctions }] = await analyse(problem, { plan: found });
      expect(junctions[1].head).toBeCloseTo(B, 2);
    },
  );

  test('are refused by a solver of pipes alone', async () => {
    await expect(analyse((await read({ LEAKAGE })).problem, { solver: 'HARDY_CROSS' })).rejects.toThrow(/leaks: "P1"/);
  });
});

describe('a pump that must pass 8 L/s', () => {
  const pumped = (CURVES, speed = 1) => ({ PIPES: [PIPES[1]], PUMPS: [`U R A HEAD K SPEED ${speed}`], CURVES });

  test.each([
    [['K 2 30', 'K 6 20'], 1, 6],
    [['K 2 30', 'K 6 20'], 1.5, undefined],
    [['K 2 30', 'K 9 20'], 0.8, 7.2],
    [['K 3.5 20'], 1, 7],
    [['K 0 36', 'K 2 32', 'K 4 20'], 1, 6],
  ])('on %j at speed %d is beyond the flow %s', async (curve, speed, end) => {
    const [{ pumpsBeyondCurve }] = await analyse((await read(pumped(curve, speed))).problem);
    expect(pumpsBeyondCurve).toEqual(
      end && [{ pumpId: 'U', flow: expect.closeTo(0.008, 7), curveEndFlow: expect.closeTo(end / 1000, 7) }],
    );
  });

  test('is named among the checks of a design', async () => {
    const { problem } = await read(pumped(['K 2 30', 'K 6 20']), redesign(20));
    expect(designToFile(problem, await designed(problem)).checked).toContainEqual(
      expect.stringMatching(/"U" runs beyond its curve: it passes 8 L\/s, and the curve ends at 6 L\/s/),
    );
  });
});

test('a pressure breaker that is wide open loses head in the direction of the flow', async () => {
  await expectEpanetHeads({ PIPES: [PIPES[0]], VALVES: ['V B A 40 PBV 0.5 10'] });
});

test.each(['FCV 2', 'PSV 95'])('a valve %s that starves a demand is named alone', async (valve) => {
  const JUNCTIONS = ['A 10 5', 'B 12 3', 'C 0 1'];
  const { problem } = await read({ JUNCTIONS, PIPES: [PIPES[0]], VALVES: [`V A B 100 ${valve}`, 'W R C 100 TCV 2'] });
  await expect(analyse(problem)).rejects.toThrow('starting with "V".');
});
