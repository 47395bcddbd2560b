// Where to lower the head, and to what level: a dynamic program from the leaves up, over the level of each node's zone.
// It weighs reducers and service valves against stronger classes, and against the wider pipe that less head calls for.
import { edgesAt, otherEnd } from '../../graph/graph.js';
import { modelOf, type Model } from '../../network/model.js';
import type { CostCurve } from '../../sizing/tree-pricing/cost-curve.js';
import { designLoadingOf, isReducing, type DesignLoading } from '../../sizing/tree-pricing/design-loading.js';
import { EdgeCosts } from '../../sizing/tree-pricing/edge-costs.js';
import { withFixedFlows } from '../steady/equipment.js';
import { withFireInEveryEdge } from '../steady/sparse.js';
import { tierOf, type Ground } from './ground.js';
import type { Nest } from './nest.js';
import {
  alone,
  behind,
  cheapestAt,
  costAt,
  cutsOf,
  reduced,
  together,
  undominated,
  type Cut,
  type Option,
} from './options.js';

/** Levels times nodes. Up to that, every level at which a price changes is tried. */
const WORK = 6000;
const LEVELS = { fewest: 12, most: 150 };
/** In metres. */
const SLACK = 1e-6;

export interface Cutting {
  cuts: Cut[];
  /** Of the pipes that feed the nodes, the reducers and the service valves. */
  cost: number;
}

/** The heads at the node above which something costs more. */
export function thresholdsAt(
  { model: { graph }, ceilings, lows, ratings }: Ground,
  { isBuilt }: Nest,
  node: number,
): number[] {
  const links = [...edgesAt(graph, node)].filter((edge) => edge < graph.linkCount && isBuilt[edge]);
  return [ceilings[node], ...links.flatMap((link) => ratings.map((rating) => lows[link] + rating))];
}

/** `heads` are those at rest without reducers. Undefined where no zones keep the limits. */
export function cheapestCuts(ground: Ground, nest: Nest, heads: Float64Array, fireShare: number): Cutting | undefined {
  const { model, prices, ceilings, hardCeilings, elevations, lows } = ground;
  const { graph, problem } = model;
  const loading = designLoadingOf(withFireInEveryEdge(withFixedFlows(model), fireShare));
  const order = nest.groups.flatMap(({ nodes }) => nodes);
  const levels = [...levelsToTry(ground, nest, order, heads, loading), Infinity];
  const cuttable = new Map(nest.groups.flatMap((group) => (group.inlets < Infinity ? [[group.nodes[0], group]] : [])));
  const curveOf = edgeCurves(ground, loading);
  const flows = loading.demand.slice();
  /** By node, then by level: the options of what hangs from it. */
  const below = new Map<number, Option[][]>();
  const topAt = (node: number, level: number): number => Math.min(heads[node], level);
  const optionsAt = (node: number): Option[][] =>
    below.get(node) ??
    levels.map((level) => {
      const top = topAt(node, level);
      if (
        top > hardCeilings[node] + SLACK ||
        top < loading.minHead[node] ||
        (node < graph.sourceCount && level < Infinity)
      )
        return [];
      return [alone(loading.minHead[node], top > ceilings[node] + SLACK ? (prices.serviceValveCost ?? 0) : 0)];
    });

  for (const node of order.toReversed()) {
    const [edge, parent, own] = [nest.edgeInto[node], nest.parents[node], optionsAt(node)];
    below.delete(node);
    flows[parent] += flows[node];
    const flow = flows[node] + (flows[node] > 0 ? (loading.extraFlow ?? 0) : 0);
    const isLink = edge < graph.linkCount;
    const isPump = !isLink && edge < graph.linkCount + problem.pumps.length;
    const valve = isLink || isPump ? undefined : problem.valves[edge - graph.linkCount - problem.pumps.length];
    const fed = (options: Option[], level: number): Option[] => {
      // What a pump adds would stand on top of the level.
      if (options.length === 0 || (isPump && level < Infinity)) return [];
      const pressure = isLink ? Math.min(level, Math.max(heads[node], heads[parent])) - lows[edge] : -Infinity;
      const curve = curveOf(edge, node, flow, pressure);
      const held = valve && isReducing(valve) ? reduced(options, elevations[node] + (valve.setting ?? 0), 0) : options;
      return curve ? held.map((option) => behind(curve, option)) : [];
    };

    const group = isLink ? cuttable.get(node) : undefined;
    const valves =
      group && prices.reducingValveCost !== undefined ? group.inlets * prices.reducingValveCost : undefined;
    const floor = elevations[otherEnd(graph, edge, node)];
    let atStart: Option[] = [];
    let atEnd: Option[] = [];
    const siblings = optionsAt(parent);
    const joined = levels.map((level, index) => {
      const [top, plain] = [topAt(parent, level), fed(own[index], level)];
      const options = siblings[index].length > 0 ? undominated([...plain, ...atStart, ...fed(atEnd, level)], top) : [];
      if (group && level < heads[node] && own[index].length > 0) {
        const cut: Cut = { node, level, feeds: 'LINK', isTank: false };
        const isTankLevel = group.inlets === 1 && floor <= level && !(floor <= levels[index - 1]);
        const starts = [
          ...(isTankLevel && prices.breakTankCost !== undefined
            ? reduced(plain, floor, prices.breakTankCost, { ...cut, level: floor, isTank: true })
            : []),
          ...(valves !== undefined && floor <= level ? reduced(plain, level, valves, cut) : []),
        ];
        atStart = undominated([...starts, ...atStart], heads[parent]);
        if (valves !== undefined)
          atEnd = undominated(
            [...reduced(own[index], level, valves, { ...cut, feeds: 'JUNCTION' }), ...atEnd],
            heads[node],
          );
      }
      return undominated(
        siblings[index].flatMap((a) => options.map((b) => together(a, b))),
        top,
      );
    });
    below.set(parent, joined);
  }

  const cutting: Cutting = { cuts: [], cost: 0 };
  for (const [source, byLevel] of below) {
    const { head } = problem.sources[source];
    const best = cheapestAt(byLevel[levels.length - 1], head);
    if (!best) return undefined;
    cutting.cuts.push(...cutsOf(best));
    cutting.cost += costAt(best, head);
  }
  return cutting;
}

