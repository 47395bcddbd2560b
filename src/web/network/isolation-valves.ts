import type { ValveEnds } from '../generated/graphql';
import { NEW_VALVE, VALVE, type EdgeMark, type LegendGroup } from '../map/symbols';
import type { Edge, Network } from './network';

export const VALVE_ENDS: Record<ValveEnds | '', string> = {
  '': 'None',
  FROM: 'At its start',
  TO: 'At its end',
  BOTH: 'At both ends',
};

/** Of the link's length, from the node. */
const VALVE_SHARE = 0.2;

/** The ids of the nodes beside which the link has a valve of its own. */
export function valvedNodes(edge: Edge): string[] {
  const ends = edge.kind === 'link' && edge.isolationValves;
  return ends ? { FROM: [edge.from], TO: [edge.to], BOTH: [edge.from, edge.to] }[ends] : [];
}

export function valveMarks(edge: Edge, added: { nodeId: string }[] = []): EdgeMark[] {
  return [edge.from, edge.to].flatMap((id, end) => {
    const isNew = added.some(({ nodeId }) => nodeId === id);
    if (!isNew && !valvedNodes(edge).includes(id)) return [];
    return { marker: isNew ? NEW_VALVE : VALVE, share: end === 0 ? VALVE_SHARE : 1 - VALVE_SHARE };
  });
}

export function valveEntries({ links }: Network, hasNew = false): LegendGroup['entries'] {
  const entries: LegendGroup['entries'] = [];
  if (links.some(({ isolationValves }) => isolationValves)) entries.push(['Isolation valve', VALVE]);
  if (hasNew) entries.push(['New isolation valve', NEW_VALVE]);
  return entries;
}
