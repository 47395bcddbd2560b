// The reducers of a layout, and the head at rest that they leave at every node.
import { flagsOf } from '../../graph/forests.js';
import { otherEnd, walk } from '../../graph/graph.js';
import { staticHeads } from '../../hydraulics/static-heads.js';
import { lengthOf } from '../../network/model.js';
import type { Plan } from '../../network/plan.js';
import { withReducers, type PlannedReducer } from '../../network/reducers.js';
import { graphOf } from '../../network/topology.js';
import type { DesignOptions } from '../../search/options.js';
import { FIRE_SHARE } from '../steady/layouts.js';
import { cheapestCuts, thresholdsAt } from './cheapest-cuts.js';
import type { Ground } from './ground.js';
import { nestOf, type Nest } from './nest.js';
import type { Cut } from './options.js';

/** How high the sources are raised and the pump sites lift. */
export type Lifts = Pick<Plan, 'sources' | 'pumps'>;

export interface Zoning {
  /** Those on links. */
  reducers: PlannedReducer[];
  /** By node of the problem with them: the head at rest that its pipes are to hold. */
  heads: Float64Array;
  /** The edges that it was made for. Absent: all. */
  isBuilt?: Uint8Array;
  /** Absent: the design is free to choose them, and they are taken to be none. */
  lifts?: Lifts;
}

export interface PricedZoning extends Zoning {
  /** A guess at the cost of its pipes and reducers. */
  estimate: number;
  exposed: number;
}

/** In routing afresh, a link of the layout so far counts for this share of its price. */
const FAMILIAR = 0.5;
/** In metres, tried in turn: the cheapest routes may pass so low that no head is left for friction. */
const RESERVES = [0, 10, 30];
/** In metres. */
const SAME_LEVEL = 1e-6;
export const NO_LIFTS: Lifts = { sources: [], pumps: [] };

/** A node that the layout leaves dry takes the head of the nearest that it does not. */
export function zoningWith({ model }: Ground, reducers: PlannedReducer[], isBuilt?: Uint8Array, lifts?: Lifts): Zoning {
  const problem = withReducers(model.problem, { reducers });
  const graph = graphOf(problem);
  const heads = staticHeads(problem, graph, lifts ?? NO_LIFTS, (link) => !isBuilt || isBuilt[link] === 1);
  const wet = [...heads.keys()].filter((node) => heads[node] > -Infinity);
  const { order, parentEdge } = walk(graph, (edge) => edge < graph.linkCount, wet);
  for (const node of order.slice(wet.length)) heads[node] = heads[otherEnd(graph, parentEdge[node], node)];
  return { reducers, heads, isBuilt, lifts };
}

/**
 * The cheapest zones for the layout's edges or, with `mayReroute`, for routes of its own that keep clear of low ground.
 * The ground's sources stand as `lifts` has them.
 */
export function chooseZoning(
  ground: Ground,
  layout: { edges: number[]; tree: number[]; lifts: Lifts },
  { redundancy }: DesignOptions,
  mayReroute: boolean,
): PricedZoning | undefined {
  const { graph, rules } = ground.model;
  const [isLaid, inTree] = [flagsOf(layout.edges, graph), flagsOf(layout.tree, graph)];
  const shares = Float64Array.from(rules.open, (isOpen, edge) => {
    if (mayReroute) return !isOpen ? Infinity : isLaid[edge] ? FAMILIAR : 1;
    return !isOpen || !isLaid[edge] ? Infinity : inTree[edge] ? FAMILIAR : 1;
  });
  const isKept = rules.open.map((isOpen, edge) => isOpen & (mayReroute ? rules.fixed[edge] : isLaid[edge]));
  const isProtected = redundancy !== 'NONE';
  const atFirst = zoningWith(ground, [], mayReroute ? undefined : isLaid, layout.lifts).heads;
  for (const reserve of RESERVES) {
    const nest = nestOf(ground, { shares, isKept, isProtected, reserve, heads: atFirst });
    const zoning = zoningOf(ground, nest, layout.lifts, isProtected ? FIRE_SHARE.looped : FIRE_SHARE.tree);
    if (zoning) return zoning;
  }
  return undefined;
}

