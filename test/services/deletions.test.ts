import { expect, test } from '@jest/globals';
import { purgeDeleted } from '../../src/services/deletions/purge.js';
import { claim, LeaseLost, underLease } from '../../src/services/runs/lease.js';
import { firstStart } from '../../src/services/setup/first-start.js';
import { startWorker } from '../../src/worker/worker.js';
import { until } from '../support/api-client.js';
import { census, exportProject, firstFormat, importProject, packed } from '../support/project-files.ts';
import { useServer } from '../support/server.ts';
import {
  addMember,
  clientFor,
  isSignedIn,
  newScenario,
  newTeam,
  newUser,
  PASSWORD,
  signIn,
  VILLAGE_TERMS,
} from '../support/teams.ts';

const server = useServer({ worker: false, limits: { deletionGraceDays: 7 } });
const uuid = (id) => id.split('_')[1];

const backdate = (id) =>
  server.backend.pool.query(
    `UPDATE "${id.split('_')[0]}" SET "purgeAt" = "purgeAt" - interval '7 days' WHERE id = $1`,
    [uuid(id)],
  );

async function purge(...ids) {
  for (const id of ids) await backdate(id);
  await purgeDeleted(server.backend);
}

/** A project with a history, a guest, an open invitation and a share link. */
async function newHistory(owner, guest) {
  const { projectId } = await importProject(owner, packed(firstFormat()));
  const { baseline } = await owner.read(projectId, 'baseline { id scenarioVersion { id } }');
  const invite = () => owner.mutate('invitationCreate', { projectId, role: 'VIEWER' }, 'token');
  if (guest) await guest.mutate('invitationAccept', { token: (await invite()).token });
  await invite();
  const { token } = await owner.mutate('shareLinkCreate', { designId: baseline.id, name: 'Council' }, 'token');
  const isShown = async () =>
    Boolean((await server.request(`{ design(id: "${baseline.id}") { id } }`, {}, token)).data?.design);
  return { projectId, designId: baseline.id, scenarioVersionId: baseline.scenarioVersion.id, isShown };
}

test('a purge leaves nothing of a project but a line in the log and nameless authors', async () => {
  const [owner, guest] = [await newTeam(server), await newUser(server)];
  const before = await census(server);
  const history = await newHistory(owner, guest);
  const { projectId } = history;
  await owner.mutate('runCancel', { runId: await owner.startRun(history) });
  const lease = await claim(server.backend.db, uuid(await owner.startRun(history)));
  const events = owner.subscribe(
    `subscription { projectEvents(projectId: "${projectId}", afterSequence: 0) { sequence } }`,
  );
  await events.next();
  await owner.mutate('projectDelete', { projectId });
  await purge(projectId);

  expect(await census(server)).toEqual({
    ...before,
    Activity: before.Activity + 1,
    ActivityEvent: before.ActivityEvent + 1,
    User: before.User + 1,
  });
  expect(await server.backend.db.user.count({ where: { name: { contains: 'Hill' } } })).toBe(0);
  expect(
    (await owner.read(owner.teamId, 'activity(first: 1) { nodes { summary actor { id } } }')).activity.nodes,
  ).toEqual([{ summary: 'Deleted the project "Hill project" for good', actor: { id: owner.userId } }]);
  await expect(underLease(server.backend.db, lease, async () => {})).rejects.toThrow(LeaseLost);
  const rest = async () => {
    while (!(await events.next()).done);
  };
  await expect(rest()).rejects.toMatchObject([{ extensions: { code: 'NOT_FOUND' } }]);
});

