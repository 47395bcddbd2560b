import { Fragment, type ReactNode } from 'react';
import type { Network } from '../network/network';
import { Swatch } from './Legend';
import type { Layers } from './use-layers';

const OPENSTREETMAP_COPYRIGHT = 'https://www.openstreetmap.org/copyright';

export function LayerList({ layers: { all, hidden, toggle } }: { layers: Layers }): ReactNode {
  if (all.length === 0) return null;
  return (
    <ul aria-label="Layers" className="map-layers">
      <li className="legend-title" aria-hidden>
        Layers
      </li>
      {[...all].reverse().map(({ name, entries = [] }) => (
        <Fragment key={name}>
          <li>
            <label>
              <input type="checkbox" checked={!hidden.includes(name)} onChange={() => toggle(name)} />
              {name}
            </label>
          </li>
          {!hidden.includes(name) &&
            entries.map(([label, symbol]) => (
              <li key={label}>
                <Swatch symbol={symbol} />
                {label}
              </li>
            ))}
        </Fragment>
      ))}
    </ul>
  );
}

/** The network's own credits stay whatever is switched off, because its streets come from the same map. */
export function Credits({ network, layers: { all, hidden } }: { network: Network; layers: Layers }): ReactNode {
  const credits = new Set([
    ...(network.map?.credits ?? []),
    ...(network.backdrop?.map.credits ?? []),
    ...all.flatMap(({ name, credit }) => (credit && !hidden.includes(name) ? [credit] : [])),
  ]);
  if (credits.size === 0) return null;
  return (
    <ul className="map-credits" aria-label="Credits">
      {[...credits].map((credit) => (
        <li key={credit}>
          {credit.includes('OpenStreetMap') ? (
            <a href={OPENSTREETMAP_COPYRIGHT} target="_blank" rel="noreferrer">
              {credit}
            </a>
          ) : (
            credit
          )}
        </li>
      ))}
    </ul>
  );
}
