// Water that leaves at junctions: fixed demands, demands that pressure drives, emitters and leaks.
import type { Model } from '../../network/model.js';
import { orificesOf, type Orifice } from '../orifices.js';
import { FLOW_ERROR_WEIGHT, LEAST_SLOPE, type Equations } from './equations.js';

/** In metres: as in EPANET, a demand needs at least this range of pressure to open over. */
const LEAST_PRESSURE_RANGE = 0.1;

export class Outflows {
  /** By node. */
  readonly demands: Float64Array;
  /** By node: the part of its demand that it gets. */
  readonly served: Float64Array;
  /** By orifice. */
  readonly emitted: Float64Array;
  private readonly orifices: Orifice[];
  private readonly elevations: Float64Array;
  /** By node: the head that gives the whole demand. Absent: every demand is met whatever the head. */
  private fullHeads?: Float64Array;
  /** The linearised laws, by node and then by orifice. */
  private readonly trialFlows: Float64Array;
  private readonly conductances: Float64Array;

  constructor(
    { problem, graph }: Model,
    private readonly equations: Equations,
    private readonly wet: Uint8Array,
  ) {
    this.orifices = orificesOf({ problem, graph });
    this.elevations = new Float64Array(graph.nodeCount);
    problem.junctions.forEach(({ elevation }, index) => (this.elevations[graph.sourceCount + index] = elevation));
    this.demands = new Float64Array(graph.nodeCount);
    this.served = new Float64Array(graph.nodeCount);
    this.emitted = new Float64Array(this.orifices.length);
    this.trialFlows = new Float64Array(graph.nodeCount + this.orifices.length);
    this.conductances = new Float64Array(this.trialFlows.length);
  }

  setDemands(demands: Float64Array): void {
    this.demands.set(demands);
    this.served.set(demands);
  }

  setDemand(node: number, demand: number): void {
    this.demands[node] = this.served[node] = demand;
  }

  setFullHeads(heads: Float64Array | undefined): void {
    this.fullHeads = heads?.slice();
    this.served.set(this.demands);
  }

  startFrom(other: Outflows): void {
    const { served, demands, fullHeads } = this;
    this.emitted.set(other.emitted);
    if (fullHeads)
      for (let node = 0; node < served.length; node++)
        served[node] = demands[node] === other.demands[node] ? other.served[node] : demands[node];
  }

  reset(): void {
    this.served.set(this.demands);
    this.orifices.forEach(({ coefficient, exponent }, index) => (this.emitted[index] = coefficient * 20 ** exponent));
  }

  /** Comes first in a step: it sets the equations' inflows, to which the branches add. */
  linearise(headsAreKnown: boolean): void {
    const { served, orifices, fullHeads } = this;
    const { steps } = this.equations;
    for (let node = 0; node < served.length; node++) steps[node] = -served[node];
    if (fullHeads)
      for (let node = 0; node < served.length; node++) this.lineariseDemand(node, fullHeads[node], headsAreKnown);
    for (let index = 0; index < orifices.length; index++) this.lineariseOrifice(index);
  }

  /** Wagner's law: the share served is the square root of the share of the pressure needed. */
  private lineariseDemand(node: number, fullHead: number, headsAreKnown: boolean): void {
    const { equations } = this;
    const demand = this.demands[node];
    const served = this.served[node];
    const head = equations.heads[node];
    this.conductances[node] = 0;
    if (demand <= 0 || !this.wet[node] || !headsAreKnown || (served === demand && head >= fullHead)) return;
    const range = Math.max(fullHead - this.elevations[node], LEAST_PRESSURE_RANGE);
    const pressure = head - fullHead + range;
    if (served === 0 && pressure <= 0) return;

    const share = served / demand;
    const misfit = pressure - range * share * share;
    // The tangent is flat where nothing is served, so the chord to what the pressure would give is taken instead.
    const target = Math.sqrt(Math.min(1, Math.max(0, pressure / range)));
    const slope = (range * (share + Math.max(share, target))) / demand + LEAST_SLOPE;
    this.trialFlows[node] = served + misfit / slope;
    this.conductances[node] = 1 / slope;
    equations.addOutflow(node, misfit / slope, 1 / slope);
    equations.noteMisfit(misfit, head);
  }

  private isLive(orifice: number): boolean {
    const { node, link } = this.orifices[orifice];
    return this.wet[node] === 1 && (link === undefined || this.equations.pipeCounts[link] > 0);
  }

  private lineariseOrifice(index: number): void {
    const { equations } = this;
    const { node, elevation, coefficient, exponent, hasBackflow } = this.orifices[index];
    if (!this.isLive(index)) return;
    const place = this.served.length + index;
    if (!hasBackflow && this.emitted[index] <= 0) {
      // It stays shut under suction, and otherwise starts again from what the pressure would give.
      const available = Math.max(0, equations.heads[node] - elevation);
      this.emitted[index] = coefficient * available ** exponent;
      this.trialFlows[place] = this.conductances[place] = 0;
      equations.noteMisfit(available, 0);
      if (available === 0) return;
    }
    const flow = this.emitted[index];
    const pressure = (Math.abs(flow) / coefficient) ** (1 / exponent);
    const slope = (pressure / (exponent * Math.abs(flow)) || 0) + LEAST_SLOPE;
    const misfit = equations.heads[node] - elevation - Math.sign(flow) * pressure;
    this.trialFlows[place] = flow + misfit / slope;
    this.conductances[place] = 1 / slope;
    equations.addOutflow(node, this.trialFlows[place], 1 / slope);
    equations.noteMisfit(misfit, equations.heads[node]);
  }

  /** A `relaxation` below 1 shortens the step of the demands that pressure drives. */
  step(relaxation: number): void {
    const { equations, served, orifices, trialFlows, conductances } = this;
    const { steps } = equations;
    for (let index = 0, place = served.length; index < orifices.length; index++, place++) {
      const { node, hasBackflow } = orifices[index];
      if (!this.isLive(index)) continue;
      this.emitted[index] = trialFlows[place] + conductances[place] * steps[node];
      if (!hasBackflow && this.emitted[index] < 0) equations.noteMisfit(this.emitted[index] * FLOW_ERROR_WEIGHT, 0);
    }
    if (!this.fullHeads) return;
    for (let node = 0; node < served.length; node++) {
      if (conductances[node] === 0) continue;
      const balancing = trialFlows[node] + conductances[node] * steps[node];
      served[node] = Math.min(this.demands[node], Math.max(0, served[node] + relaxation * (balancing - served[node])));
      equations.noteMisfit((balancing - served[node]) * FLOW_ERROR_WEIGHT, 0);
    }
  }

  /** Fills, by node, all that it draws. */
  report(delivered: Float64Array): void {
    const { served, orifices, wet } = this;
    for (let node = 0; node < served.length; node++) delivered[node] = wet[node] * served[node];
    for (let index = 0; index < orifices.length; index++) {
      if (this.isLive(index)) delivered[orifices[index].node] += this.emitted[index];
    }
  }
}