test('until then a deleted project is hidden and read-only, and can be exported and brought back', async () => {
  const owner = await newTeam(server);
  const history = await newHistory(owner);
  const { projectId, designId, isShown } = history;
  const runId = await owner.startRun(history);
  const { project } = await owner.mutate('projectDelete', { projectId }, 'project { purgeAt }');
  expect((Date.parse(project.purgeAt) - Date.now()) / 86_400_000).toBeCloseTo(7, 2);
  await purgeDeleted(server.backend);
  expect(await owner.read(owner.teamId, 'projects { totalCount }')).toEqual({ projects: { totalCount: 1 } });
  expect(await owner.read(runId, 'status')).toEqual({ status: 'CANCELLED' });
  expect(await owner.codes('commentCreate', { designId, body: 'Late' })).toEqual(['ARCHIVED designId']);
  expect(await owner.codes('projectUnarchive', { projectId })).toEqual(['ARCHIVED projectId']);
  expect(await isShown()).toBe(false);
  expect((await exportProject(owner, projectId)).code).toBeUndefined();

  await backdate(projectId);
  await owner.mutate('projectUndelete', { projectId });
  await purgeDeleted(server.backend);
  expect(await owner.codes('commentCreate', { designId, body: 'Back' })).toEqual([]);
  expect(await isShown()).toBe(true);
});

test('what another team forked survives the purge of a team, whole', async () => {
  const [owner, other] = [await newTeam(server), await newTeam(server)];
  const both = await addMember(other, await addMember(owner, await newUser(server), 'VIEWER'), 'EDITOR');
  const { designId, scenarioVersionId, isShown } = await newHistory(owner);
  const prices = { name: 'Prices', lengthUnit: 'M', diameterUnit: 'MM', entries: VILLAGE_TERMS.catalogue };
  const { priceList } = await owner.mutate('priceListCreate', prices, 'priceList { id }');
  const copy = { projectId: other.projectId, name: 'Copy' };
  const made = 'scenario { latestVersion { id } }';
  const forks = [
    await both.mutate('scenarioFork', { ...copy, scenarioVersionId }, made),
    await both.mutate('scenarioCreateFromDesign', { ...copy, designId }, made),
  ].map(({ scenario }) => scenario.latestVersion.id);
  const download = async (id) => {
    const response = await fetch(`${server.url}/downloads/${id}/JSON`, {
      headers: { authorization: `Bearer ${other.token}` },
    });
    return response.json();
  };
  const before = await Promise.all(forks.map(download));
  expect(before[1].links).toHaveLength(3);

  const { teamId } = owner;
  await owner.mutate('teamDelete', { teamId });
  expect(await owner.codes('projectCreate', { name: 'Late' })).toEqual(['ARCHIVED teamId']);
  expect(await owner.codes('runStart', { scenarioVersionId })).toEqual(['ARCHIVED scenarioVersionId']);
  expect(await owner.codes('priceListArchive', { priceListId: priceList.id })).toEqual(['ARCHIVED priceListId']);
  expect(await importProject(owner, packed(firstFormat()))).toMatchObject({ code: 'ARCHIVED' });
  expect(await isShown()).toBe(false);
  await owner.mutate('teamUndelete', { teamId });
  await owner.startRun({ scenarioVersionId });
  await owner.mutate('teamDelete', { teamId });

  await backdate(teamId);
  const worker = startWorker(server.backend, { concurrency: 1, threads: 1 });
  await until('the purge', async () => (await owner.read(teamId, 'id')) === null).finally(() => worker.stop());
  expect(await Promise.all(forks.map(download))).toEqual(before);
  expect(await both.read(forks[1], 'parent { id } builtDesign { id } networkVersion { parent { id } }')).toEqual({
    parent: null,
    builtDesign: null,
    networkVersion: { parent: null },
  });
  expect(await tablesHolding(uuid(teamId))).toEqual([]);
  expect(await server.backend.db.networkPart.count({ where: { versions: { none: {} } } })).toBe(0);
});

async function tablesHolding(text) {
  const searches = Object.keys(await census(server)).map(
    (table) => `SELECT '${table}' AS name FROM "${table}" t WHERE strpos(t::text, $1) > 0`,
  );
  return (await server.backend.pool.query(searches.join(' UNION '), [text])).rows.map(({ name }) => name);
}

