// How a message names the place of a fault and quotes a user's text.
import type { Fault, FaultCode } from '../fault.js';

export type Path = Fault['path'];

const LONGEST_QUOTE = 60;
const ENTRY_NAMES = new Map([
  ['sources', 'Source'],
  ['junctions', 'Junction'],
  ['links', 'Link'],
  ['pumps', 'Pump'],
  ['valves', 'Valve'],
  ['loadings', 'Loading'],
  ['patterns', 'Pattern'],
  ['controls', 'Control'],
  ['rules', 'Rule'],
  ['leaks', 'Leak'],
  ['catalogue', 'Catalogue entry'],
  ['linings', 'Lining'],
  ['breakRates', 'Break rate'],
]);

/** A user's text, safe to put in a one-line message. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text);
}

/** The first few, quoted, and a count of the rest. */
export function listed(ids: string[], shown = 10): string {
  const rest = ids.length > shown ? ` and ${(ids.length - shown).toLocaleString('en')} more` : '';
  return ids.slice(0, shown).map(quoted).join(', ') + rest;
}

/** A fault whose message is the place, such as `Link "7": length`, and then the complaint. */
export function faultAt(root: object, code: FaultCode, path: Path, complaint: string): Fault {
  return { code, message: `${placeOf(root, path)} ${complaint}`, path };
}

function placeOf(root: object, path: Path): string {
  if (path[0] === 'operation' && ENTRY_NAMES.has(String(path[1])) && typeof path[2] === 'number') {
    return placeOf((root as { operation: object }).operation, path.slice(1));
  }
  const [list, index, ...field] = path;
  const kind = ENTRY_NAMES.get(String(list));
  if (!kind || typeof index !== 'number') return fieldName(path) || 'The problem';
  const id = (root as Record<string, ({ id?: unknown } | null)[]>)[list][index]?.id;
  const entry = `${kind} ${typeof id === 'string' && id.trim() ? quoted(id) : `number ${index + 1}`}`;
  return field.length > 0 ? `${entry}: ${fieldName(field)}` : entry;
}

function fieldName(path: Path): string {
  const step = (key: string | number): string =>
    typeof key === 'number' ? `[${key}]` : `.${/^\w{1,60}$/.test(key) ? key : quoted(key)}`;
  return path.map(step).join('').replace(/^\./, '');
}

/** Records one fault. */
export type Report = (code: FaultCode, path: Path, complaint: string) => void;
