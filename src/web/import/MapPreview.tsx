import { useMemo, type ReactNode } from 'react';
import { project, type Projection } from '../map/geometry';
import { MarkerShape } from '../map/Legend';
import { NetworkMap } from '../map/NetworkMap';
import { SOURCE } from '../map/symbols';
import type { Backdrop, LeftOutReason } from '../network/backdrop';
import { inputTheme } from '../network/input-theme';
import type { Network } from '../network/network';
import { figure } from '../text/numbers';
import { Facts } from '../ui/facts';
import { Notice } from '../ui/Notice';
import { Section } from '../ui/Page';
import { isPlaced, withSourceAt, type MapSettings } from './map-settings';

const REASONS: Record<LeftOutReason, string> = {
  TOO_FAR: 'Too far from a street',
  UNREACHABLE: 'No street to a source',
  NO_TERRAIN: 'Off the terrain',
  NO_DEMAND: 'Needing no water',
};
/** In metres. A cell this wide can hide a rise of several metres. */
const COARSE_CELL = 20;

interface Props {
  network: Network & { backdrop: Backdrop };
  settings: MapSettings;
  onChange: (settings: MapSettings) => void;
}

/** A shapefile's many parts push the map down the page. */
const bringIntoView = (element: HTMLElement | null): void => void element?.scrollIntoView({ block: 'nearest' });

/** The files' map, on which a click places a source. */
export function SourceMap({ network, settings, onChange }: Props): ReactNode {
  const theme = useMemo(() => {
    const whole = inputTheme(network);
    return network.links.length > 0 ? whole : { ...whole, legend: [] };
  }, [network]);
  const { sources } = settings;
  // They show at once, while the files are still being read again.
  const overlay = (projection: Projection): ReactNode => (
    <>
      <svg className="map-sources" aria-hidden>
        {sources.filter(isPlaced).map(({ x, y }, at) => (
          <MarkerShape key={at} marker={SOURCE} {...project(projection, { x: Number(x), y: Number(y) })} />
        ))}
      </svg>
      {!sources.every(isPlaced) && (
        <p className="map-prompt" role="status">
          Click where the water comes from.
        </p>
      )}
    </>
  );
  return (
    <div className="source-map" ref={bringIntoView}>
      <NetworkMap
        label="Map of the files' streets"
        {...{ network, theme, overlay }}
        onPlace={(place) => onChange(withSourceAt(settings, place, network.ground))}
      />
    </div>
  );
}

export function MapSummary({ backdrop: { buildings, people, terrain } }: { backdrop: Backdrop }): ReactNode {
  const countOf = (reason?: string): number => buildings.filter(({ leftOut }) => leftOut === reason).length;
  const leftOut = Object.entries(REASONS).map(([reason, label]) => [label, countOf(reason)] as const);
  return (
    <>
      <Section title="Buildings">
        <Facts facts={{ Served: `${figure(countOf())} of ${figure(buildings.length)}`, People: figure(people) }} />
        {countOf() < buildings.length && (
          <>
            <h3>Left out</h3>
            <Facts facts={Object.fromEntries(leftOut.map(([label, count]) => [label, count > 0 && figure(count)]))} />
          </>
        )}
      </Section>
      {terrain && (
        <Section title="Terrain">
          <Facts facts={{ 'Size of a cell': `${figure(terrain.resolution, terrain.resolution < 2 ? 1 : 0)} m` }} />
          {terrain.resolution > COARSE_CELL && (
            <Notice tone="warning">
              Heights, and so pressures, may be several metres out. Survey before you build.
            </Notice>
          )}
        </Section>
      )}
    </>
  );
}
