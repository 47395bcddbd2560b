// Bounds on what a mesh costs above its cheapest sizes, whatever its flows.
//
// Take the part of the flow that serves any set of nodes. Summed over the links, that flow times the head loss is the
// energy which the water gives up, and the nodes' minimum heads limit it. With a price on that energy, each link has a
// cost that depends on its own flow alone. With a potential at each node, the flows need not balance either, and each
// link's least can be found by itself. Any price and any potentials give a true bound; the rest only looks for good ones.
import { indexedGraph, NONE, otherEnd, type Graph } from '../../graph/graph.js';
import { shortestPaths } from '../../graph/shortest-paths.js';
import type { Model } from '../../network/model.js';
import { lowerHull } from '../../sizing/tree-pricing/cost-curve.js';
import type { LinkWays, Way } from '../link-ways.js';
import type { Part } from '../parts.js';
import { valueAt, type HeadCost, type Tangent } from './head-cost.js';

/** The flows at which a link's cost is tabulated, as shares of the mesh's. */
const SHARES = Array.from({ length: 48 }, (_, at) => (at / 47) ** 2);

export interface Outlet {
  node: number;
  flow: number;
  /** Of the node and all that hangs from it. */
  cost: HeadCost;
}

export class MeshEnergy {
  /** Node 0 feeds the entries by the first edges, and the mesh's own follow. */
  private readonly graph: Graph;
  private readonly lengths: number[];
  private readonly kinds: Way[][];
  /** By edge: its place among `kinds`, or `NONE` where it loses nothing. */
  private readonly kindOf: number[];
  private readonly places: number[];
  private readonly exponent: number;

  /** `depths` are by entry: how far it stands below the highest. */
  constructor(
    { graph, problem }: Model,
    { entries, others, edges }: Part,
    ways: LinkWays,
    private readonly depths: number[],
    private readonly outlets: Outlet[],
  ) {
    const joining = (from: number, to: number): Graph['edges'][number] => ({ id: '', from: `${from}`, to: `${to}` });
    const all = [
      ...entries.map((entry) => joining(NONE, entry)),
      ...edges.map((edge) => joining(graph.from[edge], graph.to[edge])),
    ];
    this.graph = indexedGraph([NONE, ...entries, ...others].map(String), all, 1, all.length);
    this.places = outlets.map(({ node }) => this.graph.nodeIndex.get(`${node}`) ?? NONE);
    const kinds = new Map<Way[], number>();
    const kindOf = (link: number): number => {
      const own = ways.of(link);
      if (!kinds.has(own)) kinds.set(own, kinds.size);
      return kinds.get(own) ?? NONE;
    };
    this.kindOf = [...entries.map(() => NONE), ...edges.map((edge) => (edge < graph.linkCount ? kindOf(edge) : NONE))];
    this.lengths = [...entries.map(() => 0), ...edges.map((edge) => problem.links.at(edge)?.length ?? 0)];
    this.kinds = [...kinds.keys()];
    this.exponent = ways.exponent;
  }

