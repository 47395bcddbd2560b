import { describe, expect, test } from '@jest/globals';
import { firstStart } from '../../src/services/setup/first-start.js';
import { useServer } from '../support/server.ts';
import { clientFor, isSignedIn, newTeam, newUser, PASSWORD } from '../support/teams.ts';

const server = useServer({ worker: false });
const NEW_PASSWORD = 'another long password';
const stranger = () => clientFor(server, null);
const admin = () => clientFor(server, server.adminToken);
const sessionOf = async (mutation, input) =>
  clientFor(server, (await stranger().mutate(mutation, input, 'session { token }')).session.token);

async function newAccount(email) {
  const { token } = await (await newTeam(server)).mutate('invitationCreate', { role: 'EDITOR' }, 'token');
  return sessionOf('invitationAccept', { token, account: { name: 'Editor', email, password: PASSWORD } });
}

describe('the first administrator', () => {
  test('sets up the account once from the printed link, which is no bearer token', async () => {
    const token = server.setupPath.split('#')[1];
    expect(await isSignedIn(clientFor(server, token))).toBe(false);
    expect(
      await stranger().codes('administratorSetUp', { token, name: ' ', email: 'none', password: 'short' }),
    ).toEqual(['MISSING name', 'INVALID_VALUE email', 'INVALID_VALUE password']);
    const input = { token, name: 'Chief', email: 'Admin@Example.com', password: PASSWORD };
    const session = await sessionOf('administratorSetUp', input);
    expect(await session.call('{ viewer { user { email isAdministrator } teams { nodes { viewerRole } } } }')).toEqual({
      user: { email: 'admin@example.com', isAdministrator: true },
      teams: { nodes: [{ viewerRole: 'OWNER' }] },
    });
    expect(await stranger().codes('administratorSetUp', input)).toEqual(['INVALID_CREDENTIALS token']);
    expect(await firstStart(server.backend, { demo: false })).toEqual({});
  });
});

describe('sessions', () => {
  test('signing in ignores the case of the address, and signing out ends only that session', async () => {
    const first = await newAccount('sessions@example.com');
    const second = await sessionOf('sessionStart', { email: ' Sessions@example.com', password: PASSWORD });
    await second.mutate('sessionEnd', {}, 'user { name }');
    expect([await isSignedIn(first), await isSignedIn(second)]).toEqual([true, false]);
    await first.mutate('sessionEnd', { everywhere: true });
    expect(await isSignedIn(first)).toBe(false);
  });

  test('a wrong password and an unknown address get the same answer', async () => {
    const { email } = await newUser(server);
    const known = await stranger().errors('sessionStart', { email, password: PASSWORD });
    expect(known).toMatchObject([{ code: 'INVALID_CREDENTIALS' }]);
    expect(await stranger().errors('sessionStart', { email: 'no\u0000one@example.com', password: PASSWORD })).toEqual(
      known,
    );
  });

  test('of twelve guesses at once ten are tried, and the right password then waits for the window to pass', async () => {
    const email = 'guessed@example.com';
    await newAccount(email);
    const guesses = Array.from({ length: 12 }, () => stranger().codes('sessionStart', { email, password: 'wrong' }));
    expect((await Promise.all(guesses)).flat().filter((code) => code === 'INVALID_CREDENTIALS')).toHaveLength(10);
    expect(await stranger().codes('sessionStart', { email, password: PASSWORD })).toEqual(['TOO_MANY_ATTEMPTS']);
    await server.backend.db.passwordAttempts.updateMany({ data: { windowStart: new Date(Date.now() - 16 * 60_000) } });
    expect(await stranger().codes('sessionStart', { email, password: PASSWORD })).toEqual([]);
  });

  test('neither a password nor a token is stored as given', async () => {
    const { token } = await newAccount('stored@example.com');
    const { db } = server.backend;
    const stored = JSON.stringify([
      await db.user.findMany(),
      await db.credential.findMany(),
      await db.activity.findMany(),
    ]);
    expect(stored).toContain('scrypt$');
    for (const secret of [PASSWORD, token, server.adminToken]) expect(stored).not.toContain(secret);
  });
});

