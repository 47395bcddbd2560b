import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, test } from '@jest/globals';
import { notify } from '../../../src/db/notifications.js';
import { accessTopic, follow, whileAllowed } from '../../../src/services/shared/follow.js';
import { useDatabase } from '../../support/database.ts';

const backend = useDatabase();
const END = { done: true, value: undefined };
const silence = () => follow(backend.hub, 'silence', async () => ({ items: [] }));

test('stored items come first, then those that a notification announces, then the end', async () => {
  const store = { items: [1, 2], done: false };
  const items = follow(backend.hub, 'topic', async () => ({ ...store, items: store.items.splice(0) }));
  expect([(await items.next()).value, (await items.next()).value]).toEqual([1, 2]);
  const parked = items.next();
  await nextTurn();
  Object.assign(store, { items: [3], done: true });
  await notify(backend.db, 'topic');
  expect([(await parked).value, await items.next()]).toEqual([3, END]);
  expect(backend.hub.listenerCount()).toBe(0);
});

test('nothing is read ahead of a consumer that has stopped taking', async () => {
  let reads = 0;
  const items = follow(backend.hub, 'busy', async () => ({ items: [++reads] }));
  await items.next();
  const heard = new Promise((resolve) => {
    const unlisten = backend.hub.listen('busy', () => resolve(unlisten()));
  });
  await notify(backend.db, 'busy');
  await heard;
  await nextTurn();
  expect(reads).toBe(1);
  await items.return();
});

test('ending a parked iterator frees it and leaves no listener', async () => {
  const items = whileAllowed(silence(), backend.hub, 'user', async () => {});
  const parked = items.next();
  expect(backend.hub.listenerCount()).toBe(2);
  await items.return();
  expect(await parked).toEqual(END);
  expect(backend.hub.listenerCount()).toBe(0);
});

test('an outage is waited out, and any other failure ends the iterator', async () => {
  const failures = [Object.assign(new Error('away'), { code: 'ECONNREFUSED' }), new Error('broken')];
  const items = follow(backend.hub, 'topic', () => Promise.reject(failures.shift()));
  await expect(items.next()).rejects.toThrow('broken');
  expect(backend.hub.listenerCount()).toBe(0);
});

test('a loss of access ends a silent subscription with the error of the check', async () => {
  let allowed = true;
  const parked = whileAllowed(
    silence(),
    backend.hub,
    'user',
    async () => allowed || Promise.reject(new Error('revoked')),
  ).next();
  await nextTurn();
  allowed = false;
  await Promise.all([expect(parked).rejects.toThrow('revoked'), notify(backend.db, accessTopic('user'))]);
  expect(backend.hub.listenerCount()).toBe(0);
});
