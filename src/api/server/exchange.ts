import { randomUUID } from 'node:crypto';
import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from 'node:http';
import type { Backend } from '../../services/shared/backend.js';
import { metrics } from '../../services/shared/metrics.js';
import { presentError, refusal, statusOf, type Trace } from './errors.js';

/** One HTTP request in hand. */
export interface Exchange extends Trace {
  request: IncomingMessage;
  response: ServerResponse;
  url: URL;
  /** Aborts when the answer has been sent, or the client has gone. */
  closed: AbortSignal;
  /** Added to the request's line in the log. */
  facts: { userId?: string; operation?: string; isMutation?: boolean };
  /** By the background process that answered it. */
  isLogged?: boolean;
}

export interface Route {
  /** Logged in place of the path, which may hold a secret. */
  name: string;
  matches(path: string): boolean;
  methods: string[];
  handle(exchange: Exchange): Promise<void> | void;
}

const SLOW_SECONDS = 1;
const REQUEST_ID = /^[\w.-]{1,64}$/;

export function traceOf({ log }: Backend, request: IncomingMessage): Trace {
  const given = String(request.headers['x-request-id'] ?? '');
  const requestId = REQUEST_ID.test(given) ? given : randomUUID();
  return { requestId, log: log.child({ requestId }) };
}

export function sendText(response: ServerResponse, status: number, text: string, headers?: OutgoingHttpHeaders): void {
  response.writeHead(status, { 'content-type': 'text/plain; charset=utf-8', 'cache-control': 'no-store', ...headers });
  response.end(text);
}

function sendError(exchange: Exchange, error: unknown): void {
  const { response } = exchange;
  if (response.destroyed) return;
  const shown = presentError(error, exchange);
  if (response.headersSent) return void response.destroy();
  const status = statusOf(shown);
  const retryAfter = status === 503 ? 1 : shown.extensions?.retryAfterSeconds;
  if (typeof retryAfter === 'number') response.setHeader('retry-after', retryAfter);
  sendText(response, status, JSON.stringify({ errors: [shown] }), {
    'content-type': 'application/json; charset=utf-8',
  });
}

function record(exchange: Exchange, route: string): void {
  const { request, response, log, facts } = exchange;
  const stopTimer = metrics.requests.startTimer();
  response.once('close', () => {
    const status = response.writableFinished ? response.statusCode : 499;
    const seconds = stopTimer({ route, status });
    if (exchange.isLogged) return;
    const notable = facts.isMutation || status >= 400 || seconds > SLOW_SECONDS;
    log[notable ? 'info' : 'debug']({ method: request.method, route, status, seconds, ...facts }, 'Request');
  });
}

/** Answers one request by the first route that matches. It never rejects. */
export async function dispatch(
  backend: Backend,
  routes: Route[],
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const url = new URL(`http://server/${(request.url ?? '').replace(/^\//, '')}`);
  const closing = new AbortController();
  response.once('close', () => closing.abort());
  const exchange = { ...traceOf(backend, request), request, response, url, closed: closing.signal, facts: {} };
  const route = routes.find((candidate) => candidate.matches(url.pathname));
  record(exchange, route?.name ?? 'none');
  response.setHeader('x-request-id', exchange.requestId).setHeader('x-content-type-options', 'nosniff');
  try {
    if (!route) throw refusal('NOT_FOUND', 'There is nothing at this address.');
    if (!route.methods.includes(request.method ?? '')) {
      response.setHeader('allow', route.methods.join(', '));
      throw refusal('METHOD_NOT_ALLOWED', `Use ${route.methods.join(' or ')} here.`);
    }
    await route.handle(exchange);
  } catch (error) {
    sendError(exchange, error);
  }
}
