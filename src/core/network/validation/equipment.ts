// Tanks, patterns and the states in which links begin a run.
import { momentSeconds, multiplierAt } from '../patterns.js';
import type { Problem, Source } from '../problem.js';
import { EDGE_LISTS } from './ids.js';
import { edgeKindsOf, stateComplaint } from './link-states.js';
import { quoted, type Path, type Report } from './place.js';

/** In the file's unit: what rounding leaves of a full or empty tank's head. */
const LEVEL_SLACK = 1e-4;

export function checkEquipment(problem: Problem, report: Report): void {
  const { operation } = problem;
  const patternIds = new Set(operation && operation.patterns.map(({ id }) => id));
  const checkPattern = (id: string | undefined, ...path: Path): void => {
    if (id && !patternIds.has(id)) report('UNKNOWN_ID', path, `is ${quoted(id)}, which is none of operation.patterns.`);
  };

  checkPattern(operation?.pumpEnergy?.pricePattern, 'operation', 'pumpEnergy', 'pricePattern');
  problem.sources.forEach((source, index) => {
    const refuse: Refuse = (field, complaint) =>
      report('INVALID_VALUE', ['sources', index, ...field.split('.')], complaint);
    checkPattern(source.headPattern, 'sources', index, 'headPattern');
    checkTank(source, refuse);
    if (operation && source.head !== 0 && multiplierAt(operation, source.headPattern, momentSeconds(operation)) === 0) {
      refuse('head', 'must be 0, as its pattern then is.');
    }
  });
  problem.junctions.forEach(({ demands }, index) =>
    demands?.forEach(({ pattern }, at) => checkPattern(pattern, 'junctions', index, 'demands', at, 'pattern')),
  );
  problem.pumps.forEach(({ site, speedPattern, energy }, index) => {
    checkPattern(speedPattern, 'pumps', index, 'speedPattern');
    checkPattern(energy?.pricePattern, 'pumps', index, 'energy', 'pricePattern');
    if (site && speedPattern)
      report('INVALID_VALUE', ['pumps', index, 'speedPattern'], 'applies only to an existing pump.');
    if (energy?.efficiencyCurve?.some(({ flow }, at, curve) => at > 0 && flow <= curve[at - 1].flow)) {
      report('INVALID_VALUE', ['pumps', index, 'energy', 'efficiencyCurve'], 'must rise in flow.');
    }
  });
  checkInitialStates(problem, report);
}

type Refuse = (field: string, complaint: string) => void;

function checkTank({ head, tank, headPattern }: Source, refuse: Refuse): void {
  if (!tank) return;
  const { elevation, minLevel, maxLevel, initialLevel, volumeCurve } = tank;
  if (headPattern) refuse('headPattern', 'applies only to a reservoir, and this is a tank.');
  if (maxLevel < minLevel) return refuse('tank.maxLevel', 'is below minLevel.');
  const level = initialLevel ?? head - elevation;
  if (level < minLevel - LEVEL_SLACK || level > maxLevel + LEVEL_SLACK) {
    if (initialLevel === undefined)
      refuse('head', 'must lie within the tank: from its elevation plus minLevel to its elevation plus maxLevel.');
    else refuse('tank.initialLevel', 'must lie from minLevel to maxLevel.');
  }
  if (!volumeCurve) return;
  if (
    volumeCurve.some(
      (point, at) => at > 0 && (point.level <= volumeCurve[at - 1].level || point.volume < volumeCurve[at - 1].volume),
    )
  ) {
    refuse('tank.volumeCurve', 'must rise in level and volume from each point to the next.');
  } else if (
    volumeCurve.length < 2 ||
    volumeCurve[0].level > minLevel ||
    volumeCurve[volumeCurve.length - 1].level < maxLevel
  ) {
    refuse('tank.volumeCurve', 'must reach from minLevel to maxLevel.');
  }
}

function checkInitialStates(problem: Problem, report: Report): void {
  let kinds: ReturnType<typeof edgeKindsOf> | undefined;
  for (const list of EDGE_LISTS) {
    problem[list].forEach(({ id, initial }, index) => {
      const complaint =
        initial && stateComplaint(initial, (kinds ??= edgeKindsOf(problem)).get(id) ?? 'PIPE', 'INITIAL');
      if (complaint) report('INVALID_VALUE', [list, index, 'initial'], complaint);
    });
  }
}
