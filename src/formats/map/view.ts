// The part of a sketch that one frame on a page shows.
import type { Point } from '../../core/network/problem.js';
import { median } from '../shared/median.js';
import { lengthOf, type Box } from './marks.js';
import type { Sketch } from './sketch.js';

export interface View {
  frame: Box;
  /** Points to a unit of y. */
  scale: number;
  project: (place: Point) => Point;
  unproject: (point: Point) => Point;
}

export function viewOf({ bounds, ground }: Sketch, frame: Box, scale: number, centre = centreOf(bounds)): View {
  const [middle, across] = [centreOf(frame), scale * ground.aspect];
  return {
    frame,
    scale,
    project: ({ x, y }) => ({ x: middle.x + (x - centre.x) * across, y: middle.y - (y - centre.y) * scale }),
    unproject: ({ x, y }) => ({ x: centre.x + (x - middle.x) / across, y: centre.y - (y - middle.y) / scale }),
  };
}

export const centreOf = ({ x, y, width, height }: Box): Point => ({ x: x + width / 2, y: y + height / 2 });

/** Leaves room for the labels of the outermost nodes. */
export const FRAME_MARGIN = 36;

export function innerOf({ x, y, width, height }: Box): Box {
  const by = FRAME_MARGIN;
  return { x: x + by, y: y + by, width: width - 2 * by, height: height - 2 * by };
}

export function scaleToFit({ bounds, ground }: Sketch, { width, height }: Pick<Box, 'width' | 'height'>): number {
  const [across, down] = [width, height].map((side) => side - 2 * FRAME_MARGIN);
  return 1 / (Math.max((bounds.width * ground.aspect) / across, bounds.height / down) || 1);
}

/** Of the median pipe, in units of y. */
export function usualLength({ stretches, ground }: Sketch): number {
  const pipes = stretches.some(({ diameter }) => diameter) ? stretches.filter(({ diameter }) => diameter) : stretches;
  const lengths = pipes.map(({ path }) => lengthOf(path.map(({ x, y }) => ({ x: x * ground.aspect, y }))));
  return lengths.some(Boolean) ? median(lengths.filter(Boolean)) : Infinity;
}

/** In points: a pipe of this length has room for its label and those of its ends. */
export const ROOMY_LENGTH = 60;

/** For a drawing with no page to fit: as large as its labels need, within bounds on its longer side. */
export function roomyView(sketch: Sketch, corner: Point, least: number, most: number): View {
  const [smallest, largest] = [least, most].map((side) => scaleToFit(sketch, { width: side, height: side }));
  const scale = Math.min(largest, Math.max(smallest, ROOMY_LENGTH / usualLength(sketch)));
  const { bounds, ground } = sketch;
  const [width, height] = [bounds.width * ground.aspect, bounds.height].map((side) => side * scale + 2 * FRAME_MARGIN);
  return viewOf(sketch, { ...corner, width: Math.max(width, least / 2), height: Math.max(height, least / 3) }, scale);
}
