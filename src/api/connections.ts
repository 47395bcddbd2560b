import { setImmediate } from 'node:timers/promises';
import type { PageInfo } from '../services/generated/types.js';
import { requestError } from '../services/shared/errors.js';
import {
  badCursor,
  countLists,
  cursorOf,
  listKey,
  readPages,
  type List,
  type PageRequest,
  type Sorted,
} from '../services/shared/pages.js';
import type { Context } from './context.js';
import { batched, once } from './loaders.js';

/** GraphQL calls each field only if it was asked for, so a page is not read for its count, nor counted for its items. */
export interface Connection<Node> {
  nodes(): Promise<Node[]>;
  edges(): Promise<{ node: Node; cursor: string }[]>;
  pageInfo(): Promise<PageInfo>;
  totalCount(): number | Promise<number>;
}

interface Pages<Item> {
  /** The page, and the item after it if there is one. */
  read: () => Promise<Item[]>;
  cursorOf: (item: Item, index: number) => string;
  count: () => number | Promise<number>;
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
  { first, after }: PageRequest,
  pages: Pages<Item>,
  nodeOf: (item: Item) => Node,
): Connection<Node> {
  if (first < 0) throw requestError('BAD_USER_INPUT', '"first" must not be negative.');
  const read = once(pages.read);
  const items = async (): Promise<Item[]> => inOwnTurn((await read()).slice(0, first));
  return {
    nodes: async () => (await items()).map((item) => nodeOf(item)),
    edges: async () =>
      (await items()).map((item, index) => ({ node: nodeOf(item), cursor: pages.cursorOf(item, index) })),
    async pageInfo() {
      const page = await items();
      const cursorAt = (index: number): string | null => (page.length > 0 ? pages.cursorOf(page[index], index) : null);
      return {
        hasNextPage: (await read()).length > first,
        hasPreviousPage: after != null,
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
  { first, after }: PageRequest,
): Promise<Sorted<Row>[]> {
  const name = JSON.stringify([listKey(list), first, after]);
  const owners = Math.ceil(ROWS_A_STATEMENT / first);
  return batched(context, name, ownerId, (ids) => readPages(context.db, list, ids, { first, after }), owners);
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

/** A page of a list that never changes, so that a position is a sound cursor. `length` spares reading it to count. */
export function fixedPage<Item, Node = Item>(
  list: Item[] | { items: () => Promise<Item[]>; length?: number },
  request: PageRequest,
  nodeOf = (item: Item): Node => item as unknown as Node,
): Connection<Node> {
  if (request.after != null && !/^\d{1,9}$/.test(request.after)) throw badCursor();
  const start = Number(request.after ?? 0);
  const items = Array.isArray(list) ? () => Promise.resolve(list) : list.items;
  const pages: Pages<Item> = {
    read: async () => (await items()).slice(start, start + request.first + 1),
    cursorOf: (_, index) => String(start + index + 1),
    count: async () => list.length ?? (await items()).length,
  };
  return connection(request, pages, nodeOf);
}
