// What a street's properties say of it: its kind, and whether it passes over or under others.
import type { RoadKind } from '../shared/backdrop.js';

export interface Road {
  /** `CONNECTION` is a straight line of ours, off the streets. */
  kind: RoadKind | 'CONNECTION';
  /** On a bridge or in a tunnel. */
  isBridge: boolean;
  /** Streets join where they cross only on one level. The ground's is 0. */
  level: number;
  /** From its own column, in place of that of its kind. */
  costFactor?: number;
}

export const CONNECTION: Road = { kind: 'CONNECTION', isBridge: false, level: 0 };

const KINDS: [RoadKind, RegExp][] = [
  ['MOTORWAY', /^(motorway|freeway|interstate|expressway|autobahn|autoroute|autopista)/],
  ['MAIN', /^(trunk|primary|secondary|highway|arterial|main|major)/],
  ['TRACK', /^(track|dirt|unpaved)/],
  ['PATH', /^(path|foot|cycle|bridleway|steps|trail|sidewalk)/],
  ['STREET', /^(tertiary|residential|unclassified|living|service$|pedestrian|road|street|busway|unknown|local)/],
];
/** OpenStreetMap's `highway` that no one can dig along. */
const NO_ROAD =
  /^(no|proposed|planned|abandoned|razed|dismantled|platform|bus_stop|corridor|elevator|raceway|services|rest_area|via_ferrata)$/;
const KIND_COLUMN = /^(highway|fclass|(road|street|rd)?_?(class|type|kind|category)|subtype(lbl)?)$/i;
/** These tunnels leave the road on the ground. */
const NOT_APART = /^(|no|n|f|false|0|null|building_passage|covered|avalanche_protector)$/;

/** Reads a tag by its name in any case, also from GDAL's column of `other_tags`. */
export function tagReader(keys: string[]): (properties: Record<string, unknown>, name: string) => string {
  const byName = new Map(keys.map((key) => [key.toLowerCase(), key]));
  return (properties, name) => {
    const others = properties.other_tags;
    const packed = typeof others === 'string' ? others.split(`"${name}"=>"`, 2).at(1)?.split('"', 1)[0] : undefined;
    const value = properties[byName.get(name) ?? name] ?? packed;
    return typeof value === 'object' || value === undefined ? '' : `${value as string}`.trim().toLowerCase();
  };
}

/** `keys` are those of the layer. The reader gives nothing for a line that is no road, such as a stream among OpenStreetMap's. */
export function roadReader(
  keys: string[],
  isOfOsm: boolean,
): (properties: Record<string, unknown>) => Road | undefined {
  const tag = tagReader(keys);
  const columns = keys.filter((key) => KIND_COLUMN.test(key)).map((key) => key.toLowerCase());
  const kindIn = (word: string): RoadKind | undefined => KINDS.find(([, words]) => words.test(word))?.[0];
  return (properties) => {
    const highway = tag(properties, 'highway');
    const words =
      highway === 'construction'
        ? [tag(properties, 'construction')]
        : [highway, ...columns.map((column) => tag(properties, column))];
    const kind = words.map(kindIn).find(Boolean);
    const isOther = isOfOsm
      ? !highway && (!kind || columns.includes('highway'))
      : !kind && ['waterway', 'railway'].some((name) => tag(properties, name));
    if (NO_ROAD.test(highway) || isOther) return undefined;
    const [isOver, isUnder] = ['bridge', 'tunnel'].map((name) => !NOT_APART.test(tag(properties, name)));
    const level = Math.round(Number(tag(properties, 'layer'))) || (isOver ? 1 : isUnder ? -1 : 0);
    return { kind: kind ?? 'STREET', isBridge: isOver || isUnder, level };
  };
}
