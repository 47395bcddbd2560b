// What a map shows beside the network that was made from it. Coordinates are the problem's; lengths are in metres.
import type { MapReference } from '../../core/network/map-reference.js';
import type { Point } from '../../core/network/problem.js';

/** A motorway takes no pipe. */
export type RoadKind = 'MOTORWAY' | 'MAIN' | 'STREET' | 'TRACK' | 'PATH';

export interface BackdropStreet {
  kind: RoadKind;
  /** x, y, x, y, ... */
  path: number[];
}

/** `NO_DEMAND`: a shed or the like, or nobody in its column of people. `UNREACHABLE`: its street leads to no source. */
export type LeftOutReason = 'NO_DEMAND' | 'TOO_FAR' | 'UNREACHABLE' | 'NO_TERRAIN';

export interface BackdropBuilding extends Point {
  /** x, y, x, y, ... of its outer wall, not closed. Absent: it is mapped as a point. */
  outline?: number[];
  /** The junction that has its demand. Absent: it is left out, or no source is given yet. */
  junctionId?: string;
  leftOut?: LeftOutReason;
}

/** Heights at the centres of equal cells that fill the box: at most `MAX_BACKDROP_CELLS`. */
export interface BackdropTerrain {
  minX: number;
  minY: number;
  maxX: number;
  maxY: number;
  columns: number;
  rows: number;
  /** Row by row from `maxY` down, each from `minX`. Null: no data. */
  heights: (number | null)[];
  /** The longer side of a cell in the user's terrain files, the coarsest of those used. */
  resolution: number;
}

export interface Backdrop {
  /** The problem's own. */
  map: MapReference;
  streets: BackdropStreet[];
  buildings: BackdropBuilding[];
  /** In the buildings that are not left out. */
  people: number;
  terrain?: BackdropTerrain;
}

export const MAX_BACKDROP_CELLS = 512 * 512;
