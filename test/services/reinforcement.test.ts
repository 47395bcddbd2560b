// One main must be replaced and one lined. The model is in feet and inches, so that a value left in SI shows.
import { beforeAll, expect, test } from '@jest/globals';
import { planFromFile } from '../../src/formats/results/read-design.js';
import { design, designToFile, exportDesign, exportProblem, importCatalogue, nextPhase } from '../../src/index.js';
import { epanetHeads, imported, messagesOf, textOf } from '../support/files.ts';
import { exportProject, importProject } from '../support/project-files.ts';
import { useServer } from '../support/server.ts';
import { linkHolder } from '../support/sharing.ts';
import { file, newDesign, newTeam } from '../support/teams.ts';

const FILES = {
  'old.inp': `[JUNCTIONS]\nA 0 1.5\nB 0 0.8\nC 0 0.1\n[RESERVOIRS]\nR 100\n[PIPES]
RA R A 2000 6 60 ;laid in 1931\nRB R B 2000 6 60\nRC R C 2000 6 60\n[OPTIONS]\nUnits CFS\n[END]\n`,
  'prices.csv': 'Diameter (in),Cost (per ft),Roughness\n6,30,130\n8,40,130\n',
  'linings.csv': 'Diameter (in),Lining cost (per 100 ft),Lined roughness\n6,1200,120\n',
};
const OPTIONS = { limits: { minPressure: 60 }, allowReplace: { all: true }, allowLining: { ids: ['RA', 'RB'] } };
const RUN = { method: 'BEST', sizing: 'SINGLE', redundancy: 'NONE' } as const;
/** Hazen-Williams in feet. With 40 ft to lose, A needs 8 inches and B a lining. */
const loss = (flow, inches, roughness) => (4.727 * 2000 * (flow / roughness) ** 1.852) / (inches / 12) ** 4.871;
const near = (value) => expect.closeTo(value, 3);
const renewal = (kind, diameter, roughness) => ({
  kind,
  segments: [{ diameter: near(diameter), roughness, length: near(2000) }],
});

const server = useServer({ concurrency: 1 });
let problem, found;
beforeAll(async () => {
  expect([loss(1.5, 6, 130), loss(0.8, 6, 60)].every((feet) => feet > 40)).toBe(true);
  ({ problem } = await imported(FILES, OPTIONS));
  ({ design: found } = await design(problem, RUN, { threads: 1 }));
});
const written = async (format) => textOf(await exportDesign(problem, found, format));

test('the model that is given back has the renewed pipes under their own ids, and says which they are', async () => {
  const inp = await written('INP');
  expect(inp).toMatch(/;Replaced in this design\s+RA\s+R\s+A\s+2000\s+8\s+130.*;laid in 1931/);
  expect(inp).toMatch(/RB\s+R\s+B\s+2000\s+6\s+120.*;Cleaned and lined in this design/);
  const { A, B } = await epanetHeads(inp);
  expect([A, B]).toEqual([100 - loss(1.5, 8, 130), 100 - loss(0.8, 6, 120)].map((head) => expect.closeTo(head, 1)));
});

test('the schedule, the bill and the maps say what was done', async () => {
  expect(await written('PIPES_CSV')).toMatch(
    /RA,.*replacement,8,2000,80000.*\s+RA,.*"existing, taken out",6.*\s+RB,.*lined,6,2000,24000.*\s+RC,.*existing,6/,
  );
  expect(await written('QUANTITIES_CSV')).toMatch(
    /Replacement pipe,8,2000,ft,80000\s+Cleaning and lining,6,2000,ft,24000\s+Total,+104000/,
  );
  expect(await written('SVG')).toMatch(/>Cleaned and lined<[^]*>Replacement pipe</);
  const { features } = JSON.parse(await written('GEOJSON'));
  expect(features.flatMap(({ properties }) => properties.works ?? [])).toEqual(['replacement', 'lined', 'existing']);
});

test('a design file is read back, and the next phase starts from the renewed pipes', () => {
  const saved = designToFile(problem, found);
  expect(saved.links.map((link) => link.renewal)).toEqual([
    renewal('REPLACED', 8, 130),
    renewal('LINED', 6, 120),
    undefined,
  ]);
  const next = nextPhase(problem, planFromFile(problem, saved));
  expect(
    next.links.map(({ existing, allowLining, allowParallel }) => [existing?.roughness, allowLining, allowParallel]),
  ).toEqual([130, 120, 60].map((roughness) => [roughness, undefined, undefined]));
  saved.links[1].segments = saved.links[0].renewal?.segments ?? [];
  expect(() => planFromFile(problem, saved)).toThrow(/cannot stand beside a parallel pipe/);
});

