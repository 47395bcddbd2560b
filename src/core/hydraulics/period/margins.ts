// How near a run comes to each of its limits, at the step where it comes nearest.
import { NONE } from '../../graph/graph.js';
import type { Violation, ViolationKind } from '../../network/hydraulic-state.js';
import type { Model } from '../../network/model.js';
import { frictionGradient, pipeArea } from '../head-loss.js';
import { segmentFlows } from '../solution.js';
import { HEAD_TOLERANCE } from '../verify.js';
import type { Extremes } from './extremes.js';
import type { RunLimits, TankLimits } from './run-limits.js';
import { surfaceArea } from './tanks.js';
import { hoursOf, levelOf, solutionOf, type Trace } from './trace.js';

export interface Margin {
  kind: ViolationKind;
  /** The node, or for a limit on a link or a pump the edge. */
  index: number;
  step: number;
  /** Inside the limit, in its own unit; negative where it is broken. */
  margin: number;
  /** The same in metres, so that limits of all kinds compare. */
  slack: number;
}

/** All of a limit on flow counts as this many metres, and a demand that is cut off as this many short. */
export const FLOW_LIMIT_METRES = 10;
const CUT_OFF_METRES = 1000;
/** In cubic metres a second. */
const LEAST_SUPPLY = 1e-4;
const ON_EDGES: ViolationKind[] = ['MAX_VELOCITY', 'MAX_GRADIENT', 'PUMP_BEYOND_CURVE'];

export function isBroken({ slack }: Pick<Margin, 'slack'>): boolean {
  return slack < -HEAD_TOLERANCE;
}

export function marginsOf(model: Model, limits: RunLimits, trace: Trace, extremes: Extremes): Margin[] {
  const { unbalancedSeconds, steps } = trace;
  const isExcused = limits.mayNotSettle && steps[steps.length - 1].seconds >= trace.seconds;
  const step = isExcused ? NONE : steps.findIndex(({ seconds }) => seconds === unbalancedSeconds);
  return [
    ...(step < 0 ? [] : [{ kind: 'UNBALANCED', index: NONE, step, margin: 0, slack: -CUT_OFF_METRES } as const]),
    ...junctionMargins(model, limits, extremes),
    ...pipeMargins(model, limits, trace, extremes),
    ...supplyMargins(limits, extremes),
    ...limits.tanks.flatMap((tank) => tankMargins(tank, trace, extremes)),
    ...pumpMargins(model, limits, extremes, trace),
  ];
}

function junctionMargins({ graph }: Model, limits: RunLimits, extremes: Extremes): Margin[] {
  const { leastDrawingHead, leastIdleHead, greatestHead, cutOffDemand } = extremes;
  const margins: Margin[] = [];
  const add = (kind: ViolationKind, index: number, step: number, margin: number, slack = margin): void => {
    if (step !== NONE && margin < Infinity) margins.push({ kind, index, step, margin, slack });
  };
  for (let node = graph.sourceCount; node < graph.nodeCount; node++) {
    const drawing = -leastDrawingHead.values[node] - limits.minHead[node];
    const idle = -leastIdleHead.values[node] - limits.idleMinHead[node];
    add(
      'MIN_PRESSURE',
      node,
      (drawing <= idle ? leastDrawingHead : leastIdleHead).steps[node],
      Math.min(drawing, idle),
    );
    add('MAX_PRESSURE', node, greatestHead.steps[node], limits.maxHead[node] - greatestHead.values[node]);
    add('DISCONNECTED', node, cutOffDemand.steps[node], -cutOffDemand.values[node], -CUT_OFF_METRES);
  }
  return margins;
}

function flowMargin(kind: ViolationKind, index: number, step: number, value: number, limit: number): Margin {
  return { kind, index, step, margin: limit - value, slack: FLOW_LIMIT_METRES * (1 - value / limit) };
}

