import { randomUUID } from 'node:crypto';
import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { listen } from '../../src/api/server/listener.js';
import { serveApi } from '../../src/api/server/server.js';
import { readSettings } from '../../src/cli/operate/settings.js';
import { firstStart } from '../../src/services/setup/first-start.js';
import { OpenIdProvider } from '../../src/services/shared/openid-provider.js';
import { startProvider, visit } from '../support/openid.ts';
import { useServer } from '../support/server.ts';
import { clientFor, isSignedIn, newTeam, newUser, PASSWORD, signIn } from '../support/teams.ts';

const server = useServer({ worker: false });
const stranger = () => clientFor(server, null);
const ago = (minutes) => new Date(Date.now() - minutes * 60_000);
let provider, owner;

const configured = (changes = {}) =>
  new OpenIdProvider({ ...provider.settings, domains: ['listed.example'], ...changes }, server.backend.log);

beforeAll(async () => {
  [provider, owner] = [await startProvider(server.url), await newTeam(server)];
  server.backend.openId = configured();
});
afterAll(() => provider?.stop());

function newPerson(claims = {}) {
  const subject = randomUUID();
  provider.people.set(subject, {
    name: 'Hydrologist',
    email: `${subject}@listed.example`,
    email_verified: true,
    ...claims,
  });
  return subject;
}

/** The input of `openIdFinish`. */
async function trip(client, who, input = {}, alter = (url) => url) {
  const { url, secret } = await client.mutate('openIdStart', input, 'url secret');
  return { secret, query: await visit(alter(url), who) };
}

async function enter(who, more = {}) {
  const input = { ...(await trip(stranger(), who)), ...more };
  const { session } = await stranger().mutate('openIdFinish', input, 'session { token user { id email } }');
  return { ...clientFor(server, session.token), userId: session.user.id, email: session.user.email };
}

const refusalOf = async (who, more = {}) =>
  stranger().codes('openIdFinish', { ...(await trip(stranger(), who)), ...more });
const finish = async (client, who, input) => client.codes('openIdFinish', await trip(client, who, input));
const invite = async (input = {}) =>
  (await owner.mutate('invitationCreate', { role: 'EDITOR', ...input }, 'token')).token;

async function using(openId, work) {
  const usual = server.backend.openId;
  server.backend.openId = openId;
  await work().finally(() => (server.backend.openId = usual));
}

describe('settings', () => {
  const SET = {
    PIPEWRIGHT_OIDC_ISSUER: 'https://id.example/staff',
    PIPEWRIGHT_OIDC_CLIENT_ID: 'pipewright',
    PIPEWRIGHT_PUBLIC_URL: 'https://water.example',
  };

  test('leave it off by default, and nothing is fetched until someone signs in', async () => {
    expect(readSettings({}).openId).toBeUndefined();
    await using(undefined, async () => {
      expect(await stranger().call('{ server { openIdProviderName } }')).toEqual({ openIdProviderName: null });
      expect(await stranger().codes('openIdStart', {})).toEqual(['UNSUPPORTED']);
    });
    expect(await stranger().call('{ server { openIdProviderName } }')).toEqual({ openIdProviderName: 'Company' });
    expect(provider.requests).toEqual([]);
  });

  test('are read whole or refused', () => {
    expect(readSettings({ ...SET, PIPEWRIGHT_OIDC_DOMAINS: 'A.example, b.example' }).openId).toMatchObject({
      name: 'id.example',
      domains: ['a.example', 'b.example'],
    });
    for (const [name, value] of [
      ['PIPEWRIGHT_OIDC_ISSUER', 'http://id.example'],
      ['PIPEWRIGHT_OIDC_CLIENT_ID', ''],
      ['PIPEWRIGHT_PUBLIC_URL', 'https://water.example/pipewright'],
      ['PIPEWRIGHT_OIDC_DOMAINS', '*.example'],
    ]) {
      expect(() => readSettings({ ...SET, [name]: value })).toThrow(name);
    }
  });

  test('that the provider does not accept give a clear error', async () => {
    await using(configured({ issuer: `${provider.settings.issuer}/elsewhere` }), async () =>
      expect(await stranger().codes('openIdStart', {})).toEqual(['PROVIDER_ERROR']),
    );
    await using(configured({ clientSecret: 'wrong' }), async () => {
      const [{ message }] = await stranger().errors('openIdFinish', await trip(stranger(), newPerson()));
      expect(message).toContain('invalid_client');
    });
  });
});

