import { createHash } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { schema } from '../../src/api/schema.js';
import { describeTables } from '../../src/db/tables.js';
import { HISTORY, LEFT_OUT, LINEAGE, rowsOf } from '../../src/services/projects/project-tables.js';
import { fileTables } from '../../src/services/transfers/project-file.js';
import { schemaOf } from '../../src/services/transfers/row-schemas.js';
import { until } from '../support/api-client.js';
import { census, exportProject, firstFormat, importProject, packed, unpacked } from '../support/project-files.ts';
import { everyField } from '../support/schema-walk.ts';
import { useServer } from '../support/server.ts';
import { addMember, clientFor, newDesign, newScenario, newTeam, newUser } from '../support/teams.ts';

const LIMITS = { maxTokens: 1e6, maxCost: 1e8, maxProjectFileMegabytes: 1 };
const here = useServer({ concurrency: 1, limits: LIMITS });
const there = useServer({ worker: false, limits: LIMITS });
let owner, abroad, content;

beforeAll(async () => {
  [owner, abroad] = [await newTeam(here, 'Hill'), await newTeam(there, 'Vale')];
  const operation = {
    times: { duration: 7200, hydraulicStep: 3600, patternStep: 3600 },
    patterns: { add: [{ id: 'day', multipliers: [1, 0.5] }] },
  };
  const { scenarioId, scenarioVersionId } = await newScenario(owner);
  const { designId } = await newDesign(owner, { scenarioVersionId });
  const edits = { network: { scaleDemands: 3, operation }, shutOffs: { maxDemand: 1, valveCost: 10 } };
  const revision = { scenarioId, expectedVersion: 1, edits, message: 'Growth' };
  const { scenarioVersion } = await owner.mutate('scenarioRevise', revision, 'scenarioVersion { id }');
  const valved = await newDesign(
    owner,
    { scenarioVersionId: scenarioVersion.id },
    { method: 'BEST', timeLimitSeconds: 5 },
  );
  await owner.mutate('failureAnalysisStart', { designId: valved.designId });
  const prices = [0, 1e6].map((volume) => ({ volume, cost: volume }));
  const storage = { fillHours: 24, drawHours: 24, daysOfDemand: 0.1, maxHeight: 5, prices };
  const zones = { pressureZones: { serviceValveCost: 1 }, limits: { minPressure: 10, maxPressure: 15 } };
  await newDesign(owner, await newScenario(owner, { name: 'Tanks', storage, ...zones }), { method: 'BEST' });
  await owner.mutate('scenarioCreateFromDesign', { designId, name: 'Phase 2' });
  await owner.mutate('projectBaselineSet', { projectId: owner.projectId, designId });
  await owner.mutate('commentCreate', { designId, body: 'Two\nlines, "quoted" \\ \u2028 水' });
  await owner.mutate('designUpdate', { designId, name: 'First', labels: ['a,b', '{c}'] });
  await owner.mutate('failureAnalysisStart', { designId });
  await owner.mutate('fireFlowAnalysisStart', { designId });
  await owner.mutate('studyStart', { scenarioVersionId, demandFactors: [1.1], options: { method: 'THESIS' } });
  await owner.mutate('shareLinkCreate', { designId, name: 'Council' });
  await until('the queue to empty', async () => (await here.backend.db.job.count()) === 0);
  ({ content } = await exportProject(owner));
});

const fieldsOf = (type) => everyField(schema.getType(type));

/** Every field of everything in a project, and every comparison. Ids are numbered as they appear. */
async function answersOf(client, projectId) {
  const nodes = (selection) => `{ nodes ${selection} }`;
  const versions = `{ id versions ${nodes('{ id }')} }`;
  const lists = await client.read(
    projectId,
    `name baseline { id } networks ${nodes(versions)} scenarios ${nodes(versions)} studies ${nodes('{ id }')}
     runs ${nodes('{ id }')} designs ${nodes(`{ id comments ${nodes('{ id }')} failureAnalyses ${nodes('{ id }')} }`)}`,
  );
  const ids = [...new Set(JSON.stringify(lists).match(/[A-Za-z]+_[\da-f-]{36}/g))];
  const answers = [lists];
  for (const id of ids) answers.push(await client.read(id, fieldsOf(id.split('_')[0]).slice(1, -1)));
  const compared = {
    Design: 'designComparison',
    ScenarioVersion: 'scenarioDifference',
    NetworkVersion: 'networkDifference',
  };
  for (const [type, field] of Object.entries(compared)) {
    const [baseId, ...others] = ids.filter((id) => id.startsWith(`${type}_`));
    const selection = everyField(schema.getQueryType().getFields()[field].type);
    expect(others.length).toBeGreaterThan(0);
    for (const otherId of others)
      answers.push(await client.call(`{ ${field}(baseId: "${baseId}", otherId: "${otherId}") ${selection} }`));
  }
  const seen = new Map();
  const numbered = (id) => seen.get(id) ?? seen.set(id, seen.size).get(id);
  const text = JSON.stringify(answers, (key, value) => (/cursor$|^idempotencyKey$/i.test(key) ? undefined : value));
  return JSON.parse(text.replace(/[\da-f]{8}-[\da-f-]{27}/g, numbered));
}

