import type { Backend } from '../../services/shared/backend.js';
import { handleDownload } from '../download.js';
import { Background } from './background/processes.js';
import { Callers } from './callers.js';
import { dashboardRoute } from './dashboard.js';
import { dispatch, type Route } from './exchange.js';
import { guarded, type ApiRoute, type Gateway } from './gateway.js';
import { graphqlRoute } from './graphql-http.js';
import { acceptSockets } from './graphql-socket.js';
import type { Listener } from './listener.js';
import { answerPlaced } from './placement.js';
import { probeRoutes } from './probes.js';
import { exportRoute, importRoute } from './transfers.js';

export interface ServerSettings extends Pick<Gateway, 'corsOrigins' | 'trustedProxies'> {
  metricsToken?: string;
  pingMilliseconds?: number;
  dashboardFolder?: string;
}

const GOODBYE_MILLISECONDS = 1000;

function downloadRoute(gateway: Gateway): ApiRoute {
  return {
    name: '/downloads',
    matches: (path) => path.startsWith('/downloads/'),
    methods: ['GET'],
    handle(exchange, admitted) {
      const send = (): Promise<number> => handleDownload(admitted.context, exchange.request, exchange.response);
      return gateway.callers.inTurn(admitted.caller, () => answerPlaced(gateway, exchange, admitted, send));
    },
  };
}

/** Those that a background process serves too. */
export async function apiRoutes(gateway: Gateway): Promise<Route[]> {
  return [await graphqlRoute(gateway), downloadRoute(gateway)].map((route) => guarded(gateway, route));
}

/** Serves the API and the dashboard on the listener. Returns the function that drains and closes it. */
export async function serveApi(
  backend: Backend,
  listener: Listener,
  settings: ServerSettings,
): Promise<() => Promise<void>> {
  const background = new Background(backend);
  const gateway = { ...settings, backend, background, callers: new Callers(backend.limits) };
  const routes = [
    ...(await apiRoutes(gateway)),
    guarded(gateway, exportRoute(gateway)),
    guarded(gateway, importRoute),
    ...probeRoutes(backend, settings.metricsToken),
    dashboardRoute(settings.dashboardFolder, backend.tileServer),
  ];
  const sockets = acceptSockets(listener.server, gateway, settings.pingMilliseconds);
  listener.serve((request, response) => void dispatch(backend, routes, request, response));
  return async () => {
    sockets.dismiss();
    const deadline = setTimeout(() => sockets.terminate(), GOODBYE_MILLISECONDS);
    await listener.close();
    clearTimeout(deadline);
    await background.close();
  };
}
