import { expect, test } from '@jest/globals';
import { chooseFiles, fact, openTab, press, rowsOf, useBrowser } from '../support/browser.ts';
import { useServer } from '../support/server.ts';
import { file } from '../support/teams.ts';

const server = useServer({ worker: false });
const open = useBrowser();

test('the engineer says what unknown headings mean, beside their first rows', async () => {
  const { project } = await server.mutate('projectCreate', { name: 'Wieś' }, 'project { id }');
  const page = await open(`${server.url}/projects/${project.id}/import`, server.adminToken);
  await chooseFiles(page, {
    'nodes.csv': 'ID,Elevation,Demand,Head\nR,,,90\nA,40,2,\nB,42,1,',
    'odcinki.csv': 'Początek;Koniec;Długość;Ulica\nR;A;0,7;Polna\nA;B;0,2;Leśna',
  });
  expect((await rowsOf(page, 'Columns of odcinki.csv, row 1'))[2].slice(-2)).toEqual(['0,7', '0,2']);
  await page.getByLabel('Meaning of Początek').selectOption('From');
  await page.getByLabel('Meaning of Koniec').selectOption('To');
  await page.getByLabel('Meaning of Długość').selectOption('Length');
  await page.getByLabel('Unit of Długość').fill('km');
  expect(await fact(page, 'To design')).toBe('2 links, 900 m');

  await press(page, 'Create scenario');
  await openTab(page, 'Links');
  expect((await rowsOf(page, 'Links'))[0]).toContain('700.0');
});

test("a team's price list takes meanings too", async () => {
  const { priceList } = await server.mutate(
    'priceListCreate',
    {
      ...{ name: 'Cennik', lengthUnit: 'M', diameterUnit: 'MM' },
      file: file('c.csv', 'Bore,Cena,C\n90,120,140'),
      columns: [{ heading: 'Cena', meaning: 'Cost', unit: 'per 6 m' }],
    },
    'priceList { entries { cost } }',
  );
  expect(priceList.entries).toEqual([{ cost: 20 }]);
});
