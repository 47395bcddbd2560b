// A GeoPackage of version 1.3 (OGC 12-128r18), in the network's own coordinate system.
import type { Design } from '../../core/network/design.js';
import type { Problem } from '../../core/network/problem.js';
import { projectionOf, WGS_84, wktOf, type Transform } from '../crs/projection.js';
import type { Notes } from '../shared/notes.js';
import { writeDatabase, type Database } from '../shared/sqlite.js';
import { cellOf, gisExport, pathOf, type ExportLayer } from './export-layers.js';
import { inDegrees, OWN_RECORD, type ColumnType } from './own-record.js';

/** A row of gpkg_spatial_ref_sys. */
type System = [name: string, id: number, organization: string, code: number, definition: string];

const UNDEFINED_PLANE: System = ['Undefined Cartesian SRS', -1, 'NONE', -1, 'undefined'];
const UNDEFINED_DEGREES: System = ['Undefined geographic SRS', 0, 'NONE', 0, 'undefined'];
/** The id of a system that has no code. */
const OWN_SYSTEM_ID = 100_000;
const SQL_TYPES: Record<ColumnType, string> = { text: 'TEXT', json: 'TEXT', number: 'REAL', flag: 'BOOLEAN' };
const METADATA_EXTENSION = 'http://www.geopackage.org/spec120/#extension_metadata';

const TABLES = `
  PRAGMA application_id = 0x47504B47;
  PRAGMA user_version = 10300;
  CREATE TABLE gpkg_spatial_ref_sys (
    srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY, organization TEXT NOT NULL,
    organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT);
  CREATE TABLE gpkg_contents (
    table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE, description TEXT DEFAULT '',
    last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
    min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE, srs_id INTEGER REFERENCES gpkg_spatial_ref_sys(srs_id));
  CREATE TABLE gpkg_geometry_columns (
    table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents(table_name), column_name TEXT NOT NULL,
    geometry_type_name TEXT NOT NULL, srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys(srs_id),
    z TINYINT NOT NULL, m TINYINT NOT NULL, PRIMARY KEY (table_name, column_name));
  CREATE TABLE gpkg_extensions (
    table_name TEXT, column_name TEXT, extension_name TEXT NOT NULL, definition TEXT NOT NULL, scope TEXT NOT NULL,
    UNIQUE (table_name, column_name, extension_name));
  CREATE TABLE gpkg_metadata (
    id INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, md_scope TEXT NOT NULL DEFAULT 'dataset',
    md_standard_uri TEXT NOT NULL, mime_type TEXT NOT NULL DEFAULT 'text/xml', metadata TEXT NOT NULL DEFAULT '');
  CREATE TABLE gpkg_metadata_reference (
    reference_scope TEXT NOT NULL, table_name TEXT, column_name TEXT, row_id_value INTEGER,
    timestamp DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
    md_file_id INTEGER NOT NULL REFERENCES gpkg_metadata(id), md_parent_id INTEGER REFERENCES gpkg_metadata(id));
  INSERT INTO gpkg_extensions VALUES
    ('gpkg_metadata', NULL, 'gpkg_metadata', '${METADATA_EXTENSION}', 'read-write'),
    ('gpkg_metadata_reference', NULL, 'gpkg_metadata', '${METADATA_EXTENSION}', 'read-write');`;

function systemOf(epsg: number | undefined, wkt = 'undefined'): System {
  const name = /"([^"]*)"/.exec(wkt)?.[1] ?? `EPSG:${epsg}`;
  return epsg === undefined ? [name, OWN_SYSTEM_ID, 'NONE', OWN_SYSTEM_ID, wkt] : [name, epsg, 'EPSG', epsg, wkt];
}

interface Placing {
  system: System;
  place?: Transform;
}

