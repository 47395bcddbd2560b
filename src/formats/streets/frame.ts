// The plane in metres on which a map is worked, and the way onto it from each layer's coordinate system.
import type { CoordinateSystem } from '../../core/network/map-reference.js';
import { LENGTH_UNITS } from '../../core/network/units.js';
import { projectionOf, same, transformBetween, WGS_84, type Pair, type Transform } from '../crs/projection.js';
import { crsOf, type Crs } from '../geojson/crs.js';
import type { Position } from '../geojson/shapes.js';
import { beside, WIDEST_DEGREES } from '../geojson/surface.js';
import { median } from '../shared/median.js';
import { refusal } from '../shared/notes.js';
import type { Reading } from '../tables/reading.js';
import type { Tile } from '../terrain/tile.js';
import type { MapLayer } from './map-layers.js';

/** WGS 84's radius at the equator, and the square of its eccentricity. */
const [RADIUS, ECCENTRICITY] = [6_378_137, 0.00669437999014];
const RADIANS = Math.PI / 180;
/** A grid whose scale is further than this from true, as Web Mercator's is, is measured on the ellipsoid. */
const MOST_STRETCH = 0.005;
const CENTIMETRES_A_METRE = 100;
const NAME_IT = 'Save it with its coordinate system, or name that (--crs).';

export interface Frame {
  /** Of the street layer, and so of the problem. */
  crs?: CoordinateSystem;
  toPlane: Transform;
  /** To the centimetre. */
  fromPlane: Transform;
  /** True metres between two near places of the plane. */
  distance(ax: number, ay: number, bx: number, by: number): number;
  /** From a layer's coordinates onto the plane. */
  fromLayer(layer: MapLayer): Promise<Transform>;
  /** From the plane to a tile's coordinates. */
  toTile: (tile: Tile) => Promise<Transform>;
}

/** One position of each feature. */
const samplesOf = ({ streets, places }: MapLayer): Position[] =>
  [...streets, ...places].map(({ points, lines, rings }) => points.at(0) ?? (lines.at(0) ?? rings[0])[0]);

const middleOf = (positions: Position[]): Pair => [
  median(positions.map(([x]) => x)),
  median(positions.map(([, y]) => y)),
];

export function fitsDegrees(positions: Position[]): boolean {
  const [x0, y0] = middleOf(positions);
  const isNear = ([x, y]: Position): boolean => Math.hypot(beside(x0, x) - x0, y - y0) <= WIDEST_DEGREES;
  return (
    positions.every(([x, y]) => Math.abs(x) <= 360 && Math.abs(y) <= 90) &&
    2 * positions.filter(isNear).length > positions.length
  );
}

export function metresADegree(latitude: number): Pair {
  const flatness = 1 - ECCENTRICITY * Math.sin(latitude * RADIANS) ** 2;
  const across = (RADIUS * RADIANS) / Math.sqrt(flatness);
  return [across * Math.cos(latitude * RADIANS), (across * (1 - ECCENTRICITY)) / flatness];
}

function metresBetween([ax, ay]: Pair, [bx, by]: Pair): number {
  const [east, north] = metresADegree((ay + by) / 2);
  return Math.hypot((beside(ax, bx) - ax) * east, (by - ay) * north);
}

/** The system that the options name, which must be one that is known. */
export async function givenCrs({ notes, options }: Reading): Promise<Crs | undefined> {
  const given = crsOf(options.crs);
  if (options.crs !== undefined && !(await projectionOf(given?.system))) {
    const message = 'The coordinate system is not known. Give it as EPSG:32640, say, or in well-known text.';
    notes.faults.push({ code: 'INVALID_VALUE', message, path: ['options', 'crs'] });
    notes.throwFaults();
  }
  return given;
}

