// Ties a design file to the problem that it was made for, so that no report calls an edited or a foreign design confirmed.
import { createHash } from 'node:crypto';
import type { Design } from '../../core/network/design.js';
import type { Problem } from '../../core/network/problem.js';
import { isRecord } from '../problem-file/field-faults.js';
import { problemToFile } from '../problem-file/problem-file.js';
import { refusal } from '../shared/notes.js';
import { converterOf } from '../shared/units.js';
import { convertDesign, designToFile, type DesignFile } from './design-file.js';

const HASH_LENGTH = 12;
/** Fewer than a trip through a file's units leaves alone. */
const KEPT_DIGITS = 11;
/** What `design --json` says of its search, beside the design. */
const UNSEALED = ['seal', 'feasible', 'cure', 'treesPriced', 'elapsedSeconds', 'stopReason', 'strategy'];

const hashOf = (text: string): string => createHash('sha256').update(text).digest('hex').slice(0, HASH_LENGTH);

/** Without a unit for showing pressures. */
export function inOwnUnits(problem: Problem): Problem {
  const { flow, length, diameter } = problem.units;
  return { ...problem, units: { flow, length, diameter } };
}

/** The same for the same problem, wherever it was stored. */
export function fingerprintOf(problem: Problem): string {
  const canonical = (_: string, part: unknown): unknown => {
    if (typeof part === 'number') return Number(part.toPrecision(KEPT_DIGITS));
    return isRecord(part) ? Object.fromEntries(Object.entries(part).sort(([a], [b]) => (a < b ? -1 : 1))) : part;
  };
  return hashOf(JSON.stringify(problemToFile(inOwnUnits(problem)), canonical));
}

const contentHashOf = (file: object): string =>
  hashOf(JSON.stringify(Object.fromEntries(Object.entries(file).filter(([name]) => !UNSEALED.includes(name)))));

export function sealedDesign(problem: Problem, design: Design): DesignFile & { seal: string } {
  const file = designToFile(problem, design);
  return { ...file, seal: `${fingerprintOf(problem)}-${contentHashOf(file)}` };
}

/** The whole design in SI, with its results. Only what was sealed for this problem is believed. */
export function unsealedDesign(problem: Problem, json: unknown): Design {
  const refused = (message: string): Error => refusal('INVALID_VALUE', {}, message);
  if (!isRecord(json) || typeof json.seal !== 'string')
    throw refused('This has no seal, so it is not a design as this version writes one. Design again with --json.');
  const [inputs, content] = json.seal.split('-');
  if (inputs !== fingerprintOf(problem))
    throw refused('The design was made for another problem. Give the same files and import options as then.');
  if (content !== contentHashOf(json))
    throw refused('The design has been edited, so its results no longer hold. "analyse --design" solves it as it is.');
  return convertDesign(json as unknown as Design, problem.units, converterOf(problem).toSi);
}
