import { readFileSync } from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { problemFromFile } from '../../dist/formats/problem-file/problem-file.js';

export const readJson = (file) => JSON.parse(readFileSync(file, 'utf8'));

/** A flag's default gives its type. */
export function commandLineWords(defaults) {
  const options = Object.fromEntries(Object.keys(defaults).map((flag) => [flag, { type: 'string' }]));
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  const flags = { ...defaults };
  for (const [flag, text] of Object.entries(values)) {
    flags[flag] = typeof defaults[flag] === 'number' ? Number(text) : text;
    if (Number.isNaN(flags[flag])) throw new Error(`--${flag} must be a number.`);
  }
  return { files: positionals, flags };
}

/** The problem files on the command line, or else the named example, and the flags. */
export function commandLine(defaults, example) {
  const { files, flags } = commandLineWords(defaults);
  const fallback = example ? [path.join(import.meta.dirname, '../../examples', `${example}.json`)] : [];
  const cases = (files.length > 0 ? files : fallback).map((file) => ({
    name: path.basename(file, '.json'),
    problem: problemFromFile(readJson(file)),
  }));
  return { cases, flags };
}

/** Awaits `measure(seed)` for seeds 1 to `count` in turn, and gives the median of each field. */
export async function medianOverSeeds(count, measure) {
  const runs = [];
  for (let seed = 1; seed <= count; seed++) runs.push(await measure(seed));
  const median = (field) => runs.map((run) => run[field]).sort((a, b) => (a === b ? 0 : a - b))[count >> 1];
  return Object.fromEntries(Object.keys(runs[0]).map((field) => [field, median(field)]));
}