function pipeMargins({ problem }: Model, limits: RunLimits, trace: Trace, { flow }: Extremes): Margin[] {
  const { maxVelocity, maxGradient } = limits;
  if (maxVelocity === Infinity && maxGradient === Infinity) return [];
  const solutions = new Map([...new Set(flow.steps)].map((step) => [step, solutionOf(trace, trace.steps[step])]));
  return trace.pipes.flatMap((pipes, link) => {
    const step = flow.steps[link];
    const solution = solutions.get(step);
    const segments = solution ? segmentFlows(pipes, solution, link) : [];
    if (segments.length === 0) return [];
    const velocity = Math.max(...segments.map((each) => Math.abs(each.flow) / pipeArea(each.size.diameter)));
    const gradient = Math.max(...segments.map((each) => frictionGradient(problem.headLoss, each.size, each.flow)));
    return [
      flowMargin('MAX_VELOCITY', link, step, velocity, maxVelocity),
      flowMargin('MAX_GRADIENT', link, step, gradient, maxGradient),
    ].filter(({ margin }) => margin < Infinity);
  });
}

function supplyMargins({ maxSupplies }: RunLimits, { outflow }: Extremes): Margin[] {
  return maxSupplies.flatMap((most, source) => {
    if (most === Infinity) return [];
    const margin = most - outflow.values[source];
    const slack = (FLOW_LIMIT_METRES * margin) / Math.max(most, LEAST_SUPPLY);
    return { kind: 'MAX_SUPPLY', index: source, step: outflow.steps[source], margin, slack };
  });
}

/** A tank's limits and a pump's have no tolerance, so their slacks give it up. */
function tankMargins(tank: TankLimits, trace: Trace, { leastLevel, lateLevel }: Extremes): Margin[] {
  const { source, emptyLevel, mayEmpty, requiredLevel, minLevel } = tank;
  const at = (kind: ViolationKind, step: number, margin: number): Margin[] =>
    step === NONE ? [] : [{ kind, index: source, step, margin, slack: margin - HEAD_TOLERANCE }];
  const above = -leastLevel.values[source] - emptyLevel;
  const dry = above < 0 ? dryingOf(tank, trace) : undefined;
  return [
    ...(mayEmpty ? [] : at('TANK_EMPTY', dry?.step ?? leastLevel.steps[source], above - (dry?.lack ?? 0))),
    ...(requiredLevel > minLevel
      ? at('TANK_NOT_REFILLED', lateLevel.steps[source], lateLevel.values[source] - requiredLevel)
      : []),
  ];
}

/** When a tank first empties, and how much further it would have fallen at its last pace while it stays so. */
function dryingOf(tank: TankLimits, trace: Trace): { step: number; lack: number } {
  const { steps } = trace;
  const isEmpty = (at: number): boolean => levelOf(trace, steps[at], tank.source) < tank.emptyLevel;
  const step = steps.findIndex((_, at) => isEmpty(at));
  let seconds = 0;
  for (let at = step; at < steps.length && isEmpty(at); at++) seconds += steps[at].duration;
  const outflow = Math.max(0, -(steps[step - 1]?.demands[tank.source] ?? 0));
  return {
    step,
    lack: Math.min((seconds * outflow) / surfaceArea(tank, tank.minLevel), tank.maxLevel - tank.minLevel),
  };
}

function pumpMargins({ graph }: Model, limits: RunLimits, { curveShare }: Extremes, { steps }: Trace): Margin[] {
  return limits.pumps.flatMap(({ mayOverrun }, pump) => {
    const [share, step, edge] = [curveShare.values[pump], curveShare.steps[pump], graph.linkCount + pump];
    if (mayOverrun || !(share > 0)) return [];
    const flow = steps[step].flows[edge];
    const margin = flowMargin('PUMP_BEYOND_CURVE', edge, step, flow, flow / share);
    return { ...margin, slack: margin.slack - HEAD_TOLERANCE };
  });
}

export function idOf({ graph }: Model, { kind, index }: Margin): string {
  return ON_EDGES.includes(kind) ? graph.edges[index].id : graph.nodeIds[index];
}

/** Those of a run over time say when. */
export function violationsOf(model: Model, trace: Trace, margins: Margin[], loadingId: string): Violation[] {
  return margins.filter(isBroken).map((each) => ({
    kind: each.kind,
    ...(each.index !== NONE && { id: idOf(model, each) }),
    loadingId,
    ...(trace.seconds > 0 && { hours: hoursOf(trace.steps[each.step]) }),
    amount: Math.abs(each.margin),
  }));
}
