import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { MarkerShape } from '../map/Legend';
import { COLORS, type Marker, type Stroke } from '../map/symbols';

export type Pixel = [x: number, y: number];

const SERIES_COLORS = [COLORS.blue, COLORS.orange, COLORS.green, COLORS.purple, COLORS.sky];
const SERIES_SHAPES = ['circle', 'square', 'triangle', 'diamond'] as const;

/** Five colours by four shapes tell twenty series apart. */
export const seriesMarker = (index: number): Marker => ({
  color: SERIES_COLORS[index % SERIES_COLORS.length],
  shape: SERIES_SHAPES[index % SERIES_SHAPES.length],
  radius: 5,
});

export function Line({ points, stroke }: { points: Pixel[]; stroke: Stroke }): ReactNode {
  return (
    <polyline
      points={points.join(' ')}
      fill="none"
      stroke={stroke.color}
      strokeWidth={stroke.width}
      strokeDasharray={stroke.dash?.join(' ')}
      strokeLinejoin="round"
    />
  );
}

interface PointLinkProps {
  at: Pixel;
  marker: Marker;
  to: string;
  label: string;
}

/** A point that opens a page, by mouse or keyboard. */
export function PointLink({ at: [x, y], marker, to, label }: PointLinkProps): ReactNode {
  return (
    <Link to={to} className="point" aria-label={label}>
      <title>{label}</title>
      <circle className="point-target" cx={x} cy={y} r={11} />
      <MarkerShape marker={marker} x={x} y={y} />
    </Link>
  );
}
