// The pipes, pumps and valves of a network, and which of them water can pass.
import type { Model } from '../../network/model.js';
import type { LaidSegment, Segment } from '../../network/plan.js';
import type { Valve } from '../../network/problem.js';
import { Reach } from '../reach.js';
import { CheckedPipe, PumpDevice, ValveDevice, type Device } from './devices.js';
import { LEAST_SLOPE, ROUNDING, type Equations } from './equations.js';
import { PipeLaws } from './pipe-laws.js';

/** A pipe whose ends differ by this many times its loss is far from its flow, where the tangent would overshoot. */
const FAR_FROM_FLOW = 8;

export class Branches {
  readonly laws: PipeLaws;
  readonly reach: Reach;
  /** By branch; plain pipes have none. */
  readonly devices: (Device | undefined)[];
  /** By branch: whether it is built, in service and reached. */
  private readonly live: Uint8Array;
  readonly liveDevices: Device[] = [];
  /** Something has changed that may wet or dry a node. */
  isStale = true;
  private readonly inService: Uint8Array;
  private readonly usable: Uint8Array;
  private readonly livePipes: Int32Array;
  private livePipeCount = 0;

  constructor(
    private readonly model: Model,
    private readonly equations: Equations,
  ) {
    const { problem, graph, rules } = model;
    const count = equations.edges.length;
    this.laws = new PipeLaws(problem.headLoss, count);
    this.reach = new Reach(graph, rules.oneWay);
    this.devices = Array.from(equations.edges, (edge, branch) => this.deviceFor(edge, branch));
    this.live = new Uint8Array(count);
    this.livePipes = new Int32Array(count);
    this.inService = new Uint8Array(graph.edgeCount).fill(1);
    this.usable = new Uint8Array(graph.edgeCount);
    problem.links.forEach(({ existing, length }, link) => existing && this.setPipe(link, [{ ...existing, length }]));
  }

  private deviceFor(edge: number, branch: number): Device | undefined {
    const { equations, model } = this;
    const { links, pumps, valves } = model.problem;
    const way = model.rules.oneWay[edge];
    if (edge < links.length) return way ? new CheckedPipe(equations, branch, way, this.laws) : undefined;
    const pump = edge - links.length;
    if (pump < pumps.length) return new PumpDevice(equations, branch, pumps[pump]);
    const valve = valves[pump - pumps.length];
    return new ValveDevice(equations, branch, way, valve, heldBy(model, valve, edge));
  }

  /** A renewal takes the existing pipe out, and any other new pipe puts it back. */
  setNewPipe(link: number, segments: readonly LaidSegment[]): void {
    const { problem, graph } = this.model;
    const { existing, length } = problem.links[link];
    const isKept = segments.length === 0 || !segments[0].renewal;
    if (existing && isKept !== this.laws.typicalFlows[link] > 0)
      this.setPipe(link, isKept ? [{ ...existing, length }] : []);
    this.setPipe(graph.edgeCount + link, segments);
  }

  setPipe(branch: number, segments: readonly Segment[]): void {
    const link = this.equations.edges[branch];
    const { minorLoss = 0, length } = this.model.problem.links[link];
    if (this.laws.typicalFlows[branch] > 0 !== segments.length > 0) {
      this.isStale = true;
      this.equations.pipeCounts[link] += segments.length > 0 ? 1 : -1;
    }
    this.laws.set(branch, segments, minorLoss / length);
  }

  setInService(edge: number, inService: boolean): void {
    if (this.inService[edge] !== Number(inService)) this.isStale = true;
    this.inService[edge] = Number(inService);
  }

  startFrom(other: Branches): void {
    this.live.set(other.live);
    for (const { branch, status } of other.liveDevices) {
      const device = this.devices[branch];
      if (device) device.status = status;
    }
    this.isStale = true;
  }

