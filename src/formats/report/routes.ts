// The routes that get a long section, each from a source along the largest flows, with the heads on the way. In SI.
import { indexOf, NONE, otherEnd, type Graph } from '../../core/graph/graph.js';
import { shortestPaths } from '../../core/graph/shortest-paths.js';
import type { Design } from '../../core/network/design.js';
import type { HydraulicState } from '../../core/network/hydraulic-state.js';
import { laidAlong, type Segment } from '../../core/network/plan.js';
import type { Problem } from '../../core/network/problem.js';
import type { ReducerKind } from '../../core/network/reducers.js';
import { graphOf } from '../../core/network/topology.js';
import { quoted } from '../../core/network/validation/place.js';

const MOST_ROUTES = 6;
/** A further route must add this share of the longest one's length. */
const LEAST_GAIN = 0.25;
/** In cubic metres a second. */
const NO_FLOW = 1e-7;

export interface Station {
  id: string;
  distance: number;
  head: number;
  /** Absent at a source, but for the floor of a tank. */
  ground?: number;
  pressure?: number;
  margin?: number;
}

/** A length of one size, or a pump or a valve, which has no length. */
export interface Reach {
  edgeId: string;
  /** Each at its start and at its end. */
  distances: [number, number];
  heads: [number, number];
  /** Of the pipes that lie side by side, with whether each is part of the works. */
  pipes: { diameter: number; isNew: boolean }[];
  /** Of the pump, valve or tank at its start. */
  fitting?: string;
}

export interface Route {
  why: string;
  stations: Station[];
  reaches: Reach[];
}

const byId = <T extends { id: string }>(entries: T[]): Map<string, T> =>
  new Map(entries.map((entry) => [entry.id, entry]));

/** To the tightest junction, to the farthest, and then those that add the most pipe of the works. */
export function routesOf(problem: Problem, design: Design, state: HydraulicState): Route[] {
  const graph = graphOf(problem);
  const [flows, planned] = [byId(state.links), byId(design.links)];
  const weight = (edge: number, node: number): number => {
    const flow = (flows.get(graph.edges[edge].id)?.flow ?? NaN) * (graph.from[edge] === node ? 1 : -1);
    if (flow > NO_FLOW) return 1 / flow;
    // A dead end has still water; a shut pipe or an idle pump passes no head.
    return flow >= -NO_FLOW && edge < graph.linkCount && !problem.links[edge].closed ? 1e3 / NO_FLOW : Infinity;
  };
  const { order, parentEdge } = shortestPaths(
    graph,
    weight,
    problem.sources.map((_, source) => source),
  );
  const edgesTo = (end: number): number[] => {
    const edges = [];
    for (let node = end; parentEdge[node] !== NONE; node = otherEnd(graph, parentEdge[node], node))
      edges.push(parentEdge[node]);
    return edges.reverse();
  };
  const farthestBy = (counts: (edge: number) => boolean): [node: number, length: number] => {
    const lengths = new Float64Array(graph.nodeCount);
    for (const node of order.slice(graph.sourceCount)) {
      const edge = parentEdge[node];
      lengths[node] = lengths[otherEnd(graph, edge, node)] + (counts(edge) ? (problem.links.at(edge)?.length ?? 0) : 0);
    }
    const node = order.reduce((best, each) => (lengths[each] > lengths[best] ? each : best));
    return [node, lengths[node]];
  };

  const [routes, drawn] = [[] as { end: number; why: string }[], new Set<number>()];
  const add = (end: number, why: string): void => {
    const edges = edgesTo(end);
    if (edges.every((edge) => drawn.has(edge)) || !edges.some((edge) => edge < graph.linkCount)) return;
    for (const edge of edges) drawn.add(edge);
    // A route that this one carries on needs no page of its own.
    const passed = routes.findIndex((route) => edges.includes(parentEdge[route.end]));
    if (passed < 0) routes.push({ end, why });
    else routes[passed] = { end, why: `${routes[passed].why} ${why}` };
  };
  const reached = state.junctions.filter(({ id }) => parentEdge[indexOf(graph.nodeIndex, id)] !== NONE);
  const drawing = reached.filter(({ demand }) => demand > 0);
  const tightest = drawing.toSorted((a, b) => (a.margin ?? Infinity) - (b.margin ?? Infinity) || 0).at(0);
  if (tightest)
    add(
      indexOf(graph.nodeIndex, tightest.id),
      `Of those that draw water, junction ${quoted(tightest.id)} has the least pressure to spare.`,
    );
  const [farthest, longest] = farthestBy(() => true);
  add(
    farthest,
    `Junction ${quoted(graph.nodeIds[farthest])} is the farthest from its source, along the largest flows.`,
  );
  const isWorks = (edge: number): boolean => laidAlong(planned.get(graph.edges[edge].id)).length > 0;
  for (let count = routes.length; count < MOST_ROUTES; count++) {
    const [end, gain] = farthestBy((edge) => isWorks(edge) && !drawn.has(edge));
    if (gain > LEAST_GAIN * longest) add(end, 'This route has the most new pipe that no earlier section shows.');
  }
  return routes.map(({ end, why }) => ({ why, ...profileOf({ problem, design, state, graph }, edgesTo(end), end) }));
}

