// The column beside a plan: north, the scale bar, the symbols in use, notes and credits.
import type { Point } from '../../core/network/problem.js';
import { LENGTH_UNITS } from '../../core/network/units.js';
import { figure } from '../results/words.js';
import { cornersOf, line, roundBelow, shortened, text, wrapped, type Mark, type Measure, type Pen } from './marks.js';
import { BUILDING_COLOR, isUnserved, LEFT_OUT_COLOR, STREET_COLOR, ZONE_WIDTH, type Plan } from './plan.js';
import type { Sketch } from './sketch.js';
import { INK, LINES, MUTED, symbolAt, WHITE, ZONE_COLORS, type SpotStyle } from './style.js';
import type { View } from './view.js';

export const LEGEND_WIDTH = 150;
const ROW_HEIGHT = 11.5;
const [FONT, NOTE_FONT] = [{ size: 7.5 }, { size: 7 }];
const MOST_SIZES = 16;
const HAIRLINE: Pen = { color: INK, width: 0.5 };

type Entry = [name: string, symbol: (at: Point) => Mark];

const stroke = (pen: Pen) => (at: Point) =>
  line(
    [-11, 11].map((dx) => ({ x: at.x + dx, y: at.y })),
    pen,
  );
const swatch = (fill: string) => (at: Point) =>
  ({ kind: 'path', points: cornersOf({ x: at.x - 5, y: at.y - 3, width: 10, height: 6 }), fill }) as const;
const spotEntry = (style: SpotStyle): Entry => [style.name, (at) => symbolAt(at, style, style.radius)];

export function legendOf(
  sketch: Sketch,
  view: View,
  plan: Plan,
  corner: Point,
  measure: Measure,
  { remarks = [], scale }: { remarks?: string[]; scale?: string },
): { marks: Mark[]; bottom: number } {
  const { x } = corner;
  let { y } = corner;
  const marks: Mark[] = [];
  const { metres, north, isSchematic } = sketch.ground;
  if (metres !== undefined) {
    marks.push(...northArrow({ x: x + 10, y: y + 24 }, north ?? 0));
    marks.push(...scaleBar({ x: x + 32, y: y + 26 }, view.scale / metres, sketch.units.length));
    if (scale) marks.push(text(scale, { x: x + 32, y: y + 40 }, NOTE_FONT));
    y += 58;
  }
  for (const [heading, entries] of groupsOf(sketch, plan).filter(([, entries]) => entries.length > 0)) {
    marks.push(text(heading, { x, y: (y += 4) }, { ...FONT, bold: true }));
    for (const [name, symbol] of entries) {
      y += ROW_HEIGHT;
      marks.push(symbol({ x: x + 12, y: y - 2.6 }), text(name, { x: x + 30, y }, FONT));
    }
    y += 1.4 * ROW_HEIGHT;
  }
  const notes = [
    ...sketch.notes,
    ...(isSchematic ? ['A schematic: the scale is that of a typical link. Take lengths from the schedule.'] : []),
    ...(metres !== undefined && north === undefined ? ['No coordinate system is given. North is taken as +y.'] : []),
    ...remarks,
    ...sketch.credits,
  ];
  for (const note of notes) {
    for (const words of wrapped(note, LEGEND_WIDTH, (part) => measure(part, NOTE_FONT))) {
      marks.push(text(words, { x, y }, { ...NOTE_FONT, color: MUTED }));
      y += 9;
    }
    y += 3;
  }
  return { marks: marks.map((mark) => ({ ...mark, layer: 'LEGEND' })), bottom: y };
}

function groupsOf(
  { stretches, spots, lineStyles, classes, units, backdrop, zoneNames, sizeNames }: Sketch,
  { penOf }: Plan,
): [string, Entry[]][] {
  const [lines, symbols] = [new Set(stretches.map(({ style }) => style)), new Set(spots.map(({ style }) => style))];
  const scaled = stretches.filter(({ style }) => style.width === undefined);
  const works = scaled.filter(({ style }) => !style.isQuiet);
  const sized = works.length > 0 ? works : scaled;
  const diameters = [...new Set(sized.flatMap(({ diameter }) => diameter ?? []))].sort((a, b) => a - b);
  const every = Math.ceil(diameters.length / MOST_SIZES);
  const sample = { ...LINES.new, color: INK, isQuiet: works.length === 0 };
  const where = (isShown: unknown, ...entry: Entry): Entry[] => (isShown ? [entry] : []);
  const named = zoneNames.length > ZONE_COLORS.length ? ['Zones, in colours that repeat'] : zoneNames;
  const zones = stretches.some(({ zone }) => zone) ? named : [];
  const network = [
    ...lineStyles
      .toReversed()
      .flatMap((style) => where(lines.has(style) && style.name, style.name, stroke(penOf(style)))),
    ...zones.map((name, at): Entry => [
      shortened(name, 28),
      stroke({ color: ZONE_COLORS[at], width: ZONE_WIDTH * 0.8 }),
    ]),
    ...[...symbols]
      .filter((style) => !classes?.styles.includes(style))
      .reverse()
      .map(spotEntry),
    ...where(backdrop?.streets.length, 'Street', stroke({ color: STREET_COLOR, width: 4.5 })),
    ...where(backdrop?.buildings.length, 'Building', swatch(BUILDING_COLOR)),
    ...where(backdrop?.buildings.some(isUnserved), 'Building not served', swatch(LEFT_OUT_COLOR)),
  ];
  const sizes = diameters
    .filter((_, at) => (diameters.length - 1 - at) % every === 0)
    .map((size): Entry => [
      shortened([size, sizeNames.get(size)].filter(Boolean).join(': '), 28),
      stroke(penOf(sample, size)),
    ]);
  const isClassed = classes?.styles.some((style) => symbols.has(style));
  return [
    ['Legend', network],
    [`Diameter${works.length > 0 ? ' of the works' : ''} (${units.diameter})`, sizes],
    [classes?.heading ?? '', classes && isClassed ? classes.styles.map(spotEntry) : []],
  ];
}

function northArrow(centre: Point, degrees: number): Mark[] {
  const [cos, sin] = [Math.cos, Math.sin].map((of) => of((degrees * Math.PI) / 180));
  const at = (x: number, y: number): Point => ({ x: centre.x + x * cos - y * sin, y: centre.y + x * sin + y * cos });
  const half = (side: number, fill: string): Mark => ({
    ...line([at(0, -12), at(5 * side, 12), at(0, 7)], HAIRLINE),
    fill,
  });
  const letter = at(0, -18);
  return [
    half(-1, INK),
    half(1, WHITE),
    text('N', { ...letter, y: letter.y + 3 }, { size: 9, bold: true, align: 0.5 }),
  ];
}

function scaleBar({ x, y }: Point, pointsAMetre: number, unit: string): Mark[] {
  const pointsAUnit = pointsAMetre * LENGTH_UNITS[unit === 'ft' ? 'FT' : 'M'];
  const length = roundBelow(100 / pointsAUnit);
  const half = (length * pointsAUnit) / 2;
  const block = (at: number, fill: string): Mark => ({
    ...line(cornersOf({ x: x + at * half, y, width: half, height: 3.5 }), HAIRLINE),
    fill,
  });
  const end = `${figure(length, Math.min(10, Math.max(0, -Math.floor(Math.log10(length)))))} ${unit}`;
  const tick = (words: string, at: number): Mark =>
    text(words, { x: x + at * half, y: y - 3 }, { ...NOTE_FONT, align: 0.5 });
  return [block(0, INK), block(1, WHITE), tick('0', 0), tick(end, 2)];
}
