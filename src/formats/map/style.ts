// The symbols of a plan, which are the dashboard's. Hues are safe for colour-blind readers, and each is backed by a dash or a shape.
import type { Point } from '../../core/network/problem.js';
import type { PipeNote } from './drawing.js';
import type { Mark, Pen } from './marks.js';

export const INK = '#16232f';
export const MUTED = '#5a6b7b';
export const FAINT = '#aeb9c4';
export const WHITE = '#ffffff';
const PURPLE = '#b85c98';

export interface LineStyle extends Omit<Pen, 'width'> {
  /** In the legend. */
  name: string;
  layer: string;
  /** Of its labels, where its own colour is too pale to read. */
  ink?: string;
  /** Absent: by its diameter. */
  width?: number;
  /** It is not part of the works, and so stands back from any that are. */
  isQuiet?: boolean;
}

/** In the order of drawing. */
export const LINES = {
  candidate: { name: 'Link not built', layer: 'LINK-NOT-BUILT', color: FAINT, dash: [1, 2], width: 0.5, isQuiet: true },
  existing: { name: 'Existing pipe', layer: 'PIPE-EXISTING', color: '#8794a1', isQuiet: true },
  shut: { name: 'Existing, shut', layer: 'PIPE-SHUT', color: '#8794a1', dash: [5, 2, 1, 2], isQuiet: true },
  loop: { name: 'New loop or standby pipe', layer: 'PIPE-LOOP', color: '#dd7500', ink: '#a85800', dash: [5, 2] },
  new: { name: 'New pipe', layer: 'PIPE-NEW', color: '#2b5c8a' },
  replacement: { name: 'Replacement pipe', layer: 'PIPE-REPLACEMENT', color: '#009e73', dash: [10, 1.5] },
  lined: { name: 'Cleaned and lined', layer: 'PIPE-LINED', color: '#56b4e9', ink: '#1c74a6', dash: [8, 1.5, 2, 1.5] },
  device: { name: '', layer: 'PUMPS-AND-VALVES', color: PURPLE, width: 1.2 },
} satisfies Record<string, LineStyle>;

export function lineStyleOf({ kind, role }: PipeNote, isClosed = false): LineStyle {
  if (kind === 'existing' && isClosed) return LINES.shut;
  if (kind === 'standby' || (kind === 'new' && role === 'LOOP')) return LINES.loop;
  return LINES[kind === 'parallel' ? 'new' : kind];
}

/** x, y, x, y, ... round the centre, for a radius of 1. */
const SHAPES = {
  circle: [],
  square: [-1, -1, 1, -1, 1, 1, -1, 1],
  diamond: [0, -1.35, 1.35, 0, 0, 1.35, -1.35, 0],
  triangle: [0, -1.35, 1.3, 1, -1.3, 1],
  bowTie: [-1.1, -0.9, 1.1, 0.9, 1.1, -0.9, -1.1, 0.9],
  tank: [-1.25, -1.2, 1.25, -1.2, 1.25, 0.25, 0.4, 0.25, 0.4, 1.3, -0.4, 1.3, -0.4, 0.25, -1.25, 0.25],
};

export interface SpotStyle {
  name: string;
  layer: string;
  shape: keyof typeof SHAPES;
  color: string;
  radius: number;
  /** Keeps its size however crowded the plan is, and is labelled first. */
  isProminent?: boolean;
}

const prominent = (name: string, layer: string, shape: SpotStyle['shape'], color: string): SpotStyle => ({
  ...{ name, layer, shape, color },
  ...{ radius: 4.2, isProminent: true },
});

export const SPOTS = {
  source: prominent('Source', 'SOURCES', 'square', INK),
  tank: prominent('Tank', 'TANKS', 'tank', INK),
  newTank: prominent('New tank', 'TANKS-NEW', 'tank', '#c8490b'),
  pump: prominent('Pump', 'PUMPS-AND-VALVES', 'triangle', PURPLE),
  valve: prominent('Control valve', 'PUMPS-AND-VALVES', 'bowTie', PURPLE),
  REDUCING_VALVE: prominent('New reducing valve', 'REDUCERS', 'bowTie', '#c8490b'),
  BREAK_TANK: prominent('Break-pressure tank', 'REDUCERS', 'square', '#c8490b'),
  SERVICE_VALVE: {
    name: 'Service valve',
    layer: 'REDUCERS',
    shape: 'triangle',
    color: '#c8490b',
    radius: 2,
  },
  isolation: { name: 'Isolation valve', layer: 'ISOLATION-VALVES', shape: 'bowTie', color: INK, radius: 2.6 },
  newIsolation: {
    name: 'New isolation valve',
    layer: 'ISOLATION-VALVES-NEW',
    shape: 'bowTie',
    color: PURPLE,
    radius: 3,
  },
  joint: { name: 'Change of size', layer: 'JOINTS', shape: 'square', color: INK, radius: 1.3 },
  junction: { name: 'Junction', layer: 'JUNCTIONS', shape: 'circle', color: MUTED, radius: 2.2 },
} satisfies Record<string, SpotStyle>;

/** The upper ends of the classes of pressure margin, by its unit. */
export const MARGIN_STEPS: Record<string, number[]> = {
  m: [0.05, 2, 5, 10],
  ft: [0.15, 5, 15, 30],
  psi: [0.07, 3, 7, 15],
  bar: [0.005, 0.2, 0.5, 1],
  kPa: [0.5, 20, 50, 100],
};
/** From viridis: the less to spare, the darker. */
export const MARGIN_COLORS = ['#440154', '#3b528b', '#21918c', '#54c568', '#bcd933'];

export function marginStyles(unit: string): SpotStyle[] {
  const [, low, middle, high] = MARGIN_STEPS[unit];
  return ['At the limit', `Under ${low}`, `${low} to ${middle}`, `${middle} to ${high}`, `Over ${high}`].map(
    (name, at) => ({ ...SPOTS.junction, name, shape: at ? 'circle' : 'diamond', color: MARGIN_COLORS[at], radius: 3 }),
  );
}

/** Behind the pipes of each zone, in turn. */
export const ZONE_COLORS = ['#ffe9a8', '#cdeedd', '#f6d5e8', '#d3e6fb', '#e3dcf7', '#fbd9c4', '#e2efb4', '#c9eff2'];

export function symbolAt(at: Point, { shape, color, layer }: SpotStyle, radius: number, title?: string): Mark {
  const common = { fill: color, pen: { color: WHITE, width: radius / 7 }, layer, title };
  if (shape === 'circle') return { kind: 'disc', at, radius, ...common };
  const corners = SHAPES[shape];
  const points = corners.flatMap((x, index) =>
    index % 2 === 0 ? { x: at.x + radius * x, y: at.y + radius * corners[index + 1] } : [],
  );
  return { kind: 'path', points, ...common };
}