  /**
   * At this price of energy, for the outlets that are flagged. Also returns, by outlet, what it adds to the bound at
   * `head` for each unit of its flow. The potentials are distances at the marginal costs of flows that are averaged over
   * so many rounds (Frank and Wolfe).
   */
  tangent(price: number, isServed: boolean[], head: number, rounds: number): { tangent: Tangent; gains: number[] } {
    const { graph, outlets, places, lengths, kindOf } = this;
    const served = outlets.map(({ flow }, at) => (isServed[at] ? flow : 0));
    const total = served.reduce((sum, flow) => sum + flow, 0);
    const costs = this.kinds.map((ways) => new FlowCost(ways, this.exponent, price, total));
    const [flows, weights] = [new Float64Array(graph.edgeCount), new Float64Array(graph.edgeCount)];
    this.depths.forEach((depth, edge) => (weights[edge] = price * depth));
    const isFeed = (edge: number, node: number): boolean => edge < this.depths.length && node !== 0;

    let best = { value: -Infinity, potentials: new Float64Array(graph.nodeCount) as Float64Array };
    for (let round = 0; round < rounds; round++) {
      for (let edge = 0; edge < graph.edgeCount; edge++) {
        if (kindOf[edge] === NONE) continue;
        weights[edge] = lengths[edge] * costs[kindOf[edge]].slopeAt(round === 0 ? total / 2 : Math.abs(flows[edge]));
      }
      const paths = shortestPaths(graph, (edge, node) => (isFeed(edge, node) ? Infinity : weights[edge]), [0]);
      const { distance, order, parentEdge } = paths;
      let value = served.reduce((sum, flow, at) => sum + flow * distance[places[at]], 0);
      for (let edge = 0; edge < graph.edgeCount; edge++) {
        if (kindOf[edge] === NONE || lengths[edge] === 0) continue;
        const rise = Math.abs(distance[graph.from[edge]] - distance[graph.to[edge]]);
        value += lengths[edge] * costs[kindOf[edge]].leastLess(rise / lengths[edge]);
      }
      if (value > best.value) best = { value, potentials: distance };

      const [step, beyond] = [2 / (round + 2), new Float64Array(graph.nodeCount)];
      served.forEach((flow, at) => (beyond[places[at]] = flow));
      for (let edge = 0; edge < graph.edgeCount; edge++) flows[edge] *= 1 - step;
      for (const node of order.slice(1).reverse()) {
        const edge = parentEdge[node];
        flows[edge] += step * (graph.to[edge] === node ? beyond[node] : -beyond[node]);
        beyond[otherEnd(graph, edge, node)] += beyond[node];
      }
    }
    const value = outlets.reduce((sum, { cost }, at) => sum + valueAt(cost, price * served[at]), best.value);
    const gains = outlets.map(
      ({ cost, flow }, at) =>
        best.potentials[places[at]] + (valueAt(cost, price * flow) - cost.floor) / flow - price * head,
    );
    return { tangent: { price: price * total, value }, gains };
  }
}

/** Of a metre of link, with the energy that it loses, against a flow of at most `most`. */
class FlowCost {
  private readonly hull: { drop: number; cost: number }[];
  private readonly ways: { extraCost: number; conveyance: number; most: number; costAtMost: number }[];

  constructor(
    ways: Way[],
    private readonly exponent: number,
    price: number,
    most: number,
  ) {
    const energy = (flow: number): number => price * flow ** (exponent + 1);
    this.ways = ways.map(({ extraCost, resistance, capacity }) => ({
      extraCost,
      conveyance: ((exponent + 1) * price * resistance) ** (-1 / exponent),
      most: Math.min(most, capacity),
      costAtMost: extraCost + resistance * energy(Math.min(most, capacity)),
    }));
    const widest = Math.max(...this.ways.map((way) => way.most));
    const points = SHARES.map((share) => {
      const [flow, lost] = [share * widest, energy(share * widest)];
      let cost = Infinity;
      for (const way of ways) if (flow <= way.capacity) cost = Math.min(cost, way.extraCost + way.resistance * lost);
      return { drop: flow, cost };
    });
    this.hull = lowerHull([...points, ...this.ways.map((way) => ({ drop: way.most, cost: way.costAtMost }))]);
  }

  /** Of its convex hull, roughly. */
  slopeAt(flow: number): number {
    const { hull } = this;
    let at = hull.length - 1;
    while (at > 1 && hull[at - 1].drop > flow) at--;
    return at === 0 ? 0 : Math.max(0, (hull[at].cost - hull[at - 1].cost) / (hull[at].drop - hull[at - 1].drop));
  }

  /** The least, over every way and flow, of the cost less `worth` for each unit of flow. Exact. */
  leastLess(worth: number): number {
    const { exponent } = this;
    const root = worth ** (1 / exponent);
    let least = 0;
    for (const { extraCost, conveyance, most, costAtMost } of this.ways) {
      const flow = root * conveyance;
      const cost = flow < most ? extraCost - (worth * flow * exponent) / (exponent + 1) : costAtMost - worth * most;
      if (cost < least) least = cost;
    }
    return least;
  }
}
