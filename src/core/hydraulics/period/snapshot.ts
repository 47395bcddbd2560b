// One step of a run as a steady problem, in which failures are tried or a layout is sought.
import type { Model } from '../../network/model.js';
import { operatedIds } from '../../network/period.js';
import type { Problem, Valve } from '../../network/problem.js';
import { fittingLoss } from '../head-loss.js';
import type { CheckedRun } from './checked-run.js';
import { movingTanks, surfaceArea } from './tanks.js';
import { EdgeStatus, levelOf, type Step } from './trace.js';

/** In metres: stands for no minimum. */
const ANY_PRESSURE = -500;
const SAME_DEMAND = 1e-3;

/** The step of the greatest demand. Where the peak comes round again, the one at which the tanks hold least. */
export function peakStep(model: Model, { trace, runCase }: CheckedRun): Step {
  const tanks = movingTanks(runCase.problem);
  const drawn = trace.steps.map(({ demands }) =>
    demands.subarray(model.graph.sourceCount).reduce((sum, demand) => sum + Math.max(0, demand), 0),
  );
  const stored = (step: Step): number =>
    tanks.reduce((sum, tank) => sum + levelOf(trace, step, tank.source) * surfaceArea(tank, tank.maxLevel), 0);
  const most = drawn.reduce((a, b) => Math.max(a, b));
  const peaks = trace.steps.filter((_, at) => drawn[at] >= most * (1 - SAME_DEMAND));
  return peaks.reduce((least, step) => (stored(step) < stored(least) ? step : least));
}

/** Tanks stand at their levels, and whatever controls work stays as they left it. Only who draws has a minimum pressure. */
export function snapshotOf(model: Model, { trace, runCase }: CheckedRun, step: Step): Problem {
  const { problem, limits } = runCase;
  const { sourceCount, linkCount } = model.graph;
  const { heads, demands, statuses, speeds } = step;
  const operated = operatedIds(problem).edges;
  const isShut = (edge: number): boolean => statuses[edge] === EdgeStatus.Closed;
  const { maxVelocity, maxGradient } = limits;
  return {
    ...problem,
    operation: undefined,
    loadings: [],
    fire: model.problem.fire,
    servicePressure: undefined,
    limits: { minPressure: 0, maxVelocity, maxGradient },
    sources: problem.sources.map((source, node) => ({ ...source, head: heads[node] - trace.raises[node] })),
    junctions: problem.junctions.map(({ id, elevation }, index) => {
      const node = sourceCount + index;
      const minPressure = demands[node] > 0 ? limits.minHead[node] - elevation : ANY_PRESSURE;
      return { id, elevation, demand: demands[node], minPressure, fireFlow: model.fire?.flows[node] };
    }),
    links: problem.links.map((link, edge) => (operated.has(link.id) ? { ...link, closed: isShut(edge) } : link)),
    pumps: problem.pumps.map((pump, index) => ({
      ...pump,
      closed: isShut(linkCount + index),
      speed: speeds[index] || 1,
    })),
    valves: problem.valves.map((valve, index) =>
      operated.has(valve.id) ? valveAt(model, step, valve, linkCount + problem.pumps.length + index) : valve,
    ),
  };
}

/** A control may have changed the setting, which shows in what the valve does. */
function valveAt({ graph, problem }: Model, { statuses, heads, flows }: Step, valve: Valve, edge: number): Valve {
  if (statuses[edge] === EdgeStatus.Closed) return { ...valve, status: 'CLOSED' };
  if (statuses[edge] === EdgeStatus.Open || valve.type === 'GPV') return { ...valve, status: 'OPEN' };
  const [from, to] = [graph.from[edge], graph.to[edge]];
  const pressureAt = (node: number): number =>
    heads[node] - (problem.junctions[node - graph.sourceCount]?.elevation ?? heads[node]);
  const setting = {
    PRV: pressureAt(to),
    PSV: pressureAt(from),
    PBV: heads[from] - heads[to],
    FCV: flows[edge],
    TCV: Math.abs(heads[from] - heads[to]) / fittingLoss(1, valve.diameter, flows[edge]),
  }[valve.type];
  return { ...valve, status: undefined, setting: Number.isFinite(setting) ? setting : valve.setting };
}
