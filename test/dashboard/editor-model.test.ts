// The map editor's model, without a browser. Its edits go through the server's own code.
import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import geodesic from 'geographiclib-geodesic';
import { problemFromFile, problemToFile } from '../../src/formats/problem-file/problem-file.js';
import { editProblem } from '../../src/services/problems/edits.js';
import { pack, unpack } from '../../src/services/shared/packing.js';
import { allElements, choiceOf, lassoed } from '../../src/web/editor/model/choice.js';
import { isEmpty, patchBetween, patched, withElements } from '../../src/web/editor/model/draft.js';
import { withLink, withSource, withSplit, withValve } from '../../src/web/editor/model/drawing.js';
import { FIELDS } from '../../src/web/editor/model/fields.js';
import { done, redone, startedAt, undone } from '../../src/web/editor/model/history.js';
import { mergedPatch } from '../../src/web/editor/model/merging.js';
import { cutOff } from '../../src/web/editor/model/reach.js';
import { withBends, withNodesMoved, without, withReversed } from '../../src/web/editor/model/reshaping.js';
import { changesOf, editsOf, sideEffects } from '../../src/web/editor/model/saving.js';
import { filtered, withTotalDemand, withValues } from '../../src/web/editor/model/values.js';
import { FOOT, groundAt } from '../../src/web/network/ground.js';
import { measuresOf, roughnessIn } from '../../src/web/text/numbers.js';
import { designed } from '../support/designs.ts';

const PIPE = { diameter: 100, roughness: 120 };
/** R feeds A. From there an old pipe runs east and then north to B, and a street south to C. */
const TOWN = {
  units: { flow: 'LPS', length: 'M', diameter: 'MM' },
  sources: [{ id: 'R', head: 100, x: -100, y: 0 }],
  junctions: [
    { id: 'A', elevation: 50, demand: 0, minPressure: 0, x: 0, y: 0 },
    { id: 'B', elevation: 70, demand: 1, x: 300, y: 100 },
    { id: 'C', elevation: 40, demand: 3, x: 0, y: -200 },
  ],
  links: [
    { id: 'RA', from: 'R', to: 'A', length: 100 },
    { id: 'AB', from: 'A', to: 'B', length: 440, vertices: [{ x: 300, y: 0 }], existing: PIPE, minorLoss: 8 },
    { id: 'AC', from: 'A', to: 'C', length: 200, costFactor: 2, tag: 'Main road' },
  ],
};
const NO_DEPENDANTS = { loadings: [], controls: [], rules: [], leaks: [] };

function draftOf(file = TOWN, more = {}) {
  const placed = (kind, nodes) => nodes.map(({ x, y, ...node }) => ({ ...node, kind, position: { x, y } }));
  const elements = [
    ...placed('source', file.sources),
    ...placed('junction', file.junctions),
    ...file.links.map((link) => ({ ...link, kind: 'link', line: [] })),
  ];
  const measures = { ...measuresOf(file.units), roughness: roughnessIn('HAZEN_WILLIAMS', file.units.length) };
  const storedIds = new Set(elements.map(({ id }) => id));
  const empty = { measures, storedIds, ground: { aspect: 1, metres: 1 }, nodes: new Map(), edges: new Map() };
  return withElements({ ...empty, ...more }, elements);
}

async function saved(base, draft, file = TOWN, dependants = NO_DEPENDANTS) {
  const edits = editsOf(draft, changesOf(base, patchBetween(base, draft)), dependants);
  const before = pack(problemFromFile(file, { mayBeUnfinished: true }));
  return problemToFile(await unpack(await editProblem(before, JSON.parse(JSON.stringify(edits)))));
}

const at = (x, y, more = {}) => ({ place: { x, y }, ...more });
const idsOf = (elements) => elements.map(({ id }) => id);
const pick = (draft, ...ids) => ids.map((id) => draft.nodes.get(id) ?? draft.edges.get(id));
const set = (draft, id, typed) => withValues(draft, pick(draft, id), typed).draft;
const town = draftOf();

