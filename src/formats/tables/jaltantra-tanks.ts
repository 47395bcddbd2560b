// JalTantra's elevated storage reservoirs (ESRs), as a problem's `storage`.
import type { TankPrice } from '../../core/network/storage.js';
import { withoutNoise } from '../shared/units.js';
import type { Columns } from './columns.js';
import { column, hasPositive, idsIn, type Blocks } from './jaltantra-blocks.js';
import type { Reading, TableRecord } from './records.js';

const LITRES_A_CUBIC_METRE = 1000;
const GENERAL: Columns = {
  isEnabled: column('ESR Enabled', 'flag'),
  drawHours: column('Secondary Supply Hours'),
  daysOfDemand: column('ESR Capacity Factor'),
  maxHeight: column('Maximum ESR Height'),
  mayStandIdle: column('Allow ESRs at zero demand nodes', 'flag'),
  required: column('Nodes that must have ESRs', 'numbers'),
  forbidden: column('Nodes that must not have ESRs', 'numbers'),
};
const PRICES: Columns = {
  least: column('Minimum Capacity'),
  most: column('Maximum Capacity'),
  baseCost: column('Base Cost'),
  unitCost: column('Unit Cost'),
};

/** Once the junctions are read. It does nothing where the sheet has its tanks switched off. */
export function readTanks(blocks: Blocks, fillHours: number, reading: Reading): void {
  const general = blocks.settings('ESR GENERAL DATA', GENERAL);
  const { isEnabled, drawHours, daysOfDemand, maxHeight = 0, mayStandIdle } = general.values;
  if (!isEnabled || !hasPositive(general, GENERAL, ['drawHours', 'daysOfDemand'], reading)) return;
  const { draft, notes } = reading;
  const { junctions, sources } = draft.problem;
  const rows = blocks.records('ESR COST DATA', PRICES);
  if (rows.length === 0) return notes.fault('MISSING', general.origin, 'ESRs are enabled, but have no ESR COST DATA.');
  const storage = { fillHours, drawHours, daysOfDemand, maxHeight, prices: pricesOf(rows, reading) };
  Object.assign(draft.problem, { storage });

  const required = idsIn(general, GENERAL, 'required', junctions, reading);
  const forbidden = idsIn(general, GENERAL, 'forbidden', [...sources, ...junctions], reading);
  for (const junction of junctions) {
    const { id, demand } = junction;
    if (required.has(id) && forbidden.has(id))
      notes.fault('INVALID_VALUE', general.origin, `Node ${id} both must and must not have an ESR.`);
    if (required.has(id)) junction.tank = 'REQUIRED';
    else if (forbidden.has(id) || (demand === 0 && !mayStandIdle)) junction.tank = 'FORBIDDEN';
  }
}

/** A row's base cost is that of its least capacity. A volume that no row covers costs as much as the next that one does. */
function pricesOf(records: TableRecord[], { notes }: Reading): TankPrice[] {
  const prices: TankPrice[] = [];
  const add = (litres: number, price: number): void => {
    const [volume, cost] = [litres / LITRES_A_CUBIC_METRE, price].map(withoutNoise);
    if (prices.at(-1)?.volume !== volume || prices.at(-1)?.cost !== cost) prices.push({ volume, cost });
  };
  let covered = 0;
  for (const { origin, values } of records.toSorted(
    (a, b) => Number(a.values.least ?? 0) - Number(b.values.least ?? 0),
  )) {
    const { least = 0, most = 0, baseCost = 0, unitCost = 0 } = values as Partial<Record<string, number>>;
    if (most <= least) notes.fault('INVALID_VALUE', origin, 'Maximum Capacity must be above Minimum Capacity.');
    else if (least < covered) notes.fault('INVALID_VALUE', origin, "Minimum Capacity lies within another row's range.");
    else {
      add(covered, baseCost);
      add(least, baseCost);
      add((covered = most), baseCost + unitCost * (most - least));
    }
  }
  return prices;
}