interface Solved {
  problem: Problem;
  design: Design;
  state: HydraulicState;
  graph: Graph;
}

function profileOf({ problem, design, state, graph }: Solved, edges: number[], end: number): Omit<Route, 'why'> {
  const [planned, junctions, sources] = [byId(design.links), byId(state.junctions), byId(state.sources)];
  const flows = byId(state.links);
  const stationAt = (node: number, distance: number): Station => {
    const id = graph.nodeIds[node];
    if (node < graph.sourceCount) {
      const { head, tank } = problem.sources[node];
      return { id, distance, head: sources.get(id)?.head ?? head, ground: tank?.elevation };
    }
    const { head = NaN, pressure, margin } = junctions.get(id) ?? {};
    return { id, distance, head, pressure, margin, ground: problem.junctions[node - graph.sourceCount].elevation };
  };

  let node = edges.reduceRight((later, edge) => otherEnd(graph, edge, later), end);
  const [stations, reaches] = [[stationAt(node, 0)], [] as Reach[]];
  for (const edge of edges) {
    const [{ id: edgeId }, link, start] = [graph.edges[edge], problem.links.at(edge), stations[stations.length - 1]];
    const isForwards = graph.from[edge] === node;
    node = otherEnd(graph, edge, node);
    const finish = stationAt(node, start.distance + (link?.length ?? 0));
    stations.push(finish);
    const tank = design.tanks?.find(({ junction, outlets }) => junction === start.id && outlets.includes(edgeId));
    let [distance, head] = [start.distance, tank ? (start.ground ?? 0) + tank.height : start.head];
    if (!link) {
      const kind = problem.valves[edge - graph.linkCount - problem.pumps.length]?.type ?? 'Pump';
      const fitting = `${kind} ${edgeId}`;
      reaches.push({ edgeId, distances: [distance, distance], heads: [head, finish.head], pipes: [], fitting });
      continue;
    }
    // A link's head loss is that of its pipe alone, without a reducer at either end.
    const loss = Math.abs(flows.get(edgeId)?.headLoss ?? 0);
    const [first, last] = [start, finish].map(({ id }) =>
      design.reducers?.find((each) => each.linkId === edgeId && each.junctionId === id),
    );
    const step = (kind: ReducerKind, at: number, heads: Reach['heads']): Reach => ({
      edgeId,
      distances: [at, at],
      heads,
      pipes: [],
      fitting: kind === 'BREAK_TANK' ? 'BPT' : 'PRV',
    });
    if (first) {
      const after = last ? Math.min(head, (start.ground ?? 0) + first.setting) : finish.head + loss;
      reaches.push(step(first.kind, distance, [head, after]));
      head = after;
    }
    const arriving = last ? head - loss : finish.head;
    const plan = planned.get(edgeId);
    const kept = link.existing && !plan?.renewal ? link.existing : undefined;
    const laid = laidAlong(plan);
    const run: Segment[] = laid.length > 0 || !kept ? laid : [{ ...kept, length: link.length }];
    // The loss along a link is shared among its sizes nearly as under any law of friction.
    const resistance = ({ length, diameter }: Segment): number => length / diameter ** 4.87;
    const lossPer = (head - arriving) / run.reduce((sum, segment) => sum + resistance(segment), 0);
    (isForwards ? run : run.toReversed()).forEach((segment, at) => {
      const [before, above] = [distance, head];
      [distance, head] = [distance + segment.length, head - lossPer * resistance(segment)];
      const pipes = [
        ...(kept ? [{ diameter: kept.diameter, isNew: false }] : []),
        ...(laid.length > 0 ? [{ diameter: segment.diameter, isNew: true }] : []),
      ];
      const fitting = tank && at === 0 ? 'New tank' : undefined;
      reaches.push({ edgeId, distances: [before, distance], heads: [above, head], pipes, fitting });
    });
    if (last) reaches.push(step(last.kind, distance, [arriving, finish.head]));
  }
  return { stations, reaches };
}
