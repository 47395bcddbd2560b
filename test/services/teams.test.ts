import { once } from 'node:events';
import { request } from 'node:http';
import { json } from 'node:stream/consumers';
import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { listen } from '../../src/api/server/listener.js';
import { serveApi } from '../../src/api/server/server.js';
import { closeBackend } from '../../src/services/shared/backend.js';
import { until } from '../support/api-client.js';
import { testBackend } from '../support/database.ts';
import { useServer } from '../support/server.ts';
import { addMember, clientFor, newScenario, newTeam, newUser, PASSWORD, signIn } from '../support/teams.ts';

const server = useServer({ worker: false });
const rolesIn = async (member) =>
  (await member.read(member.teamId, 'memberships { nodes { role } }')).memberships.nodes.map(({ role }) => role);

describe('invitations', () => {
  const invite = (owner, input) =>
    owner.mutate('invitationCreate', { role: 'EDITOR', ...input }, 'token invitation { id }');

  test('show what they offer, and let in only one of those who accept at once', async () => {
    const owner = await newTeam(server, 'Water board');
    const { token } = await invite(owner);
    const preview = () => clientFor(server, null).call(`{ invitation(token: "${token}") { teamName role } }`);
    expect(await preview()).toEqual({ teamName: 'Water board', role: 'EDITOR' });
    const users = await Promise.all([1, 2, 3].map(() => newUser(server)));
    const codes = await Promise.all(users.map((user) => user.codes('invitationAccept', { token })));
    expect(codes.flat()).toEqual(['INVALID_CREDENTIALS token', 'INVALID_CREDENTIALS token']);
    expect(await rolesIn(owner)).toEqual(['OWNER', 'EDITOR']);
    expect(await preview()).toBeNull();
  });

  test('make an account for a newcomer, and are not used up by a refusal', async () => {
    const owner = await newTeam(server, 'Water board');
    const [stranger, { token }] = [clientFor(server, null), await invite(owner)];
    const account = { name: 'Newcomer', email: owner.email, password: PASSWORD };
    expect(await stranger.codes('invitationAccept', { token })).toEqual(['MISSING account']);
    expect(await stranger.codes('invitationAccept', { token, account })).toEqual(['TAKEN account.email']);
    expect(await owner.codes('invitationAccept', { token })).toEqual(['TAKEN token']);
    const input = { token, account: { ...account, email: 'newcomer@example.com' } };
    expect(
      await stranger.mutate('invitationAccept', input, 'membership { team { name } } session { user { name } }'),
    ).toMatchObject({
      membership: { team: { name: 'Water board' } },
      session: { user: { name: 'Newcomer' } },
    });
  });

  test('for one address are refused to another', async () => {
    const [owner, meant, other] = [await newTeam(server), await newUser(server), await newUser(server)];
    const { token } = await invite(owner, { email: meant.email });
    expect(await other.codes('invitationAccept', { token })).toEqual(['FORBIDDEN token']);
    expect(await meant.codes('invitationAccept', { token })).toEqual([]);
  });

  test('end when revoked, when expired, and when their author is no longer an owner', async () => {
    const owner = await newTeam(server);
    const second = await addMember(owner, await newUser(server), 'OWNER');
    const [revoked, expired, orphaned] = [await invite(owner), await invite(owner), await invite(second)];
    await owner.mutate('invitationRevoke', { invitationId: revoked.invitation.id });
    const where = { id: expired.invitation.id.split('_')[1] };
    await server.backend.db.invitation.update({ where, data: { expiresAt: new Date(0) } });
    await owner.mutate('membershipRemove', { membershipId: second.membershipId });
    for (const { token } of [revoked, expired, orphaned]) {
      expect(await second.codes('invitationAccept', { token })).toEqual(['INVALID_CREDENTIALS token']);
    }
    expect(await owner.read(owner.teamId, 'invitations { totalCount }')).toEqual({ invitations: { totalCount: 0 } });
  });
});

