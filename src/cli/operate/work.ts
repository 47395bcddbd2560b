import { dispatch } from '../../api/server/exchange.js';
import { listen } from '../../api/server/listener.js';
import { probeRoutes } from '../../api/server/probes.js';
import { joinEmbedded, type Postgres } from '../../db/embedded/embedded-postgres.js';
import { migrate } from '../../db/migrate.js';
import { SetupError } from '../../db/setup-error.js';
import type { Backend } from '../../services/shared/backend.js';
import { startWorker } from '../../worker/worker.js';
import { stopSignal, type Lifetime } from './lifetime.js';

/** Beside one for each job: the queue's listener, its polling, and recovery. */
const SPARE_CONNECTIONS = 3;

/** A worker has its own pool, so that no rush of requests can delay its heartbeats. */
export async function addWorker(lifetime: Lifetime, url: string): Promise<Backend> {
  const backend = await lifetime.backend(url, lifetime.settings.concurrency + SPARE_CONNECTIONS);
  const worker = startWorker(backend, lifetime.settings);
  lifetime.atEnd(() => worker.stop());
  return backend;
}

function serversPostgres(dataFolder: string): Postgres {
  const postgres = joinEmbedded(dataFolder);
  if (postgres) return postgres;
  throw new SetupError(`No server is running in ${dataFolder}. Start \`pipewright serve\` first, or set DATABASE_URL.`);
}

export async function work(lifetime: Lifetime): Promise<void> {
  const stopped = stopSignal();
  const { host, workerPort, metricsToken, concurrency } = lifetime.settings;
  const listener = workerPort === undefined ? undefined : await listen(host, workerPort);
  if (listener) lifetime.atEnd(() => listener.close());
  const url = await lifetime.postgres(serversPostgres);
  await migrate(url);
  const backend = await addWorker(lifetime, url);
  const routes = probeRoutes(backend, metricsToken);
  listener?.serve((request, response) => void dispatch(backend, routes, request, response));
  console.log(`The worker is ready for ${concurrency} ${concurrency === 1 ? 'run' : 'runs'} at a time.`);
  await stopped;
}
