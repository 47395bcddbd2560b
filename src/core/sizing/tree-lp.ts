// The least cost of a layout at known flows, from HiGHS.
import { forestOf } from '../graph/forests.js';
import { flowLimitOf } from '../hydraulics/pump-curve.js';
import type { Model } from '../network/model.js';
import { Budget } from '../search/budget.js';
import { costOf, costScale, type Flows } from './cost.js';
import { FixedFlowProgram } from './fixed-flow-program.js';
import type { Basis } from './linear-program.js';
import type { Sizing } from './sizing.js';
import { continuityFlows, FLOW_NOISE, suppliesOf } from './tree-flows.js';

export interface PricingSettings {
  /** One size a link, which makes it an integer program. */
  single?: boolean;
  /** Lets integer choices be divided, and rounds them up: quick, but neither cheapest nor sure to be feasible. */
  relaxed?: boolean;
  budget?: Budget;
  basis?: Basis;
}

export interface PricedLayout {
  feasible: boolean;
  /** `Infinity` where infeasible. */
  cost: number;
  /** The cost plus a penalty for what is not met, which ranks infeasible layouts too. */
  merit: number;
  /** The cheapest; where infeasible, the nearest to feasible. */
  sizing: Sizing;
  /** No sizing at these flows is cheaper. */
  optimal: boolean;
  flows: Flows;
  /** From the duals: what a unit more of flow in the edge would add to the merit, under the first loading. */
  flowPrice(edge: number): number;
  basis?: Basis;
}

/** Integer programs end here, so that the result does not depend on the machine's speed. */
const NODE_LIMIT = 2000;

/** Sizes a forest with one source a tree. Undefined only where the budget ran out. */
export function priceTree(model: Model, tree: number[], settings?: PricingSettings): Promise<PricedLayout | undefined> {
  const forest = forestOf(model.graph, tree);
  const flows = model.loadings.map(({ demand }) => continuityFlows(model.graph, forest, demand));
  return priceAtFlows(model, tree, flows, settings);
}

/** Sizes any set of edges so that they carry exactly these flows. Undefined only where the budget ran out. */
export async function priceAtFlows(
  model: Model,
  edges: number[],
  flows: Flows,
  settings: PricingSettings = {},
): Promise<PricedLayout | undefined> {
  const { budget = new Budget(), basis, relaxed, single = false } = settings;
  for (const elastic of [false, true]) {
    const built = new FixedFlowProgram(model, edges, flows, single, elastic);
    const solution = await built.program.solve({ budget, basis, relaxed, nodeLimit: NODE_LIMIT });
    if (!solution && budget.isSpent()) return undefined;
    if (!solution) continue;

    const sizing = built.sizingAt(solution.values);
    const flowFaults = built.overload + misdirectedFlow(model, edges, flows);
    const feasible = !elastic && flowFaults === 0;
    const cost = costOf(model, sizing, flows).total;
    return {
      feasible,
      cost: feasible ? cost : Infinity,
      merit: feasible ? cost : solution.objective / built.costWeight + flowFaults * costScale(model),
      sizing,
      optimal: solution.optimal,
      flows,
      flowPrice: (edge) => built.flowPrice(edge, solution),
      basis: solution.basis,
    };
  }
  throw new Error('HiGHS found no solution to a program that always has one.');
}

/** Flow that runs back through a one-way edge or beyond a flow valve's setting or a supply cap, as a percentage of the demand. */
function misdirectedFlow({ graph, problem, rules, loadings }: Model, edges: number[], flows: Flows): number {
  return loadings.reduce((sum, { demand }, loading) => {
    const backward = edges.map((edge) => -rules.oneWay[edge] * flows[loading][edge]);
    const firstValve = graph.edgeCount - problem.valves.length;
    const held = problem.valves.map((valve, index) => flows[loading][firstValve + index] - flowLimitOf(valve));
    const excess = suppliesOf(graph, flows[loading]).map(
      (supply, source) => supply - (problem.sources[source].maxSupply ?? Infinity),
    );
    const misdirected = [...backward, ...held, ...excess].reduce(
      (total, flow) => total + (flow > FLOW_NOISE ? flow : 0),
      0,
    );
    return misdirected === 0
      ? sum
      : sum + (100 * misdirected) / demand.reduce((total, flow) => total + Math.abs(flow), 0);
  }, 0);
}
