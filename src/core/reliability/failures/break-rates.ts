// How often a link breaks, and for what share of the time it is out of service.
import { HOURS_A_YEAR } from '../../network/loadings.js';
import type { Segment } from '../../network/plan.js';
import type { BreakRate, Link, Problem } from '../../network/problem.js';

/** North American surveys average 0.07 breaks a kilometre a year. docs/analysis.md has the sources and assumptions. */
export const DEFAULT_BREAK_RATES: BreakRate[] = [
  { diameter: 0.1, rate: 0.14e-3, repairHours: 24 },
  { diameter: 0.2, rate: 0.07e-3, repairHours: 24 },
  { diameter: 0.4, rate: 0.035e-3, repairHours: 24 },
  { diameter: 0.8, rate: 0.0175e-3, repairHours: 24 },
];

/** In rising diameter. */
export function ratesOf({ breakRates }: Problem): BreakRate[] {
  return (breakRates.length > 0 ? breakRates : DEFAULT_BREAK_RATES).toSorted((a, b) => a.diameter - b.diameter);
}

export interface Breaks {
  breaksPerYear: number;
  /** For each year in service. */
  hoursDown: number;
}

/** Of pipes along a link that a break in any one takes out together. `rates` rise in diameter. */
export function breaksOf(link: Link, segments: Segment[], rates: BreakRate[]): Breaks {
  const total = { breaksPerYear: 0, hoursDown: 0 };
  for (const { diameter, length } of segments) {
    const { rate, repairHours } = rateAt(rates, diameter);
    const breaks = (link.breakRate ?? rate) * (link.breakRateFactor ?? 1) * length;
    total.breaksPerYear += breaks;
    total.hoursDown += breaks * (link.repairHours ?? repairHours);
  }
  return total;
}

/** The share of time spent out of service, for a pipe that cannot break again while it is being mended. */
export function unavailability({ hoursDown }: Breaks): number {
  return hoursDown / (HOURS_A_YEAR + hoursDown);
}

/** On straight lines between the entries, and level beyond the ends. */
function rateAt(rates: BreakRate[], diameter: number): Omit<BreakRate, 'diameter'> {
  const next = rates.findIndex((entry) => entry.diameter >= diameter);
  if (next <= 0) return rates[next === 0 ? 0 : rates.length - 1];
  const [a, b] = [rates[next - 1], rates[next]];
  const part = (diameter - a.diameter) / (b.diameter - a.diameter);
  return {
    rate: a.rate + part * (b.rate - a.rate),
    repairHours: a.repairHours + part * (b.repairHours - a.repairHours),
  };
}
