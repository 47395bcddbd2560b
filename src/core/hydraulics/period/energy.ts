// What a run's pumping draws and costs.
import { HOURS_A_YEAR } from '../../network/loadings.js';
import { SECONDS_AN_HOUR } from '../../network/operation.js';
import { multiplierAt } from '../../network/patterns.js';
import type { Problem } from '../../network/problem.js';
import { kilowattPresentValue } from '../pumping-cost.js';
import type { Step, Trace } from './trace.js';

export function kilowattHoursOf({ steps }: Trace, pump: number): number {
  return steps.reduce((sum, { kilowatts, duration }) => sum + (kilowatts[pump] * duration) / SECONDS_AN_HOUR, 0);
}

/** By pump: the present value of what it draws in this step, if the run repeats for all the years that are priced. */
export function stepEnergyCosts({ energy, operation, pumps }: Problem, { seconds }: Trace, step: Step): number[] {
  if (!energy || !operation || seconds === 0) return [];
  return pumps.map((pump, index) => {
    const [own, general] = energy.useTariffs ? [pump.energy, operation.pumpEnergy] : [];
    const price = own?.pricePerKilowattHour || energy.pricePerKilowattHour;
    const multiplier = multiplierAt(operation, own?.pricePattern ?? general?.pricePattern, step.seconds);
    const hoursPerYear = (HOURS_A_YEAR * step.duration) / seconds;
    return (
      step.kilowatts[index] *
      kilowattPresentValue({ ...energy, pricePerKilowattHour: price * multiplier }, hoursPerYear)
    );
  });
}

export function energyCostOf(problem: Problem, trace: Trace): number {
  return trace.steps.flatMap((step) => stepEnergyCosts(problem, trace, step)).reduce((sum, cost) => sum + cost, 0);
}
