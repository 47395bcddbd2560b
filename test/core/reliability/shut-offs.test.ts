import { describe, expect, test } from '@jest/globals';
import { epanetDeliveries } from '../../../bench/support/epanet-failures.js';
import { Budget } from '../../../src/core/search/budget.js';
import { Random } from '../../../src/core/search/random.js';
import { analyseFailures, design, EMPTY_PLAN, inRuns, nextPhase, placeValves } from '../../../src/index.js';
import { existingLink, junction, link, problem, source } from '../../support/problems.ts';

const main = (from, to, more = {}) => existingLink(from, to, 200, 0.2, more);
const place = (network, maxDemand, plan = EMPTY_PLAN, budget?) =>
  placeValves(network, plan, { maxDemand, valveCost: 1 }, budget);
const keysOf = (valves) => valves.map(({ linkId, nodeId }) => `${linkId} ${nodeId}`);
const ownValves = ({ links }) =>
  links.flatMap(({ id, from, to, isolationValves }) =>
    ({ FROM: [from], TO: [to], BOTH: [from, to], NONE: [] })[isolationValves ?? 'NONE'].map((node) => `${id} ${node}`),
  );

/** By id of each junction and link, what its shut-off takes: flooded from it to the valves, and then from the sources. */
function lossesOf({ sources, junctions, links, valves }, valveKeys) {
  const [closable, sourceIds] = [new Set(valveKeys), sources.map(({ id }) => id)];
  const joints = links
    .flatMap(({ id, from, to }) => [from, to].map((node) => [id, node]))
    .filter(([id, node]) => !closable.has(`${id} ${node}`) && !sourceIds.includes(node));
  const losses = new Map();
  for (const { id } of [...junctions, ...links]) {
    if (losses.has(id)) continue;
    const [shut, wet] = [new Set([id]), new Set(sourceIds)];
    for (const each of shut) for (const pair of joints) if (pair.includes(each)) shut.add(pair[0]).add(pair[1]);
    for (const node of wet) {
      for (const { id, from, to, checkValve } of [...links, ...valves]) {
        const next = from === node ? to : to === node && !checkValve && from;
        if (next && !shut.has(id) && !shut.has(next)) wet.add(next);
      }
    }
    const loss = junctions.reduce((sum, { id, demand }) => sum + (wet.has(id) ? 0 : demand), 0);
    for (const each of shut) losses.set(each, loss);
  }
  return losses;
}

const everyEnd = ({ links }) => links.flatMap(({ id, from, to }) => [`${id} ${from}`, `${id} ${to}`]);

/** Whether, with these valves, no shut-off takes more than the limit or than it does with valves everywhere. */
function judgeOf(network, limit) {
  const [least, own] = [lossesOf(network, everyEnd(network)), ownValves(network)];
  return (added) =>
    [...lossesOf(network, [...own, ...added])].every(([id, loss]) => loss <= Math.max(limit, least.get(id)));
}

function* choices(items, count) {
  if (count === 0) yield [];
  else
    for (const [at, item] of items.entries())
      for (const rest of choices(items.slice(at + 1), count - 1)) yield [item, ...rest];
}

/** Demands are whole numbers, so that sums are exact. Each junction is fed by the link that made it. */
function randomTown(seed, junctionCount, loopCount) {
  const random = new Random(seed);
  const sources = [source('R', 50), ...(seed % 3 === 0 ? [source('S', 50)] : [])];
  const ids = sources.map(({ id }) => id);
  const [junctions, links, valves] = [[], [], []];
  const join = (from, to) => {
    const [id, kind] = [`L${links.length + valves.length}`, random.below(14)];
    const more = [{ checkValve: true }, { isolationValves: 'FROM' }, { isolationValves: 'TO' }][kind];
    if (kind === 3) valves.push({ id, from, to, type: 'TCV', diameter: 0.2, setting: 0 });
    else links.push(main(from, to, { id, ...more }));
  };
  for (let index = 0; index < junctionCount; index++) {
    junctions.push(junction(`J${index}`, 0, random.below(5)));
    join(ids[Math.max(0, ids.length - 1 - random.below(4))], `J${index}`);
    ids.push(`J${index}`);
  }
  for (let loop = 0; loop < loopCount; loop++) {
    const from = random.below(ids.length - 1);
    join(ids[from], ids[from + 1 + random.below(Math.min(8, ids.length - 1 - from))]);
  }
  const total = junctions.reduce((sum, { demand }) => sum + demand, 0);
  return { network: problem({ sources, junctions, links, valves }), total, random };
}

