import type { ReactNode } from 'react';
import { FOOT } from '../network/ground';
import type { Network } from '../network/network';
import { figure } from '../text/numbers';

const LONGEST_PIXELS = 120;
/** Each with its length in metres. */
const METRIC = { small: ['m', 1], large: ['km', 1000] } as const;
const IMPERIAL = { small: ['ft', FOOT], large: ['mi', 5280 * FOOT] } as const;

function roundedDown(length: number): number {
  const power = 10 ** Math.floor(Math.log10(length));
  return power * ([5, 2].find((step) => step * power <= length) ?? 1);
}

/** `pixels` are those in a unit of y. */
export function ScaleBar({ pixels, network: { ground, measures } }: { pixels: number; network: Network }): ReactNode {
  if (!ground.metres) return null;
  const room = (LONGEST_PIXELS * ground.metres) / pixels;
  const { small, large } = measures.length.unit === 'ft' ? IMPERIAL : METRIC;
  const [unit, metres] = room < large[1] ? small : large;
  const length = roundedDown(room / metres);
  const text = `${length < 1 ? length.toPrecision(1) : figure(length)} ${unit}`;
  const width = (LONGEST_PIXELS * length * metres) / room;
  return (
    <div className="map-scale" role="img" aria-label={`Scale: ${text}`} style={{ width }}>
      {text}
    </div>
  );
}
