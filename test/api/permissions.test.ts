import { randomUUID } from 'node:crypto';
import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { isObjectType } from 'graphql';
import { schema } from '../../src/api/schema.js';
import { Prisma } from '../../src/db/generated/client.js';
import { measureStorage } from '../../src/services/projects/storage.js';
import { crawl, everyField, FIELDS, idPaths, leavesOf, operationOn, sampleArguments } from '../support/schema-walk.ts';
import { useServer } from '../support/server.ts';
import { addGuest, linkHolder, readOnlyToken } from '../support/sharing.ts';
import { addMember, clientFor, file, newDesign, newTeam, newUser, VILLAGE_NETWORK } from '../support/teams.ts';
import { idIn, populate } from '../support/world.ts';

/** Who may use each root field. One that is missing here fails the first test. */
const RULES = {
  anyone: `viewer server invitation sharedView administratorSetUp sessionStart passwordResetFinish invitationAccept
    openIdStart openIdFinish`,
  self: `sessionEnd userUpdate userDelete userUndelete passwordChange apiTokenCreate apiTokenRevoke teamCreate
    userEmailChange openIdUnlink`,
  administrator: 'users storage passwordResetStart userSuspend userReinstate userAdministratorSet serverUpdate',
  viewer: `node team project priceList network networkVersion scenario scenarioVersion run candidateTree design study
    failureAnalysis fireFlowAnalysis importPreview hydraulicAnalysis periodAnalysis
    networkDifference scenarioDifference designComparison designTable runEvents projectEvents
    search teamActivity projectActivity`,
  commenter: 'commentCreate',
  author: 'commentUpdate commentDelete',
  editor: `priceListCreate priceListUpdate priceListArchive priceListUnarchive projectCreate projectUpdate
    projectBaselineSet projectArchive projectUnarchive networkCreate networkImport networkRevise networkRestore
    networkFork networkUpdate networkArchive networkUnarchive scenarioCreate scenarioImport scenarioCreateFromDesign
    scenarioRevise scenarioNetworkSet scenarioRestore scenarioFork scenarioUpdate scenarioArchive scenarioUnarchive
    runStart runRepeat runCure runCancel candidateTreeSize designUpdate shareLinkCreate shareLinkRevoke studyStart
    reliabilityStudyStart studyCancel failureAnalysisStart failureAnalysisCancel fireFlowAnalysisStart
    fireFlowAnalysisCancel`,
  owner: `teamUpdate membershipUpdate membershipRemove guestUpdate guestRemove invitationCreate invitationRevoke
    projectDelete projectUndelete teamDelete teamUndelete`,
};
const ruleOf = (name) => Object.keys(RULES).find((rule) => RULES[rule].split(/\s+/).includes(name));

const NODE_TYPES = schema.getPossibleTypes(schema.getType('Node'));
const ID_CASES = FIELDS.flatMap((entry) => idPaths(entry.field.args).map((path) => ({ ...entry, path })));
const SECRET = 'Classified';

const server = useServer({
  concurrency: 1,
  limits: { maxRequestsPerMinute: 1e6, maxTokens: 1e6, maxAliases: 1e3, maxCost: 1e8 },
});
let owner, viewer, outsider, theirs, own;

beforeAll(async () => {
  [owner, outsider] = [await newTeam(server, SECRET), await newTeam(server, 'Other')];
  viewer = await addMember(owner, await newUser(server, 'Viewer'), 'VIEWER');
  [theirs, own] = [await populate(server, owner, SECRET), await populate(server, outsider, 'Other')];
  await measureStorage(server.backend);
}, 180_000);

const keyOf = (type) => `${type[0].toLowerCase()}${type.slice(1)}Id`;

