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

/** The word with the fewest matches, or the first if all have many. */
async function rarest({ db }: Caller, scopes: Prisma.Sql, words: string[]): Promise<string> {
  if (words.length === 1) return words[0];
  const [{ prefix }] = await db.$queryRaw<{ prefix: string }[]>`
    SELECT prefix FROM unnest(${words.slice(0, WORDS_COUNTED)}::text[]) WITH ORDINALITY given(prefix, place)
    ORDER BY (SELECT count(*) FROM (SELECT FROM ${scopes}, LATERAL (
      SELECT FROM ${matchesOf(sql`prefix`)} ORDER BY t.word LIMIT (SELECT ${FEW_MATCHES}::int)) some_matches
      LIMIT ${FEW_MATCHES}) counted), place
    LIMIT 1`;
  return prefix;
}

async function readMatches(
  caller: Caller,
  text: string,
  types: Searchable[],
  request: PageRequest,
): Promise<Sorted<SearchMatch>[]> {
  const actor = signedIn(caller);
  const { sortValues, bounds, order, limit } = pageClauses(MATCH_ORDER, request);
  const [{ words, teamIds }] = await caller.db.$queryRaw<{ words: string[]; teamIds: string[] }[]>`
    SELECT ARRAY(SELECT search_words(${text})) AS words,
      ARRAY(SELECT DISTINCT t."teamId"::text FROM "Project" t WHERE ${VISIBLE.Project(actor)}) AS "teamIds"`;
  if (words.length === 0 || types.length === 0) return [];
  const scopes = sql`(SELECT * FROM unnest(${teamIds}::uuid[]) "teamId", unnest(${types}::text[]) type) scope`;
  const distinct = [...new Set(words)];
  const walked = await rarest(caller, scopes, distinct);
  // The order is always that of the first word, so a cursor holds whichever word is walked.
  const word = walked === words[0] ? sql`t.word` : wordOfSubject(sql`${words[0]}::text`);
  const others = distinct.filter((other) => other !== walked);
  return caller.db.$queryRaw<Sorted<SearchMatch>[]>`
    SELECT t."subjectType", t."subjectId", ${sortValues} FROM ${scopes}, LATERAL (
      SELECT * FROM (SELECT ${word} AS word, t.age, t."subjectType", t."subjectId" FROM ${matchesOf(sql`${walked}::text`)}) t
      WHERE ${bounds} AND CASE
        WHEN EXISTS (SELECT FROM unnest(${others}::text[]) prefix WHERE ${wordOfSubject(sql`prefix`)} IS NULL) THEN FALSE
        ELSE ${isVisible(actor, types)} END
      ORDER BY ${order} LIMIT (SELECT ${limit}::int)) t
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
