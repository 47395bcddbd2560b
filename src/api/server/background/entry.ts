// The entry of a background process. It authenticates each request itself, and trusts the server only for the address.
import { execute, parse } from 'graphql';
import { once } from 'node:events';
import { buffer } from 'node:stream/consumers';
import { deserialize } from 'node:v8';
import { hashOf } from '../../../services/accounts/credentials.js';
import { closeBackend, openBackend } from '../../../services/shared/backend.js';
import { createLog } from '../../../services/shared/log.js';
import { metrics } from '../../../services/shared/metrics.js';
import { schema } from '../../schema.js';
import { Callers } from '../callers.js';
import { presentResult } from '../errors.js';
import { dispatch, sendText } from '../exchange.js';
import { guarded, type ApiRoute, type Gateway } from '../gateway.js';
import { listen } from '../listener.js';
import { apiRoutes } from '../server.js';
import { SECRET_HEADER, SOCKET_OPERATION_PATH, type Report, type SocketOperation, type Start } from './messages.js';

/** For a change that is still being stored when the server has gone. */
const GOODBYE_MILLISECONDS = 10_000;

const report = (message: Report): void => void (process.connected && process.send?.(message, () => {}));

async function reportErrors(): Promise<void> {
  const { values } = await metrics.errors.get();
  metrics.errors.reset();
  if (values.length > 0) report({ errors: values });
}

function socketOperationRoute({ callers }: Gateway): ApiRoute {
  return {
    name: SOCKET_OPERATION_PATH,
    matches: (path) => path === SOCKET_OPERATION_PATH,
    methods: ['POST'],
    async handle(exchange, { caller, context }) {
      const { query, operationName, variables, event } = deserialize(await buffer(exchange.request)) as SocketOperation;
      const args = { schema, document: parse(query), operationName, variableValues: variables, rootValue: event };
      const result = await callers.bounded(caller, exchange.closed, () => execute({ ...args, contextValue: context }));
      exchange.response.end(JSON.stringify(presentResult(result, exchange)));
    },
  };
}

// The server decides when this process ends, and a server that dies takes it along.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => {});
process.stderr.on('error', () => {});
if (!process.connected) process.exit();
const dismissed = once(process, 'disconnect');
void dismissed.then(() => setTimeout(() => process.exit(1), GOODBYE_MILLISECONDS));

const [{ secret, logLevel, ...settings }] = (await once(process, 'message')) as [Start];
const log = createLog(logLevel).child({ background: true });
try {
  const backend = await openBackend({ ...settings, log });
  const gateway = { backend, callers: new Callers(backend.limits), corsOrigins: [], trustedProxies: 1 };
  const routes = [...(await apiRoutes(gateway)), guarded(gateway, socketOperationRoute(gateway))];
  const listener = await listen('127.0.0.1', 0);
  listener.serve((request, response) => {
    if (hashOf(String(request.headers[SECRET_HEADER])) !== hashOf(secret)) return sendText(response, 403, '');
    void dispatch(backend, routes, request, response).then(reportErrors);
  });
  report({ port: Number(new URL(listener.url).port) });
  await dismissed;
  await closeBackend(backend);
} catch (error) {
  log.error({ err: error }, 'A background process failed');
  process.exitCode = 1;
}
process.exit();
