// Export and import of a project. The file rests on disk between the client and a worker thread, so that a slow
// client holds neither a thread nor a transaction.
import { createReadStream, createWriteStream } from 'node:fs';
import { mkdtemp, rm, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { quoted } from '../../core/network/validation/place.js';
import { actorOf } from '../accounts/credentials.js';
import { chosenTeam, isMember, readable } from '../shared/access.js';
import { logActivity } from '../shared/activity.js';
import { refuseReadOnly, signedIn, type Caller } from '../shared/caller.js';
import { ConcurrencyLimit } from '../shared/concurrency-limit.js';
import { refusal } from '../shared/errors.js';
import type { Rows } from '../shared/rows.js';
import { workerTasks } from '../shared/worker-threads.js';
import { MEGABYTE, tooLarge, type Transfer } from './project-file.js';
import type { ImportedProject } from './read-project.js';

const MAX_SECONDS = 1800;
/** Half of the threads stay free for edits and comparisons. */
const TRANSFERS_AT_ONCE = 2;

const writing = workerTasks<typeof import('./write-project.js')>(
  new URL('./write-project.js', import.meta.url),
  MAX_SECONDS,
);
const reading = workerTasks<typeof import('./read-project.js')>(
  new URL('./read-project.js', import.meta.url),
  MAX_SECONDS,
);
const turns = new ConcurrencyLimit();

const inTurn = <T>(work: () => Promise<T>): Promise<T> => turns.run('server', TRANSFERS_AT_ONCE, work);

/** One at a time for each user, which bounds what they hold of the disk. */
function transferring<T>(caller: Caller, gone: AbortSignal, work: (transfer: Transfer) => Promise<T>): Promise<T> {
  return turns.run(signedIn(caller).userId, 1, async () => {
    const folder = await mkdtemp(join(tmpdir(), 'pipewright-transfer-'));
    const abandoned = new Int32Array(new SharedArrayBuffer(4)).fill(Number(gone.aborted));
    gone.addEventListener('abort', () => Atomics.store(abandoned, 0, 1));
    const databaseUrl = caller.pool.options.connectionString ?? '';
    const maxBytes = caller.limits.maxProjectFileMegabytes * MEGABYTE;
    try {
      return await work({ databaseUrl, file: join(folder, 'project'), maxBytes, abandoned });
    } finally {
      await rm(folder, { recursive: true, force: true });
    }
  });
}

/** The caller's access as it is now, since a transfer may have waited long. */
async function afterWaiting(caller: Caller): Promise<Caller> {
  return { ...caller, actor: await actorOf(caller.db, signedIn(caller).credential.secretHash) };
}

export interface ProjectFile {
  name: string;
  bytes: number;
  content: Readable;
  /** What it cannot hold. */
  warnings: string[];
}

/** The file holds nothing that a member of the team cannot read. */
async function exportable(caller: Caller, id: string): Promise<Rows['Project']> {
  signedIn(caller);
  const project = await readable(caller, 'Project', id);
  if (!isMember(caller, project.teamId)) throw refusal('FORBIDDEN', "Only the team's members may export a project.");
  return project;
}

/** The file is gone once `send` ends. */
export async function exportProject(
  caller: Caller,
  id: string,
  gone: AbortSignal,
  send: (file: ProjectFile) => Promise<void>,
): Promise<void> {
  const project = await exportable(caller, id);
  return transferring(caller, gone, async (transfer) => {
    const warnings = await inTurn(() => writing(caller, 'writeProject', transfer, project.id));
    const subject = await exportable(await afterWaiting(caller), id);
    const summary = `Exported the project ${quoted(subject.name)} to a file`;
    await logActivity(caller.db, signedIn(caller).userId, {
      action: 'projectExport',
      type: 'Project',
      subject,
      summary,
    });
    const name = `${project.name.replace(/[^\p{L}\p{M}\p{N}]+/gu, '-').replace(/^-|-$/g, '') || 'project'}.pipewright`;
    const { size: bytes } = await stat(transfer.file);
    await send({ name, bytes, warnings, content: createReadStream(transfer.file) });
  });
}

export async function importProject(
  caller: Caller,
  id: string,
  gone: AbortSignal,
  upload: AsyncIterable<Buffer>,
): Promise<ImportedProject> {
  signedIn(caller);
  refuseReadOnly(caller);
  await chosenTeam(caller, id, 'EDITOR');
  return transferring(caller, gone, async (transfer) => {
    async function* bounded(): AsyncGenerator<Buffer> {
      let bytes = 0;
      for await (const chunk of upload) {
        if ((bytes += chunk.length) > transfer.maxBytes) throw tooLarge(transfer.maxBytes);
        yield chunk;
      }
    }
    await pipeline(bounded, createWriteStream(transfer.file));
    return inTurn(async () => {
      const teamId = await chosenTeam(await afterWaiting(caller), id, 'EDITOR');
      return reading(caller, 'readProject', transfer, teamId, signedIn(caller).userId);
    });
  });
}
