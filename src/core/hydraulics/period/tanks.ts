// A tank's shape, and the levels at which its controls act.
import type { Tank } from '../../network/operation.js';
import type { Problem } from '../../network/problem.js';
import { pipeArea } from '../head-loss.js';

export interface MovingTank extends Tank {
  source: number;
}

/** EPANET holds a tank without a cross-section at its level, as it does a reservoir. */
export function movingTanks({ sources }: Problem): MovingTank[] {
  return sources.flatMap(({ tank }, source) =>
    tank && tank.maxLevel > tank.minLevel && surfaceArea(tank, tank.minLevel) > 0 ? { ...tank, source } : [],
  );
}

export function surfaceArea({ diameter, volumeCurve = [] }: Tank, level: number): number {
  if (volumeCurve.length < 2) return pipeArea(diameter);
  let next = 1;
  while (next < volumeCurve.length - 1 && volumeCurve[next].level < level) next++;
  const [low, high] = [volumeCurve[next - 1], volumeCurve[next]];
  return (high.volume - low.volume) / (high.level - low.level);
}

/** Where something switches because of the tank's level, its own bounds included. */
export function triggerLevels({ sources, operation }: Problem, tank: MovingTank): number[] {
  const { id } = sources[tank.source];
  const ofControls = (operation?.controls ?? []).flatMap(({ node, above, below }) =>
    node === id ? (above ?? below ?? []) : [],
  );
  const conditions = (operation?.rules ?? []).flatMap((rule) => rule.conditions);
  const ofRules = conditions.flatMap(({ object, id: watched, attribute, value = NaN }) => {
    if (object !== 'NODE' || watched !== id) return [];
    if (attribute === 'HEAD') return value - tank.elevation;
    return attribute === 'LEVEL' || attribute === 'PRESSURE' ? value : [];
  });
  return [...new Set([tank.minLevel, tank.maxLevel, ...ofControls, ...ofRules])];
}
