import { afterAll, beforeAll } from '@jest/globals';
import { pino } from 'pino';
import { closeBackend, openBackend, type Backend } from '../../src/services/shared/backend.js';
import { DEFAULT_LIMITS, type Limits } from '../../src/services/shared/limits.js';

/** The URL of a new database on a real Postgres. */
export async function newDatabase(kind: 'migrated' | 'empty' = 'migrated') {
  const response = await fetch(`${process.env.TEST_DATABASE_SERVICE}/${kind}`);
  if (!response.ok) throw new Error(await response.text());
  return response.text();
}

/** A test's requests come far faster than a user's, and a background process takes a second to start. */
export const TEST_LIMITS = { ...DEFAULT_LIMITS, maxForegroundWork: Infinity };

/** Logs only errors, unless LOG_LEVEL says otherwise. */
export function testBackend(
  url: string,
  limits: Partial<Limits> = {},
  log = pino({ level: process.env.LOG_LEVEL ?? 'error' }),
) {
  return openBackend({ url, poolSize: 10, limits: { ...TEST_LIMITS, ...limits }, log });
}

/** A migrated database for this file or `describe` block. The fields are there once the tests start. */
export function useDatabase(limits: Partial<Limits> = {}) {
  const backend = {} as Backend & { url: string };
  beforeAll(async () => {
    const url = await newDatabase();
    Object.assign(backend, { url }, await testBackend(url, limits));
  });
  afterAll(() => backend.db && closeBackend(backend));
  return backend;
}
