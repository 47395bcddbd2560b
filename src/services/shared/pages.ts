// Keyset paging. One statement reads a page for each of many owners, so a nested query's statements do not grow with
// its rows.
import { z } from 'zod';
import type { Transaction } from '../../db/client.js';
import { Prisma } from '../../db/generated/client.js';
import { requestError } from './errors.js';
import { isStorable } from './input.js';

const { sql, raw, join } = Prisma;

/** How a value of each SQL type looks in a cursor. */
const SORT_TYPES = {
  uuid: z.guid(),
  int: z.int32(),
  float8: z.union([z.number(), z.literal('Infinity')]),
  text: z.string().refine(isStorable),
  timestamptz: z.iso.datetime({ offset: true }).regex(/^[1-9].*\+00:00$/),
};

/** An SQL expression that is never null, and its type. */
export type SortKey = [expression: string, type: keyof typeof SORT_TYPES];

/** What belongs to something. Whoever may see the owner may see its list, unless the list says otherwise. */
export interface List<Row> {
  /** The table, which the rest calls `t`. */
  table: Prisma.ModelName;
  /** The default is all of them. */
  columns?: Prisma.Sql;
  join?: Prisma.Sql;
  /** Ties a row to `owner.id`. */
  owned: Prisma.Sql;
  where?: Prisma.Sql;
  /** Together unique within an owner's list. */
  order: SortKey[];
  descending?: boolean;
  /** Never set: it only carries the type. */
  row?: Row;
}

export type Sorting = Pick<List<unknown>, 'order' | 'descending'>;

/** What a cursor belongs to. */
export type Ordering = Sorting & Pick<List<unknown>, 'table'>;

/** The arguments of a connection. With `last`, `first` is only the schema's default. */
export interface PageRequest {
  first?: number | null;
  after?: string | null;
  last?: number | null;
  before?: string | null;
}

/** The schema's default for `first`, which also holds where it is null. */
const DEFAULT_PAGE_SIZE = 50;

export function pageSize({ first, last }: PageRequest): number {
  return last ?? first ?? DEFAULT_PAGE_SIZE;
}

export type Sorted<Row> = Row & { sortValues: string };

/** A page and the row beyond it, or as much of the page as lies up to `stoppedAt`, from where the next goes on. */
export interface Scan<Row> {
  rows: Sorted<Row>[];
  stoppedAt?: Sorted<unknown>;
}

export function badCursor(argument: 'after' | 'before'): Error {
  return requestError('BAD_USER_INPUT', `"${argument}" is not a cursor of this list in this order.`);
}

function signatureOf({ table, order, descending }: Ordering): string {
  return `${table}${descending ? '-' : '+'}${order[0][0].replace(/\W/g, '')}`;
}

export function cursorOf(list: Ordering, row: Sorted<unknown>): string {
  return Buffer.from(`${signatureOf(list)} ${row.sortValues}`).toString('base64url');
}

function valuesIn(list: Ordering, cursor: string, argument: 'after' | 'before'): Prisma.Sql[] {
  const text = Buffer.from(cursor, 'base64url').toString();
  const prefix = `${signatureOf(list)} `;
  if (!text.startsWith(prefix)) throw badCursor(argument);
  try {
    const values = z.array(z.unknown()).parse(JSON.parse(text.slice(prefix.length)));
    return list.order.map(([, type], index) => sql`${String(SORT_TYPES[type].parse(values[index]))}::${raw(type)}`);
  } catch {
    throw badCursor(argument);
  }
}

function rowsOf(list: List<unknown>): Prisma.Sql {
  const { table, join = Prisma.empty, owned, where = sql`TRUE` } = list;
  return sql`${raw(`"${table}"`)} t ${join} WHERE ${owned} AND ${where}`;
}

/** Equal for lists whose owners can be read together. */
export function listKey(list: List<unknown>): string {
  const { text, values } = rowsOf(list);
  return JSON.stringify([text, values, signatureOf(list)]);
}

/** A lone owner is written as a constant, so that Postgres plans for that owner's own number of rows. */
function owners(ids: readonly string[]): Prisma.Sql {
  return ids.length === 1 ? sql`(SELECT ${ids[0]}::uuid) owner(id)` : sql`unnest(${ids}::uuid[]) owner(id)`;
}

/** The parts of a statement that reads a page and the row beyond it. With `last` it reads from the end backwards. */
export function pageClauses(
  list: Ordering,
  request: PageRequest,
): Record<'sortValues' | 'bounds' | 'order', Prisma.Sql> & { limit: number } {
  const keys = raw(list.order.map(([expression]) => expression).join(', '));
  const direction = Boolean(list.descending) === (request.last == null) ? 'DESC' : 'ASC';
  const order = raw(list.order.map(([expression]) => `${expression} ${direction}`).join(', '));
  const bound = (side: 'after' | 'before'): Prisma.Sql => {
    const cursor = request[side];
    const comparison = raw(Boolean(list.descending) === (side === 'after') ? '<' : '>');
    return cursor == null ? sql`TRUE` : sql`(${keys}) ${comparison} (${join(valuesIn(list, cursor, side))})`;
  };
  const sortValues = sql`jsonb_build_array(${keys})::text AS "sortValues"`;
  return { sortValues, bounds: sql`${bound('after')} AND ${bound('before')}`, order, limit: pageSize(request) + 1 };
}

/** For each owner, the page and the row beyond it, if there is one. */
export async function readPages<Row>(
  db: Transaction,
  list: List<Row>,
  ownerIds: readonly string[],
  request: PageRequest,
): Promise<Sorted<Row>[][]> {
  const { sortValues, bounds, order, limit } = pageClauses(list, request);
  const rows = await db.$queryRaw<(Sorted<Row> & { listOwner: string })[]>`
    SELECT owner.id AS "listOwner", page.* FROM ${owners(ownerIds)}, LATERAL (
      SELECT ${list.columns ?? sql`t.*`}, ${sortValues}
      FROM ${rowsOf(list)} AND ${bounds} ORDER BY ${order} LIMIT ${limit}) page`;
  const pages = new Map(ownerIds.map((id) => [id, [] as Sorted<Row>[]]));
  for (const row of rows) pages.get(row.listOwner)?.push(row);
  return [...pages.values()];
}

export async function countLists(db: Transaction, list: List<unknown>, ownerIds: readonly string[]): Promise<number[]> {
  const rows = await db.$queryRaw<{ id: string; count: number }[]>`
    SELECT owner.id, (SELECT count(*)::int FROM ${rowsOf(list)}) AS count FROM ${owners(ownerIds)}`;
  const counts = new Map(rows.map(({ id, count }) => [id, count]));
  return ownerIds.map((id) => counts.get(id) ?? 0);
}

/** The rows of a table whose column holds the owner's id. */
export function ownedList<Row>(
  table: Prisma.ModelName,
  column: string,
  sorting: Sorting,
  where?: Prisma.Sql,
): List<Row> {
  return { table, owned: raw(`t."${column}" = owner.id`), where, ...sorting };
}

/** Ids begin with the time at which they were made. */
export const OLDEST_FIRST = { order: [['t.id', 'uuid']] as SortKey[] };

export const NEWEST_FIRST = { ...OLDEST_FIRST, descending: true };

export const BY_NUMBER = { order: [['t.number', 'int']] as SortKey[] };

export const BY_POSITION = { order: [['t.position', 'int']] as SortKey[] };
