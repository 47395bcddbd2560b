// The design of a restated problem as one of the user's, with its classes, reducers and zones, and the verdict at rest.
import { DisjointSets } from '../../graph/disjoint-sets.js';
import { indexOf } from '../../graph/graph.js';
import { ceilingsOf, headsAtRest, verifyAtRest } from '../../hydraulics/verify-at-rest.js';
import { verifyPlan } from '../../hydraulics/verify.js';
import type { Design, DesignedLink, UnprotectedLink } from '../../network/design.js';
import type { Violation } from '../../network/hydraulic-state.js';
import { modelOf, type Model } from '../../network/model.js';
import { classOf, isSameDiameter } from '../../network/pipe-classes.js';
import type { Segment } from '../../network/plan.js';
import type { Problem } from '../../network/problem.js';
import {
  REDUCER_PRICES,
  withReducers,
  type DesignedReducer,
  type PlannedReducer,
  type PressureZone,
} from '../../network/reducers.js';
import { Exposure } from '../../reliability/exposure.js';
import type { Ground } from './ground.js';

/** In metres. */
const SAME_HEAD = 1e-4;

export interface Judged {
  /** It stands only where there are no violations. */
  design: Design;
  violations: Violation[];
}

export async function judgedAsGiven(
  problem: Problem,
  ground: Ground,
  stated: Problem,
  planned: PlannedReducer[],
  found: Design,
): Promise<Judged> {
  const links = withClasses(stated, found.links);
  const built = new Set<string | undefined>(links.map(({ id }) => id));
  const onLinks = planned.filter(({ linkId }) => built.has(linkId));
  const sources = problem.sources.map(({ id, head: before, raiseCost = 0 }, source) => {
    const { head } = found.sources[source];
    const raise = stated.sources[source].head - before + found.sources[source].raise;
    return { id, head, raise, cost: raise * raiseCost };
  });
  const sourceRaising = sources.reduce((sum, { cost }) => sum + cost, 0);
  const cost = { ...found.cost, sourceRaising, total: found.cost.total - found.cost.sourceRaising + sourceRaising };
  const design: Design = {
    ...found,
    links,
    sources,
    cost,
    redundancy: { ...found.redundancy, unprotectedLinks: exceptionsOf(ground, found) },
  };
  const model = modelOf(withReducers(problem, { links, reducers: onLinks }));
  if (!problem.pressureZones) {
    const { check: atRest, violations } = verifyAtRest(model, design, design.states);
    return { design: { ...design, verification: { ...design.verification, ...(atRest && { atRest }) } }, violations };
  }

  const heads = headsAtRest(model, design);
  const reducers = priced(model, heads, [...onLinks, ...serviceValves(model, ground, heads)]);
  const price = reducers.reduce((sum, reducer) => sum + reducer.cost, 0);
  const { verification, states } = await verifyPlan(problem, { ...design, reducers });
  return {
    design: {
      ...design,
      reducers,
      zones: zonesOf(model, built, heads, ground),
      cost: { ...cost, reducers: price, total: cost.total + price },
      states,
      verification: { ...verification, ...(found.verification.fire && { fire: found.verification.fire }) },
    },
    violations: verification.violations,
  };
}

function withClasses({ links }: Problem, designed: DesignedLink[]): DesignedLink[] {
  const onSale = new Map(links.map((link) => [link.id, link.onSale]));
  return designed.map((link) => {
    const classed = (run: Segment[]): Segment[] =>
      run.map((segment) => {
        const size = onSale.get(link.id)?.find(({ diameter }) => isSameDiameter(diameter, segment.diameter));
        return { ...segment, ...(size && classOf(size)) };
      });
    const { segments, standbySegments, renewal } = link;
    return {
      ...link,
      segments: classed(segments),
      standbySegments: classed(standbySegments),
      ...(renewal?.kind === 'REPLACED' && { renewal: { ...renewal, segments: classed(renewal.segments) } }),
    };
  });
}

/** Where a candidate does go round a link, it lies too low to bear the head that the link's junctions need. */
function exceptionsOf({ model }: Ground, { redundancy: { unprotectedLinks } }: Design): UnprotectedLink[] {
  if (unprotectedLinks.length === 0) return [];
  const edges = unprotectedLinks.map(({ linkId }) => indexOf(model.graph.edgeIndex, linkId));
  const alone = new Set(new Exposure(model).unprotected(edges).map(({ linkId }) => linkId));
  return unprotectedLinks.map((link) => (alone.has(link.linkId) ? link : { ...link, reason: 'NOT_ENOUGH_HEAD' }));
}

function serviceValves(model: Model, { hardCeilings, elevations }: Ground, heads: Float64Array): PlannedReducer[] {
  return [...ceilingsOf(model)].flatMap((ceiling, node): PlannedReducer[] =>
    hardCeilings[node] === Infinity && heads[node] > ceiling + SAME_HEAD
      ? [
          {
            kind: 'SERVICE_VALVE',
            junctionId: model.graph.nodeIds[node],
            feeds: 'USERS',
            setting: ceiling - elevations[node],
          },
        ]
      : [],
  );
}

/** Those on links come first, as the model's last valves do. */
function priced({ problem, graph }: Model, heads: Float64Array, reducers: PlannedReducer[]): DesignedReducer[] {
  const firstValve = graph.edgeCount - reducers.filter(({ feeds }) => feeds !== 'USERS').length;
  return reducers.map((reducer, index) => {
    const inlet =
      reducer.feeds === 'USERS' ? indexOf(graph.nodeIndex, reducer.junctionId) : graph.from[firstValve + index];
    const inletPressure = heads[inlet] - problem.junctions[inlet - graph.sourceCount].elevation;
    return { ...reducer, inletPressure, cost: problem.pressureZones?.[REDUCER_PRICES[reducer.kind]] ?? 0 };
  });
}

/** Highest first. */
function zonesOf(
  { graph }: Model,
  built: Set<string | undefined>,
  heads: Float64Array,
  { elevations }: Ground,
): PressureZone[] {
  const sets = new DisjointSets(graph.nodeCount);
  graph.edges.forEach(({ id }, edge) => {
    const [from, to] = [graph.from[edge], graph.to[edge]];
    if ((edge >= graph.linkCount || built.has(id)) && Math.abs(heads[from] - heads[to]) <= SAME_HEAD)
      sets.join(from, to);
  });
  const zones = new Map<number, PressureZone>();
  for (let node = graph.sourceCount; node < elevations.length; node++) {
    const [head, pressure] = [heads[node], heads[node] - elevations[node]];
    if (head === -Infinity) continue;
    const zone = zones.get(sets.find(node)) ?? {
      head,
      junctionIds: [],
      leastPressure: pressure,
      greatestPressure: pressure,
    };
    zone.junctionIds.push(graph.nodeIds[node]);
    zone.leastPressure = Math.min(zone.leastPressure, pressure);
    zone.greatestPressure = Math.max(zone.greatestPressure, pressure);
    zones.set(sets.find(node), zone);
  }
  return [...zones.values()].sort((a, b) => b.head - a.head);
}