test('a deleted account leaves its work to the team, and neither its name nor a way in', async () => {
  const owner = await newTeam(server);
  const leaver = await addMember(owner, await newUser(server, 'First Name'), 'EDITOR');
  const { userId, membershipId, email } = leaver;
  await owner.mutate('membershipUpdate', { membershipId, role: 'OWNER' });
  await leaver.mutate('userUpdate', { name: 'Second Name' });
  await server.mutate('passwordResetStart', { userId });
  await owner.mutate('invitationCreate', { role: 'VIEWER', email });
  await server.backend.db.openIdIdentity.create({
    data: { issuer: 'issuer', subject: '1', userId: uuid(userId), email },
  });
  const { scenarioVersionId } = await newScenario(leaver);
  const { isShown } = await newHistory(leaver);
  const session = await signIn(server, leaver);
  await session.mutate('apiTokenCreate', { name: 'Child' });
  expect(await session.codes('userDelete', {})).toEqual(['FORBIDDEN password']);
  await session.mutate('userDelete', { password: PASSWORD });
  expect(await owner.codes('userUndelete', { userId })).toEqual(['FORBIDDEN userId']);
  await session.mutate('userUndelete', { userId });
  await purge(userId);
  await leaver.mutate('userDelete', {});
  await purge(userId);

  expect([await isSignedIn(leaver), await isSignedIn(session), await isShown()]).toEqual([false, false, false]);
  expect(await owner.read(scenarioVersionId, 'author { name email }')).toEqual({
    author: { name: 'Deleted user', email: null },
  });
  expect(await owner.read(owner.teamId, 'memberships { totalCount }')).toEqual({ memberships: { totalCount: 1 } });
  for (const text of ['First Name', 'Second Name', email]) expect(await tablesHolding(text)).toEqual([]);
  expect(await clientFor(server, server.adminToken).read(userId, 'id')).toBeNull();
});

test('neither the last owner nor the last administrator can leave', async () => {
  const owner = await newTeam(server);
  const { userId, teamId } = owner;
  expect(await owner.codes('userDelete', {})).toEqual(['LAST_OWNER']);
  const second = await addMember(owner, await newUser(server), 'OWNER');
  await owner.mutate('userDelete', {});
  expect(await second.codes('userDelete', {})).toEqual(['LAST_OWNER']);
  expect(await second.codes('membershipRemove', { membershipId: second.membershipId })).toEqual([
    'LAST_OWNER membershipId',
  ]);

  // Whoever has become a last owner since is kept until the team has gone.
  await second.mutate('teamDelete', { teamId });
  await second.mutate('membershipRemove', { membershipId: second.membershipId });
  await purge(userId);
  expect(await isSignedIn(owner)).toBe(true);
  await purge(teamId);
  expect(await isSignedIn(owner)).toBe(false);

  const administrator = clientFor(server, server.adminToken);
  await server.mutate('userAdministratorSet', { userId: second.userId, isAdministrator: true });
  await second.mutate('userDelete', {});
  expect(await administrator.codes('userDelete', {})).toEqual(['LAST_OWNER', 'LAST_ADMINISTRATOR']);
  const { user } = await server.call('{ viewer { user { id } } }');
  expect(await administrator.codes('userSuspend', { userId: user.id })).toEqual(['LAST_ADMINISTRATOR userId']);
});

test('outside a purge history stays permanent, and within one it can only be cut', async () => {
  await newHistory(await newTeam(server));
  const purging = (statement) => `SET LOCAL pipewright.purging = 'on'; ${statement}`;
  for (const statement of [
    'DELETE FROM "JunctionResult"',
    'DELETE FROM "Activity"',
    'UPDATE "ScenarioVersion" SET "parentId" = NULL',
    purging(`UPDATE "ScenarioVersion" SET terms = '{}'`),
    purging('UPDATE "Design" SET "totalCost" = 1'),
  ]) {
    await expect(server.backend.pool.query(statement)).rejects.toThrow('is permanent');
  }
});

test("the token of the setting does not come back to life after its holder's purge", async () => {
  const administrator = clientFor(server, server.adminToken);
  const { user, teams } = await server.call('{ viewer { user { id } teams { nodes { id } } } }');
  await server.mutate('userAdministratorSet', { userId: (await newUser(server)).userId, isAdministrator: true });
  await server.mutate('teamDelete', { teamId: teams.nodes[0].id });
  await server.mutate('userDelete', {});
  await purge(teams.nodes[0].id, user.id);
  await firstStart(server.backend, { adminToken: server.adminToken, demo: false });
  expect(await isSignedIn(administrator)).toBe(false);
});