describe('a team', () => {
  test('cannot lose its last owner', async () => {
    const owner = await newTeam(server);
    const { membershipId } = owner;
    expect(await owner.codes('membershipRemove', { membershipId })).toEqual(['LAST_OWNER membershipId']);
    expect(await owner.codes('membershipUpdate', { membershipId, role: 'EDITOR' })).toEqual([
      'LAST_OWNER membershipId',
    ]);
    await expect(server.backend.db.membership.delete({ where: { id: membershipId.split('_')[1] } })).rejects.toThrow();
    expect(await rolesIn(owner)).toEqual(['OWNER']);
  });

  test('keeps one of two owners who step down at once', async () => {
    const first = await newTeam(server);
    const second = await addMember(first, await newUser(server), 'OWNER');
    const stepDown = (member) =>
      member.codes('membershipUpdate', { membershipId: member.membershipId, role: 'VIEWER' });
    expect((await Promise.all([first, second].map(stepDown))).flat()).toEqual(['LAST_OWNER membershipId']);
    expect((await rolesIn(first)).sort()).toEqual(['OWNER', 'VIEWER']);
  });

  test('takes no change from a member who was removed while the request was on its way', async () => {
    const owner = await newTeam(server);
    const editor = await addMember(owner, await newUser(server), 'EDITOR');
    const { token, apiToken } = await editor.mutate('apiTokenCreate', { name: 'Slow' }, 'token apiToken { id }');
    const headers = { 'content-type': 'application/json', authorization: `Bearer ${token}` };
    const upload = request(`${server.url}/graphql`, { method: 'POST', headers });
    upload.flushHeaders();
    await until('the token to be read', async () => (await editor.read(apiToken.id, 'lastUsedAt')).lastUsedAt);
    await owner.mutate('membershipRemove', { membershipId: editor.membershipId });
    const query = `mutation { projectUpdate(input: { projectId: "${owner.projectId}", name: "Late" }) { userErrors { code } } }`;
    const [response] = await once(upload.end(JSON.stringify({ query })), 'response');
    expect((await json(response)).data.projectUpdate.userErrors).toEqual([{ code: 'NOT_FOUND' }]);
  });

  test('must be named by a caller who has two', async () => {
    const owner = await newTeam(server);
    await owner.mutate('teamCreate', { name: 'Second' });
    expect(await owner.codes('projectCreate', { name: '' })).toEqual(['MISSING teamId', 'MISSING name']);
    expect(await owner.codes('projectCreate', { name: 'North', teamId: owner.teamId })).toEqual([]);
  });

  test('logs who did what, keeps the names of those who left, and logs no refusal', async () => {
    const owner = await newTeam(server);
    const editor = await addMember(owner, await newUser(server, 'Editor'), 'EDITOR');
    await editor.mutate('projectUpdate', { projectId: owner.projectId, name: 'North' });
    await editor.errors('teamUpdate', { teamId: owner.teamId, name: 'Mine' });
    await editor.mutate('membershipRemove', { membershipId: editor.membershipId });
    const log = await owner.read(
      owner.teamId,
      'activity(first: 2) { totalCount nodes { actor { name } summary subject { id } } }',
    );
    expect(log.activity).toEqual({
      totalCount: 6,
      nodes: [
        { actor: { name: 'Editor' }, summary: 'Left the team', subject: null },
        { actor: { name: 'Editor' }, summary: 'Changed the project "North"', subject: { id: owner.projectId } },
      ],
    });
    expect(await editor.read(owner.projectId, 'name')).toBeNull();
  });
});

describe('a subscription on another server', () => {
  const other = {};
  beforeAll(async () => {
    const [backend, listener] = [await testBackend(server.databaseUrl), await listen('127.0.0.1', 0)];
    const close = await serveApi(backend, listener, { corsOrigins: [], trustedProxies: 0 });
    Object.assign(other, { url: listener.url, stop: () => close().then(() => closeBackend(backend)) });
  });
  afterAll(() => other.stop());

  /** Returns once it has delivered an event. `ending` gives the code of the error that ends it. */
  async function subscribe(owner, token) {
    const query = `subscription { projectEvents(projectId: "${owner.projectId}", afterSequence: 0) { type } }`;
    const events = clientFor(other, token).subscribe(query);
    expect((await events.next()).value.data.projectEvents.type).toBe('RUN_CREATED');
    const ending = events.next().then(
      ({ value }) => value.errors,
      (errors) => errors,
    );
    return { ending: ending.then((errors) => errors[0].extensions.code) };
  }

  async function openSubscription(owner, token) {
    await owner.startRun(await newScenario(owner));
    return subscribe(owner, token);
  }

  test('ends when its member is removed', async () => {
    const owner = await newTeam(server);
    const { token, membershipId } = await addMember(owner, await newUser(server), 'VIEWER');
    const { ending } = await openSubscription(owner, token);
    await owner.mutate('membershipRemove', { membershipId });
    expect(await ending).toBe('NOT_FOUND');
  });

  test('ends when its account is suspended', async () => {
    const owner = await newTeam(server);
    const { ending } = await openSubscription(owner, owner.token);
    await server.mutate('userSuspend', { userId: owner.userId });
    expect(await ending).toBe('UNAUTHENTICATED');
  });

  test('ends when its token is revoked', async () => {
    const owner = await newTeam(server);
    const { token, apiToken } = await owner.mutate('apiTokenCreate', { name: 'Wall screen' }, 'token apiToken { id }');
    const { ending } = await openSubscription(owner, token);
    await owner.mutate('apiTokenRevoke', { apiTokenId: apiToken.id });
    expect(await ending).toBe('UNAUTHENTICATED');
  });

  test('ends when its token expires', async () => {
    const owner = await newTeam(server);
    await owner.startRun(await newScenario(owner));
    // On a busy machine a token may expire before its subscription opens, so each try gets a longer one.
    let subscription;
    for (let life = 1000; !subscription && life < 30_000; life *= 3) {
      const input = { name: 'Brief', expiresAt: new Date(Date.now() + life).toISOString() };
      const made = owner.mutate('apiTokenCreate', input, 'token');
      subscription = await made.then(({ token }) => subscribe(owner, token)).catch(() => undefined);
    }
    expect(await subscription.ending).toBe('UNAUTHENTICATED');
  });

  test('ends when its session signs out', async () => {
    const owner = await newTeam(server);
    const token = (await signIn(server, owner)).token;
    const { ending } = await openSubscription(owner, token);
    await clientFor(server, token).mutate('sessionEnd', {});
    expect(await ending).toBe('UNAUTHENTICATED');
  });

  test('ends when the password is changed elsewhere', async () => {
    const owner = await newTeam(server);
    const { ending } = await openSubscription(owner, (await signIn(server, owner)).token);
    await owner.mutate('passwordChange', { currentPassword: PASSWORD, newPassword: `${PASSWORD} again` });
    expect(await ending).toBe('UNAUTHENTICATED');
  });
});
