import { Writable } from 'node:stream';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { pino } from 'pino';
import { testWith } from '../support/installed.ts';
import { pagesOf } from '../support/pdf.ts';
import { useServer } from '../support/server.ts';
import { addGuest, linkHolder, readOnlyToken } from '../support/sharing.ts';
import { addMember, clientFor, newDesign, newScenario, newTeam, newUser, PASSWORD, signIn } from '../support/teams.ts';

let logText = '';
const sink = new Writable({ write: (line, _, done) => ((logText += line), done()) });
const server = useServer({ concurrency: 1, log: pino({ level: 'trace' }, sink) });
const inDays = (days) => new Date(Date.now() + days * 86_400_000).toISOString();
let owner, scenario, designId, loopedId, elsewhere;

beforeAll(async () => {
  owner = await newTeam(server);
  scenario = await newScenario(owner);
  ({ designId } = await newDesign(owner, scenario));
  loopedId = (await newDesign(owner, scenario, { redundancy: 'CONNECTED' })).designId;
  const { project } = await owner.mutate('projectCreate', { name: 'Elsewhere' }, 'project { id }');
  elsewhere = { projectId: project.id, ...(await newScenario({ ...owner, projectId: project.id })) };
  const runId = await owner.startRun(elsewhere, { method: 'THESIS', redundancy: 'NONE' }, 'key');
  elsewhere.designId = (await owner.finished(runId)).design.id;
}, 120_000);

const download = ({ token }, id, format = 'PIPES_CSV') =>
  fetch(`${server.url}/downloads/${id}/${format}`, { headers: { authorization: `Bearer ${token}` } });
const statusOf = async (client, id) => {
  const response = await download(client, id);
  await response.text();
  return response.status;
};
const works = async (holder) => (await holder.call('{ sharedView { expiresAt } }')) !== null;
const newMember = async (role) => addMember(owner, await newUser(server), role);
const newGuest = async (role) => addGuest(owner, await newUser(server), role);
const compare = (client, baseId, otherId) =>
  client.call(`{ designComparison(baseId: "${baseId}", otherId: "${otherId}") {
    costChange { total } linkChanges { nodes { linkId } } inputChanges { totalCount } } }`);

