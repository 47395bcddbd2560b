// The features of a GeoJSON export, sorted into layers with typed columns, as a GeoPackage and KML need them.
import type { Design } from '../../core/network/design.js';
import type { Problem } from '../../core/network/problem.js';
import { exportedFeatures, type ExportedFeature } from '../geojson/write.js';
import type { Drawing } from '../map/drawing.js';
import type { Notes } from '../shared/notes.js';
import { unitLabels } from '../shared/units.js';
import { NEW_TANK, type ColumnType, type OwnRecord } from './own-record.js';

export interface ExportLayer {
  name: string;
  geometry: ExportedFeature['geometry']['type'];
  columns: [name: string, type: ColumnType][];
  features: ExportedFeature[];
}

export interface GisExport {
  layers: ExportLayer[];
  drawing: Drawing;
  /** The credits and the units, in sentences. */
  description: string;
  record: OwnRecord;
}

const TYPES: Record<string, ColumnType | undefined> = { string: 'text', number: 'number', boolean: 'flag' };

/** A kind that has no layer yet gets one. What has no kind is a link. */
function layerNameOf({ properties: { kind, works } }: ExportedFeature, isDesigned: boolean): string {
  if (typeof kind === 'string') return `${kind.toLowerCase().replace(/\W+/g, '_')}s`;
  if (!isDesigned) return 'links';
  return works === 'candidate' ? 'links_not_built' : 'pipes';
}

function layerOf(name: string, features: ExportedFeature[]): ExportLayer {
  const columns = new Map<string, ColumnType>([['id', 'text']]);
  for (const { properties } of features) {
    for (const key in properties)
      if (properties[key] != null) columns.set(key, TYPES[typeof properties[key]] ?? 'json');
  }
  if (features.every(({ properties }) => properties.id === undefined)) columns.delete('id');
  return { name, geometry: features[0].geometry.type, columns: [...columns], features };
}

/** A new tank stands on a junction, and is repeated in a layer of its own so that it can be styled. */
function newTanks(features: ExportedFeature[]): ExportedFeature[] {
  return features.flatMap(({ properties: { id, elevation, tankHeight, tankVolume, tankCost }, ...rest }) =>
    tankVolume === undefined
      ? []
      : { ...rest, properties: { id, kind: NEW_TANK, elevation, tankHeight, tankVolume, tankCost } },
  );
}

export function gisExport(problem: Problem, design: Design | undefined, loadingId: string, notes: Notes): GisExport {
  const { features, drawing, settings } = exportedFeatures(problem, design, loadingId, notes);
  const groups = new Map<string, ExportedFeature[]>();
  for (const feature of [...features, ...newTanks(features)]) {
    const name = layerNameOf(feature, design !== undefined);
    if (!groups.get(name)?.push(feature)) groups.set(name, [feature]);
  }
  const layers = [...groups].map(([name, members]) => layerOf(name, members));
  const { length, diameter, flow } = unitLabels(problem.units);
  const units = `Lengths, levels and pressures are in ${length}, diameters in ${diameter} and flows in ${flow}.`;
  return {
    layers,
    drawing,
    description: [...(problem.map?.credits ?? []), units].join('\n'),
    record: { settings, layers: [...groups.keys()], columns: [...new Map(layers.flatMap(({ columns }) => columns))] },
  };
}

export function cellOf(
  { properties }: ExportedFeature,
  [name, type]: ExportLayer['columns'][number],
): string | number | null {
  const value = properties[name];
  if (value == null) return null;
  if (type === 'json') return JSON.stringify(value);
  return type === 'text' ? (value as string) : Number(value);
}

export const pathOf = ({ geometry }: ExportedFeature): number[][] =>
  geometry.type === 'Point' ? [geometry.coordinates] : geometry.coordinates;
