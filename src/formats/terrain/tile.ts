// One file of terrain, whose heights are read only where they are needed.
import type { CoordinateSystem } from '../../core/network/map-reference.js';

/** In cells: the first column and row, then those after the last. */
export type Window = [left: number, top: number, right: number, bottom: number];

export interface Tile {
  file: string;
  crs?: CoordinateSystem;
  columns: number;
  rows: number;
  /** The centre of the first cell, and the steps to that of the next column and of the next row. */
  origin: number[];
  across: number[];
  down: number[];
  /** Metres in the unit of its heights. Absent: it does not say. */
  heightUnit?: number;
  /** Whether its x and y are in feet. */
  isInFeet?: boolean;
  /** Row by row, in its own unit. NaN where it declares no data. */
  read(window: Window): Promise<Float32Array>;
}
