// A backdrop is stored among its network's parts, so versions share it, and backups, project files and purges take it
// along. Streets and buildings are kept as the GeoJSON features that are served, and so are never parsed to be sent.
import { z } from 'zod';
import type { Backdrop, BackdropBuilding, BackdropStreet, BackdropTerrain } from '../../formats/shared/backdrop.js';
import { partsOf, type BackdropList, type Part } from './packing.js';

/** A millimetre on a national grid, and less in degrees. */
const DIGITS = 10;
/** So many take about as long to send as one building. */
const CELLS_AN_ELEMENT = 20;
const HEIGHT_BYTES = Float32Array.BYTES_PER_ELEMENT;

export interface BackdropHead extends Pick<Backdrop, 'map' | 'people'> {
  /** What reading the rest counts for, against the limit on elements. */
  elementCount: number;
}

export type PackedTerrain = Omit<BackdropTerrain, 'heights'> & { heightsBase64: string };

const rounded = (coordinate: number): number => Number(coordinate.toPrecision(DIGITS));

const positionsOf = (flat: number[]): number[][] =>
  Array.from({ length: flat.length / 2 }, (_, index) => [rounded(flat[2 * index]), rounded(flat[2 * index + 1])]);

function streetFeature({ kind, path }: BackdropStreet): object {
  return { type: 'Feature', properties: { kind }, geometry: { type: 'LineString', coordinates: positionsOf(path) } };
}

/** Without its junction, which an edit may remove. */
function buildingFeature({ x, y, outline, leftOut }: BackdropBuilding): object {
  const geometry = outline
    ? { type: 'Polygon', coordinates: [positionsOf([...outline, outline[0], outline[1]])] }
    : { type: 'Point', coordinates: [rounded(x), rounded(y)] };
  return { type: 'Feature', properties: { leftOut }, geometry };
}

function packedTerrain({ heights, ...grid }: BackdropTerrain): PackedTerrain {
  const bytes = Buffer.alloc(HEIGHT_BYTES * heights.length);
  heights.forEach((height, index) => bytes.writeFloatLE(height ?? NaN, HEIGHT_BYTES * index));
  return { ...grid, heightsBase64: bytes.toString('base64') };
}

const elementCountOf = (features: number, terrain?: Pick<BackdropTerrain, 'columns' | 'rows'>): number =>
  features + Math.ceil(terrain ? (terrain.columns * terrain.rows) / CELLS_AN_ELEMENT : 0);

export function packBackdrop({ map, people, streets, buildings, terrain }: Backdrop): Part[] {
  const head: BackdropHead = { map, people, elementCount: elementCountOf(streets.length + buildings.length, terrain) };
  return [
    ...partsOf('backdrop', [head]),
    ...partsOf('streets', streets.map(streetFeature)),
    ...partsOf('buildings', buildings.map(buildingFeature)),
    ...partsOf('terrain', terrain ? [packedTerrain(terrain)] : []),
  ];
}

export function itemsIn<Item>(parts: Part[], list: BackdropList): Item[] {
  return parts.filter((part) => part.list === list).flatMap(({ elements }) => JSON.parse(elements) as Item[]);
}

interface Feature<Properties, Coordinates> {
  properties: Properties;
  geometry: { coordinates: Coordinates };
}

/** Absent where the parts hold none. A building with an outline is placed at its first corner. */
export function unpackBackdrop(parts: Part[]): Backdrop | undefined {
  const head = itemsIn<BackdropHead>(parts, 'backdrop').at(0);
  if (!head) return undefined;
  const streets = itemsIn<Feature<Pick<BackdropStreet, 'kind'>, number[][]>>(parts, 'streets').map(
    ({ properties, geometry }) => ({ ...properties, path: geometry.coordinates.flat() }),
  );
  const buildings = itemsIn<Feature<Pick<BackdropBuilding, 'leftOut'>, (number | number[][])[]>>(
    parts,
    'buildings',
  ).map(({ properties, geometry }) => {
    const flat = geometry.coordinates.flat(2);
    return { ...properties, x: flat[0], y: flat[1], outline: flat.length > 2 ? flat.slice(0, -2) : undefined };
  });
  const [terrain] = itemsIn<PackedTerrain>(parts, 'terrain').map(({ heightsBase64, ...grid }) => {
    const heights = new Float32Array(new Uint8Array(Buffer.from(heightsBase64, 'base64')).buffer);
    return { ...grid, heights: Array.from(heights, (height) => (Number.isNaN(height) ? null : height)) };
  });
  return { map: head.map, people: head.people, streets, buildings, terrain };
}

export function featureCollectionOf(parts: Part[], list: 'streets' | 'buildings'): string {
  const features = parts.filter((part) => part.list === list).map(({ elements }) => elements.trim().slice(1, -1));
  return `{"type":"FeatureCollection","features":[${features.filter((text) => text.trim()).join()}]}`;
}

const number = z.number();
const position = z.tuple([number, number]);
const shape = (type: string, coordinates: z.ZodType): z.ZodType => z.object({ type: z.literal(type), coordinates });
const features = (properties: z.ZodRawShape, geometry: z.ZodType): z.ZodArray =>
  z.array(z.object({ type: z.literal('Feature'), properties: z.object(properties), geometry }));

const storedSchema = z.object({
  backdrop: z.tuple([
    z.object({
      map: z.object({
        crs: z.object({ epsg: z.int32().optional(), wkt: z.string().optional() }).optional(),
        credits: z.array(z.string()).optional(),
      }),
      people: number,
      elementCount: number,
    }),
  ]),
  streets: features({ kind: z.string() }, shape('LineString', z.array(position).min(1))),
  buildings: features(
    { leftOut: z.string().optional() },
    z.union([shape('Point', position), shape('Polygon', z.tuple([z.array(position).min(1)]))]),
  ),
  terrain: z
    .array(
      z
        .object({
          ...{ minX: number, minY: number, maxX: number, maxY: number, resolution: number },
          ...{ columns: z.int32().positive(), rows: z.int32().positive(), heightsBase64: z.base64() },
        })
        .refine((grid) => Buffer.byteLength(grid.heightsBase64, 'base64') === HEIGHT_BYTES * grid.columns * grid.rows),
    )
    .max(1),
});

/** For parts that come from a file. True also where they hold no backdrop. */
export function hasSoundBackdrop(parts: Part[]): boolean {
  const lists = storedSchema.keyof().options.map((list) => [list, itemsIn(parts, list)] as const);
  if (lists.every(([, items]) => items.length === 0)) return true;
  const { data } = storedSchema.safeParse(Object.fromEntries(lists));
  if (!data) return false;
  return data.backdrop[0].elementCount === elementCountOf(data.streets.length + data.buildings.length, data.terrain[0]);
}
