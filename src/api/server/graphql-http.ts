import { ApolloServer, HeaderMap, type ApolloServerPlugin, type GraphQLResponse } from '@apollo/server';
import * as disabled from '@apollo/server/plugin/disabled';
import { OperationTypeNode, type GraphQLError } from 'graphql';
import { AsyncLocalStorage } from 'node:async_hooks';
import type { Backend } from '../../services/shared/backend.js';
import type { Context } from '../context.js';
import { schema } from '../schema.js';
import { presentError, refusal } from './errors.js';
import type { Exchange } from './exchange.js';
import type { Admitted, ApiRoute, Gateway } from './gateway.js';
import { readJson } from './json-body.js';
import { operationErrors } from './operation-check.js';

// Apollo's formatError is told nothing of the request.
const inHand = new AsyncLocalStorage<Exchange>();

function refused(errors: GraphQLError[], exchange: Exchange): GraphQLResponse {
  const singleResult = { errors: errors.map((error) => presentError(error, exchange)) };
  return { http: { status: 400, headers: new HeaderMap() }, body: { kind: 'single', singleResult } };
}

function checkingPlugin({ limits }: Backend, exchangeInHand: () => Exchange): ApolloServerPlugin<Context> {
  return {
    requestDidStart: () =>
      Promise.resolve({
        responseForOperation({ document, operation, request }) {
          const exchange = exchangeInHand();
          exchange.facts.operation = operation?.name?.value.slice(0, 100);
          exchange.facts.isMutation = operation?.operation === OperationTypeNode.MUTATION;
          const errors = operationErrors(schema, limits, { ...request, document });
          if (operation?.operation === OperationTypeNode.SUBSCRIPTION) {
            errors.push(refusal('BAD_REQUEST', 'Subscribe over a WebSocket to this address, with graphql-ws.'));
          }
          return Promise.resolve(errors.length > 0 ? refused(errors, exchange) : null);
        },
      }),
  };
}

async function startApollo(backend: Backend): Promise<ApolloServer<Context>> {
  const exchangeInHand = (): Exchange => inHand.getStore() as Exchange;
  const apollo = new ApolloServer<Context>({
    schema,
    logger: backend.log,
    parseOptions: { maxTokens: backend.limits.maxTokens },
    // The plugin validates, by the same steps as the socket.
    dangerouslyDisableValidation: true,
    // Only a header authenticates, and no other site can make a browser send it.
    csrfPrevention: false,
    introspection: true,
    persistedQueries: false,
    stopOnTerminationSignals: false,
    includeStacktraceInErrorResponses: false,
    formatError: (_, error) => presentError(error, exchangeInHand()),
    plugins: [
      checkingPlugin(backend, exchangeInHand),
      disabled.ApolloServerPluginLandingPageDisabled(),
      disabled.ApolloServerPluginCacheControlDisabled(),
      disabled.ApolloServerPluginUsageReportingDisabled(),
      disabled.ApolloServerPluginSchemaReportingDisabled(),
    ],
  });
  await apollo.start();
  return apollo;
}

function readBody({ limits }: Backend, { request }: Exchange, signedIn: boolean): Promise<unknown> {
  if (request.method !== 'POST') return Promise.resolve(undefined);
  const maxBytes = Math.min(limits.maxBodyBytes, signedIn ? Infinity : limits.maxMessageBytes);
  return readJson(
    request,
    maxBytes,
    `The limit for a body is ${maxBytes} bytes${signedIn ? '' : ' without a valid token'}.`,
  );
}

/** Returns the length of the answer. */
async function answer(
  apollo: ApolloServer<Context>,
  exchange: Exchange,
  context: Context,
  body: unknown,
): Promise<number> {
  const { request, response, url } = exchange;
  const headers = new HeaderMap(Object.entries(request.headers).map(([name, value]) => [name, String(value)]));
  const httpGraphQLRequest = { method: request.method ?? '', headers, search: url.search, body };
  const result = await inHand.run(exchange, () =>
    apollo.executeHTTPGraphQLRequest({ httpGraphQLRequest, context: () => Promise.resolve(context) }),
  );
  if (result.body.kind !== 'complete') throw new Error('graphql 16 does not deliver in parts.');
  response.writeHead(result.status ?? 200, { ...Object.fromEntries(result.headers), 'cache-control': 'no-store' });
  response.end(result.body.string);
  return result.body.string.length;
}

export async function graphqlRoute({ backend, callers }: Gateway): Promise<ApiRoute> {
  const apollo = await startApollo(backend);
  return {
    name: '/graphql',
    matches: (path) => path === '/graphql',
    methods: ['GET', 'POST'],
    async handle(exchange: Exchange, { context, caller }: Admitted) {
      // A user's large body waits for its turn unread. Strangers may share an address, so theirs hold up no turn.
      const small = context.actor ? undefined : await readBody(backend, exchange, false);
      await callers.inTurn(caller, async () => {
        if (exchange.response.destroyed) return;
        const body = context.actor ? await readBody(backend, exchange, true) : small;
        const length = await callers.bounded(caller, exchange.closed, () => answer(apollo, exchange, context, body));
        callers.chargeAnswer(caller, length);
      });
    },
  };
}
