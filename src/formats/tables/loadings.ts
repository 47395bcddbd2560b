// Tables of loadings and of hydrants, which say more about junctions that are defined elsewhere.
import type { Loading } from '../../core/network/problem.js';
import { quoted } from '../../core/network/validation/place.js';
import { addEntry, definedFields } from '../problem-file/draft.js';
import type { Reading, TableRecord } from './records.js';

/** A row without a junction states its loading. A row with one states how that junction differs under it. */
export function addLoadings(records: TableRecord[], { draft, notes }: Reading): void {
  if (records.length > 0 && draft.problem.loadings.length > 0) {
    notes.warn('UNSUPPORTED', { ...records[0].origin, line: undefined }, "These loadings replace the network's own.");
    draft.problem.loadings = [];
  }
  const byId = new Map<unknown, Loading>();
  for (const { origin, values } of records) {
    const { id, junction, demand, extraDemand, minPressure, maxPressure, ...general } = values;
    if (!byId.has(id)) {
      addEntry(draft, 'loadings', { id }, origin);
      byId.set(id, draft.problem.loadings[byId.size]);
    }
    const loading = byId.get(id) as Loading & typeof values;
    const stated = definedFields(junction === undefined ? { ...general, minPressure, maxPressure } : general);
    if (Object.entries(stated).some(([field, value]) => (loading[field] ?? value) !== value)) {
      notes.fault('DUPLICATE_ID', origin, `An earlier row gives loading ${quoted(String(id))} other values.`);
    }
    Object.assign(loading, stated);
    if (junction !== undefined) {
      const own = definedFields({ id: junction, demand, extraDemand, minPressure, maxPressure });
      ((loading.junctions ??= []) as object[]).push(own);
    } else if (demand !== undefined || extraDemand !== undefined) {
      notes.fault('MISSING', origin, 'A demand needs its Junction. To scale every demand, give a Demand factor.');
    }
  }
}

export function setFireFlows(records: TableRecord[], { draft, notes }: Reading): void {
  const junctions = new Map(draft.problem.junctions.map((junction) => [junction.id, junction]));
  const seen = new Set<string>();
  for (const { origin, values } of records) {
    const id = String(values.id ?? '');
    const junction = junctions.get(id);
    if (!junction) notes.fault('UNKNOWN_ID', origin, `There is no junction ${quoted(id)} for this hydrant.`);
    else if (seen.has(id))
      notes.fault('DUPLICATE_ID', origin, `An earlier row gives junction ${quoted(id)} a hydrant.`);
    else if (!(Number(values.fireFlow) >= 0)) notes.fault('INVALID_VALUE', origin, 'Fire flow must be 0 or more.');
    else junction.fireFlow = Number(values.fireFlow);
    seen.add(id);
  }
}
