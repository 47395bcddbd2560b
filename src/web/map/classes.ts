// Junctions marked by a figure, in a few classes.
import { figure } from '../text/numbers';
import { COLORS, JUNCTION, plainMarker, type LegendGroup, type Marker, type Theme } from './symbols';

/** From viridis, lowest first. */
const CLASSES = ['#440154', '#3b528b', '#21918c', '#54c568', '#bcd933'].map((color): Marker => ({
  shape: 'circle',
  color,
  radius: 4.6,
}));
export const UNCLASSED: Marker = { ...JUNCTION, color: COLORS.faint, radius: 2.5 };

export interface Classes {
  entries: LegendGroup['entries'];
  markerOf(value: number): Marker;
}

/** Parts the values at round figures, into classes of about one size. */
export function classesOf(values: number[]): Classes {
  const sorted = values.toSorted((a, b) => a - b);
  const parts = CLASSES.slice(1).map((_, index) => sorted.at(((index + 1) / CLASSES.length) * sorted.length) ?? 0);
  const steps = [...new Set(parts.map((value) => Number(value.toPrecision(2))))].filter((value) => value > 0);
  const texts = steps.map((step) => figure(step, 6, { trim: true }));
  const labels = texts.map((text, index) => (index === 0 ? `< ${text}` : `${texts[index - 1]}–${text}`));
  const all = values.length === 0 ? [] : [...labels, steps.length > 0 ? `≥ ${texts.at(-1)}` : 'None'];
  return {
    entries: all.map((label, index) => [label, CLASSES[index]]),
    markerOf: (value) => CLASSES[steps.filter((step) => value >= step).length],
  };
}

/** The pipes as `base` draws them, with other marks on the junctions. */
export function withJunctionsMarked(
  base: Theme,
  markerOf: (id: string) => Marker | undefined,
  legend: LegendGroup[],
): Theme {
  const pipes = base.legend.map((group) => ({
    ...group,
    entries: group.entries.filter(([, symbol]) => !('shape' in symbol) || symbol.isProminent),
  }));
  return {
    ...base,
    markerOf: (node) => (node.kind === 'source' ? plainMarker(node) : (markerOf(node.id) ?? UNCLASSED)),
    legend: [...pipes, ...legend],
  };
}
