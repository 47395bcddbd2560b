// Turns the records of tables into pumps and valves.
import type { CurvePoint } from '../../core/network/problem.js';
import { quoted } from '../../core/network/validation/place.js';
import { addEntry, definedFields } from '../problem-file/draft.js';
import type { Notes } from '../shared/notes.js';
import { idByEnds } from './entries.js';
import type { Reading, TableRecord } from './records.js';
import { plainName } from './table.js';
import { CLOSED, OPEN } from './translations.js';

const ACTIVE = ['active', 'activa', 'actif', 'ativa'];

function edgeOf({ values }: TableRecord): object {
  return { id: values.id ?? idByEnds(values), from: values.from, to: values.to };
}

/** A curve is its flows in one cell and its heads in another; one of each is a duty point. */
function curveOf({ origin, values }: TableRecord, notes: Notes): CurvePoint[] | undefined {
  const [flows, heads] = [values.curveFlow ?? [], values.curveHead ?? []] as number[][];
  if (flows.length !== heads.length) {
    notes.fault(
      'INVALID_VALUE',
      origin,
      `A curve needs as many heads as flows, not ${heads.length} and ${flows.length}.`,
    );
    return [{ flow: 1, head: 1 }];
  }
  return flows.length > 0 ? flows.map((flow, at) => ({ flow, head: heads[at] })) : undefined;
}

function statusOf({ origin, values: { status } }: TableRecord, notes: Notes): 'OPEN' | 'CLOSED' | undefined {
  const state = plainName(String(status));
  if (status === undefined || ACTIVE.includes(state)) return undefined;
  if (CLOSED.includes(state)) return 'CLOSED';
  if (OPEN.includes(state)) return 'OPEN';
  notes.fault('INVALID_VALUE', origin, `Status is ${quoted(String(status))}, but must be active, open or closed.`);
  return undefined;
}

/** A pump with a curve or a power exists. One with neither is a site, at which the design may build. */
export function addPump(record: TableRecord, { draft, notes }: Reading): void {
  const { origin, values } = record;
  const { power, speed, efficiency, costPerKilowatt, maxHead, minPower } = values;
  const curve = curveOf(record, notes);
  const site = definedFields({ efficiency, costPerKilowatt, maxHead, minPower });
  const hasSite = Object.keys(site).length > 0;
  if (curve && power) notes.warn('UNSUPPORTED', origin, 'The pump follows its curve, so its power is not read.');
  if ((curve ?? power) && hasSite) {
    notes.warn('UNSUPPORTED', origin, 'The pump exists, so its efficiency, cost and maximum head are not read.');
  }
  const closed = values.closed ?? (statusOf(record, notes) === 'CLOSED' || undefined);
  const kind = curve ? { curve } : power ? { power } : hasSite && { site };
  addEntry(draft, 'pumps', { ...edgeOf(record), ...kind, speed, closed }, origin);
}

export function addValve(record: TableRecord, { draft, notes }: Reading): void {
  const { type, diameter, setting, minorLoss } = record.values;
  const valve = { ...edgeOf(record), type: type && String(type).toUpperCase(), diameter, setting, minorLoss };
  addEntry(
    draft,
    'valves',
    { ...valve, curve: curveOf(record, notes), status: statusOf(record, notes) },
    record.origin,
  );
}
