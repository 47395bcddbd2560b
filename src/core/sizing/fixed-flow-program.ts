// Problem P2 of the thesis: with every flow known, the least-cost sizing is a linear program.
import { flagsOf, forestEdges, forestOf } from '../graph/forests.js';
import { NONE } from '../graph/graph.js';
import { HAZEN_WILLIAMS } from '../hydraulics/head-loss.js';
import { liftAtKnownFlow, valveLoss } from '../hydraulics/pump-curve.js';
import { kilowattPresentValue, kilowattsDrawn } from '../hydraulics/pumping-cost.js';
import type { Model } from '../network/model.js';
import type { PumpSite, Valve } from '../network/problem.js';
import { costScale, type Flows } from './cost.js';
import { LinearProgram, type Solution } from './linear-program.js';
import { linkChoices, type LinkChoice } from './link-choices.js';
import { emptySizing, NO_PIPE, pipeOfShares, wholePipe, type Sizing } from './sizing.js';

/** In the elastic program a metre of shortfall costs this much, and so does the dearest possible network. */
const SHORTFALL_COST = 1e4;
/** More head than any valve takes out. */
const LARGEST_VALVE_LOSS = 2000;
const INTEGER_NOISE = 1e-4;

interface Terms {
  columns: number[];
  coefficients: number[];
}

export class FixedFlowProgram {
  readonly program = new LinearProgram();
  /** The objective is the cost times this. */
  readonly costWeight: number;
  /** How far the flows exceed what the best-suited sizes may carry, summed as shares of the limits. */
  overload = 0;

  /** Node heads are offsets from the problem's levels; a source's column is its raise, shared by all loadings. */
  private readonly headColumns: Int32Array[];
  private readonly linkColumns = new Map<number, { first: number; choices: LinkChoice[] }>();
  private readonly pumpColumns = new Map<number, number[]>();
  /** By edge: its energy equation under the first loading. */
  private readonly energyRows: Int32Array;
  private readonly inForest: Uint8Array;

  /** An elastic program always has a solution: it pays for missing a head limit or an energy balance. */
  constructor(
    private readonly model: Model,
    edges: number[],
    private readonly flows: Flows,
    private readonly single: boolean,
    private readonly elastic: boolean,
  ) {
    const { graph, problem } = model;
    const forest = forestOf(graph, edges);
    this.costWeight = elastic ? SHORTFALL_COST / costScale(model) : 1;
    this.energyRows = new Int32Array(graph.edgeCount).fill(NONE);
    this.inForest = flagsOf(forestEdges(forest), graph);
    this.headColumns = this.addHeads(forest.order);
    for (const edge of edges) {
      if (forest.depth[graph.from[edge]] === NONE) continue;
      const pump = edge - graph.linkCount;
      if (pump < 0) this.addLink(edge);
      else if (pump < problem.pumps.length) this.addPump(edge, pump);
      else this.addValve(edge, problem.valves[pump - problem.pumps.length]);
    }
  }

  sizingAt(values: Float64Array): Sizing {
    const sizing = emptySizing(this.model);
    sizing.raises = sizing.raises.map((_, source) => Math.max(0, values[this.headColumns[0][source]]));
    for (const [link, { first, choices }] of this.linkColumns) {
      const shares = values.subarray(first, first + choices.length);
      const { length } = this.model.problem.links[link];
      if (this.isWhole(link)) {
        // A relaxed solution may mix them all the same, and then the widest is safe.
        const size = choices.findLast((_, index) => shares[index] > INTEGER_NOISE)?.size;
        sizing.pipes[link] = size ? wholePipe(size, length) : NO_PIPE;
      } else
        sizing.pipes[link] = pipeOfShares(
          choices.flatMap(({ size }) => size ?? []),
          shares,
          length,
        );
    }
    for (const [pump, columns] of this.pumpColumns) {
      columns.forEach((column, loading) => (sizing.pumpHeads[loading][pump] = Math.max(0, values[column])));
    }
    return sizing;
  }

  /** What a unit more of flow in a link would add to the cost through its head loss, under the first loading. */
  flowPrice(edge: number, { values, duals }: Solution): number {
    const columns = this.linkColumns.get(edge);
    const flow = this.flows[0][edge];
    if (!columns || flow === 0) return 0;
    const loss = columns.choices.reduce((sum, { losses }, index) => sum + losses[0] * values[columns.first + index], 0);
    return (duals[this.energyRows[edge]] * HAZEN_WILLIAMS.flowExponent * loss) / flow / this.costWeight;
  }

  /** A pipe beside an existing one is there for the whole length or not at all, so its choices do not mix. */
  private isWhole(link: number): boolean {
    return this.single || this.model.rules.present[link] === 1;
  }

  private addHeads(nodes: number[]): Int32Array[] {
    const { graph, problem, loadings } = this.model;
    const raises = problem.sources.map(({ raiseCost }) =>
      this.program.addColumn((raiseCost ?? 0) * this.costWeight, 0, raiseCost === undefined ? 0 : Infinity),
    );
    return loadings.map(({ minHead, maxHead }) => {
      const columns = new Int32Array(graph.nodeCount).fill(NONE);
      columns.set(raises);
      for (const node of nodes.slice(graph.sourceCount)) {
        const [lower, upper] = [minHead[node], maxHead[node]];
        columns[node] = this.elastic ? this.addElasticHead(lower, upper) : this.program.addColumn(0, lower, upper);
      }
      return columns;
    });
  }

