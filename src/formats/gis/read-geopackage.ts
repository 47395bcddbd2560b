// Reads each table of features of a GeoPackage as a layer.
import { listed } from '../../core/network/validation/place.js';
import type { InputFile } from '../shared/import-options.js';
import { refusal, type Notes } from '../shared/notes.js';
import { readDatabase, type Database } from '../shared/sqlite.js';
import { bufferOf, checkFeatureCount, layerOf, type Geometry, type GisFeature, type GisLayer } from './layer.js';
import { OWN_RECORD, ownLayer, ownRecordIn } from './own-record.js';

/** By the three bits of a geometry's flags that say which envelope it has. */
const ENVELOPE_BYTES = [0, 32, 48, 48, 64];
const EMPTY = 0b10000;
const DEEPEST_NESTING = 8;
/** By code in well-known binary. A circular arc is drawn through its control points. */
const [POINT, LINE, POLYGON, ARC, CURVE, CURVED_POLYGON] = [1, 2, 3, 8, 9, 10];
const COLLECTIONS = new Map([
  [4, 'MultiPoint'],
  [5, 'MultiLineString'],
  [6, 'MultiPolygon'],
  [11, 'MultiLineString'],
  [12, 'MultiPolygon'],
]);

/** A view or a virtual table runs the file's own SQL, which need never end. */
const CONTENTS = `
  SELECT c.table_name AS name, g.column_name AS geometry, s.srs_id AS srs, s.organization, s.organization_coordsys_id AS code,
    s.definition, (SELECT rootpage > 0 FROM sqlite_master WHERE name = c.table_name COLLATE NOCASE) AS isStored
  FROM gpkg_contents c LEFT JOIN gpkg_geometry_columns g USING (table_name)
    LEFT JOIN gpkg_spatial_ref_sys s ON s.srs_id = g.srs_id LIMIT 1000`;
const OWN_TABLES = `
  SELECT name FROM sqlite_master WHERE type = 'table' AND rootpage > 0
    AND name IN ('gpkg_contents', 'gpkg_geometry_columns', 'gpkg_spatial_ref_sys')`;
const METADATA = `SELECT name FROM sqlite_master WHERE type = 'table' AND rootpage > 0 AND name = 'gpkg_metadata'`;

const quotedName = (name: unknown): string => `"${String(name).replaceAll('"', '""')}"`;

export function readGeoPackage({ name: file, content }: InputFile, notes: Notes): Promise<GisLayer[]> {
  return readDatabase(content, (database) => {
    const contents = (database.all(OWN_TABLES).length === 3 ? database.all(CONTENTS) : []) as Record<
      string,
      string | number | null
    >[];
    const tables = contents.filter(({ geometry, isStored }) => geometry && isStored);
    if (tables.length === 0)
      throw refusal('MISSING', { file }, 'The GeoPackage has no table of points, lines or polygons.');
    const others = contents.filter((table) => !tables.includes(table)).map(({ name }) => String(name));
    if (others.length > 0)
      notes.warn('UNSUPPORTED', { file }, `Only tables of features are read, not ${listed(others)}.`);
    const kept =
      database.get(METADATA) &&
      database.get('SELECT metadata FROM gpkg_metadata WHERE md_standard_uri = ?', OWN_RECORD);
    const record = ownRecordIn(kept?.metadata, file);
    const own = tables.filter(({ name }) => record?.layers.includes(String(name)));
    const ownFeatures = own.flatMap(({ name, geometry }) => featuresOf(database, String(name), String(geometry), file));
    const layers = tables
      .filter((table) => !own.includes(table))
      .map(({ name, geometry, srs, organization, code, definition }) => {
        const layer = `${file}/${name}`;
        const isDefined = Number(srs) > 0 && /^\s*(?!LOCAL_CS|ENGCRS)\w+\[/.test(String(definition));
        const isCoded = /^epsg$/i.test(String(organization)) && !String(definition).includes(`"${code}"`);
        const crs = isCoded ? `EPSG:${code}` : isDefined ? String(definition) : undefined;
        return layerOf(layer, featuresOf(database, String(name), String(geometry), layer), crs);
      });
    return record && own.length > 0 ? [ownLayer(file, ownFeatures, record), ...layers] : layers;
  });
}

function featuresOf(database: Database, table: string, geometry: string, file: string): GisFeature[] {
  // The list leaves out columns that are computed.
  const columns = database.all(`PRAGMA table_info(${quotedName(table)})`) as { name: string; pk: number }[];
  const names = columns
    .filter(({ name, pk }) => name.toLowerCase() !== geometry.toLowerCase() && !(pk && name === 'fid'))
    .map(({ name }) => name);
  checkFeatureCount(Number(database.get(`SELECT count(*) AS count FROM ${quotedName(table)}`)?.count), file);
  const selected = [geometry, ...names].map((name, at) => `${quotedName(name)} AS c${at}`).join();
  return database.all(`SELECT ${selected} FROM ${quotedName(table)}`).map((row) => ({
    geometry: row.c0 instanceof Uint8Array ? geometryOf(bufferOf(row.c0)) : null,
    properties: Object.fromEntries(
      names.map((name, at) => {
        const value = row[`c${at + 1}`];
        return [name, typeof value === 'bigint' ? String(value) : value];
      }),
    ),
  }));
}

function geometryOf(blob: Buffer): Geometry | null {
  const flags = blob.readUInt8(3);
  if (flags & EMPTY) return null;
  let at = 8 + ENVELOPE_BYTES[(flags >> 1) & 0b111];

  function read(depth: number): Geometry {
    if (depth > DEEPEST_NESTING) throw new RangeError();
    const isLittle = blob.readUInt8(at++) === 1;
    const whole = (): number => blob[isLittle ? 'readUInt32LE' : 'readUInt32BE']((at += 4) - 4);
    const double = (): number => blob[isLittle ? 'readDoubleLE' : 'readDoubleBE']((at += 8) - 8);
    const several = <T>(one: () => T): T[] => {
      const items: T[] = [];
      for (let left = whole(); left > 0; left--) items.push(one());
      return items;
    };
    // Thousands: 1 with z, 2 with a measure, 3 with both.
    const code = whole();
    const [type, more] = [code % 1000, Math.floor(code / 1000)];
    const position = (): number[] => {
      const values = more % 2 === 1 ? [double(), double(), double()] : [double(), double()];
      if (more >= 2) double();
      return values;
    };
    if (type === POINT) return { type: 'Point', coordinates: position() };
    if (type === LINE || type === ARC) return { type: 'LineString', coordinates: several(position) };
    if (type === POLYGON) return { type: 'Polygon', coordinates: several(() => several(position)) };
    const geometries = several(() => read(depth + 1));
    const parts = geometries.map((part) => ('coordinates' in part ? part.coordinates : []));
    if (type === CURVE) return { type: 'LineString', coordinates: parts.flat() };
    const name = type === CURVED_POLYGON ? 'Polygon' : COLLECTIONS.get(type);
    return name ? { type: name, coordinates: parts } : { type: 'GeometryCollection', geometries };
  }
  return read(0);
}
