// Points that stand at one place. Lines join the first of them, and a short link joins each of the others to it.
import type { PipeSize } from '../../core/network/problem.js';
import { LENGTH_UNITS } from '../../core/network/units.js';
import type { IdMaker } from '../../core/network/unused-id.js';
import { listed } from '../../core/network/validation/place.js';
import { addEntry } from '../problem-file/draft.js';
import type { Reading } from '../tables/records.js';
import type { Position } from './shapes.js';
import { indexed } from './snap.js';
import type { Surface } from './surface.js';

/** Points nearer than this stand at one place, and the link between them is this long. */
const STUB_METRES = 0.01;

export interface PlacedNode {
  id: string;
  at: Position;
}

/** By the id of each node that stands where an earlier one does, the id of that. */
export function hostsOf(nodes: PlacedNode[], surface: Surface, { draft }: Reading): Map<string, string> {
  const flat = nodes.map(({ at }) => surface.flatten(at));
  const index = indexed(flat);
  const hosts = new Map<string, string>();
  nodes.forEach(({ id }, node) => {
    if (hosts.has(id)) return;
    for (const other of index.within(...flat[node], STUB_METRES / LENGTH_UNITS[draft.problem.units.length])) {
      if (other > node && nodes[other].id !== id && !hosts.has(nodes[other].id)) hosts.set(nodes[other].id, id);
    }
  });
  return hosts;
}

/** A node that some link names is left alone: it may be the far side of a pump or a valve. */
export function joinToHosts(hosts: Map<string, string>, linkId: IdMaker, { draft, notes }: Reading): void {
  if (hosts.size === 0) return;
  const { links, pumps, valves, units } = draft.problem;
  const joined = new Set([...links, ...pumps, ...valves].flatMap(({ from, to }) => [from, to]));
  const widest = new Map<string, PipeSize>();
  for (const { from, to, existing } of links) {
    for (const end of [from, to])
      if (existing && existing.diameter > (widest.get(end)?.diameter ?? 0)) widest.set(end, existing);
  }
  const guests = [...hosts].filter(([guest, host]) => !joined.has(guest) && joined.has(host));
  for (const [to, from] of guests) {
    const [size, length] = [widest.get(from), STUB_METRES / LENGTH_UNITS[units.length]];
    addEntry(draft, 'links', { id: linkId(`${from}-${to}`), from, to, length, existing: size && { ...size } }, {});
  }
  if (guests.length === 0) return;
  const ids = listed(guests.map(([guest]) => guest));
  notes.warn(
    'MISSING',
    {},
    `These stand where another point does, and are joined to it by 1 cm of pipe: ${ids}. Remove any that is a copy.`,
  );
}
