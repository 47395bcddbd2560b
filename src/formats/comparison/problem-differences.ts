// What differs between two problems, field by field, as their files would state it in the base's units.
import type { Control, Operation } from '../../core/network/operation.js';
import type { Problem } from '../../core/network/problem.js';
import { problemToFile } from '../problem-file/problem-file.js';
import { changesOf, paired, type Changes, type ProblemPart } from './field-changes.js';

type Item = { id: string } | { diameter: number };

const RECORDS = {
  name: 'NAME',
  units: 'UNITS',
  headLoss: 'HEAD_LOSS',
  currency: 'CURRENCY',
  limits: 'LIMITS',
  servicePressure: 'SERVICE_PRESSURE',
  energy: 'ENERGY',
  epanet: 'EPANET_TEXT',
} as const;

const LISTS = {
  catalogue: 'CATALOGUE',
  loadings: 'LOADINGS',
  breakRates: 'BREAK_RATES',
  sources: 'SOURCES',
  junctions: 'JUNCTIONS',
  links: 'LINKS',
  pumps: 'PUMPS',
  valves: 'VALVES',
} as const;

/** Entries of one bore are paired in their order: each later one has a space more after its diameter. */
function byKey(items: Item[] = []): Map<string, Item> {
  const keyed = new Map<string, Item>();
  for (const item of items) {
    let key = 'id' in item ? item.id : String(Number(item.diameter.toPrecision(9)));
    while (keyed.has(key)) key += ' ';
    keyed.set(key, item);
  }
  return keyed;
}

function listChanges(part: ProblemPart, base?: Item[], other?: Item[]): Changes {
  return paired(byKey(base), byKey(other)).flatMap(([key, was, is]) =>
    changesOf({ part, elementId: part === 'CATALOGUE' ? key.trim() : key }, was, is),
  );
}

/** Controls have no ids, so each is matched by all that it says. */
function unmatched(controls: Control[] = [], among: Control[] = []): [number: string, Control][] {
  const keyOf = (control: Control): string =>
    JSON.stringify(
      Object.entries(control)
        .filter(([, value]) => value !== undefined && value !== false)
        .map(([name, value]) => `${name} ${typeof value === 'number' ? value.toPrecision(9) : String(value)}`)
        .sort(),
    );
  const left = new Map<string, number>();
  for (const key of among.map(keyOf)) left.set(key, (left.get(key) ?? 0) + 1);
  return controls.flatMap((control, index) => {
    const key = keyOf(control);
    const count = left.get(key) ?? 0;
    left.set(key, count - 1);
    return count > 0 ? [] : [[String(index + 1), control]];
  });
}

function leakChanges(...operations: (Operation | undefined)[]): Changes {
  const [before, after] = operations.map(
    (operation) => new Map(operation?.leaks?.map(({ link, ...leak }) => [link, leak])),
  );
  return paired(before, after).flatMap(([elementId, was, is]) =>
    changesOf({ part: 'LINKS', elementId, field: 'leak' }, was, is),
  );
}

function operationChanges(base?: Operation, other?: Operation): Changes {
  const settingsOf = (operation?: Operation): object | undefined =>
    operation && { ...operation, patterns: undefined, controls: undefined, rules: undefined, leaks: undefined };
  const [part, before, after] = ['CONTROLS', base?.controls, other?.controls] as const;
  return [
    ...changesOf({ part: 'OPERATION' }, settingsOf(base), settingsOf(other)),
    ...listChanges('PATTERNS', base?.patterns, other?.patterns),
    ...unmatched(before, after).flatMap(([elementId, control]) => changesOf({ part, elementId }, control, undefined)),
    ...unmatched(after, before).flatMap(([elementId, control]) => changesOf({ part, elementId }, undefined, control)),
    ...listChanges('RULES', base?.rules, other?.rules),
    ...leakChanges(base, other),
  ];
}

export function problemDifferences(baseProblem: Problem, problem: Problem): Changes {
  const base = problemToFile(baseProblem);
  const other = { ...problemToFile({ ...problem, units: base.units }), units: problem.units };
  for (const file of [base, other]) file.servicePressure ??= 'EVERYWHERE';
  const records = Object.keys(RECORDS) as (keyof typeof RECORDS)[];
  const lists = Object.keys(LISTS) as (keyof typeof LISTS)[];
  return [
    ...records.flatMap((name) => changesOf({ part: RECORDS[name] }, base[name], other[name])),
    // A new part would be a value that released clients do not know.
    ...changesOf({ part: 'UNITS', field: 'map' }, base.map, other.map),
    ...changesOf({ part: 'LIMITS', field: 'fire' }, base.fire, other.fire),
    ...changesOf({ part: 'LIMITS', field: 'shutOffs' }, base.shutOffs, other.shutOffs),
    ...changesOf({ part: 'LIMITS', field: 'storage' }, base.storage, other.storage),
    ...changesOf({ part: 'LIMITS', field: 'pressureZones' }, base.pressureZones, other.pressureZones),
    ...lists.flatMap((name) => listChanges(LISTS[name], base[name], other[name])),
    ...paired(byKey(base.linings), byKey(other.linings)).flatMap(([elementId, was, is]) =>
      changesOf({ part: 'CATALOGUE', elementId, field: 'lining' }, was, is),
    ),
    ...operationChanges(base.operation, other.operation),
  ];
}