/** A valid request that has `value` at `path`, or else an id from `target`. Every other id is from `rest`. */
function requestFor({ root, field, name: rootField, path, value }, target, rest) {
  const given = { files: [file('village.json', VILLAGE_NETWORK)], network: VILLAGE_NETWORK };
  const valueFor = (name, isWanted) =>
    (isWanted ? value : undefined) ?? given[name] ?? idIn(isWanted ? target : rest, rootField, name);
  const variables = sampleArguments(field.args, path, valueFor);
  if (rootField === 'scenarioCreate' && !variables.input.networkVersionId) variables.input.network = VILLAGE_NETWORK;
  if (rootField.endsWith('AnalysisStart') && !path) variables.input.designId = target.designId;
  if (rootField === 'hydraulicAnalysis' && !path) variables.input.scenarioVersionId = target.scenarioVersionId;
  if (rootField === 'periodAnalysis' && !path) variables.input.designId = target.designId;
  const selection = rootField === 'node' ? '{ id }' : undefined;
  return { root, query: operationOn(root, field, selection), variables };
}

/** The answer, or a subscription's first. */
async function send(client, { root, query, variables }) {
  if (root !== 'Subscription') return client.request(query, variables);
  const events = client.subscribe(query, { ...variables, afterSequence: 0 });
  try {
    return (await events.next()).value;
  } catch (error) {
    return { errors: Array.isArray(error) ? error : [{ extensions: { code: `CLOSED ${error.code}` } }] };
  } finally {
    await events.return();
  }
}

const codesOf = ({ data, errors }) =>
  errors?.map((error) => error.extensions.code) ?? Object.values(data)[0]?.userErrors?.map(({ code }) => code) ?? [];

/** Everything stored, but for what a refused request may leave: counts of guesses and the time of a token's use. */
async function fingerprint() {
  // The worker measures storage whenever it likes.
  const tables = Object.keys(Prisma.ModelName).filter((table) => !/^PasswordAttempts$|Storage$/.test(table));
  const digests = tables.map(
    (table) =>
      `(SELECT md5(string_agg(r, '' ORDER BY r)) FROM (SELECT (to_jsonb(t) - 'lastUsedAt')::text r FROM "${table}" t) x) "${table}"`,
  );
  // The name has Postgres plan it once, and not a thousand times.
  return (await server.backend.pool.query({ name: 'fingerprint', text: `SELECT ${digests.join(', ')}` })).rows[0];
}

/** Sends a request that must change nothing. */
async function sendHarmless(client, request) {
  const before = await fingerprint();
  const answer = await send(client, request);
  expect(await fingerprint()).toEqual(before);
  return answer;
}

const withoutIds = (answer) => JSON.stringify(answer).replace(/_[0-9a-f-]{36}/g, '');

/** Ids of the same types, of which none exists. */
const unknownIds = () =>
  Object.fromEntries(Object.entries(theirs).map(([key, id]) => [key, `${id.split('_')[0]}_${randomUUID()}`]));

function expectNoLeak(answer, sent = {}) {
  const unasked = Object.values(theirs).filter((id) => !JSON.stringify(sent).includes(id));
  for (const secret of [SECRET, owner.email, ...unasked]) expect(JSON.stringify(answer)).not.toContain(secret);
}

test('every root field has a rule, and every rule a field', () => {
  const ruled = Object.values(RULES).flatMap((names) => names.split(/\s+/));
  expect(FIELDS.map(({ name }) => name).sort()).toEqual(ruled.sort());
});

test('there is an object of every type to try', () => {
  expect(Object.keys(theirs).sort()).toEqual(NODE_TYPES.map(({ name }) => keyOf(name)).sort());
});

test('below the root, an id can only narrow a list', () => {
  const types = Object.values(schema.getTypeMap()).filter(
    (type) => isObjectType(type) && !FIELDS.some(({ root }) => root === type.name),
  );
  const paths = types.flatMap((type) => Object.values(type.getFields()).flatMap(({ args }) => idPaths(args)));
  expect([...new Set(paths.map((path) => path.join('.')))]).toEqual(['filter.authorIds']);
});

