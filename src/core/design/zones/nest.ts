// A network as groups of nodes, one inside another, such that lowering the head of any group with all inside it
// leaves every demand its routes. Water does not climb back through a reducer, so a loop is one group.
import FlatQueue from 'flatqueue';
import { bridgesOf } from '../../graph/bridges.js';
import { DisjointSets } from '../../graph/disjoint-sets.js';
import { edgesAt, NONE, otherEnd } from '../../graph/graph.js';
import { lengthOf, passes } from '../../network/model.js';
import type { Ground } from './ground.js';

export interface Group {
  /** Each is fed by the one before it, or by one nearer the start. */
  nodes: number[];
  /** The nodes of earlier groups that it depends on. */
  feeds: number[];
  /** How many links join it, with all inside it, to the rest. */
  inlets: number;
}

export interface Nest {
  /** Each comes after those that it depends on. */
  groups: Group[];
  /** By node: the edge that feeds it, and the node whose head that edge is taken to start from. */
  edgeInto: Int32Array;
  parents: Int32Array;
  /** By edge. */
  isBuilt: Uint8Array;
  /** The links that keep no second route, since every one lies too low. */
  exposed: number;
}

export interface Routing {
  /** By edge: the share of its price that counts in choosing routes; infinite where it is not to be used. */
  shares: Float64Array;
  /** By edge: built whatever the routes. */
  isKept: Uint8Array;
  isProtected: boolean;
  /** In metres: the head that a first route is to have in hand for its losses, where any route has. */
  reserve: number;
  /** By node: the head at rest without reducers. */
  heads: Float64Array;
}

/** From a placed node on; `edges[i]` leads into `nodes[i + 1]`. */
interface Route {
  nodes: number[];
  edges: number[];
}

/** The price of passing where the head that is needed may not stand. */
const BARRED = 1e15;
/** In metres: the least that a route is taken to lose. */
const FRICTION = 1;

/** The nodes that need most head are joined first, so that what is joined later may lie in a lower zone. */
export function nestOf(ground: Ground, routing: Routing): Nest {
  const { graph, rules, hasDemand, loadings } = ground.model;
  const { shares, isKept, isProtected, heads } = routing;
  const needs = loadings[0].minHead.map((_, node) => Math.max(...loadings.map(({ minHead }) => minHead[node])));
  const isTarget = (node: number): boolean =>
    hasDemand[node] === 1 || edgesAt(graph, node).some((edge) => isKept[edge]);
  const targets = [...needs.keys()].filter(isTarget).sort((a, b) => needs[b] - needs[a] || a - b);
  const everyNode = new Uint8Array(graph.nodeCount).fill(1);
  const bridges = bridgesOf({ graph, rules, hasDemand: everyNode }, (edge) => shares[edge] < Infinity).demandsCutOff;
  const isLooped = (edge: number): boolean => isProtected && edge < graph.linkCount && bridges[edge] === 0;

  const [edgeInto, parents] = [0, 1].map(() => new Int32Array(graph.nodeCount).fill(NONE));
  const nest: Nest = { groups: [], edgeInto, parents, isBuilt: isKept.slice(), exposed: 0 };
  const isPlaced = (node: number): boolean => node < graph.sourceCount || edgeInto[node] !== NONE;
  const place = (...routes: Route[]): void => {
    const [first, second] = routes.sort((a, b) => heads[b.nodes[0]] - heads[a.nodes[0]]) as [Route, Route?];
    // A loop hangs from one end, so that one cut lowers all of it. One through a pump or valve cannot, and is not cut.
    const isPlain = second?.edges.every((edge) => edge < graph.linkCount) ?? true;
    const back = second && isPlain ? { nodes: second.nodes.toReversed(), edges: second.edges.toReversed() } : second;
    const group: Group = { nodes: [], feeds: routes.map(({ nodes }) => nodes[0]), inlets: isPlain ? 0 : Infinity };
    for (const { nodes, edges } of back ? [first, back] : [first]) {
      edges.forEach((edge, at) => {
        nest.isBuilt[edge] = 1;
        if (isPlaced(nodes[at + 1])) return;
        [edgeInto[nodes[at + 1]], parents[nodes[at + 1]]] = [edge, nodes[at]];
        group.nodes.push(nodes[at + 1]);
      });
    }
    nest.groups.push(group);
  };

  for (const target of targets) {
    const search = (end: number, shut: number[], most: number, reserve = 0): Route | undefined =>
      cheapestRoute(ground, routing, {
        end,
        need: needs[target] + FRICTION + reserve,
        shut: new Set(shut),
        most,
        isPlaced,
      });
    const route = isPlaced(target) ? undefined : search(target, [], Infinity, routing.reserve);
    for (let at = 0; route && at < route.edges.length; at++) {
      if (isPlaced(route.nodes[at + 1])) continue;
      const run = (end: number): Route => ({
        nodes: route.nodes.slice(at, end + 1),
        edges: route.edges.slice(at, end),
      });
      const ring = (end: number): Route[] | undefined => {
        const back = search(route.nodes[end], run(end).edges, BARRED);
        return back && [run(end), back];
      };
      let end = at;
      while (end < route.edges.length && isLooped(route.edges[end]) && !isPlaced(route.nodes[end + 1])) end++;
      const routes = end > at ? (ring(end) ?? ring(at + 1)) : undefined;
      if (end > at && !routes) nest.exposed++;
      place(...(routes ?? [run(at + 1)]));
    }
  }
  enclose(ground, nest, heads);
  return nest;
}

