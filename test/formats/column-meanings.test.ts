import { expect, test } from '@jest/globals';
import { Command } from 'commander';
import { importOptionsOf, withImportFlags } from '../../src/cli/support/import-flags.js';
import { previewTables } from '../../src/formats/import/import.js';
import { imported, messagesOf } from '../support/files.ts';

const POLISH = `Węzeł;Rzędna;Rozbiór;Zwierciadło;Uwagi
R;;;90;
A;40,5;9;;szkoła

Początek;Koniec;Długość (km)
R;A;0,7`;
const flagged = (...meanings) =>
  importOptionsOf(
    withImportFlags(new Command())
      .exitOverride()
      .parse(
        meanings.flatMap((meaning) => ['--column', meaning]),
        { from: 'user' },
      )
      .opts(),
  );
const OF_NODES = ['węzeł=id', 'Rzędna=Elevation (m)', 'Rozbiór=demand (m3/h)', 'Zwierciadło=head', 'Uwagi=ignore'];
const OF_LINKS = ['Początek=from', 'Koniec=to', 'Długość=length'];

test('unknown headings are listed, with the way to explain them', async () => {
  expect(await messagesOf({ 'a.csv': POLISH })).toEqual([expect.stringMatching(/"Węzeł", "Rzędna".*--column/)]);
  expect(await messagesOf({ 'a.csv': POLISH }, flagged(...OF_NODES))).toContainEqual(
    expect.stringContaining('line 5: The table headed "Początek"'),
  );
});

test("the user's meanings are read, with the user's unit or else the heading's", async () => {
  const result = await imported({ 'a.csv': POLISH }, flagged(...OF_NODES, ...OF_LINKS));
  expect(result).toMatchObject({
    units: { flow: 'CMH' },
    sources: [{ id: 'R', head: 90 }],
    junctions: [{ id: 'A', elevation: 40.5, demand: 9 }],
    links: [{ from: 'R', to: 'A', length: 700 }],
  });
  expect(result.warnings).not.toContain('Uwagi');
});

const FILES = {
  'n.csv': 'ID,Elevation,Demand,Peak,Head\nR,,,,90\nA,40,1,3,',
  'l.csv': 'From,To,Length,Peak\nR,A,700,8',
};

test('a chosen column outranks a known one, in the file that it is chosen for', async () => {
  const columns = [
    { heading: 'Peak', meaning: 'Demand', file: 'n.csv' },
    { heading: 'Peak', meaning: 'Minor loss' },
    { heading: 'Peek', meaning: 'Demand' },
  ];
  const { junctions, links, warnings } = await imported(FILES, { columns });
  expect([junctions[0].demand, links[0].minorLoss]).toEqual([3, 8]);
  expect(warnings).toContain('No column is headed "Peek".');
});

test.each([
  ['Peak=thirst', /must be a heading that is known/],
  ['Peak=demand (buckets)', /not known for it: "buckets"/],
])('%j is refused', async (meaning, cause) => {
  expect(await messagesOf(FILES, flagged(meaning))).toEqual([expect.stringMatching(cause)]);
});

const point = (coordinates, properties) => ({ type: 'Feature', geometry: { type: 'Point', coordinates }, properties });
const LAYER = JSON.stringify({
  type: 'FeatureCollection',
  features: [point([1000, 0], { kod: 'R', zw: 90 }), point([1700, 0], { kod: 'A', rz: 40, q_m3h: 7.2 })],
});

test("meanings serve a layer's properties too", async () => {
  const options = { ...flagged('kod=id', 'zw=head', 'rz=elevation', 'q_m3h=demand'), units: { flow: 'LPS' } };
  const { junctions } = await imported({ 'p.geojson': LAYER, 'l.csv': 'From,To,Length\nR,A,700' }, options);
  expect(junctions).toMatchObject([{ id: 'A', elevation: 40, demand: 2 }]);
});

test('a preview shows the first rows of tables and layers, known or not', async () => {
  const files = Object.entries({ 'a.csv': POLISH, 'p.geojson': LAYER }).map(([name, text]) => ({
    name,
    content: Buffer.from(text),
  }));
  const [nodes, links, layer] = await previewTables(files, flagged(...OF_NODES));
  expect([nodes.kind, links.kind, links.line]).toEqual(['nodes', undefined, 5]);
  expect(nodes.columns[2]).toEqual({ heading: 'Rozbiór', meaning: 'Demand', unit: 'm3/h', values: ['', '9'] });
  expect(links.meanings).toEqual(expect.arrayContaining(['From', 'Length', 'Ignore']));
  expect(layer.columns[0]).toMatchObject({ heading: 'kod', meaning: undefined, values: ['R', 'A'] });
});
