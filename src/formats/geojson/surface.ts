// Measures on the ellipsoid or on a plane, as the coordinates require.
import geodesic from 'geographiclib-geodesic';
import { LENGTH_UNITS } from '../../core/network/units.js';
import { refusal } from '../shared/notes.js';
import { withoutNoise } from '../shared/units.js';
import type { Reading } from '../tables/records.js';
import { positionsOf, type Layer, type Position } from './features.js';

const METRES_A_DEGREE = 111_320;
/** No one water network spans more, so such numbers are as likely to be a local grid. */
const WIDEST_DEGREES = 3;
const WGS_84 = /CRS84|\b4326\b/i;
const WEB_MERCATOR = /\b(3857|3785|3395|900913|102100|102113)\b/;

export interface Surface {
  /** In the network's unit of length. */
  distance(a: Position, b: Position): number;
  /** Onto a plane in that unit, true enough over the few metres of snapping. */
  flatten(position: Position): [number, number];
  /** The third coordinate in that unit. Beside longitude and latitude it is in metres. */
  elevation(position: Position): number | undefined;
}

export function surfaceOf(layers: Layer[], reading: Reading): Surface {
  const kinds = new Set(layers.flatMap((layer) => kindOf(layer, reading) ?? []));
  if (kinds.size > 1) {
    const files = layers.map((layer) => layer.file).join(', ');
    throw refusal('INVALID_VALUE', {}, `${files}: some layers are in longitude and latitude and others are not.`);
  }
  if (!kinds.has('GEOGRAPHIC'))
    return {
      distance: (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]),
      flatten: ([x, y]) => [x, y],
      elevation: ([, , z]) => z,
    };
  const unit = LENGTH_UNITS[reading.draft.problem.units.length];
  const [[, latitude]] = positionsOf(
    layers.flatMap(({ points, lines }) => [...points.slice(0, 1), ...lines.slice(0, 1)]),
  );
  const [east, north] = [Math.cos((latitude * Math.PI) / 180), 1].map((share) => (share * METRES_A_DEGREE) / unit);
  return {
    distance: (a, b) => (geodesic.Geodesic.WGS84.Inverse(a[1], a[0], b[1], b[0]).s12 ?? NaN) / unit,
    flatten: ([x, y]) => [x * east, y * north],
    elevation: ([, , z]) => z && withoutNoise(z / unit),
  };
}

function kindOf(layer: Layer, { options, notes, draft }: Reading): 'GEOGRAPHIC' | 'PROJECTED' | undefined {
  const { file, crs = '', settings } = layer;
  const positions = positionsOf([...layer.points, ...layer.lines]);
  if (positions.length === 0) return undefined;
  const stray = positions.find(([x, y]) => Math.abs(x) > 180 || Math.abs(y) > 90);
  const [x0, y0] = positions[0];
  const fitsDegrees = !stray && positions.every(([x, y]) => Math.hypot(x - x0, y - y0) <= WIDEST_DEGREES);
  // Hundreds of systems are geographic, so the coordinates have to tell.
  const ofCrs = crs && (WGS_84.test(crs) || fitsDegrees ? 'GEOGRAPHIC' : 'PROJECTED');
  const stated = options.coordinates ?? settings?.coordinates ?? ofCrs;
  if (stated === 'GEOGRAPHIC') {
    if (stray) throw refusal('INVALID_VALUE', { file }, `${stray[0]}, ${stray[1]} is not a longitude and a latitude.`);
    return 'GEOGRAPHIC';
  }
  if (WEB_MERCATOR.test(crs) && !options.coordinates) {
    throw refusal('UNSUPPORTED', { file }, 'Web Mercator stretches lengths. Save the layer in longitude and latitude.');
  }
  if (stated || stray) {
    const unit = draft.problem.units.length === 'M' ? 'metres' : 'feet';
    if (!options.coordinates && !settings)
      notes.warn('UNSUPPORTED', { file }, `Coordinates are taken to be in ${unit}.`);
    return 'PROJECTED';
  }
  if (fitsDegrees) return 'GEOGRAPHIC';
  const doubt = 'As longitude and latitude, the coordinates span hundreds of kilometres.';
  throw refusal('INVALID_VALUE', { file }, `${doubt} Say whether they are geographic or projected.`);
}
