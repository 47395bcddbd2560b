import { describe, expect, test } from '@jest/globals';
import { firstStart } from '../../src/services/setup/first-start.js';
import { useServer } from '../support/server.ts';
import { addMember, clientFor, isSignedIn, newTeam, newUser, PASSWORD, signIn } from '../support/teams.ts';

const server = useServer({ worker: false });
const admin = () => clientFor(server, server.adminToken);
const stranger = () => clientFor(server, null);
const appoint = (by, { userId }, isAdministrator) => by.codes('userAdministratorSet', { userId, isAdministrator });
const makeTeam = (user) => user.codes('teamCreate', { name: 'Own' });

describe('making teams', () => {
  test('is refused to a member who was removed from their only team, as the administrator can see', async () => {
    const owner = await newTeam(server, 'Water board');
    const member = await addMember(owner, await newUser(server), 'EDITOR');
    await owner.mutate('membershipRemove', { membershipId: member.membershipId });
    expect(await makeTeam(member)).toEqual(['FORBIDDEN']);
    const roles = async (reader, { userId }) => (await reader.read(userId, 'teamRoles { teamName role }')).teamRoles;
    expect(await roles(admin(), member)).toEqual([]);
    expect(await roles(admin(), owner)).toEqual([{ teamName: 'Water board', role: 'OWNER' }]);
    expect(await roles(owner, owner)).toBeNull();
  });

  test.each([
    ['ADMINISTRATORS', [true, false, false]],
    ['EVERYONE', [true, true, true]],
    ['MEMBERS', [true, true, false]],
  ])('can be left to %s', async (teamCreators, allowed) => {
    const users = [admin(), await newTeam(server), await newUser(server)];
    expect((await admin().mutate('serverUpdate', { teamCreators }, 'server { teamCreators }')).server).toEqual({
      teamCreators,
    });
    for (const [index, user] of users.entries()) {
      expect(await user.call('{ viewer { mayCreateTeam } }')).toEqual({ mayCreateTeam: allowed[index] });
      expect(await makeTeam(user)).toEqual(allowed[index] ? [] : ['FORBIDDEN']);
    }
  });
});

test('an administrator sees where someone in no team is a guest', async () => {
  const [owner, guest] = [await newTeam(server, 'Host'), await newUser(server)];
  const { token } = await owner.mutate('invitationCreate', { projectId: owner.projectId, role: 'EDITOR' }, 'token');
  await guest.mutate('invitationAccept', { token });
  const roles = 'teamRoles { role } guestRoles { teamName projectName role }';
  expect(await admin().read(guest.userId, roles)).toEqual({
    teamRoles: [],
    guestRoles: [{ teamName: 'Host', projectName: 'Host project', role: 'EDITOR' }],
  });
  expect(await owner.read(guest.userId, roles)).toEqual({ teamRoles: null, guestRoles: null });
});

test('suspension ends every way in, and reinstatement brings back only the password', async () => {
  const owner = await newTeam(server);
  const { userId, email } = owner;
  const session = await signIn(server, owner);
  const invitation = await session.mutate('invitationCreate', { role: 'OWNER' }, 'token');
  const reset = await admin().mutate('passwordResetStart', { userId }, 'token');
  const signInWith = (password) => stranger().codes('sessionStart', { email, password });
  async function expectAllEnded() {
    expect([await isSignedIn(owner), await isSignedIn(session)]).toEqual([false, false]);
    expect(await admin().codes('invitationAccept', { token: invitation.token })).toEqual(['INVALID_CREDENTIALS token']);
    expect(await stranger().codes('passwordResetFinish', { token: reset.token, newPassword: PASSWORD })).toEqual([
      'INVALID_CREDENTIALS token',
    ]);
  }

  expect((await admin().mutate('userSuspend', { userId }, 'user { suspendedAt }')).user.suspendedAt).not.toBeNull();
  await expectAllEnded();
  expect([await signInWith(PASSWORD), await signInWith('wrong')]).toEqual([['FORBIDDEN'], ['INVALID_CREDENTIALS']]);
  expect(await admin().codes('passwordResetStart', { userId })).toEqual(['INVALID_VALUE userId']);

  await admin().mutate('userReinstate', { userId });
  await expectAllEnded();
  const { teams, activity } = await (
    await signIn(server, owner)
  ).call('{ viewer { teams { totalCount } activity(first: 3) { nodes { action } } } }');
  expect(teams.totalCount).toBe(1);
  expect(activity.nodes.map(({ action }) => action)).toEqual(['sessionStart', 'userReinstate', 'userSuspend']);
});

describe('administrators', () => {
  const first = async () => ({ ...admin(), userId: (await admin().call('{ viewer { user { id } } }')).user.id });

  test('lose their rights and their reset links when dismissed', async () => {
    const [deputy, { userId }] = [await newUser(server), await newUser(server)];
    await appoint(admin(), deputy, true);
    await signIn(server, deputy);
    const { token } = await deputy.mutate('passwordResetStart', { userId, password: PASSWORD }, 'token');
    await appoint(admin(), deputy, false);
    expect(await deputy.codes('userSuspend', { userId })).toEqual(['FORBIDDEN']);
    expect(await stranger().codes('passwordResetFinish', { token, newPassword: PASSWORD })).toEqual([
      'INVALID_CREDENTIALS token',
    ]);
  });

  test('never run out, and a suspended one does not count', async () => {
    const [chief, deputy] = [await first(), await newUser(server)];
    await appoint(chief, deputy, true);
    await chief.mutate('userSuspend', { userId: deputy.userId });
    expect(await appoint(chief, chief, false)).toEqual(['LAST_ADMINISTRATOR userId']);
    expect(await chief.codes('userSuspend', { userId: chief.userId })).toEqual(['LAST_ADMINISTRATOR userId']);
  });

  test('keep one of two who step down at once', async () => {
    const both = [await first(), await newUser(server)];
    await appoint(both[0], both[1], true);
    const codes = await Promise.all(both.map((user) => appoint(user, user, false)));
    expect(codes.flat()).toEqual(['LAST_ADMINISTRATOR userId']);
    const kept = both[codes.findIndex(({ length }) => length > 0)];
    expect(await appoint(kept, both[0], true)).toEqual([]);
    expect(await appoint(both[0], both[1], false)).toEqual([]);
  });

  test('a new value of the token setting goes to one who is still in office, and ends the old value', async () => {
    const [chief, deputy] = [await first(), await newUser(server)];
    await appoint(chief, deputy, true);
    await appoint(deputy, chief, false);
    const setUp = {
      token: server.setupPath.split('#')[1],
      name: 'Late',
      email: 'late@example.com',
      password: PASSWORD,
    };
    expect(await stranger().codes('administratorSetUp', setUp)).toEqual(['INVALID_CREDENTIALS token']);
    const adminToken = 'the-next-administrator-token-of-this-server';
    await firstStart(server.backend, { adminToken, demo: false });
    expect((await clientFor(server, adminToken).call('{ viewer { user { id } } }')).user.id).toBe(deputy.userId);
    expect(await isSignedIn(chief)).toBe(false);
  });
});
