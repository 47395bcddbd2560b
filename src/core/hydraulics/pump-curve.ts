// Pumps and valves at a given flow, as EPANET reads them.
import type { HydraulicState, PumpOverrun } from '../network/hydraulic-state.js';
import type { CurvePoint, Pump, Valve } from '../network/problem.js';
import { fittingLoss } from './head-loss.js';

/** Metres of lift times cubic metres a second in a kilowatt, from EPANET's 8.814 ft⁴/s in a horsepower of 0.7457 kW. */
const LIFT_PER_KILOWATT = (8.814 * 0.3048 ** 4) / 0.7457;
/** A curve of one point is taken to give this much more head at no flow, and none at twice the flow. */
export const SHUT_OFF_RATIO = 1.33334;
/** In cubic metres a second. */
const LEAST_POWERED_FLOW = 1e-7;

/** The head that an existing pump adds to a flow that is not negative. A pump site has none of its own. */
export function pumpLift({ curve, power, speed = 1 }: Pump, flow: number): number {
  if (power !== undefined) return (LIFT_PER_KILOWATT * power * speed ** 3) / flow;
  return curve ? speed * speed * liftOn(curve, flow / speed) : 0;
}

/** For sizing at fixed flows, where it must be finite: a constant power with nothing to deliver adds no head. */
export function liftAtKnownFlow(pump: Pump, flow: number): number {
  return pump.power !== undefined && flow < LEAST_POWERED_FLOW ? 0 : pumpLift(pump, flow);
}

/** The most that a valve lets through in its own direction. */
export function flowLimitOf({ type, status, setting = 0 }: Valve): number {
  return type === 'FCV' && !status ? setting : Infinity;
}

/** The head against which the pump stops. */
export function shutOffHead(pump: Pump): number {
  const { curve = [], speed = 1 } = pump;
  return curve.length > 1 ? speed * speed * curve[0].head : pumpLift(pump, 0);
}

/** The flow beyond which EPANET warns that a pump at full speed has left its curve. Infinite where it has none. */
export function curveEndFlow({ curve }: Pump): number {
  if (!curve) return Infinity;
  const [first, second, third] = curve;
  if (curve.length === 1) return 2 * first.flow;
  if (curve.length !== 3 || first.flow !== 0) return curve[curve.length - 1].flow;
  return second.flow * (first.head / (first.head - second.head)) ** (1 / exponentOf(first.head, second, third));
}

/** The pumps that pass more than their curves go to. Like EPANET, the solvers extend the curve, which a real pump may not follow. */
export function pumpsBeyondCurve(pumps: Pump[], { links }: HydraulicState): PumpOverrun[] {
  const flows = new Map(pumps.length > 0 ? links.map(({ id, flow }) => [id, flow]) : []);
  return pumps.flatMap((pump) => {
    const [flow, end] = [flows.get(pump.id) ?? 0, (pump.speed ?? 1) * curveEndFlow(pump)];
    return flow > end + LEAST_POWERED_FLOW ? { pumpId: pump.id, flow, curveEndFlow: end } : [];
  });
}

/** The head lost through a valve that is open or throttles by a fixed law, never negative. */
export function valveLoss(valve: Valve, flow: number): number {
  const { type, diameter, setting = 0, curve, minorLoss = 0, status } = valve;
  if (curve) return Math.max(0, interpolate(curve, Math.abs(flow)));
  const loss = fittingLoss(type === 'TCV' && !status ? setting : minorLoss, diameter, flow);
  return type === 'PBV' && !status ? Math.max(setting, loss) : loss;
}

/** Equation 1.4 of the thesis through one point, or through three that start at no flow; otherwise straight lines. */
function liftOn(curve: CurvePoint[], flow: number): number {
  const [first, second, third] = curve;
  if (curve.length === 1) return powerLaw(SHUT_OFF_RATIO * first.head, first, { flow: 2 * first.flow, head: 0 }, flow);
  return curve.length === 3 && first.flow === 0 ? powerLaw(first.head, second, third, flow) : interpolate(curve, flow);
}

function powerLaw(shutOff: number, a: CurvePoint, b: CurvePoint, flow: number): number {
  return shutOff - (shutOff - a.head) * (flow / a.flow) ** exponentOf(shutOff, a, b);
}

function exponentOf(shutOff: number, a: CurvePoint, b: CurvePoint): number {
  return Math.log((shutOff - b.head) / (shutOff - a.head)) / Math.log(b.flow / a.flow);
}

/** The end segments run on beyond the points. */
function interpolate(curve: CurvePoint[], flow: number): number {
  if (curve.length === 1) return (curve[0].head * flow) / curve[0].flow;
  let next = 1;
  while (next < curve.length - 1 && curve[next].flow < flow) next++;
  const [a, b] = [curve[next - 1], curve[next]];
  return a.head + ((b.head - a.head) * (flow - a.flow)) / (b.flow - a.flow);
}
