// Between a coordinate system and longitude and latitude on WGS 84. Its libraries load only when a system needs them.
import type { CoordinateSystem } from '../../core/network/map-reference.js';
import { definitionLike, definitionOf, registeredWkt } from './register.js';

export type Pair = [x: number, y: number];
export type Transform = (x: number, y: number) => Pair;

/** Both give NaN for a place that the system cannot hold. */
export interface Projection {
  /** Whether x and y are themselves degrees. */
  isGeographic: boolean;
  /** False where it is not known how its datum lies to WGS 84. Places may then be out by hundreds of metres. */
  isDatumKnown: boolean;
  /** As proj4 takes it. */
  definition: string;
  toLonLat: Transform;
  fromLonLat: Transform;
}

export const WGS_84: CoordinateSystem = { epsg: 4326 };

/** Its mean shift in the contiguous United States, true to some 10 m. The exact one needs grids that we do not have. */
const NAD_27 = '+ellps=clrk66 +towgs84=-8,160,176';

export const same: Transform = (x, y) => [x, y];

/** Undefined if the system is not known, or is not tied to the Earth. */
export async function projectionOf(crs: CoordinateSystem | undefined): Promise<Projection | undefined> {
  if (!crs) return undefined;
  if (crs.epsg === WGS_84.epsg)
    return { isGeographic: true, isDatumKnown: true, definition: 'EPSG:4326', toLonLat: same, fromLonLat: same };
  const wkt = crs.wkt && horizontalPart(crs.wkt);
  const own = wkt ? await fromDefinition(wkt) : undefined;
  if (own?.isDatumKnown) return own;
  // A .prj file names its datum without saying how that lies to WGS 84, which the register does say.
  const registered = (await definitionOf(crs.epsg)) ?? (wkt && (await definitionLike(wkt)));
  return (registered ? await fromDefinition(registered) : undefined) ?? own;
}

/** For a file that must spell the system out. Undefined if only a code or a PROJ string is known. */
export async function wktOf({ epsg, wkt }: CoordinateSystem): Promise<string | undefined> {
  return wkt?.includes('[') ? horizontalPart(wkt) : registeredWkt(epsg);
}

/** Without the system of heights that may be compounded with it, or follow it. */
export function horizontalPart(wkt: string): string {
  const start = wkt.search(/\b(PROJCS|PROJCRS|GEOGCS|GEOGCRS|GEODCRS)\s*\[/);
  if (start < 0 || /^\s*BOUNDCRS/.test(wkt)) return wkt;
  let depth = 0;
  for (const { 0: mark, index } of wkt.slice(start).matchAll(/"[^"]*"|[[\]]/g)) {
    if (mark === '[') depth++;
    if (mark === ']' && --depth === 0) return wkt.slice(start, start + index + 1);
  }
  return wkt;
}

async function fromDefinition(definition: string): Promise<Projection | undefined> {
  const { default: proj4 } = await import('proj4');
  // Southern African grids count west and south. Any other order of axes is the register's, not the file's.
  const isReversed = /\+axis=wsu/.test(definition);
  const guarded =
    (convert: (pair: Pair, enforceAxis: boolean) => Pair): Transform =>
    (x, y) => {
      try {
        const pair = convert([x, y], isReversed);
        return pair.every(Number.isFinite) ? pair : [NaN, NaN];
      } catch {
        return [NaN, NaN];
      }
    };
  try {
    const converter = proj4('EPSG:4326', definition.replace('+datum=NAD27', NAD_27));
    return {
      definition,
      isGeographic: /\+proj=(longlat|latlong)|^\s*GEO(GCS|GCRS|DCRS)/.test(definition),
      isDatumKnown: /TOWGS84|\+datum=|WGS.?(19)?84|GRS.?(19)?80|SPHEROID\["[^"]*",\s*6378137/i.test(definition),
      toLonLat: guarded((pair, enforceAxis) => converter.inverse(pair, enforceAxis)),
      fromLonLat: guarded((pair, enforceAxis) => converter.forward(pair, enforceAxis)),
    };
  } catch {
    return undefined;
  }
}

export function isSameSystem(a: CoordinateSystem, b: CoordinateSystem): boolean {
  return a.epsg && b.epsg ? a.epsg === b.epsg : a.wkt !== undefined && a.wkt === b.wkt;
}

/** Undefined if they differ and either is not known. */
export async function transformBetween(from: CoordinateSystem, to: CoordinateSystem): Promise<Transform | undefined> {
  if (isSameSystem(from, to)) return same;
  const [first, second] = [await projectionOf(from), await projectionOf(to)];
  return first && second && ((x, y) => second.fromLonLat(...first.toLonLat(x, y)));
}
