import DataLoader from 'dataloader';
import { authors } from '../services/accounts/accounts.js';
import { visibleRows } from '../services/shared/access.js';
import { readerId } from '../services/shared/caller.js';
import { uuidOf } from '../services/shared/ids.js';
import type { NodeType, Rows } from '../services/shared/rows.js';
import type { Context } from './context.js';
import { refusal } from './server/errors.js';

/** Calls of one name in the same tick share a `read`, which answers in the order of its ids. */
export function batched<T>(
  { loaders }: Context,
  name: string,
  id: string,
  read: (ids: readonly string[]) => Promise<T[]>,
  maxBatchSize = Infinity,
): Promise<T> {
  const loader = loaders.get(name) ?? new DataLoader<string, unknown>(read, { maxBatchSize });
  loaders.set(name, loader);
  return loader.load(id) as Promise<T>;
}

function inOrder<Row>(ids: readonly string[], rows: Row[], column: keyof Row): (Row | null)[] {
  const byId = new Map<unknown, Row>(rows.map((row) => [row[column], row]));
  return ids.map((id) => byId.get(id) ?? null);
}

/** Null where there is none that the caller may see. */
export async function find<Type extends NodeType>(
  context: Context,
  type: Type,
  uuid: string | null | undefined,
  column: keyof Rows[Type] & string = 'id',
): Promise<Rows[Type] | null> {
  if (uuid == null) return null;
  return batched(context, `${type}.${column}`, uuid, async (ids) =>
    inOrder(ids, await visibleRows(context, type, ids, column), column),
  );
}

/** By the id that callers see. */
export function findById<Type extends NodeType>(context: Context, type: Type, id: string): Promise<Rows[Type] | null> {
  readerId(context);
  return find(context, type, uuidOf(type, id));
}

export function found<Row>(row: Row | null): Row {
  if (row === null) throw new Error('A row that another refers to is missing or hidden.');
  return row;
}

/** A row that another in the same team refers to. */
export function load<Type extends NodeType>(context: Context, type: Type, uuid: string): Promise<Rows[Type]> {
  return find(context, type, uuid).then(found);
}

export function loadAuthor(context: Context, userId: string): Promise<Rows['User']> {
  return batched(context, 'author', userId, async (ids) => inOrder(ids, await authors(context, ids), 'id')).then(found);
}

/** Defers work until it is first asked for, and then remembers it. */
export function once<T>(work: () => Promise<T>): () => Promise<T> {
  let result: Promise<T> | undefined;
  return () => (result ??= work());
}

/** Call it before opening a network, a tree or a run's values, whose size the cost of an operation cannot know. */
export function countElements(context: Context, count: number): void {
  const { maxElements } = context.limits;
  if ((context.elements += count) <= maxElements) return;
  const message = `The operation opens more than ${maxElements} nodes, links and values of a run. Ask for fewer at once.`;
  throw refusal('LIMIT_EXCEEDED', message, { limit: 'maxElements' });
}

export function forgetLoaded(context: Context): void {
  context.loaders.clear();
  context.elements = 0;
}

/** One context lasts a whole subscription, so each event starts with empty loaders. */
export function afresh<Event>(context: Context, event: Event): Event {
  forgetLoaded(context);
  return event;
}
