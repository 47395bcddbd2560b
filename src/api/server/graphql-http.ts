import { ApolloServer, HeaderMap, type ApolloServerPlugin, type GraphQLResponse } from '@apollo/server';
import * as disabled from '@apollo/server/plugin/disabled';
import { OperationTypeNode, type GraphQLError } from 'graphql';
import { AsyncLocalStorage } from 'node:async_hooks';
import { spend } from '../../db/statement-scope.js';
import type { Backend } from '../../services/shared/backend.js';
import type { Context } from '../context.js';
import { schema } from '../schema.js';
import { presentError, refusal } from './errors.js';
import type { Exchange } from './exchange.js';
import type { Attempt } from './foreground.js';
import type { Admitted, ApiRoute, Gateway } from './gateway.js';
import { parseJson, payForJson, readJsonBytes } from './json-body.js';
import { checkOperation } from './operation-check.js';
import { answerPlaced } from './placement.js';

interface InHand {
  exchange: Exchange;
  attempt?: Attempt;
}

// Apollo's formatError is told nothing of the request.
const inHand = new AsyncLocalStorage<InHand>();
const requestInHand = (): InHand => inHand.getStore() as InHand;

function refused(errors: GraphQLError[], exchange: Exchange): GraphQLResponse {
  const singleResult = { errors: errors.map((error) => presentError(error, exchange)) };
  return { http: { status: 400, headers: new HeaderMap() }, body: { kind: 'single', singleResult } };
}

function checkingPlugin({ limits }: Backend): ApolloServerPlugin<Context> {
  return {
    requestDidStart: () =>
      Promise.resolve({
        responseForOperation({ document, operation, request }) {
          const { exchange, attempt } = requestInHand();
          exchange.facts.operation = operation?.name?.value.slice(0, 100);
          exchange.facts.isMutation = operation?.operation === OperationTypeNode.MUTATION;
          const checked = checkOperation(schema, limits, { ...request, document });
          const errors = Array.isArray(checked) ? checked : [];
          if (operation?.operation === OperationTypeNode.SUBSCRIPTION) {
            errors.push(refusal('BAD_REQUEST', 'Subscribe over a WebSocket to this address, with graphql-ws.'));
          }
          if (exchange.facts.isMutation && 'cost' in checked) attempt?.commitTo(checked.cost);
          return Promise.resolve(errors.length > 0 || attempt?.moved ? refused(errors, exchange) : null);
        },
      }),
  };
}

async function startApollo(backend: Backend): Promise<ApolloServer<Context>> {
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
    formatError(formatted, error) {
      const { exchange, attempt } = requestInHand();
      return attempt?.moved ? formatted : presentError(error, exchange);
    },
    plugins: [
      checkingPlugin(backend),
      disabled.ApolloServerPluginLandingPageDisabled(),
      disabled.ApolloServerPluginCacheControlDisabled(),
      disabled.ApolloServerPluginUsageReportingDisabled(),
      disabled.ApolloServerPluginSchemaReportingDisabled(),
    ],
  });
  await apollo.start();
  return apollo;
}

function readBody({ limits }: Backend, { request }: Exchange, signedIn: boolean): Promise<Buffer[] | undefined> {
  if (request.method !== 'POST') return Promise.resolve(undefined);
  const maxBytes = Math.min(limits.maxBodyBytes, signedIn ? Infinity : limits.maxMessageBytes);
  return readJsonBytes(
    request,
    maxBytes,
    `The limit for a body is ${maxBytes} bytes${signedIn ? '' : ' without a valid token'}.`,
  );
}

/** Returns the length of the answer. */
async function answer(
  apollo: ApolloServer<Context>,
  { exchange, attempt }: InHand,
  context: Context,
  bytes?: Buffer[],
): Promise<number> {
  const { request, response, url } = exchange;
  payForJson(bytes ?? []);
  const body = bytes && parseJson(bytes);
  const { query } = (body ?? {}) as { query?: unknown };
  spend(typeof query === 'string' ? query.length : url.search.length);
  const headers = new HeaderMap(Object.entries(request.headers).map(([name, value]) => [name, String(value)]));
  const httpGraphQLRequest = { method: request.method ?? '', headers, search: url.search, body };
  const result = await inHand.run({ exchange, attempt }, () =>
    apollo.executeHTTPGraphQLRequest({ httpGraphQLRequest, context: () => Promise.resolve(context) }),
  );
  if (attempt?.moved) return 0;
  if (result.body.kind !== 'complete') throw new Error('graphql 16 does not deliver in parts.');
  const length = Buffer.byteLength(result.body.string);
  const own = { 'cache-control': 'no-store', 'content-length': length };
  response.writeHead(result.status ?? 200, { ...Object.fromEntries(result.headers), ...own });
  response.end(result.body.string);
  return length;
}

export async function graphqlRoute(gateway: Gateway): Promise<ApiRoute> {
  const { backend, callers } = gateway;
  const apollo = await startApollo(backend);
  return {
    name: '/graphql',
    matches: (path) => path === '/graphql',
    methods: ['GET', 'POST'],
    async handle(exchange: Exchange, admitted: Admitted) {
      const { context, caller } = admitted;
      // A user's large body waits for its turn unread. Strangers may share an address, so theirs hold up no turn.
      const small = context.actor ? undefined : await readBody(backend, exchange, false);
      const serve = async (): Promise<void> => {
        if (exchange.response.destroyed) return;
        const body = context.actor ? await readBody(backend, exchange, true) : small;
        const work = (attempt?: Attempt): Promise<number> => answer(apollo, { exchange, attempt }, context, body);
        await answerPlaced(gateway, exchange, admitted, work, body);
      };
      await callers.inTurn(caller, serve, Number(exchange.request.headers['content-length']));
    },
  };
}
