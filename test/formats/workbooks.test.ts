import { utils, write } from '@e965/xlsx';
import { describe, expect, test } from '@jest/globals';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { faultsOf, imported, messagesOf } from '../support/files.ts';

const ROWS = [
  ['ID', 'Elevation (m)', 'Demand (L/s)', 'Head (m)'],
  ['Château', null, null, 90],
  ['A', 40, 2.5],
  [],
  ['From', 'To', 'Length (m)'],
  ['Château', 'A', 700],
];
const NETWORK = {
  sources: [{ id: 'Château', head: 90 }],
  junctions: [{ id: 'A', demand: 2.5 }],
  links: [{ length: 700 }],
};

/** With a hidden copy of its sheet. `demand` replaces the cell of A's. */
function book(bookType, demand?) {
  const workbook = utils.book_new();
  utils.book_append_sheet(workbook, { ...utils.aoa_to_sheet(ROWS), ...(demand && { C3: demand }) }, 'Town');
  utils.book_append_sheet(workbook, utils.aoa_to_sheet(ROWS), 'Old');
  utils.book_set_sheet_visibility(workbook, 'Old', 1);
  return write(workbook, { bookType, type: 'buffer' });
}

describe('XLS', () => {
  test('is read by its content, without its hidden sheet', async () => {
    expect(await imported({ upload: book('xls') })).toMatchObject({
      ...NETWORK,
      warnings: expect.stringContaining('hidden'),
    });
  });

  test.each([
    [{ t: 'e', v: 0x17 }, '#REF!'],
    [{ t: 'n', v: 45_000, z: 'd-mmm' }, 'is a date'],
  ])('the cell %j is a fault', async (cell, cause) => {
    expect(await messagesOf({ 'a.xls': book('xls', cell) })).toEqual([expect.stringContaining(cause)]);
  });

  test('one whose sectors lead in a circle is refused', async () => {
    const bytes = book('xls');
    const [directory, table] = [bytes.readInt32LE(48), bytes.readInt32LE(76)];
    bytes.writeInt32LE(directory, 512 * (table + 1) + 4 * directory);
    expect(await messagesOf({ 'a.xls': bytes })).toEqual([expect.stringContaining('it is damaged')]);
  });

  test('one that is cut short or too large is refused', async () => {
    expect(await faultsOf({ 'a.xls': book('xls').subarray(0, 1500) })).toMatchObject([{ code: 'UNREADABLE' }]);
    const large = Buffer.concat([book('xls')], 33 * 2 ** 20);
    expect(await messagesOf({ 'a.xls': large })).toEqual([expect.stringContaining('32 MB')]);
  });
});

describe('a formula in XLSX', () => {
  function withCell(cell) {
    const parts = unzipSync(book('xlsx'));
    const path = 'xl/worksheets/sheet1.xml';
    parts[path] = strToU8(strFromU8(parts[path]).replace(/<c r="C3".*?<\/c>/, cell));
    return { 'a.xlsx': zipSync(parts) };
  }

  test.each([
    '<c s="0" r="C3"><f>B3*2</f></c>',
    "<c t='n' r='C3'>\n  <f>B3*2</f>\n  <v></v>\n</c>",
    '<x:c r="C3"><x:f>B3*2</x:f><x:v/></x:c>',
    '<c r="C3" t="str"><f>IF(B3,"",2)</f></c>',
    '<c r="C3" t="str"><f>SUM(B2:B3)</f><v/></c>',
    '<c r="C3"><f t="shared" si="0"/></c>',
    '<c><f>B3*2</f></c>',
  ])('%j has no result', async (cell) => {
    expect(await messagesOf(withCell(cell))).toEqual([expect.stringMatching(/line 3: Demand.*never calculated/)]);
  });

  test.each([
    ['<c r="C3" t="str"><f>IF(B3,"",2)</f><v></v></c>', 0],
    ['<x:c s="0" r="C3"><x:f>B3/10</x:f><x:v>4</x:v></x:c>', 4],
  ])('%j gives %d', async (cell, demand) => {
    expect((await imported(withCell(cell))).junctions[0].demand).toBe(demand);
  });
});

describe('ODS', () => {
  const cellOf = (value) =>
    value === null
      ? '<table:table-cell/>'
      : `<table:table-cell office:value-type="${typeof value === 'number' ? `float" office:value="${value}` : 'string'}"><text:p>${value}</text:p></table:table-cell>`;
  const PADDING = '<table:table-cell table:number-columns-repeated="16000"/>';

  /** As LibreOffice writes one, padded to the sheet's ends. */
  function ods(demand = cellOf(2.5)) {
    const rows = ROWS.map((cells) => cells.map((value) => (value === 2.5 ? demand : cellOf(value))).join(''));
    const body = `${rows.map((row) => `<table:table-row>${row}${PADDING}</table:table-row>`).join('')}
      <table:table-row table:number-rows-repeated="1048000">${PADDING}</table:table-row>`;
    const content = `<office:document-content><office:automatic-styles>
      <style:style style:name="ta1"><style:table-properties table:display="true"/></style:style>
      <style:style style:name="ta2"><style:table-properties table:display="false"/></style:style>
      </office:automatic-styles><office:body><office:spreadsheet>
      <table:table table:name="Town" table:style-name="ta1">${body}</table:table>
      <table:table table:name="Old" table:style-name="ta2">${body}</table:table>
      </office:spreadsheet></office:body></office:document-content>`;
    return { 'a.ods': zipSync({ 'content.xml': strToU8(content) }) };
  }

  test.each([cellOf(2.5), '<table:table-cell office:value-type="float" office:value="2.5"/>'])(
    'is read with the cell %j, without its hidden sheet',
    async (cell) => {
      expect(await imported(ods(cell))).toMatchObject({
        ...NETWORK,
        warnings: expect.stringContaining('"Old": A hidden'),
      });
    },
  );

  test('a formula may give an empty text', async () => {
    const cell = '<table:table-cell table:formula="of:=IF([.B3];&quot;&quot;;2)"><text:p/></table:table-cell>';
    expect((await imported(ods(cell))).junctions[0].demand).toBe(0);
  });

  test.each([
    ['<table:table-cell table:formula="of:=[.B3]*2"/>', 'never calculated'],
    ['<table:table-cell table:formula="of:=[.B3]*2" office:value-type="float"/>', 'never calculated'],
    ['<table:table-cell table:formula="of:=[.B3]*2"><text:p/></table:table-cell>', 'never calculated'],
    [cellOf(0).replace('>0<', '>#DIV/0!<'), '#DIV/0!'],
    [cellOf('Err:502').replace('>', ' office:string-value="" calcext:value-type="error">'), 'Err:502'],
    [cellOf(1).replace('>', ' table:number-columns-repeated="9000000">'), '5,000,000 cells'],
  ])('the cell %j is a fault', async (cell, cause) => {
    expect(await messagesOf(ods(cell))).toEqual([expect.stringContaining(cause)]);
  });
});