/** Lowest first. Where there are too many, evenly spaced ones stand for them. */
function levelsToTry(
  ground: Ground,
  nest: Nest,
  nodes: number[],
  heads: Float64Array,
  { minHead }: DesignLoading,
): number[] {
  const { reducingValveCost, breakTankCost } = ground.prices;
  const lowest = nodes.reduce((least, node) => Math.min(least, minHead[node]), Infinity);
  const all = nodes.flatMap((node) =>
    [
      ...(reducingValveCost === undefined ? [] : thresholdsAt(ground, nest, node)),
      ...(breakTankCost === undefined ? [] : [ground.elevations[node]]),
    ].filter((level) => level >= lowest && level < heads[node]),
  );
  const levels = [...new Set(all)].sort((a, b) => a - b);
  const count = Math.max(LEVELS.fewest, Math.min(LEVELS.most, Math.floor(WORK / nodes.length)));
  if (levels.length <= count) return levels;
  const step = (levels[levels.length - 1] - levels[0]) / (count - 1);
  return Array.from({ length: count }, (_, index) => levels[0] + index * step);
}

/** An edge's cost against its drop, in the sizes that hold the pressure. Valid until the next call; none where none does. */
function edgeCurves(
  ground: Ground,
  loading: DesignLoading,
): (edge: number, node: number, flow: number, pressure: number) => CostCurve | undefined {
  const { problem, graph, rules } = ground.model;
  const tiers = new Map<number, { sizes: Model['sizes']; costs: EdgeCosts }>();
  return (edge, node, flow, pressure) => {
    const index = tierOf(ground, pressure);
    let tier = tiers.get(index);
    if (!tier) {
      const links = problem.links.map((link) => ({ ...link, onSale: ground.onSale(link, pressure) }));
      const model = modelOf({ ...problem, links });
      tiers.set(index, (tier = { sizes: model.sizes, costs: new EdgeCosts(model, loading) }));
    }
    const isLaid = edge >= graph.linkCount || rules.present[edge] === 1 || tier.sizes[edge].length > 0;
    return isLaid ? tier.costs.curveOf(edge, node, flow) : undefined;
  };
}