describe('an account', () => {
  test('is made for a verified address in a listed domain, with no team, and is found again by subject', async () => {
    const who = newPerson();
    const first = await enter(who);
    expect(
      await first.call(
        '{ viewer { user { name } hasPassword mayCreateTeam teams { totalCount } openIdIdentity { issuer subject } } }',
      ),
    ).toEqual({
      user: { name: 'Hydrologist' },
      hasPassword: false,
      mayCreateTeam: false,
      teams: { totalCount: 0 },
      openIdIdentity: { issuer: provider.settings.issuer, subject: who },
    });
    provider.people.set(who, { email: owner.email, email_verified: true });
    expect(await enter(who)).toMatchObject({ userId: first.userId, email: first.email });
  });

  test.each([
    { email_verified: false },
    { email_verified: undefined },
    { email: 'a@unlisted.example' },
    { email: 'a@sub.listed.example' },
  ])('is not made for %j', async (claims) => expect(await refusalOf(newPerson(claims))).toEqual(['FORBIDDEN']));

  test('is made for whoever holds a live invitation to that address, and else nothing is stored', async () => {
    const who = newPerson({ email: 'Guest@Elsewhere.example', email_verified: false });
    expect(await refusalOf(who, { invitationToken: 'wrong' })).toEqual(['INVALID_CREDENTIALS invitationToken']);
    expect(await refusalOf(who, { invitationToken: await invite({ email: 'other@elsewhere.example' }) })).toEqual([
      'FORBIDDEN invitationToken',
    ]);
    expect(await refusalOf(who)).toEqual(['FORBIDDEN']);
    const member = await enter(who, { invitationToken: await invite({ email: 'guest@elsewhere.example' }) });
    expect(await member.read(owner.teamId, 'viewerRole')).toEqual({ viewerRole: 'EDITOR' });
  });

  test('is never entered by its email address, even a verified one', async () => {
    const [who, user] = [newPerson(), await newUser(server)];
    await user.mutate('userEmailChange', { email: provider.people.get(who).email });
    expect(await refusalOf(who)).toEqual(['TAKEN']);
    expect(await refusalOf(who, { invitationToken: await invite() })).toEqual(['TAKEN']);
    expect(await user.call('{ viewer { openIdIdentity { subject } } }')).toEqual({ openIdIdentity: null });
  });

  test('is not entered by the same subject at another issuer', async () => {
    const who = newPerson();
    await enter(who);
    await server.backend.db.openIdIdentity.updateMany({
      where: { subject: who },
      data: { issuer: 'https://old.example' },
    });
    expect(await refusalOf(who)).toEqual(['TAKEN']);
  });

  test('that is suspended stays shut until it is reinstated', async () => {
    const who = newPerson();
    const { userId } = await enter(who);
    await server.mutate('userSuspend', { userId });
    expect(await refusalOf(who)).toEqual(['FORBIDDEN']);
    await server.mutate('userReinstate', { userId });
    expect((await enter(who)).userId).toBe(userId);
  });
});

