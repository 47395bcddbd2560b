import { beforeAll, expect, test } from '@jest/globals';
import { logActivity } from '../../src/services/shared/activity.js';
import { until } from '../support/api-client.js';
import { historySql } from '../support/history.js';
import { useServer } from '../support/server.ts';
import { addMember, newScenario, newTeam, newUser } from '../support/teams.ts';

const server = useServer({ worker: false });
let owner, scenario, designId;

beforeAll(async () => {
  owner = await newTeam(server);
  scenario = await newScenario(owner);
  await server.backend.pool.query(historySql({ ...scenario, authorIds: [owner.userId], count: 1 }));
  designId = (await owner.read(owner.projectId, 'designs { nodes { id } }')).designs.nodes[0].id;
});

const cursorOf = async (id) => (await owner.read(id, 'lastActivitySequence')).lastActivitySequence;

function feedOf(client, id, after?) {
  const type = id.split('_')[0].toLowerCase();
  return client.subscribe(
    `subscription ($id: ID!, $after: Int) { event: ${type}Activity(${type}Id: $id, afterSequence: $after) {
      sequence activity { action actor { name } subject { id ... on Comment { body } } } } }`,
    { id, after },
  );
}

async function take(feed, count) {
  const events = [];
  for await (const { data, errors } of feed) {
    if (errors) throw errors;
    if (events.push(data.event) === count) break;
  }
  return events;
}

/** Each subscription listens for its events and for a change of access. */
const listening = (count) => until('the subscriptions', () => server.backend.hub.listenerCount() === 2 * count);

test('changes reach a team and their project live and on catching up, and project events stay as they were', async () => {
  const { teamId, projectId } = owner;
  const { scenarioId, scenarioVersionId } = scenario;
  const [start, projectStart] = [await cursorOf(teamId), await cursorOf(projectId)];
  const [ofTeam, ofProject] = [take(feedOf(owner, teamId), 7), take(feedOf(owner, projectId), 6)];
  const released = take(
    owner.subscribe(`subscription { event: projectEvents(projectId: "${projectId}") { sequence type } }`),
    1,
  );
  await listening(3);

  await (await newTeam(server, 'Other')).mutate('projectCreate', { name: 'Not ours' });
  await owner.mutate('commentCreate', { designId, body: 'Too dear' });
  await owner.mutate('projectCreate', { name: 'Elsewhere' });
  await owner.mutate('designUpdate', { designId, name: 'Tender' });
  await owner.mutate('projectBaselineSet', { projectId, designId });
  await owner.mutate('scenarioRevise', { scenarioId, expectedVersion: 1, edits: { limits: { minPressure: 25 } } });
  await owner.mutate('scenarioFork', { scenarioVersionId, name: 'Fork' });
  await owner.startRun(scenario);

  const events = await ofTeam;
  const actions = 'commentCreate projectCreate designUpdate projectBaselineSet scenarioRevise scenarioFork runStart';
  expect(events.map(({ sequence, activity }) => [sequence, activity.action])).toEqual(
    actions.split(' ').map((action, index) => [start + index + 1, action]),
  );
  expect(events[0].activity).toMatchObject({ actor: { name: 'Team owner' }, subject: { body: 'Too dear' } });
  expect(await ofProject).toEqual(
    events.toSpliced(1, 1).map((event, index) => ({ ...event, sequence: projectStart + index + 1 })),
  );
  expect(await released).toEqual([{ sequence: 1, type: 'RUN_CREATED' }]);
  expect(await take(feedOf(owner, teamId, start + 2), 5)).toEqual(events.slice(2));
  expect(await cursorOf(projectId)).toBe(projectStart + 6);
});

test('a change that began first but is committed last is not skipped, and one that fails takes no number', async () => {
  const start = await cursorOf(owner.teamId);
  const [userId, id] = [owner.userId, owner.teamId].map((global) => global.split('_')[1]);
  const log = (tx) => logActivity(tx, userId, { action: 'teamUpdate', type: 'Team', subject: { id }, summary: 'Slow' });
  const events = take(feedOf(owner, owner.teamId, start), 2);
  await expect(
    server.backend.db.$transaction((tx) => log(tx).then(() => Promise.reject(new Error('No')))),
  ).rejects.toThrow('No');
  await server.backend.db.$transaction(async (tx) => {
    await log(tx);
    await owner.mutate('projectCreate', { name: 'Quick' });
  });
  expect(await events).toMatchObject([
    { sequence: start + 1, activity: { action: 'projectCreate' } },
    { sequence: start + 2, activity: { action: 'teamUpdate' } },
  ]);
});

test('runs and edits at the same moment all succeed, and are numbered without gaps', async () => {
  const start = await cursorOf(owner.teamId);
  const changes = [
    () => owner.startRun(scenario),
    () => owner.mutate('projectUpdate', { projectId: owner.projectId, description: 'Busy' }),
    () => owner.mutate('teamUpdate', { teamId: owner.teamId, name: 'Team' }),
  ];
  await Promise.all(Array.from({ length: 18 }, (_, index) => changes[index % 3]()));
  const events = await take(feedOf(owner, owner.teamId, start), 18);
  expect(events.map(({ sequence }) => sequence - start)).toEqual(events.map((_, index) => index + 1));
});

test("a guest follows the project but not its team, and losing access ends a member's feed and a guest's", async () => {
  const member = await addMember(owner, await newUser(server), 'VIEWER');
  const visitor = await newUser(server);
  const { token } = await owner.mutate('invitationCreate', { projectId: owner.projectId, role: 'VIEWER' }, 'token');
  const { guest } = await visitor.mutate('invitationAccept', { token }, 'guest { id }');
  const refusal = [{ extensions: { code: 'NOT_FOUND' } }];
  const endOf = (feed) => take(feed, Infinity).catch((errors) => errors);
  expect(await take(feedOf(visitor, owner.projectId, 0), 1)).toMatchObject([{ activity: { action: 'projectCreate' } }]);
  expect(await endOf(feedOf(visitor, owner.teamId, 0))).toMatchObject(refusal);
  await listening(0);

  const ends = [endOf(feedOf(member, owner.teamId)), endOf(feedOf(visitor, owner.projectId))];
  await listening(2);
  await owner.mutate('membershipRemove', { membershipId: member.membershipId });
  await owner.mutate('guestRemove', { guestId: guest.id });
  expect(await Promise.all(ends)).toMatchObject([refusal, refusal]);
  await listening(0);
});
