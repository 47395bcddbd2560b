// What our GeoPackage and KML exports keep beside their layers, so that they can be imported again whole.
import { z } from 'zod';
import type { MapReference } from '../../core/network/map-reference.js';
import { WGS_84 } from '../crs/projection.js';
import { parseJson } from '../shared/text.js';
import type { GisFeature, GisLayer } from './layer.js';

/** Marks it among a file's metadata. */
export const OWN_RECORD = 'urn:pipewright:export';

/** The `kind` of a feature that repeats a junction. */
export const NEW_TANK = 'new tank';

/** With `json`, a list or a record is stored as text. */
const columnType = z.enum(['text', 'number', 'flag', 'json']);
const recordSchema = z.object({
  /** As in the member `pipewright` of our GeoJSON. */
  settings: z.record(z.string(), z.unknown()),
  layers: z.array(z.string()),
  columns: z.array(z.tuple([z.string(), columnType])),
});

export type ColumnType = z.infer<typeof columnType>;
export type OwnRecord = z.infer<typeof recordSchema>;

/** For features that were turned into longitude and latitude. */
export function inDegrees(record: OwnRecord): OwnRecord {
  const map = { ...(record.settings.map as MapReference | undefined), crs: WGS_84 };
  return { ...record, settings: { ...record.settings, coordinates: 'GEOGRAPHIC', map } };
}

export const ownRecordIn = (text: unknown, file: string): OwnRecord | undefined =>
  typeof text === 'string' ? recordSchema.safeParse(parseJson(text, file)).data : undefined;

/** The features as our GeoJSON has them. A value that does not suit its column stays, for the checks to name. */
export function ownLayer(file: string, features: GisFeature[], { settings, columns }: OwnRecord): GisLayer {
  const types = new Map(columns);
  function revived(name: string, value: unknown): unknown {
    const type = types.get(name);
    if (type === 'json' && typeof value === 'string') return parseJson(value, `${file}, column ${name}`);
    const number = value === '' ? NaN : Number(value);
    if (Number.isNaN(number)) return value;
    return type === 'flag' ? number !== 0 : type === 'number' ? number : value;
  }
  const own = features
    .filter(({ properties }) => properties.kind !== NEW_TANK)
    .map(({ geometry, properties }) => ({
      geometry,
      properties: Object.fromEntries(
        Object.entries(properties).flatMap(([name, value]) => (value === null ? [] : [[name, revived(name, value)]])),
      ),
    }));
  return { file, json: { type: 'FeatureCollection', features: own, pipewright: settings } };
}
