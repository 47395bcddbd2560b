import type { Junction, Loading, Problem } from '../../core/network/problem.js';
import { unpack, type PackedProblem, type Terms } from '../shared/packing.js';

/** Beyond any real growth. */
export const MAX_DEMAND_FACTOR = 1000;

/** How a study's run departs from its scenario version. */
export interface Variation {
  demandFactor?: number | null;
  minPressure?: number | null;
}

export function isVariant({ demandFactor, minPressure }: Variation): boolean {
  return (demandFactor ?? 1) !== 1 || minPressure != null;
}

export function variedJunction(junction: Junction, { demandFactor }: Variation): Junction {
  if (demandFactor == null) return junction;
  const demands = junction.demands?.map((category) => ({ ...category, base: category.base * demandFactor }));
  return { ...junction, demand: junction.demand * demandFactor, ...(demands && { demands }) };
}

/** An extra demand, such as a fire flow, does not grow with the town. */
function scaledLoading(loading: Loading, factor: number): Loading {
  if (!loading.junctions) return loading;
  const junctions = loading.junctions.map((entry) =>
    entry.demand === undefined ? entry : { ...entry, demand: entry.demand * factor },
  );
  return { ...loading, junctions };
}

export function variedTerms<T extends Terms>(terms: T, { demandFactor, minPressure }: Variation): T {
  return {
    ...terms,
    ...(demandFactor != null && { loadings: terms.loadings.map((loading) => scaledLoading(loading, demandFactor)) }),
    ...(minPressure != null && { limits: { ...terms.limits, minPressure } }),
  };
}

export function variedProblem(problem: Problem, variation: Variation): Problem {
  const junctions = problem.junctions.map((junction) => variedJunction(junction, variation));
  return { ...variedTerms(problem, variation), junctions };
}

/** The exact inputs of a run. */
export interface PackedInputs {
  problem: PackedProblem;
  variation?: Variation;
}

export async function unpackInputs({ problem, variation = {} }: PackedInputs): Promise<Problem> {
  return variedProblem(await unpack(problem), variation);
}
