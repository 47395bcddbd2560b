// graphql-ws closes the whole socket when a hook throws, so here every failure is returned as an operation's errors.
import {
  createSourceEventStream,
  execute,
  getOperationAST,
  GraphQLError,
  locatedError,
  OperationTypeNode,
  parse,
  type DocumentNode,
  type ExecutionArgs,
  type ExecutionResult,
} from 'graphql';
import { makeServer, type Context as Connection, type Server, type SubscribePayload } from 'graphql-ws';
import type { IncomingMessage } from 'node:http';
import { metrics } from '../../services/shared/metrics.js';
import { schema } from '../schema.js';
import { presentError, presentResult, refusal, type Trace } from './errors.js';
import { admit, type Gateway } from './gateway.js';
import { checkOperation, withCode } from './operation-check.js';
import type { OperationIds } from './operation-ids.js';
import { executePlaced, type SocketRequest } from './placement.js';

export interface Peer extends Trace {
  request: IncomingMessage;
  closed: Promise<unknown>;
  /** Known once it has greeted. */
  caller?: string;
  operations: OperationIds;
}

const GREETING_MILLISECONDS = 10_000;
const END = { done: true, value: undefined } as const;

type PeerConnection = Connection<Record<string, unknown> | undefined, Peer>;
type CallerArgs = ExecutionArgs & { request: SocketRequest; substitute: (payload: Buffer) => void };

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

/** The token is checked again for each operation, because a socket outlives it. */
async function prepare(
  gateway: Gateway,
  connection: PeerConnection,
  id: string,
  payload: SubscribePayload,
): Promise<CallerArgs | GraphQLError[]> {
  const { limits } = gateway.backend;
  const { extra: peer } = connection;
  const authorization = authorizationOf(connection);
  const { context, caller } = await admit(gateway, peer.request, authorization);
  if (!context.actor) return [refusal('UNAUTHENTICATED', 'The token of this connection is no longer valid.')];
  const { query, operationName, variables } = payload;
  await gateway.callers.paceDocument(caller, query.length);
  const document = parseWithin(limits.maxTokens, query);
  const checked = checkOperation(schema, limits, { document, operationName, variables });
  if (Array.isArray(checked)) return checked;
  if (getOperationAST(document, operationName)?.operation === OperationTypeNode.MUTATION) {
    return [refusal('BAD_REQUEST', 'Send mutations over HTTP.')];
  }
  const ended = peer.operations.endOf(id);
  if (ended.aborted) return [refusal('BAD_REQUEST', 'The operation has ended.')];
  const release = gateway.callers.hold(caller, 'subscriptions');
  metrics.subscriptions.inc();
  ended.addEventListener('abort', () => (release(), metrics.subscriptions.dec()));
  const { requestId, log } = peer;
  const operation = { query, operationName, variables };
  return {
    schema,
    document,
    operationName,
    variableValues: variables,
    contextValue: context,
    request: { context, caller, requestId, log, authorization, operation, ended },
    substitute: (json) => peer.operations.substitute(id, json),
  };
}

async function executeBounded(gateway: Gateway, args: CallerArgs): Promise<ExecutionResult> {
  const request = { ...args.request, operation: { ...args.request.operation, event: args.rootValue } };
  try {
    const result = await executePlaced(gateway, request, () => execute(args));
    if (!Buffer.isBuffer(result)) return result;
    args.substitute(result);
    return {};
  } catch (error) {
    return { errors: [locatedError(error, undefined)] };
  }
}

/** As graphql's `subscribe`, but each event is a request of its own, so that waiting for one meets no deadline. */
async function subscribeBounded(
  gateway: Gateway,
  args: CallerArgs,
): Promise<AsyncIterableIterator<ExecutionResult> | ExecutionResult> {
  const source = await createSourceEventStream(args);
  if (!(Symbol.asyncIterator in source)) return source;
  const events = source[Symbol.asyncIterator]();
  const results: AsyncIterableIterator<ExecutionResult> = {
    async next() {
      const event = await events.next();
      return event.done ? END : { value: await executeBounded(gateway, { ...args, rootValue: event.value }) };
    },
    return: async () => (await events.return?.(), END),
    [Symbol.asyncIterator]() {
      return this;
    },
  };
  return results;
}

export function socketProtocol(gateway: Gateway): Server<Peer> {
  const { callers } = gateway;
  const inTurn = <T>(args: CallerArgs, run: (gateway: Gateway, args: CallerArgs) => Promise<T>): Promise<T> =>
    callers.inTurn(args.request.caller, () => run(gateway, args));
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
    execute: (args) => inTurn(args as CallerArgs, executeBounded),
    subscribe: (args) => inTurn(args as CallerArgs, subscribeBounded),
    onNext: ({ extra }, _id, _payload, _args, result) => presentResult(result, extra),
    onError: ({ extra }, _id, _payload, errors) => errors.map((error) => presentError(error, extra)),
  });
}
