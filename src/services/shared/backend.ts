import type { Pool } from 'pg';
import type { Logger } from 'pino';
import { createDatabase, createPool, type Database } from '../../db/client.js';
import { openHub, type Hub } from '../../db/notifications.js';
import type { Limits } from './limits.js';

/** What every service works with. One for each process. */
export interface Backend {
  db: Database;
  /** The connections under `db`. */
  pool: Pool;
  hub: Hub;
  limits: Limits;
  log: Logger;
}

export interface BackendSettings extends Pick<Backend, 'limits' | 'log'> {
  url: string;
  poolSize: number;
}

/** The database must have been migrated. */
export async function openBackend({ url, poolSize, limits, log }: BackendSettings): Promise<Backend> {
  const pool = createPool(url, poolSize);
  return { db: createDatabase(pool), pool, hub: await openHub(url), limits, log };
}

export async function closeBackend({ db, pool, hub }: Backend): Promise<void> {
  await hub.close();
  await db.$disconnect();
  await pool.end();
}
