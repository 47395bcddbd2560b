// @prisma/client weighs 70 MB, for five databases, and draws in Prisma's command line. This copies the files of it
// that the built client imports into dist, so that users need not install it.
import assert from 'node:assert/strict';
import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, sep } from 'node:path';

const PACKAGE = 'node_modules/@prisma/client';
const CLIENT = 'dist/db/generated';
const RUNTIME = 'dist/db/prisma-runtime';
const IMPORT = /(?<=from |import\()"@prisma\/client\/runtime\/(.+?)(?:\.mjs)?"/g;

const dependenciesOf = (folder) => JSON.parse(readFileSync(`${folder}/package.json`, 'utf8')).dependencies;
for (const [name, version] of Object.entries(dependenciesOf(PACKAGE))) {
  assert.equal(dependenciesOf('.')[name], version, `Prisma's runtime needs ${name} ${version} in package.json.`);
}

mkdirSync(RUNTIME, { recursive: true });
copyFileSync(`${PACKAGE}/LICENSE`, `${RUNTIME}/LICENSE`);
for (const name of readdirSync(CLIENT, { recursive: true }).filter((name) => name.endsWith('.js'))) {
  const file = join(CLIENT, name);
  const built = readFileSync(file, 'utf8');
  const redirected = built.replace(IMPORT, (_, module) => {
    copyFileSync(`${PACKAGE}/runtime/${module}.mjs`, `${RUNTIME}/${module}.mjs`);
    return `"${'../'.repeat(name.split(sep).length)}prisma-runtime/${module}.mjs"`;
  });
  if (redirected !== built) writeFileSync(file, redirected);
}