describe('a drawn link is as long as its line', () => {
  const lengthOf = (draft, bends, end) =>
    withLink(draft, at(0, 0, { nodeId: 'A' }), bends, end).draft.edges.get('L1').length;
  const inFeet = { ...TOWN, units: { flow: 'GPM', length: 'FT', diameter: 'IN' } };

  test.each([
    ['metres', TOWN, 1, 1000],
    ['feet, for a network in metres', TOWN, FOOT, 304.8],
    ['metres, for a network in feet', inFeet, 1, 3280.84],
    ['feet', inFeet, FOOT, 1000],
  ])('on a map in %s', (_, file, metres, length) => {
    expect(lengthOf(draftOf(file, { ground: { aspect: 1, metres } }), [{ x: 300, y: 400 }], at(0, 800))).toBe(length);
  });

  test('in degrees, as on the ellipsoid', () => {
    const file = { ...TOWN, sources: [], links: [], junctions: [{ id: 'A', elevation: 0, demand: 0, x: 11.5, y: 50 }] };
    const { s12 } = geodesic.Geodesic.WGS84.Inverse(50, 11.5, 50.004, 11.51);
    const length = lengthOf(
      draftOf(file, { ground: groundAt({ x: 11.5, y: 50 }, { crs: { isGeographic: true } }) }),
      [],
      at(11.51, 50.004),
    );
    expect(length).toBeCloseTo(s12, 1);
  });

  test('on a schematic it has the scale of the median link, and says so', () => {
    const links = TOWN.links.map((link) => ({ ...link, length: 7 * link.length }));
    const schematic = draftOf({ ...TOWN, links }, { ground: { aspect: 1 } });
    const { draft, note } = withLink(schematic, at(0, 0, { nodeId: 'A' }), [], at(0, 50));
    expect([draft.edges.get('L1').length, note]).toEqual([350, expect.stringContaining('not to scale')]);
    expect(withNodesMoved(schematic, new Set(['C']), { x: 0, y: -99 }).draft.edges.get('AC').length).toBe(1400);
  });
});

test('a new junction stands on the terrain, or else between its neighbours, and says which', () => {
  const sloping = draftOf(TOWN, { terrainAt: ({ x }) => (x < 200 ? 60 + x / 10 : undefined) });
  const onTerrain = withSplit(sloping, at(100, 3, { edgeId: 'AB' }));
  expect(onTerrain.note).toMatch(/J1 is 70.00.m, from the terrain/);
  // Three quarters of the way from 50 m to 70.
  const beyond = withSplit(sloping, at(300, 0, { edgeId: 'AB' }));
  expect(beyond.note).toMatch(/J1 is 65.00.m, estimated from its neighbours/);
  expect(sideEffects(beyond.draft, changesOf(sloping, patchBetween(sloping, beyond.draft)), NO_DEPENDANTS)).toEqual([
    'The ground of junction J1 is estimated from neighbouring junctions.',
  ]);
  // By the inverse squares of 100, 100 and 360.6: (13 * 50 + 13 * 40 + 70) / 27.
  const free = withLink(town, at(0, 0, { nodeId: 'A' }), [], at(0, -100));
  expect(free.draft.nodes.get('J1').elevation).toBe(45.93);
});

test('a split shares out the length, bends, losses and valves, and both parts keep the rest', async () => {
  const whole = { ...TOWN.links[1], isolationValves: 'BOTH', checkValve: true, breakRateFactor: 3, tag: 'Old' };
  const file = { ...TOWN, links: TOWN.links.with(1, whole) };
  const base = draftOf(file);
  const { links } = await saved(base, withSplit(base, at(100, 5, { edgeId: 'AB' })).draft, file);
  const kept = { existing: PIPE, breakRateFactor: 3, tag: 'Old' };
  expect([links[1], links[3]]).toEqual([
    { ...kept, id: 'AB', from: 'A', to: 'J1', length: 110, minorLoss: 2, isolationValves: 'FROM', checkValve: true },
    {
      ...kept,
      id: 'L1',
      from: 'J1',
      to: 'B',
      length: 330,
      minorLoss: 6,
      isolationValves: 'TO',
      vertices: whole.vertices,
    },
  ]);
});

