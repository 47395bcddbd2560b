// How things look on maps and charts. Hues are safe for colour-blind readers, and each is backed by a dash or a shape.
import type { Edge, NetworkNode } from '../network/network';

export interface Stroke {
  color: string;
  /** In pixels, where the map has room. */
  width: number;
  dash?: number[];
  /** Higher layers are drawn later. The default is 0. */
  layer?: number;
  /** The fractions of the link's length between which it runs. */
  span?: [number, number];
  /** Pixels to one side, for a second pipe in the same street. */
  offset?: number;
}

export interface Marker {
  shape: keyof typeof SHAPES;
  color: string;
  radius: number;
  /** Keeps its size however crowded the map is, and is drawn on top. */
  isProminent?: boolean;
}

export interface EdgeMark {
  marker: Marker;
  /** Of the link's length, from its start. */
  share: number;
}

/** What a map says about a network. */
export interface Theme {
  strokesOf: (edge: Edge) => Stroke[];
  markerOf: (node: NetworkNode) => Marker;
  marksOn?: (edge: Edge) => EdgeMark[];
  /** Written along a link where there is room. */
  labelOf?: (edge: Edge) => string | undefined;
  legend: LegendGroup[];
}

export interface LegendGroup {
  title?: string;
  entries: [label: string, symbol: Stroke | Marker][];
}

export const COLORS = {
  ink: '#16232f',
  pipe: '#2b5c8a',
  blue: '#0072b2',
  sky: '#56b4e9',
  orange: '#e08a00',
  vermilion: '#c8490b',
  green: '#009e73',
  purple: '#b85c98',
  grey: '#8794a1',
  faint: '#aeb9c4',
};

/** Corners round the centre, for a radius of 1. */
export const SHAPES = {
  circle: [],
  square: [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1],
  ],
  diamond: [
    [0, -1.35],
    [1.35, 0],
    [0, 1.35],
    [-1.35, 0],
  ],
  triangle: [
    [0, -1.35],
    [1.3, 1],
    [-1.3, 1],
  ],
  bowTie: [
    [-1.1, -0.9],
    [1.1, 0.9],
    [1.1, -0.9],
    [-1.1, 0.9],
  ],
  // An elevated tank on its stem, as on EPANET's maps.
  tank: [
    [-1.25, -1.2],
    [1.25, -1.2],
    [1.25, 0.25],
    [0.4, 0.25],
    [0.4, 1.3],
    [-0.4, 1.3],
    [-0.4, 0.25],
    [-1.25, 0.25],
  ],
} satisfies Record<string, number[][]>;

export const UNUSED: Stroke = { color: COLORS.faint, width: 1, dash: [2, 3], layer: -2 };
export const EXISTING: Stroke = { color: COLORS.grey, width: 2.5, layer: -1 };
export const SHUT: Stroke = { ...EXISTING, dash: [8, 3, 2, 3] };
export const TREE: Stroke = { color: COLORS.pipe, width: 2.5, layer: 1 };
export const LOOP: Stroke = { color: '#dd7500', width: 2.5, dash: [7, 3] };
export const DEVICE: Stroke = { color: COLORS.purple, width: 4, layer: 2 };
export const HALO: Stroke = { color: '#bfe3f9', width: 14, layer: -3 };

export const SOURCE: Marker = { shape: 'square', color: COLORS.ink, radius: 6.5, isProminent: true };
export const TANK: Marker = { ...SOURCE, shape: 'tank' };
export const NEW_TANK: Marker = { ...TANK, color: '#007a59' };
export const JUNCTION: Marker = { shape: 'circle', color: '#5a6b7b', radius: 3.5 };
export const VALVE: Marker = { shape: 'bowTie', color: COLORS.ink, radius: 5 };
export const NEW_VALVE: Marker = { ...VALVE, color: COLORS.purple, radius: 6 };

export function plainMarker(node: NetworkNode): Marker {
  if (node.kind === 'junction') return JUNCTION;
  return node.tank ? TANK : SOURCE;
}
