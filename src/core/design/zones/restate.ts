// A zoning as an ordinary problem: its reducers are valves, and each link has only the sizes that hold its pressure.
import { NONE, walk } from '../../graph/graph.js';
import { linkPressures } from '../../hydraulics/static-heads.js';
import { allowedOn, passes } from '../../network/model.js';
import { operatedIds } from '../../network/period.js';
import type { Limits, Problem } from '../../network/problem.js';
import { withHeads } from '../../network/raise.js';
import { withReducers } from '../../network/reducers.js';
import { edgeRulesOf, graphOf } from '../../network/topology.js';
import type { DesignOptions } from '../../search/options.js';
import { NOISE } from '../buildable/check.js';
import type { Ground } from './ground.js';
import type { Lifts, Zoning } from './zoning.js';

/** In metres. */
const SAME_HEAD = 1e-4;

/** The sources stand as raised, for good, and no pump site lifts more than it does. */
export function withLiftsFixed(problem: Problem, lifts: Lifts | undefined): Problem {
  if (!lifts) return problem;
  const raised = withHeads(problem, new Map(lifts.sources.map(({ id, head }) => [id, head])));
  const liftOf = (id: string): number =>
    Math.max(0, ...lifts.pumps.flatMap((pump) => (pump.id === id ? pump.duties.map(({ head }) => head) : [])));
  return {
    ...raised,
    sources: raised.sources.map((source) => ({ ...source, raiseCost: undefined })),
    pumps: raised.pumps.map((pump) =>
      pump.site ? { ...pump, site: { ...pump.site, maxHead: liftOf(pump.id) } } : pump,
    ),
  };
}

/** A stronger class adds far more to a wide pipe than to a narrow one, so zones are priced in sizes that may be laid. */
export function withLeastDiameter(problem: Problem, least: number): Problem {
  if (least === 0) return problem;
  const links = problem.links.map((link) => {
    const wide = allowedOn(link, problem.catalogue).filter(({ diameter }) => diameter >= least - NOISE);
    return wide.length > 0 ? { ...link, allowedDiameters: wide.map(({ diameter }) => diameter) } : link;
  });
  return { ...problem, links };
}

/**
 * A candidate is left out where it would let a higher head into a zone, or where nothing on sale holds its pressure. One
 * that cannot be done without gets the strongest class, and the verdict then says by how much that falls short.
 */
export function restated(given: Problem, ground: Ground, zoning: Zoning, { layout }: DesignOptions): Problem {
  const { heads, isBuilt } = zoning;
  const problem = withReducers(withLiftsFixed(given, zoning.lifts), zoning);
  const [graph, rules] = [graphOf(problem), edgeRulesOf(problem)];
  const pressures = linkPressures(problem, graph, heads);
  const operated = operatedIds(problem).edges;
  const spoils = (link: number, from: number, to: number): boolean =>
    to >= graph.sourceCount &&
    passes({ graph, rules }, link, from) &&
    (heads[from] > heads[to] + SAME_HEAD || heads[to] > ground.hardCeilings[to] + SAME_HEAD);
  const isKept = (link: number): boolean =>
    layout === 'KEEP' ||
    rules.fixed[link] === 1 ||
    !rules.open[link] ||
    operated.has(problem.links[link].id) ||
    isBuilt?.[link] === 1;
  const isSound = (link: number): boolean =>
    !isBuilt || !(spoils(link, graph.from[link], graph.to[link]) || spoils(link, graph.to[link], graph.from[link]));
  const isHeld = (link: number): boolean => pressures[link] <= ground.strongest[link] + SAME_HEAD;
  const { depth } = walk(
    graph,
    (edge, node) => passes({ graph, rules }, edge, node) && (edge >= graph.linkCount || isKept(edge) || isHeld(edge)),
  );
  // Before any reducer is placed, a pressure that nothing holds may yet be lowered.
  const needsAll =
    (!isBuilt && given.pressureZones !== undefined) ||
    ground.model.hasDemand.some((has, node) => has && depth[node] === NONE);

  const links = problem.links.flatMap((link, index) => {
    if (!isKept(index) && !(isSound(index) && (needsAll || isHeld(index)))) return [];
    return { ...link, onSale: ground.onSale(link, Math.min(pressures[index], ground.strongest[index])) };
  });
  const unrated = problem.catalogue.map((size) => ({ ...size, maxPressure: undefined }));
  const plain: Problem = { ...problem, links, catalogue: unrated, pressureZones: undefined, shutOffs: undefined };
  return withLeaksKept(given.pressureZones ? withoutMaximums(plain) : plain);
}

/** The heads at rest keep them already, and a search would waste head to meet them at the peak. */
function withoutMaximums(problem: Problem): Problem {
  const lifted = <T extends Partial<Limits>>(limits: T): T => ({ ...limits, maxPressure: undefined });
  return {
    ...problem,
    limits: problem.limits && lifted(problem.limits),
    junctions: problem.junctions.map(lifted),
    loadings: problem.loadings.map((loading) => ({ ...lifted(loading), junctions: loading.junctions?.map(lifted) })),
  };
}

function withLeaksKept(problem: Problem): Problem {
  const { operation } = problem;
  if (!operation?.leaks) return problem;
  const ids = new Set(problem.links.map(({ id }) => id));
  return { ...problem, operation: { ...operation, leaks: operation.leaks.filter(({ link }) => ids.has(link)) } };
}
