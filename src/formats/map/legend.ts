import type { Point } from '../../core/network/problem.js';
import { figure } from '../results/words.js';
import { unitLabels } from '../shared/units.js';
import type { Drawing } from './drawing.js';
import { element, label } from './markup.js';
import {
  INK,
  isolationMark,
  junctionMark,
  PIPE_STYLES,
  PRESSURE_COLOURS,
  shapeMark,
  styleOf,
  VALVE_FILLS,
  type Scales,
} from './style.js';

const ROW_HEIGHT = 21;
const MOST_SIZES = 12;

type Entry = [text: string, symbol: (at: Point) => string];

const stroke = (attributes: object) => (at: Point) =>
  element('line', { x1: at.x - 16, x2: at.x + 16, y1: at.y, y2: at.y, 'stroke-width': 3, ...attributes });

/** Lists only what the map shows. */
export function legend(
  drawing: Drawing,
  scales: Scales,
  valveFills: Set<string>,
  corner: Point,
): { markup: string; bottom: number } {
  const { units, links, pumps, valves } = drawing.built;
  const unit = unitLabels(units);
  const used = new Set<string>(links.map((link) => styleOf(drawing.noteOn(link))));
  const shapes = (['Source', 'Pump', 'Valve'] as const).filter((_, at) => [1, pumps.length, valves.length][at] > 0);
  const every = Math.ceil(scales.diameters.length / MOST_SIZES);
  const sizes = scales.diameters.filter((_, at) => (scales.diameters.length - 1 - at) % every === 0);
  const groups: Record<string, Entry[]> = {
    Network: [
      ...Object.entries(PIPE_STYLES).flatMap(([name, style]): Entry[] =>
        used.has(name) ? [[name, stroke(style)]] : [],
      ),
      ...shapes.map((shape): Entry => [shape, (at) => shapeMark(at, 0.8, shape)]),
      ...Object.entries(VALVE_FILLS).flatMap(([name, fill]): Entry[] =>
        valveFills.has(fill) ? [[name, (at) => isolationMark(at, 1, fill)]] : [],
      ),
    ],
    [`Diameter (${unit.diameter})`]: sizes.map((size) => [
      String(size),
      stroke({ stroke: INK, 'stroke-width': scales.widthOf(size) }),
    ]),
    [`Pressure (${unit.length})`]: scales.bands
      .slice(1)
      .map((upper, band) => [
        `${figure(scales.bands[band], 1)} to ${figure(upper, 1)}`,
        (at) => junctionMark(at, 0.9, PRESSURE_COLOURS[band]),
      ]),
  };

  const parts: string[] = [];
  let { y } = corner;
  for (const [heading, entries] of Object.entries(groups).filter(([, entries]) => entries.length > 0)) {
    parts.push(label(heading, { x: corner.x, y, 'font-weight': 'bold' }));
    for (const [text, symbol] of entries) {
      y += ROW_HEIGHT;
      parts.push(symbol({ x: corner.x + 16, y: y - 4 }), label(text, { x: corner.x + 42, y }));
    }
    y += 1.6 * ROW_HEIGHT;
  }
  return { markup: parts.join('\n'), bottom: y };
}
