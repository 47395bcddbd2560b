// Processes of low priority that serve the same routes as this one, on loopback, for requests too heavy to answer here.
import { fork, type ChildProcess } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { Agent, request as httpRequest, type IncomingMessage, type OutgoingHttpHeaders } from 'node:http';
import { constants, getPriority, setPriority } from 'node:os';
import { Readable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import type { Backend } from '../../../services/shared/backend.js';
import { metrics } from '../../../services/shared/metrics.js';
import { refusal } from '../errors.js';
import { SECRET_HEADER, type Report, type Start } from './messages.js';

export interface Errand {
  method?: string;
  path?: string;
  headers: OutgoingHttpHeaders;
  body?: Buffer[];
  /** Ends the request, and with it its statements. */
  signal: AbortSignal;
}

const ENTRY = fileURLToPath(new URL('./entry.js', import.meta.url));
const IDLE_MILLISECONDS = 5 * 60_000;
const IDLE_SOCKET_MILLISECONDS = 5000;

function startOf({ pool: { options }, limits, log, openId, tileServer }: Backend, secret: string): Start {
  return {
    secret,
    url: options.connectionString ?? '',
    poolSize: Math.min(options.max, limits.maxConcurrentRequests + 2),
    logLevel: log.level,
    openId: openId?.settings,
    tileServer,
    limits: {
      ...limits,
      // Postgres does not run them at low priority.
      maxCallerConnections: Math.ceil(limits.maxCallerConnections / 2),
      // The server has counted each request.
      maxRequestsPerMinute: Number.MAX_SAFE_INTEGER,
    },
  };
}

class BackgroundProcess {
  /** The caller of each request in hand. */
  readonly callers: string[] = [];
  /** Whose networks and runs it is likely to hold. */
  lastCaller = '';
  readonly ended: Promise<unknown>;
  private readonly child: ChildProcess;
  private readonly port: Promise<number>;
  private readonly secret = randomBytes(32).toString('hex');
  private readonly agent = new Agent({ keepAlive: true, timeout: IDLE_SOCKET_MILLISECONDS });
  private idle?: NodeJS.Timeout;

  constructor(private readonly backend: Backend) {
    const child = (this.child = fork(ENTRY, { execArgv: [], stdio: ['ignore', 'ignore', 'inherit', 'ipc'] }));
    this.ended = once(child, 'exit').then(
      ([code, signal]) => code !== 0 && backend.log.error({ code, signal }, 'A background process ended'),
      (error: unknown) => backend.log.error({ err: error }, 'A background process did not start'),
    );
    this.port = new Promise((resolve, reject) => {
      void this.ended.then(() => reject(new Error('The background process has ended.')));
      child.on('message', (report: Report) => {
        if ('port' in report) resolve(report.port);
        else for (const { labels, value } of report.errors) metrics.errors.inc(labels, value);
      });
    });
    if (child.pid === undefined) return;
    // From here and at once, since on Linux it reaches only the threads that start afterwards.
    setPriority(child.pid, Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL));
    child.send(startOf(backend, this.secret), () => {});
  }

  get isOpen(): boolean {
    return this.child.connected;
  }

  async ask(caller: string, { headers, body = [], ...errand }: Errand): Promise<IncomingMessage> {
    this.callers.push((this.lastCaller = caller));
    clearTimeout(this.idle);
    try {
      const address = { host: '127.0.0.1', port: await this.port, agent: this.agent };
      const request = httpRequest({ ...errand, ...address, headers: { ...headers, [SECRET_HEADER]: this.secret } });
      Readable.from(body).pipe(request);
      const answer = await new Promise<IncomingMessage>((resolve, reject) =>
        request.on('response', resolve).on('error', reject),
      );
      return answer.once('close', () => this.leave(caller));
    } catch (error) {
      this.leave(caller);
      if (!errand.signal.aborted) this.backend.log.warn({ err: error }, 'A background process did not answer');
      throw refusal('SERVICE_UNAVAILABLE', 'The process that had this request stopped. Try again, or ask for less.');
    }
  }

  stop(): void {
    clearTimeout(this.idle);
    this.agent.destroy();
    if (this.isOpen) this.child.disconnect();
  }

  private leave(caller: string): void {
    this.callers.splice(this.callers.indexOf(caller), 1);
    if (this.callers.length === 0) this.idle = setTimeout(() => this.stop(), IDLE_MILLISECONDS).unref();
  }
}

/** A caller uses one process at a time, and has it to itself while there are enough. */
export class Background {
  private readonly processes = new Set<BackgroundProcess>();

  constructor(private readonly backend: Backend) {}

  isServing(caller: string): boolean {
    return this.open().some(({ callers }) => callers.includes(caller));
  }

  /** Resolves when the answer begins. It must then be read or destroyed. */
  ask(caller: string, errand: Errand): Promise<IncomingMessage> {
    metrics.backgroundRequests.inc();
    return this.processFor(caller).ask(caller, errand);
  }

  async close(): Promise<void> {
    await Promise.all([...this.processes].map((one) => (one.stop(), one.ended)));
  }

  private open(): BackgroundProcess[] {
    return [...this.processes].filter(({ isOpen }) => isOpen);
  }

  private processFor(caller: string): BackgroundProcess {
    const open = this.open().sort((a, b) => a.callers.length - b.callers.length);
    const idle = open.filter(({ callers }) => callers.length === 0);
    const chosen =
      open.find(({ callers }) => callers.includes(caller)) ??
      idle.find(({ lastCaller }) => lastCaller === caller) ??
      idle.at(0);
    return chosen ?? (open.length < this.backend.limits.maxBackgroundProcesses ? this.start() : open[0]);
  }

  private start(): BackgroundProcess {
    const started = new BackgroundProcess(this.backend);
    this.processes.add(started);
    void started.ended.then(() => this.processes.delete(started));
    return started;
  }
}