test('a link drawn from a link back to the same one splits it twice', () => {
  const { draft } = withLink(town, at(0, -50, { edgeId: 'AC' }), [{ x: 50, y: -100 }], at(0, -150, { edgeId: 'AC' }));
  expect(draft.links.slice(2).map(({ from, to, length }) => [from, to, length])).toEqual([
    ['A', 'J1', 50],
    ['J1', 'J2', 100],
    ['J2', 'C', 50],
    ['J1', 'J2', 141.42],
  ]);
});

test('moving stretches lengths in proportion, and levels follow the terrain', () => {
  const sloping = draftOf(TOWN, { terrainAt: ({ y }) => y / 10 });
  const { draft } = withNodesMoved(sloping, new Set(['B']), { x: 0, y: 100 });
  expect(pick(draft, 'B', 'AB')).toMatchObject([{ elevation: 80 }, { length: 550 }]);
  const both = withNodesMoved(town, new Set(['A', 'B']), { x: 0, y: 100 }).draft;
  expect(pick(both, 'AB', 'AC')).toMatchObject([{ length: 440, vertices: [{ x: 300, y: 100 }] }, { length: 300 }]);
  expect(withBends(town, town.edges.get('AC'), [{ x: 75, y: -100 }]).draft.edges.get('AC').length).toBe(250);
});

test('a source finishes a model that has none, wherever it is placed', async () => {
  const file = { ...TOWN, sources: [], links: TOWN.links.slice(1) };
  const base = draftOf(file);
  expect(idsOf(cutOff(base))).toEqual(['B', 'C']);
  const placedAt = async (spot) => {
    const { draft } = withSource(base, spot);
    expect(cutOff(draft)).toEqual([]);
    return saved(base, draft, file);
  };
  const beside = await placedAt(at(-30, -100));
  expect(beside.links.at(-1)).toEqual({ id: 'L2', from: 'S1', to: 'J1', length: 30 });
  expect((await placedAt(at(0, 0, { nodeId: 'A' }))).sources).toEqual([{ id: 'A', head: 70, x: 0, y: 0 }]);
  expect((await placedAt(at(0, -100, { edgeId: 'AC' }))).sources).toEqual([{ id: 'S1', head: 65, x: 0, y: -100 }]);
  const atHouses = await placedAt(at(0, -200, { nodeId: 'C' }));
  expect([atHouses.junctions, atHouses.links.at(-1).to]).toEqual([file.junctions, 'C']);
});

test('a valve faces away from the source, and the pipes beside it keep the length', () => {
  for (const base of [town, withReversed(town, pick(town, 'AC')).draft]) {
    const { draft } = withValve(base, at(0, -100, { edgeId: 'AC' }));
    expect(cutOff(draft)).toEqual([]);
    expect(pick(draft, 'AC', 'L1', 'V1')).toMatchObject([{ length: 100 }, { length: 100 }, { type: 'PRV' }]);
    expect(idsOf(cutOff(withReversed(draft, pick(draft, 'V1')).draft))).toEqual(['C']);
  }
});

test('a design holds the pressure that a placed valve is set to', async () => {
  const draft = set(withValve(town, at(0, -100, { edgeId: 'AC' })).draft, 'V1', { Setting: '25' });
  const terms = { limits: { minPressure: 20 }, catalogue: [{ ...PIPE, cost: 1 }] };
  const [{ junctions }] = (await designed(problemFromFile({ ...(await saved(town, draft)), ...terms }))).states;
  // 25 m above the ground halfway between 50 m and 40.
  expect(junctions.find(({ id }) => id === 'J2').head).toBeCloseTo(70);
});

