import { beforeAll, describe, expect } from '@jest/globals';
import { design, exportComparison, exportDesign } from '../../src/index.js';
import { testWith } from '../support/installed.ts';
import { pagesOf, wordsOf } from '../support/pdf.ts';
import { existingLink, junction, link, problem, source } from '../support/problems.ts';

const test = testWith('pdftotext');
const OPTIONS = { redundancy: 'NONE', sizing: 'SINGLE' };
const loss = (length, diameter) => (10.6668 * length * 0.002 ** 1.852) / (130 ** 1.852 * diameter ** 4.871);

// The narrowest pipe, at 20 a metre, carries B's 2 L/s with head to spare.
const HAMLET = problem({
  name: 'Hamlet',
  currency: 'EUR',
  map: { crs: { epsg: 32632 }, credits: ['© The surveyor'] },
  sources: [source('Spring', 60, { x: 500_000, y: 5_000_000 })],
  junctions: [
    junction('A', 10, 0, { x: 501_000, y: 5_000_000 }),
    junction('B', 20, 0.002, { x: 501_000, y: 5_000_600 }),
    junction('Dry', 20, 0, { x: 500_500, y: 5_000_600 }),
  ],
  links: [existingLink('Spring', 'A', 1000, 0.15), link('A', 'B', 600), link('B', 'Dry', 500)],
});
const HEAD_AT_B = 60 - loss(1000, 0.15) - loss(600, 0.1);
const designed = async (each) => (await design(each, OPTIONS)).design;

describe('the report on a design', () => {
  let file, pages, hamlet;
  const pageWith = (heading) => pages.findIndex((page, at) => at > 0 && page.includes(heading));
  beforeAll(async () => {
    hamlet = await designed(HAMLET);
    const origin = { project: 'Uplands', scenario: 'Dry year', version: 3 };
    file = await exportDesign(HAMLET, hamlet, 'PDF', { title: 'Gravity', pressureUnit: 'KPA', origin });
  });

  test('has every chapter where its contents say, and its origin and credit on every page', () => {
    pages = pagesOf(file.content);
    expect([file.name, file.warnings]).toEqual(['hamlet-gravity.pdf', []]);
    const chapters = ['Basis of design', 'Assumptions', 'What was checked, and what was not', 'Bill of quantities'];
    for (const name of [...chapters, 'Plan', 'Long sections', 'Schedules']) {
      const [, number, page] = new RegExp(`(\\d) ${name} (\\d+)`).exec(pages[0]);
      expect(pages[page - 1]).toContain(`${number} ${name}`);
    }
    expect(pages[0]).toMatch(/Cost 12,000.00 EUR Works 600 m of new pipe.*Project Uplands/);
    pages.forEach((page, at) =>
      expect(page).toMatch(
        new RegExp(
          `Gravity · Dry year, version 3 · inputs [0-9a-f]{12} · © The surveyor Page ${at + 1} of ${pages.length}`,
        ),
      ),
    );
  });

  test('gives a metric bore to a hundredth of an inch, in its tables and on its drawings', async () => {
    const inInches = { ...HAMLET, units: { flow: 'GPM', length: 'FT', diameter: 'IN' } };
    const text = pagesOf((await exportDesign(inInches, hamlet, 'PDF')).content).join(' ');
    // 100 mm is 3.937008 in.
    expect(new Set(text.match(/\b3\.9[34]\d*/g))).toEqual(new Set(['3.94']));
  });

  test('bills at unit rates, says what was left out, and gives pressures in the unit asked for', () => {
    const all = pages.join(' ');
    expect(all).toMatch(/Rate \(EUR\) Cost \(EUR\) Pipe 100 600 m 20.00 12,000.00 Total 12,000.00/);
    expect(all).toMatch(/Pressure at least 196.1 kPa.*surge were not checked.*no fire was asked for/);
    expect(all).toContain('Not listed: 1 junction that no pipe reaches.');
    const [, head, pressure] = / B 20 2 (\S+) (\S+) /.exec(pages[pageWith('Schedules')]);
    expect([+head, +pressure]).toEqual([expect.closeTo(HEAD_AT_B, 1), expect.closeTo(9.80665 * (HEAD_AT_B - 20), 0)]);
  });

  test('draws the plan at the scale that it states, and the section through each node', () => {
    const [plan, section] = [pageWith('Legend'), pageWith('Section A: from "Spring" to "B"')];
    const words = wordsOf(file.content);
    const topOf = (name) => words[plan].find(({ text }) => text === name).top;
    const denominator = Number(/1:([\d,]+) on A3/.exec(pages[plan])[1].replace(',', ''));
    // A label stands up to 20 points from its node.
    expect(Math.abs(topOf('A') - topOf('B') - 600 / denominator / (0.0254 / 72))).toBeLessThan(30);
    expect(words[plan].map(({ text }) => text)).toEqual(expect.arrayContaining(['N', 'Ø100', 'Ø150']));
    expect(words[section].map(({ text }) => text)).toEqual(
      expect.arrayContaining(['60.00', HEAD_AT_B.toFixed(2), '1,000', '1,600', '150', '100']),
    );
  });

  test('draws the tightest loading, and bills a raised source at its listed rate', async () => {
    const low = {
      ...HAMLET,
      sources: [{ ...HAMLET.sources[0], head: 35, raiseCost: 500 }],
      loadings: [{ id: 'night' }, { id: 'peak', demandFactor: 2 }],
    };
    const all = pagesOf((await exportDesign(low, await designed(low), 'PDF')).content).join(' ');
    expect(all).toMatch(/Raising source Spring [\d.]+ m 500.00 .*Heads are under loading "peak"/);
  });

  test("compares two designs in the base's units, item by item", async () => {
    // 20 L/s loses 43 m in 100 mm, and so needs 150 mm, at 35 a metre.
    const grown = {
      ...HAMLET,
      units: { flow: 'GPM', length: 'FT', diameter: 'IN' },
      junctions: HAMLET.junctions.map((each) => ({ ...each, demand: 10 * each.demand })),
    };
    const other = { problem: grown, design: await designed(grown) };
    const { content } = await exportComparison({ problem: HAMLET, design: hamlet, title: 'Today' }, other);
    const all = pagesOf(content).join(' ');
    expect(all).toContain('The other design costs 9,000.00 EUR (75.0%) more than the base.');
    expect(all).toMatch(/Pipe 100 m 600 12,000.00 -12,000.00 Pipe 150 m 600 21,000.00 \+21,000.00/);
    expect(all).toMatch(/junctions B demand 2 20 .*Ø150, was 100.*A-B 600.0 m of Ø100 600.0 m of Ø150 \+9,000.00/);
  });
});

