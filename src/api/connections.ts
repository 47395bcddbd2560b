import { setImmediate } from 'node:timers/promises';
import type { PageInfo } from '../services/generated/types.js';
import { requestError } from '../services/shared/errors.js';
import {
  badCursor,
  countLists,
  cursorOf,
  listKey,
  pageSize,
  readPages,
  type List,
  type Ordering,
  type PageRequest,
  type Scan,
  type Sorted,
} from '../services/shared/pages.js';
import type { Context } from './context.js';
import { batched, once } from './loaders.js';

/** GraphQL calls each field only if it was asked for, so a page is not read for its count, nor counted for its items. */
export interface Connection<Node> {
  nodes(): Promise<Node[]>;
  edges(): Promise<{ node: Node; cursor: string }[]>;
  pageInfo(): Promise<PageInfo>;
  /** Absent where the schema has none. */
  totalCount?(): number | Promise<number>;
}

interface Pages<Item> {
  /** The page, and the item beyond it if there is one. With `last`, from the end backwards. */
  read: () => Promise<Item[]>;
  cursorOf: (item: Item) => string;
  count?: () => number | Promise<number>;
}

/** What one statement returns is turned into an answer without a break, during which nobody else is served. */
const ROWS_A_STATEMENT = 10_000;
const LARGE_PAGE = 500;

let lastTurn = Promise.resolve();

/** Large pages take one turn of the event loop each, so that other requests get in between them. */
async function inOwnTurn<Item>(page: Item[]): Promise<Item[]> {
  if (page.length > LARGE_PAGE) await (lastTurn = lastTurn.then(() => setImmediate()));
  return page;
}

function connection<Item, Node>(
  request: PageRequest,
  pages: Pages<Item>,
  nodeOf: (item: Item) => Node,
): Connection<Node> {
  const size = pageSize(request);
  const isBackward = request.last != null;
  if (size < 0) throw requestError('BAD_USER_INPUT', `"${isBackward ? 'last' : 'first'}" must not be negative.`);
  const read = once(pages.read);
  const items = async (): Promise<Item[]> => {
    const page = (await read()).slice(0, size);
    return inOwnTurn(isBackward ? page.reverse() : page);
  };
  return {
    nodes: async () => (await items()).map((item) => nodeOf(item)),
    edges: async () => (await items()).map((item) => ({ node: nodeOf(item), cursor: pages.cursorOf(item) })),
    async pageInfo() {
      const page = await items();
      const hasMore = (await read()).length > size;
      const cursorAt = (index: number): string | null => (page.length > 0 ? pages.cursorOf(page[index]) : null);
      return {
        hasNextPage: isBackward ? request.before != null : hasMore,
        hasPreviousPage: isBackward ? hasMore : request.after != null,
        startCursor: cursorAt(0),
        endCursor: cursorAt(page.length - 1),
      };
    },
    totalCount: pages.count,
  };
}

export function loadCount(context: Context, list: List<unknown>, ownerId: string): Promise<number> {
  return batched(context, `count ${listKey(list)}`, ownerId, (ids) => countLists(context.db, list, ids));
}

function loadPage<Row>(
  context: Context,
  list: List<Row>,
  ownerId: string,
  request: PageRequest,
): Promise<Sorted<Row>[]> {
  const name = JSON.stringify([listKey(list), request.first, request.after, request.last, request.before]);
  const owners = Math.ceil(ROWS_A_STATEMENT / pageSize(request));
  return batched(context, name, ownerId, (ids) => readPages(context.db, list, ids, request), owners);
}

export async function loadFirst<Row>(context: Context, list: List<Row>, ownerId: string): Promise<Row | null> {
  return (await loadPage(context, list, ownerId, { first: 0 })).at(0) ?? null;
}

/** A page of one owner's list in the database. */
export function storedPage<Row, Node = Row>(
  context: Context,
  list: List<Row>,
  ownerId: string,
  request: PageRequest,
  nodeOf = (row: Row): Node => row as unknown as Node,
): Connection<Node> {
  const pages: Pages<Sorted<Row>> = {
    read: () => loadPage(context, list, ownerId, request),
    cursorOf: (row) => cursorOf(list, row),
    count: () => loadCount(context, list, ownerId),
  };
  return connection(request, pages, nodeOf);
}

/** A page that a service reads by a statement of its own. It has no count, and may be short although more follow. */
export function scannedPage<Row>(
  ordering: Ordering,
  request: PageRequest,
  scan: () => Promise<Scan<Row>>,
): Connection<Row> {
  const scanned = once(scan);
  const read = async (): Promise<Sorted<Row>[]> => (await scanned()).rows;
  const page = connection(request, { read, cursorOf: (row) => cursorOf(ordering, row) }, (row) => row);
  return {
    ...page,
    async pageInfo() {
      const [info, { stoppedAt }] = [await page.pageInfo(), await scanned()];
      if (!stoppedAt) return info;
      const cursor = cursorOf(ordering, stoppedAt);
      return request.last == null
        ? { ...info, hasNextPage: true, endCursor: cursor }
        : { ...info, hasPreviousPage: true, startCursor: cursor };
    },
  };
}

function positionIn(request: PageRequest, argument: 'after' | 'before'): number | undefined {
  const cursor = request[argument];
  if (cursor != null && !/^\d{1,9}$/.test(cursor)) throw badCursor(argument);
  return cursor == null ? undefined : Number(cursor);
}

/** A page of a list that never changes, so that a position is a sound cursor. `length` spares reading it to count. */
export function fixedPage<Item, Node = Item>(
  list: Item[] | { items: () => Promise<Item[]>; length?: number },
  request: PageRequest,
  nodeOf = (item: Item): Node => item as unknown as Node,
): Connection<Node> {
  const start = positionIn(request, 'after') ?? 0;
  const end = (positionIn(request, 'before') ?? Infinity) - 1;
  const items = Array.isArray(list) ? () => Promise.resolve(list) : list.items;
  const pages: Pages<{ item: Item; position: number }> = {
    async read() {
      const all = await items();
      const stop = Math.min(end, all.length);
      return Array.from({ length: Math.min(stop - start, pageSize(request) + 1) }, (_, step) => {
        const index = request.last == null ? start + step : stop - 1 - step;
        return { item: all[index], position: index + 1 };
      });
    },
    cursorOf: ({ position }) => String(position),
    count: async () => list.length ?? (await items()).length,
  };
  return connection(request, pages, ({ item }) => nodeOf(item));
}
