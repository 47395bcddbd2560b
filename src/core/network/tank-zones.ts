// A problem with new tanks as an ordinary one: each is a demand on the mains that fill it, and a source for its outlets.
import { indexOf, walk } from '../graph/graph.js';
import { laidAlong, type Plan } from './plan.js';
import type { Edge, Junction, Problem, Source } from './problem.js';
import { peakingOf, type PlannedTank, type Storage } from './storage.js';
import { graphOf } from './topology.js';
import { idMaker } from './unused-id.js';

export interface TankZone extends PlannedTank {
  /** Its own junction, and then all that its outlets reach. */
  junctionIds: string[];
  /** Their daily mean. */
  demand: number;
}

/** In the order of the plan's tanks. */
export function tankZonesOf(problem: Problem, plan: Pick<Plan, 'links' | 'tanks'>): TankZone[] {
  const { tanks = [] } = plan;
  const graph = graphOf(problem);
  const laid = new Set(plan.links.filter((link) => laidAlong(link).length > 0).map(({ id }) => id));
  const isBuilt = (edge: number): boolean =>
    edge >= graph.linkCount || problem.links[edge].existing !== undefined || laid.has(graph.edges[edge].id);
  const sites = tanks.map(({ junction }) => indexOf(graph.nodeIndex, junction));
  const outletsAt = new Map(tanks.map(({ outlets }, tank) => [sites[tank], new Set(outlets)]));
  const { order, parentEdge } = walk(
    graph,
    (edge, node) =>
      isBuilt(edge) &&
      !problem.links.at(edge)?.closed &&
      Math.min(graph.from[edge], graph.to[edge]) >= graph.sourceCount &&
      (outletsAt.get(node)?.has(graph.edges[edge].id) ?? true),
    sites,
  );
  const zones = tanks.map((tank): TankZone => ({ ...tank, junctionIds: [], demand: 0 }));
  const zoneAt = new Map(sites.map((node, tank) => [node, zones[tank]]));
  for (const node of order) {
    const edge = parentEdge[node];
    const zone = zoneAt.get(node) ?? zoneAt.get(graph.from[edge]) ?? zoneAt.get(graph.to[edge]);
    if (!zone) continue;
    zoneAt.set(node, zone);
    zone.junctionIds.push(graph.nodeIds[node]);
    zone.demand += problem.junctions[node - graph.sourceCount].demand;
  }
  return zones;
}

/**
 * The steady state in which the plan's tanks are both filled and drawn from, without `storage`. Tanks that have outlets
 * follow the problem's own sources, in order. A problem without storage, or a plan without tanks, comes back as it is.
 */
export function withTanksApart(problem: Problem, plan: Pick<Plan, 'links' | 'tanks'>): Problem {
  return problem.storage && plan.tanks ? withZones(problem, problem.storage, tankZonesOf(problem, plan)) : problem;
}

export function withZones(problem: Problem, { fillHours, drawHours }: Storage, zones: TankZone[]): Problem {
  const tankAt = new Map(zones.map((zone) => [zone.junction, zone]));
  const junctionAt = new Map(problem.junctions.map((junction) => [junction.id, junction]));
  const unusedId = idMaker([...problem.sources, ...problem.junctions]);
  const sourceAt = new Map<string, Source>();
  for (const { junction, height, outlets } of zones) {
    const { elevation = 0, x, y } = junctionAt.get(junction) ?? {};
    if (outlets.length > 0)
      sourceAt.set(junction, { id: unusedId(`${junction}_tank`), head: elevation + height, x, y });
  }
  const end = (edge: Edge, node: string): string =>
    (tankAt.get(node)?.outlets.includes(edge.id) ? sourceAt.get(node)?.id : undefined) ?? node;
  const rejoined = <Kind extends Edge>(edge: Kind): Kind => ({
    ...edge,
    from: end(edge, edge.from),
    to: end(edge, edge.to),
  });
  const atPeak = (junction: Junction): Junction => {
    const tank = tankAt.get(junction.id);
    if (!tank) return { ...junction, demand: junction.demand * peakingOf(drawHours) };
    const minPressure = spareAbove(junction, problem) + tank.height;
    return { ...junction, demand: tank.demand * peakingOf(fillHours), minPressure };
  };
  return {
    ...problem,
    storage: undefined,
    sources: [...problem.sources, ...sourceAt.values()],
    junctions: problem.junctions.map((junction) => ({ ...atPeak(junction), tank: undefined })),
    links: problem.links.map(rejoined),
    pumps: problem.pumps.map(rejoined),
    valves: problem.valves.map(rejoined),
  };
}

/** The pressure with which a main must arrive above the floor of a tank at this junction. None would never fill it. */
export function spareAbove({ minPressure = 0 }: Junction, { limits }: Problem): number {
  return minPressure > 0 ? minPressure : (limits?.minPressure ?? 0);
}
