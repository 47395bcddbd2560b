import { describe, expect, test } from '@jest/globals';
import { design } from '../../src/core/design/design.js';
import { exportDesign, exportProblem } from '../../src/formats/export/export.js';
import { designToFile } from '../../src/formats/results/design-file.js';
import { starterCatalogue } from '../../src/formats/shared/starter-prices.js';
import { alertsOf, imported, messagesOf, textOf } from '../support/files.ts';

const NETWORK = {
  'nodes.csv': 'ID,Elevation (m),Demand (L/s),Head (m)\nR,,,200\nA,150,2,\nB,60,2,',
  'links.csv': 'From,To,Length (m)\nR,A,500\nA,B,500',
};
const withPrices = (heading, ...cells) => ({
  ...NETWORK,
  'prices.csv': [`Inner diameter (mm);Cost;Roughness;${heading}`, ...cells.map((cell) => `100;20;140;${cell}`)].join(
    '\n',
  ),
});

describe("a price list's classes", () => {
  test.each([
    ['PN', '16', 163.15],
    ['Class', 'PN 12,5', 127.46],
    ['Pressure class', 'C40', 407.89],
    ['Rating', '200 psi', 140.61],
    ['Pressure rating (psi)', '200', 140.61],
    ['Working pressure (bar)', '10', 101.97],
    ['Max pressure (m)', '90', 90],
  ])('are read from %s: %s', async (heading, cell, metres) => {
    expect((await imported(withPrices(heading, cell))).catalogue[0].maxPressure).toBeCloseTo(metres, 1);
    expect(await alertsOf(withPrices(heading, cell))).toEqual([]);
  });

  test.each([
    ['Class', 'K9', 'not known as a pressure'],
    ['Class', 'C900', 'not known as a pressure'],
    ['Class', '150', 'not known as a pressure'],
    ['Max pressure', '16', 'If it is in bars'],
  ])('need action under %s: %s', async (heading, cell, advice) => {
    expect(await alertsOf(withPrices(heading, cell))).toEqual([expect.stringContaining(advice)]);
  });

  test('let two entries share a bore only if they differ', async () => {
    expect((await imported(withPrices('Material;PN', 'PVC;10', 'PVC;16', 'Steel;16'))).catalogue).toHaveLength(3);
    expect(await messagesOf(withPrices('PN', '10', '16', '10'))).toEqual([expect.stringContaining('repeats')]);
  });

  test('and the prices of reducers come back from a workbook', async () => {
    const pressureZones = { reducingValveCost: 5000, serviceValveCost: 300 };
    const given = await imported(NETWORK, { starterPrices: 'PVC', pressureZones, limits: { minPressure: 20 } });
    const again = await imported({ 'p.xlsx': (await exportProblem(given.problem, 'XLSX')).content });
    expect(again).toMatchObject({ catalogue: given.catalogue, pressureZones, currency: 'EUR' });
  });
});

describe('the starter lists', () => {
  test.each([
    ['PE100', () => 8],
    ['PVC', (outside) => (outside > 90 ? 12.5 : 10)],
  ])("of %s have the wall that the standard's stress gives, rounded up", (list, megapascalsAt) => {
    for (const { name, diameter } of starterCatalogue(list, 'HAZEN_WILLIAMS')) {
      const [outside, bars] = /(\d+) PN(\d+)/.exec(name).slice(1).map(Number);
      const [wall, needed] = [(outside - 1000 * diameter) / 2, (outside * bars) / (20 * megapascalsAt(outside) + bars)];
      // The standards round the ratio of size to wall to a series, which moves it by up to 2%.
      expect([name, wall > 0.98 * needed && wall < 1.03 * needed + 0.1]).toEqual([name, true]);
    }
  });

  test('of iron have a bore just above the nominal size', () => {
    for (const { name, diameter } of starterCatalogue('DUCTILE_IRON', 'HAZEN_WILLIAMS'))
      expect((1000 * diameter) / Number(/DN(\d+)/.exec(name)[1])).toBeCloseTo(1.02, 1);
  });

  test('give a design whose every form names its classes, and says that its prices are examples', async () => {
    const { problem } = await imported(NETWORK, { starterPrices: 'PE100', limits: { minPressure: 20 } });
    const { design: found } = await design(problem, { redundancy: 'NONE' });
    expect(designToFile(problem, found).checked.join()).toContain("a starter list's examples");
    const text = async (format) => textOf(await exportDesign(problem, found, format));
    expect(await text('QUANTITIES_CSV')).toMatch(/PN10, example price[^]*PN16, example price/);
    for (const format of ['PIPES_CSV', 'INP', 'GEOJSON']) expect(await text(format)).toMatch(/PE100 \d+ PN16/);
  });
});
