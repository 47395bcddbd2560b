// Branches with a status: one-way pipes, pumps and valves. The statuses follow EPANET's rules.
import type { Pump, Valve } from '../../network/problem.js';
import { pipeArea } from '../head-loss.js';
import { pumpLift, shutOffHead, valveLoss } from '../pump-curve.js';
import { FLOW_ERROR_WEIGHT, LEAST_SLOPE, SHUT_CONDUCTANCE, type Equations } from './equations.js';
import type { PipeLaws } from './pipe-laws.js';

/** `ACTIVE`: a control valve holds its setting. */
export type Status = 'OPEN' | 'SHUT' | 'ACTIVE';

/** A status changes only beyond these, in metres and cubic metres a second, or it would flutter on the boundary. */
const HEAD_MARGIN = 1e-5;
const FLOW_MARGIN = 1e-7;
/** More than this through a shut valve means that the water had nowhere else to go. */
const MOST_LEAKAGE = 1e-6;
/** Ties a node to the head that a valve holds it at. */
const HOLDING_CONDUCTANCE = 1e8;
const SLOPE_STEP = 1e-7;

export abstract class Device {
  status: Status = 'OPEN';

  /** `way` is the edge's entry in `EdgeRules.oneWay`. */
  constructor(
    protected readonly equations: Equations,
    readonly branch: number,
    protected readonly way: number,
  ) {}

  protected get flow(): number {
    return this.equations.flows[this.branch];
  }

  protected abstract loss(flow: number): number;
  protected abstract typicalFlow(): number;
  protected abstract nextStatus(): Status;

  reset(): void {
    this.status = 'OPEN';
    this.equations.flows[this.branch] = (this.way || 1) * this.typicalFlow();
  }

  linearise(): void {
    const { equations, branch, flow } = this;
    const across = equations.headAcross(branch);
    if (this.status !== 'OPEN') return equations.add(branch, SHUT_CONDUCTANCE * across, SHUT_CONDUCTANCE);
    const step = SLOPE_STEP * (Math.abs(flow) + this.typicalFlow());
    const loss = this.loss(flow);
    const slope = Math.max(0, (this.loss(flow + step) - loss) / step) + LEAST_SLOPE;
    const misfit = across - loss - LEAST_SLOPE * flow;
    equations.add(branch, flow + misfit / slope, 1 / slope);
    equations.noteMisfit(misfit, equations.heads[equations.from[branch]]);
  }

  step(): void {
    this.equations.flows[this.branch] = this.status === 'SHUT' ? 0 : this.equations.steppedFlow(this.branch);
  }

  /** True if the status changed. */
  review(): boolean {
    const [before, after] = [this.status, this.nextStatus()];
    if (after === before) return false;
    if (before === 'SHUT' && after === 'OPEN') this.reset();
    if (after === 'SHUT') this.equations.flows[this.branch] = 0;
    this.status = after;
    return true;
  }

  /** Shut for a reason that only trying again can show to be gone. */
  isStalled(): boolean {
    return false;
  }

  isForced(): boolean {
    return this.status !== 'OPEN' && Math.abs(this.equations.headAcross(this.branch)) * SHUT_CONDUCTANCE > MOST_LEAKAGE;
  }

  /** For a branch that passes water one way, once the head across it is beyond `opening`. */
  protected oneWayStatus(opening: number): Status {
    if (this.status === 'OPEN') return this.way * this.flow < -FLOW_MARGIN ? 'SHUT' : 'OPEN';
    return this.way * (this.equations.headAcross(this.branch) - opening) > HEAD_MARGIN ? 'OPEN' : 'SHUT';
  }
}

/** A pipe with a check valve, or at a full or empty tank. */
export class CheckedPipe extends Device {
  constructor(
    equations: Equations,
    branch: number,
    way: number,
    private readonly laws: PipeLaws,
  ) {
    super(equations, branch, way);
  }

  protected loss(flow: number): number {
    return this.laws.lossAt(this.branch, flow);
  }

  protected typicalFlow(): number {
    return this.laws.typicalFlows[this.branch] / 10;
  }

  protected nextStatus(): Status {
    return this.oneWayStatus(0);
  }
}

export class PumpDevice extends Device {
  /** What a pump site adds. */
  siteHead = 0;

  constructor(
    equations: Equations,
    branch: number,
    private readonly pump: Pump,
  ) {
    super(equations, branch, 1);
  }

  /** Backwards, the curve is mirrored, so that the loss keeps rising with the flow. */
  protected loss(flow: number): number {
    if (this.pump.site) return -this.siteHead;
    return flow >= 0 ? -pumpLift(this.pump, flow) : pumpLift(this.pump, -flow) - 2 * pumpLift(this.pump, 0);
  }

  protected typicalFlow(): number {
    const { curve, speed = 1 } = this.pump;
    return curve ? speed * curve[curve.length >> 1].flow : 0.03;
  }

  /** A constant power beats any head, so it stops only where it has nowhere to deliver. */
  override isStalled(): boolean {
    return this.pump.power !== undefined && this.status === 'SHUT';
  }

