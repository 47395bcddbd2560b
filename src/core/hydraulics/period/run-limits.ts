// What a run has to meet: the problem's limits, eased where the model as given does not meet them either.
import { unservedJunctions, type NodeLoading } from '../../network/loadings.js';
import type { Model } from '../../network/model.js';
import { everDraws } from '../../network/patterns.js';
import { hasPeriod } from '../../network/period.js';
import type { Problem } from '../../network/problem.js';
import type { Extremes } from './extremes.js';
import { movingTanks, type MovingTank } from './tanks.js';

/** Shares of a tank's range: what is left in one that counts as empty, and how near it must come back. */
const EMPTY_SHARE = 0.002;
const REFILL_SHARE = 0.05;

export interface TankLimits extends MovingTank {
  startLevel: number;
  emptyLevel: number;
  mayEmpty: boolean;
  requiredLevel: number;
}

export interface RunLimits extends NodeLoading {
  /** By node: `minHead` holds while it draws water, and this while it does not. */
  idleMinHead: Float64Array;
  /** As given, EPANET runs out of trials at some step and goes on. */
  mayNotSettle?: boolean;
  /** By source. */
  maxSupplies: number[];
  /** Both are empty for a steady state. */
  tanks: TankLimits[];
  pumps: { mayOverrun: boolean }[];
}

/** `run` is what EPANET runs: the model's whole operation, or one loading. */
export function runLimits(
  { problem, graph }: Model,
  run: Problem,
  loading: NodeLoading,
  asGiven?: Extremes,
): RunLimits {
  const isTimed = hasPeriod(run);
  const unserved = unservedJunctions(isTimed ? { ...run, loadings: [] } : problem);
  const [minHead, idleMinHead] = [loading.minHead.slice(), loading.minHead.slice()];
  run.junctions.forEach((junction, index) => {
    const node = graph.sourceCount + index;
    const lowest = Math.min(junction.elevation, -(asGiven?.leastIdleHead.values[node] ?? -Infinity), minHead[node]);
    if (unserved.has(junction.id))
      minHead[node] = Math.min(lowest, -(asGiven?.leastDrawingHead.values[node] ?? -Infinity));
    if (unserved.has(junction.id) || (isTimed && everDraws(junction))) idleMinHead[node] = lowest;
  });
  return {
    ...loading,
    minHead,
    idleMinHead,
    maxSupplies: run.sources.map(({ maxSupply }) => maxSupply ?? Infinity),
    tanks: isTimed ? movingTanks(run).map((tank) => tankLimits(run, tank, asGiven)) : [],
    pumps: isTimed ? run.pumps.map((_, pump) => ({ mayOverrun: (asGiven?.curveShare.values[pump] ?? 0) > 1 })) : [],
  };
}

/** Without the limits on anything else. */
export function minimumHeadsOf(limits: Pick<RunLimits, keyof NodeLoading | 'idleMinHead'>): RunLimits {
  const maxHead = limits.maxHead.map(() => Infinity);
  return { ...limits, maxHead, maxVelocity: Infinity, maxGradient: Infinity, maxSupplies: [], tanks: [], pumps: [] };
}

function tankLimits({ sources }: Problem, tank: MovingTank, asGiven?: Extremes): TankLimits {
  const { source, elevation, minLevel, maxLevel } = tank;
  const [startLevel, range] = [sources[source].head - elevation, maxLevel - minLevel];
  const emptyLevel = minLevel + EMPTY_SHARE * range;
  const reached = Math.min(startLevel, asGiven?.lateLevel.values[source] ?? Infinity);
  return {
    ...tank,
    startLevel,
    emptyLevel,
    mayEmpty: Math.min(startLevel, -(asGiven?.leastLevel.values[source] ?? -Infinity)) <= emptyLevel,
    requiredLevel: Math.max(minLevel, reached - REFILL_SHARE * range),
  };
}
