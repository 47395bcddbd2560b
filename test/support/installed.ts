import { spawnSync } from 'node:child_process';
import { test } from '@jest/globals';

/** `test`, or where the program is missing a skipped one that says so. */
export const testWith = (program: string) =>
  spawnSync(program, ['-v']).error
    ? (title, ...rest) => test.skip(`${title} (needs ${program})`, ...rest)
    : (...all) => test(...all);
