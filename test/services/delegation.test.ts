// No credential makes one that outlives it or may do more.
import { describe, expect, test } from '@jest/globals';
import { useServer } from '../support/server.ts';
import { clientFor, isSignedIn, newTeam, newUser, PASSWORD, signIn } from '../support/teams.ts';

const server = useServer({ worker: false });
const inHours = (hours) => new Date(Date.now() + hours * 3_600_000).toISOString();
const TEN_YEARS = inHours(87_600);

async function tokenFrom(maker, input = {}) {
  const { token, apiToken } = await maker.mutate(
    'apiTokenCreate',
    { name: 'Made', ...input },
    'token apiToken { id expiresAt }',
  );
  return { ...clientFor(server, token), apiTokenId: apiToken.id, expiresAt: apiToken.expiresAt };
}

async function newAdministrator() {
  const user = await newTeam(server);
  await server.backend.db.user.update({ where: { email: user.email }, data: { isAdministrator: true } });
  return user;
}

describe('a token made without the password', () => {
  test('expires no later than the token or session that made it', async () => {
    const user = await newUser(server);
    const brief = await tokenFrom(user, { expiresAt: inHours(1) });
    for (const maker of [brief, await signIn(server, user)]) {
      expect(await maker.codes('apiTokenCreate', { name: 'Long', expiresAt: TEN_YEARS })).toEqual([
        'FORBIDDEN expiresAt',
      ]);
    }
    expect((await tokenFrom(brief)).expiresAt).toBe(brief.expiresAt);
    expect((await tokenFrom(user, { expiresAt: TEN_YEARS })).expiresAt).toBe(TEN_YEARS);
  });

  test('ends with the token that made it, however far down, even if made at that moment', async () => {
    const user = await newUser(server);
    const [first, sibling] = [await tokenFrom(user), await tokenFrom(user)];
    const third = await tokenFrom(await tokenFrom(first));
    const racing = [first, third, first, third].map((maker) => tokenFrom(maker).catch(() => []));
    await user.mutate('apiTokenRevoke', { apiTokenId: first.apiTokenId });
    for (const made of [third, ...(await Promise.all(racing)).flat()]) expect(await isSignedIn(made)).toBe(false);
    expect(await isSignedIn(sibling)).toBe(true);
  });
});

test('a token made with the password lasts as long as asked, and alone survives its session', async () => {
  const session = await signIn(server, await newUser(server));
  expect(await session.codes('apiTokenCreate', { name: 'Long', password: 'wrong' })).toEqual([
    'INVALID_CREDENTIALS password',
  ]);
  const [lasting, bound] = [
    await tokenFrom(session, { expiresAt: TEN_YEARS, password: PASSWORD }),
    await tokenFrom(session),
  ];
  await session.mutate('sessionEnd', {});
  expect([lasting.expiresAt, await isSignedIn(lasting), await isSignedIn(bound)]).toEqual([TEN_YEARS, true, false]);
});

test('wrong passwords given here count towards the limit on guesses', async () => {
  const user = await newUser(server);
  await user.codes('apiTokenCreate', { name: 'Guess', password: 'wrong' });
  await server.backend.db.passwordAttempts.updateMany({
    where: { key: { startsWith: 'account:' } },
    data: { count: 10 },
  });
  expect(await user.codes('apiTokenCreate', { name: 'Guess', password: 'wrong' })).toEqual(['TOO_MANY_ATTEMPTS']);
});

