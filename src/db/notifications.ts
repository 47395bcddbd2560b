// A notification carries only its topic. Whoever is woken reads the database, so a lost one loses nothing.
import type { ConnectionOptions } from 'node:tls';
import pg from 'pg';
import postgres from 'postgres';
import type { Transaction } from './client.js';
import { connectionSettings } from './connection.js';
import { messageOf, SetupError } from './setup-error.js';

export interface Hub {
  /** Also wakes after a reconnect, for what was missed. Returns the function that stops listening. */
  listen(topic: string, wake: () => void): () => void;
  listenerCount(): number;
  close(): Promise<void>;
}

const CHANNEL = 'pipewright';
const RECONNECT_SECONDS = 0.5;

/** Reaches every process when the transaction commits. */
export async function notify(tx: Transaction, topic: string): Promise<void> {
  await tx.$executeRaw`SELECT pg_notify(${CHANNEL}, ${topic})`;
}

/** What pg makes of a URL and the PG variables. Its types leave this out. */
interface ConnectionParameters {
  host: string;
  port: number;
  user: string;
  password: string | null;
  database: string;
  ssl: boolean | ConnectionOptions;
  sslnegotiation?: 'postgres' | 'direct';
  options?: string;
  application_name: string;
}

/** The two packages read a URL differently, `sslmode` above all, so the listener is given the pool's reading. */
function listenerSettings(url: string): postgres.Options<Record<string, never>> {
  const settings = connectionSettings(url);
  const client = new pg.Client(settings) as pg.Client & { connectionParameters: ConnectionParameters };
  const { host, port, user, password, database, ssl, sslnegotiation, options, application_name } =
    client.connectionParameters;
  return {
    host: [host],
    port: [port],
    user,
    password: password ?? undefined,
    database,
    // pg hides the key from a spread.
    ssl: typeof ssl === 'object' ? { ...ssl, key: ssl.key } : Boolean(ssl),
    sslnegotiation,
    connection: { application_name, ...(options && { options }) },
    connect_timeout: Number(settings.connectionTimeoutMillis) / 1000,
    keep_alive: Number(settings.keepAliveInitialDelayMillis) / 1000,
    backoff: () => RECONNECT_SECONDS,
    onnotice: () => {},
  };
}

export async function openHub(url: string): Promise<Hub> {
  const topics = new Map<string, Set<() => void>>();
  const wakeAll = (topic: string): void => [...(topics.get(topic) ?? [])].forEach((wake) => wake());
  const sql = postgres(listenerSettings(url));
  const close = (): Promise<void> => sql.end({ timeout: 0 });
  try {
    await sql.listen(CHANNEL, wakeAll, () => [...topics.keys()].forEach(wakeAll));
  } catch (error) {
    await close();
    throw new SetupError(`Cannot listen to Postgres: ${messageOf(error)}`);
  }
  return {
    listen(topic, wake) {
      const listeners = topics.get(topic) ?? new Set();
      const own = (): void => wake();
      topics.set(topic, listeners.add(own));
      return () => {
        if (listeners.delete(own) && listeners.size === 0) topics.delete(topic);
      };
    },
    listenerCount: () => [...topics.values()].reduce((count, listeners) => count + listeners.size, 0),
    close,
  };
}
