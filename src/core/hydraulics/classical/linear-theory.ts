// Wood and Charles's linear theory, equation 1.13 of the thesis: each pipe is a straight line through no flow and its last
// flow. Successive answers swing about the solution, so the next line goes through their mean. Undefined if it fails.
import { HeadMatrix } from '../newton/head-matrix.js';
import type { Solution } from '../solution.js';
import { ENERGY_TOLERANCE, solutionOf, type PipeNetwork } from './pipe-network.js';

const MOST_ITERATIONS = 500;
const START_FLOW = 0.01;

export function solveByLinearTheory(network: PipeNetwork, demand: Float64Array): Solution | undefined {
  const { model, pipes, startHeads } = network;
  const { from, to, edgeCount } = model.graph;
  const included = new Uint8Array(edgeCount);
  for (const { link } of pipes) included[link] = 1;
  const matrix = new HeadMatrix(model.graph, included);
  const heads = startHeads.slice();
  const across = (values: Float64Array, pipe: number): number =>
    values[from[pipes[pipe].link]] - values[to[pipes[pipe].link]];
  let points = new Float64Array(pipes.length).fill(START_FLOW);

  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const conductances = points.map((flow, pipe) => 1 / pipes[pipe].resistance(flow));
    const before = conductances.map((conductance, pipe) => conductance * across(heads, pipe));
    const steps = demand.map((flow) => -flow);
    matrix.conductances.fill(0);
    pipes.forEach(({ link }, pipe) => {
      matrix.conductances[matrix.slots[link]] += conductances[pipe];
      steps[from[link]] -= before[pipe];
      steps[to[link]] += before[pipe];
    });
    matrix.factorise();
    matrix.solve(steps);
    steps.forEach((step, node) => (heads[node] += step));

    const flows = before.map((flow, pipe) => flow + conductances[pipe] * across(steps, pipe));
    const fits = (flow: number, pipe: number): boolean =>
      Math.abs(flow * pipes[pipe].resistance(flow) - across(heads, pipe)) <= ENERGY_TOLERANCE;
    if (flows.every(fits)) return solutionOf(network, demand, heads, flows);
    points = iteration === 0 ? flows : points.map((flow, pipe) => (flow + flows[pipe]) / 2);
  }
  return undefined;
}
