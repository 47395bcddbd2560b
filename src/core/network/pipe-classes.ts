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

/** Smallest first, with the cheapest entry of each bore: a search tells sizes apart by their bores. */
export function oneOfEachBore(entries: CatalogueEntry[]): CatalogueEntry[] {
  const sorted = entries.toSorted((a, b) =>
    isSameDiameter(a.diameter, b.diameter)
      ? a.cost - b.cost || ratingOf(b) - ratingOf(a) || 0
      : a.diameter - b.diameter,
  );
  return sorted.filter((size, at) => at === 0 || !isSameDiameter(size.diameter, sorted[at - 1].diameter));
}

/** Those that hold the pressure, less each that costs more than a wider one of a weaker class and the same roughness. */
export function entriesHolding(entries: CatalogueEntry[], pressure: number): CatalogueEntry[] {
  const holding = oneOfEachBore(entries.filter((size) => holds(size, pressure)));
  const beats = (wider: CatalogueEntry, size: CatalogueEntry): boolean =>
    wider.cost <= size.cost && wider.roughness === size.roughness && ratingOf(wider) < ratingOf(size);
  return holding.filter((size, at) => !holding.slice(at + 1).some((wider) => beats(wider, size)));
}

/** The entry that a pipe was bought as. Where it names no class, the first of its bore. */
export function entryFor(
  { catalogue }: Pick<Problem, 'catalogue'>,
  pipe: PipeClass & { diameter: number },
): CatalogueEntry | undefined {
  const ofBore = catalogue.filter(({ diameter }) => isSameDiameter(diameter, pipe.diameter));
  return ofBore.find((size) => isSameClass(size, pipe)) ?? ofBore.at(0);
}

const SAME_DIAMETER = 1e-9;

export function isSameDiameter(a: number, b: number): boolean {
  return Math.abs(a - b) <= SAME_DIAMETER;
}