describe('a share link', () => {
  test('shows and downloads its design alone, and its secret is neither stored nor logged', async () => {
    const holder = await linkHolder(server, owner, { designId });
    expect(await holder.call('{ sharedView { design { cost { total } } baseDesign { id } } }')).toEqual({
      design: { cost: { total: 200 * 20 } },
      baseDesign: null,
    });
    expect(await (await download(holder, designId)).text()).toBe(await (await download(owner, designId)).text());
    expect([await statusOf(holder, loopedId), await compare(holder, designId, loopedId)]).toEqual([404, null]);
    const stored = JSON.stringify([
      await server.backend.db.shareLink.findMany(),
      await server.backend.db.activity.findMany(),
    ]);
    expect(logText).toContain('/downloads');
    expect(stored + logText).not.toContain(holder.token.slice(3));
    expect((await owner.read(holder.shareLinkId, 'lastUsedAt')).lastUsedAt).not.toBeNull();
  });

  testWith('pdftotext')(
    'gives reports that name no project and no person, and compare only what it shows',
    async () => {
      const [ofBoth, ofOne] = [
        await linkHolder(server, owner, { designId: loopedId, baseDesignId: designId }),
        await linkHolder(server, owner, { designId: loopedId }),
      ];
      const { downloadPath } = await ofBoth.call(
        `{ designComparison(baseId: "${designId}", otherId: "${loopedId}") { downloadPath(format: PDF) } }`,
      );
      const compared = ({ token }) =>
        fetch(server.url + downloadPath, { headers: { authorization: `Bearer ${token}` } });
      const textOf = async (response) => pagesOf(Buffer.from(await (await response).arrayBuffer())).join(' ');
      expect(await textOf(download(owner, designId, 'PDF'))).toMatch(
        /Project Team project Scenario Village, version 1 .* by Team owner/,
      );
      const shared = await textOf(compared(ofBoth));
      expect(shared).toContain('The other design costs 6,000.00');
      expect(shared).not.toMatch(/Team project|Team owner/);
      const refused = await compared(ofOne);
      expect([refused.status, await refused.text()]).toEqual([404, expect.stringContaining('nothing to download')]);
    },
  );

  test('shows a comparison within one project', async () => {
    const holder = await linkHolder(server, owner, { designId: loopedId, baseDesignId: designId });
    expect(await compare(holder, designId, loopedId)).toMatchObject({
      costChange: { total: 300 * 20 },
      linkChanges: { nodes: [{ linkId: 'R-B' }] },
    });
    expect(await owner.codes('shareLinkCreate', { name: 'Two', designId, baseDesignId: elsewhere.designId })).toEqual([
      'INVALID_VALUE baseDesignId',
    ]);
  });

  test('ends when it expires, and when any editor revokes it', async () => {
    const [expired, revoked, kept] = await Promise.all([1, 2, 3].map(() => linkHolder(server, owner, { designId })));
    const where = { id: expired.shareLinkId.split('_')[1] };
    await server.backend.db.shareLink.update({ where, data: { expiresAt: inDays(-1) } });
    await (await newMember('EDITOR')).mutate('shareLinkRevoke', { shareLinkId: revoked.shareLinkId });
    expect(await Promise.all([expired, revoked, kept].map((holder) => statusOf(holder, designId)))).toEqual([
      401, 401, 200,
    ]);
    for (const expiresAt of [inDays(-1), inDays(367)]) {
      expect(await owner.codes('shareLinkCreate', { name: 'Odd', designId, expiresAt })).toEqual([
        'INVALID_VALUE expiresAt',
      ]);
    }
  });

  const setRole = ({ membershipId }, role) => owner.mutate('membershipUpdate', { membershipId, role });
  test.each([
    ['is made a viewer', (maker) => setRole(maker, 'VIEWER'), (maker) => setRole(maker, 'EDITOR')],
    [
      'is removed',
      ({ membershipId }) => owner.mutate('membershipRemove', { membershipId }),
      (maker) => addMember(owner, maker, 'EDITOR'),
    ],
    [
      'is suspended',
      ({ userId }) => server.mutate('userSuspend', { userId }),
      ({ userId }) => server.mutate('userReinstate', { userId }),
    ],
  ])('ends for good when its maker %s, even if made at that moment', async (_, lose, regain) => {
    const maker = await newMember('EDITOR');
    await (await signIn(server, maker)).mutate('sessionEnd', {});
    const made = [await linkHolder(server, maker, { designId, password: PASSWORD })];
    const racing = [1, 2, 3].map(() => linkHolder(server, maker, { designId }).catch(() => []));
    await lose(maker);
    made.push(...(await Promise.all(racing)).flat());
    await regain(maker);
    for (const holder of made) expect(await works(holder)).toBe(false);
  });

  test('outlives the session that made it only with the password', async () => {
    const session = await signIn(server, await newMember('EDITOR'));
    const input = { name: 'Long', designId, expiresAt: inDays(200) };
    expect(await session.codes('shareLinkCreate', input)).toEqual(['FORBIDDEN expiresAt']);
    const bound = await linkHolder(server, session, { designId });
    const lasting = await linkHolder(server, session, { ...input, password: PASSWORD });
    await session.mutate('sessionEnd', {});
    expect([await works(bound), await works(lasting)]).toEqual([false, true]);
  });
});

test('a read-only token downloads, and says what it is', async () => {
  const user = await newMember('EDITOR');
  const reader = await readOnlyToken(server, user);
  expect(await statusOf(reader, designId)).toBe(200);
  const { apiTokens } = await reader.call('{ viewer { apiTokens { nodes { isReadOnly } } } }');
  expect(apiTokens.nodes).toEqual([{ isReadOnly: true }, { isReadOnly: false }]);
});

test.each([
  ['viewer', newMember],
  ['guest viewer', newGuest],
])('a %s comments, and changes and deletes only their own', async (_, join) => {
  const viewer = await join('VIEWER');
  const commentBy = async (author) =>
    (await author.mutate('commentCreate', { designId, body: 'Why?' }, 'comment { id }')).comment.id;
  const [own, others] = [await commentBy(viewer), await commentBy(owner)];
  for (const [name, more] of [['commentUpdate', { body: 'How?' }], ['commentDelete']]) {
    expect(await viewer.codes(name, { commentId: others, ...more })).toEqual(['FORBIDDEN commentId']);
    expect(await viewer.codes(name, { commentId: own, ...more })).toEqual([]);
  }
  expect([await owner.read(own, 'body'), await owner.read(others, 'body')]).toEqual([null, { body: 'Why?' }]);
});

