// Reads JalTantra's input sheet: its settings, nodes, pipes and prices here, and its other blocks in the files beside.
import { WGS_84 } from '../crs/projection.js';
import { emptyDraft, type Draft } from '../problem-file/draft.js';
import type { ImportOptions } from '../shared/import-options.js';
import type { Notes } from '../shared/notes.js';
import { withoutNoise } from '../shared/units.js';
import { COLUMNS, type Column, type Columns } from './columns.js';
import { addLink, addNode, addPrice, applySettings } from './entries.js';
import { Blocks, column, labelOf } from './jaltantra-blocks.js';
import { readDevices } from './jaltantra-devices.js';
import { readPaths } from './jaltantra-map.js';
import { readTanks } from './jaltantra-tanks.js';
import type { Reading, TableRecord, Values } from './records.js';
import type { Table } from './table.js';

/** The Hazen-Williams constants that reproduce JalTantra's own results. */
const HEAD_LOSS = { coefficient: 10.68, diameterExponent: 4.87 };
const HOURS_A_DAY = 24;

const perKilometre = (heading: string): Column => ({ ...column(heading), harmless: /^per km$/i });
const { name, minPressure, maxPressure, maxVelocity } = COLUMNS.settings;
const GENERAL: Columns = {
  name,
  minPressure,
  maxPressure,
  maxVelocity,
  roughness: column("Default Pipe Roughness 'C'"),
  leastLoss: perKilometre('Minimum Headloss'),
  mostLoss: perKilometre('Maximum Headloss'),
  hours: column('Number of Supply Hours'),
  sourceId: column('Source Node ID'),
  sourceElevation: column('Source Elevation'),
  head: column('Source Head'),
};
// JalTantra's ids are whole numbers, which it writes as 8.0.
const NODES = { ...COLUMNS.nodes, id: column('Node ID') };
const PIPES = { ...COLUMNS.links, id: column('Pipe ID'), from: column('Start Node'), to: column('End Node') };
const PLACES = { id: NODES.id, x: COLUMNS.nodes.x, y: COLUMNS.nodes.y };

export function isJalTantra({ rows }: Table): boolean {
  return rows.slice(0, 50).some((row) => ['numberofsupplyhours', 'sourcenodeid'].includes(labelOf(row)));
}

export function readJalTantra(table: Table, notes: Notes, options: ImportOptions): Draft {
  const draft = emptyDraft({ flow: 'LPS', length: 'M', diameter: 'MM' });
  const reading = { draft, notes, options: { ...options, units: undefined } };
  const blocks = new Blocks(table, reading);
  const general = readGeneral(blocks, reading);
  const nodes = blocks.neededRecords('NODE DATA', NODES);
  const places = new Map(blocks.records('MAP NODE DATA', PLACES).map(({ values }) => [values.id, values]));
  const hours = supplyHoursOf(general, reading);
  const { sourceId, head, sourceElevation = head, roughness } = general.values;
  for (const { origin, values } of [
    { origin: table.origin, values: { id: sourceId, head, type: 'source' } },
    ...nodes,
  ] as TableRecord[]) {
    // To JalTantra a pressure or a roughness of 0 means the default.
    const own = { minPressure: values.minPressure || undefined };
    addNode({ origin, values: withTextIds({ ...places.get(values.id), ...values, ...own }) }, reading);
  }
  for (const { origin, values } of blocks.neededRecords('PIPE DATA', PIPES)) {
    const own = values.diameter
      ? { roughness: values.roughness || roughness }
      : { roughness: undefined, allowParallel: undefined };
    addLink({ origin, values: withTextIds({ ...values, ...own }) }, reading);
  }
  for (const { origin, values } of blocks.neededRecords('COMMERCIAL PIPE DATA', COLUMNS.prices)) {
    addPrice({ origin, values: { ...values, roughness: values.roughness || roughness } }, reading);
  }
  if (places.size > 0) draft.problem.map = { crs: WGS_84 };
  readPaths(blocks, reading);
  readTanks(blocks, hours, reading);
  if (!draft.problem.storage) deliverWithin(hours, general, reading);
  readDevices(blocks, { hours, sourceElevation: Number(sourceElevation) }, reading);
  return draft;
}

function readGeneral(blocks: Blocks, reading: Reading): TableRecord {
  const general = blocks.settings('', GENERAL);
  const { name, minPressure, maxPressure, maxVelocity, mostLoss, leastLoss } = general.values;
  const { origin } = general;
  const maxGradient = withoutNoise(Number(mostLoss ?? 0) / 1000);
  // JalTantra writes 0 for a maximum that is not set.
  const maxima = Object.entries({ maxPressure, maxVelocity, maxGradient }).filter(([, limit]) => limit);
  applySettings({ origin, values: { name, minPressure, ...Object.fromEntries(maxima) } }, reading);
  if (maxPressure) {
    const message = 'Maximum Pipe Pressure is a limit here, where JalTantra only marks the pipes that pass it.';
    reading.notes.warn('UNSUPPORTED', origin, message);
  }
  if (leastLoss) reading.notes.warn('UNSUPPORTED', origin, 'The minimum head loss per km is not carried over.');
  if (Object.values(reading.options.headLoss ?? {}).every((given) => given === undefined)) {
    Object.assign(reading.draft.problem.headLoss, HEAD_LOSS);
    const constants = `${HEAD_LOSS.coefficient} and ${HEAD_LOSS.diameterExponent}`;
    reading.notes.warn('UNSUPPORTED', origin, `Head loss uses JalTantra's Hazen-Williams constants, ${constants}.`);
  }
  return general;
}

function supplyHoursOf({ origin, values: { hours } }: TableRecord, { notes }: Reading): number {
  if (typeof hours === 'number' && hours > 0 && hours <= HOURS_A_DAY) return hours;
  notes.fault('INVALID_VALUE', origin, `Number of Supply Hours must be above 0 and at most ${HOURS_A_DAY}.`);
  return HOURS_A_DAY;
}

/** Without tanks, a day's water reaches the users within the hours of supply. */
function deliverWithin(hours: number, { origin }: TableRecord, { draft, notes }: Reading): void {
  const factor = HOURS_A_DAY / hours;
  if (factor === 1) return;
  for (const junction of draft.problem.junctions) junction.demand = withoutNoise(junction.demand * factor);
  const message = `Demands are multiplied by ${+factor.toFixed(3)}, for ${hours} hours of supply a day.`;
  notes.warn('UNSUPPORTED', origin, message);
}

function withTextIds(values: Values): Values {
  const ids = ['id', 'from', 'to'].filter((field) => values[field] !== undefined);
  return { ...values, ...Object.fromEntries(ids.map((field) => [field, String(values[field])])) };
}