describe('placing valves', () => {
  test('gives the count that enumeration finds least, on small networks of every kind', async () => {
    const counts = new Set();
    for (let seed = 1; seed <= 40; seed++) {
      const { network, total, random } = randomTown(seed, 5, 1 + (seed % 3));
      const limit = 1 + random.below(total);
      const { isolationValves, shutOffs } = await place(network, limit);
      const [keys, isEnough] = [keysOf(isolationValves), judgeOf(network, limit)];
      const losses = [...lossesOf(network, [...ownValves(network), ...keys]).values()];
      // Adding a valve never hurts, so it is enough to try every set of one fewer.
      const free = everyEnd(network).filter((end) => !/[RS]$/.test(end) && !ownValves(network).includes(end));
      const fewer = keys.length > 0 ? [...choices(free, keys.length - 1)].find(isEnough) : undefined;
      expect({ seed, isEnough: isEnough(keys), fewer }).toEqual({ seed, isEnough: true, fewer: undefined });
      expect(shutOffs).toMatchObject({
        provenFewest: true,
        valveCount: keys.length,
        largestDemand: Math.max(...losses),
      });
      expect(shutOffs.exceptionCount > 0).toBe(Math.max(...losses) > limit);
      counts.add(keys.length);
    }
    expect(counts.size).toBeGreaterThan(5);
  });

  test.each([
    [1, 0.2, undefined],
    [3, 0.35, undefined],
    [6, 0.15, new Budget(0)],
  ])(
    'keeps to the limit with no valve to spare on a larger network (seed %i), time or no time',
    async (seed, share, budget) => {
      const { network, total } = randomTown(seed, 60, 30);
      const { isolationValves, shutOffs } = await place(network, share * total, EMPTY_PLAN, budget);
      const [keys, isEnough] = [keysOf(isolationValves), judgeOf(network, share * total)];
      expect(isEnough(keys)).toBe(true);
      expect(keys.filter((_, at) => isEnough(keys.toSpliced(at, 1)))).toEqual([]);
      if (budget) expect(shutOffs.provenFewest).toBe(false);
    },
  );

  test('names the head of a branch and a large demand, and not each link of the branch', async () => {
    const network = problem({
      junctions: Object.entries({ A: 1, B: 9, C: 1, D: 3, E: 3 }).map(([id, demand]) => junction(id, 0, demand)),
      links: ['RA', 'AB', 'BC', 'CR', 'CD', 'DE'].map(([from, to]) => main(from, to)),
    });
    expect((await place(network, 5)).shutOffs.exceptions).toEqual([
      { reason: 'LARGE_DEMAND', junctionId: 'B', demand: 9 },
      { reason: 'BRANCH', junctionId: 'C', demand: 7 },
    ]);
    const spur = { ...network, links: ['RD', 'DE', 'EA', 'RC'].map(([from, to]) => main(from, to)) };
    expect((await place(spur, 3.5)).shutOffs.exceptions).toEqual([{ reason: 'BRANCH', linkId: 'R-D', demand: 7 }]);
  });

  test("prices by diameter, and a link's own valves only where its pipe is new", async () => {
    const valved = { isolationValves: 'TO' };
    const network = problem({
      junctions: [...'ABCD'].map((id) => junction(id, 0, 1)),
      links: [main('R', 'A', valved), main('R', 'B', valved), main('R', 'C', valved), link('R', 'D', 200, valved)],
    });
    const pipe = (...diameters) =>
      diameters.map((diameter) => ({ diameter, roughness: 130, length: 200 / diameters.length }));
    const links = [
      { id: 'R-A', segments: pipe(0.3) },
      { id: 'R-B', segments: [], renewal: { kind: 'LINED', segments: pipe(0.2) } },
      { id: 'R-C', segments: [], renewal: { kind: 'REPLACED', segments: pipe(0.2) } },
      { id: 'R-D', segments: pipe(0.2, 0.1) },
    ].map((each) => ({ ...each, standbySegments: [] }));
    const valvePrices = [
      { diameter: 0.2, cost: 20 },
      { diameter: 0.15, cost: 15 },
    ];
    const plan = { ...EMPTY_PLAN, links };
    expect((await placeValves(network, plan, { maxDemand: 9, valveCost: 99, valvePrices })).isolationValves).toEqual([
      { linkId: 'R-A', nodeId: 'A', pipe: 'NEW', diameter: 0.3, cost: 99 },
      { linkId: 'R-C', nodeId: 'C', pipe: 'NEW', diameter: 0.2, cost: 20 },
      { linkId: 'R-D', nodeId: 'D', pipe: 'NEW', diameter: 0.1, cost: 15 },
    ]);
    const { segments } = await analyseFailures(network, plan);
    expect(segments.filter(({ linkIds }) => linkIds.length > 0)).toHaveLength(5);
  });
});