test('lasso and filter select, and what they select is set at once', async () => {
  const outline = [at(-10, 10), at(400, 10), at(400, -300), at(-10, -300)].map(({ place }) => place);
  expect(idsOf(lassoed(town, outline))).toEqual(['A', 'C', 'AC']);
  const where = (label, relation, text) =>
    idsOf(
      filtered(
        town,
        town.links,
        FIELDS.link.find((field) => field.label === label),
        relation,
        text,
      ),
    );
  expect([where('Length', 'above', '100'), where('Tag', 'has', 'main'), where('Tag', 'is', '')]).toEqual([
    ['AB', 'AC'],
    ['AC'],
    ['RA', 'AB'],
  ]);

  expect(() => withValues(town, town.links, { State: 'existing' })).toThrow(
    'Give the diameter of the pipe that lies in 2 links.',
  );
  expect(() => set(town, 'AB', { Length: '-3' })).toThrow('Length must be a number, above 0.');
  let draft = withValues(town, pick(town, 'RA', 'AC'), { State: 'existing', Diameter: '80', Roughness: '90' }).draft;
  draft = set(set(draft, 'AB', { State: 'design' }), 'A', { Demand: '4', 'New tank': 'FORBIDDEN' });
  const { links, junctions } = await saved(town, withTotalDemand(draft, draft.junctions, '4').draft);
  const laid = { diameter: 80, roughness: 90 };
  expect(links.map(({ existing, given }) => [existing, given])).toEqual([
    [laid, undefined],
    [undefined, PIPE],
    [laid, undefined],
  ]);
  expect(junctions.map(({ demand }) => demand)).toEqual([2, 0.5, 1.5]);
  // It now serves houses, and so needs the pressure that all do.
  expect(junctions[0]).toEqual({ id: 'A', elevation: 50, demand: 2, tank: 'FORBIDDEN', x: 0, y: 0 });

  const forbidden = set(town, 'AC', { State: 'forbidden' });
  expect(idsOf(cutOff(forbidden))).toEqual(['C']);
  await expect(saved(town, forbidden)).rejects.toThrow('"AC" is forbidden and cuts it off');
});

test('what names a deleted element goes with it, and a split pipe leaks along both parts', async () => {
  const [leak, night] = [
    { area: 1, expansion: 0.1 },
    {
      id: 'night',
      junctions: [
        { id: 'B', demand: 0 },
        { id: 'C', demand: 1 },
      ],
    },
  ];
  const leaks = [
    { link: 'AB', ...leak },
    { link: 'AC', ...leak },
  ];
  const controls = ['AC', 'AB'].map((link) => ({ link, status: 'CLOSED', time: 3600 }));
  const times = { duration: 7200, hydraulicStep: 3600, patternStep: 3600 };
  const file = { ...TOWN, loadings: [night], operation: { times, patterns: [], rules: [], controls, leaks } };
  const named = controls.map(({ link }, index) => ({ number: index + 1, nodeIds: [], edgeIds: [link] }));
  const dependants = { loadings: [night], controls: named, rules: [], leaks };
  const { draft, note } = without(withSplit(town, at(100, 0, { edgeId: 'AB' })).draft, choiceOf(pick(town, 'C')));
  expect(note).toMatch(/^Deleted 1 junction and 1 link, and with that a demand of 3.00.L\/s/);
  expect(sideEffects(draft, changesOf(town, patchBetween(town, draft)), dependants).join()).toMatch(
    /1 control.*1 loading/,
  );
  const { operation, loadings } = await saved(town, draft, file, dependants);
  expect([operation.controls, operation.leaks.map(({ link }) => link), idsOf(loadings[0].junctions)]).toEqual([
    [controls[1]],
    ['AB', 'L1'],
    ['B'],
  ]);
});

test('nodes without coordinates are stored where they stand once the drawing changes, and not before', async () => {
  const file = { ...TOWN, junctions: TOWN.junctions.map((junction) => ({ ...junction, x: undefined, y: undefined })) };
  const base = withElements(
    town,
    town.junctions.map((junction) => ({ ...junction, isLaidOut: true })),
  );
  const xsOf = async (draft) => (await saved(base, draft, file)).junctions.map(({ x }) => x);
  expect(await xsOf(set(base, 'B', { Demand: '2' }))).toEqual([undefined, undefined, undefined]);
  expect(await xsOf(withNodesMoved(base, new Set(['C']), { x: 5, y: 0 }).draft)).toEqual([0, 300, 5]);
});