/** The first layer of streets gives the system. */
export async function frameOf(layers: MapLayer[], tiles: Tile[], reading: Reading): Promise<Frame> {
  const { draft, notes } = reading;
  const given = await givenCrs(reading);
  const grid =
    given ??
    (await firstGrid([...layers.map(({ crs }) => crs), ...tiles.map(({ crs }) => crsOf(crs?.epsg ?? crs?.wkt))]));
  const systems = new Map<MapLayer, Crs | undefined>();
  for (const layer of layers) systems.set(layer, await systemOf(layer, given, grid, reading));

  const main = layers.find(({ streets }) => streets.length > 0) ?? layers[0];
  const { system: crs, unit } = systems.get(main) ?? {};
  const projection = await projectionOf(crs);
  const [x0, y0] = middleOf(samplesOf(main));
  const stated = unit?.metres ?? (crs ? 1 : LENGTH_UNITS[draft.problem.units.length]);
  const step = projection?.isGeographic ? 1e-4 : 10;
  const measured =
    projection &&
    [
      [step, 0],
      [0, step],
    ].map(([dx, dy]) => metresBetween(projection.toLonLat(x0, y0), projection.toLonLat(x0 + dx, y0 + dy)) / step);
  const isStretched = measured?.some((scale) => Math.abs(scale / stated - 1) > MOST_STRETCH);
  const [east, north] = measured && isStretched ? measured : [stated, stated];
  const decimals = 10 ** Math.round(Math.log10(north * CENTIMETRES_A_METRE));
  const rounded = (value: number): number => Math.round(value * decimals) / decimals;
  const toPlane: Transform = (x, y) => [((projection?.isGeographic ? beside(x0, x) : x) - x0) * east, (y - y0) * north];
  const offPlane: Transform = (x, y) => [x0 + x / east, y0 + y / north];

  const between = async (
    from: CoordinateSystem | undefined,
    to: CoordinateSystem | undefined,
    file: string,
  ): Promise<Transform> => {
    const transform = from && to ? await transformBetween(from, to) : from === to ? same : undefined;
    if (transform && transform !== same) {
      const datums = await Promise.all([from, to].map(projectionOf));
      if (datums.some((each) => !each?.isDatumKnown)) {
        const doubt = `How its datum lies to that of ${main.file} is not known, so it may be out by hundreds of metres.`;
        notes.alert('UNSUPPORTED', { file }, `${doubt} Save both in one coordinate system.`);
      }
    }
    if (transform) return transform;
    const unknown = projection ? file : main.file;
    throw refusal(
      'UNSUPPORTED',
      { file: unknown },
      `Its coordinate system is not known, so it cannot be laid on ${projection ? main.file : file}. Name the system (--crs), or save all in one.`,
    );
  };
  return {
    crs,
    toPlane,
    fromPlane: (x, y) => [rounded(x0 + x / east), rounded(y0 + y / north)],
    distance: (ax, ay, bx, by) =>
      projection && isStretched
        ? metresBetween(projection.toLonLat(...offPlane(ax, ay)), projection.toLonLat(...offPlane(bx, by)))
        : Math.hypot(bx - ax, by - ay),
    async fromLayer(layer) {
      const transform = await between(systems.get(layer)?.system, crs, layer.file);
      return (x, y) => toPlane(...transform(x, y));
    },
    async toTile({ file, crs: own, origin }) {
      if (!own && !given && crs)
        notes.warn(
          'MISSING',
          { file },
          `It names no coordinate system, and is taken to have that of ${main.file}. If not: ${NAME_IT}`,
        );
      const system = (await projectionOf(own)) ? own : (given?.system ?? own ?? crs);
      const transform = await between(crs, system, file);
      const isGeographic = (await projectionOf(system))?.isGeographic;
      return (x, y) => {
        const place = transform(...offPlane(x, y));
        if (isGeographic) place[0] = beside(origin[0], place[0]);
        return place;
      };
    },
  };
}

async function firstGrid(systems: (Crs | undefined)[]): Promise<Crs | undefined> {
  for (const crs of systems) if (crs && !(await projectionOf(crs.system))?.isGeographic) return crs;
  return undefined;
}

/** `given` is the user's, and `grid` that or else the first projected system that a file names. */
async function systemOf(
  layer: MapLayer,
  given: Crs | undefined,
  grid: Crs | undefined,
  { notes, options, draft }: Reading,
): Promise<Crs | undefined> {
  const { file, crs } = layer;
  const positions = samplesOf(layer);
  const projection = await projectionOf(crs?.system);
  const wrong = projection?.isGeographic
    ? positions.find(([x, y]) => Math.abs(x) > 360 || Math.abs(y) > 90)
    : undefined;
  if (wrong && !given)
    throw refusal('INVALID_VALUE', { file }, `${wrong[0]}, ${wrong[1]} is not a longitude and a latitude. ${NAME_IT}`);
  if (projection && !wrong) return crs;
  if (options.coordinates !== 'PROJECTED' && fitsDegrees(positions)) {
    return (await projectionOf(given?.system))?.isGeographic ? given : crsOf(WGS_84.epsg);
  }
  if (given ?? crs) return given ?? crs;
  const taken = grid
    ? 'is taken to have that of the other files'
    : `its coordinates are taken to be in ${draft.problem.units.length === 'M' ? 'metres' : 'feet'}`;
  notes.warn('MISSING', { file }, `It names no coordinate system, and ${taken}. If not: ${NAME_IT}`);
  return grid;
}
