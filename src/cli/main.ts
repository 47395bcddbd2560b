#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { setFlagsFromString } from 'node:v8';
import { InputError } from '../core/network/fault.js';
import { ImportError } from '../formats/shared/notes.js';
import { SPARING_WASM_COMPILER } from '../v8-flags.js';
import { ENGINE_VERSION } from '../version.js';
import { analyseCommand } from './analyse.js';
import { convertCommand } from './convert.js';
import { designCommand } from './design.js';
import { failuresCommand } from './failures.js';
import { fireFlowCommand } from './fire-flow.js';
import { backupCommand, restoreCommand, serveCommand, workerCommand } from './operate.js';
import { reportCommand } from './report.js';
import { EXIT, printFaults } from './support/terminal.js';
import { templateCommand } from './template.js';

const COMMANDS = [
  designCommand,
  reportCommand,
  analyseCommand,
  failuresCommand,
  fireFlowCommand,
  convertCommand,
  templateCommand,
  serveCommand,
  workerCommand,
  backupCommand,
  restoreCommand,
];

setFlagsFromString(SPARING_WASM_COMPILER);

const program = new Command('pipewright')
  .description('Least-cost design of water distribution networks')
  .version(ENGINE_VERSION)
  .exitOverride();
for (const command of COMMANDS) program.addCommand(command().exitOverride());

// A reader such as `head` may leave before the end.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

// Only the exit code is set: `process.exit` would cut off output that a pipe has not yet taken.
try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : EXIT.badInput;
  } else if (error instanceof InputError) {
    if (error instanceof ImportError) printFaults('warning', error.warnings);
    printFaults('error', error.faults);
    process.exitCode = EXIT.badInput;
  } else {
    console.error(error);
    process.exitCode = EXIT.ownFault;
  }
}
