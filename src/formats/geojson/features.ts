// The properties of a layer's features, as tables.
import type { ColumnMeaning } from '../shared/import-options.js';
import type { Notes } from '../shared/notes.js';
import { COLUMNS, namesOf } from '../tables/columns.js';
import { headingsOf, isMeantBy, matchColumns, meaningsFor, type KnownTable } from '../tables/headings.js';
import { PREVIEW_ROWS } from '../tables/preview.js';
import { withJoiningIds } from '../tables/settle-columns.js';
import type { Cell } from '../tables/table.js';
import { applyConventions } from './conventions.js';
import { hasValue, keysOf, type Feature, type Shapes } from './shapes.js';
import { takeValvePoints, type ValvePoint } from './valve-points.js';

export interface Layer extends Shapes {
  /** The properties of the points and of the lines, row for row. */
  tables: [nodes: KnownTable, links: KnownTable];
  /** Isolation valves, which are not among its `points`. */
  valves: ValvePoint[];
}

/** Takes the layers together, because one may show which program wrote the others. */
export function layersOf(all: Shapes[], notes: Notes, columns?: ColumnMeaning[]): Layer[] {
  const valves = all.map((shapes) => takeValvePoints(shapes, notes));
  const foreign = all.filter(({ settings }) => !settings);
  const chosen = foreign.flatMap((shapes) => setAside(shapes, meaningsFor(shapes.file, columns)));
  applyConventions(foreign, notes);
  for (const [{ properties }, key, value] of chosen) properties[key] = value;
  const tables = all.flatMap(({ file, points, lines, devices }) => {
    for (const features of [points, lines, devices]) takeOwnIds(features);
    return [tableOf('nodes', points, file, columns), tableOf('links', lines, file, columns)];
  });
  const joined = withJoiningIds(tables, notes);
  return all.map((shapes, at) => ({ ...shapes, valves: valves[at], tables: [joined[2 * at], joined[2 * at + 1]] }));
}

/** Takes out the properties whose meaning the user gave, so that no program's convention applies to them. */
function setAside({ points, lines }: Shapes, meanings: ColumnMeaning[]): [Feature, key: string, value: unknown][] {
  if (meanings.length === 0) return [];
  return [points, lines].flatMap((features) =>
    keysOf(features)
      .filter((key) => meanings.some((meaning) => isMeantBy(meaning, key)))
      .flatMap((key) =>
        features.map((feature): [Feature, string, unknown] => {
          const value = feature.properties[key];
          delete feature.properties[key];
          return [feature, key, value];
        }),
      ),
  );
}

/** Every property of the first few points and lines. */
export function samplesOf({ file, points, lines }: Layer, columns?: ColumnMeaning[]): KnownTable[] {
  return [points, lines].flatMap((features) => {
    const keys = keysOf(features);
    if (keys.length === 0) return [];
    const rows = features
      .slice(0, PREVIEW_ROWS)
      .map(({ origin, properties }) => ({ origin, cells: keys.map((key) => cellOf(properties[key])) }));
    const headings = headingsOf(keys, meaningsFor(file, columns));
    return { kind: features === points ? 'nodes' : 'links', origin: { file }, headings, rows };
  });
}

/** A feature's own id serves where its properties give none, unless it only counts the rows beside a name. */
function takeOwnIds(features: Feature[]): void {
  const keys = keysOf(features);
  const key = keys.find((name) => /^(node|junction|link|pipe)?_?id$/i.test(name));
  const counter = keys.some((name) => /^(name|label)$/i.test(name))
    ? keys.find((name) => /^(objectid|fid)$/i.test(name))
    : undefined;
  for (const { id, properties } of features) {
    const isCount = key === undefined && counter !== undefined && properties[counter] === id;
    if (hasValue(id) && !isCount && !hasValue(properties[key ?? 'id'])) properties[key ?? 'id'] = id;
  }
}

/** A street map has hundreds of properties, so those that are not read get a cell only in the first row, to be named. */
function tableOf(kind: 'nodes' | 'links', features: Feature[], file: string, columns?: ColumnMeaning[]): KnownTable {
  const keys = keysOf(features);
  const headings = keys.flatMap((key) => headingsOf([key], meaningsFor(file, columns)));
  const idNames = namesOf('id', COLUMNS[kind].id);
  const mayBeIds = [...keys.keys()].filter((column) => idNames.includes(headings[column].name));
  const read = [...new Set([...matchColumns(headings, COLUMNS[kind]).values(), ...mayBeIds])];
  const unread = [...keys.keys()].filter((column) => !read.includes(column));
  const rows = features.map(({ origin, properties }) => ({
    origin,
    cells: read.map((column) => cellOf(properties[keys[column]])),
  }));
  if (rows.length > 0) rows[0].cells = rows[0].cells.concat(unread.map(() => true));
  return { kind, origin: { file }, headings: [...read, ...unread].map((column) => headings[column]), rows };
}

export function cellOf(value: unknown): Cell {
  if (Array.isArray(value) && value.every(Number.isFinite)) return value.join(' ');
  return typeof value === 'object' && value !== null ? 'a nested value' : (value as Cell);
}