describe('a guest', () => {
  test('joins with a new account, by an invitation that is listed with the project', async () => {
    const { projectId, teamId } = owner;
    expect(await owner.codes('invitationCreate', { projectId, role: 'OWNER' })).toEqual(['INVALID_VALUE role']);
    const { token } = await owner.mutate('invitationCreate', { projectId, role: 'VIEWER' }, 'token');
    const open = async (id) => (await owner.read(id, 'invitations { totalCount }')).invitations.totalCount;
    expect([await open(projectId), await open(teamId)]).toEqual([1, 0]);
    expect(await owner.codes('invitationAccept', { token })).toEqual(['TAKEN token']);
    const account = { name: 'Guest', email: 'guest@example.com', password: PASSWORD };
    const selection = 'session { token } membership { id } guest { project { viewerIsGuest team { name } } }';
    const { session, ...joined } = await clientFor(server, null).mutate(
      'invitationAccept',
      { token, account },
      selection,
    );
    expect(joined).toMatchObject({
      membership: null,
      guest: { project: { viewerIsGuest: true, team: { name: 'Team' } } },
    });
    const places = '{ viewer { mayCreateTeam teams { totalCount } guestPlaces { nodes { project { id } } } } }';
    expect(await clientFor(server, session.token).call(places)).toEqual({
      mayCreateTeam: false,
      teams: { totalCount: 0 },
      guestPlaces: { nodes: [{ project: { id: projectId } }] },
    });
  });

  test('works in the project as far as the role allows, and hands out no access', async () => {
    const guest = await newGuest('VIEWER');
    const { scenarioVersionId } = scenario;
    expect(await guest.codes('runStart', { scenarioVersionId })).toEqual(['FORBIDDEN scenarioVersionId']);
    const { guestId, projectId } = guest;
    await owner.mutate('guestUpdate', { guestId, role: 'EDITOR' });
    const fork = { scenarioVersionId, name: 'Fork' };
    expect(await guest.codes('scenarioFork', fork)).toEqual([]);
    // The other project has used this key.
    const run = await guest.finished(await guest.startRun(scenario, { method: 'THESIS', redundancy: 'NONE' }, 'key'));
    expect([await statusOf(guest, run.design.id), await statusOf(guest, elsewhere.designId)]).toEqual([200, 404]);
    expect(await compare(guest, designId, elsewhere.designId)).toBeNull();
    for (const [name, input, code] of [
      ['scenarioFork', { ...fork, projectId: elsewhere.projectId }, 'NOT_FOUND projectId'],
      ['shareLinkCreate', { designId, name: 'Link' }, 'FORBIDDEN designId'],
      ['invitationCreate', { projectId, role: 'VIEWER' }, 'FORBIDDEN projectId'],
      ['guestUpdate', { guestId, role: 'EDITOR' }, 'FORBIDDEN guestId'],
      ['projectArchive', { projectId }, 'FORBIDDEN projectId'],
    ]) {
      expect([name, await guest.codes(name, input)]).toEqual([name, [code]]);
    }
  });

  test('loses the project and its subscriptions at once on removal', async () => {
    const guest = await newGuest('VIEWER');
    const events = guest.subscribe(
      `subscription { projectEvents(projectId: "${guest.projectId}", afterSequence: 0) { sequence } }`,
    );
    await events.next();
    await owner.mutate('guestRemove', { guestId: guest.guestId });
    const drain = async () => {
      for await (const { errors } of events) if (errors) throw errors;
    };
    await expect(drain()).rejects.toMatchObject([{ extensions: { code: 'NOT_FOUND' } }]);
    expect(await guest.read(designId, 'id')).toBeNull();
  });

  test('who becomes a member keeps nothing on leaving the team', async () => {
    const member = await addMember(owner, await newGuest('EDITOR'), 'VIEWER');
    await member.mutate('membershipRemove', { membershipId: member.membershipId });
    expect(await member.read(designId, 'id')).toBeNull();
  });
});