interface Query {
  end: number;
  /** The head that must be able to stand all along. */
  need: number;
  shut: Set<number>;
  /** The price at which to give up. */
  most: number;
  isPlaced: (node: number) => boolean;
}

/** Dijkstra's algorithm against the flow. It stops at the first placed node, so it keeps no array of the whole network. */
function cheapestRoute(
  ground: Ground,
  { shares }: Routing,
  { end, need, shut, most, isPlaced }: Query,
): Route | undefined {
  const { model, ceilings, hardCeilings, lows, strongest, prices } = ground;
  const { graph, sizes, rules } = model;
  const priceOf = (edge: number, from: number): number => {
    const pipe = rules.present[edge] ? 0 : (sizes[edge].at(0)?.cost ?? 0) + Number.EPSILON;
    const isTooWeak = edge < graph.linkCount && need - lows[edge] > strongest[edge];
    const toll =
      isPlaced(from) || need <= ceilings[from]
        ? 0
        : need > hardCeilings[from]
          ? BARRED
          : (prices.serviceValveCost ?? 0);
    return shares[edge] * pipe * lengthOf(model, edge) + toll + (isTooWeak ? BARRED : 0);
  };
  const reached = new Map([[end, { price: 0, edge: NONE, isDone: false }]]);
  const queue = new FlatQueue<number>();
  for (let node: number | undefined = end; node !== undefined; node = queue.pop()) {
    const here = reached.get(node);
    if (!here || here.isDone) continue;
    here.isDone = true;
    if (isPlaced(node)) {
      const route: Route = { nodes: [node], edges: [] };
      for (let at = node, edge = here.edge; edge !== NONE; edge = reached.get(at)?.edge ?? NONE) {
        route.edges.push(edge);
        route.nodes.push((at = otherEnd(graph, edge, at)));
      }
      return route;
    }
    for (const edge of edgesAt(graph, node)) {
      const from = otherEnd(graph, edge, node);
      if (shares[edge] === Infinity || shut.has(edge) || !passes(model, edge, from)) continue;
      const price = here.price + priceOf(edge, from);
      if (price >= Math.min(most, reached.get(from)?.price ?? Infinity)) continue;
      reached.set(from, { price, edge, isDone: false });
      queue.push(from, price);
    }
  }
  return undefined;
}

/**
 * Hangs each group from the latest earlier one that it, or anything inside it, is joined to, and counts its inlets. In a
 * tree that is the group that feeds it.
 */
function enclose({ model: { graph } }: Ground, { groups, parents, isBuilt }: Nest, heads: Float64Array): void {
  const groupOf = new Int32Array(graph.nodeCount).fill(NONE);
  groups.forEach(({ nodes }, group) => nodes.forEach((node) => (groupOf[node] = group)));
  const inside = new DisjointSets(groups.length);
  for (let group = groups.length - 1; group >= 0; group--) {
    const own = groups[group];
    for (const node of own.nodes) {
      for (const edge of edgesAt(graph, node).filter((each) => isBuilt[each])) {
        const other = groupOf[otherEnd(graph, edge, node)];
        if (other !== group) own.inlets += other < group ? 1 : -1;
        const inner = other > group ? inside.find(other) : group;
        if (inner === group) continue;
        inside.join(group, inner);
        own.inlets += groups[inner].inlets;
        for (const first of groups[inner].nodes.filter((each) => groupOf[parents[each]] < group)) {
          if (heads[parents[first]] === heads[node]) parents[first] = node;
        }
      }
    }
  }
}
