// Between a coordinate system and longitude and latitude on WGS 84. Its libraries load only when a system needs them.
import type { CoordinateSystem } from '../../core/network/map-reference.js';

export type Pair = [x: number, y: number];
export type Transform = (x: number, y: number) => Pair;

/** Both give NaN for a place that the system cannot hold. */
export interface Projection {
  /** Whether x and y are themselves degrees. */
  isGeographic: boolean;
  /** As proj4 takes it. */
  definition: string;
  toLonLat: Transform;
  fromLonLat: Transform;
}

export const WGS_84: CoordinateSystem = { epsg: 4326 };

export const same: Transform = (x, y) => [x, y];

/** Undefined if the system is not known, or is not tied to the Earth. */
export async function projectionOf(crs: CoordinateSystem | undefined): Promise<Projection | undefined> {
  if (!crs) return undefined;
  if (crs.epsg === WGS_84.epsg)
    return { isGeographic: true, definition: 'EPSG:4326', toLonLat: same, fromLonLat: same };
  // A .prj file names its datum without saying how it lies to WGS 84, which the register does say.
  const isShiftStated = /TOWGS84|\+proj=/i.test(crs.wkt ?? '');
  const own = crs.wkt === undefined ? undefined : await fromDefinition(horizontalPart(crs.wkt));
  if (own && isShiftStated) return own;
  const registered = await definitionOf(crs.epsg ?? (await codeByName(crs.wkt)));
  return (registered === undefined ? undefined : await fromDefinition(registered)) ?? own;
}

/** For a file that must spell the system out. Undefined if only a code or a PROJ string is known. */
export async function wktOf({ epsg, wkt }: CoordinateSystem): Promise<string | undefined> {
  return wkt?.includes('[') ? horizontalPart(wkt) : (await register())[`EPSG:${epsg}`]?.wkt;
}

type Register = Record<string, { proj4: string; wkt: string; esriwkt: string } | undefined>;

async function register(): Promise<Register> {
  return (await import('proj-data')).default;
}

/** The first code, zones and hemisphere of UTM grids whose datum is WGS 84 within a metre or two. */
const UTM_SERIES = [
  { code: 32601, zones: [1, 60], south: false },
  { code: 32701, zones: [1, 60], south: true },
  { code: 25828, zones: [28, 37], south: false },
  { code: 6330, zones: [1, 19], south: false },
  { code: 7846, zones: [46, 59], south: true },
];

/** As a PROJ string. */
export async function definitionOf(epsg: number | undefined): Promise<string | undefined> {
  if (epsg === undefined) return undefined;
  for (const { code, zones, south } of UTM_SERIES) {
    const zone = zones[0] + epsg - code;
    if (zone >= zones[0] && zone <= zones[1]) return `+proj=utm +zone=${zone}${south ? ' +south' : ''} +datum=WGS84`;
  }
  return (await register())[`EPSG:${epsg}`]?.proj4;
}

const nameIn = (wkt = ''): string => (/"([^"]*)"/.exec(wkt)?.[1] ?? '').toLowerCase().replace(/[^a-z\d]/g, '');

/** The code of a definition that names a datum which is far from WGS 84. Other definitions serve as they stand. */
async function codeByName(wkt?: string): Promise<number | undefined> {
  if (wkt === undefined || /WGS.?(19)?84|GRS.?(19)?80/i.test(wkt)) return undefined;
  const name = nameIn(horizontalPart(wkt));
  const found = Object.entries(await register()).find(
    ([, entry]) => name !== '' && [entry?.wkt, entry?.esriwkt].some((known) => nameIn(known) === name),
  );
  return found && Number(found[0].slice('EPSG:'.length));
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
    const converter = proj4('EPSG:4326', definition);
    return {
      definition,
      isGeographic: /\+proj=(longlat|latlong)|^\s*GEO(GCS|GCRS|DCRS)/.test(definition),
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
