// The summary of a run that is stored with a design.
import { NONE } from '../../graph/graph.js';
import type { ViolationKind } from '../../network/hydraulic-state.js';
import type { Model } from '../../network/model.js';
import { SECONDS_AN_HOUR } from '../../network/operation.js';
import type {
  BindingLimit,
  JunctionSummary,
  PeriodSummary,
  PumpSummary,
  TankSummary,
} from '../../network/period-summary.js';
import { tightestStep, type CheckedRun } from './checked-run.js';
import { kilowattHoursOf } from './energy.js';
import { idOf } from './margins.js';
import { EdgeStatus, hoursOf, type Trace } from './trace.js';

/** How many of each kind are listed. */
const LISTED: Partial<Record<ViolationKind, number>> = {
  MIN_PRESSURE: 10,
  MAX_PRESSURE: 5,
  MAX_VELOCITY: 5,
  MAX_GRADIENT: 5,
  MAX_SUPPLY: Infinity,
  TANK_EMPTY: Infinity,
  TANK_NOT_REFILLED: Infinity,
  PUMP_BEYOND_CURVE: Infinity,
};

export function summarise(model: Model, run: CheckedRun, failureHours: number[] = []): PeriodSummary {
  const { trace, runCase } = run;
  const drawnIn = (each: Trace): number =>
    model.problem.pumps.reduce((sum, _, pump) => sum + kilowattHoursOf(each, pump), 0);
  return {
    hours: trace.seconds / SECONDS_AN_HOUR,
    modelHours: (runCase.problem.operation?.times.duration ?? 0) / SECONDS_AN_HOUR,
    steps: trace.steps.length,
    tightestHours: hoursOf(tightestStep(model, run)),
    junctions: junctionSummaries(model, run),
    tanks: tankSummaries(model, run),
    pumps: pumpSummaries(model, run),
    bindingLimits: bindingLimits(model, run),
    kilowattHours: drawnIn(trace),
    ...(runCase.asGiven && { kilowattHoursAsGiven: drawnIn(runCase.asGiven) }),
    failureHours,
  };
}

function junctionSummaries({ problem, graph }: Model, { trace, extremes, runCase }: CheckedRun): JunctionSummary[] {
  return problem.junctions.flatMap(({ id, elevation }, index) => {
    const node = graph.sourceCount + index;
    const draws = extremes.leastDrawingHead.steps[node] !== NONE;
    const { values, steps } = draws ? extremes.leastDrawingHead : extremes.leastIdleHead;
    if (steps[node] === NONE) return [];
    const margin = -values[node] - runCase.limits[draws ? 'minHead' : 'idleMinHead'][node];
    const hours = hoursOf(trace.steps[steps[node]]);
    return { id, leastPressure: -values[node] - elevation, hours, ...(margin < Infinity && { margin }) };
  });
}

function tankSummaries({ graph }: Model, { trace, extremes, runCase }: CheckedRun): TankSummary[] {
  const { leastLevel, lateLevel } = extremes;
  return runCase.limits.tanks.map(({ source, startLevel, requiredLevel, mayEmpty }) => ({
    id: graph.nodeIds[source],
    startLevel,
    lowestLevel: -leastLevel.values[source],
    lowestHours: hoursOf(trace.steps[leastLevel.steps[source]]),
    refilledLevel: lateLevel.values[source],
    refilledHours: hoursOf(trace.steps[lateLevel.steps[source]]),
    requiredLevel,
    emptiesAsGiven: mayEmpty,
  }));
}

function pumpSummaries({ problem, graph }: Model, { trace, extremes: { flow }, runCase }: CheckedRun): PumpSummary[] {
  return problem.pumps.map(({ id }, pump) => {
    const edge = graph.linkCount + pump;
    const running = trace.steps.filter(({ statuses }) => statuses[edge] !== EdgeStatus.Closed);
    return {
      id,
      runningHours: running.reduce((sum, { duration }) => sum + duration, 0) / SECONDS_AN_HOUR,
      greatestFlow: flow.values[edge],
      greatestFlowHours: hoursOf(trace.steps[flow.steps[edge]]),
      kilowattHours: kilowattHoursOf(trace, pump),
      beyondCurveAsGiven: runCase.limits.pumps[pump].mayOverrun,
    };
  });
}

function bindingLimits(model: Model, { trace, margins }: CheckedRun): BindingLimit[] {
  return Object.entries(LISTED).flatMap(([listed, count]) =>
    margins
      .filter(({ kind }) => kind === listed)
      .sort((a, b) => a.slack - b.slack)
      .slice(0, count)
      .map((each) => ({
        kind: each.kind,
        id: idOf(model, each),
        hours: hoursOf(trace.steps[each.step]),
        margin: each.margin,
      })),
  );
}
