// Draws a sketch in a view: backdrop, zones, pipes, symbols and labels, in that order.
import type { Point } from '../../core/network/problem.js';
import type { Backdrop, RoadKind } from '../shared/backdrop.js';
import { Labeller } from './labels.js';
import { boxAround, holds, meet, pointAlong, type Box, type Mark, type Measure, type Pen } from './marks.js';
import type { Sketch, Spot, Stretch } from './sketch.js';
import { INK, MUTED, symbolAt, type LineStyle, type SpotStyle } from './style.js';
import { innerOf, ROOMY_LENGTH, usualLength, type View } from './view.js';

const ROAD_WIDTHS: Record<RoadKind, number> = { MOTORWAY: 7, MAIN: 6, STREET: 4.5, TRACK: 2.5, PATH: 1.5 };
export const [STREET_COLOR, BUILDING_COLOR, LEFT_OUT_COLOR] = ['#ebedf0', '#d9d2c7', '#f0a48f'];
export const ZONE_WIDTH = 9;

export interface Plan {
  marks: Mark[];
  /** Of the nodes and the new pipes, but for those in the frame's margin, which another sheet shows. */
  labels: { wanted: number; missing: number };
  penOf: (style: LineStyle, diameter?: number) => Pen;
}

export interface PlanStyle {
  /** Every pipe lies on its true line and every label is kept, since the reader can move them. */
  isForCad?: boolean;
  /** Only sources, tanks, pumps, valves and the tightest junction are named, as other sheets name the rest. */
  isKey?: boolean;
  /** Where the caller writes over it. */
  keptClear?: Box[];
}

export function planOf(sketch: Sketch, view: View, measure: Measure, planStyle: PlanStyle = {}): Plan {
  const { isForCad, isKey, keptClear = [] } = planStyle;
  const { frame, project } = view;
  // Symbols shrink where the network is drawn small.
  const size = Math.min(1, Math.max(0.45, (2 * view.scale * usualLength(sketch)) / ROOMY_LENGTH));
  const penOf = pensOf(sketch, size);
  const radiusOf = ({ radius, isProminent }: SpotStyle): number => radius * (isProminent ? 1 : size);
  const pipes = sketch.stretches
    .map((pipe) => ({ ...pipe, path: shifted(pipe.path.map(project), isForCad ? 0 : 4 * size * (pipe.side ?? 0)) }))
    .filter(({ path }) => meet(frame, boxAround(path)))
    .sort((a, b) => sketch.lineStyles.indexOf(a.style) - sketch.lineStyles.indexOf(b.style));
  const spots = sketch.spots
    .map((spot) => ({ ...spot, at: pointAlong([spot.at, spot.towards ?? spot.at].map(project), 9 * size) }))
    .filter(({ at }) => holds(frame, at))
    .sort((a, b) => radiusOf(a.style) - radiusOf(b.style));

  const labeller = new Labeller(frame, measure, isForCad);
  for (const { path, diameter } of pipes) if (diameter) labeller.avoidLine(path);
  for (const { at, style } of spots) labeller.avoidSymbol(at, radiusOf(style));
  for (const box of keptClear) labeller.avoidBox(box);
  const labelSpot = ({ at, style, label = [] }: Spot): boolean =>
    labeller.beside(at, radiusOf(style), label, { bold: true, color: INK, layer: 'TEXT-NODES' }, style.isProminent);
  const labelPipe = ({ path, style, diameter, labels }: Stretch): boolean =>
    labeller.along(path, penOf(style, diameter).width, labels, {
      color: style.isQuiet ? MUTED : (style.ink ?? style.color),
      layer: 'TEXT-PIPES',
    });
  const named = spots.filter(({ label }) => label).sort((a, b) => (a.rank ?? 1e9) - (b.rank ?? 1e9));
  const sized = pipes.filter(({ labels }) => labels.length > 0).sort((a, b) => (b.diameter ?? 0) - (a.diameter ?? 0));
  const [prominent, plain] = [true, false].map((is) => named.filter(({ style }) => !!style.isProminent === is));
  const [works, others] = [false, true].map((is) => (isKey ? [] : sized.filter(({ style }) => !!style.isQuiet === is)));
  const counted = (isSet: boolean, places: Point[]): boolean[] =>
    places.every((place) => holds(innerOf(frame), place)) ? [isSet] : [];
  const results = [
    ...prominent.flatMap((spot) => counted(labelSpot(spot), [spot.at])),
    ...works.flatMap((pipe) => counted(labelPipe(pipe), pipe.path)),
    ...(isKey ? plain.slice(0, 1) : plain).flatMap((spot) => counted(labelSpot(spot), [spot.at])),
  ];
  others.forEach(labelPipe);

  const marks = [
    ...(sketch.backdrop ? backdropMarks(sketch.backdrop, view, size) : []),
    ...pipes.flatMap(({ path: points, zone }): Mark[] =>
      zone ? [{ kind: 'path', points, pen: { color: zone, width: ZONE_WIDTH * size }, layer: 'ZONES' }] : [],
    ),
    ...pipes.map(({ path: points, style, diameter, title }): Mark => {
      const layer = diameter && !style.isQuiet ? `${style.layer}-${String(diameter).replace('.', '_')}` : style.layer;
      return { kind: 'path', points, pen: penOf(style, diameter), layer, title };
    }),
    ...spots.map(({ at, style, title }) => symbolAt(at, style, radiusOf(style), title)),
    ...labeller.texts,
  ];
  return { marks, penOf, labels: { wanted: results.length, missing: results.filter((isSet) => !isSet).length } };
}