describe('a stranger', () => {
  test.each(FIELDS)('gets nothing from $name', async (entry) => {
    const request = requestFor({ ...entry, path: idPaths(entry.field.args)[0] }, theirs, theirs);
    const answer = await sendHarmless(clientFor(server, null), request);
    expectNoLeak(answer, request.variables);
    if (entry.root === 'Subscription') expect(codesOf(answer)).toEqual(['CLOSED 4403']);
    else if (ruleOf(entry.name) !== 'anyone') expect(codesOf(answer)).toEqual(['UNAUTHENTICATED']);
    else if (entry.name === 'openIdStart') expect(codesOf(answer)).toEqual(['UNSUPPORTED']);
    else if (entry.root === 'Mutation') expect(codesOf(answer)).toEqual(['INVALID_CREDENTIALS']);
    else expect(answer).toEqual({ data: { [entry.name]: entry.name === 'server' ? expect.any(Object) : null } });
  });
});

describe('a member of another team', () => {
  test.each(ID_CASES)('cannot tell $path of $name from an id that does not exist', async (entry) => {
    const request = requestFor(entry, theirs, own);
    const answer = await sendHarmless(outsider, request);
    expectNoLeak(answer, request.variables);
    expect(withoutIds(answer)).toEqual(withoutIds(await send(outsider, requestFor(entry, unknownIds(), own))));
    if (ruleOf(entry.name) === 'administrator') expect(codesOf(answer)).toEqual(['FORBIDDEN']);
    else if (entry.root === 'Query' && !['importPreview', 'hydraulicAnalysis', 'periodAnalysis'].includes(entry.name))
      expect(answer).toEqual({ data: { [entry.name]: null } });
    else expect(codesOf(answer)).toContain('NOT_FOUND');
  });

  test.each(NODE_TYPES)('finds no $name by node(id), nor does the administrator', async ({ name }) => {
    const id = theirs[keyOf(name)];
    expect(await outsider.read(id, 'id')).toBeNull();
    expect(await clientFor(server, server.adminToken).read(id, 'id')).toEqual(name === 'User' ? { id } : null);
  });

  test('cannot list accounts, and sees only its own in viewer', async () => {
    expect(codesOf(await outsider.request('{ users { totalCount } }'))).toEqual(['FORBIDDEN']);
    expectNoLeak(await outsider.call(`{ viewer ${everyField(schema.getType('Viewer'))} }`));
  });
});

describe('a viewer', () => {
  const ruled = (...rules) => FIELDS.filter(({ name }) => rules.includes(ruleOf(name)));

  test.each(ruled('author', 'editor', 'owner', 'administrator'))('is refused $name', async (entry) => {
    const answer = await sendHarmless(viewer, requestFor(entry, theirs, theirs));
    // Only owners see invitations at all.
    expect(codesOf(answer)).toEqual([entry.name === 'invitationRevoke' ? 'NOT_FOUND' : 'FORBIDDEN']);
  });

  test.each(ruled('viewer'))('reads every field of $name', async (entry) => {
    const answer = await sendHarmless(viewer, requestFor(entry, theirs, theirs));
    expect(codesOf(answer)).toEqual([]);
    expect(answer.data[entry.name]).not.toBeNull();
  });

  test("sees neither invitations nor a teammate's tokens, and cannot revoke those", async () => {
    expect(await viewer.read(theirs.teamId, 'invitations { totalCount nodes { id } }')).toEqual({
      invitations: { totalCount: 0, nodes: [] },
    });
    for (const id of [theirs.invitationId, theirs.apiTokenId]) expect(await viewer.read(id, 'id')).toBeNull();
    expect(await viewer.codes('apiTokenRevoke', { apiTokenId: theirs.apiTokenId })).toEqual(['NOT_FOUND apiTokenId']);
  });
});

const lookUp = (id, type) => {
  const field = keyOf(type).slice(0, -2);
  return schema.getQueryType().getFields()[field]
    ? `${field}(id: "${id}") { FIELD }`
    : `node(id: "${id}") { ... on ${type} { FIELD } }`;
};

