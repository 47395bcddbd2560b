// Measures on the ellipsoid or on a plane, as the coordinates require.
import geodesic from 'geographiclib-geodesic';
import { LENGTH_UNITS } from '../../core/network/units.js';
import { refusal } from '../shared/notes.js';
import { withoutNoise } from '../shared/units.js';
import type { Reading } from '../tables/records.js';
import { positionsOf, type Position, type Shapes } from './shapes.js';

const METRES_A_DEGREE = 111_320;
/** No one water network spans more, so such numbers are as likely to be a local grid. */
export const WIDEST_DEGREES = 3;

export interface Surface {
  /** Whether the files or the user say what the coordinates measure. */
  isToScale: boolean;
  isGeographic: boolean;
  /** In the network's unit of length. */
  distance(a: Position, b: Position): number;
  /** Onto a plane in that unit, true enough over the few metres of snapping. */
  flatten(position: Position): [number, number];
  /** The third coordinate in that unit. Beside longitude and latitude it is in metres. */
  elevation(position: Position): number | undefined;
}

export function surfaceOf(layers: Shapes[], reading: Reading): Surface {
  const drawn = layers.filter(({ points, lines }) => [...points, ...lines].some(({ parts }) => parts.length > 0));
  const kinds = new Set(drawn.map((layer) => kindOf(layer, reading)));
  if (kinds.size > 1) {
    const files = layers.map((layer) => layer.file).join(', ');
    throw refusal('INVALID_VALUE', {}, `${files}: some layers are in longitude and latitude and others are not.`);
  }
  return kinds.has('GEOGRAPHIC') ? ellipsoid(drawn, reading) : plane(drawn, reading);
}

/** Also makes longitudes run on across 180, so that a network there is drawn in one piece. */
function ellipsoid(layers: Shapes[], { draft }: Reading): Surface {
  const unit = LENGTH_UNITS[draft.problem.units.length];
  const positions = positionsOf(layers.flatMap(({ points, lines, devices }) => [...points, ...lines, ...devices]));
  const [[longitude, latitude]] = positions;
  for (const position of positions) position[0] = beside(longitude, position[0]);
  const [east, north] = [Math.cos((latitude * Math.PI) / 180), 1].map((share) => (share * METRES_A_DEGREE) / unit);
  return {
    isToScale: true,
    isGeographic: true,
    distance: (a, b) => (geodesic.Geodesic.WGS84.Inverse(a[1], a[0], b[1], b[0]).s12 ?? NaN) / unit,
    flatten: ([x, y]) => [beside(longitude, x) * east, y * north],
    elevation: ([, , z]) => z && withoutNoise(z / unit),
  };
}

/** The same meridian as `longitude`, within half a turn of `near`. */
export function beside(near: number, longitude: number): number {
  const turns = Math.round((near - longitude) / 360);
  return turns === 0 ? longitude : withoutNoise(longitude + 360 * turns);
}

/** A layer that names no system is taken to have that of the others. */
function plane(layers: Shapes[], { draft, notes, options }: Reading): Surface {
  const { length } = draft.problem.units;
  const own = { name: length === 'M' ? 'metres' : 'feet', metres: LENGTH_UNITS[length] };
  const named = layers.flatMap(({ file, crs }) => (crs?.unit ? { file, ...crs, unit: crs.unit } : []));
  const first = named.at(0);
  const other = named.find(({ code }) => code !== first?.code);
  const { unit = own, heightUnit = unit } = first ?? {};
  if (first && other) {
    const message = `${first.file} and ${other.file} name different coordinate systems. Export them in the same one.`;
    if (named.some((crs) => crs.unit.name !== unit.name)) throw refusal('INVALID_VALUE', {}, message);
    notes.alert('INVALID_VALUE', {}, message);
  }
  const guessed = layers.filter(({ settings }) => !settings && !options.coordinates).map(({ file }) => file);
  if (first && unit.name !== own.name) {
    notes.warn(
      'UNSUPPORTED',
      { file: first.file },
      `The coordinate system is in ${unit.name}. What is measured on it is converted to ${own.name}.`,
    );
  } else if (guessed.length > 0) {
    notes.warn('UNSUPPORTED', { file: guessed[0] }, `Coordinates are taken to be in ${own.name}.`);
  }
  const [scale, heightScale] = [unit, heightUnit].map(({ metres }) => metres / own.metres);
  return {
    isToScale: first !== undefined,
    isGeographic: false,
    distance: (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]) * scale,
    flatten: ([x, y]) => [x * scale, y * scale],
    elevation: ([, , z]) => (z && heightScale !== 1 ? withoutNoise(z * heightScale) : z),
  };
}

function kindOf(layer: Shapes, { options }: Reading): 'GEOGRAPHIC' | 'PROJECTED' {
  const { file, crs, settings } = layer;
  const positions = positionsOf([...layer.points, ...layer.lines]);
  const stray = positions.find(([x, y]) => Math.abs(x) > 180 || Math.abs(y) > 90);
  const [x0, y0] = positions[0];
  const fitsDegrees = !stray && positions.every(([x, y]) => Math.hypot(beside(x0, x) - x0, y - y0) <= WIDEST_DEGREES);
  // Hundreds of systems are geographic, so the coordinates have to tell.
  const ofCrs = crs && (crs.isWgs84 || fitsDegrees ? 'GEOGRAPHIC' : 'PROJECTED');
  const stated = options.coordinates ?? settings?.coordinates ?? ofCrs;
  if (stated === 'GEOGRAPHIC') {
    // Maps of the Pacific count longitude on to 360.
    const wrong = positions.find(([x, y]) => Math.abs(x) > 360 || Math.abs(y) > 90);
    if (wrong) throw refusal('INVALID_VALUE', { file }, `${wrong[0]}, ${wrong[1]} is not a longitude and a latitude.`);
    return 'GEOGRAPHIC';
  }
  if (crs?.stretches && !options.coordinates && !settings) {
    throw refusal(
      'UNSUPPORTED',
      { file },
      'Web Mercator and its like stretch lengths. Save the layer in longitude and latitude.',
    );
  }
  if (stated || stray) return 'PROJECTED';
  if (fitsDegrees) return 'GEOGRAPHIC';
  const doubt = 'As longitude and latitude, the coordinates span hundreds of kilometres.';
  throw refusal('INVALID_VALUE', { file }, `${doubt} Say whether they are geographic or projected.`);
}