test('a project gives the same answers on another server, and again beside itself', async () => {
  const original = await answersOf(owner, owner.projectId);
  for (const client of [abroad, owner]) {
    const { projectId, warnings } = await importProject(client, content);
    expect(warnings).toEqual([]);
    expect(await answersOf(client, projectId)).toEqual(original);
    const { activity } = await client.read(projectId, 'activity { nodes { summary actor { id } subject { id } } }');
    const summary = 'Imported the project "Hill project" from a file';
    expect(activity.nodes[0]).toEqual({ summary, actor: { id: client.userId }, subject: { id: projectId } });
    expect(activity.nodes.at(-1)).toMatchObject({ subject: { id: projectId } });
  }
});

test('the file has rows of every table of history, and no secret, address or team', async () => {
  const entries = unpacked(content);
  const filled = entries.filter((entry, index) => entry.table && Array.isArray(entries[index + 1]));
  expect(filled.map(({ table }) => table)).toEqual(['User', 'NetworkPart', ...HISTORY]);
  const { db } = here.backend;
  const secrets = [...(await db.credential.findMany()), ...(await db.shareLink.findMany())].map(
    (row) => row.secretHash,
  );
  for (const secret of [...secrets, owner.email, owner.teamId.slice(5)])
    expect(JSON.stringify(entries)).not.toContain(secret);
});

test('every table is exported or left out on purpose, and a file can hold what is exported', async () => {
  const tables = await describeTables(here.backend.pool);
  const inFile = fileTables(tables);
  expect([...inFile.map(({ name }) => name), ...Object.values(LEFT_OUT).flat()].sort()).toEqual(
    [...tables.keys()].sort(),
  );
  expect([...rowsOf(tables, 'Project', '').keys()]).toEqual(expect.arrayContaining(HISTORY));
  for (const { name, columns, references } of inFile) {
    for (const column of columns) {
      expect(column.name).not.toMatch(/secret|password|token|email/i);
      expect(schemaOf(name, column)).toBeDefined();
    }
    const outward = references.filter(({ table }) => table !== 'Team' && !inFile.some((held) => held.name === table));
    expect(outward).toEqual([]);
  }
  // One that may lead to another project belongs in LINEAGE. Any other goes here.
  const optional = HISTORY.flatMap((name) =>
    tables.get(name).references.flatMap(({ column, isNullable }) => (isNullable ? `${name}.${column}` : [])),
  );
  const within =
    'Project.baselineDesignId Scenario.ownNetworkId Run.studyId FailureAnalysis.designId FireFlowAnalysis.designId Activity.teamId Activity.projectId';
  expect(optional.sort()).toEqual([...LINEAGE.map((tie) => `${tie.table}.${tie.column}`), ...within.split(' ')].sort());
});

test('a file of the first format opens, with authors who are named but are nobody', async () => {
  const accounts = await there.call('{ users { totalCount } }');
  const first = await importProject(abroad, packed(firstFormat()));
  const { projectId } = await importProject(abroad, (await exportProject(abroad, first.projectId)).content);
  const { baseline, importedAt } = await abroad.read(
    projectId,
    'importedAt baseline { cost { total } author { id name email } }',
  );
  expect(baseline).toMatchObject({ cost: { total: 4000 }, author: { name: 'Hill owner (imported)', email: null } });
  expect(importedAt).not.toBeNull();
  expect(await there.call('{ users { totalCount } }')).toEqual(accounts);
  const administrator = clientFor(there, there.adminToken);
  const userId = baseline.author.id;
  expect(await administrator.codes('passwordResetStart', { userId })).toEqual(['NOT_FOUND userId']);
  expect(await administrator.codes('userAdministratorSet', { userId, isAdministrator: true })).toEqual([
    'NOT_FOUND userId',
  ]);
});

