// A thread that repeats one query until it is terminated, which drops its connections, and posts each outcome.
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { parentPort, workerData } from 'node:worker_threads';
import WebSocket from 'ws';

const { url, token, body, overSocket, atOnce } = workerData;
const headers = { 'content-type': 'application/json', authorization: `Bearer ${token}` };
const REFUSED_PAUSE_MILLISECONDS = 100;
/** Errors come first or last in an answer. A real caller would parse the rest on a machine of its own. */
const END_BYTES = 2000;

async function overHttp() {
  const response = await fetch(`${url}/graphql`, { method: 'POST', headers, body });
  return Buffer.from(await response.arrayBuffer());
}

async function overNewSocket() {
  const socket = new WebSocket(`${url.replace('http', 'ws')}/graphql`, 'graphql-transport-ws');
  await once(socket, 'open');
  socket.send(JSON.stringify({ type: 'connection_init', payload: headers }));
  await once(socket, 'message');
  socket.send(`{"id":"1","type":"subscribe","payload":${body}}`);
  const [answer] = await once(socket, 'message');
  socket.close();
  return answer;
}

async function repeat() {
  for (;;) {
    const answer = await (overSocket ? overNewSocket() : overHttp());
    const code = /"code":"(\w+)"/.exec(`${answer.subarray(0, END_BYTES)}${answer.subarray(-END_BYTES)}`)?.[1];
    parentPort.postMessage(code ?? 'whole');
    if (code) await sleep(REFUSED_PAUSE_MILLISECONDS);
  }
}

await Promise.all(Array.from({ length: atOnce }, repeat));