describe('a design', () => {
  const ring = (more = {}, demands = undefined) =>
    problem({
      junctions: [...'ABCD'].map((id) => junction(id, 0, 0.002, demands && { demands })),
      links: ['RA', 'AB', 'BC', 'CD', 'DR'].map(([from, to]) => link(from, to, 100)),
      shutOffs: { maxDemand: 0.004, valveCost: 500 },
      ...more,
    });
  const designed = async (network) => (await design(network, { redundancy: 'CONNECTED' }, { threads: 1 })).design;

  test('has its valves in its total and in the next phase, and takes no fire for a demand', async () => {
    const network = ring({ loadings: [{ id: 'day' }, { id: 'fire', junctions: [{ id: 'B', extraDemand: 0.003 }] }] });
    const result = await designed(network);
    expect(result.isolationValves).toMatchObject([{ linkId: 'B-C', cost: 500 }]);
    expect(result.cost).toMatchObject({ pipes: 10_000, isolationValves: 500, total: 10_500 });
    expect(ownValves(nextPhase(network, result))).toEqual(keysOf(result.isolationValves));
    expect((await place(nextPhase(network, result), 0.004)).isolationValves).toEqual([]);
  });

  test('for a whole run keeps to the limit at the peak', async () => {
    const times = { duration: 7200, hydraulicStep: 3600, patternStep: 3600 };
    const operation = { times, patterns: [{ id: 'day', multipliers: [1, 2] }], controls: [], rules: [] };
    const result = await designed(ring({ operation }, [{ base: 0.002, pattern: 'day' }]));
    expect(result.period).toBeDefined();
    expect(result.isolationValves.map(({ linkId }) => linkId)).toEqual(['A-B', 'B-C', 'C-D']);
    expect(result.cost.total).toBe(11_500);
  });
});

describe('failures by segment', () => {
  /** A ring whose thin side cannot carry much, with a spur from B. */
  const town = (valved = true) =>
    problem({
      junctions: [...'ABCDE'].map((id) => junction(id, 10, 0.006)),
      links: [
        main('R', 'A'),
        main('A', 'B', valved && { isolationValves: 'FROM' }),
        main('B', 'C', valved && { isolationValves: 'TO' }),
        existingLink('C', 'R', 900, 0.1),
        main('B', 'D', valved && { isolationValves: 'FROM' }),
        main('D', 'E'),
      ],
    });

  test("lose what EPANET's pressure-driven analysis loses, and leave the results by link as they are", async () => {
    const network = town();
    const analysis = await analyseFailures(network, EMPTY_PLAN);
    const ids = (runs) =>
      inRuns(analysis.junctions, runs)
        .map(({ id }) => id)
        .sort()
        .join('');
    const closed = { 'R-A': ['A-B'], 'A-B': ['B-D'], 'C-R': ['B-C'], 'B-D': [] };
    for (const { linkIds, unservedDemand } of analysis.segments) {
      const shut = [...linkIds, ...closed[linkIds[0]]];
      const links = network.links.map((each) => ({ ...each, closed: shut.includes(each.id) }));
      const flows = (await epanetDeliveries({ ...network, links }, EMPTY_PLAN))();
      expect(unservedDemand).toBeCloseTo(0.03 - flows.reduce((sum, flow) => sum + flow, 0), 5);
    }
    const told = analysis.segments.map((each) => [
      each.linkIds,
      keysOf(each.valves),
      ...[each.cutOff, each.downstream, each.short].map(ids),
    ]);
    expect(told).toEqual([
      [['A-B', 'B-C'], ['A-B A', 'B-C C', 'B-D B'], 'BDE', 'DE', ''],
      [['R-A'], ['R-A R', 'A-B A'], 'A', '', 'BCDE'],
      [['B-D', 'D-E'], ['B-D B'], 'DE', '', ''],
      [['C-R'], ['C-R R', 'B-C C'], 'C', '', ''],
    ]);
    // 400 m of 200 mm pipe, at 0.07 breaks a kilometre a year.
    expect(analysis.segments[0]).toMatchObject({
      breaksPerYear: expect.closeTo(0.028, 9),
      downstreamDemand: expect.closeTo(0.012, 6),
    });
    const plain = await analyseFailures(town(false), EMPTY_PLAN);
    expect(plain.segments).toBeUndefined();
    expect(analysis).toMatchObject(plain);
  });

  test('cut off what flooding from the sources leaves dry', async () => {
    for (let seed = 1; seed <= 16; seed++) {
      const { network } = randomTown(seed, 12, seed % 4);
      network.links[0].isolationValves = 'TO';
      network.junctions.forEach((each) => (each.demand /= 1e4));
      const losses = lossesOf(network, ownValves(network));
      for (const { linkIds, valves, unservedDemand } of (await analyseFailures(network, EMPTY_PLAN)).segments) {
        expect(unservedDemand).toBeCloseTo(losses.get(linkIds[0] ?? valves[0].nodeId), 7);
      }
    }
  });
});
