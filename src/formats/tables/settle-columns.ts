// Settles what headings alone leave open, from the cells below them and from the other tables.
import { listed } from '../../core/network/validation/place.js';
import { counted, refusal, type Notes } from '../shared/notes.js';
import { COLUMNS, EDGE_KINDS, namesOf, VALVE_SETTINGS, type TableKind } from './columns.js';
import { ignored, matchColumns, type KnownTable } from './headings.js';
import { priceUnitOf } from './measures.js';
import { figureAndUnit } from './numbers.js';
import { cellText, isEmpty, plainName, type Cell } from './table.js';
import { NO, PUMP_TYPES, VALVE_TYPES } from './translations.js';

/** Only WaterGEMS's tables of pumps and valves have these. */
const DEVICE_AT_A_NODE = /^(pumpdefinition|downstreampipe|pressuresetting|hydraulicgradesetting|flowsetting)/;
const OF_SUPPLY = /^(materials?|materiel|pipe|tubo|tuberia|tuyau)$/;
/** A bore is never less than this share of the outer diameter. */
const LEAST_BORE = 0.5;

const columnNamed = ({ headings }: KnownTable, pattern: RegExp): number =>
  headings.findIndex(({ text, isChosen }) => !isChosen && pattern.test(plainName(text)));
const figureIn = (cell: Cell): number => parseFloat(cellText(cell).replace(',', '.'));

/** Unlike a material's name, such as `PE 100`. */
function isPrice(cell: Cell): boolean {
  const [figure, unit = ''] = figureAndUnit(cell);
  return /\d/.test(cellText(figure)) && !/\p{L}/u.test(cellText(figure)) && priceUnitOf(unit) !== undefined;
}

function renamed(table: KnownTable, index: number, name: string): KnownTable {
  return { ...table, headings: table.headings.with(index, { ...table.headings[index], name }) };
}

export function settleColumns(given: KnownTable, notes: Notes): KnownTable[] {
  if (given.kind === 'prices') return [withSupplyColumn(withBoreColumn(withNominalColumn(given)))];
  if (['settings', 'tankPrices', 'loadings', 'hydrants', 'isolationValves'].includes(given.kind)) return [given];
  const table = withoutInactive(given, notes);
  return table.kind === 'nodes' ? [withHeadColumn(table)] : partedByType(table);
}

/** In a price list, `ID` is the inner diameter if its figures are a little under the other diameter's. */
function withBoreColumn(table: KnownTable): KnownTable {
  const matches = matchColumns(table.headings, COLUMNS.prices);
  const [id, outer] = [columnNamed(table, /^id$/), matches.get('outerDiameter') ?? matches.get('diameter')];
  if (id < 0 || outer === undefined || matches.has('innerDiameter')) return table;
  const shares = table.rows.map(({ cells }) => figureIn(cells[id]) / figureIn(cells[outer])).filter(Number.isFinite);
  const isSerial = table.rows.length > 1 && table.rows.every(({ cells }, row) => figureIn(cells[id]) === row + 1);
  // A nominal size may be a little under the bore, too.
  if (isSerial || shares.length === 0 || shares.some((share) => share < LEAST_BORE || share > 1.2)) return table;
  const bore = { ...table.headings[outer], text: table.headings[id].text, name: 'innerdiameter' };
  return { ...table, headings: table.headings.with(id, bore) };
}

/** Cells such as `DN 100` are nominal sizes, whatever their heading. */
function withNominalColumn(table: KnownTable): KnownTable {
  const size = matchColumns(table.headings, COLUMNS.prices).get('diameter') ?? NaN;
  return table.rows.some(({ cells }) => /^DN/i.test(cellText(cells[size]))) ? renamed(table, size, 'dn') : table;
}

/** Beside the price of laying, figures under `Material` or `Pipe` are the price of supply. */
function withSupplyColumn(table: KnownTable): KnownTable {
  const matches = matchColumns(table.headings, COLUMNS.prices);
  if (!matches.has('layingCost') || matches.has('supplyCost')) return table;
  const supply = table.headings.findIndex(
    ({ name, isChosen }, at) =>
      !isChosen &&
      OF_SUPPLY.test(name) &&
      table.rows.every(({ cells }) => isPrice(cells[at])) &&
      (!matches.has('cost') || table.headings[at].unit !== undefined),
  );
  return supply < 0 ? table : renamed(table, supply, 'supplycost');
}

function withoutInactive(table: KnownTable, notes: Notes): KnownTable {
  const active = columnNamed(table, /^isactive$/);
  if (active < 0) return table;
  const rows = table.rows.filter(({ cells }) => !['0', ...NO].includes(plainName(cellText(cells[active]))));
  const left = table.rows.length - rows.length;
  if (left > 0) notes.warn('UNSUPPORTED', table.origin, `Left out as not active: ${counted(left, 'row')}.`);
  return { ...table, rows, headings: table.headings.with(active, ignored(table.headings[active])) };
}

