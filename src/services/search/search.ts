// Search over the words that the migration's triggers keep. Matches are listed in the order of their index, so a page
// takes as long however many there are. `t` is a row of SearchWord.
import { Prisma } from '../../db/generated/client.js';
import type * as Api from '../generated/types.js';
import { VISIBLE } from '../shared/access.js';
import { signedIn, type Actor, type Caller } from '../shared/caller.js';
import { requestError } from '../shared/errors.js';
import { isStorable } from '../shared/input.js';
import { pageClauses, pageSize, type Ordering, type PageRequest, type Scan, type Sorted } from '../shared/pages.js';

const { sql, raw, join } = Prisma;

const LONGEST_TEXT = 200;
/** Up to this many matches of one word are sorted, which is quicker than looking for them among another's. */
const FEW_MATCHES = 1000;
/** Common words may be seldom together, so a page stops short after reading so many rows for each that it may hold. */
const READ_FOR_A_MATCH = 20;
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

/** A match of the word that is walked. */
interface Visited extends Sorted<SearchMatch> {
  isMatch: boolean;
  /** Its scope was read no further. */
  isLast: boolean;
}

/** The page of each scope, and the row at which it was left. A row's `word` is that of the first word, whichever is walked. */
function walk(actor: Actor, scopes: Scope[], walked: string, words: string[], request: PageRequest): Prisma.Sql {
  const { bounds, order, limit } = pageClauses(MATCH_ORDER, request);
  const word = walked === words[0] ? sql`t.word` : wordOfSubject(sql`${words[0]}::text`);
  const others = words.filter((other) => other !== walked);
  const isMatch = sql`CASE
    WHEN EXISTS (SELECT FROM unnest(${others}::text[]) prefix WHERE ${wordOfSubject(sql`prefix`)} IS NULL) THEN FALSE
    ELSE ${isVisible(actor, [...new Set(scopes.map(({ type }) => type))])} END`;
  // A guest's walk never stops short, because its cursor would then tell of a row in another project.
  const stopsIn = walked === words[0] ? [...actor.roles.keys()] : [];
  const most = Math.max(FEW_MATCHES, READ_FOR_A_MATCH * pageSize(request));
  const reach = sql`(SELECT ${most}::int WHERE scope."teamId" = ANY(${stopsIn}::uuid[]))`;
  return sql`SELECT page.* FROM ${tableOf(scopes)}, LATERAL (
    SELECT t.*, CASE WHEN t."isLast" THEN ${isMatch} ELSE TRUE END AS "isMatch" FROM (
      SELECT t.*, (row_number() OVER (ORDER BY ${order} ROWS UNBOUNDED PRECEDING) = ${reach}) IS TRUE AS "isLast" FROM (
        SELECT * FROM (SELECT ${word} AS word, t.age, t."subjectType", t."subjectId" FROM ${matchesOf(sql`${walked}::text`)}) t
        WHERE ${bounds} ORDER BY ${order} LIMIT ${reach}) t) t
    WHERE t."isLast" OR ${isMatch} ORDER BY ${order} LIMIT (SELECT ${limit}::int)) page`;
}

async function readMatches(
  caller: Caller,
  text: string,
  types: Searchable[],
  request: PageRequest,
): Promise<Scan<SearchMatch>> {
  const actor = signedIn(caller);
  const { sortValues, order, limit } = pageClauses(MATCH_ORDER, request);
  const [{ given, teamIds }] = await caller.db.$queryRaw<{ given: string[]; teamIds: string[] }[]>`
    SELECT ARRAY(SELECT search_words(${text})) AS given,
      ARRAY(SELECT DISTINCT t."teamId"::text FROM "Project" t WHERE ${VISIBLE.Project(actor)}) AS "teamIds"`;
  const words = [...new Set(given)];
  const scopes = teamIds.flatMap((teamId) => types.map((type) => ({ teamId, type })));
  if (words.length === 0 || scopes.length === 0) return { rows: [] };
  const walks = await rarest(caller, scopes, words);
  const pages = [...new Set(walks.map(({ word }) => word))].map((walked) => {
    const own = walks.filter(({ word }) => word === walked);
    return walk(actor, own, walked, words, request);
  });
  const visited = await caller.db.$queryRaw<Visited[]>`
    SELECT t."subjectType", t."subjectId", t."isMatch", t."isLast", ${sortValues} FROM (${join(pages, ' UNION ALL ')}) t
    ORDER BY ${order} LIMIT ${limit}`;
  // Beyond the first row at which a scope was left, matches of that scope may be missing.
  const stop = visited.findIndex(({ isLast }) => isLast);
  const rows = visited.slice(0, stop + 1 || undefined).filter(({ isMatch }) => isMatch);
  return { rows, stoppedAt: rows.length < limit ? visited[stop] : undefined };
}

/** Checks a search, and returns the function that reads its page and the match beyond it. */
export function search(caller: Caller, request: Api.QuerySearchArgs): () => Promise<Scan<SearchMatch>> {
  const { text } = request;
  signedIn(caller);
  if (text.length > LONGEST_TEXT) {
    throw requestError('BAD_USER_INPUT', `"text" has ${text.length} characters; the limit is ${LONGEST_TEXT}.`);
  }
  if (!isStorable(text)) throw requestError('BAD_USER_INPUT', '"text" holds a character that is not text.');
  const types = request.types?.map((type) => TABLES[type]) ?? Object.values(TABLES);
  return () => readMatches(caller, text, [...new Set(types)], request);
}