/** The thinnest of the works is thicker than the thickest pipe that is no part of them. */
function pensOf({ stretches }: Sketch, size: number): Plan['penOf'] {
  const pipes = stretches.filter(({ diameter }) => diameter);
  const [works, others] = [false, true].map((isQuiet) =>
    pipes.flatMap(({ style, diameter = 0 }) => (!!style.isQuiet === isQuiet ? diameter : [])).sort((a, b) => a - b),
  );
  return ({ color, dash, width, isQuiet }, diameter) => {
    const sizes = isQuiet ? others : works;
    // Sizes that differ by little must not look far apart.
    const share =
      diameter === undefined ? 0.3 : (diameter - sizes[0]) / Math.max(sizes[sizes.length - 1] - sizes[0], sizes[0]);
    const [least, most] = works.length > 0 && others.length > 0 ? (isQuiet ? [0.5, 1.3] : [2, 4.2]) : [1.1, 4];
    return { color, dash, width: width ?? (least + (most - least) * share) * Math.sqrt(size) };
  };
}

function shifted(path: Point[], by: number): Point[] {
  if (by === 0) return path;
  return path.map(({ x, y }, at) => {
    const [before, after] = [path[Math.max(0, at - 1)], path[Math.min(path.length - 1, at + 1)]];
    const length = Math.hypot(after.x - before.x, after.y - before.y) || 1;
    return { x: x + (by * (after.y - before.y)) / length, y: y - (by * (after.x - before.x)) / length };
  });
}

/** A building that needs no water is no loss. */
export const isUnserved = ({ leftOut }: Backdrop['buildings'][number]): boolean => !!leftOut && leftOut !== 'NO_DEMAND';

function backdropMarks({ streets, buildings }: Backdrop, { frame, project }: View, size: number): Mark[] {
  const pointsOf = (flat: number[]): Point[] =>
    flat.flatMap((x, at) => (at % 2 === 0 ? project({ x, y: flat[at + 1] }) : []));
  const marks = [
    ...streets.map(({ kind, path }): Mark => {
      const pen = { color: STREET_COLOR, width: ROAD_WIDTHS[kind] * size };
      return { kind: 'path', points: pointsOf(path), pen, layer: 'STREETS' };
    }),
    ...buildings.map((building): Mark => {
      const look = isUnserved(building)
        ? { fill: LEFT_OUT_COLOR, layer: 'BUILDINGS-NOT-SERVED' }
        : { fill: BUILDING_COLOR, layer: 'BUILDINGS' };
      return building.outline
        ? { kind: 'path', points: pointsOf(building.outline), ...look }
        : { kind: 'disc', at: project(building), radius: 1.5 * size, ...look };
    }),
  ];
  return marks.filter((mark) => meet(frame, boxAround(mark.kind === 'path' ? mark.points : [mark.at])));
}
