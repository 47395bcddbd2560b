// What the run of a design's new tanks showed, and what it did not. It takes the check in SI.
import { hasRatings } from '../../core/network/pipe-classes.js';
import type { Problem } from '../../core/network/problem.js';
import { daysNeeded, everyTankLasts, type DayCheck } from '../../core/network/tank-day.js';
import { counted } from '../shared/notes.js';

export function dayInWords({ storage, limits, catalogue }: Problem, day: DayCheck | undefined): string[] {
  if (!storage || !day) return [];
  const { hours, isSolved, tooSmallCount, failingCount } = day;
  const are = (count: number): string => `${counted(count, 'tank')} ${count === 1 ? 'is' : 'are'}`;
  const run = `${counted(hours, 'hour')}, filling the tanks for ${counted(storage.fillHours, 'hour')} a day and drawing for ${storage.drawHours}`;
  const findings = [
    ...(tooSmallCount > 0
      ? [
          `${are(tooSmallCount)} too small for these hours, which need ${Math.ceil(daysNeeded(storage) * 1000 - 1e-6) / 1000} days of demand in place of ${storage.daysOfDemand}.`,
        ]
      : []),
    ...(failingCount > 0
      ? [`${are(failingCount)} large enough, but will run dry, not refill or leave a junction short of pressure.`]
      : []),
  ];
  const unchecked = [
    "A day without inflow, the pressure of users at a tank's own junction (which is its height)",
    ...(limits?.maxPressure === undefined ? [] : ['the maximum pressure under a full tank']),
    ...(hasRatings({ catalogue }) ? ["the pipes' classes under a full tank"] : []),
  ];
  return [
    [
      isSolved ? `EPANET ran ${run}.` : `EPANET could not run ${run}, so only their volumes were checked.`,
      ...(everyTankLasts(day) ? ['No tank empties, and pressures hold while water is drawn.'] : findings),
    ].join(' '),
    `Filling and drawing start together, at even rates; hours that overlap less need larger tanks. ${unchecked.join(', ')} and peaks within the hours were not checked.`,
  ];
}
