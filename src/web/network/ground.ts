// How a network's coordinates lie on the ground, which keeps a map's shapes true and gives it a scale.
import type { MapReferenceFragment, Point } from '../generated/graphql';

export interface Ground {
  /** A unit of x as a share of a unit of y. It is 1 except in degrees. */
  aspect: number;
  /** In a unit of y. Absent: the drawing is a schematic. */
  metres?: number;
}

export const FOOT = 0.3048;

const WGS_84 = { radius: 6_378_137, eccentricitySquared: 0.00669437999014 };
const RADIAN = Math.PI / 180;
/** A drawing is to scale if this share of its links are drawn within `LENGTH_TOLERANCE` of their lengths. */
const SHARE_TO_SCALE = 0.8;
const LENGTH_TOLERANCE = 0.1;

function groundInDegrees(latitude: number): Ground {
  const { radius, eccentricitySquared } = WGS_84;
  const squeeze = 1 - eccentricitySquared * Math.sin(latitude * RADIAN) ** 2;
  const east = (radius * Math.cos(latitude * RADIAN)) / Math.sqrt(squeeze);
  const north = (radius * (1 - eccentricitySquared)) / squeeze ** 1.5;
  return { aspect: east / north, metres: north * RADIAN };
}

/** In units of y. */
export const apart = (a: Point, b: Point, aspect: number): number => Math.hypot(aspect * (a.x - b.x), a.y - b.y);

export const lengthOf = (line: Point[], aspect: number): number =>
  line.reduce((sum, point, index) => (index === 0 ? 0 : sum + apart(line[index - 1], point, aspect)), 0);

/** Near this place. Undefined where the coordinate system does not tell. */
export function groundAt({ y }: Point, map?: MapReferenceFragment | null): Ground | undefined {
  if (map?.crs?.isGeographic) return groundInDegrees(y);
  return map?.crs?.metresPerUnit ? { aspect: 1, metres: map.crs.metresPerUnit } : undefined;
}

/** For files that name no coordinate system: degrees, metres or feet, whichever the links' lengths bear out. */
export function groundFromLengths(links: { line: Point[]; length: number }[], metresInLengthUnit: number): Ground {
  if (links.length === 0) return { aspect: 1 };
  const { y } = links[links.length >> 1].line[0];
  const guesses: Ground[] = [
    { aspect: 1, metres: 1 },
    { aspect: 1, metres: FOOT },
  ];
  if (Math.abs(y) < 90) guesses.push(groundInDegrees(y));
  const fits = ({ aspect, metres = 0 }: Ground): boolean =>
    links.filter(
      ({ line, length }) =>
        Math.abs((lengthOf(line, aspect) * metres) / (length * metresInLengthUnit) - 1) < LENGTH_TOLERANCE,
    ).length >=
    SHARE_TO_SCALE * links.length;
  return guesses.find(fits) ?? { aspect: 1 };
}
