// Search over the words that the migration's triggers keep. Matches are listed in the order of their index, so a page
// takes as long however many there are. `t` is a row of SearchWord.
import { Prisma } from '../../db/generated/client.js';
import type * as Api from '../generated/types.js';
import { VISIBLE } from '../shared/access.js';
import { signedIn, type Actor, type Caller } from '../shared/caller.js';
import { requestError } from '../shared/errors.js';
import { isStorable } from '../shared/input.js';
import { pageClauses, type Ordering, type PageRequest, type Sorted } from '../shared/pages.js';

const { sql, raw, join } = Prisma;

const LONGEST_TEXT = 200;
/** Up to this many matches of one word are sorted, which is quicker than looking for them among another's. */
const FEW_MATCHES = 1000;
/** Of a long text, only so many words are tried for having few matches. */
const WORDS_COUNTED = 8;

const TABLES = { PROJECT: 'Project', SCENARIO: 'Scenario', DESIGN: 'Design', COMMENT: 'Comment' } as const;

type Searchable = (typeof TABLES)[Api.SearchType];

/** A stretch of the index. */
interface Scope {
  teamId: string;
  type: Searchable;
}

export interface SearchMatch {
  subjectType: Searchable;
  subjectId: string;
}

export const MATCH_ORDER: Ordering = {
  table: 'SearchWord',
  order: [
    ['t.word', 'text'],
    ['t.age', 'float8'],
    ['t."subjectId"', 'uuid'],
  ],
};

/**
 * The subqueries here and in LIMIT hide their values from the planner. Knowing them, it would collect and sort the
 * matches of a word that it took for rare, though it may be common in one team.
 */
function begins(column: string, prefix: Prisma.Sql): Prisma.Sql {
  return sql`${raw(column)} >= (SELECT ${prefix}) AND ${raw(column)} < (SELECT ${prefix} || chr(1114111))`;
}

/** One row for each subject in `scope` that has a word beginning so. */
function matchesOf(prefix: Prisma.Sql): Prisma.Sql {
  return sql`"SearchWord" t WHERE t."teamId" = scope."teamId" AND t."subjectType" = scope.type
    AND ${begins('t.word', prefix)} AND t."previousWord" < (SELECT ${prefix})`;
}

/** The first word of the subject of `t` that begins so, or null. */
function wordOfSubject(prefix: Prisma.Sql): Prisma.Sql {
  return sql`(SELECT own.word FROM "SearchWord" own
    WHERE own."subjectId" = t."subjectId" AND ${begins('own.word', prefix)} ORDER BY own.word LIMIT 1)`;
}

function isVisible(actor: Actor, types: Searchable[]): Prisma.Sql {
  const cases = types.map(
    (type) => sql`WHEN ${type} THEN (SELECT ${VISIBLE[type](actor)} FROM ${raw(`"${type}"`)} t WHERE t.id = found.id)`,
  );
  return sql`(SELECT CASE scope.type ${join(cases, ' ')} END FROM (SELECT t."subjectId") found(id))`;
}

function tableOf(scopes: Scope[]): Prisma.Sql {
  const [teamIds, types] = [scopes.map(({ teamId }) => teamId), scopes.map(({ type }) => type)];
  return sql`unnest(${teamIds}::uuid[], ${types}::text[]) scope("teamId", type)`;
}

/** For each scope, the word with the fewest matches there, or the first if all have many. */
async function rarest({ db }: Caller, scopes: Scope[], words: string[]): Promise<(Scope & { word: string })[]> {
  if (words.length === 1) return scopes.map((scope) => ({ ...scope, word: words[0] }));
  return db.$queryRaw`
    SELECT scope.*, (
      SELECT prefix FROM unnest(${words.slice(0, WORDS_COUNTED)}::text[]) WITH ORDINALITY given(prefix, place)
      ORDER BY (SELECT count(*) FROM (
        SELECT FROM ${matchesOf(sql`prefix`)} ORDER BY t.word LIMIT (SELECT ${FEW_MATCHES}::int)) counted), place
      LIMIT 1) AS word
    FROM ${tableOf(scopes)}`;
}

/** The matches of the word `walked` that have the other words too. Their `word` is that of the first, whichever is walked. */
function matchesOfAll(words: string[], walked: string, isShown: Prisma.Sql): Prisma.Sql {
  const word = walked === words[0] ? sql`t.word` : wordOfSubject(sql`${words[0]}::text`);
  const others = words.filter((other) => other !== walked);
  return sql`SELECT ${word} AS word, t.age, t."subjectType", t."subjectId" FROM ${matchesOf(sql`${walked}::text`)} AND CASE
    WHEN EXISTS (SELECT FROM unnest(${others}::text[]) prefix WHERE ${wordOfSubject(sql`prefix`)} IS NULL) THEN FALSE
    ELSE ${isShown} END`;
}

async function readMatches(
  caller: Caller,
  text: string,
  types: Searchable[],
  request: PageRequest,
): Promise<Sorted<SearchMatch>[]> {
  const actor = signedIn(caller);
  const { sortValues, bounds, order, limit } = pageClauses(MATCH_ORDER, request);
  const [{ given, teamIds }] = await caller.db.$queryRaw<{ given: string[]; teamIds: string[] }[]>`
    SELECT ARRAY(SELECT search_words(${text})) AS given,
      ARRAY(SELECT DISTINCT t."teamId"::text FROM "Project" t WHERE ${VISIBLE.Project(actor)}) AS "teamIds"`;
  const words = [...new Set(given)];
  const scopes = teamIds.flatMap((teamId) => types.map((type) => ({ teamId, type })));
  if (words.length === 0 || scopes.length === 0) return [];
  const walks = await rarest(caller, scopes, words);
  const pages = [...new Set(walks.map(({ word }) => word))].map(
    (walked) => sql`SELECT page.* FROM ${tableOf(walks.filter(({ word }) => word === walked))}, LATERAL (
      SELECT * FROM (${matchesOfAll(words, walked, isVisible(actor, types))}) t
      WHERE ${bounds} ORDER BY ${order} LIMIT (SELECT ${limit}::int)) page`,
  );
  return caller.db.$queryRaw<Sorted<SearchMatch>[]>`
    SELECT t."subjectType", t."subjectId", ${sortValues} FROM (${join(pages, ' UNION ALL ')}) t
    ORDER BY ${order} LIMIT ${limit}`;
}

/** Checks a search, and returns the function that reads its page and the match beyond it. */
export function search(caller: Caller, request: Api.QuerySearchArgs): () => Promise<Sorted<SearchMatch>[]> {
  const { text } = request;
  signedIn(caller);
  if (text.length > LONGEST_TEXT) {
    throw requestError('BAD_USER_INPUT', `"text" has ${text.length} characters; the limit is ${LONGEST_TEXT}.`);
  }
  if (!isStorable(text)) throw requestError('BAD_USER_INPUT', '"text" holds a character that is not text.');
  const types = request.types?.map((type) => TABLES[type]) ?? Object.values(TABLES);
  return () => readMatches(caller, text, [...new Set(types)], request);
}
