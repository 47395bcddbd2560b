// The terms for new tanks in tables: some settings, a table of prices, and a column of the nodes.
import type { Storage, TankRule } from '../../core/network/storage.js';
import { quoted } from '../../core/network/validation/place.js';
import { definedFields } from '../problem-file/draft.js';
import type { Notes } from '../shared/notes.js';
import type { Reading, TableRecord, Values } from './reading.js';
import { plainName } from './table.js';
import { NO, YES } from './translations.js';

export function tankRuleIn({ origin, values: { newTank } }: TableRecord, notes: Notes): TankRule | undefined {
  if (newTank === undefined) return undefined;
  const word = plainName(String(newTank));
  if (word === 'required' || YES.includes(word)) return 'REQUIRED';
  if (word === 'forbidden' || NO.includes(word)) return 'FORBIDDEN';
  notes.fault('INVALID_VALUE', origin, `New tank is ${quoted(String(newTank))}, but must be required or forbidden.`);
  return undefined;
}

/** Returns the settings that are of other things. */
export function takeStorageSettings(values: Values, { draft: { problem } }: Reading): Values {
  const { fillHours, drawHours, daysOfDemand, maxTankHeight, heightSurcharge, ...others } = values;
  const given = definedFields({
    fillHours,
    drawHours,
    daysOfDemand,
    maxHeight: maxTankHeight,
    costPerHeight: heightSurcharge,
  });
  if (Object.keys(given).length > 0) problem.storage = Object.assign({}, problem.storage, given);
  return others;
}

export function storageSettings({ maxHeight, costPerHeight, ...storage }: Partial<Storage> = {}): object {
  return { ...storage, maxTankHeight: maxHeight, heightSurcharge: costPerHeight };
}

export function setTankPrices(records: TableRecord[], { draft: { problem }, notes }: Reading): void {
  if (records.length === 0) return;
  if (problem.storage?.prices)
    notes.warn('UNSUPPORTED', records[0].origin, "These prices of tanks replace the network's own.");
  const prices = records.map(({ values }) => definedFields({ volume: values.tankVolume, cost: values.tankCost }));
  problem.storage = Object.assign({}, problem.storage, { prices });
}
