// Finds the cells that hold a mark for no data which their file does not declare.
import { median } from '../shared/median.js';

/** In metres: below the shore of the Dead Sea, and above any mountain. */
const [LOWEST, HIGHEST] = [-450, 8900];
/** Marks that are beyond the ground's range only in metres, or that may also be true heights. */
const MARKS = [0, -1, -99, -99.9, -99.99, -100, -999, -999.9, -999.99, 255, 9999].map(Math.fround);
/** A mark is void where the ground usually steps to it by `sure` metres, or by `least` and so many usual steps. */
const CLIFF = { sure: 30, least: 3, steps: 8 };

/** Sets them to NaN, and returns how many they are. `unit` is the metres in that of the heights. */
export function clearVoids(heights: Float32Array, columns: number, unit: number): number {
  let count = 0;
  const clear = (isVoid: (height: number) => boolean): void =>
    heights.forEach((height, cell) => {
      if (!isVoid(height)) return;
      heights[cell] = NaN;
      count++;
    });
  clear((height) => height * unit < LOWEST || height * unit > HIGHEST);

  const cliffs = new Map(MARKS.map((mark) => [mark, [] as number[]]));
  let [steps, sum] = [0, 0];
  const compare = (a: number, b: number): void => {
    const step = Math.abs(a - b) * unit;
    if (!(step > 0)) return;
    if ((cliffs.get(a) ?? cliffs.get(b))?.push(step)) return;
    steps++;
    sum += step;
  };
  for (let cell = 1; cell < heights.length; cell++) {
    if (cell % columns > 0) compare(heights[cell], heights[cell - 1]);
    if (cell >= columns) compare(heights[cell], heights[cell - columns]);
  }
  const cliff = Math.min(CLIFF.sure, Math.max(CLIFF.least, steps > 0 ? (CLIFF.steps * sum) / steps : Infinity));
  for (const [mark, found] of cliffs) if (median(found) > cliff) clear((height) => height === mark);
  return count;
}
