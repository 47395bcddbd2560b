import { listen } from '../../api/server/listener.js';
import { serveApi } from '../../api/server/server.js';
import { migrate } from '../../db/migrate.js';
import { firstStart } from '../../services/setup/first-start.js';
import { stopSignal, type Lifetime } from './lifetime.js';
import { addWorker } from './work.js';

export interface ServeOptions {
  worker: boolean;
  demo?: boolean;
}

const SAFE_TOKEN_LENGTH = 16;
const FIRST_QUERY =
  '{ viewer { teams(first: 1) { nodes { runs { nodes { status scenarioVersion { scenario { name } } design { cost { total } } } } } } } }';

function greeting(url: string, { token, setupPath }: { token?: string; setupPath?: string }): string {
  return [
    `Pipewright is ready at ${url}`,
    '',
    ...(setupPath ? [`Set up the administrator:  ${url}${setupPath}`] : []),
    `Explore the API:           ${url}/graphiql`,
    ...(token ? [`API token, shown once:     ${token}`] : []),
    '',
    `curl ${url}/graphql -H "Authorization: Bearer ${token ?? 'YOUR_API_TOKEN'}" -H 'Content-Type: application/json' \\`,
    `  -d '${JSON.stringify({ query: FIRST_QUERY })}'`,
    '',
  ].join('\n');
}

export async function serve(lifetime: Lifetime, { worker, demo = false }: ServeOptions): Promise<void> {
  const stopped = stopSignal();
  const { settings } = lifetime;
  if (settings.adminToken && settings.adminToken.length < SAFE_TOKEN_LENGTH) {
    lifetime.log.warn('PIPEWRIGHT_ADMIN_TOKEN is short enough to guess.');
  }
  const listener = await listen(settings.host, settings.port);
  const url = await lifetime.postgres();
  await migrate(url);
  const backend = await lifetime.backend(url, settings.poolSize);
  const access = await firstStart(backend, { adminToken: settings.adminToken, demo });
  lifetime.atEnd(async () => access.demoFilled);
  lifetime.atEnd(await serveApi(backend, listener, settings));
  if (worker) await addWorker(lifetime, url);
  console.log(greeting(listener.url, access));
  await stopped;
}
