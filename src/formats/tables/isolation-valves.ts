// Puts isolation valves on the links of a problem, from rows that name a link and the node at one of its ends.
import { withValveAt, type ValveEnds } from '../../core/network/isolation.js';
import type { Link } from '../../core/network/problem.js';
import { listed, quoted } from '../../core/network/validation/place.js';
import type { Notes } from '../shared/notes.js';
import type { Reading, TableRecord } from './reading.js';
import { plainName } from './table.js';

const ENDS = new Map<string, ValveEnds | undefined>([
  ['from', 'FROM'],
  ['start', 'FROM'],
  ['to', 'TO'],
  ['end', 'TO'],
  ['both', 'BOTH'],
  ['none', undefined],
  ['no', undefined],
  ['', undefined],
]);

/** From a link's own cell. */
export function valveEndsIn(
  { origin, values: { isolationValves = '' } }: TableRecord,
  notes: Notes,
): ValveEnds | undefined {
  const name = plainName(String(isolationValves));
  if (ENDS.has(name)) return ENDS.get(name);
  notes.fault(
    'INVALID_VALUE',
    origin,
    `Isolation valves is ${quoted(String(isolationValves))}, but must be from, to, both or none.`,
  );
  return undefined;
}

export function addValveAt(link: Link, nodeId: string): void {
  link.isolationValves = withValveAt(link.isolationValves, nodeId === link.from ? 'FROM' : 'TO');
}

export function addIsolationValves(records: TableRecord[], { draft, notes }: Reading): void {
  if (records.length === 0) return;
  const { links, pumps, valves } = draft.problem;
  const byId = new Map(links.map((link) => [link.id, link]));
  const deviceIds = new Set([...pumps, ...valves].map(({ id }) => id));
  const onDevices = new Set<string>();
  for (const { origin, values } of records) {
    const [linkId, nodeId] = [String(values.link), String(values.node)];
    const link = byId.get(linkId);
    if (values.link === undefined || values.node === undefined) {
      notes.fault('MISSING', origin, 'An isolation valve needs a link, and the node at that end of it.');
    } else if (deviceIds.has(linkId)) onDevices.add(linkId);
    else if (!link) notes.fault('UNKNOWN_ID', origin, `The valve is on ${quoted(linkId)}, which is no link.`);
    else if (nodeId === link.from || nodeId === link.to) addValveAt(link, nodeId);
    else {
      const ends = `${quoted(String(link.from))} to ${quoted(String(link.to))}`;
      notes.fault(
        'UNKNOWN_ID',
        origin,
        `The valve is beside ${quoted(nodeId)}, but link ${quoted(linkId)} runs from ${ends}.`,
      );
    }
  }
  if (onDevices.size === 0) return;
  notes.unsupported(
    `Pumps and control valves bound a segment anyway, so no valve is added on ${listed([...onDevices])}.`,
  );
}
