// Jest's own test runner, with modules loaded by Node and not by Jest's sandbox. The sandbox would load the product and
// its packages anew for each file, and compile HiGHS and Prisma again, which takes longer than most files' tests.
import { createRequire, register } from 'node:module';
import { pathToFileURL } from 'node:url';
import { setFlagsFromString } from 'node:v8';
import { SPARING_WASM_COMPILER } from '../../../dist/v8-flags.js';
import { setGlobals } from './globals.js';
import { refuseLeaks } from './leaks.js';

const require = createRequire(import.meta.url);
const circus = require('jest-circus/runner').default;
const { prepareStackTrace } = Error;
let fileCount = 0;

setFlagsFromString(SPARING_WASM_COMPILER);
process.setSourceMapsEnabled(true);
register('./loader.js', import.meta.url);

/** Circus keeps one file's tests and listeners in its module and in a global. */
function freshCircus(path) {
  delete require.cache[path];
  delete globalThis[Symbol.for('EVENT_HANDLERS')];
  return require(path);
}

export default async function runFile(globalConfig, config, environment, sandbox, testPath, sendMessage) {
  // Jest's replacement knows only the source maps of its sandbox.
  Error.prepareStackTrace = prepareStackTrace;
  const runtime = Object.assign(Object.create(sandbox), {
    requireInternalModule: freshCircus,
    setGlobalsForRuntime: (globals) => setGlobals({ ...globals, jest: environment.moduleMocker }),
    unstable_shouldLoadAsEsm: () => true,
    unstable_importModule: (path) => import(`${pathToFileURL(path)}?file=${++fileCount}`),
  });
  const before = process.getActiveResourcesInfo();
  const result = await circus(globalConfig, config, environment, runtime, testPath, sendMessage);
  // Without workers, this process also holds Postgres and the reporter, and Jest itself says if it cannot end.
  if (process.send && result.numFailingTests === 0) await refuseLeaks(before);
  return result;
}