  private addElasticHead(lower: number, upper: number): number {
    const head = this.program.addColumn(0, -Infinity, Infinity);
    this.program.addRow(lower, Infinity, [head, this.addSlack()], [1, 1]);
    if (upper < Infinity) this.program.addRow(-Infinity, upper, [head, this.addSlack()], [1, -1]);
    return head;
  }

  private addSlack(): number {
    return this.program.addColumn(SHORTFALL_COST, 0, Infinity);
  }

  private addLink(link: number): void {
    const all = linkChoices(
      this.model,
      link,
      this.flows.map((flows) => flows[link]),
    );
    const leastOverload = Math.min(...all.map((choice) => choice.overload));
    const choices = all.filter((choice) => choice.overload <= leastOverload);
    this.overload += leastOverload;

    const integer = this.isWhole(link) && choices.length > 1;
    const columns = choices.map(({ cost }) => this.program.addColumn(cost * this.costWeight, 0, 1, integer));
    this.linkColumns.set(link, { first: columns[0], choices });
    this.program.addRow(1, 1, columns);
    this.flows.forEach((_, loading) => {
      this.addEnergyRow(link, loading, 0, { columns, coefficients: choices.map((choice) => -choice.losses[loading]) });
    });
  }

  private addPump(edge: number, index: number): void {
    const pump = this.model.problem.pumps[index];
    const heads = pump.site && this.addPumpSite(edge, pump.site);
    if (heads) this.pumpColumns.set(index, heads);
    this.flows.forEach((flows, loading) => {
      if (heads) this.addEnergyRow(edge, loading, 0, { columns: [heads[loading]], coefficients: [1] });
      else this.addEnergyRow(edge, loading, -liftAtKnownFlow(pump, Math.max(0, flows[edge])));
    });
  }

  private addPumpSite(edge: number, site: PumpSite): number[] {
    const { problem, loadings } = this.model;
    const power = this.program.addColumn(site.costPerKilowatt * this.costWeight, 0, Infinity);
    return loadings.map(({ hoursPerYear }, loading) => {
      const kilowattsPerMetre = kilowattsDrawn(site, this.flows[loading][edge], 1);
      const energyCost = kilowattsPerMetre * kilowattPresentValue(problem.energy, hoursPerYear);
      const head = this.program.addColumn(energyCost * this.costWeight, 0, site.maxHead ?? Infinity);
      this.program.addRow(0, Infinity, [power, head], [1, -kilowattsPerMetre]);
      return head;
    });
  }

  private addValve(edge: number, valve: Valve): void {
    this.flows.forEach((flows, loading) => {
      const loss = Math.sign(flows[edge]) * Math.abs(valveLoss(valve, flows[edge]));
      const regulates = valve.type === 'PRV' && valve.status === undefined;
      const throttle = regulates ? [this.addThrottle(edge, loading, valve.setting ?? 0)] : [];
      this.addEnergyRow(edge, loading, loss, { columns: throttle, coefficients: throttle.map(() => -1) });
    });
  }

  /** A reducing valve either holds its outlet at the setting, or stands wide open below it. */
  private addThrottle(edge: number, loading: number, setting: number): number {
    const { graph, problem, loadings } = this.model;
    const outlet = this.headColumns[loading][graph.to[edge]];
    const setHead = problem.junctions[graph.to[edge] - graph.sourceCount].elevation + setting;
    const throttle = this.program.addColumn(0, 0, Infinity);
    this.program.addRow(-Infinity, setHead, this.elastic ? [outlet, this.addSlack()] : [outlet], [1, -1]);
    // Needless throttling only understates heads, which matters only to a maximum.
    if (this.elastic || !loadings[loading].maxHead.some(Number.isFinite)) return throttle;
    const holds = this.program.addColumn(0, 0, 1, true);
    this.program.addRow(-Infinity, 0, [throttle, holds], [1, -LARGEST_VALVE_LOSS]);
    this.program.addRow(setHead - LARGEST_VALVE_LOSS, Infinity, [outlet, holds], [1, -LARGEST_VALVE_LOSS]);
    return throttle;
  }

  /** Head at `from`, less head at `to`, plus the terms, equals the known loss. */
  private addEnergyRow(edge: number, loading: number, loss: number, terms?: Terms): void {
    const { graph, problem, rules } = this.model;
    const [from, to] = [graph.from[edge], graph.to[edge]];
    const level = (node: number): number => (node < graph.sourceCount ? problem.sources[node].head : 0);
    const columns = [this.headColumns[loading][from], this.headColumns[loading][to], ...(terms?.columns ?? [])];
    const coefficients = [1, -1, ...(terms?.coefficients ?? [])];
    const closesLoop = !this.inForest[edge];
    if (this.elastic && closesLoop) {
      columns.push(this.addSlack(), this.addSlack());
      coefficients.push(1, -1);
    }
    const balance = loss - level(from) + level(to);
    const shutWay = closesLoop && this.flows[loading][edge] === 0 ? rules.oneWay[edge] : 0;
    const [least, most] = [shutWay > 0 ? -Infinity : balance, shutWay < 0 ? Infinity : balance];
    const row = this.program.addRow(least, most, columns, coefficients);
    if (loading === 0) this.energyRows[edge] = row;
  }
}
