// Walks over a design's network as built.
import { farEnd, isOneWay } from '../network/directions';
import type { Edge } from '../network/network';
import { sum } from '../text/numbers';
import { inletOf } from './pressure-zones';
import type { Results } from './results';

export interface Station {
  nodeId: string;
  /** The link by which it is reached. A route's source has none. */
  edge?: Edge;
  /** Along the route from its source. */
  distance: number;
}

function isOpen(edge: Edge, { built, flows, moment }: Results): boolean {
  // The network's statuses are those of the start, and a control may since have opened it.
  if (moment && flows.get(edge.id)?.flow) return true;
  if (edge.kind === 'valve') return edge.status !== 'CLOSED';
  return !edge.closed || (built.get(edge.id)?.segments.length ?? 0) > 0;
}

function mayEnter(edge: Edge, nodeId: string, { zones }: Results): boolean {
  return (edge.from === nodeId || !isOneWay(edge)) && (inletOf(edge, zones) ?? nodeId) === nodeId;
}

function openEdgesByNode(results: Results): Map<string, Edge[]> {
  const edgesAt = new Map([...results.network.nodes.keys()].map((id): [string, Edge[]] => [id, []]));
  for (const edge of results.network.edges.values()) {
    if (!results.flows.has(edge.id) || !isOpen(edge, results)) continue;
    edgesAt.get(edge.from)?.push(edge);
    edgesAt.get(edge.to)?.push(edge);
  }
  return edgesAt;
}

/** From a source to the junction, by the largest inflow at every node on the way. Empty if no source reaches it. */
export function supplyRoute(results: Results, junctionId: string): Station[] {
  const edgesAt = openEdgesByNode(results);
  const inflow = (edge: Edge, nodeId: string): number =>
    (results.flows.get(edge.id)?.flow ?? 0) * (edge.to === nodeId ? 1 : -1);
  // Depth first, because where nothing flows the first choice may be a dead end.
  const downstream = new Map<string, Edge | undefined>();
  const waiting: [nodeId: string, edge?: Edge][] = [[junctionId]];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const [nodeId, edge] = next;
    if (downstream.has(nodeId)) continue;
    downstream.set(nodeId, edge);
    if (results.sources.has(nodeId)) return stationsFrom(nodeId, downstream);
    const largestLast = (edgesAt.get(nodeId) ?? []).toSorted((a, b) => inflow(a, nodeId) - inflow(b, nodeId));
    for (const upstream of largestLast) waiting.push([farEnd(upstream, nodeId), upstream]);
  }
  return [];
}

function stationsFrom(sourceId: string, downstream: Map<string, Edge | undefined>): Station[] {
  const stations: Station[] = [{ nodeId: sourceId, distance: 0 }];
  for (let [last] = stations, edge = downstream.get(sourceId); edge; edge = downstream.get(last.nodeId)) {
    last = {
      nodeId: farEnd(edge, last.nodeId),
      edge,
      distance: last.distance + (edge.kind === 'link' ? edge.length : 0),
    };
    stations.push(last);
  }
  return stations;
}

/** The junctions with demand that no source reaches once a link is out of service. Its standby pipe stays in service. */
export function cutOffBy(results: Results, linkId: string): { junctionIds: string[]; demand: number } {
  const edgesAt = openEdgesByNode(results);
  const failedId = results.built.get(linkId)?.standbySegments.length ? undefined : linkId;
  const reached = new Set(results.sources.keys());
  // A new tank is a source for its outlets, and passes nothing back to the mains.
  const { feeding } = results.tanks;
  for (const [id, { junctionId }] of feeding) {
    const outlet = results.network.edges.get(id);
    if (outlet && id !== failedId) reached.add(farEnd(outlet, junctionId));
  }
  for (const nodeId of reached) {
    for (const edge of edgesAt.get(nodeId) ?? []) {
      if (edge.id !== failedId && !feeding.has(edge.id) && mayEnter(edge, nodeId, results))
        reached.add(farEnd(edge, nodeId));
    }
  }
  const lost = [...results.junctions.values()].filter(
    ({ junctionId, demand }) => demand > 0 && !reached.has(junctionId),
  );
  return { junctionIds: lost.map(({ junctionId }) => junctionId), demand: sum(lost, ({ demand }) => demand) };
}