describe('the holder of a link to one design', () => {
  const SHOWN = [
    'designId',
    'runId',
    'scenarioVersionId',
    'networkVersionId',
    'failureAnalysisId',
    'fireFlowAnalysisId',
  ];
  const shownIds = () => SHOWN.map((key) => theirs[key]);
  let holder;
  beforeAll(async () => (holder = await linkHolder(server, owner, { designId: theirs.designId, name: SECRET })));

  test('reaches from it only its inputs and its analysis, and no name, address or comment', async () => {
    const answers = await crawl(holder, theirs.designId, lookUp);
    expect([...answers.keys()].sort()).toEqual(shownIds().sort());
    expectNoLeak([...answers.values()], shownIds());
    const { data, errors } = answers.get(theirs.designId);
    expect(data).toMatchObject({ cost: { cost: { total: expect.any(Number) } }, comments: null, project: null });
    expect(new Set(codesOf({ errors }))).toEqual(new Set(['FORBIDDEN']));
  });

  test("is a stranger to every root field that does not name those, and to the project's other designs", async () => {
    const { runs } = await owner.read(theirs.studyId, 'runs { nodes { id design { id } } }');
    const { id: runId, design } = runs.nodes.find((run) => run.design);
    const others = {
      ...theirs,
      ...Object.fromEntries(SHOWN.map((key) => [key, own[key]])),
      runId,
      designId: design.id,
    };
    const before = await fingerprint();
    for (const entry of FIELDS.filter(({ name }) => name !== 'sharedView')) {
      const request = requestFor(entry, entry.root === 'Query' ? others : theirs, others);
      const answer = await send(holder, request);
      if (entry.root === 'Query' && ruleOf(entry.name) !== 'anyone' && entry.name !== 'periodAnalysis') {
        expect([entry.name, answer.data?.[entry.name] ?? null]).toEqual([entry.name, null]);
      }
      const peer = entry.root === 'Query' ? holder : clientFor(server, null);
      const expected = await send(peer, requestFor(entry, unknownIds(), unknownIds()));
      expect([entry.name, withoutIds(answer)]).toEqual([entry.name, withoutIds(expected)]);
      expectNoLeak(answer, request.variables);
    }
    expect(await fingerprint()).toEqual(before);
  });
});

