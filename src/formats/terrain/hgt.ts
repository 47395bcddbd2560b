// Reads an SRTM tile: a square degree of heights in metres, named for its south-western corner.
import { WGS_84 } from '../crs/projection.js';
import type { InputFile } from '../shared/import-options.js';
import { refusal } from '../shared/notes.js';
import type { Tile } from './tile.js';

const VOID = -32768;
/** Its edges are shared with its neighbours, so a side has one more height than it has steps. */
const SECONDS_A_DEGREE = 3600;

export function hgtTile({ name: file, content }: InputFile): Tile {
  const corner = [...file.matchAll(/([NS])(\d\d)_?([EW])(\d{3})/gi)].at(-1);
  if (!corner) {
    throw refusal(
      'MISSING',
      { file },
      'An SRTM tile is placed by its name, such as N50E011.hgt. Give it its own name back.',
    );
  }
  const side = Math.sqrt(content.length / 2);
  if (side < 2 || !Number.isInteger(side) || SECONDS_A_DEGREE % (side - 1) !== 0) {
    throw refusal(
      'UNREADABLE',
      { file },
      'This SRTM tile is damaged or cut short: it is not 1201 or 3601 heights square.',
    );
  }
  const [, north, latitude, east, longitude] = corner.map((part) => part.toUpperCase());
  const view = new DataView(content.buffer, content.byteOffset, content.length);
  return {
    file,
    crs: WGS_84,
    columns: side,
    rows: side,
    origin: [(east === 'E' ? 1 : -1) * Number(longitude), (north === 'N' ? 1 : -1) * Number(latitude) + 1],
    across: [1 / (side - 1), 0],
    down: [0, -1 / (side - 1)],
    heightUnit: 1,
    read([left, top, right, bottom]) {
      const width = right - left;
      const heights = new Float32Array(width * (bottom - top)).map((_, cell) => {
        const height = view.getInt16(2 * ((top + Math.floor(cell / width)) * side + left + (cell % width)));
        return height === VOID ? NaN : height;
      });
      return Promise.resolve(heights);
    },
  };
}
