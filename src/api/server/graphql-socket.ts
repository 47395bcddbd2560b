import { CloseCode, handleProtocols, type Server } from 'graphql-ws';
import type { Server as HttpServer, IncomingMessage } from 'node:http';
import { WebSocketServer, type WebSocket } from 'ws';
import { metrics } from '../../services/shared/metrics.js';
import { presentError } from './errors.js';
import { traceOf } from './exchange.js';
import { mayOpenSocket, type Gateway } from './gateway.js';
import { OperationIds } from './operation-ids.js';
import { socketProtocol, type Peer } from './socket-protocol.js';

/** A peer that has not answered one ping by the next has vanished, or has stopped reading. */
const PING_MILLISECONDS = 15_000;
const GOING_AWAY = 1001;
const TRY_AGAIN_LATER = 1013;
const LONGEST_REASON_BYTES = 123;

function keepAlive(socket: WebSocket, milliseconds: number): void {
  let answered = true;
  const timer = setInterval(() => {
    if (!answered) return socket.terminate();
    answered = false;
    socket.ping();
  }, milliseconds);
  socket.on('pong', () => (answered = true)).once('close', () => clearInterval(timer));
}

/** ws throws at a reason that does not fit in the frame. */
function closeWith(socket: WebSocket, code?: number, reason = ''): void {
  const { read } = new TextEncoder().encodeInto(reason, new Uint8Array(LONGEST_REASON_BYTES));
  socket.close(code, reason.slice(0, read));
}

function closeWithError(socket: WebSocket, peer: Peer, error: unknown): void {
  const { message, extensions } = presentError(error, peer);
  const passing = ['SERVICE_UNAVAILABLE', 'RATE_LIMITED', 'LIMIT_EXCEEDED'].includes(String(extensions?.code));
  closeWith(socket, passing ? TRY_AGAIN_LATER : CloseCode.InternalServerError, message);
}

function serve(gateway: Gateway, protocol: Server<Peer>, socket: WebSocket, request: IncomingMessage): void {
  const closed = new Promise((resolve) => socket.once('close', resolve));
  const close = (code?: number, reason?: string): void => closeWith(socket, code, reason);
  const operations = new OperationIds(close);
  const peer: Peer = { ...traceOf(gateway.backend, request), request, closed, operations };
  const fail = (error: unknown): void => closeWithError(socket, peer, error);
  const onClose = protocol.opened(
    {
      protocol: socket.protocol,
      // It resolves once the system has taken the data, so a subscription goes no faster than its reader.
      async send(text) {
        const data = operations.outward(text);
        if (data === undefined) return;
        await new Promise((resolve) => socket.send(data, { binary: false }, resolve));
        if (peer.caller) await gateway.callers.pace(peer.caller, data.length);
      },
      close,
      onMessage(hear) {
        const take = async (data: Buffer): Promise<void> => {
          const text = operations.inward(data.toString());
          if (text !== undefined) await hear(text);
        };
        socket.on('message', (data: Buffer) => void take(data).catch(fail));
      },
    },
    peer,
  );
  metrics.sockets.inc();
  socket.on('error', (error) => peer.log.info({ reason: error.message }, 'A socket failed'));
  socket.once('close', (code, reason) => {
    metrics.sockets.dec();
    operations.endAll();
    onClose(code, reason.toString()).catch(fail);
  });
}

export interface Sockets {
  /** Tells clients to connect again, to another server or to this one once it is back. */
  dismiss(): void;
  terminate(): void;
}

export function acceptSockets(server: HttpServer, gateway: Gateway, pingMilliseconds = PING_MILLISECONDS): Sockets {
  const protocol = socketProtocol(gateway);
  const sockets = new WebSocketServer({
    noServer: true,
    path: '/graphql',
    maxPayload: gateway.backend.limits.maxMessageBytes,
    handleProtocols,
    verifyClient: ({ req }, done) => done(mayOpenSocket(gateway, req), 403),
  });
  server.on('upgrade', (request, stream, head) => {
    sockets.handleUpgrade(request, stream, head, (socket) => {
      keepAlive(socket, pingMilliseconds);
      serve(gateway, protocol, socket, request);
    });
  });
  return {
    dismiss() {
      sockets.close();
      sockets.clients.forEach((socket) => socket.close(GOING_AWAY, 'The server is stopping.'));
    },
    terminate: () => sockets.clients.forEach((socket) => socket.terminate()),
  };
}
