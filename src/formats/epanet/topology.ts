// What must change in a model's shape before the toolkit gets it.
import { NONE, otherEnd, walk } from '../../core/graph/graph.js';
import { graphOf } from '../../core/network/topology.js';
import type { Network } from '../../core/network/problem.js';
import { rowsOf, type Sections } from '../shared/inp-sections.js';

export interface Topology {
  /** The nodes that no link joins to a source. EPANET cannot solve a network that has any. */
  islands: string[];
  loopCount: number;
  /** A pipe's fields, with its ends moved beside a link of the spanning tree if it closes a loop. */
  unlooped: (fields: string[]) => string[];
}

export function topologyOf(sections: Sections): Topology {
  const nodesUnder = (...names: string[]): { id: string }[] =>
    rowsOf(sections, ...names).map(({ fields: [id] }) => ({ id }));
  const [sources, junctions] = [nodesUnder('RESERVOIRS', 'TANKS'), nodesUnder('JUNCTIONS')];
  const known = new Set([...sources, ...junctions].map((node) => node.id));
  const links = rowsOf(sections, 'PIPES', 'PUMPS', 'VALVES').flatMap(({ fields: [id, from, to] }) =>
    known.has(from) && known.has(to) ? { id, from, to } : [],
  );
  const graph = graphOf({ sources, junctions, links, pumps: [], valves: [] } as unknown as Network);
  const { depth, parentEdge } = walk(graph, () => true);
  return {
    islands: graph.nodeIds.filter((_, node) => depth[node] === NONE),
    loopCount: links.length - parentEdge.filter((edge) => edge !== NONE).length,
    unlooped: (fields) => {
      const edge = graph.edgeIndex.get(fields[0]);
      if (edge === undefined) return fields;
      const [from, to] = [graph.from[edge], graph.to[edge]];
      if (from === to || parentEdge[to] === NONE || parentEdge[from] === edge) return fields;
      return [fields[0], graph.nodeIds[otherEnd(graph, parentEdge[to], to)], graph.nodeIds[to], ...fields.slice(3)];
    },
  };
}
