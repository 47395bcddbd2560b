// How a drawing's coordinates lie on the ground, which gives a plan its true shape, its scale and its north.
import geodesic from 'geographiclib-geodesic';
import type { Point } from '../../core/network/problem.js';
import { LENGTH_UNITS } from '../../core/network/units.js';
import { projectionOf, WGS_84, type Projection } from '../crs/projection.js';
import { median } from '../shared/median.js';
import type { Drawing } from './drawing.js';
import { lengthOf } from './marks.js';

/** A drawing is to scale if this share of its links are drawn within `LENGTH_TOLERANCE` of their lengths. */
const SHARE_TO_SCALE = 0.8;
const LENGTH_TOLERANCE = 0.1;

export interface Ground {
  /** A unit of x as a share of a unit of y. It is 1 except in degrees. */
  aspect: number;
  isGeographic?: boolean;
  /** In a unit of y. Absent: the drawing has no scale. */
  metres?: number;
  /** The scale is that of the median link, and many others are drawn longer or shorter than they are. */
  isSchematic?: boolean;
  /** Of true north, in degrees clockwise from the y axis. Absent: not known. */
  north?: number;
}

export async function groundOf(drawing: Drawing, centre: Point): Promise<Ground> {
  const { built, isGeographic, isLaidOut, pathOf } = drawing;
  if (isLaidOut && !drawing.hasMap) return { aspect: 1 };
  const projection = await projectionOf(built.map?.crs ?? (isGeographic ? WGS_84 : undefined));
  const surveyed = projection && groundAt(projection, centre);
  if (surveyed) return surveyed;
  const ratios = built.links
    .map((link) => (link.length * LENGTH_UNITS[built.units.length]) / lengthOf(pathOf(link)))
    .filter(Number.isFinite);
  if (ratios.length === 0) return { aspect: 1 };
  const fits = (metres: number): boolean =>
    ratios.filter((ratio) => Math.abs(ratio / metres - 1) < LENGTH_TOLERANCE).length >= SHARE_TO_SCALE * ratios.length;
  const metres = Object.values(LENGTH_UNITS).find(fits) ?? median(ratios);
  return { aspect: 1, metres, isSchematic: !fits(metres) };
}

function groundAt({ isGeographic, toLonLat }: Projection, { x, y }: Point): Ground | undefined {
  const step = isGeographic ? 1e-3 : 100;
  const [lon, lat] = toLonLat(x, y);
  const [across, up] = [toLonLat(x + step, y), toLonLat(x, y + step)].map(([toLon, toLat]) => {
    const { s12 = NaN, azi1 = NaN } = geodesic.Geodesic.WGS84.Inverse(lat, lon, toLat, toLon);
    return { metres: s12 / step, bearing: azi1 };
  });
  if (!(across.metres > 0 && up.metres > 0)) return undefined;
  return { aspect: isGeographic ? across.metres / up.metres : 1, isGeographic, metres: up.metres, north: -up.bearing };
}