/** WaterGEMS calls a reservoir's head its elevation, and gives every node a hydraulic grade as a result. */
function withHeadColumn(table: KnownTable): KnownTable {
  if (columnNamed(table, DEVICE_AT_A_NODE) >= 0) {
    const advice = 'Export the model as an EPANET file, or give each a From and a To node.';
    throw refusal('UNSUPPORTED', table.origin, `These pumps or valves are nodes, as WaterGEMS has them. ${advice}`);
  }
  const matches = matchColumns(table.headings, COLUMNS.nodes);
  const [elevation = NaN, demand] = [matches.get('elevation'), matches.get('demand')];
  if (matches.has('head') || matches.has('type')) return table;
  const grade = columnNamed(table, /^(hydraulicgrade|hgl)/);
  if (demand !== undefined) {
    const isOfSources = grade >= 0 && table.rows.every(({ cells }) => isEmpty(cells[grade]) || isEmpty(cells[demand]));
    return isOfSources ? renamed(table, grade, 'head') : table;
  }
  const isOfReservoirs =
    (columnNamed(table, /^flow(out|in)net/) >= 0 && columnNamed(table, /^(elevationbase|level|volume)/) < 0) ||
    (grade >= 0 && table.rows.every(({ cells }) => figureIn(cells[grade]) === figureIn(cells[elevation])));
  return isOfReservoirs ? renamed(table, elevation, 'head') : table;
}

/** One table may list pipes, pumps and valves, with a column that says which each row is. */
function partedByType(table: KnownTable): KnownTable[] {
  const names = ['linktype', ...namesOf('type', COLUMNS.nodes.type)];
  const type = table.headings.findIndex(({ name }) => names.includes(name));
  const kinds = table.rows.map(({ cells }): TableKind => {
    const name = plainName(cellText(cells[type]));
    if (PUMP_TYPES.includes(name)) return 'pumps';
    return VALVE_TYPES.includes(name) || VALVE_SETTINGS.has(name.toUpperCase()) ? 'valves' : table.kind;
  });
  if (kinds.every((kind) => kind === table.kind)) return [table];
  return EDGE_KINDS.filter((kind) => kinds.includes(kind)).map((kind) => ({
    ...table,
    kind,
    headings: kind === 'valves' ? table.headings : table.headings.with(type, ignored(table.headings[type])),
    rows: table.rows.filter((_, row) => kinds[row] === kind),
  }));
}

/** Of several columns that could be the nodes' ids, such as `ID` and `Label`, takes the one that the links name. */
export function withJoiningIds(tables: KnownTable[], notes: Notes): KnownTable[] {
  const idColumns = ({ kind, headings }: KnownTable): number[] => {
    if (kind !== 'nodes' && kind !== 'links' && kind !== 'pumps' && kind !== 'valves') return [];
    const names = namesOf('id', COLUMNS[kind].id);
    const columns = [...headings.keys()].filter((at) => names.includes(headings[at].name));
    return columns.some((at) => headings[at].isChosen) ? [] : columns;
  };
  if (!tables.some((table) => table.kind === 'nodes' && idColumns(table).length > 1)) return tables;
  const ends = new Set<string>();
  for (const { headings, rows } of tables.filter(({ kind }) => EDGE_KINDS.some((edge) => edge === kind))) {
    const matches = matchColumns(headings, COLUMNS.links);
    for (const { cells } of rows) for (const end of ['from', 'to']) ends.add(cellText(cells[matches.get(end) ?? NaN]));
  }
  const only = (table: KnownTable, kept: number): KnownTable => {
    const others = idColumns(table).filter((at) => at !== kept);
    return {
      ...table,
      headings: table.headings.map((heading, at) => (others.includes(at) ? ignored(heading) : heading)),
    };
  };
  const taken = new Map<string, string>();
  const withNodeIds = tables.map((table) => {
    if (table.kind !== 'nodes') return table;
    const hits = (at: number): number => table.rows.filter(({ cells }) => ends.has(cellText(cells[at]))).length;
    const usual = matchColumns(table.headings, COLUMNS.nodes).get('id') ?? NaN;
    const best = idColumns(table).reduce((most, at) => (hits(at) > hits(most) ? at : most), usual);
    if (best === usual) return table;
    taken.set(table.headings[best].name, table.headings[best].text);
    return only(table, best);
  });
  if (taken.size > 0)
    notes.unsupported(`Ids are taken from ${listed([...taken.values()])}, by which the links name their ends.`);
  return withNodeIds.map((table) => {
    const label = idColumns(table).find((at) => taken.has(table.headings[at].name));
    if (table.kind === 'nodes' || label === undefined) return table;
    const isUnique = new Set(table.rows.map(({ cells }) => cellText(cells[label]))).size === table.rows.length;
    return isUnique ? only(table, label) : table;
  });
}
