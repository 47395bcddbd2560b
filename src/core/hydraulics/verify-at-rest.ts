// The verdict on a plan's pipe classes and, where the problem has zones, its maximum pressures, with nothing drawn.
import { indexOf } from '../graph/graph.js';
import type { HydraulicState, RestCheck, Violation } from '../network/hydraulic-state.js';
import type { Model } from '../network/model.js';
import { hasRatings, ratingOf } from '../network/pipe-classes.js';
import type { Plan } from '../network/plan.js';
import type { Problem } from '../network/problem.js';
import { pipesOf } from './solution.js';
import { linkPressures, staticHeads } from './static-heads.js';

/** In metres. */
const TOLERANCE = 0.001;

export function isCheckedAtRest(problem: Problem): boolean {
  return hasRatings(problem) || problem.pressureZones !== undefined;
}

/** By node: the least of its maximum heads under the loadings. */
export function ceilingsOf({ loadings }: Model): Float64Array {
  return loadings[0].maxHead.map((_, node) =>
    loadings.reduce((least, { maxHead }) => Math.min(least, maxHead[node]), Infinity),
  );
}

/** By node, in the network that the plan builds. */
export function headsAtRest(model: Model, plan: Plan): Float64Array {
  const pipes = pipesOf(model, plan);
  return staticHeads(
    model.problem,
    model.graph,
    plan,
    (link) => pipes[link].existing.length + pipes[link].laid.length > 0,
  );
}

/** The model has the plan's reducers among its valves. An inflow can lift a head in `states` above that at rest. */
export function verifyAtRest(
  model: Model,
  plan: Plan,
  states: HydraulicState[],
): { check?: RestCheck; violations: Violation[] } {
  const { problem, graph, loadings } = model;
  if (!isCheckedAtRest(problem)) return { violations: [] };
  const heads = headsAtRest(model, plan);
  for (const { id, head } of states.flatMap((state) => state.junctions)) {
    const node = indexOf(graph.nodeIndex, id);
    if (head > heads[node] + TOLERANCE) heads[node] = head;
  }
  const violations: Violation[] = [];
  const exceed = (node: number, amount: number, linkId?: string): void => {
    const [id, loadingId] = [graph.nodeIds[node], loadings[0].id];
    if (amount > TOLERANCE)
      violations.push({ kind: 'MAX_PRESSURE', id, loadingId, amount, atRest: true, ...(linkId && { linkId }) });
  };

  if (problem.pressureZones) ceilingsOf(model).forEach((ceiling, node) => exceed(node, heads[node] - ceiling));
  const pressures = linkPressures(problem, graph, heads);
  const levelOf = (node: number): number =>
    node < graph.sourceCount ? Infinity : problem.junctions[node - graph.sourceCount].elevation;
  const check: RestCheck = { includesMaxPressure: problem.pressureZones !== undefined };
  pipesOf(model, plan).forEach(({ laid, standby }, link) => {
    const margin = Math.min(...[...laid, ...standby].map(ratingOf)) - pressures[link];
    const [linkId, from, to] = [problem.links[link].id, graph.from[link], graph.to[link]];
    exceed(levelOf(from) < levelOf(to) ? from : to, -margin, linkId);
    if (margin < (check.tightestClass?.margin ?? Infinity))
      check.tightestClass = { linkId, pressure: pressures[link], margin };
  });
  return { check, violations };
}
