import { beforeAll, expect, test } from '@jest/globals';
import { historySql } from '../support/history.js';
import { useServer } from '../support/server.ts';
import { addMember, newScenario, newTeam, newUser } from '../support/teams.ts';

const server = useServer({ worker: false });
let owner, outsider, scenario, designId;

const SEARCH = `query ($text: String!, $types: [SearchType!], $first: Int, $after: String, $last: Int, $before: String) {
  search(text: $text, types: $types, first: $first, after: $after, last: $last, before: $before) {
    pageInfo { hasNextPage hasPreviousPage startCursor endCursor }
    nodes { subject { id ... on Project { name } ... on Scenario { name } ... on Design { title: name } ... on Comment { body } } } } }`;

const textsOf = ({ nodes }) => nodes.map(({ subject }) => subject.name ?? subject.title ?? subject.body);
const find = async (client, text, more = {}) => textsOf(await client.call(SEARCH, { text, ...more }));
const newProject = async (member, name, description?) =>
  (await member.mutate('projectCreate', { name, description }, 'project { id }')).project.id;

beforeAll(async () => {
  [owner, outsider] = [await newTeam(server), await newTeam(server, 'Other')];
  scenario = await newScenario(owner, { name: 'Northern growth' });
  await server.backend.pool.query(historySql({ ...scenario, authorIds: [owner.userId], count: 1100 }));
  await server.backend.pool.query(
    `UPDATE "Design" SET name = CASE WHEN name::int % 2 = 0 THEN 'main mains' ELSE 'mainly' END || ' trunk n' || name`,
  );
  designId = (await owner.read(owner.projectId, 'designs(last: 1) { nodes { id } }')).designs.nodes[0].id;
});

test('each type is found by its words, follows its edits, and is listed by the word that matched', async () => {
  await newProject(owner, 'Ridge', 'North of the river');
  await owner.mutate('designUpdate', { designId, labels: ['northbound'] });
  const { comment } = await owner.mutate('commentCreate', { designId, body: 'Go north.' }, 'comment { id }');
  expect(await find(owner, 'nort')).toEqual(['Go north.', 'Ridge', 'main mains trunk n1100', 'Northern growth']);
  expect(await find(owner, 'nort', { types: ['SCENARIO', 'PROJECT', 'PROJECT'] })).toEqual([
    'Ridge',
    'Northern growth',
  ]);
  expect(await find(owner, 'nort', { types: [] })).toEqual([]);
  expect(await find(owner, 'riv nort')).toEqual(['Ridge']);

  await owner.mutate('commentUpdate', { commentId: comment.id, body: 'Go south.' });
  await owner.mutate('scenarioUpdate', { scenarioId: scenario.scenarioId, name: 'Southern growth' });
  await owner.mutate('designUpdate', { designId, labels: [] });
  expect([await find(owner, 'nort'), await find(owner, 'sout')]).toEqual([['Ridge'], ['Go south.', 'Southern growth']]);
  await owner.mutate('commentDelete', { commentId: comment.id });
  expect(await find(owner, 'sout')).toEqual(['Southern growth']);
  expect(await server.backend.db.searchWord.count({ where: { subjectId: comment.id.split('_')[1] } })).toBe(0);
});

test.each([
  ['São João', ['SAO', 'joa\u0303'], 'oao'],
  ['Große Straße', ['STRASSE', 'groß'], 'weg'],
  ['İzmir Işıklar', ['izmir', 'ISIK'], 'zmir'],
  ['Водопровод «Южный»', ['ВОДО', 'южн'], 'провод'],
  ['ΟΔΌΣ Αθηνάς', ['οδος', 'αθηνασ'], 'δος'],
  ['شَبَكَة المياه، الشمال', ['شبكة', 'المياه الشم'], 'جنوب'],
  ['जल आपूर्ति योजना।', ['आपूर्', 'योजना'], 'पूर्ति'],
  ['东区供水管网2030年', ['供水', '水管网', '网', '2030', '东区供水管'], '水供'],
  ['โครงการประปาหมู่บ้าน', ['ประปา', 'หมู่บ้าน'], 'ไฟฟ้า'],
  ['서울상수도', ['상수도'], '하수도'],
  ['zone_7/pump-house.inp ＤＮ300', ['house', 'zone 7', 'pump-house.inp', 'dn3'], 'zone 8'],
  [`${'x'.repeat(250)} ✓`, ['x'.repeat(200)], '✓'],
])('finds %s', async (name, texts, other) => {
  await newProject(outsider, name);
  for (const text of texts) expect([text, await find(outsider, text)]).toEqual([text, [name]]);
  expect(await find(outsider, other)).toEqual([]);
});

