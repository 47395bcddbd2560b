// The streets, buildings and terrain of the files that a network was made from.
import type { BackdropFragment, Point } from '../generated/graphql';

export type RoadKind = 'MOTORWAY' | 'MAIN' | 'STREET' | 'TRACK' | 'PATH';
export type LeftOutReason = 'NO_DEMAND' | 'TOO_FAR' | 'UNREACHABLE' | 'NO_TERRAIN';

export interface Terrain extends Omit<NonNullable<BackdropFragment['terrain']>, 'heightsBase64'> {
  /** In metres, row by row from the north. NaN: no data. */
  heights: Float32Array;
}

export interface Backdrop extends Pick<BackdropFragment, 'map' | 'people'> {
  streets: { kind: RoadKind; line: Point[] }[];
  /** One that is mapped as a point has only that. */
  buildings: { outline: Point[]; leftOut?: LeftOutReason }[];
  terrain?: Terrain;
}

type Position = [x: number, y: number];

interface Feature<Properties, Geometry> {
  properties: Properties;
  geometry: Geometry;
}

type Street = Feature<{ kind: RoadKind }, { coordinates: Position[] }>;
type Building = Feature<
  { leftOut?: LeftOutReason },
  { type: 'Point'; coordinates: Position } | { type: 'Polygon'; coordinates: Position[][] }
>;

const featuresIn = <Item>(text: string): Item[] => (JSON.parse(text) as { features: Item[] }).features;
const pointsOf = (positions: Position[]): Point[] => positions.map(([x, y]) => ({ x, y }));

function terrainOf({ heightsBase64, ...grid }: NonNullable<BackdropFragment['terrain']>): Terrain {
  const text = atob(heightsBase64);
  const bytes = new Uint8Array(text.length).map((_, index) => text.charCodeAt(index));
  return { ...grid, heights: new Float32Array(bytes.buffer) };
}

export function backdropOf({ map, people, streets, buildings, terrain }: BackdropFragment): Backdrop {
  return {
    map,
    people,
    streets: featuresIn<Street>(streets).map(({ properties, geometry }) => ({
      kind: properties.kind,
      line: pointsOf(geometry.coordinates),
    })),
    buildings: featuresIn<Building>(buildings).map(({ properties, geometry }) => ({
      leftOut: properties.leftOut,
      outline: pointsOf(geometry.type === 'Point' ? [geometry.coordinates] : geometry.coordinates[0]),
    })),
    terrain: terrain ? terrainOf(terrain) : undefined,
  };
}

/** In metres, between the four nearest cells. Undefined off the terrain, and beside a cell without data. */
export function heightAt(
  { minX, minY, maxX, maxY, columns, rows, heights }: Terrain,
  { x, y }: Point,
): number | undefined {
  if (x < minX || x > maxX || y < minY || y > maxY) return undefined;
  const across = Math.max(0, Math.min(columns - 1, (columns * (x - minX)) / (maxX - minX) - 0.5));
  const down = Math.max(0, Math.min(rows - 1, (rows * (maxY - y)) / (maxY - minY) - 0.5));
  const inRow = (row: number): number =>
    heights[row * columns + Math.floor(across)] * (1 - (across % 1)) +
    heights[row * columns + Math.ceil(across)] * (across % 1);
  const height = inRow(Math.floor(down)) * (1 - (down % 1)) + inRow(Math.ceil(down)) * (down % 1);
  return Number.isNaN(height) ? undefined : height;
}
