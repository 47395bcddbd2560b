import { allNodes, useImmutable } from '../client/queries';
import { PatternsDocument, type DemandCategory, type Pattern as ApiPattern } from '../generated/graphql';
import { byId, type Junction, type Network, type Operation } from '../network/network';
import { quantity, sum } from '../text/numbers';
import { SECONDS_AN_HOUR } from '../text/run-times';

/** A share of a demand that is only the rounding of a file. */
const SAME_DEMAND = 1e-6;

export type Pattern = Omit<ApiPattern, 'cacheKey'>;
type Patterns = Map<string, Pattern>;

export interface StoredNetwork {
  networkVersionId: string;
  network: Network;
}

export function usePatterns({ networkVersionId: id, network }: StoredNetwork): Patterns {
  return useImmutable(['patterns', id], async () => {
    const patterns = network.operation
      ? await allNodes(PatternsDocument, { id }, ({ networkVersion }) => networkVersion?.model.operation?.patterns)
      : [];
    return byId(patterns, (pattern) => pattern.id);
  });
}

/** As the run draws them: scaled to match a demand that was edited, or where they then give nothing, with it added. */
function drawnCategories({ demand, demands }: Junction, operation: Operation, patterns: Patterns): DemandCategory[] {
  if (!demands) return [];
  const { times, momentHours, demandMultiplier } = operation;
  const seconds = Math.round((momentHours ?? 0) * SECONDS_AN_HOUR) + (times.patternStart ?? 0);
  const parts = demands.map(({ base, pattern }) => {
    const multipliers = patterns.get(pattern ?? '')?.multipliers ?? [1];
    return base * multipliers[Math.floor(seconds / times.patternStep) % multipliers.length];
  });
  const [wanted, given] = [demand / (demandMultiplier ?? 1), sum(parts, Number)];
  const noise = SAME_DEMAND * sum(parts, Math.abs);
  if (Math.abs(wanted - given) <= noise) return demands;
  if (Math.abs(given) <= noise) return [...demands, { base: wanted }];
  return demands.map((category) => ({ ...category, base: (category.base * wanted) / given }));
}

/** Such as "Homes: 2.00 L/s × pattern day; 0.50 L/s, constant". */
export function categoriesInWords(
  junction: Junction,
  { operation, measures }: Network,
  patterns: Patterns,
): string | undefined {
  const words = (operation ? drawnCategories(junction, operation, patterns) : []).map(
    ({ name, base, pattern }) =>
      `${name ? `${name}: ` : ''}${quantity(base, measures.flow)}${pattern ? ` × pattern ${pattern}` : ', constant'}`,
  );
  return words.join('; ') || undefined;
}