describe('changes are carried over to a newer version', () => {
  const branch = (from, x) => withLink(town, at(0, 0, { nodeId: from }), [], at(x, 50)).draft;

  test('beside those of a teammate, under new ids where both have drawn', () => {
    const [mine, theirs] = [set(branch('A', 10), 'B', { Demand: '5' }), set(branch('C', 20), 'B', { Elevation: '9' })];
    const both = patched(theirs, mergedPatch(town, mine, theirs));
    expect(pick(both, 'B', 'L1', 'L2', 'J2')).toMatchObject([
      { demand: 5, elevation: 9 },
      { from: 'C', to: 'J1' },
      { from: 'A', to: 'J2' },
      { position: { x: 10 } },
    ]);
  });

  test('only once, where the newer version is their own save', () => {
    const mine = set(branch('A', 10), 'B', { Demand: '5' });
    expect(isEmpty(patchBetween(mine, patched(mine, mergedPatch(town, mine, mine))))).toBe(true);
  });

  test('but never over them', () => {
    const [demanding, deleting] = [
      (Demand) => set(town, 'C', { Demand }),
      without(town, choiceOf(pick(town, 'C'))).draft,
    ];
    for (const [mine, theirs] of [
      [demanding('5'), demanding('6')],
      [demanding('5'), deleting],
      [deleting, demanding('5')],
      [branch('C', 10), deleting],
      [deleting, branch('C', 10)],
    ])
      expect(() => mergedPatch(town, mine, theirs)).toThrow(/^You have both changed (junction|node) C\.$/);
  });
});

test('any series of edits is stored as it is drawn, and can be undone and redone', async () => {
  // What is unfinished may be saved in any state.
  const file = { ...TOWN, junctions: [...TOWN.junctions, { id: 'D', elevation: 1, demand: 1, x: 500, y: 500 }] };
  const base = draftOf(file);
  const coordinate = fc.integer({ min: -400, max: 400 });
  const steps = fc.array(fc.tuple(fc.nat(7), fc.nat(), fc.record({ x: coordinate, y: coordinate })), {
    maxLength: 12,
    size: 'max',
  });
  function edit(draft, [kind, number, place]) {
    const all = allElements(draft);
    const element = all[number % all.length];
    if (!element) return withSource(draft, { place });
    const spot = element.position ? { place: element.position, nodeId: element.id } : { place, edgeId: element.id };
    const State = ['design', 'required', 'shut', 'existing', 'forbidden'][number % 5];
    return [
      () => withLink(draft, spot, [], { place }),
      () => withSplit(draft, spot),
      () => withSource(draft, number % 2 ? spot : { place }),
      () => withValve(draft, spot),
      () => (spot.nodeId ? withNodesMoved(draft, new Set([element.id]), place) : withBends(draft, element, [place])),
      () => without(draft, choiceOf([element])),
      () => withValues(draft, [element], { State, Diameter: '90', Roughness: '99', Demand: '7', Head: '8' }),
      () => spot.edgeId && withReversed(draft, [element]),
    ][kind]();
  }
  const drawn = (draft) =>
    new Map(
      allElements(draft).map((e) => [
        e.kind + e.id,
        [e.position ?? e.line, e.length, e.demand, e.existing ?? undefined],
      ]),
    );
  const property = fc.asyncProperty(steps, async (series) => {
    const history = series.reduce((last, step) => done(last, edit(last.draft, step) || last), startedAt(base));
    const stored = await saved(base, history.draft, file);
    const valves = (stored.valves ?? []).map((valve) => ({ ...valve, kind: 'valve', line: [] }));
    expect(drawn(withElements(draftOf(stored), valves))).toEqual(drawn(history.draft));
    const back = history.past.reduce(undone, history);
    expect([drawn(back.draft), isEmpty(patchBetween(base, back.draft))]).toEqual([drawn(base), true]);
    expect(drawn(history.past.reduce(redone, back).draft)).toEqual(drawn(history.draft));
  });
  await fc.assert(property, { seed: 17, numRuns: 100 });
});
