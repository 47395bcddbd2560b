// What every reader of a map gives: layers in the form of GeoJSON.
import { InputError } from '../../core/network/fault.js';
import { MAX_MAP_FEATURES, MAX_UNPACKED_BYTES, megabytes } from '../shared/limits.js';
import { refusal } from '../shared/notes.js';

export type Geometry =
  { type: string; coordinates: unknown[] } | { type: 'GeometryCollection'; geometries: Geometry[] };

export interface GisFeature {
  id?: string;
  properties: Record<string, unknown>;
  geometry: Geometry | null;
}

export interface GisLayer {
  /** The file's name, and after a slash the layer's where the file may hold several. */
  file: string;
  /** A feature collection or a feature. One that was GeoJSON to begin with is not yet checked. */
  json: Record<string, unknown>;
}

/** `crs` is a code or a definition. */
export function layerOf(file: string, features: GisFeature[], crs?: string): GisLayer {
  return { file, json: { type: 'FeatureCollection', features, crs } };
}

export function checkFeatureCount(count: number, file: string): void {
  if (count <= MAX_MAP_FEATURES) return;
  const limit = MAX_MAP_FEATURES.toLocaleString('en');
  throw refusal('TOO_LARGE', { file }, `The map has more than ${limit} features. Cut it to the area of the design.`);
}

/** What all the files of one import may yet unpack to. */
export class Room {
  left = MAX_UNPACKED_BYTES;

  take(bytes: number, file: string): void {
    this.left -= bytes;
    if (this.left >= 0) return;
    throw refusal(
      'TOO_LARGE',
      { file },
      `The files unpack to more than the limit of ${megabytes(MAX_UNPACKED_BYTES)}.`,
    );
  }

  /** `inflate` is one of zlib's functions. */
  inflated(
    inflate: (packed: Uint8Array, options: { maxOutputLength: number }) => Buffer,
    packed: Uint8Array,
    file: string,
  ): Buffer {
    try {
      const bytes = inflate(packed, { maxOutputLength: Math.max(1, this.left) });
      this.take(bytes.length, file);
      return bytes;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE') this.take(Infinity, file);
      throw error;
    }
  }
}

/** Whatever else a reader of bytes throws, such as a read past their end, is a fault of the file. */
export async function unlessDamaged<T>(file: string, format: string, read: () => T | Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (error) {
    if (error instanceof InputError) throw error;
    const cause = error instanceof RangeError || !(error instanceof Error) ? '' : ` (${error.message.slice(0, 100)})`;
    throw refusal('UNREADABLE', { file }, `This ${format} is damaged or cut short${cause}. Get or export it again.`);
  }
}

export const bufferOf = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
