import { randomBytes } from 'node:crypto';
import { describe, expect, test } from '@jest/globals';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import iconv from 'iconv-lite';
import writeExcelFile from 'write-excel-file/node';
import { importCatalogue } from '../../src/formats/import/import.js';
import { faultsOf, imported, messagesOf } from '../support/files.ts';

const NODES = 'ID,Elevation (m),Demand (L/s),Head (m)\nChâteau,,,1250.5\nA,1200,2.5,\n';
const LINKS = 'ID,From,To,Length (m),Diameter (mm),Roughness\nP,Château,A,1500,150,120\n';
const CLEAN = {
  units: { flow: 'LPS', length: 'M', diameter: 'MM' },
  sources: [{ id: 'Château', head: 1250.5 }],
  junctions: [{ id: 'A', elevation: 1200, demand: 2.5 }],
  links: [{ id: 'P', from: 'Château', to: 'A', length: 1500, existing: { diameter: 150, roughness: 120 } }],
};

const cellsOf = (csv) =>
  csv
    .trim()
    .split('\n')
    .map((line) => line.split(',').map((cell) => (cell === '' ? null : isNaN(cell) ? cell : Number(cell))));
const workbook = (sheets) =>
  writeExcelFile(Object.entries(sheets).map(([sheet, data]) => ({ sheet, data }))).toBuffer();

/** Every part of the archive passes through `edit`. */
async function editedWorkbook(edit, more = {}) {
  const parts = unzipSync(await workbook({ Nodes: cellsOf(NODES), Links: cellsOf(LINKS), ...more }));
  for (const path of Object.keys(parts)) parts[path] = strToU8(edit(strFromU8(parts[path])));
  return zipSync(parts);
}

