// What is drawn under the network: the map's streets and buildings, and a grid of its terrain.
import type { MapReference } from '../../core/network/map-reference.js';
import type { Position } from '../geojson/shapes.js';
import { MAX_BACKDROP_CELLS, type Backdrop, type BackdropTerrain, type RoadKind } from '../shared/backdrop.js';
import type { Box, Ground } from '../terrain/terrain.js';
import type { Frame } from './frame.js';
import type { Places } from './places.js';

/** Terrain is read this share of the map's longer side around it, and at least so many metres. */
const MARGIN = { share: 0.15, least: 200 };

/** Around the streets, and `others`. */
export function boxAround({ streets }: Places, others: Position[] = []): Box {
  const box: Box = [Infinity, Infinity, -Infinity, -Infinity];
  for (const path of [...streets.map((street) => street.path), others]) {
    for (const [x, y] of path) {
      [box[0], box[1]] = [Math.min(box[0], x), Math.min(box[1], y)];
      [box[2], box[3]] = [Math.max(box[2], x), Math.max(box[3], y)];
    }
  }
  const margin = Math.max(MARGIN.least, MARGIN.share * Math.max(box[2] - box[0], box[3] - box[1]));
  return [box[0] - margin, box[1] - margin, box[2] + margin, box[3] + margin];
}

export function backdropOf({ streets, buildings }: Places, map: MapReference, { fromPlane }: Frame): Backdrop {
  const flat = (path: Position[]): number[] => path.flatMap(([x, y]) => fromPlane(x, y));
  return {
    map,
    streets: streets.map(({ road, path }) => ({ kind: road.kind as RoadKind, path: flat(path) })),
    buildings: buildings
      .filter(({ x, y }) => Number.isFinite(x + y))
      .map(({ outline, junctionId, leftOut, ...place }) => {
        const [x, y] = fromPlane(place.x, place.y);
        return {
          x,
          y,
          ...(outline && { outline: flat(outline) }),
          ...(junctionId && { junctionId }),
          ...(leftOut && { leftOut }),
        };
      }),
    people: Math.round(buildings.reduce((sum, { people, leftOut }) => sum + (leftOut ? 0 : people), 0)),
  };
}

export function terrainGrid(ground: Ground, [left, bottom, right, top]: Box, { fromPlane }: Frame): BackdropTerrain {
  const [width, depth] = [right - left, top - bottom];
  const cell = Math.max(ground.finest / 2, Math.sqrt((width * depth) / MAX_BACKDROP_CELLS));
  const [columns, rows] = [width, depth].map((side) => Math.max(1, Math.floor(side / cell)));
  const heights = Array.from({ length: columns * rows }, (_, at) => {
    const height = ground.heightAt(
      left + (((at % columns) + 0.5) * width) / columns,
      top - ((Math.floor(at / columns) + 0.5) * depth) / rows,
    );
    return Number.isNaN(height) ? null : Math.round(height * 10) / 10;
  });
  const [[minX, minY], [maxX, maxY]] = [fromPlane(left, bottom), fromPlane(right, top)];
  return { minX, minY, maxX, maxY, columns, rows, heights, resolution: Number(ground.coarsest.toPrecision(3)) };
}
