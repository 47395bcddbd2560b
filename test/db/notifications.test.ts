import { expect, test } from '@jest/globals';
import { notify } from '../../src/db/notifications.js';
import { useDatabase } from '../support/database.ts';

const backend = useDatabase();
const woken = (topic) =>
  new Promise<void>((resolve) => {
    const unlisten = backend.hub.listen(topic, () => (unlisten(), resolve()));
  });

test('a listener is woken by a commit on its topic, and not by a rollback or another topic', async () => {
  const wakes: string[] = [];
  const unlisten = ['kept', 'undone', 'quiet'].map((topic) => backend.hub.listen(topic, () => wakes.push(topic)));
  const kept = woken('kept');
  const undone = backend.db.$transaction((tx) => notify(tx, 'undone').then(() => Promise.reject(new Error('undo'))));
  await expect(undone).rejects.toThrow('undo');
  await backend.db.$transaction((tx) => notify(tx, 'kept'));
  await kept;
  expect(wakes).toEqual(['kept']);
  unlisten.forEach((stop) => stop());
  expect(backend.hub.listenerCount()).toBe(0);
});

test('listeners are woken when a lost connection is back, and hear what follows', async () => {
  const reconnected = woken('topic');
  const ended = await backend.db.$queryRaw`
    SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = current_database() AND query ILIKE 'LISTEN%'`;
  expect(ended).toHaveLength(1);
  await reconnected;
  await Promise.all([woken('topic'), notify(backend.db, 'topic')]);
});
