import type { Edge, Network } from './problem.js';
import { tankStateOf } from './tanks.js';

/**
 * A network by index. Nodes are the sources and then the junctions; edges are the links, then the pumps, then the
 * valves, each in the network's order.
 */
export interface Graph {
  sourceCount: number;
  nodeCount: number;
  linkCount: number;
  edgeCount: number;
  nodeIds: string[];
  edges: Edge[];
  nodeIndex: Map<string, number>;
  edgeIndex: Map<string, number>;
  from: Int32Array;
  to: Int32Array;
  /** The edges at a node are `incident[firstIncident[node]]` up to `incident[firstIncident[node + 1]]`, in order. */
  firstIncident: Int32Array;
  incident: Int32Array;
}

export function indexOf(index: Map<string, number>, id: string): number {
  const found = index.get(id);
  if (found === undefined) throw new Error(`The network has nothing with the id "${id}".`);
  return found;
}

export function graphOf(network: Network): Graph {
  const nodeIds = [...network.sources, ...network.junctions].map((node) => node.id);
  const edges: Edge[] = [...network.links, ...network.pumps, ...network.valves];
  const nodeIndex = new Map(nodeIds.map((id, node) => [id, node]));
  const from = Int32Array.from(edges, (edge) => indexOf(nodeIndex, edge.from));
  const to = Int32Array.from(edges, (edge) => indexOf(nodeIndex, edge.to));

  const firstIncident = new Int32Array(nodeIds.length + 1);
  for (const ends of [from, to]) for (const node of ends) firstIncident[node + 1]++;
  for (let node = 0; node < nodeIds.length; node++) firstIncident[node + 1] += firstIncident[node];
  const incident = new Int32Array(2 * edges.length);
  const next = firstIncident.slice();
  for (let edge = 0; edge < edges.length; edge++) {
    incident[next[from[edge]]++] = edge;
    incident[next[to[edge]]++] = edge;
  }

  return {
    sourceCount: network.sources.length,
    nodeCount: nodeIds.length,
    linkCount: network.links.length,
    edgeCount: edges.length,
    nodeIds,
    edges,
    nodeIndex,
    edgeIndex: new Map(edges.map((edge, index) => [edge.id, index])),
    from,
    to,
    firstIncident,
    incident,
  };
}

export function otherEnd(graph: Graph, edge: number, node: number): number {
  return graph.from[edge] === node ? graph.to[edge] : graph.from[edge];
}

export function edgesAt(graph: Graph, node: number): Int32Array {
  return graph.incident.subarray(graph.firstIncident[node], graph.firstIncident[node + 1]);
}

export const NONE = -1;

/** Trees that hang from their roots. */
export interface Forest {
  /** The nodes reached, roots first and each after its parent. */
  order: number[];
  /** By node: the edge towards its root, or `NONE` at a root and where not reached. */
  parentEdge: Int32Array;
  /** By node: edges between it and its root, or `NONE` where not reached. */
  depth: Int32Array;
}

/** Walks breadth first from the roots, by default the sources, over the edges that `usable` lets through. */
export function walk(
  graph: Graph,
  usable: (edge: number, fromNode: number) => boolean,
  roots: number[] = Array.from({ length: graph.sourceCount }, (_, source) => source),
): Forest {
  const order = [...roots];
  const parentEdge = new Int32Array(graph.nodeCount).fill(NONE);
  const depth = new Int32Array(graph.nodeCount).fill(NONE);
  for (const root of roots) depth[root] = 0;
  for (const node of order) {
    for (let slot = graph.firstIncident[node]; slot < graph.firstIncident[node + 1]; slot++) {
      const edge = graph.incident[slot];
      const next = otherEnd(graph, edge, node);
      if (depth[next] !== NONE || !usable(edge, node)) continue;
      depth[next] = depth[node] + 1;
      parentEdge[next] = edge;
      order.push(next);
    }
  }
  return { order, parentEdge, depth };
}

/** What a design may do with each edge, by edge index. */
export interface EdgeRules {
  /** 1 where able to carry water: not closed, nor held shut by a full or empty tank. */
  open: Uint8Array;
  /** 1 where there already: an existing pipe, a pump or a valve. */
  present: Uint8Array;
  /** 1 where in every design: present or required. */
  fixed: Uint8Array;
  /** 1 where water passes only from `from` to `to`, -1 where only the other way, and otherwise 0. */
  oneWay: Int8Array;
}

/** For a steady state, in which a full tank's edges only let water out and an empty one's only in. */
export function edgeRulesOf({ sources, links, pumps, valves }: Network): EdgeRules {
  const flags = (ofLinks: boolean[], ofPumps: boolean[], ofValves: boolean[]): Uint8Array =>
    Uint8Array.from([...ofLinks, ...ofPumps, ...ofValves], Number);
  const [everyPump, everyValve] = [pumps.map(() => true), valves.map(() => true)];
  const open = flags(
    links.map((link) => !link.closed),
    pumps.map((pump) => !pump.closed && pump.speed !== 0),
    valves.map((valve) => valve.status !== 'CLOSED'),
  );
  const isChecked = flags(
    links.map((link) => link.checkValve === true),
    everyPump,
    valves.map((valve) => valve.status === undefined && (valve.type === 'PRV' || valve.type === 'PSV')),
  );
  const oneWay = new Int8Array(open.length);
  const tanks = new Map(sources.map((source) => [source.id, tankStateOf(source)]));
  [...links, ...pumps, ...valves].forEach(({ from, to }, edge) => {
    const barsForward = tanks.get(from)?.isEmpty === true || tanks.get(to)?.isFull === true;
    const barsBackward = isChecked[edge] === 1 || tanks.get(to)?.isEmpty === true || tanks.get(from)?.isFull === true;
    oneWay[edge] = barsBackward ? 1 : barsForward ? -1 : 0;
    if (barsForward && barsBackward) open[edge] = 0;
  });
  return {
    open,
    present: flags(
      links.map((link) => link.existing !== undefined),
      everyPump,
      everyValve,
    ),
    fixed: flags(
      links.map((link) => link.existing !== undefined || link.required === true),
      everyPump,
      everyValve,
    ),
    oneWay,
  };
}

/** Whether there is anything to analyse before a design. */
export function hasExistingEdges({ links, pumps, valves }: Network): boolean {
  return links.some((link) => link.existing) || pumps.length + valves.length > 0;
}
