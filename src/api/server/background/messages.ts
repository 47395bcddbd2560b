// What a server and its background processes say to each other.
import type { SubscribePayload } from 'graphql-ws';
import type { BackendSettings } from '../../../services/shared/backend.js';

/** Other users of the machine can reach a loopback port, and must not get round the server's limits by it. */
export const SECRET_HEADER = 'pipewright-secret';
export const SOCKET_OPERATION_PATH = '/socket-operation';

export interface Start extends Omit<BackendSettings, 'log'> {
  secret: string;
  logLevel: string;
}

/** Where it listens, and then the errors that it has sent to clients since its last report. */
export type Report = { port: number } | { errors: { labels: { code?: string | number }; value: number }[] };

/** A socket's query, or one event of its subscription, which the server has checked. */
export interface SocketOperation extends Pick<SubscribePayload, 'query' | 'operationName' | 'variables'> {
  event?: unknown;
}
