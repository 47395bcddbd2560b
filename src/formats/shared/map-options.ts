// How a map of streets and buildings becomes a problem.
import type { Point } from '../../core/network/problem.js';
import type { Units } from '../../core/network/units.js';

/** In the street layer's coordinates, with one of `head` and `height`. */
export interface MapSource extends Point {
  head?: number;
  /** Of its water above the ground there. */
  height?: number;
}

/** Each multiplies the price of pipe. That of a bridge or a tunnel applies on top of its road's. */
export interface RoadCostFactors {
  main: number;
  street: number;
  track: number;
  path: number;
  bridge: number;
}

export interface MapOptions {
  /** Each is joined to the nearest street. */
  sources?: MapSource[];
  /** Where a building has no column of people or of demand. */
  peoplePerBuilding?: number;
  /** A day. */
  litresPerPerson?: number;
  /** The design flow as a multiple of the day's mean. */
  peakFactor?: number;
  /** Gives no demand to what is mapped as a garage, a shed or the like. */
  skipOutbuildings?: boolean;
  /** A building further from any street is left out. */
  maxServiceLength?: number;
  roadCostFactors?: Partial<RoadCostFactors>;
  /** Of a network, layers and terrain that name no coordinate system, as `EPSG:32640` or in WKT. */
  crs?: string;
  /** Of the terrain's heights. Absent: as its file says, or else feet in a grid of feet, and otherwise metres. */
  terrainUnit?: Units['length'];
}

/** `maxServiceLength` is in metres here. */
export const MAP_DEFAULTS = {
  peoplePerBuilding: 4,
  litresPerPerson: 150,
  peakFactor: 2.5,
  maxServiceLength: 100,
  roadCostFactors: { main: 1, street: 1, track: 1, path: 1, bridge: 1 } satisfies RoadCostFactors,
};
