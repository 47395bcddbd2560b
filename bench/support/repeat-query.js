// A thread that repeats one query until it is terminated, which drops its connections, and posts each outcome.
import { setTimeout as sleep } from 'node:timers/promises';
import { parentPort, workerData } from 'node:worker_threads';

const { url, token, query, atOnce } = workerData;
const headers = { 'content-type': 'application/json', authorization: `Bearer ${token}` };
const REFUSED_PAUSE_MILLISECONDS = 100;

async function repeat() {
  for (;;) {
    const response = await fetch(`${url}/graphql`, { method: 'POST', headers, body: JSON.stringify({ query }) });
    const code = /"code":"(\w+)"/.exec(await response.text())?.[1];
    parentPort.postMessage(code ?? 'whole');
    if (code) await sleep(REFUSED_PAUSE_MILLISECONDS);
  }
}

await Promise.all(Array.from({ length: atOnce }, repeat));
