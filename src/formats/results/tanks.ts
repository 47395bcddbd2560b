// A design's new tanks, as a table and in words. Each takes the design in SI.
import { lastsTheDay } from '../../core/design/tank-day.js';
import type { Design } from '../../core/network/design.js';
import type { Problem } from '../../core/network/problem.js';
import type { DesignedTank } from '../../core/network/storage.js';
import { quoted } from '../../core/network/validation/place.js';
import { converterOf, unitLabels } from '../shared/units.js';
import type { Sheet } from '../tables/table.js';
import { round, scalesOf } from './scales.js';
import { figure, hoursFigure, pressureInWords } from './words.js';

/** A spreadsheet's cell holds 32,767 characters, and a terminal's line far fewer. */
const MOST_LISTED = 12;

export const shownVolume = (problem: Problem, volume: number): number | undefined =>
  round(converterOf(problem).fromSi('capacity', volume), 2);

function failingOf(problem: Problem, { verification }: Design, { day }: DesignedTank): string | undefined {
  if (!day) return undefined;
  const needed = `${figure(converterOf(problem).fromSi('capacity', day.neededVolume))} ${unitLabels(problem.units).capacity}`;
  if (day.isTooSmall) return `is too small for the hours, and needs ${needed}`;
  if (!verification.day?.isSolved) return 'was not run';
  if (lastsTheDay(day)) return undefined;
  if (day.emptyAtHours !== undefined) return `runs dry at hour ${hoursFigure(day.emptyAtHours)}`;
  if (!day.refills) return 'does not refill';
  return `leaves a junction ${pressureInWords(problem.units, -(day.leastMargin ?? 0))} short of pressure`;
}

/** A sentence for each that does not last the day. */
export function tanksThatFail(problem: Problem, design: Design): string[] {
  return (design.tanks ?? []).flatMap((tank) => {
    const failing = failingOf(problem, design, tank);
    return failing ? `The tank at ${quoted(tank.junction)} ${failing}.` : [];
  });
}

export function tankSchedule(problem: Problem, design: Design): Sheet {
  const [unit, scale] = [unitLabels(problem.units), scalesOf(problem)];
  const firstFew = (ids: string[]): string =>
    ids.slice(0, MOST_LISTED).join(', ') + (ids.length > MOST_LISTED ? ` and ${ids.length - MOST_LISTED} more` : '');
  const rows = (design.tanks ?? []).map((tank) => [
    ...[tank.junction, scale.length(tank.height), shownVolume(problem, tank.volume), scale.flow(tank.demand)],
    round(tank.cost, 2),
    tank.day && (failingOf(problem, design, tank) ?? 'never empties'),
    firstFew(tank.junctionIds),
  ]);
  const sizes = [`Height (${unit.length})`, `Volume (${unit.capacity})`, `Mean demand (${unit.flow})`];
  const cost = problem.currency ? `Cost (${problem.currency})` : 'Cost';
  return { name: 'Tanks', rows: [['Tank at', ...sizes, cost, 'Over the day', 'Serves'], ...rows] };
}

/** By each junction that a tank serves, where that tank stands. */
export function tanksServing({ tanks = [] }: Partial<Design> = {}): Map<string, string> {
  return new Map(tanks.flatMap(({ junction, junctionIds }) => junctionIds.map((id) => [id, junction])));
}
