// Equation 2.11 of the thesis: the price of pumping is proportional to flow times head.
import type { EnergyPricing, PumpSite } from '../network/problem.js';

/** In kN/m³, so that flow times head times this is in kilowatts. */
const WATER_WEIGHT = 9.80665;
/** In kilowatts: less than this is a solver's rounding, and no pump. */
const POWER_NOISE = 1e-6;

export function kilowattsDrawn(site: PumpSite, flow: number, head: number): number {
  return (WATER_WEIGHT * Math.abs(flow) * head) / site.efficiency;
}

/** Present value of drawing one kilowatt for so many hours in each year, paid at the year's end. */
export function kilowattPresentValue(energy: EnergyPricing | undefined, hoursPerYear: number): number {
  if (!energy) return 0;
  const { pricePerKilowattHour, years, discountRate } = energy;
  const annuity = discountRate === 0 ? years : (1 - (1 + discountRate) ** -years) / discountRate;
  return pricePerKilowattHour * hoursPerYear * annuity;
}

/** The price of a pump that draws at most this power. One that draws less than the smallest on sale costs as much as that. */
export function pumpPrice({ costPerKilowatt, minPower = 0 }: PumpSite, kilowatts: number): number {
  return costPerKilowatt * (kilowatts > POWER_NOISE ? Math.max(kilowatts, minPower) : kilowatts);
}