describe('passwords', () => {
  test('a change needs the current one, and ends the other sessions but not the API tokens', async () => {
    const email = 'change@example.com';
    const user = await newAccount(email);
    const other = await sessionOf('sessionStart', { email, password: PASSWORD });
    const program = clientFor(server, (await user.mutate('apiTokenCreate', { name: 'Script' }, 'token')).token);
    expect(await user.codes('passwordChange', { currentPassword: 'wrong', newPassword: 'short' })).toEqual([
      'INVALID_CREDENTIALS currentPassword',
      'INVALID_VALUE newPassword',
    ]);
    await user.mutate('passwordChange', { currentPassword: PASSWORD, newPassword: NEW_PASSWORD });
    expect(await Promise.all([user, other, program].map(isSignedIn))).toEqual([true, false, true]);
    expect(await stranger().codes('sessionStart', { email, password: PASSWORD })).toEqual(['INVALID_CREDENTIALS']);
    expect(await stranger().codes('sessionStart', { email, password: NEW_PASSWORD })).toEqual([]);
  });

  test("an administrator's reset link works for one of two who use it at once, and ends the sessions", async () => {
    const user = await newAccount('reset@example.com');
    const { id: userId } = (await user.call('{ viewer { user { id } } }')).user;
    const { token, path } = await admin().mutate('passwordResetStart', { userId }, 'token path');
    expect(path).toBe(`/password-reset#${token}`);
    const finish = () => stranger().codes('passwordResetFinish', { token, newPassword: NEW_PASSWORD });
    expect((await Promise.all([finish(), finish()])).flat()).toEqual(['INVALID_CREDENTIALS token']);
    expect(await isSignedIn(user)).toBe(false);
    const again = await sessionOf('sessionStart', { email: 'reset@example.com', password: NEW_PASSWORD });
    const { activity } = await again.call('{ viewer { activity { nodes { action } } } }');
    expect(activity.nodes.map(({ action }) => action)).toEqual([
      'sessionStart',
      'passwordResetFinish',
      'passwordResetStart',
      'invitationAccept',
    ]);
  });
});

describe('API tokens', () => {
  test('last 90 days unless told otherwise, and stop when they expire', async () => {
    const user = await newUser(server);
    const { token, apiToken } = await user.mutate('apiTokenCreate', { name: 'CI' }, 'token apiToken { id expiresAt }');
    expect((Date.parse(apiToken.expiresAt) - Date.now()) / 86_400_000).toBeCloseTo(90, 1);
    expect(await isSignedIn(clientFor(server, token))).toBe(true);
    expect(await user.read(apiToken.id, 'lastUsedAt')).toEqual({ lastUsedAt: expect.any(String) });
    await server.backend.db.credential.update({
      where: { id: apiToken.id.split('_')[1] },
      data: { expiresAt: new Date(0) },
    });
    expect(await isSignedIn(clientFor(server, token))).toBe(false);
    expect(await user.codes('apiTokenCreate', { name: 'Old', expiresAt: '2001-01-01T00:00:00Z' })).toEqual([
      'INVALID_VALUE expiresAt',
    ]);
  });

  test('a token that revokes itself gets that answer and no other in the same request', async () => {
    const user = await newUser(server);
    const [{ id }] = (await user.call('{ viewer { apiTokens { nodes { id } } } }')).apiTokens.nodes;
    const { errors } =
      await user.request(`mutation { apiTokenRevoke(input: { apiTokenId: "${id}" }) { apiToken { revokedAt } }
      teamCreate(input: { name: "Late" }) { team { id } } }`);
    expect(errors).toMatchObject([{ path: ['teamCreate'], extensions: { code: 'UNAUTHENTICATED' } }]);
    expect(await isSignedIn(user)).toBe(false);
  });

  test('a new value of the administrator token setting replaces the old one', async () => {
    const adminToken = 'the-next-administrator-token-of-this-server';
    await Promise.all([1, 2].map(() => firstStart(server.backend, { adminToken, demo: false })));
    expect([await isSignedIn(admin()), await isSignedIn(clientFor(server, adminToken))]).toEqual([false, true]);
  });
});