describe('what lets a person in for good', () => {
  test.each(['invitationCreate', 'passwordResetStart', 'userAdministratorSet'])(
    '%s needs the password from a token that expires, and from a session that is not new',
    async (name) => {
      const user = await newAdministrator();
      const { userId } = await newUser(server);
      const input = {
        invitationCreate: { role: 'OWNER' },
        passwordResetStart: { userId },
        userAdministratorSet: { userId, isAdministrator: true },
      }[name];
      const [brief, session] = [await tokenFrom(user, { expiresAt: inHours(1) }), await signIn(server, user)];
      await server.backend.db.credential.updateMany({ where: { kind: 'SESSION' }, data: { createdAt: inHours(-1) } });
      for (const maker of [brief, session]) expect(await maker.codes(name, input)).toEqual(['FORBIDDEN password']);
      expect(await brief.codes(name, { ...input, password: 'wrong' })).toEqual(['INVALID_CREDENTIALS password']);
      expect(await session.codes(name, { ...input, password: PASSWORD })).toEqual([]);
    },
  );

  test('an owner who has just signed in invites without it, and may then sign out', async () => {
    const session = await signIn(server, await newTeam(server));
    const { token } = await session.mutate('invitationCreate', { role: 'VIEWER' }, 'token');
    await session.mutate('sessionEnd', {});
    expect(await (await newUser(server)).codes('invitationAccept', { token })).toEqual([]);
  });

  test("a new session makes a reset link for another account, but not for its own or any administrator's", async () => {
    const user = await newAdministrator();
    const session = await signIn(server, user);
    expect(await session.codes('passwordResetStart', { userId: (await newUser(server)).userId })).toEqual([]);
    for (const { userId } of [user, await newAdministrator()]) {
      expect(await session.codes('passwordResetStart', { userId })).toEqual(['FORBIDDEN password']);
      expect(await session.codes('passwordResetStart', { userId, password: PASSWORD })).toEqual([]);
    }
  });

  test('a token that may admit makes links for others that end with it, and gains nothing else', async () => {
    const [user, { userId }] = [await newAdministrator(), await newUser(server)];
    const program = await tokenFrom(user, { expiresAt: inHours(1), mayAdmit: true });
    const { invitation } = await program.mutate('invitationCreate', { role: 'EDITOR' }, 'invitation { expiresAt }');
    await program.mutate('passwordResetStart', { userId });
    const reset = await server.backend.db.credential.findFirst({
      where: { kind: 'PASSWORD_RESET', userId: userId.slice(5) },
    });
    expect([invitation.expiresAt, reset.expiresAt.toISOString()]).toEqual([program.expiresAt, program.expiresAt]);
    expect([
      await program.codes('passwordResetStart', { userId: user.userId }),
      await program.codes('passwordResetStart', { userId: (await newAdministrator()).userId }),
      await program.codes('userAdministratorSet', { userId, isAdministrator: true }),
      await program.codes('apiTokenCreate', { name: 'Heir', mayAdmit: true }),
      await (await tokenFrom(program)).codes('invitationCreate', { role: 'EDITOR' }),
    ]).toEqual(Array(5).fill(['FORBIDDEN password']));
  });

  test('unused links end with the token that made them', async () => {
    const [user, other] = [await newAdministrator(), await newUser(server)];
    const invitation = await user.mutate('invitationCreate', { role: 'OWNER' }, 'token');
    const reset = await user.mutate('passwordResetStart', { userId: other.userId }, 'token');
    const [{ id }] = (await user.call('{ viewer { apiTokens { nodes { id } } } }')).apiTokens.nodes;
    await user.mutate('apiTokenRevoke', { apiTokenId: id });
    expect([
      await other.codes('invitationAccept', { token: invitation.token }),
      await other.codes('passwordResetFinish', { token: reset.token, newPassword: PASSWORD }),
    ]).toEqual([['INVALID_CREDENTIALS token'], ['INVALID_CREDENTIALS token']]);
  });
});

test('changing the email address needs the password and a free address, which then signs in', async () => {
  const [user, other] = [await newUser(server), await newUser(server)];
  const session = await signIn(server, user);
  expect(await session.codes('userEmailChange', { email: 'new' })).toEqual([
    'INVALID_VALUE email',
    'FORBIDDEN password',
  ]);
  expect(await user.codes('userEmailChange', { email: other.email.toUpperCase() })).toEqual(['TAKEN email']);
  await session.mutate('userEmailChange', { email: ' New@Example.com', password: PASSWORD });
  expect(await isSignedIn(await signIn(server, { email: 'new@example.com' }))).toBe(true);
  expect(await other.codes('userEmailChange', { email: user.email })).toEqual([]);
});
