import { once } from 'node:events';
import { afterEach, describe, expect, test } from '@jest/globals';
import WebSocket from 'ws';
import { appendEvents } from '../../../src/services/runs/events.js';
import { RUN_EVENTS, until } from '../../support/api-client.js';
import { startQuickRun } from '../../support/runs.ts';
import { useServer } from '../../support/server.ts';

const listeners = (server, condition) => until('listeners', () => condition(server.backend.hub.listenerCount()));

/** A bare socket that has subscribed to the run. */
async function subscriber(server, runId) {
  const socket = new WebSocket(`${server.url.replace('http', 'ws')}/graphql`, 'graphql-transport-ws');
  await once(socket, 'open');
  socket.send(JSON.stringify({ type: 'connection_init', payload: { authorization: `Bearer ${server.adminToken}` } }));
  await once(socket, 'message');
  socket.send(JSON.stringify({ id: '1', type: 'subscribe', payload: { query: RUN_EVENTS, variables: { runId } } }));
  await listeners(server, (count) => count > 0);
  return socket;
}

describe('a socket', () => {
  const server = useServer({
    worker: false,
    limits: { maxSubscriptions: 2 },
    corsOrigins: ['https://app.example.com'],
  });
  afterEach(() => listeners(server, (count) => count === 0));

  test.each([null, 'wrong'])('is closed to the token %s', async (token) => {
    await expect(server.subscribe('{ __typename }', {}, token).next()).rejects.toMatchObject({ code: 4403 });
  });

  test('opens from our own and listed origins only', async () => {
    const opens = (origin) => {
      const socket = new WebSocket(`${server.url.replace('http', 'ws')}/graphql`, 'graphql-transport-ws', { origin });
      return once(socket, 'open').then(
        () => (socket.close(), true),
        () => false,
      );
    };
    expect(await Promise.all([server.url, 'https://app.example.com', 'https://other.example.com'].map(opens))).toEqual([
      true,
      true,
      false,
    ]);
  });

  test('runs no mutation', async () => {
    const before = await server.backend.db.project.count();
    const mutation = 'mutation { projectCreate(input: { name: "By socket" }) { project { id } } }';
    await expect(server.subscribe(mutation).next()).rejects.toMatchObject([{ message: 'Send mutations over HTTP.' }]);
    expect(await server.backend.db.project.count()).toBe(before);
  });

  test("counts a user's subscriptions across connections, and gets a place back when one drops", async () => {
    const runId = await startQuickRun(server);
    const first = await subscriber(server, runId);
    const each = server.backend.hub.listenerCount();
    const second = await subscriber(server, runId);
    await listeners(server, (count) => count === 2 * each);
    await expect(server.watch(runId).ended).rejects.toMatchObject([{ extensions: { limit: 'maxSubscriptions' } }]);
    first.terminate();
    await listeners(server, (count) => count === each);
    expect((await server.subscribe('{ __typename }').next()).value).toEqual({ data: { __typename: 'Query' } });
    second.terminate();
  });

  test('may use an id again straight after completing it, and leaves no listener', async () => {
    const runId = await startQuickRun(server);
    const socket = await subscriber(server, runId);
    const each = server.backend.hub.listenerCount();
    server.backend.limits.maxSubscriptions = 100;
    const send = (id, type, payload?) => socket.send(JSON.stringify({ id, type, payload }));
    // In one packet, so that each operation is still starting when the next comes.
    socket._socket.cork();
    for (let round = 0; round < 10; round++) {
      send('2', 'complete');
      send('2', 'subscribe', { query: RUN_EVENTS, variables: { runId } });
    }
    socket._socket.uncork();
    await listeners(server, (count) => count > each);
    send('3', 'subscribe', { query: '{ viewer { teams { totalCount } } }' });
    const [answer] = await once(socket, 'message');
    const open = server.backend.hub.listenerCount();
    server.backend.limits.maxSubscriptions = 2;
    socket.terminate();
    expect([JSON.parse(answer).id, open]).toEqual(['3', 2 * each]);
  });

  test.each([1, 200])('is closed with 4409 for a second use of an open id of %i characters', async (length) => {
    const runId = await startQuickRun(server);
    const socket = await subscriber(server, runId);
    const message = { id: 'é'.repeat(length), type: 'subscribe', payload: { query: RUN_EVENTS, variables: { runId } } };
    for (const copy of [message, message]) socket.send(JSON.stringify(copy));
    const [code, reason] = await once(socket, 'close');
    expect([code, String(reason)]).toEqual([4409, expect.stringContaining('Subscriber for é')]);
  });

  test('is refused to a user who has too many, until one closes', async () => {
    const open = await subscriber(server, await startQuickRun(server));
    server.backend.limits.maxSockets = 1;
    const ask = () => server.subscribe('{ __typename }').next();
    await expect(ask()).rejects.toMatchObject({ code: 1013, reason: expect.stringContaining('1 sockets') });
    open.terminate();
    await until('a place', () => ask().catch(() => false));
    server.backend.limits.maxSockets = 100;
  });

  test('is sent events no faster than it reads them, and misses none', async () => {
    const runId = await startQuickRun(server);
    const { db } = server.backend;
    const { id } = await db.run.findFirstOrThrow({ orderBy: { createdAt: 'desc' } });
    const slow = await subscriber(server, runId);
    const sequences: number[] = [];
    slow.on('message', (text) => sequences.push(JSON.parse(text).payload.data.runEvents.sequence)).pause();
    const bulky = {
      type: 'TREE_IMPROVED',
      treesPriced: 1,
      addedLinkIds: ['x'.repeat(50_000)],
      removedLinkIds: [],
      elapsedSeconds: 0,
    };
    for (let after = 0; after < 600; after += 100) await appendEvents(db, id, after, Array(100).fill(bulky));
    const buffered = () => Math.max(...[...server.connections].map(({ writableLength }) => writableLength));
    expect(await until('the system to stop taking', buffered)).toBeLessThan(100_000);
    slow.resume();
    await until('every event', () => sequences.length >= 600);
    expect(sequences).toEqual(Array.from({ length: 600 }, (_, index) => index + 1));
    slow.terminate();
  });
});

describe('a subscriber that has vanished', () => {
  const server = useServer({ worker: false, pingMilliseconds: 1500 });

  test('is dropped, and leaves no listener', async () => {
    const socket = await subscriber(server, await startQuickRun(server));
    socket.pause();
    expect(await listeners(server, (count) => count === 0)).toBe(true);
    socket.terminate();
  });
});
