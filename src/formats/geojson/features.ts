// Takes a GeoJSON file apart into its points and lines, with their properties as tables.
import { z } from 'zod';
import { isRecord } from '../problem-file/field-faults.js';
import { counted, refusal, type Notes, type Origin } from '../shared/notes.js';
import { COLUMNS } from '../tables/columns.js';
import { headingsOf, matchColumns, type KnownTable } from '../tables/headings.js';
import type { Cell } from '../tables/table.js';

/** x and y, or longitude and latitude; then perhaps an elevation. */
export type Position = number[];

export interface Feature {
  origin: Origin;
  properties: Record<string, unknown>;
  /** One path, unless a line has parts that do not follow one another. A point's has one position. */
  parts: Position[][];
}

export interface Layer {
  file: string;
  /** The name of its coordinate reference system, where it gives one. */
  crs?: string;
  /** What an export of ours keeps beside the features: the rest of the problem file. */
  settings?: Record<string, unknown>;
  points: Feature[];
  lines: Feature[];
  /** Lines whose `kind` is `pump` or `valve`. */
  devices: Feature[];
  /** The properties of the points and of the lines, row for row. */
  tables: [nodes: KnownTable, links: KnownTable];
}

const position = z.array(z.number()).min(2);
const path = z.array(position).min(2);
const geometrySchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('Point'), coordinates: position }),
  z.object({ type: z.literal('MultiPoint'), coordinates: z.array(position).length(1) }),
  z.object({ type: z.literal('LineString'), coordinates: path }),
  z.object({ type: z.literal('MultiLineString'), coordinates: z.array(path).min(1) }),
]);
const crsSchema = z.object({ properties: z.object({ name: z.string() }) });

export function isGeoJson(json: unknown): json is Record<string, unknown> {
  return isRecord(json) && (json.type === 'FeatureCollection' || json.type === 'Feature');
}

export function readLayer(json: Record<string, unknown>, file: string, notes: Notes): Layer {
  const features: unknown = json.type === 'Feature' ? [json] : json.features;
  if (!Array.isArray(features)) throw refusal('MISSING', { file }, 'The feature collection has no list of features.');
  const [points, lines, devices]: Feature[][] = [[], [], []];
  let others = 0;
  features.forEach((feature: unknown, index) => {
    const origin = { file, part: `feature ${index + 1}` };
    const { geometry, properties: given, id } = isRecord(feature) ? feature : ({} as Record<string, unknown>);
    if (!isRecord(geometry) || !/^(Multi)?(Point|LineString)$/.test(String(geometry.type))) return void others++;
    const properties = { ...(isRecord(given) && given) };
    if (id !== undefined && !Object.keys(properties).some((key) => /^(node|link|pipe)?_?id$/i.test(key)))
      properties.id = id;
    const parts = pathsOf(geometry);
    if (!parts) return notes.fault('INVALID_VALUE', origin, faultOf(geometry));
    const isDevice = properties.kind === 'pump' || properties.kind === 'valve';
    (parts[0].length === 1 ? points : isDevice ? devices : lines).push({ origin, properties, parts });
  });
  for (const list of [points, lines]) dropFlatElevations(list);
  if (others > 0)
    notes.warn('UNSUPPORTED', { file }, `Not read: ${counted(others, 'feature')} with neither point nor line.`);
  return {
    file,
    crs: crsSchema.safeParse(json.crs).data?.properties.name,
    settings: isRecord(json.pipewright) ? json.pipewright : undefined,
    points,
    lines,
    devices,
    tables: [tableOf('nodes', points, file), tableOf('links', lines, file)],
  };
}

export function positionsOf(features: Feature[]): Position[] {
  return features.flatMap(({ parts }) => parts.flat());
}

/** GIS programs write a third coordinate of 0 throughout a layer that has no elevations. */
function dropFlatElevations(features: Feature[]): void {
  const positions = positionsOf(features);
  if (positions.every(([, , z]) => !z)) for (const position of positions) position.length = 2;
}

function faultOf({ type }: Record<string, unknown>): string {
  const needed = String(type).endsWith('Point') ? 'one position' : 'two or more positions';
  return `The ${String(type)} needs ${needed} of two or three numbers.`;
}

/** Parts of a line that follow one another are joined. */
function pathsOf(given: unknown): Position[][] | undefined {
  const geometry = geometrySchema.safeParse(given).data;
  if (!geometry) return undefined;
  if (geometry.type === 'Point') return [[geometry.coordinates]];
  if (geometry.type !== 'MultiLineString') return [geometry.coordinates];
  const parts = geometry.coordinates;
  const isChain = parts.every((part, at) => at === 0 || String(part[0]) === String(parts[at - 1].at(-1)));
  return isChain ? [parts.flatMap((part, at) => (at === 0 ? part : part.slice(1)))] : parts;
}

/** A street map has hundreds of properties, so those that are not read get a cell only in the first row, to be named. */
function tableOf(kind: 'nodes' | 'links', features: Feature[], file: string): KnownTable {
  const used = new Set<string>();
  for (const { properties } of features) {
    for (const key in properties) if (properties[key] !== null && properties[key] !== '') used.add(key);
  }
  const keys = [...used];
  const headings = keys.flatMap((key) => headingsOf([key]));
  const read = [...matchColumns(headings, COLUMNS[kind]).values()];
  const unread = [...keys.keys()].filter((column) => !read.includes(column));
  const rows = features.map(({ origin, properties }) => ({
    origin,
    cells: read.map((column) => cellOf(properties[keys[column]])),
  }));
  if (rows.length > 0) rows[0].cells = rows[0].cells.concat(unread.map(() => true));
  return { kind, origin: { file }, headings: [...read, ...unread].map((column) => headings[column]), rows };
}

function cellOf(value: unknown): Cell {
  if (Array.isArray(value) && value.every(Number.isFinite)) return value.join(' ');
  return typeof value === 'object' && value !== null ? 'a nested value' : (value as Cell);
}
