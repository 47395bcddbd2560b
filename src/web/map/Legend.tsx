import type { ReactNode } from 'react';
import { SHAPES, type LegendGroup, type Marker, type Stroke } from './symbols';

export function MarkerShape({
  marker: { shape, color, radius },
  x,
  y,
}: {
  marker: Marker;
  x: number;
  y: number;
}): ReactNode {
  if (shape === 'circle') return <circle cx={x} cy={y} r={radius} fill={color} />;
  return (
    <polygon
      points={SHAPES[shape].map(([across, down]) => [x + radius * across, y + radius * down].join()).join(' ')}
      fill={color}
    />
  );
}

export function Swatch({ symbol }: { symbol: Stroke | Marker }): ReactNode {
  return 'shape' in symbol ? (
    <svg width={14} height={14} viewBox="0 0 14 14" aria-hidden>
      <MarkerShape marker={{ ...symbol, radius: Math.min(5, symbol.radius) }} x={7} y={7} />
    </svg>
  ) : (
    <svg width={24} height={14} aria-hidden>
      <path d="M0 7H24" stroke={symbol.color} strokeWidth={symbol.width} strokeDasharray={symbol.dash?.join(' ')} />
    </svg>
  );
}

export function Legend({ groups, children }: { groups: LegendGroup[]; children?: ReactNode }): ReactNode {
  return (
    <figcaption className="legend">
      {groups.map(
        ({ title, entries }, index) =>
          entries.length > 0 && (
            <ul key={index} aria-label={title ?? 'Legend'}>
              {title && (
                <li className="legend-title" aria-hidden>
                  {title}
                </li>
              )}
              {entries.map(([label, symbol], place) => (
                <li key={place}>
                  <Swatch symbol={symbol} />
                  {label}
                </li>
              ))}
            </ul>
          ),
      )}
      {children}
    </figcaption>
  );
}
