// Reads a shapefile: shapes from the .shp, properties from the .dbf, and the coordinate system from the .prj.
import iconv from 'iconv-lite';
import { isUtf8 } from 'node:buffer';
import type { InputFile } from '../shared/import-options.js';
import { counted, refusal, type Notes } from '../shared/notes.js';
import { bufferOf, checkFeatureCount, layerOf, unlessDamaged, type Geometry, type GisLayer } from './layer.js';

const HEADER_BYTES = 100;
const FIELD_BYTES = 32;
const [END_OF_FIELDS, DELETED] = [0x0d, 0x2a];
/** The last digit of a shape's type. The digit before it is 1 with z, and 2 with a measure. */
const [POINT, LINE, POLYGON, MULTIPOINT] = [1, 3, 5, 8];

export type ShapefileParts = { shp: InputFile } & Partial<Record<'dbf' | 'prj' | 'cpg', InputFile>>;
type Row = Record<string, unknown> | undefined;

export async function readShapefile(parts: ShapefileParts, notes: Notes, encoding?: string): Promise<GisLayer> {
  const { shp, dbf, prj, cpg } = parts;
  const file = shp.name;
  const textOf = (part?: InputFile): string | undefined => part && bufferOf(part.content).toString().trim();
  const shapes = await unlessDamaged(file, 'shapefile', () => shapesOf(bufferOf(shp.content), file));
  const codePage = encoding ?? encodingNamed(textOf(cpg));
  const rows =
    dbf && (await unlessDamaged(dbf.name, "shapefile's table", () => rowsOf(bufferOf(dbf.content), codePage)));
  if (!rows) notes.warn('MISSING', { file }, 'The shapefile has no .dbf file with it, so no properties are read.');
  else if (rows.length !== shapes.length) {
    const counts = `${counted(shapes.length, 'shape')}, but its .dbf file has ${counted(rows.length, 'row')}`;
    throw refusal('UNREADABLE', { file }, `The shapefile has ${counts}. They do not belong together.`);
  }
  const features = shapes.flatMap((geometry, at) => {
    const properties = rows ? rows[at] : {};
    return properties ? { properties, geometry } : [];
  });
  return layerOf(file, features, textOf(prj));
}

function shapesOf(bytes: Buffer, file: string): (Geometry | null)[] {
  // Lengths are in words of two bytes.
  const end = 2 * bytes.readInt32BE(24);
  if (end > bytes.length || end < HEADER_BYTES) throw new RangeError();
  const shapes: (Geometry | null)[] = [];
  for (let at = HEADER_BYTES; at < end;) {
    const next = at + 8 + 2 * bytes.readUInt32BE(at + 4);
    checkFeatureCount(shapes.push(shapeOf(bytes.subarray(at + 8, next))), file);
    at = next;
  }
  return shapes;
}

function shapeOf(record: Buffer): Geometry | null {
  const type = record.readInt32LE(0);
  const [kind, hasZ] = [type % 10, type > 10 && type < 20];
  const positionAt = (xy: number, z: number): number[] =>
    (hasZ ? [xy, xy + 8, z] : [xy, xy + 8]).map((at) => record.readDoubleLE(at));
  if (type > 30 || ![POINT, LINE, POLYGON, MULTIPOINT].includes(kind)) return null;
  if (kind === POINT) return { type: 'Point', coordinates: positionAt(4, 20) };
  const partCount = kind === MULTIPOINT ? 0 : record.readUInt32LE(36);
  const count = record.readUInt32LE(kind === MULTIPOINT ? 36 : 40);
  const first = kind === MULTIPOINT ? 40 : 44 + 4 * partCount;
  if (first + 16 * count > record.length) throw new RangeError();
  const firstZ = first + 16 * count + 16;
  const positions = Array.from({ length: count }, (_, at) => positionAt(first + 16 * at, firstZ + 8 * at));
  if (kind === MULTIPOINT) return { type: 'MultiPoint', coordinates: positions };
  const starts = Array.from({ length: partCount }, (_, part) => record.readUInt32LE(44 + 4 * part));
  if (starts.some((start, part) => start < starts[part - 1])) throw new RangeError();
  const paths = starts.map((start, part) => positions.slice(start, starts.at(part + 1)));
  // Only a building's largest ring is used, so a courtyard need not be told from a wing.
  return kind === LINE ? { type: 'MultiLineString', coordinates: paths } : { type: 'Polygon', coordinates: paths };
}

/** A .cpg file holds `UTF-8`, `1252`, `ANSI 1251` or `88591`. */
function encodingNamed(name = ''): string | undefined {
  const number = /^(?:ANSI |OEM )?(\d+)$/i.exec(name)?.[1];
  const known = number ? (number.startsWith('8859') ? `iso${number}` : `cp${number}`) : name;
  return iconv.encodingExists(known) ? known : undefined;
}

/** A deleted row is undefined. */
function rowsOf(bytes: Buffer, encoding?: string): Row[] {
  const [count, start, width] = [bytes.readUInt32LE(4), bytes.readUInt16LE(8), bytes.readUInt16LE(10)];
  if (width === 0 || start + count * width > bytes.length) throw new RangeError();
  const textAt = (at: number, length: number): string => {
    const part = bytes.subarray(at, at + length);
    const text = encoding === undefined && isUtf8(part) ? part.toString() : iconv.decode(part, encoding ?? 'cp1252');
    return text.split('\0', 1)[0].trim();
  };
  const fields: { name: string; type: string; offset: number; length: number }[] = [];
  for (let at = FIELD_BYTES, offset = 1; at + FIELD_BYTES <= start && bytes[at] !== END_OF_FIELDS; at += FIELD_BYTES) {
    const length = bytes[at + 16];
    if (length === 0 || offset + length > width) throw new RangeError();
    fields.push({ name: textAt(at, 11), type: textAt(at + 11, 1), offset, length });
    offset += length;
  }
  return Array.from({ length: count }, (_, row) => {
    const at = start + row * width;
    if (bytes[at] === DELETED) return undefined;
    return Object.fromEntries(
      fields.map(({ name, type, offset, length }) => [name, valueOf(textAt(at + offset, length), type)]),
    );
  });
}

function valueOf(text: string, type: string): unknown {
  if (type === 'L') return /^[TY]/i.test(text) || (/^[FN]/i.test(text) ? false : null);
  if (type !== 'N' && type !== 'F') return text;
  // Stars stand for no value. A whole number of many digits is an id, which a double would change.
  if (/^(\**|nan)$/i.test(text)) return null;
  return Number.isFinite(Number(text)) && !/^\d{16,}$/.test(text) ? Number(text) : text;
}
