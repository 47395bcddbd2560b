import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { withConnection } from '../../dist/db/connection.js';
import { startEmbedded } from '../../dist/db/embedded/embedded-postgres.js';
import { startServer, startWorker, stopAll } from '../../test/support/product.js';

// One user stands in for many, so the limits on a user are lifted.
const UNLIMITED = {
  PIPEWRIGHT_MAX_CALLER_CONNECTIONS: '1000',
  PIPEWRIGHT_MAX_SOCKETS: '100000',
  PIPEWRIGHT_MAX_SUBSCRIPTIONS: '100000',
  PIPEWRIGHT_MAX_REQUESTS_PER_MINUTE: '10000000',
};

/** Gives `measure` a new database, and ways to start servers and single-thread workers on it, all on loopback. */
export async function withCluster(measure) {
  const folder = mkdtempSync(join(tmpdir(), 'pipewright-bench-'));
  const postgres = await startEmbedded(folder);
  const settings = { DATABASE_URL: postgres.url };
  async function clearUp() {
    await stopAll();
    await postgres.stop();
    rmSync(folder, { recursive: true, force: true });
  }
  let clearing;
  // Postgres does not hear Ctrl-C.
  const interrupt = () => (clearing ??= clearUp()).finally(() => process.exit(1));
  process.on('SIGINT', interrupt).on('SIGTERM', interrupt);
  try {
    return await measure({
      addServer: (flags = ['--no-worker'], limits = UNLIMITED) => startServer({ ...settings, ...limits }, flags),
      addWorker: () => startWorker({ ...settings, PIPEWRIGHT_CONCURRENCY: '1', PIPEWRIGHT_THREADS: '1' }),
      row: (sql) => withConnection(postgres.url, async (client) => (await client.query(sql)).rows[0]),
    });
  } finally {
    await (clearing ??= clearUp());
    process.off('SIGINT', interrupt).off('SIGTERM', interrupt);
  }
}

/** Resident megabytes of a process and its descendants, on Linux. */
export function megabytesOf(pid) {
  try {
    const own = Number(/VmRSS:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) / 1024;
    const lists = readdirSync(`/proc/${pid}/task`).map((task) =>
      readFileSync(`/proc/${pid}/task/${task}/children`, 'utf8'),
    );
    return (lists.join(' ').match(/\d+/g) ?? []).reduce((sum, child) => sum + megabytesOf(child), own);
  } catch {
    return 0;
  }
}
