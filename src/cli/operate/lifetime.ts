import type { Logger } from 'pino';
import { startEmbedded, type Postgres } from '../../db/embedded/embedded-postgres.js';
import { SetupError } from '../../db/setup-error.js';
import { closeBackend, openBackend, type Backend } from '../../services/shared/backend.js';
import { createLog } from '../../services/shared/log.js';
import { readSettings, type Settings } from './settings.js';

/** Under the 30 s that orchestrators wait before they kill. */
const SHUTDOWN_MILLISECONDS = 25_000;

/** What an operating command has started, to be stopped in reverse however the command ends. */
export class Lifetime {
  private readonly endings: (() => Promise<void>)[] = [];

  constructor(
    readonly settings: Settings,
    readonly log: Logger,
  ) {}

  atEnd(ending: () => Promise<void>): void {
    this.endings.unshift(ending);
  }

  /** Returns the URL of the database. `join` may offer the embedded one that another process runs. */
  async postgres(join?: (dataFolder: string) => Postgres | undefined): Promise<string> {
    const { databaseUrl, dataFolder } = this.settings;
    if (databaseUrl) return databaseUrl;
    const onTrouble = (message: string): void => this.log.error(message);
    const postgres = join?.(dataFolder) ?? (await startEmbedded(dataFolder, { onTrouble }));
    this.atEnd(() => postgres.stop());
    return postgres.url;
  }

  async backend(url: string, poolSize: number): Promise<Backend> {
    const { limits, openId, tileServer } = this.settings;
    const backend = await openBackend({ url, poolSize, limits, openId, tileServer, log: this.log });
    this.atEnd(() => closeBackend(backend));
    return backend;
  }

  async end(): Promise<void> {
    setTimeout(() => {
      this.log.error('Gave up waiting for a clean stop');
      process.exit(1);
    }, SHUTDOWN_MILLISECONDS).unref();
    for (const ending of this.endings)
      await ending().catch((error: unknown) => this.log.error({ err: error }, 'Stopping failed'));
  }
}

/** Resolves at the first signal to stop. Later ones are ignored, because npm passes Ctrl-C on a second time. */
export function stopSignal(): Promise<void> {
  // A closed terminal or pipe must not cut the shutdown short.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
  return new Promise((resolve) =>
    ['SIGINT', 'SIGTERM', 'SIGHUP'].forEach((signal) => process.on(signal, () => resolve())),
  );
}

/** Runs a command that needs the database, and ends the process. */
export async function operate(command: (lifetime: Lifetime) => Promise<void>): Promise<never> {
  let lifetime: Lifetime | undefined;
  try {
    const settings = readSettings();
    lifetime = new Lifetime(settings, createLog(settings.logLevel));
    await command(lifetime);
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    console.error(`pipewright: ${error.message}`);
    process.exitCode = 1;
  } finally {
    await lifetime?.end();
  }
  // The queue may still be retrying against a Postgres that has gone.
  process.exit();
}
