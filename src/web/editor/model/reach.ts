// Where water could get to, if every link that may be built were.
import { farEnd, isOneWay } from '../../network/directions';
import type { Draft, DraftEdge, DraftJunction } from './draft';

function isOpen(edge: DraftEdge): boolean {
  if (edge.kind === 'valve') return edge.status !== 'CLOSED';
  return !edge.closed && !(edge.kind === 'link' && edge.forbidden);
}

/** By node id, how many edges lie between it and the nearest source or well. */
export function stepsFromSources({ sources, junctions, edges }: Draft): Map<string, number> {
  const ways = new Map<string, DraftEdge[]>();
  for (const edge of edges.values()) {
    if (!isOpen(edge)) continue;
    for (const id of isOneWay(edge) ? [edge.from] : [edge.from, edge.to])
      if (!ways.get(id)?.push(edge)) ways.set(id, [edge]);
  }
  const wells = sources.length > 0 ? junctions.filter(({ demand }) => demand < 0) : [];
  const steps = new Map([...sources, ...wells].map(({ id }) => [id, 0]));
  for (const [id, count] of steps) {
    for (const edge of ways.get(id) ?? []) if (!steps.has(farEnd(edge, id))) steps.set(farEnd(edge, id), count + 1);
  }
  return steps;
}

/** The junctions with demand that it could not get to. The server has the last word when the draft is saved. */
export function cutOff(draft: Draft): DraftJunction[] {
  const reached = stepsFromSources(draft);
  return draft.junctions.filter(({ id, demand }) => demand > 0 && !reached.has(id));
}
