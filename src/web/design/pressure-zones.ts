// A design's reducers, and the zones that they keep.
import { loadOnce } from '../client/cache';
import { allNodes } from '../client/queries';
import {
  DesignReducersDocument,
  DesignZonesDocument,
  type DesignReducerFragment,
  type DesignZoneFragment,
  type ReducerKind,
} from '../generated/graphql';
import { COLORS, type EdgeMark, type LegendGroup, type Marker, type Theme } from '../map/symbols';
import type { Edge } from '../network/network';
import { bare, quantity, type Measures } from '../text/numbers';
import { bandIn, HUES } from './tank-zones';

export type Reducer = DesignReducerFragment;
export type Zone = DesignZoneFragment & { number: number };

export interface PressureZones {
  reducers: Reducer[];
  zones: Zone[];
  /** By link. */
  on: Map<string, Reducer>;
  /** These two are by junction. */
  serving: Map<string, Reducer>;
  zoneOf: Map<string, Zone>;
}

export const REDUCERS: Record<ReducerKind, [name: string, Marker]> = {
  REDUCING_VALVE: ['Reducing valve', { shape: 'bowTie', color: COLORS.vermilion, radius: 8, isProminent: true }],
  BREAK_TANK: ['Break-pressure tank', { shape: 'square', color: COLORS.vermilion, radius: 6.5, isProminent: true }],
  SERVICE_VALVE: ['Service valve', { shape: 'triangle', color: COLORS.grey, radius: 4.6 }],
};
/** Of the link's length, from the reducer's junction. */
const REDUCER_SHARE = 0.3;
const ZONES_IN_LEGEND = 5;

export function loadZones(id: string): Promise<PressureZones> {
  return loadOnce(['pressure zones', id], async () => {
    const [reducers, listed] = await Promise.all([
      allNodes(DesignReducersDocument, { id }, ({ design }) => design?.reducers),
      allNodes(DesignZonesDocument, { id }, ({ design }) => design?.zones),
    ]);
    const zones = listed.map((zone, at) => ({ ...zone, number: at + 1 }));
    return {
      reducers,
      zones,
      on: new Map(reducers.flatMap((reducer) => (reducer.linkId ? [[reducer.linkId, reducer]] : []))),
      serving: new Map(reducers.flatMap((reducer) => (reducer.linkId ? [] : [[reducer.junctionId, reducer]]))),
      zoneOf: new Map(zones.flatMap((zone) => zone.junctionIds.map((each) => [each, zone]))),
    };
  });
}

/** The only end from which water can enter a link that has a reducer. */
export function inletOf({ id, from, to }: Edge, { on }: PressureZones): string | undefined {
  const reducer = on.get(id);
  return reducer && ((reducer.junctionId === from) === (reducer.feeds === 'LINK') ? from : to);
}

export function reducerInWords({ kind, setting, inletPressure }: Reducer, { pressure }: Measures): string {
  return `${REDUCERS[kind][0]}, from ${bare(inletPressure, pressure)} to ${quantity(setting, pressure)}`;
}

/** A pipe lies in the zone at the end away from its reducer. */
function zoneAlong({ id, from, to }: Edge, { on, zoneOf }: PressureZones): Zone | undefined {
  const junctionId = on.get(id)?.junctionId;
  if (junctionId !== undefined) return zoneOf.get(junctionId === from ? to : from);
  return zoneOf.get(from) ?? zoneOf.get(to);
}

/** `hasBands` is false where the bands under the pipes stand for something else. */
export function withPressureZones(
  theme: Theme,
  zones: PressureZones,
  built: ReadonlyMap<string, unknown>,
  { head }: Measures,
  hasBands: boolean,
): Theme {
  if (zones.reducers.length === 0) return theme;
  const banded = hasBands && zones.zones.length > 1 ? zones.zones : [];
  const bandOf = ({ number }: Zone): string => HUES[(number - 1) % HUES.length][1];
  const markOn = ({ id, from }: Edge): EdgeMark[] => {
    const reducer = zones.on.get(id);
    if (!reducer) return [];
    return [
      { marker: REDUCERS[reducer.kind][1], share: reducer.junctionId === from ? REDUCER_SHARE : 1 - REDUCER_SHARE },
    ];
  };
  const bands: LegendGroup['entries'] = banded
    .slice(0, ZONES_IN_LEGEND)
    .map((zone) => [bare(zone.head, { ...head, decimals: 0 }), { color: bandOf(zone), width: 10 }]);
  return {
    ...theme,
    strokesOf(edge) {
      const zone = banded.length > 0 && built.has(edge.id) ? zoneAlong(edge, zones) : undefined;
      return zone ? [bandIn(bandOf(zone)), ...theme.strokesOf(edge)] : theme.strokesOf(edge);
    },
    markerOf(node) {
      const marker = theme.markerOf(node);
      return zones.serving.has(node.id) && marker.shape === 'circle'
        ? { ...REDUCERS.SERVICE_VALVE[1], color: marker.color }
        : marker;
    },
    marksOn: (edge) => [...(theme.marksOn?.(edge) ?? []), ...markOn(edge)],
    legend: [
      ...theme.legend,
      { entries: [...new Set(zones.reducers.map(({ kind }) => REDUCERS[kind]))] },
      {
        title: `${banded.length > ZONES_IN_LEGEND ? 'Highest zones' : 'Zones'} by head at rest (${head.unit})`,
        entries: bands,
      },
    ],
  };
}
