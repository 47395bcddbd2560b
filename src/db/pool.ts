import type { Socket } from 'node:net';
import pg from 'pg';
import { connectionSettings, prepareSession } from './connection.js';
import { spend, statementScope, type StatementScope } from './statement-scope.js';

/** Ending a statement costs its connection, so one that is nearly done may finish. */
const GRACE_MILLISECONDS = 100;

/** Of a read, in values of an answer. */
const WORK = { statement: 200, byte: 1 / 50 };

const processIds = new WeakMap<pg.ClientBase, number>();

export function createPool(url: string, size: number): pg.Pool {
  const pool = new pg.Pool({
    ...connectionSettings(url),
    max: size,
    idleTimeoutMillis: 60_000,
    // eslint-disable-next-line @typescript-eslint/no-misused-promises -- the pool awaits it, whatever its types say
    onConnect: async (client) => void processIds.set(client, await prepareSession(client, url)),
  });
  // The pool replaces a lost connection, and the query that was on it reports the loss.
  pool.on('error', () => {});
  pool.on('connect', (client) => client.on('error', () => {}));
  return pool;
}

async function readUntil(
  scope: StatementScope,
  pool: pg.Pool,
  control: pg.Pool,
  statement: pg.QueryConfig,
): Promise<pg.QueryResult> {
  const { signal } = scope;
  signal?.throwIfAborted();
  spend(WORK.statement, scope);
  const client = await pool.connect();
  const stream = client.connection.stream as Socket;
  const bytesBefore = stream.bytesRead;
  let result: pg.QueryResult;
  let timer: NodeJS.Timeout | undefined;
  let discard = false;
  // A mere cancel could come before its statement, or hit the next one on the connection.
  const terminate = (): void => {
    discard = true;
    control.query('SELECT pg_terminate_backend($1)', [processIds.get(client)]).catch(() => client.end());
  };
  const onAbort = (): void => void (timer = setTimeout(terminate, GRACE_MILLISECONDS));
  signal?.addEventListener('abort', onAbort);
  try {
    signal?.throwIfAborted();
    result = await client.query(statement);
  } catch (error) {
    discard ||= error !== signal?.reason;
    throw signal?.aborted ? signal.reason : error;
  } finally {
    signal?.removeEventListener('abort', onAbort);
    clearTimeout(timer);
    client.release(discard);
  }
  // Half has gone on reading the rows, and Prisma is about to spend as much on them.
  const work = (stream.bytesRead - bytesBefore) * WORK.byte;
  scope.meter?.charge(work / 2);
  spend(work / 2, scope);
  return result;
}

/**
 * The pool, with each read subject to the scope that it is made in. Writes and transactions pass untouched: a request
 * makes them one at a time, and one that waited for a turn could hold locks that the turn's holder needs.
 */
export function scopedPool(pool: pg.Pool, control: pg.Pool): pg.Pool {
  const query = (statement: pg.QueryConfig): Promise<pg.QueryResult> => {
    const scope = statementScope.getStore();
    if (!scope || !/^\s*(SELECT|WITH)\b/.test(statement.text)) return pool.query(statement);
    return scope.inTurn(() => readUntil(scope, pool, control, statement), scope.signal);
  };
  return new Proxy(pool, {
    get(target, name): unknown {
      const value: unknown = Reflect.get(target, name);
      return name === 'query' ? query : typeof value === 'function' ? value.bind(target) : value;
    },
  });
}
