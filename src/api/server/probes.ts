import { createHash, timingSafeEqual } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Backend } from '../../services/shared/backend.js';
import { scrape } from '../../services/shared/metrics.js';
import { refusal } from './errors.js';
import { sendText, type Route } from './exchange.js';

const READY_MILLISECONDS = 3000;

function probe(name: string, handle: Route['handle']): Route {
  return { name, matches: (path) => path === name, methods: ['GET', 'HEAD'], handle };
}

function isSameSecret(a: string, b: string): boolean {
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
  return timingSafeEqual(digest(a), digest(b));
}

function databaseAnswers({ control }: Backend): Promise<boolean> {
  const answer = control.query('SELECT 1').then(Boolean, () => false);
  return Promise.race([answer, sleep(READY_MILLISECONDS, false, { ref: false })]);
}

export function probeRoutes(backend: Backend, metricsToken?: string): Route[] {
  return [
    probe('/livez', ({ response }) => sendText(response, 200, 'live\n')),
    probe('/readyz', async ({ response }) => {
      if (await databaseAnswers(backend)) sendText(response, 200, 'ready\n');
      else sendText(response, 503, 'The database is unavailable.\n');
    }),
    probe('/metrics', async ({ request, response }) => {
      if (metricsToken && !isSameSecret(request.headers.authorization ?? '', `Bearer ${metricsToken}`)) {
        throw refusal('UNAUTHENTICATED', 'Send the metrics token as a bearer token.');
      }
      const { type, text } = await scrape(backend);
      sendText(response, 200, text, { 'content-type': type });
    }),
  ];
}
