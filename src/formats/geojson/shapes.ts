// Takes a GeoJSON file apart into its points and lines.
import { z } from 'zod';
import { isRecord } from '../problem-file/field-faults.js';
import { counted, refusal, type Notes, type Origin } from '../shared/notes.js';
import { crsOf, type Crs } from './crs.js';

/** x and y, or longitude and latitude; then perhaps an elevation. */
export type Position = number[];

export interface Feature {
  origin: Origin;
  /** The feature's own, beside its properties. */
  id?: unknown;
  properties: Record<string, unknown>;
  /** One path, unless a line has parts that do not follow one another. A point's has one position. None if not drawn. */
  parts: Position[][];
}

export interface Shapes {
  file: string;
  crs?: Crs;
  /** What an export of ours keeps beside the features: the rest of the problem file. */
  settings?: Record<string, unknown>;
  /** The credit that its source asks for. */
  credit?: string;
  points: Feature[];
  lines: Feature[];
  /** Lines whose `kind` is `pump` or `valve`. */
  devices: Feature[];
}

/** Scripts that read a CSV file often leave its numbers as text. */
const coordinate = z.preprocess(
  (value) => (typeof value === 'string' && value.trim() ? Number(value) : value),
  z.number(),
);
/** A measure may follow the elevation, and either may be null. */
const position = z.tuple(
  [coordinate, coordinate],
  coordinate.nullable().transform((value) => value ?? NaN),
);
const path = z.array(position).min(2);
const geometrySchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('Point'), coordinates: position }),
  z.object({ type: z.literal('MultiPoint'), coordinates: z.array(position).length(1) }),
  z.object({ type: z.literal('LineString'), coordinates: path }),
  z.object({ type: z.literal('MultiLineString'), coordinates: z.array(path.or(z.tuple([]))) }),
]);

export function isGeoJson(json: unknown): json is Record<string, unknown> {
  return isRecord(json) && (json.type === 'FeatureCollection' || json.type === 'Feature');
}

export function readShapes(json: Record<string, unknown>, file: string, notes: Notes): Shapes {
  const features: unknown = json.type === 'Feature' ? [json] : json.features;
  if (!Array.isArray(features)) throw refusal('MISSING', { file }, 'The feature collection has no list of features.');
  const [points, lines, devices, others]: Feature[][] = [[], [], [], []];
  features.forEach((entry: unknown, index) => {
    const { geometry: given, properties, id } = isRecord(entry) ? entry : ({} as Record<string, unknown>);
    const origin = { file, part: `feature ${index + 1}` };
    const feature: Feature = { origin, id, properties: { ...(isRecord(properties) && properties) }, parts: [] };
    const geometry = soleGeometry(given);
    if (!geometry) return void others.push(feature);
    const parts = isBlank(geometry.coordinates) ? [] : pathsOf(geometry);
    // A faulty feature stays, undrawn, so that those which name it are not blamed too.
    if (!parts) notes.fault('INVALID_VALUE', origin, faultOf(geometry));
    feature.parts = parts ?? [];
    const isDevice = feature.properties.kind === 'pump' || feature.properties.kind === 'valve';
    (String(geometry.type).endsWith('Point') ? points : isDevice ? devices : lines).push(feature);
  });
  for (const list of [points, lines]) dropFlatElevations(list);
  warnOfOthers(others, file, notes);
  const settings = isRecord(json.pipewright) ? json.pipewright : undefined;
  return { file, crs: crsOf(json.crs), settings, points, lines, devices };
}

export function positionsOf(features: Feature[]): Position[] {
  return features.flatMap(({ parts }) => parts.flat());
}

export function hasValue(property: unknown): boolean {
  return property !== undefined && property !== null && property !== '';
}

/** The properties that have a value in any of the features. */
export function keysOf(features: Pick<Feature, 'properties'>[]): string[] {
  const used = new Set<string>();
  for (const { properties } of features) for (const key in properties) if (hasValue(properties[key])) used.add(key);
  return [...used];
}

/** A point or a line, also as the only member of a collection. */
function soleGeometry(given: unknown): Record<string, unknown> | undefined {
  const members = isRecord(given) && Array.isArray(given.geometries) ? given.geometries : [given];
  const [geometry] = members as unknown[];
  const isRead =
    members.length === 1 && isRecord(geometry) && /^(Multi)?(Point|LineString)$/.test(String(geometry.type));
  return isRead ? geometry : undefined;
}

function isBlank(coordinates: unknown): boolean {
  const isEmpty = (part: unknown): boolean => part === null || (Array.isArray(part) && part.length === 0);
  return coordinates === null || (Array.isArray(coordinates) && coordinates.every(isEmpty));
}

function warnOfOthers(others: Feature[], file: string, notes: Notes): void {
  if (others.length === 0) return;
  const message = `Not read: ${counted(others.length, 'feature')} with neither point nor line.`;
  const demands = keysOf(others).filter((key) => /dem(and|$)/i.test(key));
  const drawing = others.find(({ properties }) => demands.some((key) => Number(properties[key]) > 0));
  if (!drawing) return notes.warn('UNSUPPORTED', { file }, message);
  notes.alert(
    'UNSUPPORTED',
    { file },
    `${message} The demand of ${drawing.origin.part} is lost with it. Draw it as a point.`,
  );
}

/** GIS programs write a third coordinate of 0 throughout a layer that has no elevations. */
function dropFlatElevations(features: Feature[]): void {
  const positions = positionsOf(features);
  const isFlat = positions.every(([, , z]) => !z);
  for (const position of positions) if (isFlat || Number.isNaN(position[2])) position.length = 2;
}

function faultOf({ type }: Record<string, unknown>): string {
  const needed = String(type).endsWith('Point') ? 'one position' : 'two or more positions';
  return `The ${String(type)} needs ${needed} of two or three numbers.`;
}

/** Parts of a line that follow one another are joined, also where it was cut at longitude 180. */
function pathsOf(given: unknown): Position[][] | undefined {
  const geometry = geometrySchema.safeParse(given).data;
  if (!geometry) return undefined;
  if (geometry.type === 'Point') return [[geometry.coordinates]];
  if (geometry.type !== 'MultiLineString') return [geometry.coordinates];
  const parts: Position[][] = geometry.coordinates.filter((part) => part.length > 0);
  const placeOf = ([x, ...rest]: Position = []): string => String([x === -180 ? 180 : x, rest]);
  const isChain = parts.every((part, at) => at === 0 || placeOf(part[0]) === placeOf(parts[at - 1].at(-1)));
  return isChain ? [parts.flatMap((part, at) => (at === 0 ? part : part.slice(1)))] : parts;
}
