import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { problemFromFile } from '../../src/formats/problem-file/problem-file.js';

export const examplePath = (name) => fileURLToPath(new URL(`../../examples/${name}.json`, import.meta.url));

/** examples/NAME.json as parsed JSON, in its own units. */
export const exampleFile = (name) => JSON.parse(readFileSync(examplePath(name), 'utf8'));

/** examples/NAME.json as a problem in SI. */
export const example = (name) => problemFromFile(exampleFile(name));
