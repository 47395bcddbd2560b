import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect } from '@jest/globals';
import { town } from '../../bench/support/town.js';
import { withConnection } from '../../src/db/connection.js';
import { problemToFile } from '../../src/formats/problem-file/problem-file.js';
import { until } from './api-client.js';

export const TREE_ONLY = { method: 'THESIS', redundancy: 'NONE' };

export async function startQuickRun(api, options = {}) {
  return api.startRun(await api.upload(problemToFile(town(4))), { ...TREE_ONLY, ...options });
}

/** At one LP a tree, this town keeps the thesis's method busy for minutes. */
export async function startLongRun(api, options = {}) {
  const id = await api.startRun(await api.upload(problemToFile(town(400))), { ...TREE_ONLY, ...options });
  return { id, ...api.watch(id) };
}

export const ofType = (events, name) => events.filter(({ type }) => type === `Run${name}Event`);

/** Waits until the given attempt has reported this many feasible trees. */
export function treesOfAttempt({ events }, attempt, count = 1) {
  return until(`trees of attempt ${attempt}`, () => {
    const start = events.findIndex((event) => event.attempt === attempt);
    const trees = ofType(events.slice(start), 'TreeImproved').filter(({ cost }) => cost !== null);
    return start >= 0 && trees.length >= count && trees;
  });
}

export function expectGapless(events) {
  expect(events.map(({ sequence }) => sequence)).toEqual(events.map((_, index) => index + 1));
  expect(ofType(events, 'Finished')).toEqual([events.at(-1)]);
}

export const sql = (url, text, values?) =>
  withConnection(url, async (client) => (await client.query(text, values)).rows);

export const expireLeases = (url) => sql(url, `UPDATE "Job" SET "heartbeatAt" = "heartbeatAt" - interval '1 minute'`);

/** Returns a function that names a new path, in a private folder that goes when the tests end. */
export function useFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'pipewright-test-'));
  let count = 0;
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return () => join(folder, `${++count}`);
}
