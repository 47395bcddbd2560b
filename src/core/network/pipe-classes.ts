// What tells pipes of one bore apart, and which of them may be laid under a pressure.
import type { CatalogueEntry, PipeClass, Problem } from './problem.js';

/** Metres of water in a bar. */
export const BAR = 1e5 / 9806.65;
const SAME_HEAD = 1e-6;

/** The fields of the class alone, without those that are absent. */
export function classOf({ name, material, maxPressure }: PipeClass): PipeClass {
  return {
    ...(name !== undefined && { name }),
    ...(material !== undefined && { material }),
    ...(maxPressure !== undefined && { maxPressure }),
  };
}

export function isSameClass(a: PipeClass, b: PipeClass): boolean {
  const isSameRating = a.maxPressure === b.maxPressure || Math.abs(ratingOf(a) - ratingOf(b)) <= SAME_HEAD;
  return a.name === b.name && a.material === b.material && isSameRating;
}

export function ratingOf({ maxPressure = Infinity }: PipeClass): number {
  return maxPressure;
}

export function holds(size: PipeClass, pressure: number): boolean {
  return ratingOf(size) >= pressure - SAME_HEAD;
}

export function hasRatings({ catalogue }: Pick<Problem, 'catalogue'>): boolean {
  return catalogue.some(({ maxPressure }) => maxPressure !== undefined);
}

export function hasExamplePrices({ catalogue }: { catalogue: CatalogueEntry[] }): boolean {
  return catalogue.some(({ examplePrice }) => examplePrice);
}