describe("a guest editor of the team's other project", () => {
  const TEAM_NAME = 'Hosts';
  let guest, projectId;

  beforeAll(async () => {
    const host = await addMember(owner, await newUser(server, 'Host'), 'OWNER');
    await host.mutate('teamUpdate', { teamId: theirs.teamId, name: TEAM_NAME });
    projectId = (await host.mutate('projectCreate', { name: 'Open' }, 'project { id }')).project.id;
    // Forks lead from the guest's project to the other, and back.
    const fork = async (input) =>
      (await host.mutate('scenarioFork', input, 'scenario { latestVersion { id } }')).scenario.latestVersion.id;
    const scenarioVersionId = await fork({ scenarioVersionId: theirs.scenarioVersionId, projectId, name: 'Open' });
    await fork({ scenarioVersionId, projectId: theirs.projectId, name: SECRET });
    await host.mutate('scenarioCreateFromDesign', { designId: theirs.designId, projectId, name: 'Open' });
    const { designId } = await newDesign(host, { scenarioVersionId });
    await host.mutate('commentCreate', { designId, body: 'Open' });
    await linkHolder(server, host, { designId, name: SECRET });
    await addGuest({ ...host, projectId }, await newUser(server, SECRET), 'VIEWER');
    await host.mutate('invitationCreate', { projectId, role: 'VIEWER' });
    guest = await addGuest({ ...host, projectId }, await newUser(server, 'Guest'), 'EDITOR');
  });
  afterAll(() => owner.mutate('teamUpdate', { teamId: theirs.teamId, name: SECRET }));

  test('reaches from it nothing else of the team, by any field or count', async () => {
    const within = (id, type) =>
      type === 'Team' ? `project(id: "${projectId}") { team { FIELD } }` : lookUp(id, type);
    const answers = await crawl(guest, projectId, within);
    const reached = new Set([...answers.keys()].map((id) => id.split('_')[0]));
    expect([...reached].sort().join(' ')).toBe(
      'CandidateTree Comment Design Guest Network NetworkVersion Project Run Scenario ScenarioVersion Team User',
    );
    expectNoLeak([...answers.values()], theirs.teamId);
    const team = JSON.stringify(answers.get(theirs.teamId).data);
    expect(team).toContain(TEAM_NAME);
    expect(team).not.toMatch(/"totalCount":[1-9]/);
    const lineage = [...answers].filter(([id]) => id.includes('Version')).map(([, { data }]) => data.children);
    for (const { children } of lineage) expect(children.totalCount).toBe(children.nodes.length);
    const { data } = answers.get(projectId);
    expect(data.guests.guests.totalCount).toBe(1);
    const users = `author { ${everyField(schema.getType('User')).slice(1, -1)} }`;
    expect(JSON.stringify(await guest.read(projectId, `runs { nodes { ${users} } }`))).not.toContain('@');
  });

  test("finds and follows only the project's work, in numbers that say nothing of the rest", async () => {
    const found = await guest.call(`{ search(text: "${SECRET}") { nodes { subject { id } } } }`);
    expect(found.nodes).toEqual([]);
    const work = ['projectCreate', 'scenarioFork', 'scenarioCreateFromDesign', 'runStart', 'commentCreate'];
    const { activity } = await guest.read(projectId, 'activity { totalCount nodes { action } }');
    expect(activity).toEqual({ totalCount: 5, nodes: work.toReversed().map((action) => ({ action })) });
    await guest.mutate('projectUpdate', { projectId, description: 'Last' });
    const heard = [];
    const feed = `subscription { projectActivity(projectId: "${projectId}", afterSequence: 0) { sequence activity { action } } }`;
    for await (const { data } of guest.subscribe(feed)) if (heard.push(data.projectActivity) === 6) break;
    expect(heard.map((event) => event.activity.action)).toEqual([...work, 'projectUpdate']);
    expect(heard.slice(0, 5).map(({ sequence }) => sequence)).toEqual([1, 2, 3, 4, 5]);
  });

  test('cannot tell any id of the team from one that does not exist, even as the owner of another', async () => {
    await addMember(outsider, guest, 'OWNER');
    const before = await fingerprint();
    for (const entry of ID_CASES) {
      const request = requestFor(entry, theirs, own);
      const answer = await send(guest, request);
      expectNoLeak(answer, request.variables);
      const expected = await send(guest, requestFor(entry, unknownIds(), own));
      expect([entry.name, entry.path, withoutIds(answer)]).toEqual([entry.name, entry.path, withoutIds(expected)]);
    }
    expect(await fingerprint()).toEqual(before);
  });
});

test("an owner's and administrator's read-only token reads by every field, and is refused every mutation", async () => {
  const user = await addMember(owner, await newUser(server), 'OWNER');
  await server.mutate('userAdministratorSet', { userId: user.userId, isAdministrator: true });
  const reader = await readOnlyToken(server, user);
  const before = await fingerprint();
  for (const entry of FIELDS) {
    const codes = codesOf(await send(reader, requestFor(entry, theirs, theirs)));
    expect([entry.name, codes]).toEqual([entry.name, entry.root === 'Mutation' ? ['FORBIDDEN'] : []]);
  }
  expect(await fingerprint()).toEqual(before);
});

describe('someone who was removed from their only team', () => {
  let former;
  beforeAll(async () => {
    former = await addMember(owner, await newUser(server), 'OWNER');
    await owner.mutate('membershipRemove', { membershipId: former.membershipId });
  });

  const isOwnAffair = (name) => ['anyone', 'self'].includes(ruleOf(name)) && name !== 'teamCreate';
  test.each(FIELDS.filter(({ name }) => !isOwnAffair(name)))('changes and learns nothing by $name', async (entry) => {
    const request = requestFor(entry, theirs, theirs);
    expectNoLeak(await sendHarmless(former, request), request.variables);
  });
});

