import { beforeAll, describe, expect, jest, test } from '@jest/globals';
import { historySql } from '../support/history.js';
import { useServer } from '../support/server.ts';
import { addMember, newScenario, newTeam, newUser } from '../support/teams.ts';

const server = useServer({ worker: false });
let owner, editor, scenario;

/** What `historySql` says that it stores. The owner's name sorts after the editor's. */
const DESIGNS = Array.from({ length: 100 }, (_, index) => index + 1).map((n) => ({
  n,
  CREATED_AT: -n,
  COST: 1000 + ((37 * n) % 1009),
  AUTHOR: n % 2 === 0 ? 'owner' : 'editor',
  METHOD: n % 3 === 0 ? 'THESIS' : 'BEST',
  LABEL: n % 10 === 0 ? 'shortlist' : '',
  STATUS: 'SUCCEEDED',
}));

beforeAll(async () => {
  owner = await newTeam(server);
  editor = await addMember(owner, await newUser(server, 'Editor'), 'EDITOR');
  scenario = await newScenario(owner);
  await server.backend.pool.query(historySql({ ...scenario, authorIds: [owner.userId, editor.userId], count: 100 }));
});

const TYPES = { designs: 'Design', runs: 'Run' };

function page(list, variables, ownerId = owner.projectId) {
  const type = TYPES[list];
  return owner
    .call(
      `query ($first: Int! = 100, $after: String, $filter: ${type}FilterInput, $orderBy: ${type}OrderInput) {
        node(id: "${ownerId}") { ... on ${ownerId.split('_')[0]} {
          ${list}(first: $first, after: $after, filter: $filter, orderBy: $orderBy) {
            totalCount pageInfo { hasNextPage endCursor } nodes { ${list === 'runs' ? 'design { name }' : 'name'} } } } } }`,
      variables,
    )
    .then((node) => ({ ...node[list], numbers: node[list].nodes.map((item) => Number((item.design ?? item).name)) }));
}

async function walk(list, variables) {
  const numbers = [];
  for (let after = null, more = true; more;) {
    const { pageInfo, numbers: own } = await page(list, { ...variables, first: 30, after });
    numbers.push(...own);
    [after, more] = [pageInfo.endCursor, pageInfo.hasNextPage];
  }
  return numbers;
}

describe.each(['designs', 'runs'])('the history of %s', (list) => {
  const fields = ['CREATED_AT', 'COST', 'AUTHOR', 'METHOD', 'LABEL', ...(list === 'runs' ? ['STATUS'] : [])];

  test.each(fields)('pages through each once in the order of %s, either way', async (field) => {
    const ascending = await walk(list, { orderBy: { field } });
    expect(new Set(ascending).size).toBe(100);
    const values = ascending.map((n) => DESIGNS[n - 1][field]);
    expect(values).toEqual(values.toSorted((a, b) => (a < b ? -1 : Number(a > b))));
    expect(await walk(list, { orderBy: { field, direction: 'DESC' } })).toEqual(ascending.toReversed());
  });

  test.each([
    [
      'date',
      () => ({ createdFrom: '2029-12-31T23:50:00Z', createdBefore: '2030-01-01T00:55:00+01:00' }),
      ({ n }) => n > 5 && n <= 10,
    ],
    ['author', () => ({ authorIds: [editor.userId] }), ({ AUTHOR }) => AUTHOR === 'editor'],
    ['method', () => ({ methods: ['THESIS'] }), ({ METHOD }) => METHOD === 'THESIS'],
    ['cost', () => ({ minCost: 1037, maxCost: 1370 }), ({ COST }) => COST >= 1037 && COST <= 1370],
    [
      'label and method',
      () => ({ labels: ['shortlist'], methods: ['BEST'] }),
      ({ LABEL, METHOD }) => LABEL && METHOD === 'BEST',
    ],
    ['a label that is SQL', () => ({ labels: ["'}; --", '\0'] }), () => false],
  ])('filters by %s, newest first', async (_, filter, matches) => {
    const expected = DESIGNS.filter(matches).map(({ n }) => n);
    expect(await page(list, { filter: filter() })).toMatchObject({ numbers: expected, totalCount: expected.length });
  });

  test('is the same for the version, the scenario, the project and the team', async () => {
    for (const id of [scenario.scenarioVersionId, scenario.scenarioId, owner.projectId, owner.teamId]) {
      expect(await page(list, { first: 2 }, id)).toMatchObject({ numbers: [1, 2], totalCount: 100 });
    }
  });
});

test('a cursor of another order, a damaged one and a negative page size are clear errors', async () => {
  const { endCursor } = (await page('designs', { first: 1 })).pageInfo;
  const damaged = Buffer.from(Buffer.from(endCursor, 'base64url').toString().replace('-12-', '-13-')).toString(
    'base64url',
  );
  for (const variables of [
    { after: endCursor, orderBy: { field: 'COST' } },
    { after: damaged },
    { after: '?' },
    { first: -1 },
  ]) {
    await expect(page('designs', variables)).rejects.toThrow(/BAD_USER_INPUT|LIMIT_EXCEEDED/);
  }
});

test('a nested history query makes as many SQL statements for 100 rows as for 5', async () => {
  const statementsFor = async (first) => {
    const spy = jest.spyOn(server.backend.pool, 'connect');
    const { designs } = await owner.read(
      owner.teamId,
      `designs(first: ${first}) { totalCount nodes {
        isBaseline author { name } units { flow } billOfQuantities { length }
        comments(first: 5) { totalCount nodes { body author { name } } }
        failureAnalyses(first: 1) { nodes { status } }
        state { junctions(first: 5) { nodes { pressure } } }
        run { options { seed } candidateTrees(first: 5) { totalCount nodes { cost } } }
        scenarioVersion { number networkVersion { number } scenario { name latestVersion { number } } } } }`,
    );
    const statements = spy.mock.calls.length;
    spy.mockRestore();
    expect(designs.nodes.flatMap(({ comments }) => comments.nodes)).toHaveLength(first);
    return statements;
  };
  const few = await statementsFor(5);
  expect(few).toBeGreaterThan(5);
  expect(await statementsFor(100)).toBe(few);
});

test('a new run does not shift the next page, and a run without a design sorts as the dearest', async () => {
  const { endCursor } = (await page('runs', { first: 3, orderBy: { field: 'CREATED_AT' } })).pageInfo;
  const id = await owner.startRun(scenario);
  expect((await page('runs', { first: 1, after: endCursor, orderBy: { field: 'CREATED_AT' } })).numbers).toEqual([97]);
  const dearest = 'runs(first: 1, orderBy: { field: COST, direction: DESC }) { nodes { id } pageInfo { endCursor } }';
  const { runs } = await owner.read(owner.projectId, dearest);
  expect(runs.nodes).toEqual([{ id }]);
  const next = await page('runs', {
    first: 1,
    after: runs.pageInfo.endCursor,
    orderBy: { field: 'COST', direction: 'DESC' },
  });
  expect(DESIGNS[next.numbers[0] - 1].COST).toBe(Math.max(...DESIGNS.map(({ COST }) => COST)));
  expect((await page('runs', { filter: { statuses: ['QUEUED', 'FAILED'] } })).totalCount).toBe(1);
});