async function placingOf({ map }: Problem, isGeographic: boolean, degrees: System, notes: Notes): Promise<Placing> {
  const wkt = map?.crs && (await wktOf(map.crs));
  if (wkt ?? map?.crs?.epsg) return { system: systemOf(map?.crs?.epsg, wkt) };
  const projection = await projectionOf(map?.crs);
  if (projection) {
    notes.unsupported('A GeoPackage cannot hold a PROJ string, so the coordinates are longitude and latitude.');
    return { system: degrees, place: projection.toLonLat };
  }
  notes.warn('MISSING', {}, 'The network names no coordinate system, so that of the layers is undefined.');
  return { system: isGeographic ? UNDEFINED_DEGREES : UNDEFINED_PLANE };
}

/** The standard's header without an envelope, and then well-known binary. Both are little-endian. */
function geometryBlob(type: ExportLayer['geometry'], path: number[][], systemId: number): Uint8Array {
  const start = type === 'Point' ? 13 : 17;
  const blob = Buffer.alloc(start + 16 * path.length);
  blob.write('GP\0\x01');
  blob.writeInt32LE(systemId, 4);
  blob.writeUInt8(1, 8);
  blob.writeUInt32LE(type === 'Point' ? 1 : 2, 9);
  if (type !== 'Point') blob.writeUInt32LE(path.length, 13);
  path.flat().forEach((value, index) => blob.writeDoubleLE(value, start + 8 * index));
  return blob;
}

function addLayer(database: Database, layer: ExportLayer, { system, place }: Placing, description: string): void {
  const { name, geometry, columns, features } = layer;
  const [type, systemId] = [geometry.toUpperCase(), system[1]];
  // The names of layers and columns are ours. What users wrote goes only into parameters.
  const declared = columns.map(([column, kind]) => `"${column}" ${SQL_TYPES[kind]}`).join(', ');
  database.exec(`CREATE TABLE "${name}" (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom ${type}, ${declared})`);
  const insert = database.prepare(`INSERT INTO "${name}" VALUES (NULL, ?${', ?'.repeat(columns.length)})`);
  let box = [Infinity, Infinity, -Infinity, -Infinity];
  try {
    for (const feature of features) {
      const path = pathOf(feature).map(([x, y]) => place?.(x, y) ?? [x, y]);
      for (const [x, y] of path)
        box = [Math.min(box[0], x), Math.min(box[1], y), Math.max(box[2], x), Math.max(box[3], y)];
      insert.run([geometryBlob(geometry, path, systemId), ...columns.map((column) => cellOf(feature, column))]);
    }
  } finally {
    insert.finalize();
  }
  database.run(
    `INSERT INTO gpkg_contents (table_name, data_type, identifier, description, min_x, min_y, max_x, max_y, srs_id)
     VALUES (?, 'features', ?, ?, ?, ?, ?, ?, ?)`,
    [name, name, description, ...box, systemId],
  );
  database.run(`INSERT INTO gpkg_geometry_columns VALUES (?, 'geom', ?, ?, 0, 0)`, [name, type, systemId]);
}

export async function geoPackageBytes(
  problem: Problem,
  design: Design | undefined,
  loadingId: string,
  notes: Notes,
): Promise<Uint8Array> {
  const { layers, drawing, description, record } = gisExport(problem, design, loadingId, notes);
  const degrees = systemOf(WGS_84.epsg, await wktOf(WGS_84));
  const placing = await placingOf(problem, drawing.isGeographic, degrees, notes);
  return writeDatabase((database) => {
    database.exec(`${TABLES} BEGIN;`);
    for (const system of [UNDEFINED_PLANE, UNDEFINED_DEGREES, degrees, placing.system])
      database.run('INSERT OR IGNORE INTO gpkg_spatial_ref_sys VALUES (?, ?, ?, ?, ?, NULL)', system);
    for (const layer of layers) addLayer(database, layer, placing, description);
    database.run(`INSERT INTO gpkg_metadata VALUES (1, 'dataset', ?, 'application/json', ?)`, [
      OWN_RECORD,
      JSON.stringify(placing.place ? inDegrees(record) : record),
    ]);
    database.exec(`INSERT INTO gpkg_metadata_reference (reference_scope, md_file_id) VALUES ('geopackage', 1); COMMIT`);
  });
}
