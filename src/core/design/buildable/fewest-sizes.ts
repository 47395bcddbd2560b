// The few sizes from which a design's pipes are cheapest to make, by dynamic programming along the catalogue.
import { HAZEN_WILLIAMS } from '../../hydraulics/head-loss.js';
import type { CatalogueEntry } from '../../network/problem.js';

/** A length of pipe that must lose no more head than `diameter` does, in sizes no narrower than `floor`. */
export interface Need {
  diameter: number;
  floor: number;
  length: number;
  /** The diameters on sale for its link. */
  onSale: number[];
}

/** A size that a link cannot have counts as so many times its price. */
const NOT_ON_SALE = 1000;

/** Narrowest first. A need between two of them is priced as the mix of the two that loses the same head. */
export function fewestSizes(catalogue: CatalogueEntry[], needs: Need[], count: number): number[] {
  const prices = new Map(catalogue.toSorted((a, b) => b.cost - a.cost).map(({ diameter, cost }) => [diameter, cost]));
  const sizes = [...prices.keys()].sort((a, b) => a - b);
  const resistance = (diameter: number): number => diameter ** -HAZEN_WILLIAMS.diameterExponent;
  const bySize = sizes.map((size) => needs.filter(({ diameter }) => diameter === size));
  /** Of the needs above the size at `lower`, which is -1 for none, and up to that at `upper`. */
  const costBetween = (lower: number, upper: number): number => {
    const [narrow, wide] = [sizes[lower] ?? 0, sizes[upper]];
    return bySize
      .slice(lower + 1, upper + 1)
      .flat()
      .reduce((sum, { diameter, floor, length, onSale }) => {
        const mayMix = narrow >= floor && onSale.includes(narrow);
        const share = mayMix
          ? (resistance(narrow) - resistance(diameter)) / (resistance(narrow) - resistance(wide))
          : 1;
        const price = share * (prices.get(wide) ?? 0) + (1 - share) * (prices.get(narrow) ?? 0);
        return sum + length * price * (onSale.includes(wide) ? 1 : NOT_ON_SALE);
      }, 0);
  };

  const used = sizes.filter((_, at) => bySize[at].length > 0);
  if (used.length <= count) return withSpares(used, sizes, count);
  const between = sizes.map((_, upper) => sizes.slice(0, upper).map((_, lower) => costBetween(lower, upper)));
  let best = sizes.map((size, upper) => ({ chosen: [size], cost: costBetween(-1, upper) }));
  for (let taken = 1; taken < count; taken++) {
    const fewer = best;
    best = fewer.map((own, upper) =>
      between[upper]
        .map((cost, lower) => ({ chosen: [...fewer[lower].chosen, sizes[upper]], cost: fewer[lower].cost + cost }))
        .reduce((a, b) => (b.cost < a.cost ? b : a), own),
    );
  }
  const enough = best.slice(sizes.indexOf(used[used.length - 1]));
  return withSpares(enough.reduce((a, b) => (b.cost < a.cost ? b : a)).chosen, sizes, count);
}

/** Wider ones first, since mending a design takes those. */
function withSpares(chosen: number[], sizes: number[], count: number): number[] {
  const spare = sizes.filter((size) => !chosen.includes(size));
  const ordered = [...spare.filter((size) => size > chosen[0]), ...spare.filter((size) => size < chosen[0]).reverse()];
  return [...chosen, ...ordered].slice(0, count).sort((a, b) => a - b);
}