describe('names in any script', () => {
  const LEFT_TO_RIGHT = [
    'Łódź',
    'Θήβα',
    'Київ',
    'त्र्यंबक',
    'মেহেরপুর',
    'ਅੰਮ੍ਰਿਤਸਰ',
    'દ્વારકા',
    'ଭୁବନେଶ୍ୱର',
    'திருச்சி',
    'శ్రీకాకుళం',
  ].concat(['ಬೆಂಗಳೂರು', 'കോഴിക്കോട്', 'ජයවර්ධන', 'เชียงใหม่', 'አዲስ', '鄞州区', '嘉義縣', 'さいたま市', '서울']);
  const NAMES = [...LEFT_TO_RIGHT, 'רחוב 12 הרצל', 'شارع ١٢٣', 'Tap🚰', 'long'.repeat(60)];
  let file, schedule;
  beforeAll(async () => {
    const named = problem({
      junctions: NAMES.map((id) => junction(id, 0, 0.0001)),
      links: NAMES.map((id, at) => link('R', id, 100, { id: `P${at}` })),
    });
    file = await exportDesign(named, await designed(named), 'PDF');
  });

  test('can be read back, and stay on the page', () => {
    const pages = wordsOf(file.content);
    schedule = pages.findLast((words) => words.some(({ text }) => text === 'Elevation'));
    expect(schedule.map(({ text }) => text)).toEqual(expect.arrayContaining(LEFT_TO_RIGHT));
    expect(Math.max(...schedule.map(({ right }) => right))).toBeLessThan(595 - 47);
  });

  test('run from right to left where they should, with their numbers from left to right', () => {
    // Poppler gives each word's letters as they stand, from the left.
    const leftOf = (word) => schedule.findLast(({ text }) => text === word).left;
    const lefts = ['לצרה', 'בוחר'].map(leftOf);
    const twelve = schedule.find(({ text, left }) => text === '12' && left > lefts[0] && left < lefts[1]);
    expect(twelve).toBeDefined();
    expect(leftOf('١٢٣')).toBeLessThan(leftOf('شارع'));
  });

  test('report a character that no font has, and print its code', () => {
    expect(file.warnings.map(({ message }) => message)).toEqual([expect.stringMatching(/1 character.*U\+1F6B0\.$/)]);
    expect(pagesOf(file.content).join(' ')).toMatch(/Tap\[U\+1F6B0\].*fonts lack 1 character/);
  });
});
