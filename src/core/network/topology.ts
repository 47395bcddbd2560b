// A network as a graph, and what water and a design may do with each of its edges.
import { indexedGraph, type Graph } from '../graph/graph.js';
import type { Network } from './problem.js';
import { tankStateOf } from './tanks.js';

/** Nodes are the sources and then the junctions; edges are the links, then the pumps, then the valves. */
export function graphOf({ sources, junctions, links, pumps, valves }: Network): Graph {
  const nodeIds = [...sources, ...junctions].map((node) => node.id);
  return indexedGraph(nodeIds, [...links, ...pumps, ...valves], sources.length, links.length);
}

/** What a design may do with each edge, by edge index. */
export interface EdgeRules {
  /** 1 where able to carry water: not closed or forbidden, nor held shut by a full or empty tank. */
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
    links.map((link) => !link.closed && !link.forbidden),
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
