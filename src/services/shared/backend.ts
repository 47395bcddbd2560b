import type { Pool } from 'pg';
import type { Logger } from 'pino';
import { openDatabase, type Database } from '../../db/client.js';
import { openHub, type Hub } from '../../db/notifications.js';
import { createPool, scopedPool } from '../../db/pool.js';
import type { Limits } from './limits.js';
import { OpenIdProvider, type OpenIdSettings } from './openid-provider.js';

export interface TileServer {
  urlTemplate: string;
  credit?: string;
}

/** What every service works with. One for each process. */
export interface Backend {
  db: Database;
  /** The connections under `db`. */
  pool: Pool;
  /** One more, which requests cannot take: for the readiness probe, and to end their statements. */
  control: Pool;
  hub: Hub;
  limits: Limits;
  log: Logger;
  /** Only on a server that is set up for it. */
  openId?: OpenIdProvider;
  /** Only browsers ask anything of it. */
  tileServer?: TileServer;
}

export interface BackendSettings extends Pick<Backend, 'limits' | 'log' | 'tileServer'> {
  url: string;
  poolSize: number;
  openId?: OpenIdSettings;
}

/** The database must have been migrated. */
export async function openBackend(settings: BackendSettings): Promise<Backend> {
  const { url, poolSize, limits, log, tileServer } = settings;
  const openId = settings.openId && new OpenIdProvider(settings.openId, log);
  const [pool, control] = [createPool(url, poolSize), createPool(url, 1)];
  try {
    return {
      db: await openDatabase(scopedPool(pool, control)),
      pool,
      control,
      hub: await openHub(url),
      limits,
      log,
      openId,
      tileServer,
    };
  } catch (error) {
    await pool.end();
    throw error;
  }
}

export async function closeBackend({ db, pool, control, hub }: Backend): Promise<void> {
  await hub.close();
  await db.$disconnect();
  await pool.end();
  await control.end();
}
