// The LP gradient method (section 2.4.1.2 b): the duals of the sizing LP say how its cost changes with each loop's flow.
import { flagsOf, forestEdges, forestOf } from '../graph/forests.js';
import { NONE, otherEnd, type Forest } from '../graph/graph.js';
import type { Model } from '../network/model.js';
import { continuityFlows } from '../sizing/tree-flows.js';
import { priceAtFlows, type PricedLayout, type PricingSettings } from '../sizing/tree-lp.js';
import { dot, QuasiNewton } from './quasi-newton.js';

const MOST_STEPS = 60;
const MOST_HALVINGS = 12;
/** Shares of the total demand: the first step tried, and the step too small to matter. */
const FIRST_STEP = 0.05;
const LEAST_STEP = 1e-5;

/** Moves flow round the loops, and between the sources, until the cost stops falling. For one loading. */
export async function improveLoopFlows(
  model: Model,
  edges: number[],
  start: PricedLayout,
  settings: PricingSettings,
): Promise<PricedLayout> {
  const { graph, loadings } = model;
  const forest = forestOf(graph, edges);
  const inForest = flagsOf(forestEdges(forest), graph);
  const chords = edges.filter((edge) => !inForest[edge] && forest.depth[graph.from[edge]] !== NONE);
  const totalDemand = loadings[0].demand.reduce((sum, flow) => sum + Math.abs(flow), 0);
  const method = new QuasiNewton();

  const stepFrom = async (current: PricedLayout, direction: number[]): Promise<PricedLayout | undefined> => {
    const length = Math.sqrt(dot(direction, direction)) / totalDemand;
    let scale = method.hasMemory ? Math.min(1, (4 * FIRST_STEP) / length) : FIRST_STEP / length;
    for (let halving = 0; halving < MOST_HALVINGS && scale * length > LEAST_STEP; halving++, scale /= 2) {
      const loopFlows = chords.map((edge, loop): [number, number] => [
        edge,
        current.flows[0][edge] + scale * direction[loop],
      ]);
      const flows = [continuityFlows(graph, forest, loadings[0].demand, loopFlows)];
      const next = await priceAtFlows(model, edges, flows, { ...settings, basis: current.basis });
      if (!next || isBetter(next, current)) return next;
    }
    return undefined;
  };

  let current = start;
  for (let step = 0; step < MOST_STEPS && !settings.budget?.isSpent(); step++) {
    const point = chords.map((edge) => current.flows[0][edge]);
    const next = await stepFrom(current, method.directionAt(point, loopGradient(model, forest, chords, current)));
    if (next) current = next;
    // The cost has kinks, at which remembered curvature misleads: try once more straight downhill.
    else if (method.hasMemory) method.forget();
    else break;
  }
  return current;
}

const LEAST_GAIN = 1e-9;

/** Strictly, so that a search cannot cycle among equals. */
export function isBetter(a: Pick<PricedLayout, 'feasible' | 'merit'>, b: typeof a): boolean {
  return a.feasible === b.feasible ? a.merit < b.merit * (1 - LEAST_GAIN) : a.feasible;
}

function loopGradient({ graph }: Model, forest: Forest, chords: number[], priced: PricedLayout): number[] {
  // What it costs to bring a unit more of water to each node from its source.
  const delivery = new Float64Array(graph.nodeCount);
  for (const node of forest.order.slice(graph.sourceCount)) {
    const edge = forest.parentEdge[node];
    const direction = graph.to[edge] === node ? 1 : -1;
    delivery[node] = delivery[otherEnd(graph, edge, node)] + direction * priced.flowPrice(edge);
  }
  return chords.map((edge) => delivery[graph.from[edge]] + priced.flowPrice(edge) - delivery[graph.to[edge]]);
}
