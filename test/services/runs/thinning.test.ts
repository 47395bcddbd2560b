import { beforeAll, describe, expect, test } from '@jest/globals';
import { pino } from 'pino';
import { measureStorage } from '../../../src/services/projects/storage.js';
import { appendEvents, followRunEvents } from '../../../src/services/runs/events.js';
import { thinOldRuns } from '../../../src/services/runs/thinning.js';
import { useServer } from '../../support/server.ts';
import { clientFor, newScenario, newTeam } from '../../support/teams.ts';

const server = useServer({ worker: false });
const admin = () => clientFor(server, server.adminToken);
const setPolicy = (thinRunsAfterDays) => server.mutate('serverUpdate', { thinRunsAfterDays });
const uuid = (id) => id.split('_')[1];
let owner, scenario;

beforeAll(async () => {
  owner = await newTeam(server);
  scenario = await newScenario(owner);
});

const PROGRESS_EVENTS = 300;
const tree = (addedLinkIds, removedLinkIds) => ({
  type: 'TREE_IMPROVED',
  treesPriced: 1,
  addedLinkIds,
  removedLinkIds,
});
const EVENTS = [
  { type: 'STARTED', attempt: 1 },
  tree(['R-A', 'R-B'], []),
  { type: 'STARTED', attempt: 2 },
  ...Array.from({ length: PROGRESS_EVENTS }, (_, treesPriced) => ({ type: 'PROGRESS', treesPriced })),
  tree(['A-B'], ['R-B']),
  { type: 'FINISHED', status: 'SUCCEEDED' },
].map((event) => ({ ...event, elapsedSeconds: 1 }));
/** Only the first and the fifth are nothing special. */
const TREES = [
  { linkIds: ['R-A', 'R-B'], cost: null },
  { linkIds: ['R-B', 'A-B'], cost: 8000, why: 'another run starts from it' },
  { linkIds: ['R-A', 'A-B'], cost: 4000, why: 'the design is built on it' },
  { linkIds: ['R-A', 'R-B'], cost: 3000, why: 'the cheapest' },
  { linkIds: ['R-A', 'R-B'], cost: 5000 },
  { linkIds: ['R-A', 'R-B'], cost: 6000, why: 'the last' },
];

/** A run with a search known in advance, which ended some days ago. */
async function oldRun(days, events = EVENTS) {
  const { db } = server.backend;
  const { id } = (await owner.mutate('runStart', { scenarioVersionId: scenario.scenarioVersionId }, 'run { id }')).run;
  const runId = uuid(id);
  await appendEvents(db, runId, 0, events);
  const data = TREES.map(({ linkIds, cost }, index) => ({
    runId,
    linkIds,
    cost,
    number: index + 1,
    treesPriced: 1,
    elapsedSeconds: 1,
  }));
  await db.candidateTree.createMany({ data });
  const finishedAt = new Date(Date.now() - days * 86_400_000);
  const { teamId, projectId, scenarioId, scenarioVersionId, authorId } = await db.run.update({
    where: { id: runId },
    data: { status: 'SUCCEEDED', startedAt: finishedAt, finishedAt },
  });
  const links = ['R-A', 'A-B', 'R-B'].map((linkId, position) => ({
    ...{ linkId, position, role: position < 2 ? 'TREE' : 'LOOP' },
    ...{ cost: 1, segments: [], standbySegments: [] },
  }));
  await db.design.create({
    data: {
      ...{
        runId,
        teamId,
        projectId,
        scenarioId,
        scenarioVersionId,
        authorId,
        method: 'BEST',
        treeProvenOptimal: false,
      },
      ...{ totalCost: 3, pipeCost: 3, sourceRaisingCost: 0, pumpCapitalCost: 0, pumpEnergyCost: 0, labels: [] },
      ...{
        redundancy: {},
        verification: { feasible: true },
        sources: [],
        pumps: [],
        loadings: [],
        quantities: [],
        links: { create: links },
      },
    },
  });
  return id;
}

const isThinned = async (id) => (await owner.read(id, 'thinnedAt')).thinnedAt !== null;

async function replay(id, after) {
  const events = [];
  const query =
    'subscription ($id: ID!, $after: Int) { runEvents(runId: $id, afterSequence: $after) { sequence __typename } }';
  for await (const { data } of owner.subscribe(query, { id, after }))
    events.push(Object.values(data.runEvents).join(' '));
  return events;
}

test('is off by default, and then takes the oldest runs that are due, so many at a time', async () => {
  const runs = [await oldRun(40), await oldRun(50), await oldRun(20)];
  const afterPass = async (most) => (
    await thinOldRuns(server.backend, undefined, most),
    Promise.all(runs.map(isThinned))
  );
  expect(await afterPass()).toEqual([false, false, false]);
  expect(await admin().codes('serverUpdate', { thinRunsAfterDays: 0 })).toEqual(['INVALID_VALUE thinRunsAfterDays']);
  await setPolicy(30);
  await server.mutate('serverUpdate', { teamCreators: 'MEMBERS' });
  expect(await afterPass(1)).toEqual([false, true, false]);
  await setPolicy(null);
  expect(await afterPass()).toEqual([false, true, false]);
  await setPolicy(30);
  expect(await afterPass()).toEqual([true, true, false]);
});