test('tables carry the choices and prices both ways, and name what is wrong', async () => {
  const { content } = await exportProblem(problem, 'XLSX');
  const { links, linings, catalogue } = await imported({ 'all.xlsx': content });
  expect(links.map(({ allowReplace, allowLining }) => [allowReplace, allowLining])).toEqual([
    [true, true],
    [true, true],
    [true, undefined],
  ]);
  expect([linings, catalogue?.length]).toEqual([[{ diameter: 6, cost: near(12), roughness: 120 }], 2]);

  const both =
    'Diameter (in),Cost (per ft),Roughness,Lining cost (per ft),Lined roughness\n6,30,130,12,120\n8,40,130,,\n';
  expect((await imported({ 'old.inp': FILES['old.inp'], 'prices.csv': both })).linings).toHaveLength(1);
  const list = await importCatalogue({ name: 'prices.csv', content: Buffer.from(both) }, problem.units);
  expect(list.warnings.map(({ message }) => message).join()).toMatch(/prices of lining are left out/);
  expect(await messagesOf({ ...FILES, 'linings.csv': `${FILES['linings.csv']}8,1500,\n` })).toEqual([
    expect.stringMatching(/linings.csv.*3.*Lining.*roughness/i),
  ]);
});

test('a stored design keeps its renewals in the API, a comparison, a share link and a project file', async () => {
  const owner = await newTeam(server);
  const files = Object.entries(FILES).map(([name, text]) => file(name, text));
  const input = { projectId: owner.projectId, files, options: OPTIONS };
  const { scenario } = await owner.mutate('scenarioImport', input, 'scenario { id latestVersion { id } }');
  const base = await newDesign(owner, { scenarioVersionId: scenario.latestVersion.id }, RUN);
  const RENEWAL = '{ kind segments { diameter roughness length } }';
  const FIELDS = `billOfQuantities { diameter } billOfWorks { renewal diameter cost }
    problem { linings { cost } } links { nodes { link { allowLining } segments { length } renewal ${RENEWAL} } }`;
  const expected = {
    billOfQuantities: [{ diameter: near(8) }],
    billOfWorks: [
      { renewal: 'REPLACED', diameter: near(8), cost: near(80_000) },
      { renewal: 'LINED', diameter: near(6), cost: near(24_000) },
    ],
    problem: { linings: [{ cost: near(12) }] },
    links: {
      nodes: [renewal('REPLACED', 8, 130), renewal('LINED', 6, 120), null].map((each) => ({
        link: { allowLining: each !== null },
        segments: [],
        renewal: each,
      })),
    },
  };
  const holder = await linkHolder(server, owner, { designId: base.designId });
  expect(await holder.call(`{ design(id: "${base.designId}") { ${FIELDS} } }`)).toEqual(expected);

  const { projectId } = await importProject(owner, (await exportProject(owner)).content);
  expect(await owner.read(projectId, `designs { nodes { ${FIELDS} } }`)).toEqual({ designs: { nodes: [expected] } });

  const edits = { linings: [{ diameter: 6, cost: 35, roughness: 120 }] };
  const revised = await owner.mutate(
    'scenarioRevise',
    { scenarioId: scenario.id, expectedVersion: 1, edits },
    'scenarioVersion { id }',
  );
  const other = await newDesign(owner, { scenarioVersionId: revised.scenarioVersion.id }, RUN);
  const changes = `inputChanges { nodes { part field after } } linkChanges { nodes { linkId baseRenewal { kind } otherRenewal ${RENEWAL} } }`;
  expect(
    await owner.call(`{ designComparison(baseId: "${base.designId}", otherId: "${other.designId}") { ${changes} } }`),
  ).toEqual({
    inputChanges: { nodes: [{ part: 'CATALOGUE', field: 'lining.cost', after: near(35) }] },
    linkChanges: {
      nodes: [{ linkId: 'RB', baseRenewal: { kind: 'LINED' }, otherRenewal: renewal('REPLACED', 6, 130) }],
    },
  });
}, 60_000);
