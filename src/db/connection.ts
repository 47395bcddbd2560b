import pg from 'pg';
import { codeOf, messageOf, SetupError } from './setup-error.js';

const CONNECT_TIMEOUT_MILLISECONDS = 10_000;

export function connectionSettings(url: string): pg.ClientConfig {
  return {
    connectionString: url,
    application_name: 'pipewright',
    connectionTimeoutMillis: CONNECT_TIMEOUT_MILLISECONDS,
    keepAlive: true,
    keepAliveInitialDelayMillis: 10_000,
  };
}

// A database holds one installation, since the queue's schema has a fixed name. So tables that exist are used wherever
// they are, and the URL and the role decide only where new ones go.
const SESSION = `
  SELECT pg_backend_pid() AS "processId",
    set_config('TimeZone', 'UTC', false),
    set_config('DateStyle', 'ISO, MDY', false),
    set_config('search_path', quote_ident(coalesce(
      (SELECT schemaname::text FROM pg_tables WHERE tablename = 'NetworkVersionPart'
       ORDER BY schemaname <> 'public', schemaname::text IS DISTINCT FROM $1::text, schemaname LIMIT 1),
      $1::text, current_schema()::text, 'public')), false)`;

/** Prisma sends times without a zone, and both it and pg read only ISO dates. Returns the id of Postgres's process. */
export async function prepareSession(client: pg.ClientBase, url: string): Promise<number> {
  const schema = new URLSearchParams(/\?([^#]*)/.exec(url)?.[1]).get('schema') || null;
  return (await client.query<{ processId: number }>(SESSION, [schema])).rows[0].processId;
}

/** Runs work on a connection of its own, outside the pool. */
export async function withConnection<T>(url: string, work: (client: pg.Client) => Promise<T>): Promise<T> {
  const client = await connect(url);
  try {
    return await work(client);
  } finally {
    await client.end();
  }
}

async function connect(url: string): Promise<pg.Client> {
  let client: pg.Client | undefined;
  try {
    client = new pg.Client(connectionSettings(url));
    // A lost connection also fails the query in hand, which is where it is reported.
    client.on('error', () => {});
    await client.connect();
    await prepareSession(client, url);
    return client;
  } catch (error) {
    if (!client && error instanceof Error && 'syscall' in error) {
      throw new SetupError(`Cannot read a file that DATABASE_URL names: ${messageOf(error)}`);
    }
    if (!client) throw new SetupError('DATABASE_URL is not of the form postgresql://user:password@host:5432/database.');
    throw new SetupError(`Cannot connect to Postgres at ${client.host}:${client.port}: ${messageOf(error)}`);
  }
}

const OUTAGE_CODE =
  /^(ECONN\w+|EPIPE|ETIMEDOUT|ENOTFOUND|EAI_AGAIN|EHOSTUNREACH|08...|57P0.|53300|P100[128]|P1017|P2024)$/;
const OUTAGE_MESSAGE =
  /Connection terminated|connection error|timeout exceeded when trying to connect|terminating connection|the database system is|reach database server|closed the connection|Unable to start a transaction/;

/** Whether Postgres was away or overloaded, so that the same request may work later. */
export function isOutage(error: unknown): boolean {
  if (!(error instanceof Object)) return false;
  const { cause } = error as { cause?: unknown };
  return OUTAGE_CODE.test(codeOf(error) ?? '') || OUTAGE_MESSAGE.test(messageOf(error)) || isOutage(cause);
}
