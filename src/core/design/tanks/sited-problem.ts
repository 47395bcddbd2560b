// With its tanks sited, a problem falls into mains and zones, which the other strategies size and protect.
import { edgesAt, NONE, otherEnd } from '../../graph/graph.js';
import { shortestPaths } from '../../graph/shortest-paths.js';
import { lengthOf } from '../../network/model.js';
import type { Problem, Pump } from '../../network/problem.js';
import { withZones, type TankZone } from '../../network/tank-zones.js';
import { ON_MAINS, type Siting, type TankPricer } from '../../sizing/tank-pricing/tank-pricer.js';

export interface SitedProblem {
  /** It has only the candidates that lie within the mains or within one zone. Its pumps are free, up to their chosen heads. */
  problem: Problem;
  /** Their outlets are all that may be built. */
  zones: TankZone[];
  /** The edges of the tree that was priced. */
  treeIds: string[];
  /** The ids of the pumps that run while tanks are drawn from. */
  zonePumps: Set<string>;
}

/** A junction that belongs to neither the mains nor a zone. */
const APART = -2;
/** In metres: a zone's loop may pass a junction that its tank gives this much more than the minimum. */
const LEAST_HEADROOM = 1;

export function sitedProblem(pricer: TankPricer, siting: Siting): SitedProblem {
  const { model, tree, storage } = pricer;
  const { graph, problem, rules } = model;
  const sides = sidesOf(pricer, siting);
  const sideOf = (edge: number): number => {
    const [from, to] = [graph.from[edge], graph.to[edge]];
    if (sides[from] === sides[to] || sides[from] === to) return sides[from];
    return sides[to] === from ? from : APART;
  };
  const members = new Map([...siting.floors.keys()].map((site) => [site, [site]]));
  sides.forEach((side, node) => members.get(side)?.push(node));
  const zones = [...members]
    .sort(([a], [b]) => a - b)
    .map(([site, nodes]): TankZone => {
      const { id, elevation } = problem.junctions[site - graph.sourceCount];
      return {
        junction: id,
        height: Math.min(storage.maxHeight, (siting.floors.get(site) ?? elevation) - elevation),
        volume: 0,
        outlets: [...edgesAt(graph, site)].filter((edge) => sideOf(edge) === site).map((edge) => graph.edges[edge].id),
        junctionIds: nodes.map((node) => graph.nodeIds[node]),
        demand: nodes.reduce((sum, node) => sum + model.loadings[0].demand[node], 0),
      };
    });

  const atChosenHead = (pump: Pump, index: number): Pump => {
    const edge = graph.linkCount + index;
    const maxHead = tree.edge[graph.to[edge]] === edge ? Math.max(0, -siting.drops[graph.to[edge]]) : 0;
    return pump.site ? { ...pump, site: { efficiency: pump.site.efficiency, costPerKilowatt: 0, maxHead } } : pump;
  };
  const within: Problem = {
    ...problem,
    links: problem.links.filter((_, link) => rules.fixed[link] || sideOf(link) !== APART),
    pumps: problem.pumps.map(atChosenHead),
    energy: undefined,
  };
  return {
    problem: withZones(within, storage, zones),
    zones,
    treeIds: tree.builtEdges().map((edge) => graph.edges[edge].id),
    zonePumps: new Set(problem.pumps.filter((_, pump) => sideOf(graph.linkCount + pump) >= 0).map(({ id }) => id)),
  };
}

/** By node: the tank that feeds it, or `ON_MAINS`. A junction that the tree leaves out goes with the nearest that it has. */
function sidesOf({ model, tree }: TankPricer, { fedBy, floors }: Siting): Int32Array {
  const { graph, rules, loadings } = model;
  const built = [...fedBy.keys()].filter((node) => tree.edge[node] !== NONE && tree.isBuilt(node));
  const sides = new Int32Array(graph.nodeCount).fill(APART);
  const { order, parentEdge } = shortestPaths(
    graph,
    (edge) => (rules.open[edge] ? lengthOf(model, edge) : Infinity),
    built,
  );
  for (const node of order) {
    const side = parentEdge[node] === NONE ? fedBy[node] : sides[otherEnd(graph, parentEdge[node], node)];
    const isTooHigh = side !== ON_MAINS && loadings[0].minHead[node] + LEAST_HEADROOM > (floors.get(side) ?? -Infinity);
    sides[node] = parentEdge[node] !== NONE && isTooHigh ? APART : side;
  }
  return sides;
}
