// Node's module hooks for tests.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { transformSync } from '@swc/core';

const [TEST, SRC, DIST] = ['test', 'src', 'dist'].map((name) => new URL(`../../../${name}/`, import.meta.url).href);
const WEB = `${SRC}web/`;
const COMPILER = { jsc: { parser: { syntax: 'typescript' }, target: 'es2023' }, sourceMaps: 'inline', swcrc: false };

export function resolve(specifier, context, next) {
  if (specifier === '@jest/globals') return next(new URL('./globals.js', import.meta.url).href);
  // The dashboard is bundled, so what is tested of it without a browser is read from its source.
  const inWeb = specifier.startsWith('.') && context.parentURL && new URL(specifier, context.parentURL).href;
  if (inWeb && inWeb.startsWith(WEB)) return next(inWeb.replace(/(\.js)?$/, '.ts'));
  if (!specifier.startsWith('.') || !context.parentURL?.startsWith(TEST)) return next(specifier);
  const { href } = new URL(specifier, context.parentURL);
  // Tests run the build, as worker threads and child processes must.
  if (href.startsWith(SRC)) return next(DIST + href.slice(SRC.length));
  // Each test file has its own copy of the helpers and their fixtures.
  return next(href.startsWith(TEST) ? href + new URL(context.parentURL).search : href);
}

export function load(url, context, next) {
  if (!new URL(url).pathname.endsWith('.ts')) return next(url);
  const filename = fileURLToPath(url);
  const { code } = transformSync(readFileSync(filename, 'utf8'), { ...COMPILER, filename });
  return { format: 'module', source: code, shortCircuit: true };
}
