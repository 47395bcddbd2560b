// What HTTP and the socket share: who is calling, from where, and whether they may.
import type { IncomingMessage } from 'node:http';
import type { Backend } from '../../services/shared/backend.js';
import { createContext, type Context } from '../context.js';
import type { Background } from './background/processes.js';
import type { Callers } from './callers.js';
import type { Exchange, Route } from './exchange.js';

export interface Gateway {
  backend: Backend;
  callers: Callers;
  /** Absent in a background process. */
  background?: Background;
  /** Whose pages may call the API, beside the server's own. */
  corsOrigins: string[];
  /** How many proxies in front of us each add to X-Forwarded-For. */
  trustedProxies: number;
}

export interface Admitted {
  context: Context;
  caller: string;
}

function addressOf({ trustedProxies }: Gateway, request: IncomingMessage): string {
  const forwarded = String(request.headers['x-forwarded-for'] ?? '').split(',');
  return (trustedProxies > 0 && forwarded.at(-trustedProxies)?.trim()) || (request.socket.remoteAddress ?? '');
}

/** Identifies the caller and counts the request against their rate. */
export async function admit(gateway: Gateway, request: IncomingMessage, authorization?: string): Promise<Admitted> {
  const clientAddress = addressOf(gateway, request);
  const context = await createContext(gateway.backend, clientAddress, authorization);
  const caller = context.actor?.userId ?? context.link?.id ?? clientAddress;
  gateway.callers.admit(caller);
  return { context, caller };
}

/** Browsers apply no CORS to sockets, so the server does. Other clients send no origin. */
export function mayOpenSocket({ corsOrigins }: Gateway, { headers: { origin, host } }: IncomingMessage): boolean {
  return origin === undefined || corsOrigins.includes(origin) || URL.parse(origin)?.host === host;
}

function allowOrigin({ corsOrigins }: Gateway, { request, response }: Exchange): void {
  const { origin } = request.headers;
  response.setHeader('vary', 'origin');
  if (origin === undefined || !corsOrigins.includes(origin)) return;
  response.setHeader('access-control-allow-origin', origin);
  // Client libraries add headers of their own.
  response.setHeader('access-control-allow-headers', request.headers['access-control-request-headers'] ?? '');
  response.setHeader(
    'access-control-expose-headers',
    'content-disposition, pipewright-warnings, retry-after, x-request-id',
  );
  response.setHeader('access-control-max-age', 600);
}

export interface ApiRoute extends Omit<Route, 'handle'> {
  handle(exchange: Exchange, admitted: Admitted): Promise<void>;
}

/** Puts CORS and the rate limit in front of a route. */
export function guarded(gateway: Gateway, route: ApiRoute): Route {
  return {
    ...route,
    methods: [...route.methods, 'OPTIONS'],
    async handle(exchange) {
      const { request, response, facts } = exchange;
      allowOrigin(gateway, exchange);
      if (request.method === 'OPTIONS') return void response.writeHead(204).end();
      const admitted = await admit(gateway, request, request.headers.authorization);
      facts.userId = admitted.context.actor?.userId;
      await route.handle(exchange, admitted);
    },
  };
}