describe('a visit', () => {
  test('begins on one server and ends on another, once', async () => {
    const listener = await listen('127.0.0.1', 0);
    const close = await serveApi({ ...server.backend, openId: configured() }, listener, {
      corsOrigins: [],
      trustedProxies: 0,
    });
    const input = await trip(clientFor(listener, null), newPerson()).finally(close);
    expect(await stranger().codes('openIdFinish', input)).toEqual([]);
    expect(await stranger().codes('openIdFinish', input)).toEqual(['INVALID_CREDENTIALS secret']);
  });

  test('ends only in the browser that began it, and in time', async () => {
    const [one, other] = [await trip(stranger(), newPerson()), await trip(stranger(), newPerson())];
    expect(await stranger().codes('openIdFinish', { ...one, secret: other.secret })).toEqual(['PROVIDER_ERROR']);
    await server.backend.db.openIdVisit.updateMany({ data: { expiresAt: ago(1) } });
    expect(await stranger().codes('openIdFinish', one)).toEqual(['INVALID_CREDENTIALS secret']);
  });

  test.each(['state', 'nonce', 'code_challenge'])('fails if its %s was changed on the way', async (name) => {
    const alter = (url) => url.replace(new RegExp(`${name}=[^&]+`), `${name}=${'x'.repeat(43)}`);
    expect(await stranger().codes('openIdFinish', await trip(stranger(), newPerson(), {}, alter))).toEqual([
      'PROVIDER_ERROR',
    ]);
  });

  test('that the provider refuses says so', async () => {
    const [{ message }] = await stranger().errors('openIdFinish', await trip(stranger(), 'nobody'));
    expect(message).toContain('Company did not sign you in (access_denied)');
  });
});

describe('linking', () => {
  test('needs the password and the same session, and unlinking ends the other sessions', async () => {
    const [who, user] = [newPerson({ email: 'private@elsewhere.example' }), await newUser(server)];
    const session = await signIn(server, user);
    expect(await session.codes('openIdStart', { purpose: 'LINK' })).toEqual(['FORBIDDEN password']);
    const input = await trip(session, who, { purpose: 'LINK', password: PASSWORD });
    for (const other of [stranger(), owner])
      expect(await other.codes('openIdFinish', input)).toEqual(['INVALID_CREDENTIALS secret']);
    await session.mutate('openIdFinish', input);
    const linked = await enter(who);
    expect(linked).toMatchObject({ userId: user.userId, email: user.email });
    expect(await finish(owner, who, { purpose: 'LINK' })).toEqual(['TAKEN']);

    expect(await session.codes('openIdUnlink', {})).toEqual(['FORBIDDEN password']);
    await session.mutate('openIdUnlink', { password: PASSWORD });
    expect([await isSignedIn(session), await isSignedIn(linked), await refusalOf(who)]).toEqual([
      true,
      false,
      ['FORBIDDEN'],
    ]);
  });

  test('is undone by a password reset', async () => {
    const who = newPerson();
    const { token } = await server.mutate('passwordResetStart', { userId: (await enter(who)).userId }, 'token');
    await stranger().mutate('passwordResetFinish', { token, newPassword: PASSWORD });
    expect(await refusalOf(who)).toEqual(['TAKEN']);
  });

  test('ends the set-up links of an administrator with no password', async () => {
    await finish(clientFor(server, server.adminToken), newPerson(), { purpose: 'LINK' });
    expect((await firstStart(server.backend, { demo: false })).setupPath).toBeUndefined();
  });
});

test('without a password, a new sign-in at the provider stands for it, in that session and for ten minutes', async () => {
  const who = newPerson();
  const [session, other] = [await enter(who), await enter(who)];
  const lasting = { name: 'Lasting', expiresAt: '2200-01-01T00:00:00Z' };
  const mayLast = async (client) => (await client.codes('apiTokenCreate', lasting)).length === 0;
  const purpose = 'CONFIRM';

  expect(await finish(session, newPerson(), { purpose })).toEqual(['INVALID_CREDENTIALS']);
  const silent = await trip(session, who, { purpose }, (url) => url.replace(/&(prompt|max_age)=\w+/g, ''));
  expect(await session.codes('openIdFinish', silent)).toEqual(['PROVIDER_ERROR']);
  expect(await mayLast(session)).toBe(false);

  expect(await finish(session, who, { purpose })).toEqual([]);
  expect([await mayLast(session), await mayLast(other)]).toEqual([true, false]);
  expect(await session.codes('userEmailChange', { email: 'moved@example.com' })).toEqual([]);
  expect(await session.codes('openIdUnlink', {})).toEqual(['INVALID_VALUE']);

  await server.backend.db.credential.updateMany({
    where: { confirmedAt: { not: null } },
    data: { confirmedAt: ago(11) },
  });
  expect([await mayLast(session), await session.call('{ viewer { confirmedUntil } }')]).toEqual([
    false,
    { confirmedUntil: null },
  ]);
});
