// Which states EPANET lets each kind of link be given.
import type { LinkState } from '../operation.js';
import type { Network, ValveType } from '../problem.js';

export type EdgeKind = 'PIPE' | 'CHECK_VALVE' | 'PUMP' | 'SITE' | ValveType;

export function edgeKindsOf({ links, pumps, valves }: Network): Map<string, EdgeKind> {
  const kinds = new Map<string, EdgeKind>();
  for (const { id, checkValve } of links) kinds.set(id, checkValve ? 'CHECK_VALVE' : 'PIPE');
  for (const { id, site } of pumps) kinds.set(id, site ? 'SITE' : 'PUMP');
  for (const { id, type } of valves) kinds.set(id, type);
  return kinds;
}

export function stateComplaint(
  { status, setting }: LinkState,
  kind: EdgeKind,
  use: 'INITIAL' | 'CONTROL' | 'RULE',
): string | undefined {
  if (kind === 'CHECK_VALVE') return 'cannot apply to a pipe with a check valve.';
  if (kind === 'SITE') return 'cannot apply to a pump site.';
  if (status === undefined && setting === undefined) return 'needs a status or a setting.';
  if (status === 'ACTIVE' && use !== 'RULE') return 'cannot have the status ACTIVE, which only a rule gives.';
  if (setting === undefined) return undefined;
  if (kind === 'PIPE' || kind === 'GPV') return `cannot give a setting to a ${kind === 'PIPE' ? 'pipe' : 'GPV'}.`;
  if (status !== undefined && (use !== 'INITIAL' || kind === 'PUMP')) return 'has both a status and a setting.';
  return setting < 0 && kind !== 'PRV' && kind !== 'PSV' ? 'has a negative setting.' : undefined;
}
