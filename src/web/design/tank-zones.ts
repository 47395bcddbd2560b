// A design's new tanks, and the zone that each serves.
import { loadOnce } from '../client/cache';
import { allNodes } from '../client/queries';
import { DesignTanksDocument, type DesignTankFragment } from '../generated/graphql';
import { NEW_TANK, type LegendGroup, type Marker, type Stroke, type Theme } from '../map/symbols';
import { byId, type Edge } from '../network/network';
import { counted, quantity, type Measures } from '../text/numbers';

export type NewTank = DesignTankFragment;

export interface TankZones {
  /** By the junction where each stands. */
  at: Map<string, NewTank>;
  /** By each junction that one serves. */
  serving: Map<string, NewTank>;
  /** By the id of each outlet. */
  feeding: Map<string, NewTank>;
}

/** Of a tank, and of the band under its pipes. They only tell neighbours apart, so they repeat. */
export const HUES = [
  [NEW_TANK.color, '#bfe8d9'],
  ['#b06a00', '#fae0b0'],
  ['#9c3f7c', '#f0cfe3'],
  ['#6b6b00', '#e9e9a8'],
  ['#5b4bb0', '#d9d3f5'],
];
export const bandIn = (color: string): Stroke => ({ color, width: 22, layer: -4 });

export function loadTanks(id: string): Promise<TankZones> {
  return loadOnce(['new tanks', id], async () => {
    const tanks = await allNodes(DesignTanksDocument, { id }, ({ design }) => design?.tanks);
    const byEach = (list: 'junctionIds' | 'outletIds'): Map<string, NewTank> =>
      new Map(tanks.flatMap((tank) => tank[list].map((each) => [each, tank])));
    return {
      at: byId(tanks, ({ junctionId }) => junctionId),
      serving: byEach('junctionIds'),
      feeding: byEach('outletIds'),
    };
  });
}

/** Of an edge that is built. A main has none. */
export function tankAbove({ id, from, to }: Edge, { at, serving, feeding }: TankZones): NewTank | undefined {
  return feeding.get(id) ?? (at.has(from) || at.has(to) ? undefined : serving.get(from));
}

export function tankInWords({ volume, height, junctionIds }: NewTank, { capacity, head }: Measures): string {
  return `${quantity(volume, capacity)} at ${quantity(height, head)}, for ${counted(junctionIds.length, 'junction')}`;
}

/** `keepsColours` where those of the markers say something of every junction. */
export function withTankZones(
  theme: Theme,
  tanks: TankZones,
  built: ReadonlyMap<string, unknown>,
  keepsColours: boolean,
): Theme {
  if (tanks.at.size === 0) return theme;
  const largestFirst = [...new Set(tanks.feeding.values())].sort((a, b) => b.junctionIds.length - a.junctionIds.length);
  const hues = new Map(largestFirst.map((tank, rank) => [tank, HUES[rank % HUES.length]]));
  const markerOf = (tank: NewTank): Marker => ({ ...NEW_TANK, color: hues.get(tank)?.[0] ?? NEW_TANK.color });
  const entries: LegendGroup['entries'] = [['New tank', NEW_TANK]];
  if (tanks.feeding.size > 0) entries.push(['Fed by the tank of that colour', { ...bandIn(HUES[0][1]), width: 10 }]);
  return {
    ...theme,
    strokesOf(edge) {
      const tank = built.has(edge.id) ? tankAbove(edge, tanks) : undefined;
      const band = tank && hues.get(tank)?.[1];
      return band ? [bandIn(band), ...theme.strokesOf(edge)] : theme.strokesOf(edge);
    },
    markerOf(node) {
      const tank = tanks.at.get(node.id);
      if (!tank) return theme.markerOf(node);
      return keepsColours ? { ...NEW_TANK, color: theme.markerOf(node).color } : markerOf(tank);
    },
    legend: [...theme.legend, { entries }],
  };
}
