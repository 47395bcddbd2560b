// The height of the ground at any place of a map, interpolated in the finest tile that has data there.
import { LENGTH_UNITS } from '../../core/network/units.js';
import type { Transform } from '../crs/projection.js';
import type { TerrainFile } from '../gis/map-files.js';
import { MAX_TERRAIN_CELLS } from '../shared/limits.js';
import type { MapOptions } from '../shared/map-options.js';
import { counted, refusal, type Notes } from '../shared/notes.js';
import { hgtTile } from './hgt.js';
import type { Tile, Window } from './tile.js';
import { clearVoids } from './voids.js';

/** Places along each side of the box, whose image in another system is no box. */
const PROBES = 8;
const MARGIN_CELLS = 2;

export type Box = [minX: number, minY: number, maxX: number, maxY: number];

/** On the caller's plane, in metres. */
export interface Ground {
  /** NaN where there is no data. */
  heightAt(x: number, y: number): number;
  /** The longer side of a cell, in the finest and in the coarsest tile. */
  finest: number;
  coarsest: number;
}

/** The part of a tile that the map needs. */
interface Patch {
  tile: Tile;
  toTile: Transform;
  resolution: number;
  /** NaN outside, and where there is no data. */
  heightOf(column: number, row: number): number;
}

export async function openTiles(files: TerrainFile[]): Promise<Tile[]> {
  const tiles: Tile[] = [];
  for (const file of files) {
    tiles.push(file.kind === 'hgt' ? hgtTile(file) : await (await import('./geotiff.js')).geoTiffTile(file));
  }
  return tiles;
}

function cellAt({ origin, across, down }: Tile, [x, y]: number[]): number[] {
  const [east, north] = [x - origin[0], y - origin[1]];
  const area = across[0] * down[1] - across[1] * down[0];
  return [(east * down[1] - north * down[0]) / area, (north * across[0] - east * across[1]) / area];
}

const centreOf = ({ origin, across, down }: Tile, column: number, row: number): number[] =>
  origin.map((start, axis) => start + column * across[axis] + row * down[axis]);

/** `transformTo` leads from the plane of `box` into a tile's system. Undefined if no tile meets the box. */
export async function groundOf(
  tiles: Tile[],
  box: Box,
  transformTo: (tile: Tile) => Promise<Transform>,
  { notes, options }: { notes: Notes; options: MapOptions },
): Promise<Ground | undefined> {
  const patches: Patch[] = [];
  let cells = 0;
  for (const tile of tiles) {
    const { file } = tile;
    const toTile = await transformTo(tile);
    const window = windowOf(tile, box, toTile);
    const [left, top, right, bottom] = window;
    if (!(right > left && bottom > top)) {
      notes.warn('UNSUPPORTED', { file }, 'This terrain lies beside the map, and is not used.');
      continue;
    }
    cells += (right - left) * (bottom - top);
    if (cells > MAX_TERRAIN_CELLS) {
      const limit = `${MAX_TERRAIN_CELLS.toLocaleString('en')} cells under the map`;
      throw refusal(
        'TOO_LARGE',
        { file },
        `The terrain has more than ${limit}. Resample it, as with: gdalwarp -tr 5 5 FILE OUT.tif`,
      );
    }
    const [heights, unit] = [await tile.read(window), heightUnitOf(tile, options, notes)];
    const voids = clearVoids(heights, right - left, unit);
    if (voids > 0) {
      notes.warn(
        'INVALID_VALUE',
        { file },
        `Taken as no data, though the file does not declare them so: ${counted(voids, 'cell')}.`,
      );
    }
    const heightOf = (column: number, row: number): number =>
      column >= left && column < right && row >= top && row < bottom
        ? heights[(row - top) * (right - left) + column - left] * unit
        : NaN;
    patches.push({ tile, toTile, heightOf, resolution: resolutionOf(tile, box, toTile) });
  }
  if (patches.length === 0) return undefined;
  patches.sort((a, b) => a.resolution - b.resolution);
  return {
    heightAt: (x, y) => interpolated(patches, x, y),
    finest: patches[0].resolution,
    coarsest: patches[patches.length - 1].resolution,
  };
}

function heightUnitOf({ file, heightUnit, isInFeet }: Tile, { terrainUnit }: MapOptions, notes: Notes): number {
  if (terrainUnit) return LENGTH_UNITS[terrainUnit];
  if (heightUnit || !isInFeet) return heightUnit ?? 1;
  const doubt =
    'The terrain does not name the unit of its heights, which are taken to be in feet as its coordinates are.';
  notes.alert('MISSING', { file }, `${doubt} If they are in metres, say so (--terrain-unit).`);
  return LENGTH_UNITS.FT;
}

function windowOf(tile: Tile, [minX, minY, maxX, maxY]: Box, toTile: Transform): Window {
  const shares = Array.from({ length: PROBES + 1 }, (_, probe) => probe / PROBES);
  const cells = shares
    .flatMap((east) =>
      shares.map((north) => cellAt(tile, toTile(minX + east * (maxX - minX), minY + north * (maxY - minY)))),
    )
    .filter((cell) => cell.every(Number.isFinite));
  const [[left, right], [top, bottom]] = [tile.columns, tile.rows].map((count, axis) => {
    const along = cells.map((cell) => cell[axis]);
    return [
      Math.max(0, Math.floor(Math.min(...along)) - MARGIN_CELLS),
      Math.min(count, Math.ceil(Math.max(...along)) + MARGIN_CELLS),
    ];
  });
  return [left, top, right, bottom];
}

/** From how many columns and rows a metre east and a metre north cross. */
function resolutionOf(tile: Tile, [minX, minY, maxX, maxY]: Box, toTile: Transform): number {
  const [x, y] = [(minX + maxX) / 2, (minY + maxY) / 2];
  const [here, east, north] = [toTile(x, y), toTile(x + 1, y), toTile(x, y + 1)].map((place) => cellAt(tile, place));
  return Math.max(...here.map((start, axis) => 1 / Math.hypot(east[axis] - start, north[axis] - start)));
}

/** Bilinear, among those of the four cells around that have data. The cell that the place is in must have. */
function interpolated(patches: Patch[], x: number, y: number): number {
  for (const patch of patches) {
    const [column, row] = cellAt(patch.tile, patch.toTile(x, y));
    if (Number.isNaN(patch.heightOf(Math.round(column), Math.round(row)))) continue;
    let [sum, weights] = [0, 0];
    for (let corner = 0; corner < 4; corner++) {
      const [atColumn, atRow] = [Math.floor(column) + (corner & 1), Math.floor(row) + (corner >> 1)];
      const weight = (1 - Math.abs(column - atColumn)) * (1 - Math.abs(row - atRow));
      const own = patch.heightOf(atColumn, atRow);
      const height = Number.isNaN(own) ? acrossSeam(patches, patch, atColumn, atRow) : own;
      if (Number.isNaN(height)) continue;
      sum += weight * height;
      weights += weight;
    }
    return sum / weights;
  }
  return NaN;
}

/** The height of a cell beyond a tile's edge, from a tile that continues its grid. */
function acrossSeam(patches: Patch[], { tile }: Patch, column: number, row: number): number {
  const centre = centreOf(tile, column, row);
  for (const other of patches) {
    const cell = cellAt(other.tile, centre);
    const isOnGrid = cell.every((at) => Math.abs(at - Math.round(at)) < 0.01);
    const height = isOnGrid ? other.heightOf(Math.round(cell[0]), Math.round(cell[1])) : NaN;
    if (!Number.isNaN(height)) return height;
  }
  return NaN;
}
