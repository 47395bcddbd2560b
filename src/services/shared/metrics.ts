// Labels come from fixed sets, never from what a client sends.
import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';
import type { Backend } from './backend.js';

const registry = new Registry();
const registers = [registry];
collectDefaultMetrics({ register: registry });

function gauge<Label extends string>(name: string, help: string, labelNames: Label[] = []): Gauge<Label> {
  return new Gauge({ name: `pipewright_${name}`, help, labelNames, registers });
}

export const metrics = {
  requests: new Histogram({
    name: 'pipewright_http_request_duration_seconds',
    help: 'HTTP requests, by route and status code',
    labelNames: ['route', 'status'],
    registers,
  }),
  errors: new Counter({
    name: 'pipewright_graphql_errors_total',
    help: 'GraphQL errors sent to clients, by code',
    labelNames: ['code'],
    registers,
  }),
  backgroundRequests: new Counter({
    name: 'pipewright_background_requests_total',
    help: 'Requests and events handed to a background process',
    registers,
  }),
  attempts: new Histogram({
    name: 'pipewright_job_attempt_duration_seconds',
    help: "This worker's attempts at runs and failure analyses, by how they ended",
    labelNames: ['kind', 'outcome'],
    buckets: [1, 5, 15, 60, 300, 900, 3600],
    registers,
  }),
  sockets: gauge('sockets', 'Open WebSocket connections'),
  subscriptions: gauge('subscriptions', 'Operations open on those connections'),
};

const databaseUp = gauge('database_up', 'Whether Postgres answered this scrape');
const jobs = gauge('jobs', 'Unfinished runs and failure analyses in the whole database', ['state']);
const connections = gauge('database_connections', "This process's pool", ['state']);
const listeners = gauge('notification_listeners', 'Subscriptions and jobs that wait for a notification');

/** In Prometheus's text format. */
export async function scrape({ db, pool, hub }: Backend): Promise<{ type: string; text: string }> {
  connections.set({ state: 'busy' }, pool.totalCount - pool.idleCount);
  connections.set({ state: 'idle' }, pool.idleCount);
  connections.set({ state: 'awaited' }, pool.waitingCount);
  listeners.set(hub.listenerCount());
  const counts = await db.job.count({ select: { _all: true, attemptToken: true } }).catch(() => undefined);
  databaseUp.set(counts ? 1 : 0);
  jobs.reset();
  if (counts) jobs.set({ state: 'queued' }, counts._all - counts.attemptToken);
  if (counts) jobs.set({ state: 'running' }, counts.attemptToken);
  return { type: registry.contentType, text: await registry.metrics() };
}