test('an imported project can be worked on', async () => {
  const { projectId } = await importProject(owner, packed(firstFormat()));
  const { baseline } = await owner.read(projectId, 'baseline { run { id } }');
  const { run } = await owner.mutate('runRepeat', { runId: baseline.run.id }, 'run { id }');
  const { design } = await owner.finished(run.id);
  expect(await owner.read(design.id, 'cost { total } author { id }')).toEqual({
    cost: { total: 4000 },
    author: { id: owner.userId },
  });
});

test('a fork and an unfinished run come along, with warnings', async () => {
  const { scenarioVersionId } = await newScenario(abroad);
  const { project } = await abroad.mutate('projectCreate', { name: 'Fork' }, 'project { id }');
  const fork = { scenarioVersionId, projectId: project.id, name: 'Copy' };
  const { scenario } = await abroad.mutate('scenarioFork', fork, 'scenario { latestVersion { id } }');
  await abroad.startRun({ scenarioVersionId: scenario.latestVersion.id }, {}, 'a key');
  const exported = await exportProject(abroad, project.id);
  expect(JSON.parse(exported.headers.get('pipewright-warnings'))).toHaveLength(2);
  const { projectId, warnings } = await importProject(abroad, exported.content);
  expect(warnings).toEqual([expect.stringContaining('cancelled: 1')]);
  expect(await abroad.read(projectId, 'runs { nodes { status scenarioVersion { parent { id } } } }')).toEqual({
    runs: { nodes: [{ status: 'CANCELLED', scenarioVersion: { parent: null } }] },
  });
});

test('members export, editors import, and outsiders learn nothing', async () => {
  const [viewer, guest] = [await addMember(owner, await newUser(here), 'VIEWER'), await newUser(here)];
  const invitation = await owner.mutate('invitationCreate', { projectId: owner.projectId, role: 'EDITOR' }, 'token');
  await guest.mutate('invitationAccept', { token: invitation.token });
  const { token } = await owner.mutate('apiTokenCreate', { name: 'Reader', isReadOnly: true }, 'token');
  const { baseline } = await owner.read(owner.projectId, 'baseline { id }');
  const link = await owner.mutate('shareLinkCreate', { designId: baseline.id, name: 'Link' }, 'token');
  const administrator = clientFor(here, here.adminToken);
  const before = await census(here);
  for (const [client, ...codes] of [
    [viewer, undefined, 'FORBIDDEN'],
    [clientFor(here, token), undefined, 'FORBIDDEN'],
    [guest, 'FORBIDDEN', 'NOT_FOUND'],
    [administrator, 'NOT_FOUND', 'NOT_FOUND'],
    [clientFor(here, link.token), 'UNAUTHENTICATED', 'UNAUTHENTICATED'],
    [clientFor(here, null), 'UNAUTHENTICATED', 'UNAUTHENTICATED'],
  ]) {
    const answers = [await exportProject(client, owner.projectId), await importProject(client, content, owner.teamId)];
    expect(answers.map(({ code }) => code)).toEqual(codes);
  }
  expect(await census(here)).toEqual({
    ...before,
    Activity: before.Activity + 2,
    ActivityEvent: before.ActivityEvent + 2,
  });
  const entry = { action: 'projectExport', summary: 'Exported the project "Hill project" to a file' };
  expect(await owner.read(owner.projectId, 'activity(first: 2) { nodes { action summary actor { id } } }')).toEqual({
    activity: { nodes: [owner, viewer].map(({ userId: id }) => ({ ...entry, actor: { id } })) },
  });
});

