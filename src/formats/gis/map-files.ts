// Picks the maps and terrain out of an import's files: unpacks archives, and puts each shapefile's parts together.
import { unzipSync } from 'fflate';
import iconv from 'iconv-lite';
import { gunzipSync } from 'node:zlib';
import { listed } from '../../core/network/validation/place.js';
import { areIntact, unpackedSize } from '../shared/archive.js';
import type { InputFile } from '../shared/import-options.js';
import type { Notes } from '../shared/notes.js';
import { bufferOf, Room, unlessDamaged, type GisLayer } from './layer.js';
import type { ShapefileParts } from './read-shapefile.js';

const SAMPLE_BYTES = 4096;
/** A KMZ file or a zipped tile may itself lie in an archive. */
const DEEPEST_ARCHIVE = 2;
const MAP_FILE = /\.(shp|gpkg|kml|kmz|osm|pbf|tiff?|hgt|geojson)(\.gz|\.zip)?$/i;
/** The parts of a shapefile that are read. */
export const SHAPEFILE_PARTS = ['dbf', 'prj', 'cpg'] as const;
/** What GIS programs keep beside a file, after the name that they share. */
const COMPANION = /\.(dbf|prj|cpg|shx|sbn|sbx|qix|qpj|qmd|qml|tfw|shp\.xml|tiff?\.(aux\.xml|xml|ovr))$/i;

/* eslint-disable no-control-regex -- the signatures of binary files */
const STARTS = {
  shapefile: /^\0\0\x27\x0a\0{20}/,
  geoPackage: /^SQLite format 3\0[^]{52}GP/,
  osmPbf: /^\0[^]{5}OSMHeader/,
  osmXml: /^(?:\xef\xbb\xbf)?\s*(?=<)[^]*?<osm[\s>]/,
  kml: /^(?:\xef\xbb\xbf)?\s*(?=<)[^]*?<(?:\w+:)?kml[\s>]/,
  geoTiff: /^(II[*+]\0|MM\0[*+])/,
  zip: /^PK\x03\x04/,
  gzip: /^\x1f\x8b/,
};
/* eslint-enable no-control-regex */
type Kind = keyof typeof STARTS | 'hgt';

export interface TerrainFile extends InputFile {
  kind: 'geoTiff' | 'hgt';
}

/** One of the three, to be read in turn. */
export interface MapFile {
  readLayers?: () => Promise<GisLayer[]>;
  terrain?: TerrainFile;
  /** Of some other format. */
  other?: InputFile;
}

function kindOf({ name, content }: InputFile): Kind | undefined {
  const sample = bufferOf(content).subarray(0, SAMPLE_BYTES);
  const isWide = /^(\xff\xfe|\xfe\xff)/.test(sample.toString('latin1', 0, 2));
  const start = isWide ? iconv.decode(sample, 'utf-16') : sample.toString('latin1');
  // Bare heights may begin with any bytes.
  if (/\.hgt$/i.test(name) && !STARTS.zip.test(start)) return 'hgt';
  if (/\.gpkg$/i.test(name) && start.startsWith('SQLite format 3')) return 'geoPackage';
  return (Object.keys(STARTS) as (keyof typeof STARTS)[]).find((kind) => STARTS[kind].test(start));
}

