// New tanks, which mains fill for some hours of the day and users draw from for others.
import type { TankDay } from './tank-day.js';

export interface TankPrice {
  /** In cubic metres. */
  volume: number;
  cost: number;
}

/** With it a junction's demand is its daily mean, and one new tank serves it. */
export interface Storage {
  /** A day's water reaches the tanks in these hours. */
  fillHours: number;
  /** And the users in these. */
  drawHours: number;
  /** A tank holds at least this much of the demand that it serves. */
  daysOfDemand: number;
  /** Of a tank's floor above its junction. The least is 0. */
  maxHeight: number;
  /** In order of volume, joined by straight lines; two at one volume make a step. No tank is larger than the last. */
  prices: TankPrice[];
  /** The share of that price which each metre of height adds. */
  costPerHeight?: number;
}

export type TankRule = 'REQUIRED' | 'FORBIDDEN';

export interface PlannedTank {
  junction: string;
  height: number;
  volume: number;
  /** The edges at its junction that it feeds. The others there are mains. */
  outlets: string[];
}

export interface DesignedTank extends PlannedTank {
  cost: number;
  /** The daily mean of all that it serves. */
  demand: number;
  /** Its own junction, and then all that its outlets reach. */
  junctionIds: string[];
  day?: TankDay;
}

export const SECONDS_A_DAY = 86_400;
/** In cubic metres: sums of demands differ by this much from one order to another. */
const VOLUME_NOISE = 1e-7;

/** What a daily mean is multiplied by where it all flows in so many hours. */
export function peakingOf(hoursADay: number): number {
  return 24 / hoursADay;
}

export function hoursAYear(hoursADay: number): number {
  return 365 * hoursADay;
}

export function tankCost({ costPerHeight = 0 }: Storage, { cost }: Pick<TankPrice, 'cost'>, height: number): number {
  return cost * (1 + costPerHeight * height);
}

/** The cheapest tank on sale that serves a mean demand, at ground level. Undefined where none is large enough. */
export function tankFor({ prices, daysOfDemand }: Storage, demand: number): TankPrice | undefined {
  const volume = demand * SECONDS_A_DAY * daysOfDemand;
  const next = prices.findIndex((price) => price.volume >= volume - VOLUME_NOISE);
  if (next < 0) return undefined;
  const [low, high] = [prices[Math.max(0, next - 1)], prices[next]];
  const share = next === 0 ? 0 : Math.min(1, (volume - low.volume) / (high.volume - low.volume));
  let cheapest = next === 0 ? high : { volume, cost: low.cost + share * (high.cost - low.cost) };
  for (let index = next; index < prices.length; index++)
    if (prices[index].cost < cheapest.cost) cheapest = prices[index];
  return cheapest;
}
