// npm test [-- file or folder, Jest's options]: builds what is out of date and needed, and runs the tests.
import { existsSync } from 'node:fs';
import { delimiter, join, relative } from 'node:path';
import { npm, setUp } from './set-up.js';

const BROWSER_NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
const MAC_BROWSER = '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome';

function findChromium() {
  const onPath = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => BROWSER_NAMES.map((name) => join(folder, name)));
  return process.env.CHROMIUM_PATH || [...onPath, MAC_BROWSER].find((path) => existsSync(path));
}

const named = process.argv.slice(2).filter((argument) => existsSync(argument));
const dashboard = named.length === 0 || !named.every((path) => /^test[\\/](?!web)/.test(relative('.', path)));

setUp({ dashboard });
const chromium = findChromium();
if (dashboard && !chromium) {
  process.on('exit', () =>
    console.log('Skipped the browser tests in test/web: install Chromium, or set CHROMIUM_PATH.'),
  );
}
const skipping = chromium ? [] : ['--testPathIgnorePatterns', '<rootDir>/test/web/'];
npm(['run', '--silent', 'jest', '--', ...process.argv.slice(2), ...skipping], chromium && { CHROMIUM_PATH: chromium });
