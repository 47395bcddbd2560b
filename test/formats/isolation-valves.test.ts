import { expect, test } from '@jest/globals';
import { design, designToFile, exportDesign, exportProblem, problemFromFile } from '../../src/index.js';
import { planFromFile } from '../../src/formats/results/read-design.js';
import { alertsOf, imported, messagesOf, textOf } from '../support/files.ts';
import { inSystem, layer, point } from '../support/layers.ts';

const pipe = { length: 500, existing: { diameter: 6, roughness: 120 } };
const FILE = {
  units: { flow: 'GPM', length: 'FT', diameter: 'IN' },
  limits: { minPressure: 60 },
  catalogue: [{ diameter: 6, cost: 30, roughness: 120 }],
  sources: [{ id: 'R', head: 300, x: 1000, y: 1000 }],
  junctions: [
    { id: 'A', elevation: 100, demand: 50, x: 1500, y: 1000 },
    { id: 'B', elevation: 110, demand: 40, x: 2000, y: 1000 },
    { id: 'C', elevation: 110, demand: 30, x: 1500, y: 1500 },
  ],
  links: ['RA', 'AB', 'AC'].map((id) => ({ id, from: id[0], to: id[1], ...pipe })),
};
const network = { 'net.json': JSON.stringify(FILE) };
const endsOf = ({ links }) => links.map(({ isolationValves }) => isolationValves);

test("a table of link and node puts valves on a network's links, and names each row that is wrong", async () => {
  const table = ',link,node\n0,RA,A\n1,AB,A\n2,AB,B\n';
  expect(endsOf(await imported({ ...network, 'v.csv': table }))).toEqual(['TO', 'BOTH', undefined]);
  expect(await messagesOf({ ...network, 'v.csv': 'link,node\nXY,A\nAB,C\nAC,\n' })).toEqual([
    'v.csv, line 2: The valve is on "XY", which is no link.',
    'v.csv, line 3: The valve is beside "C", but link "AB" runs from "A" to "B".',
    'v.csv, line 4: An isolation valve needs a link, and the node at that end of it.',
  ]);
  expect(await messagesOf({ ...network, 'l.csv': 'From,To,Length,Isolation valves\nB,C,9,middle\n' })).toEqual([
    'l.csv, line 2: Isolation valves is "middle", but must be from, to, both or none.',
  ]);
});

test('map points go to the nearer end of the link that they lie on, and those in doubt are named', async () => {
  const valves = (...points) => ({ ...network, 'valves.geojson': layer(points, inSystem('EPSG:2263')) });
  const read = await imported(
    valves(point('1400 1001', {}), point('1600 1000', { type: 'Gate' }), point('1500 1400', { type: 'air release' })),
  );
  expect(endsOf(read)).toEqual(['TO', 'FROM', undefined]);
  expect(read.junctions).toHaveLength(3);
  expect(read.warnings).toContain('Not read, as they shut off no main: 1 valve.');
  expect(endsOf(await imported(valves(point('1500 1000', { link: 'AC' }))))).toEqual([undefined, undefined, 'FROM']);
  expect(await alertsOf(valves(point('1500 1000', {}), point('1900 1200', {})))).toEqual([
    expect.stringContaining('feature 1: The valve stands where several links meet, and is put on "RA".'),
    expect.stringContaining('feature 2: The valve is left out, as no link passes within 1.64 ft.'),
  ]);
});

test.each(['JSON', 'XLSX', 'GEOJSON'])('valves and the limit come back from %s', async (format) => {
  const links = FILE.links.map((link, at) => ({ ...link, isolationValves: ['TO', 'BOTH', 'FROM'][at] }));
  const shutOffs = { maxDemand: 45, valveCost: 700 };
  const { name, content } = await exportProblem(problemFromFile({ ...FILE, links, shutOffs }), format);
  const read = await imported({ [name]: content });
  expect([endsOf(read), read.shutOffs, read.junctions.length]).toEqual([['TO', 'BOTH', 'FROM'], shutOffs, 3]);
});

test("a design's valves are in its schedule, bill, map and file, in the problem's units", async () => {
  const shutOffs = { maxDemand: 45, valveCost: 900, valvePrices: [{ diameter: 6, cost: 700 }] };
  const { problem } = await imported(network, { shutOffs });
  const { design: result } = await design(problem, { redundancy: 'CONNECTED' }, { threads: 1 });
  const written = async (format) => textOf(await exportDesign(problem, result, format));
  expect(await written('QUANTITIES_CSV')).toMatch(/Isolation valve,6,2,each,1400\s+Total,,,,1400/);
  expect(await written('PIPES_CSV')).toMatch(/New valves beside\s+RA.*,\s+AB.*,A\s+AC.*,A\s*$/);
  expect((await written('SVG')).match(/Isolation valve on link \w+, beside \w/g)).toHaveLength(2);
  const file = designToFile(problem, result);
  expect(file.shutOffs).toMatchObject({
    maxDemand: 45,
    exceptions: [{ linkId: 'RA', demand: 120 }, { junctionId: 'A' }],
  });
  expect(file.checked.join(' ')).toContain(
    'Redundancy is by link, as if each had a valve at both ends, and not by segment.',
  );
  expect(planFromFile(problem, file).isolationValves).toEqual(
    ['AB', 'AC'].map((linkId) => ({ linkId, nodeId: 'A', pipe: 'EXISTING' })),
  );
});