test('no text is syntax, and what cannot be searched for is refused', async () => {
  await newProject(owner, "O'Hara & sons");
  for (const text of ["o'hara & !sons:*", '"sons" | (hara', '%hara_\\', "{hara}'; --"]) {
    expect(await find(owner, text)).toEqual(["O'Hara & sons"]);
  }
  for (const text of ['', ' ', '%', '*', 'hara OR ridge', 'h_ra']) expect(await find(owner, text)).toEqual([]);
  await expect(find(owner, 'a'.repeat(201))).rejects.toThrow(/201 characters; the limit is 200/);
  await expect(find(owner, 'a\0')).rejects.toThrow(/BAD_USER_INPUT/);
  await expect(find(owner, 'a', { before: '1' })).rejects.toThrow(/not a cursor/);
});

// Design n is n minutes old. "main" sorts before "mainly", and "n10" has 112 matches where the other words have 1,100.
test.each([
  ['mai', () => true],
  ['mai tru', () => true],
  ['mai n10', (n) => String(n).startsWith('10')],
])('pages through each match of "%s" once, either way', async (text, matches) => {
  const numbers = Array.from({ length: 1100 }, (_, index) => index + 1).filter(matches);
  const expected = [
    ...numbers.filter((n) => n % 2 === 0).map((n) => `main mains trunk n${n}`),
    ...numbers.filter((n) => n % 2 === 1).map((n) => `mainly trunk n${n}`),
  ];
  const size = Math.ceil(numbers.length / 3);
  const [forwards, backwards] = [[], []];
  for (let page; page?.pageInfo.hasNextPage !== false; forwards.push(...textsOf(page))) {
    page = await owner.call(SEARCH, { text, first: size, after: page?.pageInfo.endCursor });
  }
  for (let page; page?.pageInfo.hasPreviousPage !== false; backwards.unshift(...textsOf(page))) {
    page = await owner.call(SEARCH, { text, last: size, before: page?.pageInfo.startCursor });
  }
  expect([forwards, backwards]).toEqual([expected, expected]);
});

test("a member finds what is in each of their teams, a guest what is in the project, and nobody else's", async () => {
  const projectId = await newProject(owner, 'Quarry road');
  await newScenario({ ...owner, projectId }, { name: 'Quarry today' });
  await newScenario(owner, { name: 'Quarry hidden' });
  await owner.mutate('designUpdate', { designId, labels: ['quarry'] });
  await owner.mutate('commentCreate', { designId, body: 'Quarry price' });
  await newProject(outsider, 'Quarry lane');
  const inTeam = ['Quarry price', 'Quarry hidden', 'Quarry today', 'Quarry road', 'main mains trunk n1100'];

  const both = await addMember(outsider, await addMember(owner, await newUser(server), 'VIEWER'), 'VIEWER');
  expect((await find(both, 'quarry')).sort()).toEqual([...inTeam, 'Quarry lane'].sort());
  const guest = await newUser(server);
  const { token } = await owner.mutate('invitationCreate', { projectId, role: 'VIEWER' }, 'token');
  await guest.mutate('invitationAccept', { token });
  expect(await find(guest, 'quarry')).toEqual(['Quarry today', 'Quarry road']);
  expect(await find(outsider, 'quarry')).toEqual(['Quarry lane']);
  expect([await find(server, 'quarry'), await find(await newUser(server), 'quarry')]).toEqual([[], []]);
});

test('a page stops short among common words that are seldom together, and the next goes on from there', async () => {
  const member = await newTeam(server, 'Long history');
  const { pool } = server.backend;
  await pool.query(historySql({ ...(await newScenario(member)), authorIds: [member.userId], count: 2200 }));
  // The even designs are east, so these lie on both sides of the 1,000th from either end.
  const both = [2, 200, 202, 1998, 2000, 2002, 2200];
  await pool.query(
    `UPDATE "Design" SET name = concat_ws(' ', CASE WHEN name::int = ANY($2) THEN 'east west'
       WHEN name::int % 2 = 0 THEN 'east' ELSE 'west' END, name) WHERE "teamId" = $1`,
    [member.teamId.split('_')[1], both],
  );
  await newProject(member, 'eastern west');
  const pagesOf = async (client, isBackward) => {
    const pages = [];
    for (let info; info?.[isBackward ? 'hasPreviousPage' : 'hasNextPage'] !== false;) {
      const place = isBackward ? { last: 50, before: info?.startCursor } : { after: info?.endCursor };
      const page = await client.call(SEARCH, { text: 'east west', ...place });
      pages.push(textsOf(page));
      info = page.pageInfo;
    }
    return pages;
  };
  const names = both.map((n) => `east west ${n}`);
  expect(await pagesOf(member, false)).toEqual([names.slice(0, 5), [...names.slice(5), 'eastern west']]);
  expect(await pagesOf(member, true)).toEqual([[...names.slice(2), 'eastern west'], names.slice(0, 2)]);

  const guest = await newUser(server);
  const invitation = { projectId: await newProject(member, 'Apart'), role: 'VIEWER' };
  const { token } = await member.mutate('invitationCreate', invitation, 'token');
  await guest.mutate('invitationAccept', { token });
  expect((await guest.call(SEARCH, { text: 'east west' })).pageInfo).toMatchObject({
    hasNextPage: false,
    endCursor: null,
  });
});