  /** Works out again which nodes and branches water reaches. Those that it newly reaches start from rest. */
  refresh(demands: Float64Array): void {
    const { edges, from, to, flows, conductances, heads } = this.equations;
    const { usable, live, devices } = this;
    const { wet } = this.reach;
    usable.fill(0);
    for (let branch = 0; branch < edges.length; branch++) if (this.isUsable(branch)) usable[edges[branch]] = 1;
    this.reach.update(usable, demands);
    for (let node = 0; node < wet.length; node++) heads[node] = wet[node] ? heads[node] || 0 : NaN;

    this.livePipeCount = this.liveDevices.length = 0;
    for (let branch = 0; branch < edges.length; branch++) {
      const isLive = this.isUsable(branch) && wet[from[branch]] && wet[to[branch]];
      const device = devices[branch];
      if (!isLive) flows[branch] = conductances[branch] = 0;
      else if (!device) this.livePipes[this.livePipeCount++] = branch;
      else this.liveDevices.push(device);
      if (isLive && (!live[branch] || device?.isStalled())) device?.reset();
      live[branch] = isLive ? 1 : 0;
    }
    this.isStale = false;
  }

  private isUsable(branch: number): boolean {
    const { graph, rules } = this.model;
    const edge = this.equations.edges[branch];
    if (edge < graph.linkCount && this.laws.typicalFlows[branch] === 0) return false;
    return rules.open[edge] === 1 && (this.inService[edge] === 1 || branch >= graph.edgeCount + graph.linkCount);
  }

  linearise(): void {
    this.laws.evaluate(this.livePipes, this.livePipeCount, this.equations.flows);
    this.linearisePipes();
    for (const device of this.liveDevices) device.linearise();
  }

  /** Nearly half of all the work, so it does what `Equations.add` does without calling it. */
  private linearisePipes(): void {
    const { equations, livePipes, livePipeCount } = this;
    const { heads, steps, from, to, slots, flows, trialFlows, conductances } = equations;
    const { losses, slopes, typicalSlopes, typicalFlows } = this.laws;
    const matrix = equations.matrix.conductances;
    let worst = 0;
    for (let index = 0; index < livePipeCount; index++) {
      const pipe = livePipes[index];
      const start = from[pipe];
      const end = to[pipe];
      const flow = flows[pipe];
      const loss = losses[pipe];
      const head = heads[start];
      const across = head - heads[end];
      let slope = slopes[pipe];
      // A pipe at rest starts as a straight line through its typical flow, which stirs up no flow round loops.
      if (flow === 0) slope = typicalSlopes[pipe];
      else if (Math.abs(across) > FAR_FROM_FLOW * Math.abs(loss)) {
        slope = Math.max(slope, Math.sqrt((Math.abs(across) * typicalSlopes[pipe]) / typicalFlows[pipe]));
      }
      const conductance = (conductances[pipe] = 1 / (slope + LEAST_SLOPE));
      const trialFlow = (trialFlows[pipe] = flow + (across - loss) * conductance);
      matrix[slots[pipe]] += conductance;
      steps[start] -= trialFlow;
      steps[end] += trialFlow;
      const error = Math.abs(across - loss) - ROUNDING * Math.abs(head);
      if (!(error <= worst)) worst = error >= 0 ? error : Infinity;
    }
    equations.noteMisfit(worst, 0);
  }

  step(): void {
    const { livePipes, livePipeCount } = this;
    const { steps, from, to, flows, trialFlows, conductances } = this.equations;
    for (let index = 0; index < livePipeCount; index++) {
      const pipe = livePipes[index];
      flows[pipe] = trialFlows[pipe] + conductances[pipe] * (steps[from[pipe]] - steps[to[pipe]]);
    }
    for (const device of this.liveDevices) device.step();
  }

  /** True if a status changed. Changing only one at a time breaks a cycle of statuses. */
  review(onlyOne: boolean): boolean {
    let changed = false;
    for (const device of this.liveDevices) {
      if (device.review()) changed = true;
      if (changed && onlyOne) break;
    }
    return changed;
  }
}

/** A source's pressure counts from its own head, as in EPANET. */
function heldBy({ problem, graph }: Model, valve: Valve, edge: number): ValveDevice['held'] {
  const node = valve.type === 'PSV' ? graph.from[edge] : graph.to[edge];
  const isSource = node < graph.sourceCount;
  const level = isSource ? problem.sources[node].head : problem.junctions[node - graph.sourceCount].elevation;
  return { node, head: level + (valve.setting ?? 0), isSource };
}
