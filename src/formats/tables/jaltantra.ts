// JalTantra's input sheet: general settings, then blocks under capital titles, all on one sheet.
import { emptyDraft, type Draft } from '../problem-file/draft.js';
import type { ImportOptions } from '../shared/import-options.js';
import { refusal, type Notes } from '../shared/notes.js';
import { withoutNoise } from '../shared/units.js';
import { COLUMNS, type Column, type Columns } from './columns.js';
import { addLink, addNode, addPrice, applySettings } from './entries.js';
import { headingsOf, turned } from './headings.js';
import { checkRowLengths, readRecords, type Reading, type TableRecord, type Values } from './records.js';
import { cellText, isEmpty, plainName, type Row, type Table } from './table.js';

/** The Hazen-Williams constants that reproduce JalTantra's own results. */
const HEAD_LOSS = { coefficient: 10.68, diameterExponent: 4.87 };
const HOURS_A_DAY = 24;

const number = (heading: string): Column => ({ heading, type: 'number', aliases: [] });
const perKilometre = (heading: string): Column => ({ ...number(heading), harmless: /^per km$/i });
const { name, minPressure, maxPressure, maxVelocity } = COLUMNS.settings;
const GENERAL: Columns = {
  name,
  minPressure,
  maxPressure,
  maxVelocity,
  roughness: number("Default Pipe Roughness 'C'"),
  leastLoss: perKilometre('Minimum Headloss'),
  mostLoss: perKilometre('Maximum Headloss'),
  hours: number('Number of Supply Hours'),
  sourceId: number('Source Node ID'),
  head: number('Source Head'),
};
// JalTantra's ids are whole numbers, which it writes as 8.0.
const NODES = { ...COLUMNS.nodes, id: number('Node ID') };
const PIPES = { ...COLUMNS.links, id: number('Pipe ID'), from: number('Start Node'), to: number('End Node') };
const PLACES = { id: NODES.id, x: COLUMNS.nodes.x, y: COLUMNS.nodes.y };
const NOT_CARRIED_OVER = {
  esrgeneraldata: 'The choice of elevated reservoirs',
  pumpgeneraldata: 'The choice of pumps',
  manualpumpsdata: 'The table of manual pumps',
  valvesdata: 'The table of valves',
  mappipedata: 'The path of each pipe on the map',
};
const TITLES = [
  'nodedata',
  'pipedata',
  'commercialpipedata',
  'esrcostdata',
  'mapnodedata',
  ...Object.keys(NOT_CARRIED_OVER),
];

const labelOf = ({ cells }: Row): string => plainName(cellText(cells.find((cell) => !isEmpty(cell))));

export function isJalTantra({ rows }: Table): boolean {
  return rows.slice(0, 50).some((row) => ['numberofsupplyhours', 'sourcenodeid'].includes(labelOf(row)));
}

export function readJalTantra(table: Table, notes: Notes, options: ImportOptions): Draft {
  const draft = emptyDraft({ flow: 'LPS', length: 'M', diameter: 'MM' });
  const reading = { draft, notes, options: { ...options, units: undefined } };
  const blocks = blocksOf(table);
  const recordsOf = (title: string, columns: Columns): TableRecord[] => {
    const [head, ...rows] = blocks.get(plainName(title)) ?? [];
    if (!head) throw refusal('MISSING', table.origin, `The JalTantra sheet has no ${title}. Is it a sheet of results?`);
    const block = { ...table, origin: head.origin, headings: headingsOf(head.cells), rows };
    checkRowLengths(block, notes);
    return readRecords(block, columns, reading);
  };

  const general = readGeneral(table, blocks.get('') ?? [], reading);
  const nodes = recordsOf('NODE DATA', NODES);
  const places = new Map(
    blocks.has('mapnodedata') ? recordsOf('MAP NODE DATA', PLACES).map(({ values }) => [values.id, values]) : [],
  );
  const peakFactor = peakFactorOf(general, reading);
  const { sourceId, head, roughness } = general.values;
  for (const { origin, values } of [
    { origin: table.origin, values: { id: sourceId, head, type: 'source' } },
    ...nodes,
  ] as TableRecord[]) {
    const demand = withoutNoise(Number(values.demand ?? 0) * peakFactor);
    // To JalTantra a pressure or a roughness of 0 means the default.
    const own = { demand, minPressure: values.minPressure || undefined };
    addNode({ origin, values: withTextIds({ ...places.get(values.id), ...values, ...own }) }, reading);
  }
  for (const { origin, values } of recordsOf('PIPE DATA', PIPES)) {
    const own = values.diameter
      ? { roughness: values.roughness || roughness }
      : { roughness: undefined, allowParallel: undefined };
    addLink({ origin, values: withTextIds({ ...values, ...own }) }, reading);
  }
  for (const { origin, values } of recordsOf('COMMERCIAL PIPE DATA', COLUMNS.prices)) {
    addPrice({ origin, values: { ...values, roughness: values.roughness || roughness } }, reading);
  }
  warnOfOtherBlocks(blocks, notes);
  return draft;
}

