import type { Backend } from '../../services/shared/backend.js';
import { handleDownload } from '../download.js';
import { Callers } from './callers.js';
import { dashboardRoute } from './dashboard.js';
import { dispatch } from './exchange.js';
import { guarded, type ApiRoute, type Gateway } from './gateway.js';
import { graphqlRoute } from './graphql-http.js';
import { acceptSockets } from './graphql-socket.js';
import type { Listener } from './listener.js';
import { probeRoutes } from './probes.js';

export interface ServerSettings extends Pick<Gateway, 'corsOrigins' | 'trustedProxies'> {
  metricsToken?: string;
  pingMilliseconds?: number;
  dashboardFolder?: string;
}

const GOODBYE_MILLISECONDS = 1000;

function downloadRoute({ callers }: Gateway): ApiRoute {
  return {
    name: '/downloads',
    matches: (path) => path.startsWith('/downloads/'),
    methods: ['GET'],
    async handle({ request, response, closed }, { caller, context }) {
      const send = (): Promise<number> => handleDownload(context, request, response);
      callers.chargeAnswer(caller, await callers.inTurn(caller, () => callers.bounded(caller, closed, send)));
    },
  };
}

/** Serves the API and the dashboard on the listener. Returns the function that drains and closes it. */
export async function serveApi(
  backend: Backend,
  listener: Listener,
  settings: ServerSettings,
): Promise<() => Promise<void>> {
  const gateway = { ...settings, backend, callers: new Callers(backend.limits) };
  const routes = [
    guarded(gateway, await graphqlRoute(gateway)),
    guarded(gateway, downloadRoute(gateway)),
    ...probeRoutes(backend, settings.metricsToken),
    dashboardRoute(settings.dashboardFolder),
  ];
  const sockets = acceptSockets(listener.server, gateway, settings.pingMilliseconds);
  listener.serve((request, response) => void dispatch(backend, routes, request, response));
  return async () => {
    sockets.dismiss();
    const deadline = setTimeout(() => sockets.terminate(), GOODBYE_MILLISECONDS);
    await listener.close();
    clearTimeout(deadline);
  };
}