describe('a bad file is refused, and nothing of it is stored', () => {
  const sectionOf = (entries, table) => entries.findIndex((entry) => entry.table === table);
  const changed = (change) => () => {
    const entries = firstFormat();
    const set = (table, column, value) => {
      const [{ columns }, row] = entries.slice(sectionOf(entries, table));
      const at = columns.indexOf(column);
      row[at] = typeof value === 'function' ? value(row[at]) : value;
    };
    change(set, entries);
    return packed(entries);
  };
  const withValue = (...place) => changed((set) => set(...place));
  const withColumn = (table, column, value) =>
    changed((_, entries) => {
      const at = sectionOf(entries, table);
      entries[at].columns.push(column);
      for (let row = at + 1; Array.isArray(entries[row]); row++) entries[row].push(value());
    });
  const withJunction = (fields) => () => {
    const entries = firstFormat();
    const part = entries.find((entry) => entry[1] === 'junctions');
    const [junction, ...rest] = JSON.parse(part[2]);
    part[2] = JSON.stringify([{ ...junction, ...fields }, ...rest]);
    const [old, hash] = [part[0], createHash('sha256').update(`junctions${part[2]}`).digest('hex')];
    return packed(JSON.parse(JSON.stringify(entries).replaceAll(old, hash)));
  };
  let stored;
  beforeAll(async () => {
    const { networkVersionId } = await newScenario(await newTeam(there, 'Other'), { name: 'Theirs' });
    stored = networkVersionId.split('_')[1];
  });

  test.each([
    ['an empty one', () => '', 'UNREADABLE', /not a Pipewright project file/],
    ['one that is not gzip', () => '{}', 'UNREADABLE', /not a Pipewright project file/],
    ['one cut short', () => content.subarray(0, -9), 'UNREADABLE', /cut short/],
    ['one without its end', changed((_, entries) => entries.pop()), 'UNREADABLE', /cut short/],
    ['one with a row missing', changed((_, entries) => entries.splice(-2, 1)), 'UNREADABLE', /cut short/],
    ['a later format', changed((_, [header]) => (header.formatVersion = 2)), 'UNSUPPORTED', /Upgrade/],
    ['one that unpacks too large', () => gzipSync(' '.repeat(2 ** 21)), 'TOO_LARGE', /limit of 1 MB/],
    ['too large an upload', () => Buffer.alloc(2 ** 21), 'TOO_LARGE', /limit of 1 MB/],
    [
      'a table of secrets',
      changed((_, entries) => entries.splice(1, 0, { table: 'Credential', columns: [] })),
      'UNKNOWN_FIELD',
      /Line 2.*"Credential"/,
    ],
    [
      'an author with an address',
      withColumn('User', 'email', () => 'a@example.com'),
      'UNKNOWN_FIELD',
      /"email" of User/,
    ],
    ['a row in another team', withColumn('Design', 'teamId', () => stored), 'UNKNOWN_FIELD', /"teamId" of Design/],
    [
      "another team's version",
      withValue('ScenarioVersion', 'networkVersionId', () => stored),
      'INVALID_VALUE',
      /networkVersionId refers/,
    ],
    [
      "another team's version as a parent",
      withValue('NetworkVersion', 'parentId', () => stored),
      'INVALID_VALUE',
      /parentId refers/,
    ],
    [
      'a real account as an author',
      withValue('Comment', 'authorId', () => abroad.userId.slice(5)),
      'INVALID_VALUE',
      /authorId refers/,
    ],
    [
      'a part under the hash of another',
      withValue('NetworkPart', 'elements', '[]'),
      'INVALID_VALUE',
      /Line \d+: .* its hash/,
    ],
    [
      'a stored part that it does not hold',
      changed((_, entries) => (entries.splice(sectionOf(entries, 'NetworkPart') + 1, 1), entries.at(-1).rowCount--)),
      'INVALID_VALUE',
      /partHash refers/,
    ],
    ['a network that is no network', withJunction({ id: 'R' }), 'INVALID_VALUE', /Version \d of the .*"R"/],
    [
      'false counts',
      withValue('NetworkVersion', 'counts', (counts) => ({ ...counts, links: 0 })),
      'INVALID_VALUE',
      /counts are wrong/,
    ],
    [
      'terms of no form',
      withValue('ScenarioVersion', 'terms', { catalogue: 5 }),
      'INVALID_VALUE',
      /Version \d of the scenario/,
    ],
    ['a latest version that is not there', withValue('Scenario', 'latestNumber', 9), 'INVALID_VALUE', /latestNumber/],
    ['text for a number', withValue('Design', 'totalCost', 'NaN'), 'INVALID_VALUE', /Line \d+, Design.totalCost/],
    ['an endless date', withValue('Activity', 'createdAt', 'infinity'), 'INVALID_VALUE', /Activity.createdAt/],
    ['a tree event without links', withValue('RunEvent', 'type', 'TREE_IMPROVED'), 'INVALID_VALUE', /addedLinkIds/],
    ['a NUL within JSON', withValue('Run', 'options', { a: '\0' }), 'INVALID_VALUE', /Unicode/],
    [
      'a design that is not feasible',
      withValue('Design', 'verification', (was) => ({ ...was, feasible: false })),
      'INVALID_VALUE',
      /Design_is_feasible/,
    ],
  ])('%s', async (_, fileOf, code, message) => {
    const before = await census(there);
    expect(await importProject(abroad, fileOf())).toEqual({ code, message: expect.stringMatching(message) });
    expect(await census(there)).toEqual(before);
  });
});

test('a project beyond the limit is not exported', async () => {
  const { projectId } = await importProject(abroad, content);
  await there.backend.db.project.update({
    where: { id: projectId.slice(8) },
    data: { description: 'a'.repeat(2 ** 20) },
  });
  expect(await exportProject(abroad, projectId)).toMatchObject({ code: 'TOO_LARGE' });
});
