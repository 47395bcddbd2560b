// Where a request is answered: here while it is light, and otherwise from its start again in a background process.
import type { IncomingHttpHeaders, IncomingMessage, OutgoingHttpHeaders } from 'node:http';
import { pipeline } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { serialize } from 'node:v8';
import { SOCKET_OPERATION_PATH, type SocketOperation } from './background/messages.js';
import type { Background } from './background/processes.js';
import { refusal, type Trace } from './errors.js';
import type { Exchange } from './exchange.js';
import { Attempt } from './foreground.js';
import type { Admitted, Gateway } from './gateway.js';

/** Of admitting and answering any request. */
const REQUEST_WORK = 300;
const OF_ONE_CONNECTION = ['connection', 'keep-alive', 'transfer-encoding', 'upgrade', 'expect'];

/** It is given no attempt in a background process, which has nowhere to move it. */
type Work<T> = (attempt?: Attempt) => T | Promise<T>;

interface Placing<T> {
  here: Work<T>;
  there: (background: Background) => Promise<T>;
  hasBegunToAnswer?: () => boolean;
}

async function place<T>(gateway: Gateway, caller: string, gone: AbortSignal, placing: Placing<T>): Promise<T> {
  const { callers, background } = gateway;
  const { here, there, hasBegunToAnswer } = placing;
  if (!background) return callers.bounded(caller, gone, here);
  const circumstances = { hasWorkInBackground: background.isServing(caller), hasBegunToAnswer };
  const attempt = new Attempt(callers.foreground, caller, circumstances);
  try {
    attempt.spend(REQUEST_WORK);
    const result = await callers.bounded(caller, gone, () => here(attempt), attempt);
    if (!attempt.moved) return result;
  } catch (error) {
    if (!attempt.moved) throw error;
  }
  return there(background);
}

function passedOn(headers: IncomingHttpHeaders): OutgoingHttpHeaders {
  return Object.fromEntries(Object.entries(headers).filter(([name]) => !OF_ONE_CONNECTION.includes(name)));
}

function origin({ context }: Admitted, { requestId }: Trace): OutgoingHttpHeaders {
  return { 'x-forwarded-for': context.clientAddress, 'x-request-id': requestId };
}

/** Returns the length of the answer, without waiting for a slow reader. */
function relay(answer: IncomingMessage, exchange: Exchange): number {
  exchange.isLogged = true;
  pipeline(answer, exchange.response.writeHead(answer.statusCode ?? 500, passedOn(answer.headers)), () => {});
  return Number(answer.headers['content-length'] ?? 0);
}

/**
 * Answers a request of one of `apiRoutes`, and charges the length that `work` returns. Until it has sent its headers or
 * committed its attempt, `work` may be cut short and done again, so it must change nothing before then.
 */
export async function answerPlaced(
  gateway: Gateway,
  exchange: Exchange,
  admitted: Admitted,
  work: Work<number>,
  body: Buffer[] = [],
): Promise<void> {
  const { request, response, closed: signal } = exchange;
  const { caller } = admitted;
  const length = await place(gateway, caller, signal, {
    here: work,
    hasBegunToAnswer: () => response.headersSent,
    async there(background) {
      const size = body.reduce((sum, chunk) => sum + chunk.length, 0);
      const headers = { ...passedOn(request.headers), ...origin(admitted, exchange), 'content-length': size };
      const errand = { method: request.method, path: request.url, headers, body, signal };
      return relay(await background.ask(caller, errand), exchange);
    },
  });
  gateway.callers.chargeAnswer(caller, length);
}

export interface SocketRequest extends Admitted, Trace {
  authorization?: string;
  operation: SocketOperation;
  ended: AbortSignal;
}

/** What `work` returns, or the JSON that a background process has made of the same operation. */
export function executePlaced<T>(gateway: Gateway, request: SocketRequest, work: Work<T>): Promise<T | Buffer> {
  const { caller, authorization, operation, ended: signal } = request;
  return place<T | Buffer>(gateway, caller, signal, {
    here: work,
    async there(background) {
      const headers = { authorization, ...origin(request, request) };
      const errand = { method: 'POST', path: SOCKET_OPERATION_PATH, headers, body: [serialize(operation)], signal };
      const answer = await background.ask(caller, errand);
      // A refusal has the form of a result too.
      return buffer(answer).catch(() => {
        throw refusal('SERVICE_UNAVAILABLE', 'The answer was cut short. Try again.');
      });
    },
  });
}
