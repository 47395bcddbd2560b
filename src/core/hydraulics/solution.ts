// A solver's solution by index, and the hydraulic state that users see of it.
import type { HydraulicState } from '../network/hydraulic-state.js';
import type { NodeLoading } from '../network/loadings.js';
import type { Model } from '../network/model.js';
import { laidAlong, type LaidSegment, type Plan, type Segment } from '../network/plan.js';
import { pipeArea } from './head-loss.js';

/** What every solver finds, by the model's indices. */
export interface Solution {
  /** By node; NaN where no source reaches. */
  heads: Float64Array;
  /** By node: what it draws, emitter included. */
  delivered: Float64Array;
  /** By edge, through all of its pipes. */
  flows: Float64Array;
  /** By link. */
  newPipeFlows: Float64Array;
  standbyFlows: Float64Array;
}

export function emptySolution({ graph }: Model): Solution {
  return {
    heads: new Float64Array(graph.nodeCount).fill(NaN),
    delivered: new Float64Array(graph.nodeCount),
    flows: new Float64Array(graph.edgeCount),
    newPipeFlows: new Float64Array(graph.linkCount),
    standbyFlows: new Float64Array(graph.linkCount),
  };
}

/** The pipes along one link; each is empty where there is none. */
export interface LinkPipes {
  existing: Segment[];
  laid: LaidSegment[];
  standby: Segment[];
}

/** By link. */
export function pipesOf({ problem }: Model, plan: Plan): LinkPipes[] {
  const planned = new Map(plan.links.map((link) => [link.id, link]));
  return problem.links.map(({ id, existing, length }) => ({
    existing: existing && !planned.get(id)?.renewal ? [{ ...existing, length }] : [],
    laid: laidAlong(planned.get(id)),
    standby: planned.get(id)?.standbySegments ?? [],
  }));
}

/** Every segment along a link, with the flow in it. */
export function segmentFlows(pipes: LinkPipes, solution: Solution, link: number): { size: Segment; flow: number }[] {
  const [laid, standby] = [solution.newPipeFlows[link], solution.standbyFlows[link]];
  return [
    ...pipes.existing.map((size) => ({ size, flow: solution.flows[link] - laid - standby })),
    ...pipes.laid.map((size) => ({ size, flow: laid })),
    ...pipes.standby.map((size) => ({ size, flow: standby })),
  ];
}

/** By pump site's id: the head that the plan has it add under a loading. */
export function siteHeads({ problem }: Model, plan: Plan, loadingId: string): Map<string, number> {
  const heads = new Map(problem.pumps.filter((pump) => pump.site).map((pump) => [pump.id, 0]));
  for (const { id, duties } of plan.pumps) {
    const duty = duties.find((entry) => entry.loadingId === loadingId);
    if (duty && heads.has(id)) heads.set(id, duty.head);
  }
  return heads;
}

export function stateOf(model: Model, pipes: LinkPipes[], loading: NodeLoading, solution: Solution): HydraulicState {
  const { problem, graph } = model;
  const { heads, flows, delivered } = solution;
  const outflows = new Float64Array(graph.nodeCount);
  flows.forEach((flow, edge) => {
    outflows[graph.from[edge]] += flow;
    outflows[graph.to[edge]] -= flow;
  });
  return {
    loadingId: loading.id,
    sources: problem.sources.map(({ id }, node) => ({ id, head: heads[node], outflow: outflows[node] })),
    junctions: problem.junctions.flatMap(({ id, elevation }, index) => {
      const node = graph.sourceCount + index;
      const head = heads[node];
      if (Number.isNaN(head)) return [];
      const state = { id, demand: delivered[node], head, pressure: head - elevation };
      return loading.minHead[node] === -Infinity ? state : { ...state, margin: head - loading.minHead[node] };
    }),
    links: graph.edges.flatMap(({ id }, edge) => {
      const velocity = velocityIn(model, pipes, solution, edge);
      if (velocity === undefined) return [];
      return { id, flow: flows[edge], velocity, headLoss: heads[graph.from[edge]] - heads[graph.to[edge]] || 0 };
    }),
  };
}

/** Undefined in a link that is not built. */
function velocityIn(model: Model, pipes: LinkPipes[], solution: Solution, edge: number): number | undefined {
  const { pumps, valves } = model.problem;
  if (edge >= pipes.length) {
    const valve = edge - pipes.length - pumps.length;
    return valve < 0 ? 0 : Math.abs(solution.flows[edge]) / pipeArea(valves[valve].diameter);
  }
  const segments = segmentFlows(pipes[edge], solution, edge);
  if (segments.length === 0) return undefined;
  return Math.max(...segments.map(({ size, flow }) => Math.abs(flow) / pipeArea(size.diameter)));
}
