// Sorts the features of a map's layers into streets, buildings and sources.
import { listed } from '../../core/network/validation/place.js';
import { isOfOsm } from '../geojson/conventions.js';
import { crsOf, type Crs } from '../geojson/crs.js';
import { keysOf, type Position } from '../geojson/shapes.js';
import { checkFeatureCount, type GisLayer } from '../gis/layer.js';
import { isRecord } from '../problem-file/field-faults.js';
import { counted, refusal, type Notes, type Origin } from '../shared/notes.js';
import { roadReader, tagReader, type Road } from './roads.js';

/** The last part of the name of a layer that holds neither streets nor buildings. */
const OF_OTHER_THINGS =
  /(^|[^a-z])(rivers?|streams?|water(ways?)?|canals?|rail(ways?|roads?)?|contours?|boundar(y|ies)|land_?use|natural|fences?|trees?|pois|pofw|places|traffic|transport)([^a-z][^/\\]*)?$/i;
const OF_STREETS_OR_BUILDINGS = /(road|street|building|house)[^/\\]*$/i;
const OF_CROSSINGS = /(node|intersection)s?(\.\w+)?$/i;
const DEEPEST_NESTING = 8;

/** A feature's geometry, taken apart. */
export interface Drawn {
  origin: Origin;
  id?: unknown;
  properties: Record<string, unknown>;
  points: Position[];
  lines: Position[][];
  rings: Position[][];
}

export interface DrawnLayer {
  file: string;
  crs?: Crs;
  features: Drawn[];
  isOfOsm: boolean;
}

export interface MapLayer extends DrawnLayer {
  streets: (Drawn & { road: Road })[];
  /** Buildings, and points that have a head. */
  places: Drawn[];
}

export function drawnLayer({ file, json }: GisLayer, notes: Notes): DrawnLayer {
  const entries: unknown = json.type === 'Feature' ? [json] : json.features;
  if (!Array.isArray(entries)) throw refusal('MISSING', { file }, 'The feature collection has no list of features.');
  checkFeatureCount(entries.length, file);
  const features = entries.map((entry: unknown, at) => {
    const { geometry, properties, id } = isRecord(entry) ? entry : ({} as Record<string, unknown>);
    const origin = { file, part: `feature ${at + 1}` };
    const drawn: Drawn = {
      origin,
      id,
      properties: isRecord(properties) ? properties : {},
      points: [],
      lines: [],
      rings: [],
    };
    if (!takeApart(geometry, drawn, 0))
      notes.fault('INVALID_VALUE', origin, 'Its positions must each be two or three numbers.');
    return drawn;
  });
  return { file, crs: crsOf(json.crs), features, isOfOsm: features.some(isOfOsm) };
}

/** False if it is faulty. */
function takeApart(geometry: unknown, drawn: Drawn, depth: number): boolean {
  if (!isRecord(geometry)) return true;
  const { type, coordinates, geometries } = geometry;
  if (Array.isArray(geometries))
    return depth < DEEPEST_NESTING && geometries.every((part) => takeApart(part, drawn, depth + 1));
  const [, multi, shape] = /^(Multi)?(Point|LineString|Polygon)$/.exec(String(type)) ?? [];
  if (!shape || coordinates === null) return true;
  const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : [NaN]);
  const parts = multi ? listOf(coordinates) : [coordinates];
  const paths = shape === 'Polygon' ? parts.flatMap(listOf) : shape === 'Point' ? parts.map((part) => [part]) : parts;
  return paths.every((given) => {
    const path = listOf(given)
      .map((position) =>
        listOf(position).map((value) =>
          typeof value === 'number' ? value : typeof value === 'string' && value.trim() ? Number(value) : NaN,
        ),
      )
      .filter(({ length }) => length > 0);
    if (!path.every(([x, y]) => Number.isFinite(x) && Number.isFinite(y))) return false;
    if (path.length === 0) return true;
    if (shape === 'Point') drawn.points.push(path[0]);
    else drawn[shape === 'Polygon' ? 'rings' : 'lines'].push(path);
    return true;
  });
}

export function sortedLayers(layers: DrawnLayer[], notes: Notes): MapLayer[] {
  const isOther = ({ file, features }: DrawnLayer): boolean =>
    layers.length > 1 &&
    OF_OTHER_THINGS.test(file) &&
    !OF_STREETS_OR_BUILDINGS.test(file) &&
    !features.some(({ properties }) => properties.highway ?? properties.building ?? properties.head);
  // Registers of roads come with a layer of their crossings.
  const hasOutlines = layers.some(({ features }) => features.some(({ rings }) => rings.length > 0));
  const others = layers.filter(
    (layer) =>
      isOther(layer) ||
      (hasOutlines && OF_CROSSINGS.test(layer.file) && !layer.features.some(({ properties }) => properties.head)),
  );
  if (others.length > 0) {
    notes.unsupported(
      `By their names these hold neither streets nor buildings, and are not read: ${listed(others.map(({ file }) => file))}.`,
    );
  }
  // Extracts that overlap have the same buildings.
  const met = new Set<unknown>();
  const isNew = ({ id }: Drawn): boolean => typeof id !== 'string' || !id.includes('/') || met.size < met.add(id).size;
  return layers.filter((layer) => !others.includes(layer)).map((layer) => sorted(layer, isNew, notes));
}

function sorted(layer: DrawnLayer, isNew: (feature: Drawn) => boolean, notes: Notes): MapLayer {
  const { file, features } = layer;
  const keys = keysOf(features);
  const [tag, roadOf] = [tagReader(keys), roadReader(keys, layer.isOfOsm)];
  const isTagged =
    features.some((feature) => isOfOsm(feature) && !tag(feature.properties, 'type')) && !/building[^/\\]*$/i.test(file);
  const isBuilding = (feature: Drawn): boolean => {
    const [building, fclass] = ['building', 'fclass'].map((name) => tag(feature.properties, name));
    if (building || fclass) return building ? building !== 'no' : fclass === 'building';
    return !isOfOsm(feature) || !isTagged;
  };
  const sortedLayer: MapLayer = { ...layer, streets: [], places: [] };
  let unread = 0;
  for (const feature of features) {
    const { points, lines, rings, properties } = feature;
    // Some exports give a building's outline as a closed line, and a square as an area of `highway`.
    const isOutline = lines.length > 0 && Boolean(tag(properties, 'building')) && !tag(properties, 'highway');
    const isSquare = rings.length > 0 && Boolean(tag(properties, 'highway')) && !tag(properties, 'building');
    const road = (lines.length > 0 && !isOutline) || isSquare ? roadOf(properties) : undefined;
    if (road) sortedLayer.streets.push({ ...feature, lines: isSquare ? rings : lines, road });
    else if (!(isOutline || points.length + rings.length > 0) || !isBuilding(feature)) unread++;
    else if (isNew(feature)) sortedLayer.places.push(isOutline ? { ...feature, rings: lines } : feature);
  }
  if (unread > 0)
    notes.warn('UNSUPPORTED', { file }, `Not read, as neither street nor building: ${counted(unread, 'feature')}.`);
  return sortedLayer;
}
