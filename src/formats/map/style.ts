// The map's symbols. Colours are told apart with any colour blindness, and dashes repeat what they say.
import type { Point } from '../../core/network/problem.js';
import type { Drawing, PipeNote } from './drawing.js';
import { element } from './markup.js';

export const INK = '#1f2933';
export const PIPE_STYLES = {
  'Link not built': { stroke: '#9aa5b1', 'stroke-dasharray': '2 3' },
  'Existing pipe': { stroke: '#7b8794' },
  'New pipe': { stroke: '#0072b2' },
  'Replacement pipe': { stroke: '#009e73', 'stroke-dasharray': '18 3' },
  'Cleaned and lined': { stroke: '#cc79a7', 'stroke-dasharray': '12 3 3 3' },
  'New loop or standby pipe': { stroke: '#d55e00', 'stroke-dasharray': '10 4' },
};
export type PipeStyle = keyof typeof PIPE_STYLES;
export const PRESSURE_COLOURS = ['#fde725', '#5ec962', '#21918c', '#3b528b', '#440154'];

export function styleOf({ kind, role }: PipeNote): PipeStyle {
  if (kind === 'candidate') return 'Link not built';
  if (kind === 'existing') return 'Existing pipe';
  if (kind === 'replacement') return 'Replacement pipe';
  if (kind === 'lined') return 'Cleaned and lined';
  return role === 'LOOP' || kind === 'standby' ? 'New loop or standby pipe' : 'New pipe';
}

export interface Scales {
  /** Symbols shrink as a network grows. */
  size: number;
  diameters: number[];
  widthOf: (diameter: number | undefined) => number;
  /** The bounds of equal bands of pressure, one more than there are colours. Empty without results. */
  bands: number[];
  colourOf: (pressure: number | undefined) => string;
}

export function scalesOf({ built, stateOf }: Drawing): Scales {
  const size = Math.min(1, Math.max(0.2, 12 / Math.sqrt(built.junctions.length + 1)));
  const diameters = [...new Set(built.links.flatMap((link) => link.existing?.diameter ?? []))].sort((a, b) => a - b);
  const pressures = built.junctions.flatMap(({ id }) => stateOf(id)?.pressure ?? []).sort((a, b) => a - b);
  const [least, range] = [pressures[0], pressures[pressures.length - 1] - pressures[0] || 1];
  const count = PRESSURE_COLOURS.length;
  return {
    size,
    diameters,
    widthOf: (diameter) =>
      diameter ? 0.4 + size * (0.6 + (8 * diameter) / diameters[diameters.length - 1]) : 0.3 + size,
    bands: pressures.length === 0 ? [] : Array.from({ length: count + 1 }, (_, band) => least + (range * band) / count),
    colourOf: (pressure) =>
      pressure === undefined
        ? INK
        : PRESSURE_COLOURS[Math.min(count - 1, Math.floor((count * (pressure - least)) / range))],
  };
}

export function junctionMark({ x, y }: Point, size: number, fill: string, children?: string): string {
  return element('circle', { cx: x, cy: y, r: 7 * size, fill, stroke: INK, 'stroke-width': size }, children);
}

const SHAPES = {
  Source: 'm-9-9h18v18h-18z',
  Pump: 'm0-9l9 15h-18z',
  Valve: 'm-7-6l14 12v-12l-14 12z',
};

export function shapeMark({ x, y }: Point, size: number, shape: keyof typeof SHAPES, children?: string): string {
  const transform = `translate(${x.toFixed(1)} ${y.toFixed(1)}) scale(${size.toFixed(2)})`;
  return element('path', { d: `M0 0${SHAPES[shape]}`, transform, fill: INK, stroke: '#fff' }, children);
}

export const VALVE_FILLS = { 'Isolation valve': '#fff', 'New isolation valve': '#cc79a7' };

export function isolationMark({ x, y }: Point, size: number, fill: string, children?: string): string {
  const transform = `translate(${x.toFixed(1)} ${y.toFixed(1)}) scale(${size.toFixed(2)})`;
  return element('path', { d: 'M0-6l6 6l-6 6l-6-6z', transform, fill, stroke: INK }, children);
}
