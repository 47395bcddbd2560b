// The few sizes from which a design's pipes are cheapest to make: drop the least missed, then swap while that pays.
import { HAZEN_WILLIAMS } from '../../hydraulics/head-loss.js';
import type { CatalogueEntry } from '../../network/problem.js';

/** A length of pipe that must lose no more head than `diameter` does. */
export interface Need {
  diameter: number;
  length: number;
  /** The diameters that its link may have, narrowest first. Pressure classes make them differ from link to link. */
  onSale: number[];
}

/** A need that none of the sizes meets counts as so many times its price. */
const UNMET = 1e6;

/** Narrowest first. A need between two of them is priced as the mix of the two that loses the same head. */
export function fewestSizes(catalogue: CatalogueEntry[], needs: Need[], count: number): number[] {
  const prices = new Map(catalogue.toSorted((a, b) => b.cost - a.cost).map(({ diameter, cost }) => [diameter, cost]));
  const sizes = [...prices.keys()].sort((a, b) => a - b);
  const priceOf = (size: number): number => prices.get(size) ?? 0;
  const resistance = (diameter: number): number => diameter ** -HAZEN_WILLIAMS.diameterExponent;
  const alike = new Map<string, Need>();
  for (const need of needs) {
    const key = `${need.diameter} ${need.onSale.join()}`;
    alike.set(key, { ...need, length: need.length + (alike.get(key)?.length ?? 0) });
  }
  const costWith = (chosen: number[]): number =>
    [...alike.values()].reduce((sum, { diameter, length, onSale }) => {
      const usable = onSale.filter((size) => chosen.includes(size));
      const [narrow, wide] = [usable.findLast((size) => size < diameter), usable.find((size) => size >= diameter)];
      if (wide === undefined) return sum + length * UNMET * priceOf(diameter);
      if (narrow === undefined) return sum + length * priceOf(wide);
      const share = (resistance(narrow) - resistance(diameter)) / (resistance(narrow) - resistance(wide));
      return sum + length * (share * priceOf(wide) + (1 - share) * priceOf(narrow));
    }, 0);
  const cheapest = (choices: number[][]): number[] =>
    choices.map((choice) => ({ choice, cost: costWith(choice) })).reduce((a, b) => (b.cost < a.cost ? b : a)).choice;

  let chosen = sizes.filter((size) => needs.some(({ diameter }) => diameter === size));
  if (chosen.length <= count) return withSpares(chosen, sizes, count);
  while (chosen.length > count) chosen = cheapest(chosen.map((_, at, all) => all.toSpliced(at, 1)));
  for (let before: number[] = []; before !== chosen;) {
    before = chosen;
    const others = sizes.filter((size) => !before.includes(size));
    chosen = cheapest([before, ...others.flatMap((size) => before.map((_, at, all) => all.with(at, size)))]);
  }
  return chosen.sort((a, b) => a - b);
}

/** Wider ones first, since mending a design takes those. */
function withSpares(chosen: number[], sizes: number[], count: number): number[] {
  const spare = sizes.filter((size) => !chosen.includes(size));
  const ordered = [...spare.filter((size) => size > chosen[0]), ...spare.filter((size) => size < chosen[0]).reverse()];
  return [...chosen, ...ordered].slice(0, count).sort((a, b) => a - b);
}
