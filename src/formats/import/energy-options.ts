// Turns what the user says of energy, and the prices in a model, into a problem's energy pricing.
import { hasPeriod } from '../../core/network/period.js';
import type { EnergyPricing, Network, Problem } from '../../core/network/problem.js';
import type { Notes } from '../shared/notes.js';

const USUAL = { years: 20, discountRate: 0.05 };

export function priceEnergy(
  problem: Network & Pick<Problem, 'energy'>,
  given: Partial<EnergyPricing>,
  notes: Notes,
): void {
  const general = problem.operation?.pumpEnergy?.pricePerKilowattHour ?? 0;
  const hasTariffs = problem.pumps.some(({ energy }) => (energy?.pricePerKilowattHour || general) > 0);
  if (Object.keys(given).length === 0) {
    const message =
      'The model has energy prices, but no horizon: pumping is reported, and is not in the cost. To count it, give the years of energy (--energy-years).';
    if (hasTariffs && hasPeriod(problem) && !problem.energy) notes.warn('MISSING', {}, message);
    return;
  }
  // A price that the user gives replaces the model's.
  const { useTariffs, ...own } = problem.energy ?? {};
  const chosen: Partial<EnergyPricing> = {
    ...own,
    ...(useTariffs && given.pricePerKilowattHour === undefined && { useTariffs }),
    ...given,
  };
  if (chosen.pricePerKilowattHour === undefined && !hasTariffs) {
    const message = 'Energy needs a price (--energy-price), since the files give none for any pump.';
    notes.faults.push({ code: 'MISSING', message, path: ['options', 'energy', 'pricePerKilowattHour'] });
    return;
  }
  problem.energy = {
    pricePerKilowattHour: general,
    ...USUAL,
    ...(chosen.pricePerKilowattHour === undefined && { useTariffs: true }),
    ...chosen,
  };
  if (!hasPeriod(problem) && problem.pumps.some(({ site }) => !site)) {
    notes.unsupported("The energy of existing pumps is in the cost only where a design is for a model's whole run.");
  }
  if (chosen.years !== undefined && chosen.discountRate !== undefined) return;
  const { years, discountRate } = problem.energy;
  notes.warn(
    'MISSING',
    {},
    `Energy is counted over ${years} years, discounted at ${+(100 * discountRate).toFixed(4)}% a year. To change that, give --energy-years and --discount-rate.`,
  );
}