test('a suspended owner and administrator is answered as a stranger by every field', async () => {
  const suspended = await addMember(owner, await newUser(server), 'OWNER');
  await server.mutate('userAdministratorSet', { userId: suspended.userId, isAdministrator: true });
  await server.mutate('userSuspend', { userId: suspended.userId });
  const before = await fingerprint();
  for (const entry of FIELDS) {
    const request = requestFor(entry, theirs, theirs);
    const [answer, strangers] = [await send(suspended, request), await send(clientFor(server, null), request)];
    expect([entry.name, codesOf(answer), answer.data]).toEqual([entry.name, codesOf(strangers), strangers.data]);
  }
  expect(await fingerprint()).toEqual(before);
});

test("an owner is refused what is for administrators, and does not see a member's other teams", async () => {
  for (const entry of FIELDS.filter(({ name }) => ruleOf(name) === 'administrator')) {
    expect(codesOf(await sendHarmless(owner, requestFor(entry, theirs, theirs)))).toEqual(['FORBIDDEN']);
  }
  expect(await owner.read(viewer.userId, 'teamRoles { teamName }')).toEqual({ teamRoles: null });
});

test('an editor is refused what is for owners', async () => {
  const editor = await addMember(owner, await newUser(server), 'EDITOR');
  for (const entry of FIELDS.filter(({ name }) => ruleOf(name) === 'owner')) {
    const answer = await sendHarmless(editor, requestFor(entry, theirs, theirs));
    expect(codesOf(answer)).toEqual([entry.name === 'invitationRevoke' ? 'NOT_FOUND' : 'FORBIDDEN']);
  }
});

test.each(NODE_TYPES)('the owner reads every field of a $name', async (type) => {
  const id = theirs[keyOf(type.name)];
  expect(await owner.read(id, everyField(type).slice(1, -1))).toMatchObject({ id });
});

test("a fork's lineage stays hidden from those who belong to only one of its teams", async () => {
  const both = await addMember(outsider, await addMember(owner, await newUser(server), 'VIEWER'), 'EDITOR');
  const input = { designId: theirs.designId, projectId: own.projectId, name: 'Copy' };
  const { scenario } = await both.mutate('scenarioCreateFromDesign', input, 'scenario { latestVersion { id } }');
  const lineage = 'parent { id } builtDesign { id } networkVersion { parent { id } }';
  expect(await both.read(scenario.latestVersion.id, lineage)).toEqual({
    parent: { id: theirs.scenarioVersionId },
    builtDesign: { id: theirs.designId },
    networkVersion: { parent: { id: theirs.networkVersionId } },
  });
  expect(await outsider.read(scenario.latestVersion.id, lineage)).toEqual({
    parent: null,
    builtDesign: null,
    networkVersion: { parent: null },
  });
  const childrenFor = async (client) =>
    (await client.read(theirs.scenarioVersionId, 'children { totalCount }')).children.totalCount;
  expect(await childrenFor(both)).toBe((await childrenFor(owner)) + 1);
});

test('no value of any argument or input field gets a masked error', async () => {
  const AWKWARD = { String: 'a\0b\ud800', ID: '\0', Float: -1e308, Int: -(2 ** 31) };
  const masked = [];
  for (const entry of FIELDS.filter(({ root, name }) => root !== 'Subscription' && !/^(password|session)/.test(name))) {
    // Deeper values are those of a problem or of options, which have checks of their own.
    for (const { path, type } of leavesOf(entry.field.args).filter(
      ({ path, type }) => path.length < 3 && AWKWARD[type],
    )) {
      const answer = await send(outsider, requestFor({ ...entry, path, value: AWKWARD[type] }, own, own));
      if (codesOf(answer).includes('INTERNAL_SERVER_ERROR')) masked.push(`${entry.name} ${path}`);
    }
  }
  expect(masked).toEqual([]);
});
