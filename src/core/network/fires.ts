// The hydrants of a problem, and the loading on top of which each one's fire is drawn.
import type { Graph } from '../graph/graph.js';
import type { NodeLoading } from './loadings.js';
import { everDraws } from './patterns.js';
import type { Fire, Junction, Problem } from './problem.js';

/** The demands and limits that hold during any fire. */
export interface FireLoading extends NodeLoading {
  /** By node: what its fire draws, or 0 where it is no hydrant. */
  flows: Float64Array;
  /** By node: the head that gives the fire's minimum pressure. */
  residualHeads: Float64Array;
}

export function fireFlowAt(junction: Junction, { flow }: Fire, demand: number): number {
  return junction.fireFlow ?? (demand > 0 || (everDraws(junction) && !junction.emitter) ? flow : 0);
}

export function fireLoadingOf({ fire, junctions }: Problem, graph: Graph, first: NodeLoading): FireLoading | undefined {
  if (!fire) return undefined;
  const flows = new Float64Array(graph.nodeCount);
  const residualHeads = new Float64Array(graph.nodeCount).fill(-Infinity);
  junctions.forEach((junction, index) => {
    const node = graph.sourceCount + index;
    flows[node] = fireFlowAt(junction, fire, first.demand[node]);
    residualHeads[node] = junction.elevation + fire.minPressure;
  });
  return {
    ...first,
    flows,
    residualHeads,
    minHead: residualHeads.map((head, node) => (first.demand[node] > 0 ? head : -Infinity)),
    maxHead: first.maxHead.map(() => Infinity),
    maxVelocity: fire.maxVelocity ?? Infinity,
    maxGradient: fire.maxGradient ?? Infinity,
  };
}

/** By node index. */
export function hydrantsOf(fire: FireLoading | undefined): number[] {
  return fire ? [...fire.flows.keys()].filter((node) => fire.flows[node] > 0) : [];
}

/** The hydrant keeps the fire's pressure too, whether or not it has demand of its own. */
export function withFireAt(fire: FireLoading, hydrant: number, flow = fire.flows[hydrant]): NodeLoading {
  const [demand, minHead] = [fire.demand.slice(), fire.minHead.slice()];
  demand[hydrant] += flow;
  minHead[hydrant] = fire.residualHeads[hydrant];
  return { ...fire, demand, minHead };
}
