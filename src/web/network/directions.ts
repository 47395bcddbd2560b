import type { Edge } from './network';

export function isOneWay(edge: Edge): boolean {
  if (edge.kind === 'valve') return !edge.status && (edge.type === 'PRV' || edge.type === 'PSV');
  return edge.kind === 'pump' || edge.checkValve;
}

export const farEnd = ({ from, to }: Edge, nodeId: string): string => (from === nodeId ? to : from);
