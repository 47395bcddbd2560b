import { describe, expect, test } from '@jest/globals';
import { design } from '../../../src/core/design/design.js';
import { designFaults } from '../../../src/core/design/faults.js';
import { SearchLog } from '../../../src/core/search/search-log.js';
import { InputError } from '../../../src/core/network/fault.js';
import { graphOf } from '../../../src/core/network/topology.js';
import { designed, linkIdsOf } from '../../support/designs.ts';
import { example } from '../../support/examples.ts';
import { junction, link, problem, source } from '../../support/problems.ts';

const single = example('thesis-single-source');
const small = (more = {}) => problem({ junctions: [junction('A', 0, 0.01)], links: [link('R', 'A', 100)], ...more });

describe.each(['BEST', 'THESIS'])('%s', (method) => {
  test('reports exchanges that add up to the tree of the design', async () => {
    const events = [];
    const outcome = await design(single, { method, redundancy: 'NONE' }, { onEvent: (event) => events.push(event) });
    const tree = new Set();
    for (const { addedLinkIds, removedLinkIds } of events.filter(({ type }) => type === 'TREE_IMPROVED')) {
      for (const id of removedLinkIds) expect(tree.delete(id)).toBe(true);
      for (const id of addedLinkIds) tree.add(id);
    }
    expect([...tree].sort()).toEqual(linkIdsOf(outcome.design));
    expect(events.findLast(({ type }) => type === 'PHASE').phase).toBe('VERIFICATION');
    expect(outcome.candidateTrees.at(-1).cost).toBeCloseTo(399_579, 0);
    expect(outcome.design.treeProvenOptimal).toBe(method === 'BEST');
  });

  test.each(['NONE', 'CONNECTED'])(
    'stopped at once, still returns a confirmed design at the level %s',
    async (redundancy) => {
      const outcome = await design(example('thesis-multi-source'), { method, redundancy }, { shouldStop: () => true });
      expect(outcome).toMatchObject({
        stopReason: 'CANCELLED',
        design: { verification: { feasible: true }, redundancy: { level: redundancy } },
      });
    },
  );

  test('sizes a given tree without searching', async () => {
    const startTree = ['1-2', '2-3', '2-4', '3-5', '4-6', '5-7'];
    expect(linkIdsOf(await designed(single, { method, startTree, searchLayout: false }))).toEqual(startTree);
  });
});

test('the same seed gives the same looped design on any number of threads', async () => {
  const [one, two] = [
    await design(single, { seed: 7 }, { threads: 1 }),
    await design(single, { seed: 7 }, { threads: 2 }),
  ];
  expect(two.design).toEqual(one.design);
});

test('a long search keeps its start, its best few and a bounded number between', () => {
  const log = new SearchLog(graphOf(single));
  for (let cost = 5000; cost > 0; cost--) log.improved([cost % 8], cost);
  const costs = log.candidateTrees().map(({ cost }) => cost);
  expect(costs.length).toBeLessThanOrEqual(45);
  expect([costs[0], ...costs.slice(-5)]).toEqual([5000, 5, 4, 3, 2, 1]);
});

test("a standby pipe that takes its link's place in the tree is no change", () => {
  const events = [];
  const graph = graphOf(small({ links: [link('R', 'A', 100), link('R', 'A', 100)] }));
  const log = new SearchLog(graph, (event) => events.push(event));
  log.improved([0], 2);
  log.improved([1], 1);
  expect(events.findLast(({ type }) => type === 'TREE_IMPROVED')).toMatchObject({
    addedLinkIds: [],
    removedLinkIds: [],
  });
});

describe('refusals', () => {
  const pathsOf = (network, options) =>
    designFaults(network, options).map(({ code, path }) => `${code} ${path.join('.')}`);

  test('name every bad option and missing part at once', async () => {
    const bare = small({ catalogue: [], limits: undefined });
    expect(pathsOf(bare, { method: 'fast', failureDemand: 2, seed: 0.5, timeLimitSeconds: 0, sead: 1 })).toEqual([
      'UNKNOWN_FIELD options.sead',
      'INVALID_VALUE options.method',
      'INVALID_VALUE options.failureDemand',
      'INVALID_VALUE options.timeLimitSeconds',
      'INVALID_VALUE options.seed',
      'MISSING catalogue',
      'MISSING limits',
    ]);
    await expect(design(bare)).rejects.toThrow(InputError);
  });

  test('name a start tree that is not of this network, or that is to be sized and has lost a link', () => {
    expect(pathsOf(small(), { startTree: ['gone'] })).toEqual(['UNKNOWN_ID options.startTree']);
    expect(pathsOf(small(), { startTree: ['R-A', 'gone'], searchLayout: false })).toEqual([
      'UNKNOWN_ID options.startTree',
    ]);
    expect(pathsOf(small(), { startTree: ['R-A', 'gone'] })).toEqual([]);
  });

  test('name what no method can model', () => {
    const network = small({
      valves: [{ id: 'V', from: 'A', to: 'R', type: 'PRV', diameter: 0.1, setting: 10 }],
    });
    expect(pathsOf(network, {})).toEqual(['UNSUPPORTED valves.0.to']);
  });

  test('name what the chosen method cannot', () => {
    const network = small({ sources: [source('R', 50), source('S', 50)], loadings: [{ id: 'day' }, { id: 'night' }] });
    expect(pathsOf(network, { method: 'THESIS', redundancy: 'SUPPLY' })).toEqual([
      'UNSUPPORTED options.redundancy',
      'UNSUPPORTED options.method',
    ]);
    expect(pathsOf(network, { sourceAllocation: 'LPG' })).toEqual(['UNSUPPORTED options.sourceAllocation']);
    expect(pathsOf(network, {})).toEqual([]);
  });
});
