// Shading and contours, from a grid of heights.
import { heightAt, type Terrain } from '../network/backdrop';
import type { Ground } from '../network/ground';

/** Along the longer side. A coarse grid is made this fine and smoothed, so that its cells do not show. */
const PIXELS = 560;
const FADE_PIXELS = 24;
/** Hides the steps along the edge of cells without data. */
const GAP_FADE_PIXELS = 3;
const MOST_CONTOURS = 22;
/** How much a typical slope of this terrain is darkened, so that plains show their relief and mountains are not black. */
const TYPICAL_SHADE = 0.06;
const LOW = [230, 239, 225];
const HIGH = [245, 239, 226];

export interface Relief {
  image: HTMLCanvasElement;
  /** In pixels of the image. */
  contours: Path2D[];
  /** Between contours, in the unit that was asked for. */
  interval: number;
}

interface Grid {
  width: number;
  height: number;
  values: Float32Array;
}

/** A running mean along rows, written out as columns: twice over, it has blurred both ways. Gaps stay gaps. */
function blurredAndTurned({ width, height, values }: Grid, radius: number): Grid {
  const turned = new Float32Array(values.length);
  const [sums, counts] = [new Float64Array(width + 1), new Int32Array(width + 1)];
  for (let row = 0; row < height; row++) {
    for (let column = 0; column < width; column++) {
      const value = values[row * width + column];
      sums[column + 1] = sums[column] + (value || 0);
      counts[column + 1] = counts[column] + (Number.isNaN(value) ? 0 : 1);
    }
    for (let column = 0; column < width; column++) {
      const [from, to] = [Math.max(0, column - radius), Math.min(width, column + radius + 1)];
      const mean = (sums[to] - sums[from]) / (counts[to] - counts[from]);
      turned[column * height + row] = Number.isNaN(values[row * width + column]) ? NaN : mean;
    }
  }
  return { width: height, height: width, values: turned };
}

function smoothGrid(terrain: Terrain, { aspect, metres }: Ground): Grid {
  const { minX, minY, maxX, maxY, columns, resolution } = terrain;
  const step = Math.max(aspect * (maxX - minX), maxY - minY) / PIXELS;
  const [width, height] = [aspect * (maxX - minX), maxY - minY].map((side) => Math.max(2, Math.round(side / step)));
  const values = new Float32Array(width * height).map((_, index) => {
    const x = minX + (((index % width) + 0.5) / width) * (maxX - minX);
    const y = maxY - ((Math.floor(index / width) + 0.5) / height) * (maxY - minY);
    return heightAt(terrain, { x, y }) ?? NaN;
  });
  const cellPixels = Math.max(width / columns, metres ? resolution / (step * metres) : 0);
  let grid: Grid = { width, height, values };
  for (let pass = 0; pass < 4; pass++) grid = blurredAndTurned(grid, Math.ceil(cellPixels / 2.5));
  return grid;
}

/** Lit from the north-west, and tinted by height. */
function shaded({ width, height, values }: Grid, lowest: number, highest: number): HTMLCanvasElement {
  const rises = values.map((_, index) => values[index + width + 1] - values[index - width - 1] || 0);
  const typical = rises.map(Math.abs).sort()[Math.floor(0.8 * rises.length)] || 1;
  let cover: Grid = { width, height, values: values.map((value) => (Number.isNaN(value) ? 0 : 1)) };
  for (let pass = 0; pass < 4; pass++) cover = blurredAndTurned(cover, GAP_FADE_PIXELS);
  const picture = new ImageData(width, height);
  values.forEach((value, index) => {
    if (Number.isNaN(value)) return;
    const [column, row] = [index % width, Math.floor(index / width)];
    const share = (value - lowest) / (highest - lowest || 1);
    const light = Math.tanh(rises[index] / typical / 2);
    for (let channel = 0; channel < 3; channel++) {
      const tint = LOW[channel] + share * (HIGH[channel] - LOW[channel]);
      picture.data[4 * index + channel] = tint + light * (light > 0 ? 255 - tint : 2 * TYPICAL_SHADE * tint);
    }
    const inset = Math.min(column, row, width - 1 - column, height - 1 - row);
    picture.data[4 * index + 3] = 255 * Math.min(inset / FADE_PIXELS, (cover.values[index] - 0.6) / 0.4);
  });
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  canvas.getContext('2d')?.putImageData(picture, 0, 0);
  return canvas;
}

const CORNERS = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];
/** A short path is quicker to stroke. */
const ROWS_A_PATH = 8;

/** By marching squares: a contour enters and leaves each square between four heights that it crosses. */
function contoursOf({ width, height, values }: Grid, interval: number): Path2D[] {
  const paths = Array.from({ length: Math.ceil(height / ROWS_A_PATH) }, () => new Path2D());
  const margin = FADE_PIXELS / 2;
  for (let row = margin; row < height - margin; row++) {
    const path = paths[Math.floor(row / ROWS_A_PATH)];
    for (let column = margin; column < width - margin; column++) {
      const at = row * width + column;
      const corners = [values[at], values[at + 1], values[at + width + 1], values[at + width]];
      const top = Math.max(corners[0], corners[1], corners[2], corners[3]);
      const bottom = Math.min(corners[0], corners[1], corners[2], corners[3]);
      for (let level = Math.ceil(bottom / interval) * interval; level < top; level += interval) {
        let crossings = 0;
        for (let side = 0; side < 4; side++) {
          const next = (side + 1) % 4;
          if (corners[side] > level === corners[next] > level) continue;
          const share = (level - corners[side]) / (corners[next] - corners[side]);
          const [x, y] = CORNERS[side].map((start, axis) => start + share * (CORNERS[next][axis] - start) + 0.5);
          path[crossings++ % 2 ? 'lineTo' : 'moveTo'](column + x, row + y);
        }
      }
    }
  }
  return paths;
}

/** Undefined where the terrain has no heights at all. */
export function reliefOf(terrain: Terrain, ground: Ground, metresInUnit: number): Relief | undefined {
  const grid = smoothGrid(terrain, ground);
  const lowest = grid.values.reduce((least, value) => (value < least ? value : least), Infinity);
  const highest = grid.values.reduce((most, value) => (value > most ? value : most), -Infinity);
  if (lowest > highest) return undefined;
  const finest = Math.max(1, (highest - lowest) / metresInUnit / MOST_CONTOURS);
  const power = 10 ** Math.floor(Math.log10(finest));
  const interval = power * ([1, 2, 5].find((step) => step * power >= finest) ?? 10);
  return { image: shaded(grid, lowest, highest), contours: contoursOf(grid, interval * metresInUnit), interval };
}