describe('a thinned run', () => {
  let id, before, cursor, halfway;
  const permanent = () =>
    server.backend.db.run.findUnique({
      where: { id: uuid(id) },
      omit: { thinnedAt: true, lastSequence: true },
      include: { design: { include: { links: true } }, scenarioVersion: true },
    });

  beforeAll(async () => {
    id = await oldRun(60);
    const { candidateTrees, events } = await owner.read(
      id,
      'candidateTrees { nodes { id } } events { pageInfo { endCursor } }',
    );
    await owner.mutate('candidateTreeSize', { candidateTreeId: candidateTrees.nodes[1].id });
    [before, cursor, halfway] = [
      await permanent(),
      events.pageInfo.endCursor,
      followRunEvents(server.backend, uuid(id)),
    ];
    await halfway.next();
    await setPolicy(30);
    await Promise.all([thinOldRuns(server.backend), thinOldRuns(server.backend)]);
  });

  test('keeps its inputs, its design and the trees that matter', async () => {
    expect(await permanent()).toEqual(before);
    const { candidateTrees } = await owner.read(id, 'candidateTrees { nodes { number } }');
    expect(candidateTrees.nodes).toEqual(TREES.flatMap(({ why }, index) => (why ? { number: index + 1 } : [])));
  });

  test('has events from 1 without gaps, which still add up to its last tree', async () => {
    expect(await replay(id)).toEqual([
      '1 RunStartedEvent',
      '2 RunProgressEvent',
      '3 RunTreeImprovedEvent',
      '4 RunFinishedEvent',
    ]);
    const { events } = await owner.read(
      id,
      'events { nodes { ... on RunTreeImprovedEvent { addedLinkIds removedLinkIds } } }',
    );
    expect(events.nodes[2]).toEqual({ addedLinkIds: ['R-A', 'A-B'], removedLinkIds: [] });
  });

  test('ends for a reader whose place is from before', async () => {
    expect(await replay(id, 100)).toEqual([]);
    expect(await owner.read(id, `events(after: "${cursor}") { pageInfo { hasNextPage } }`)).toEqual({
      events: { pageInfo: { hasNextPage: false } },
    });
    const rest = [];
    for await (const { sequence } of halfway) rest.push(sequence);
    expect(rest).toEqual(rest.map((_, index) => index + 2));
  });

  test('is permanent again, and thinning one run may change nothing else', async () => {
    const { pool } = server.backend;
    await expect(pool.query('DELETE FROM "RunEvent"')).rejects.toThrow('permanent');
    for (const change of [
      'DELETE FROM "CandidateTree"',
      'DELETE FROM "DesignLink"',
      `UPDATE "Run" SET "bestCost" = 1 WHERE id = '${uuid(id)}'`,
    ]) {
      await expect(pool.query(`SET LOCAL pipewright.thinning = '${uuid(id)}'; ${change}`)).rejects.toThrow('permanent');
    }
  });
});

test('storage follows what a project holds, for its team and for administrators', async () => {
  const PAGE = 'nodes { projectId projectName teamName totalBytes inputBytes resultBytes runLogBytes }';
  const measured = async () => (
    await measureStorage(server.backend),
    (await owner.read(owner.teamId, `storage { ${PAGE} }`)).storage.nodes
  );
  const other = await newTeam(server, 'Other');
  const [first] = await measured();
  await oldRun(90);
  const [full] = await measured();
  // Each event has at least a UUID, a time and the names of its three fields.
  const least = PROGRESS_EVENTS * (16 + 8 + 'typetreesPricedelapsedSeconds'.length);
  expect(full.runLogBytes - first.runLogBytes).toBeGreaterThan(least);
  expect(full.resultBytes).toBeGreaterThan(first.resultBytes);
  expect(full).toMatchObject({
    inputBytes: first.inputBytes,
    totalBytes: full.inputBytes + full.resultBytes + full.runLogBytes,
  });

  await setPolicy(30);
  await thinOldRuns(server.backend);
  await newScenario(owner);
  const last = await measured();
  expect(full.runLogBytes - last[0].runLogBytes).toBeGreaterThan(least);
  expect(last[0].inputBytes).toBeGreaterThan(full.inputBytes);
  expect(last).toEqual([
    expect.objectContaining({ projectId: owner.projectId, projectName: 'Team project', teamName: 'Team' }),
  ]);

  const { edges } = await server.call('{ storage(first: 1) { edges { cursor node { projectId } } } }');
  expect(edges[0].node.projectId).toBe(owner.projectId);
  expect((await server.call(`{ storage(after: "${edges[0].cursor}") { ${PAGE} } }`)).nodes).toMatchObject([
    { projectId: other.projectId, totalBytes: 0 },
  ]);
});

test('a run that cannot be thinned holds up no other', async () => {
  const runs = [await oldRun(200, [{ type: 'TREE_IMPROVED' }]), await oldRun(100)];
  const lines = [];
  const log = pino({ level: 'error' }, { write: (line) => lines.push(JSON.parse(line)) });
  await setPolicy(30);
  await thinOldRuns({ ...server.backend, log }, undefined, 1);
  expect(await Promise.all(runs.map(isThinned))).toEqual([false, true]);
  expect(lines).toMatchObject([{ runId: uuid(runs[0]) }]);
});