describe('CSV as people save it', () => {
  test.each([
    ['as it should be', NODES],
    ['in UTF-16 with tabs', iconv.encode(NODES.replaceAll(',', '\t'), 'utf-16le', { addBOM: true })],
    ['in a Windows code page with CRLF', iconv.encode(NODES.replaceAll('\n', '\r\n'), 'windows-1252')],
    ['with decomposed accents', NODES.normalize('NFD')],
    ['with semicolons and decimal commas', NODES.replaceAll(',', ';').replaceAll('.', ',')],
    ['with a sep= line', `sep=|\n${NODES.replaceAll(',', '|')}`],
    ['with commas for thousands', NODES.replace('1250.5', '"1,250.5"').replace('1200', '"1,200"')],
    ['with points and spaces for thousands', 'id;z;demand;head\nChâteau;;;1\u202f250,5\nA;1.200;2,5;'],
    ['with other case, order and brackets', 'HEAD [m],demand_lps, Node ID ,ELEV. (M)\n1250.5,,Château,\n,2.5,A,1200'],
    ['with a title and empty rows', `Zone 4, revised\n\n,,,\n${NODES.replace('A,', '\n,,,\nA,')}\n\n`],
    ['with units in a row of their own', 'ID,Elevation,Demand,Head\n,(m),(L/s),(m)\nChâteau,,,1250.5\nA,1200,2.5,'],
    ['with units after the names', 'ID;Elevation in m;Demand l/s;Head, m\nChâteau;;;1250.5\nA;1200;2.5;'],
    ['with full-width brackets', NODES.replaceAll('(', '（').replaceAll(')', '）')],
    ['with units said twice', NODES.replace('\n', '\n,m,-,m\n')],
    ['with a row of totals', `${NODES}Total:,,2.5,`],
    ['with dashes and NULL for nothing', 'ID,Elevation,Demand,Head\nChâteau,NULL,-,1250.5\nA,1200,2.5,<Null>'],
    ["with a shapefile's short names and zeros", 'ID,Elevation,BASE_DEMAN,Head\nChâteau,0,0,1250.5\nA,1200,2.5,0'],
  ])('%s', async (_, nodes) => {
    expect(await imported({ 'nodes.csv': nodes, 'links.csv': LINKS })).toMatchObject(CLEAN);
  });

  test.each([
    ['below one another', `Nodes\n${NODES}\nPipes\n${LINKS}\nPrices\nDiameter,Cost,Roughness\n90,7,140`],
    [
      'side by side',
      `ID,Elevation,Demand,Head,,ID,From,To,Length,Diameter,Roughness,,Diameter,Cost,Roughness
       Château,,,1250.5,,P,Château,A,1500,150,120,,90,7,140
       A,1200,2.5,,,,,,,,,,,,`,
    ],
  ])('tables may stand %s', async (_, all) => {
    const catalogue = [{ diameter: 90, cost: 7, roughness: 140 }];
    expect(await imported({ 'all.csv': all })).toMatchObject({ ...CLEAN, catalogue });
  });

  test('a setting takes its unit from a column of units', async () => {
    const settings = 'Setting,Value,Unit\nMin pressure,0.980665,bar\nMax gradient,5,m/km';
    const { limits } = await imported({ 'n.csv': NODES, 'l.csv': LINKS, 's.csv': settings });
    expect(limits).toEqual({ minPressure: 10, maxGradient: 0.005 });
  });

  test.each([
    [`Min pressure,20\n${NODES}`, 'line 1: The figures above the headings were not read.'],
    [NODES.replace(',,,1250.5', ',1240,,10.5'), 'line 2: The head is below the elevation.'],
  ])('%j gets a warning', async (nodes, warning) => {
    expect((await imported({ 'n.csv': nodes, 'l.csv': LINKS })).warnings).toContain(warning);
  });

  test('gallons a minute go with feet and inches', async () => {
    const files = { 'n.csv': 'ID,Elevation,Demand (gpm),Head\nR,,,9\nA,1,5,', 'l.csv': 'From,To,Length\nR,A,5' };
    expect((await imported(files)).units).toEqual({ flow: 'GPM', length: 'FT', diameter: 'IN' });
  });

  test('of a nominal and an internal diameter, the internal one is read', async () => {
    const file = { name: 'p.csv', content: Buffer.from('Diameter,Internal diameter,Cost $/LF,C\n110,96.8,3.048,140') };
    const { catalogue } = await importCatalogue(file, CLEAN.units);
    expect(catalogue).toEqual([{ diameter: 96.8, cost: 10, roughness: 140 }]);
  });

  test('each column is converted from the unit that its heading names', async () => {
    const nodes = 'ID,Elevation (ft),Demand (gpm),Head (m),Min pressure (psi)\nR,,,30.48,\nA,10,5,,20';
    const { units, sources, junctions, links } = await imported({
      'n.csv': nodes,
      'l.csv': 'From,To,Length (mi)\nR,A,0.5',
    });
    expect(units).toEqual({ flow: 'GPM', length: 'FT', diameter: 'IN' });
    expect([sources[0].head, links[0].length, junctions[0].minPressure]).toEqual([100, 2640, expect.closeTo(46.13, 2)]);
  });

  test('units that no heading names are assumed with a warning, or taken from the options', async () => {
    const files = { 'n.csv': NODES.replace(' (L/s)', ''), 'l.csv': LINKS };
    expect((await imported(files)).warnings).toContain('flow in L/s');
    expect(await imported(files, { units: { flow: 'CMH' } })).toMatchObject({ units: { flow: 'CMH' }, warnings: '' });
  });

  test('a column that is not read is named', async () => {
    const { warnings } = await imported({
      'n.csv': NODES,
      'l.csv': 'From,To,Length (m),Street\nChâteau,A,1,High Road',
    });
    expect(warnings).toContain('l.csv, line 1: Not read: "Street".');
  });

  test('a price list reads alone, into the units asked for', async () => {
    const file = { name: 'p.csv', content: Buffer.from('Size (mm);Price (€/m);Roughness\n304,8;1.000,00 €;130') };
    const { catalogue } = await importCatalogue(file, { flow: 'GPM', length: 'FT', diameter: 'IN' });
    expect(catalogue).toEqual([{ diameter: 12, cost: 304.8, roughness: 130 }]);
  });
});

