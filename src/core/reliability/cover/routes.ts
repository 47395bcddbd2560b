// The routes of new links that could protect each link of a tree.
import FlatQueue from 'flatqueue';
import { edgesAt, NONE, otherEnd, type Forest } from '../../graph/graph.js';
import { passes, type Model } from '../../network/model.js';

/** A way from one node of a tree to another over links not yet built, through junctions that the tree leaves out. */
export interface Route {
  links: number[];
  /** The exposed tree links that it goes round. */
  covers: number[];
  /** Of its start, in an order that keeps neighbours in the tree together. */
  position: number;
}

export interface RouteSearch {
  model: Model;
  forest: Forest;
  /** By edge. */
  costs: Float64Array;
  isExposed: Uint8Array;
  mayUse: (link: number) => boolean;
}

/** From each link that leaves the tree. Only a maze of junctions without demand has more. */
const MOST_ROUTES = 24;
const MOST_VISITS = 4;

interface Path {
  nodes: number[];
  links: number[];
  cost: number;
}

export function routesOf(search: RouteSearch): Route[] {
  const { model, forest } = search;
  const routes = new Map<string, Route>();
  depthFirst(model, forest).forEach((start, position) => {
    for (const link of edgesAt(model.graph, start)) {
      for (const { nodes, links } of pathsFrom(search, start, link)) {
        const covers = coveredBy(search, start, nodes[nodes.length - 1]);
        if (covers.length === 0) continue;
        // A route that passes water both ways is met from both ends, and covers the way up from each.
        const key = links.toSorted((a, b) => a - b).join();
        const isTwoWay = links.every((edge) => !model.rules.oneWay[edge]);
        if (routes.has(key)) continue;
        const backward = isTwoWay ? coveredBy(search, nodes[nodes.length - 1], start) : [];
        routes.set(key, { links, covers: [...covers, ...backward], position });
      }
    }
  });
  return [...routes.values()];
}

/** Cheapest first. */
function pathsFrom({ model, forest, costs, mayUse }: RouteSearch, start: number, first: number): Path[] {
  if (!mayUse(first)) return [];
  const queue = new FlatQueue<Path>();
  const extend = ({ nodes, links, cost }: Path, link: number): void => {
    const end = nodes[nodes.length - 1];
    const next = otherEnd(model.graph, link, end);
    if (!mayUse(link) || !passes(model, link, end) || nodes.includes(next)) return;
    queue.push({ nodes: [...nodes, next], links: [...links, link], cost: cost + costs[link] }, cost + costs[link]);
  };
  extend({ nodes: [start], links: [], cost: 0 }, first);
  const paths: Path[] = [];
  const visits = new Map<number, number>();
  for (let path = queue.pop(); path && paths.length < MOST_ROUTES; path = queue.pop()) {
    const end = path.nodes[path.nodes.length - 1];
    visits.set(end, (visits.get(end) ?? 0) + 1);
    if (forest.depth[end] !== NONE) paths.push(path);
    else if ((visits.get(end) ?? 0) <= MOST_VISITS) for (const link of edgesAt(model.graph, end)) extend(path, link);
  }
  return paths;
}

/** Water brought from `start` to `end` climbs the tree from there, as far as the first one-way edge lets it. */
function coveredBy({ model, forest, isExposed }: RouteSearch, start: number, end: number): number[] {
  const { parentEdge, depth } = forest;
  const covers: number[] = [];
  while (start !== end && depth[end] > 0) {
    if (depth[start] > depth[end]) {
      start = otherEnd(model.graph, parentEdge[start], start);
      continue;
    }
    const edge = parentEdge[end];
    if (isExposed[edge]) covers.push(edge);
    if (model.rules.oneWay[edge]) break;
    end = otherEnd(model.graph, edge, end);
  }
  return covers;
}

function depthFirst({ graph }: Model, { order, parentEdge }: Forest): number[] {
  const visited: number[] = [];
  const pending = order.slice(0, graph.sourceCount);
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    visited.push(node);
    for (const edge of edgesAt(graph, node)) {
      const next = otherEnd(graph, edge, node);
      if (parentEdge[next] === edge) pending.push(next);
    }
  }
  return visited;
}
