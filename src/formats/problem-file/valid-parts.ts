// Lets the structural checks run on a file that has field faults, so that both kinds are reported together.
import type { Problem } from '../../core/network/problem.js';
import { isRecord } from './field-faults.js';
import { LIST_NAMES } from './schema.js';

type Fields = Record<string, unknown>;

const INNER_LISTS = ['junctions', 'curve'];
const TEXT_FIELDS = ['id', 'from', 'to', 'type'];
const OBJECT_FIELDS = ['existing', 'given', 'emitter', 'site'];
/** A run is checked only once every field is sound. */
const RUN_FIELDS = ['tank', 'headPattern', 'demands', 'initial', 'speedPattern', 'energy'];
const NO_RUN = { times: { duration: 0, hydraulicStep: 1, patternStep: 1 }, patterns: [], controls: [], rules: [] };

/** The file with a stand-in wherever the wrong kind of value would trip a check. Every entry keeps its index. */
export function validParts(file: Fields): Problem {
  let standIns = 0;
  // A blank id is never valid, so a stand-in matches nothing, and its entry is named by number.
  const blank = (): string => (standIns++).toString(2).replaceAll('0', ' ').replaceAll('1', '\t');
  const entryOf = (given: unknown, isInner = false): Fields => {
    const entry: Fields = {};
    for (const [field, value] of Object.entries(isRecord(given) ? given : {})) {
      if (RUN_FIELDS.includes(field)) continue;
      if (typeof value === 'number' || typeof value === 'boolean') entry[field] = value;
      else if (OBJECT_FIELDS.includes(field)) entry[field] = isInner ? {} : entryOf(value, true);
      else if (typeof value === 'string' && field === 'status') entry[field] = value;
      else if (field !== '__proto__') entry[field] = NaN;
    }
    const fields = isRecord(given) ? given : {};
    for (const field of TEXT_FIELDS) {
      const value = fields[field];
      entry[field] = typeof value === 'string' || typeof value === 'number' ? String(value) : blank();
    }
    for (const field of INNER_LISTS) {
      if (field in entry) entry[field] = isInner ? [] : listOf(fields[field]).map((inner) => entryOf(inner, true));
    }
    const sizes = fields.allowedDiameters;
    entry.allowedDiameters = Array.isArray(sizes) && sizes.every(Number.isFinite) ? sizes : undefined;
    return entry;
  };
  const formula = isRecord(file.headLoss) ? file.headLoss.formula : undefined;
  return {
    headLoss: { ...entryOf(file.headLoss), formula: formula ?? 'HAZEN_WILLIAMS' },
    limits: entryOf(file.limits),
    operation: file.operation === undefined ? undefined : NO_RUN,
    ...Object.fromEntries(LIST_NAMES.map((name) => [name, listOf(file[name]).map((entry) => entryOf(entry))])),
  } as unknown as Problem;
}

export function listOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}
