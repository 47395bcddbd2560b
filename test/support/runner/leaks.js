import { setTimeout as sleep } from 'node:timers/promises';

const CLOSING_MILLISECONDS = 5000;

// Node opens these at their first use, which would look like a leak.
void [process.stdin, process.stdout, process.stderr];

function openedSince(before) {
  const open = process.getActiveResourcesInfo();
  for (const kind of before) if (open.includes(kind)) open.splice(open.indexOf(kind), 1);
  return open;
}

/** Throws unless every socket, timer, thread and process that keeps Node alive, beyond those listed, soon ends. */
export async function refuseLeaks(before) {
  const deadline = Date.now() + CLOSING_MILLISECONDS;
  for (let open = openedSince(before); open.length > 0; open = openedSince(before)) {
    if (Date.now() > deadline) throw new Error(`This file's tests passed, but left open: ${open.join(', ')}.`);
    await sleep(10);
  }
}
