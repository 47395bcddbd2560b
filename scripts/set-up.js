// Brings a checkout to a working state, doing only what is out of date. It may import nothing from node_modules.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const LEAST_NODE = '20.19';

const readJson = (file) => JSON.parse(readFileSync(join(ROOT, file), 'utf8'));

/** Ends this process if the command fails. */
export function npm(args, environment = {}) {
  const [command, ...first] = process.env.npm_execpath ? [process.execPath, process.env.npm_execpath] : ['npm'];
  const options = { cwd: ROOT, stdio: 'inherit', env: { ...process.env, ...environment } };
  const { status } = spawnSync(command, [...first, ...args], options);
  if (status !== 0) process.exit(status ?? 1);
}

function isInstalled() {
  if (!existsSync(join(ROOT, 'node_modules/.package-lock.json'))) return false;
  const installed = readJson('node_modules/.package-lock.json').packages;
  return Object.entries(readJson('package-lock.json').packages).every(
    ([path, wanted]) => path === '' || wanted.optional || installed[path]?.version === wanted.version,
  );
}

/** No package needs its install script here, and Prisma's would download an engine. */
function install() {
  console.log('Installing packages...');
  const command = existsSync(join(ROOT, 'node_modules')) ? ['install', '--no-save'] : ['ci'];
  npm([...command, '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error']);
}

function changedAt(path) {
  const stat = statSync(join(ROOT, path), { throwIfNoEntry: false });
  if (!stat?.isDirectory()) return stat?.mtimeMs ?? 0;
  return Math.max(stat.mtimeMs, ...readdirSync(join(ROOT, path)).map((name) => changedAt(join(path, name))));
}

export function build({ dashboard = true } = {}) {
  if (!existsSync(join(ROOT, 'dist'))) console.log('Building...');
  npm(['run', '--silent', 'build']);
  if (!dashboard) return;
  const sources = ['src/web', 'schema.graphql', 'package-lock.json'];
  if (sources.every((source) => changedAt(source) < changedAt('dist/web/index.html'))) return;
  console.log('Building the dashboard...');
  npm(['run', '--silent', '--if-present', 'build:web']);
}

export function setUp(parts) {
  if (process.versions.node.localeCompare(LEAST_NODE, 'en', { numeric: true }) < 0) {
    console.error(`Pipewright needs Node ${LEAST_NODE} or later, and this is ${process.versions.node}.`);
    process.exit(1);
  }
  if (!isInstalled()) install();
  build(parts);
}