function zoningOf(ground: Ground, nest: Nest, lifts: Lifts, fireShare: number): PricedZoning | undefined {
  const { model } = ground;
  const { graph, rules, sizes } = model;
  const { heads } = zoningWith(ground, [], nest.isBuilt, lifts);
  const cutting = cheapestCuts(ground, nest, heads, fireShare);
  const reducers = cutting && reducersOf(ground, nest, heads, cutting.cuts);
  if (!reducers) return undefined;

  const isFeed = flagsOf(
    nest.edgeInto.filter((edge) => edge >= 0),
    graph,
  );
  const loops = sizes.reduce(
    (sum, ofLink, link) =>
      sum + (nest.isBuilt[link] && !isFeed[link] && !rules.present[link] ? ofLink[0].cost * lengthOf(model, link) : 0),
    0,
  );
  return {
    ...zoningWith(ground, reducers, nest.isBuilt, lifts),
    estimate: cutting.cost + loops,
    exposed: nest.exposed,
  };
}

/** One on every built link between two levels, so that no loop goes round a reducer. Undefined where one is not on sale. */
function reducersOf(ground: Ground, nest: Nest, heads: Float64Array, cuts: Cut[]): PlannedReducer[] | undefined {
  const { model, elevations, prices } = ground;
  const { graph, rules } = model;
  const levels = levelsOf(ground, nest, heads, cuts);
  const cutOn = new Map(cuts.map((cut) => [nest.edgeInto[cut.node], cut]));
  const reducers: PlannedReducer[] = [];
  for (let link = 0; link < graph.linkCount; link++) {
    const [from, to] = [graph.from[link], graph.to[link]];
    const [upper, lower] = levels[from] > levels[to] ? [from, to] : [to, from];
    const level = levels[lower];
    if (!nest.isBuilt[link] || !(level < Math.min(levels[upper], heads[upper]) - SAME_LEVEL)) continue;
    if (rules.oneWay[link] === (upper === from ? -1 : 1)) continue;
    const cut = cutOn.get(link);
    const kind = cut?.isTank && cut.level === level ? 'BREAK_TANK' : 'REDUCING_VALVE';
    if (kind === 'REDUCING_VALVE' && prices.reducingValveCost === undefined) return undefined;
    const feeds = cut?.feeds !== 'JUNCTION' && elevations[upper] <= level ? 'LINK' : 'JUNCTION';
    const node = feeds === 'LINK' ? upper : lower;
    const setting = level - elevations[node];
    reducers.push({ kind, junctionId: graph.nodeIds[node], linkId: graph.edges[link].id, feeds, setting });
  }
  return reducers;
}

/** By node; infinite above all reducers. A valve is set as high as it can be with nothing in its zone costing more. */
function levelsOf(ground: Ground, nest: Nest, heads: Float64Array, cuts: Cut[]): Float64Array {
  const cutAt = new Map(cuts.map((cut) => [cut.node, cut]));
  const [zoneOf, raised] = [new Map<number, Cut | undefined>(), new Map<Cut | undefined, number>()];
  for (const node of nest.groups.flatMap(({ nodes }) => nodes)) {
    const cut = cutAt.get(node) ?? zoneOf.get(nest.parents[node]);
    zoneOf.set(node, cut);
    if (!cut) continue;
    const above = thresholdsAt(ground, nest, node).filter((level) => level >= cut.level - SAME_LEVEL);
    raised.set(cut, Math.min(raised.get(cut) ?? heads[node], ...above, cut.isTank ? cut.level : Infinity));
  }
  const levels = new Float64Array(heads.length).fill(Infinity);
  for (const { nodes, feeds } of nest.groups) {
    const own = nodes.map((node) => raised.get(zoneOf.get(node)) ?? Infinity);
    const level = [...own, ...feeds.map((feed) => levels[feed])].reduce((a, b) => Math.min(a, b));
    for (const node of nodes) levels[node] = level;
  }
  return levels;
}
