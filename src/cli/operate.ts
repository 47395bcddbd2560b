// The commands that need the database. Their code loads only when one runs, which keeps the others quick to start.
import { Command } from 'commander';
import type { Lifetime } from './operate/lifetime.js';
import type { ServeOptions } from './operate/serve.js';

const SETTINGS_HELP = `
Main settings, from the environment (docs/install.md leads to them all):
  DATABASE_URL            a Postgres to use; unset, an embedded one
  PIPEWRIGHT_DATA_DIR     the embedded one's folder (default: .pipewright)`;

const SERVER_HELP = `${SETTINGS_HELP}
  PORT, HOST              where to listen (default: 4000, 127.0.0.1)
  PIPEWRIGHT_ADMIN_TOKEN  the first administrator's API token; unset, one is made and shown`;

async function run(command: (lifetime: Lifetime) => Promise<void>): Promise<void> {
  // graphql makes slow checks for developers unless it sees this when it loads.
  process.env.NODE_ENV ??= 'production';
  const { operate } = await import('./operate/lifetime.js');
  await operate(command);
}

export function serveCommand(): Command {
  return new Command('serve')
    .description('run the GraphQL server and the dashboard, with a worker inside')
    .option('--no-worker', 'leave the solving to separate workers')
    .option('--demo', 'at first start, design the thesis examples in a demo project')
    .addHelpText('after', SERVER_HELP)
    .action((options: ServeOptions) =>
      run(async (lifetime) => (await import('./operate/serve.js')).serve(lifetime, options)),
    );
}

export function workerCommand(): Command {
  return new Command('worker')
    .description("solve a server's queued runs")
    .addHelpText('after', SETTINGS_HELP)
    .action(() => run(async (lifetime) => (await import('./operate/work.js')).work(lifetime)));
}

export function backupCommand(): Command {
  return new Command('backup')
    .description('write the whole database to a file, while the server runs or not')
    .argument('<file>', 'the file to write or replace')
    .addHelpText('after', SETTINGS_HELP)
    .action((file: string) => run(async (lifetime) => (await import('./operate/backups.js')).backUpTo(lifetime, file)));
}

export function restoreCommand(): Command {
  return new Command('restore')
    .description('fill a new data folder or an empty database from a backup')
    .argument('<file>', 'a file that `pipewright backup` wrote')
    .addHelpText('after', SETTINGS_HELP)
    .action((file: string) =>
      run(async (lifetime) => (await import('./operate/backups.js')).restoreFrom(lifetime, file)),
    );
}