  override step(): void {
    const before = this.flow;
    super.step();
    // A constant power has no head at all for a flow that is not positive.
    if (this.pump.power === undefined || this.status === 'SHUT' || this.flow >= before / 10) return;
    this.equations.flows[this.branch] = before / 10;
    this.equations.noteMisfit(Infinity, 0);
  }

  protected nextStatus(): Status {
    const { pump } = this;
    if (pump.power !== undefined)
      return this.status === 'OPEN' && this.flow < FLOW_MARGIN ? 'SHUT' : this.oneWayStatus(0);
    const opening = pump.site ? -this.siteHead : -shutOffHead(pump);
    if (this.equations.headAcross(this.branch) < opening - HEAD_MARGIN && !pump.site) return 'SHUT';
    return this.oneWayStatus(opening);
  }
}

export class ValveDevice extends Device {
  /** How far the held node was above its head before the step. */
  private excess = 0;

  /** `held` is the node whose head a PRV or PSV holds. */
  constructor(
    equations: Equations,
    branch: number,
    way: number,
    private readonly valve: Valve,
    readonly held: { node: number; head: number; isSource: boolean },
  ) {
    super(equations, branch, way);
  }

  protected loss(flow: number): number {
    const { valve } = this;
    const loss = valveLoss(valve, flow);
    // A pressure breaker takes its head off in its own direction, whichever way the water goes, until it is wide open.
    return valve.type === 'PBV' && !valve.status && loss === valve.setting ? loss : Math.sign(flow) * loss;
  }

  protected typicalFlow(): number {
    return pipeArea(this.valve.diameter) / 10;
  }

  /** The far side of a valve that holds a head gets the flow of the step before, as in EPANET. */
  override linearise(): void {
    if (this.status !== 'ACTIVE') return super.linearise();
    const { equations, branch, valve, held } = this;
    if (valve.type === 'FCV') {
      const leakage = SHUT_CONDUCTANCE * equations.headAcross(branch);
      return equations.add(branch, (valve.setting ?? 0) + leakage, SHUT_CONDUCTANCE);
    }
    const excess = equations.heads[held.node] - held.head;
    equations.add(branch, this.flow, SHUT_CONDUCTANCE);
    equations.addOutflow(held.node, HOLDING_CONDUCTANCE * excess, HOLDING_CONDUCTANCE);
    this.excess = excess;
  }

  /** Adds to `inflows` what the far side gains as the valve holds its head against `steps`, and returns that. */
  passOn(steps: Float64Array, withExcess: boolean, inflows: Float64Array): number {
    const { equations, branch, held } = this;
    if (this.status !== 'ACTIVE' || this.valve.type === 'FCV') return 0;
    const spilled = HOLDING_CONDUCTANCE * ((withExcess ? this.excess : 0) + steps[held.node]);
    inflows[equations.from[branch] + equations.to[branch] - held.node] += spilled;
    return spilled;
  }

  override step(): void {
    const before = this.flow;
    super.step();
    const { equations, branch, valve, held } = this;
    if (this.status !== 'ACTIVE' || valve.type === 'FCV') return;
    const spilled = HOLDING_CONDUCTANCE * (this.excess + equations.steps[held.node]);
    equations.flows[branch] += valve.type === 'PSV' ? spilled : -spilled;
    equations.noteMisfit((this.flow - before) * FLOW_ERROR_WEIGHT, 0);
  }

  protected nextStatus(): Status {
    const { equations, branch, valve, held, status, flow } = this;
    const holdsHead = !valve.status && (valve.type === 'PRV' || valve.type === 'PSV');
    // Any other valve is one-way only at a full or empty tank.
    if (this.way && !holdsHead && status !== 'ACTIVE' && this.oneWayStatus(this.loss(0)) === 'SHUT') return 'SHUT';
    if (valve.status) return 'OPEN';
    const across = equations.headAcross(branch);
    // An active valve that throttles less than it loses when wide open has run out of travel.
    const isWideOpen = status === 'ACTIVE' && across < valveLoss(valve, flow) - HEAD_MARGIN;
    if (valve.type === 'FCV') {
      if (status === 'ACTIVE') return isWideOpen ? 'OPEN' : 'ACTIVE';
      return flow > (valve.setting ?? 0) + FLOW_MARGIN ? 'ACTIVE' : 'OPEN';
    }
    if (!holdsHead) return 'OPEN';

    /** How far the held node is on the side of its setting that calls for throttling. */
    const overshoot = (equations.heads[held.node] - held.head) * (valve.type === 'PRV' ? 1 : -1);
    if (status === 'SHUT') {
      if (overshoot > -HEAD_MARGIN || across < HEAD_MARGIN) return 'SHUT';
      return across + overshoot > 0 && !held.isSource ? 'ACTIVE' : 'OPEN';
    }
    if (flow < -FLOW_MARGIN) return 'SHUT';
    if (status === 'ACTIVE') return isWideOpen ? 'OPEN' : 'ACTIVE';
    return overshoot <= HEAD_MARGIN ? 'OPEN' : held.isSource ? 'SHUT' : 'ACTIVE';
  }
}
