// PDFKit and its ciphers weigh 7 MB, nearly all for browsers. This copies its one file for Node into dist, so that
// users need not install the rest.
import assert from 'node:assert/strict';
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';

const PACKAGE = 'node_modules/pdfkit';
const FOLDER = 'dist/formats/pdf';

const source = readFileSync(`${PACKAGE}/js/pdfkit.node.mjs`, 'utf8');
const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
for (const [, name] of source.matchAll(/^import .* from '(.+)';$/gm))
  assert.ok(isBuiltin(name) || name in dependencies, `PDFKit needs ${name} in package.json.`);

writeFileSync(`${FOLDER}/pdfkit.mjs`, source);
copyFileSync(`${PACKAGE}/LICENSE`, `${FOLDER}/pdfkit.LICENSE`);
const importer = `${FOLDER}/pages.js`;
writeFileSync(importer, readFileSync(importer, 'utf8').replace("from 'pdfkit'", "from './pdfkit.mjs'"));