/** The rows under each title. Those above the first are under the empty title. */
function blocksOf({ rows }: Table): Map<string, Row[]> {
  let block: Row[] = [];
  const blocks = new Map([['', block]]);
  for (const row of rows) {
    const label = labelOf(row);
    if (TITLES.includes(label)) blocks.set(label, (block = []));
    else if (label !== 'mapsourcenode') block.push(row);
  }
  return blocks;
}

function readGeneral(table: Table, rows: Row[], reading: Reading): TableRecord {
  const pairs = rows.map(({ cells }) => cells.filter((cell) => !isEmpty(cell))).filter((pair) => pair.length > 1);
  const [general] = readRecords(turned(table, pairs), GENERAL, reading);
  const { name, minPressure, maxPressure, maxVelocity, mostLoss, leastLoss } = general.values;
  const { origin } = table;
  const maxGradient = withoutNoise(Number(mostLoss ?? 0) / 1000);
  // JalTantra writes 0 for a maximum that is not set.
  const maxima = Object.entries({ maxPressure, maxVelocity, maxGradient }).filter(([, limit]) => limit);
  applySettings({ origin, values: { name, minPressure, ...Object.fromEntries(maxima) } }, reading);
  if (leastLoss) reading.notes.warn('UNSUPPORTED', origin, 'The minimum head loss per km is not carried over.');
  if (Object.values(reading.options.headLoss ?? {}).every((given) => given === undefined)) {
    Object.assign(reading.draft.problem.headLoss, HEAD_LOSS);
    const constants = `${HEAD_LOSS.coefficient} and ${HEAD_LOSS.diameterExponent}`;
    reading.notes.warn('UNSUPPORTED', origin, `Head loss uses JalTantra's Hazen-Williams constants, ${constants}.`);
  }
  return general;
}

/** A day's water is delivered within the hours of supply. */
function peakFactorOf({ origin, values: { hours } }: TableRecord, { notes }: Reading): number {
  if (typeof hours !== 'number' || hours <= 0 || hours > HOURS_A_DAY) {
    notes.fault('INVALID_VALUE', origin, `Number of Supply Hours must be above 0 and at most ${HOURS_A_DAY}.`);
    return 1;
  }
  const factor = HOURS_A_DAY / hours;
  if (factor !== 1)
    notes.warn(
      'UNSUPPORTED',
      origin,
      `Demands are multiplied by ${+factor.toFixed(3)}, for ${hours} hours of supply a day.`,
    );
  return factor;
}

function withTextIds(values: Values): Values {
  const ids = ['id', 'from', 'to'].filter((field) => values[field] !== undefined);
  return { ...values, ...Object.fromEntries(ids.map((field) => [field, String(values[field])])) };
}

function warnOfOtherBlocks(blocks: Map<string, Row[]>, notes: Notes): void {
  for (const [title, what] of Object.entries(NOT_CARRIED_OVER)) {
    const [first, second] = blocks.get(title) ?? [];
    const isOn = first?.cells.some((cell) => /^(1|true|yes)/i.test(cellText(cell)));
    if (title.endsWith('generaldata') ? isOn : second)
      notes.warn('UNSUPPORTED', first.origin, `${what} is not carried over.`);
  }
}
