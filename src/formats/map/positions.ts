import { edgesAt, NONE, otherEnd, walk, type Graph } from '../../core/graph/graph.js';
import { graphOf } from '../../core/network/topology.js';
import type { Edge, Network, Point } from '../../core/network/problem.js';
import { stressLayout } from './stress-layout.js';

/** As much of a network as a drawing needs. */
type Topology = Pick<Network, 'sources' | 'junctions' | 'links' | 'pumps' | 'valves'>;

export const PLACED_AUTOMATICALLY = 'Nodes without coordinates were placed automatically.';
/** How far apart neighbours are set where nothing gives a scale. */
const SPACING = 100;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));
const SMOOTHING_ROUNDS = 30;

/** A place for every node, with y upwards: its own where it has one. The same network always gets the same places. */
export function nodePositions(network: Topology): Map<string, Point> {
  const own = [...network.sources, ...network.junctions].map(({ x, y }) =>
    x === undefined || y === undefined ? undefined : { x, y },
  );
  const first = own.find((place) => place);
  // Models with no map often have every node at 0, 0.
  const hasMap = own.some((place) => place && (place.x !== first?.x || place.y !== first.y));
  const graph = connectedGraph(network);
  const places = hasMap
    ? aroundKnown(graph, own)
    : stressLayout(graph).map(({ x, y }) => ({ x: x * SPACING, y: y * SPACING }));
  return new Map(graph.nodeIds.map((id, node) => [id, places[node]]));
}

/** The network with every node at its place. */
export function withPositions<T extends Topology>(network: T, positions = nodePositions(network)): T {
  const placed = <Node extends { id: string }>(nodes: Node[]): Node[] =>
    nodes.map((node) => ({ ...node, ...positions.get(node.id) }));
  return { ...network, sources: placed(network.sources), junctions: placed(network.junctions) };
}

/** With an edge from the first node to each part that is not joined to it, so that the parts lie side by side. */
function connectedGraph(network: Topology): Graph {
  const graph = graphOf(network as Network);
  const isSeen = new Uint8Array(graph.nodeCount);
  const ties: Edge[] = [];
  graph.nodeIds.forEach((id, root) => {
    if (isSeen[root]) return;
    if (root > 0) ties.push({ id: '', from: graph.nodeIds[Math.floor(root / 2)], to: id });
    isSeen[root] = 1;
    const part = [root];
    for (const node of part) {
      for (const next of neighboursOf(graph, node)) {
        if (!isSeen[next]) part.push(next);
        isSeen[next] = 1;
      }
    }
  });
  return ties.length === 0 ? graph : graphOf({ ...network, valves: [...network.valves, ...ties] } as Network);
}

function neighboursOf(graph: Graph, node: number): number[] {
  return Array.from(edgesAt(graph, node), (edge) => otherEnd(graph, edge, node));
}

/** Sets each node without a place beside a neighbour, then draws those between others towards their middle. */
function aroundKnown(graph: Graph, own: (Point | undefined)[]): Point[] {
  const known = own.flatMap((place, node) => (place ? node : []));
  const places = own.map((place) => place ?? { x: 0, y: 0 });
  const spreadOf = (axis: 'x' | 'y'): number =>
    known.reduce((most, node) => Math.max(most, Math.abs(places[node][axis] - places[known[0]][axis])), 0);
  const step = Math.hypot(spreadOf('x'), spreadOf('y')) / Math.sqrt(graph.nodeCount) / 3;
  const { order, parentEdge } = walk(graph, () => true, known);
  const free = order.filter((node) => parentEdge[node] !== NONE);
  for (let round = 0; round < SMOOTHING_ROUNDS; round++) {
    for (const node of free) {
      const anchors = round === 0 ? [otherEnd(graph, parentEdge[node], node)] : neighboursOf(graph, node);
      const mean = (axis: 'x' | 'y'): number =>
        anchors.reduce((sum, other) => sum + places[other][axis], 0) / anchors.length;
      const reach = step / anchors.length ** 2;
      places[node] = {
        x: mean('x') + reach * Math.cos(node * GOLDEN_ANGLE),
        y: mean('y') + reach * Math.sin(node * GOLDEN_ANGLE),
      };
    }
  }
  return places;
}