describe('faults name their cause', () => {
  const ambiguous = { 'n.csv': NODES, 'l.csv': 'From;To;Length\nChâteau;A;1.500' };

  test('a failed import carries its warnings, which may hold the cause', async () => {
    const files = { 'n.csv': iconv.encode(NODES.replace('Château', 'Łódź'), 'windows-1250'), 'l.csv': LINKS };
    await expect(imported(files)).rejects.toMatchObject({
      faults: expect.arrayContaining([expect.objectContaining({ code: 'UNKNOWN_ID' })]),
      warnings: [{ message: expect.stringContaining('was read as windows-1252') }],
    });
  });

  test('a number that could be read two ways is refused until the separator is given', async () => {
    expect(await messagesOf(ambiguous)).toEqual([
      expect.stringContaining('l.csv, line 2: Length is "1.500", which may mean 1.5 or 1500.'),
    ]);
    expect(
      (
        await imported(
          { ...ambiguous, 'n.csv': 'ID;Elevation;Demand;Head\nChâteau;;;9\nA;0;1;' },
          { decimalSeparator: 'COMMA' },
        )
      ).links[0].length,
    ).toBe(1500);
  });

  test.each([
    ['ID;Elevation;Head\nB;1,5;2.5', /line 2: Head is "2.5", but the decimal separator here is a comma, as in "1,5"/],
    ['ID,Elevation,Demand\nB,1,0,5', /line 2: The row has more values than there are headings/],
    ['ID,Elevation,Demand\n\nB,n/a,0', /line 3: Elevation is "n\/a", which is not a number/],
    ['ID,Elevation,Demand\nB,,0', /line 2: Junction "B": elevation is missing/],
    [
      'ID,Elevation (furlongs),Demand\nB,1,0',
      /line 1: The heading "Elevation \(furlongs\)" names a unit that is not known/,
    ],
    ['ID,Elevation,Demand,Min presure\nB,1,0,20', /"Min presure" is not a heading. Did you mean "Min pressure"/],
    ['ID,Elevation,Demand,Demand\nB,1,0,2', /Two columns are headed "Demand"/],
    ['ID,Elevation,Use,Head\nB,1,4,', /no column headed "demand"/],
    ['ID,Elevation,Demand,Min pressure\nB,1,0,20\nC,1,000,0,', /line 3: The row has more values/],
    ['Setting,Value\nMin pressure,2,5', /line 2: The row has more values/],
    ['From,To,Length,Diamter\nChâteau,A,5,100', /"Diamter" is not a heading/],
    ['ID,Elevation\nB,1', /no column headed "demand"/],
    ['ID,Elevation,Demand\n"B,1,0', /line 2: A quotation mark is not closed/],
    ['From,To,Length\nA,Q,5', /line 2: Link "A-Q": to is "Q", which is no source or junction/],
    ['Diameter,Cost,Roughness (mm)\n100,5,0.1', /not Darcy-Weisbach/],
    ['Apples,Pears\n1,2', /No table was found/],
  ])('%j', async (more, message) => {
    expect(await messagesOf({ 'n.csv': NODES, 'l.csv': LINKS, 'more.csv': more })).toEqual([
      expect.stringMatching(message),
    ]);
  });
});