export async function sortFiles(given: InputFile[], notes: Notes, encoding?: string): Promise<MapFile[]> {
  const room = new Room();
  const files: InputFile[] = [];
  for (const file of given) for (const member of await unpacked(file, room, notes, 1)) files.push(member);
  const stemOf = ({ name }: InputFile, ending = /\.\w+$/): string => name.replace(ending, '').toLowerCase();
  const byName = new Map(files.map((file) => [file.name.toLowerCase(), file]));
  const owners = new Set(files.filter(({ name }) => /\.(shp|tiff?)$/i.test(name)).map((file) => stemOf(file)));
  const read = files.filter((file) => !(COMPANION.test(file.name) && owners.has(stemOf(file, COMPANION))));
  return read.map((file): MapFile => {
    const reading = (format: string, layers: () => Promise<GisLayer | GisLayer[]>): MapFile => ({
      readLayers: async () => [await unlessDamaged(file.name, format, layers)].flat(),
    });
    const kind = /\.shx$/i.test(file.name) ? undefined : kindOf(file);
    switch (kind) {
      case 'shapefile': {
        const parts: ShapefileParts = { shp: file };
        for (const part of SHAPEFILE_PARTS) parts[part] = byName.get(`${stemOf(file)}.${part}`);
        return reading(kind, async () => (await import('./read-shapefile.js')).readShapefile(parts, notes, encoding));
      }
      case 'geoPackage':
        return reading('GeoPackage', async () => (await import('./read-geopackage.js')).readGeoPackage(file, notes));
      case 'kml':
        return reading('KML file', async () => (await import('./read-kml.js')).readKml(file, notes));
      case 'osmXml':
        return reading('OpenStreetMap file', async () => (await import('./read-osm.js')).readOsmXml(file, notes));
      case 'osmPbf':
        return reading('OpenStreetMap file', async () =>
          (await import('./read-osm-pbf.js')).readOsmPbf(file, room, notes),
        );
      case 'geoTiff':
      case 'hgt':
        return { terrain: { ...file, kind } };
      default:
        return { other: file };
    }
  });
}

/** An archive that holds no map, such as a workbook, stays as it is. */
async function unpacked(file: InputFile, room: Room, notes: Notes, depth: number): Promise<InputFile[]> {
  const kind = depth <= DEEPEST_ARCHIVE ? kindOf(file) : undefined;
  if (kind === 'gzip' && /\.(osm|xml|pbf|kml|hgt|tiff?|gpkg|(geo)?json)\.gz$/i.test(file.name)) {
    const content = await unlessDamaged(file.name, 'archive', () => room.inflated(gunzipSync, file.content, file.name));
    return [{ name: file.name.replace(/\.gz$/i, ''), content }];
  }
  if (kind !== 'zip' || !holdsMaps(file)) return [file];
  const members: InputFile[] = [];
  for (const member of await unlessDamaged(file.name, 'ZIP archive', () => membersOf(file, room, notes))) {
    for (const inner of await unpacked(member, room, notes, depth + 1)) members.push(inner);
  }
  return members;
}

function namesIn(archive: Uint8Array): string[] {
  const names: string[] = [];
  unzipSync(archive, { filter: ({ name }) => names.push(name) < 0 });
  return names.filter((name) => !/\/$|(^|\/)(__MACOSX\/|\.)/.test(name));
}

function holdsMaps({ name, content }: InputFile): boolean {
  try {
    const names = namesIn(content);
    // A workbook or a document may have a TIFF picture in it.
    const isDocument = names.some((inner) => /^(\[Content_Types\]|content)\.xml$/.test(inner));
    return !isDocument && names.some((inner) => MAP_FILE.test(inner));
  } catch {
    return /\.(zip|kmz)$/i.test(name);
  }
}

function membersOf({ name: file, content }: InputFile, room: Room, notes: Notes): InputFile[] {
  const isKmz = /\.kmz$/i.test(file);
  const names = namesIn(content);
  const isRead = (name: string): boolean =>
    isKmz
      ? /\.kml$/i.test(name)
      : MAP_FILE.test(name) || SHAPEFILE_PARTS.some((part) => name.toLowerCase().endsWith(`.${part}`));
  const chosen = new Set(names.filter(isRead));
  const filter = ({ name }: { name: string }): boolean => chosen.has(name);
  room.take(unpackedSize(content, filter), file);
  const members = unzipSync(content, { filter });
  if (!areIntact(content, members)) throw new Error('a checksum is wrong, or it has a password');
  const unread = isKmz ? [] : names.filter((name) => !chosen.has(name) && !COMPANION.test(name));
  if (unread.length > 0)
    notes.warn('UNSUPPORTED', { file }, `Only maps and terrain are read from an archive, not ${listed(unread)}.`);
  return Object.entries(members).map(([name, bytes]) => ({ name: `${file}/${name}`, content: bytes }));
}
