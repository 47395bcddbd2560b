import type { Socket } from 'node:net';
import { afterAll, beforeAll } from '@jest/globals';
import type { Logger } from 'pino';
import { listen } from '../../src/api/server/listener.js';
import { serveApi, type ServerSettings } from '../../src/api/server/server.js';
import { closeBackend, type TileServer } from '../../src/services/shared/backend.js';
import { firstStart } from '../../src/services/setup/first-start.js';
import type { Limits } from '../../src/services/shared/limits.js';
import { startWorker } from '../../src/worker/worker.js';
import { apiClient } from './api-client.js';
import { newDatabase, testBackend } from './database.ts';
import { ADMIN_TOKEN } from './product.js';

interface TestServerOptions extends Partial<ServerSettings> {
  limits?: Partial<Limits>;
  /** False leaves runs queued. */
  worker?: boolean;
  concurrency?: number;
  demo?: boolean;
  log?: Logger;
  tileServer?: TileServer;
}

/** A server in this process, on a new database. It has the methods of `apiClient`, acting as the administrator. */
export async function startTestServer({
  limits,
  worker = true,
  concurrency = 2,
  demo = false,
  log,
  tileServer,
  ...settings
}: TestServerOptions = {}) {
  const databaseUrl = await newDatabase();
  const backend = { ...(await testBackend(databaseUrl, limits, log)), tileServer };
  const { setupPath, demoFilled } = await firstStart(backend, { adminToken: ADMIN_TOKEN, demo });
  await demoFilled;
  const listener = await listen('127.0.0.1', 0);
  const connections = new Set<Socket>();
  listener.server.on('connection', (socket) => connections.add(socket.once('close', () => connections.delete(socket))));
  const closeApi = await serveApi(backend, listener, { corsOrigins: [], trustedProxies: 0, ...settings });
  const running = worker ? startWorker(backend, { concurrency, threads: 1 }) : undefined;
  async function stop() {
    await running?.stop();
    await closeApi();
    await closeBackend(backend);
  }
  return {
    ...apiClient(listener.url, ADMIN_TOKEN),
    backend,
    databaseUrl,
    adminToken: ADMIN_TOKEN,
    setupPath,
    connections,
    stop,
  };
}

/** One such server for this file or `describe` block. The fields are there once the tests start. */
export function useServer(options?: TestServerOptions) {
  const server = {} as Awaited<ReturnType<typeof startTestServer>>;
  beforeAll(async () => void Object.assign(server, await startTestServer(options)));
  afterAll(() => server.stop?.());
  return server;
}
