// The candidates as a tree of parts: meshes and single nodes, joined by bridges, whose flows no design can change.
import { bridgesOf } from '../graph/bridges.js';
import { DisjointSets } from '../graph/disjoint-sets.js';
import { NONE, otherEnd, walk } from '../graph/graph.js';
import type { Model } from '../network/model.js';
import type { Moment } from './moments.js';

export interface Part {
  /** Where water comes in: its sources, or the end of its bridge. */
  entries: number[];
  others: number[];
  edges: number[];
  /** The bridge that feeds it, and the node at the bridge's other end. `NONE` in a part with sources. */
  bridge: number;
  parent: number;
}

/** Each comes after the one that feeds it. A path between two sources counts as a loop. */
export function partsOf({ graph, rules }: Model): Part[] {
  const { demandsCutOff } = bridgesOf(
    {
      graph,
      rules: { open: rules.open, oneWay: new Int8Array(graph.edgeCount) },
      hasDemand: new Uint8Array(graph.nodeCount).fill(1),
    },
    () => true,
  );
  const inLoops = [...graph.edges.keys()].filter((edge) => rules.open[edge] && demandsCutOff[edge] === 0);
  const sets = new DisjointSets(graph.nodeCount);
  for (const edge of inLoops) sets.join(graph.from[edge], graph.to[edge]);

  const parts = new Map<number, Part>();
  const { order, parentEdge } = walk(graph, (edge) => rules.open[edge] === 1);
  for (const node of order) {
    const [part, bridge] = [parts.get(sets.find(node)), parentEdge[node]];
    const parent = bridge === NONE ? NONE : otherEnd(graph, bridge, node);
    if (part) (bridge === NONE ? part.entries : part.others).push(node);
    else parts.set(sets.find(node), { entries: [node], others: [], edges: [], bridge, parent });
  }
  for (const edge of inLoops) parts.get(sets.find(graph.from[edge]))?.edges.push(edge);
  return [...parts.values()];
}

export interface PartFlows {
  /** By node: the least that it draws, with all that hangs from it by bridges. */
  offtakes: Float64Array;
  /** By part: the least that comes in. */
  inflows: Float64Array;
}

export function flowsOf(parts: Part[], { demand }: Moment): PartFlows {
  const [offtakes, inflows] = [demand.slice(), new Float64Array(parts.length)];
  for (let index = parts.length - 1; index >= 0; index--) {
    const { entries, others, parent } = parts[index];
    for (const nodes of [entries, others]) for (const node of nodes) inflows[index] += offtakes[node];
    if (parent !== NONE) offtakes[parent] += inflows[index];
  }
  return { offtakes, inflows };
}

/** A pump does, and so does a pressure breaker when water passes it backwards. */
export function addsHead({ problem: { pumps, valves }, graph }: Model, edge: number): boolean {
  const device = edge - graph.linkCount;
  return device >= 0 && (device < pumps.length || valves[device - pumps.length].type === 'PBV');
}

/** Otherwise water only runs downhill in it, and no head is above the highest of its entries. */
export function mayGainHead(model: Model, { others, edges }: Part, { offtakes }: PartFlows): boolean {
  return others.some((node) => offtakes[node] < 0) || edges.some((edge) => addsHead(model, edge));
}

/** The node's minimum head, if every design has water there. */
export function requiredHead({ minHead, isWet }: Moment, node: number, flowThrough: number): number {
  return isWet[node] || flowThrough > 0 ? minHead[node] : -Infinity;
}