describe('workbooks', () => {
  test('sheets are known by their headings, and others are named', async () => {
    const settings = [
      ['Setting', 'Value'],
      ['Minimum pressure (bar)', 0.980665],
      ['Currency', 'EUR'],
    ];
    const bytes = await workbook({
      Notes: [['Draft']],
      B: [['Title'], [], ...cellsOf(LINKS)],
      A: cellsOf(NODES),
      C: settings,
    });
    const result = await imported({ 'a.xlsx': bytes });
    expect(result).toMatchObject({ ...CLEAN, limits: { minPressure: 10 }, currency: 'EUR' });
    expect(result.warnings).toContain('sheet "Notes": The sheet was not read');
  });

  test('an id that the spreadsheet turned into a date is refused', async () => {
    const links = [
      ['ID', 'From', 'To', 'Length'],
      [{ value: new Date(2024, 0, 2), format: 'd-mmm' }, 'Château', 'A', 5],
    ];
    expect(await messagesOf({ 'a.xlsx': await workbook({ N: cellsOf(NODES), L: links }) })).toEqual([
      expect.stringContaining('a.xlsx, sheet "L", line 2: ID is a date.'),
    ]);
  });

  test.each([
    ['<c r="C3" t="e"><v>#REF!</v></c>', '#REF!'],
    ['<c r="C3"><f>1+1</f><v/></c>', 'never calculated'],
  ])('the cell %s does not pass for no demand', async (cell, cause) => {
    const bytes = await editedWorkbook((xml) => xml.replace(/<c r="C3".*?<\/c>/, cell));
    expect(await messagesOf({ 'a.xlsx': bytes })).toEqual([expect.stringContaining(cause)]);
  });

  test('a stored 0 is a result, unless the workbook is still to be calculated', async () => {
    const zero = (xml) => xml.replace(/<c r="C3".*?<\/c>/, '<c r="C3"><f>1-1</f><v>0</v></c>');
    const uncalculated = (xml) => zero(xml).replace('</sheets>', '</sheets><calcPr fullCalcOnLoad="1"/>');
    expect((await imported({ 'a.xlsx': await editedWorkbook(zero) })).junctions[0].demand).toBe(0);
    expect(await messagesOf({ 'a.xlsx': await editedWorkbook(uncalculated) })).toEqual([
      expect.stringContaining('never calculated'),
    ]);
  });

  test.each([
    ['a hidden sheet', (xml) => xml.replace('name="Old"', 'name="Old" state="hidden"'), /"Old": A hidden sheet/],
    ["a chart's sheet", (xml) => xml.replace(/worksheet(" Target="worksheets\/sheet3)/, 'chartsheet$1'), /^$/],
  ])('%s is left out', async (_, edit, warning) => {
    const result = await imported({ 'a.xlsx': await editedWorkbook(edit, { Old: cellsOf(LINKS) }) });
    expect(result).toMatchObject({ ...CLEAN, warnings: expect.stringMatching(warning) });
  });

  test('a workbook that declares more than the limit is refused before it is unpacked', async () => {
    const bytes = Buffer.from(zipSync({ 'xl/workbook.xml': randomBytes(400_000) }));
    const UNPACKED_SIZE_OFFSET = 24;
    bytes.writeUInt32LE(300 * 2 ** 20, bytes.lastIndexOf('PK\x01\x02', undefined, 'latin1') + UNPACKED_SIZE_OFFSET);
    expect(await faultsOf({ 'a.xlsx': bytes })).toMatchObject([
      { code: 'TOO_LARGE', message: expect.stringContaining('256 MB') },
    ]);
  });

  test('a stray cell in the far corner is refused before the gap is filled', async () => {
    const corner = '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>';
    const bytes = await editedWorkbook((xml) => xml.replace('</sheetData>', corner));
    expect(await messagesOf({ 'a.xlsx': bytes })).toEqual([expect.stringContaining('row 1,048,576 and column 16,384')]);
  });
});

describe("JalTantra's sheet", () => {
  const SHEET = `JalTantra,,,,,,
Network Name,,,Village,,,
Minimum Node Pressure,,,7.0,,,
Default Pipe Roughness 'C',,,130.0,,,
Maximum Headloss per KM,,,8.0,,,
Maximum Water Speed,,,,,,
Number of Supply Hours,,,6.0,,,
Source Node ID,,,1.0,,,
Source Head,,,90.0,,,
NODE DATA,,,,,,
Node ID,Node Name,Elevation,Demand,Min. Pressure,,
2.0,School,60.0,0.5,12.0,,
3.0,,55.0,,0.0,,
PIPE DATA,,,,,,
Pipe ID,Start Node,End Node,Length,Diameter,Roughness 'C',Parallel Allowed
1.0,1.0,2.0,400.0,90.0,,1
2.0,2.0,3.0,250.0,,,
COMMERCIAL PIPE DATA,,,,,,
Diameter,Roughness,Cost,,,,
63.0,0.0,100.0,,,,
PUMP GENERAL DATA,,,,,,
Pump Enabled,,,0,,,
`;

  test.each([
    ['CSV', async () => ({ 'a.csv': SHEET })],
    ['XLSX', async () => ({ 'a.xlsx': await workbook({ Input: cellsOf(SHEET) }) })],
  ])('reads as %s, with demands at their peak and defaults filled in', async (_, files) => {
    const result = await imported(await files());
    expect(result).toMatchObject({
      name: 'Village',
      headLoss: { coefficient: 10.68, diameterExponent: 4.87 },
      limits: { minPressure: 7, maxGradient: 0.008 },
      catalogue: [{ diameter: 63, cost: 100, roughness: 130 }],
      sources: [{ id: '1', head: 90 }],
      junctions: [
        { id: '2', elevation: 60, demand: 2, minPressure: 12 },
        { id: '3', demand: 0 },
      ],
      links: [
        { id: '1', from: '1', to: '2', existing: { diameter: 90, roughness: 130 }, allowParallel: true },
        { length: 250 },
      ],
    });
    expect(result.junctions[1].minPressure).toBeUndefined();
    expect(result.pumps).toBeUndefined();
  });
});
