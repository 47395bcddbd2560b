// graphql-ws closes the whole socket when a hook throws, so here every failure is returned as an operation's errors.
import {
  execute,
  getOperationAST,
  GraphQLError,
  locatedError,
  OperationTypeNode,
  parse,
  subscribe,
  type DocumentNode,
  type ExecutionArgs,
} from 'graphql';
import { makeServer, type Context as Connection, type Server, type SubscribePayload } from 'graphql-ws';
import type { IncomingMessage } from 'node:http';
import { metrics } from '../../services/shared/metrics.js';
import { schema } from '../schema.js';
import { presentError, refusal, type Trace } from './errors.js';
import { admit, type Gateway } from './gateway.js';
import { operationErrors, withCode } from './operation-check.js';

export interface Peer extends Trace {
  request: IncomingMessage;
  closed: Promise<unknown>;
  /** Known once it has greeted. */
  caller?: string;
  /** For each open operation, by id: gives back its place among the user's subscriptions. */
  releases: Map<string, () => void>;
}

const GREETING_MILLISECONDS = 10_000;

type PeerConnection = Connection<Record<string, unknown> | undefined, Peer>;
type CallerArgs = ExecutionArgs & { caller: string };

function authorizationOf({ connectionParams: given }: PeerConnection): string | undefined {
  const value = given?.authorization ?? given?.Authorization;
  return typeof value === 'string' ? value : undefined;
}

function parseWithin(maxTokens: number, query: string): DocumentNode {
  try {
    return parse(query, { maxTokens });
  } catch (error) {
    throw withCode('GRAPHQL_PARSE_FAILED', locatedError(error, undefined));
  }
}

function release({ releases }: Peer, id: string): void {
  releases.get(id)?.();
  if (releases.delete(id)) metrics.subscriptions.dec();
}

/** The token is checked again for each operation, because a socket outlives it. */
async function prepare(
  gateway: Gateway,
  connection: PeerConnection,
  id: string,
  payload: SubscribePayload,
): Promise<CallerArgs | GraphQLError[]> {
  const { limits } = gateway.backend;
  const { extra: peer } = connection;
  const { context, caller } = await admit(gateway, peer.request, authorizationOf(connection));
  if (!context.actor) return [refusal('UNAUTHENTICATED', 'The token of this connection is no longer valid.')];
  const { operationName, variables } = payload;
  const document = parseWithin(limits.maxTokens, payload.query);
  const errors = operationErrors(schema, limits, { document, operationName, variables });
  if (errors.length > 0) return errors;
  if (getOperationAST(document, operationName)?.operation === OperationTypeNode.MUTATION) {
    return [refusal('BAD_REQUEST', 'Send mutations over HTTP.')];
  }
  release(peer, id);
  peer.releases.set(id, gateway.callers.hold(caller, 'subscriptions'));
  metrics.subscriptions.inc();
  return { schema, document, operationName, variableValues: variables, contextValue: context, caller };
}

export function socketProtocol(gateway: Gateway): Server<Peer> {
  const { callers } = gateway;
  const inTurn = <T>(args: ExecutionArgs, run: (args: ExecutionArgs) => T | Promise<T>): Promise<T> =>
    callers.inTurn((args as CallerArgs).caller, async () => run(args));
  return makeServer<Record<string, unknown> | undefined, Peer>({
    connectionInitWaitTimeout: GREETING_MILLISECONDS,
    async onConnect(connection) {
      const { request, closed } = connection.extra;
      const { context, caller } = await admit(gateway, request, authorizationOf(connection));
      connection.extra.caller = caller;
      if (context.actor) void closed.then(callers.hold(caller, 'sockets'));
      return Boolean(context.actor);
    },
    onSubscribe: (connection, id, payload) =>
      prepare(gateway, connection, id, payload).catch((error: unknown) => [locatedError(error, undefined)]),
    execute: (args) => inTurn(args, execute),
    subscribe: (args) => inTurn(args, subscribe),
    onNext: ({ extra }, _id, _payload, _args, { data, errors }) => ({
      data,
      errors: errors?.map((error) => presentError(error, extra)),
    }),
    onError: ({ extra }, _id, _payload, errors) => errors.map((error) => presentError(error, extra)),
    onComplete: ({ extra }, id) => release(extra, id),
  });
}
