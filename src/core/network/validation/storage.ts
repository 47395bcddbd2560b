// The prices of new tanks, which must make one line from the smallest volume to the largest.
import type { Problem } from '../problem.js';
import type { Report } from './place.js';

export function checkStorage({ storage }: Problem, report: Report): void {
  if (!storage) return;
  const { prices } = storage;
  if (prices.length < 2 || prices.every(({ volume }) => volume === prices[0].volume)) {
    const complaint = 'must have at least two volumes, the smallest and the largest, each with its cost.';
    return report('INVALID_VALUE', ['storage', 'prices'], complaint);
  }
  prices.forEach(({ volume }, at) => {
    const refuse = (complaint: string): void => report('INVALID_VALUE', ['storage', 'prices', at, 'volume'], complaint);
    if (at > 0 && volume < prices[at - 1].volume) refuse('is below the one before it. List the smallest first.');
    else if (at > 1 && volume === prices[at - 2].volume) refuse('has a third price. Two at one volume make a step.');
  });
}
