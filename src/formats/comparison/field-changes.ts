import { isRecord } from '../problem-file/field-faults.js';

export type ChangeKind = 'ADDED' | 'REMOVED' | 'CHANGED';

/** The values of the schema's `ProblemPart`. */
export type ProblemPart =
  | ('NAME' | 'UNITS' | 'HEAD_LOSS' | 'CURRENCY' | 'LIMITS' | 'SERVICE_PRESSURE' | 'ENERGY' | 'OPTIONS')
  | ('CATALOGUE' | 'LOADINGS' | 'BREAK_RATES' | 'SOURCES' | 'JUNCTIONS' | 'LINKS' | 'PUMPS' | 'VALVES')
  | ('OPERATION' | 'PATTERNS' | 'CONTROLS' | 'RULES' | 'EPANET_TEXT');

export interface Change {
  kind: ChangeKind;
  part: ProblemPart;
  elementId?: string;
  field?: string;
  before?: unknown;
  after?: unknown;
}

export type Changes = Change[];
type Place = Pick<Change, 'part' | 'elementId' | 'field'>;

/** Converting between units leaves less than this behind. */
const SAME_NUMBER = 1e-9;

export function isSame(a: unknown, b: unknown): boolean {
  if (typeof a === 'number' && typeof b === 'number') return Math.abs(a - b) <= SAME_NUMBER * Math.abs(a);
  if (Array.isArray(a) && Array.isArray(b)) return a.length === b.length && a.every((item, at) => isSame(item, b[at]));
  if (isRecord(a) && isRecord(b)) return Object.keys({ ...a, ...b }).every((name) => isSame(a[name], b[name]));
  // A flag that is left out is false.
  return (a ?? false) === (b ?? false);
}

/** A loading's junctions are compared as a record by id. A rule's conditions are not: their ids repeat, and order counts. */
function fieldsOf({ part }: Place, value: unknown): Map<string, unknown> | undefined {
  if (isRecord(value)) return new Map(Object.entries(value));
  if (part !== 'LOADINGS') return undefined;
  const hasId = (item: unknown): item is { id: string } => isRecord(item) && typeof item.id === 'string';
  return Array.isArray(value) && value.every(hasId) ? new Map(value.map((item) => [item.id, item])) : undefined;
}

/** Each key of either map, with what each has under it. */
export function paired<T>(before: Map<string, T>, after: Map<string, T>): [key: string, before?: T, after?: T][] {
  return [...new Set([...before.keys(), ...after.keys()])].map((key) => [key, before.get(key), after.get(key)]);
}

/** Goes down to single fields as far as both sides have them. */
export function changesOf(place: Place, before: unknown, after: unknown): Changes {
  if (isSame(before, after)) return [];
  const [ofBefore, ofAfter] = [fieldsOf(place, before), fieldsOf(place, after)];
  if (!ofBefore || !ofAfter) {
    const kind = before === undefined ? 'ADDED' : after === undefined ? 'REMOVED' : 'CHANGED';
    return [{ ...place, kind, before, after }];
  }
  return paired(ofBefore, ofAfter).flatMap(([name, was, is]) =>
    changesOf({ ...place, field: place.field ? `${place.field}.${name}` : name }, was, is),
  );
}
