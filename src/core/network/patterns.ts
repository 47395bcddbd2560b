// Demands and heads over time, from the patterns of a network's operation.
import { SECONDS_AN_HOUR, type DemandCategory, type Operation } from './operation.js';
import type { Junction, Source } from './problem.js';

/** A share of a demand that is only the rounding of a file. */
const SAME_DEMAND = 1e-7;

export function multiplierAt({ patterns, times }: Operation, patternId: string | undefined, seconds: number): number {
  const multipliers = patterns.find(({ id }) => id === patternId)?.multipliers;
  if (!multipliers) return 1;
  return multipliers[Math.floor((seconds + (times.patternStart ?? 0)) / times.patternStep) % multipliers.length];
}

/** The time to which the network's own demands, heads and statuses belong. */
export function momentSeconds({ momentHours = 0 }: Operation): number {
  return Math.round(momentHours * SECONDS_AN_HOUR);
}

/**
 * The categories that a run draws, before the operation's `demandMultiplier`. A `demand` that was edited carries them
 * with it: they are scaled to match it, or where they then give nothing, it is added as a constant.
 */
export function demandCategoriesOf({ demand, demands = [] }: Junction, operation: Operation): DemandCategory[] {
  const wanted = demand / (operation.demandMultiplier ?? 1);
  const parts = demands.map(({ base, pattern }) => base * multiplierAt(operation, pattern, momentSeconds(operation)));
  const given = parts.reduce((sum, part) => sum + part, 0);
  const noise = SAME_DEMAND * parts.reduce((sum, part) => sum + Math.abs(part), 0);
  if (Math.abs(wanted - given) <= noise) return demands;
  if (Math.abs(given) <= noise) return [...demands, { base: wanted }];
  return demands.map((category) => ({ ...category, base: (category.base * wanted) / given }));
}

/** What a reservoir's pattern multiplies. Where it is zero at the network's moment, it holds heads in metres. */
export function baseHeadOf({ head, headPattern }: Source, operation: Operation): number {
  const multiplier = multiplierAt(operation, headPattern, momentSeconds(operation));
  return multiplier === 0 ? 1 : head / multiplier;
}

/** Whether the junction draws water at any time. */
export function everDraws({ demand, demands = [], emitter }: Junction): boolean {
  return demand > 0 || demands.some(({ base }) => base > 0) || (emitter?.coefficient ?? 0) > 0;
}
