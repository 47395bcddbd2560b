// JalTantra's input sheet is general settings, then blocks under capital titles.
import { refusal } from '../shared/notes.js';
import type { Column, Columns } from './columns.js';
import { headingsOf, turned } from './headings.js';
import { checkRowLengths, readRecords, type Reading, type TableRecord } from './records.js';
import { cellText, isEmpty, plainName, type Row, type Table } from './table.js';

const TITLES = [
  'NODE DATA',
  'PIPE DATA',
  'COMMERCIAL PIPE DATA',
  'ESR GENERAL DATA',
  'ESR COST DATA',
  'PUMP GENERAL DATA',
  'MANUAL PUMPS DATA',
  'VALVES DATA',
  'MAP NODE DATA',
  'MAP PIPE DATA',
] as const;
/** The rows above the first title have none. */
type Title = (typeof TITLES)[number] | '';

export const column = (heading: string, type: Column['type'] = 'number'): Column => ({ heading, type, aliases: [] });
export const labelOf = ({ cells }: Row): string => plainName(cellText(cells.find((cell) => !isEmpty(cell))));

export class Blocks {
  private readonly rows = new Map<Title, Row[]>();

  constructor(
    private readonly table: Table,
    private readonly reading: Reading,
  ) {
    let block: Row[] = [];
    this.rows.set('', block);
    const titles = new Map(TITLES.map((title) => [plainName(title), title]));
    for (const row of table.rows) {
      const label = labelOf(row);
      const title = titles.get(label);
      if (title) this.rows.set(title, (block = []));
      else if (label !== 'mapsourcenode') block.push(row);
    }
  }

  /** A block of names, each with its value beside it. */
  settings(title: Title, columns: Columns): TableRecord {
    const rows = this.rows.get(title) ?? [];
    const pairs = rows.map(({ cells }) => cells.filter((cell) => !isEmpty(cell))).filter((pair) => pair.length > 1);
    const origin = (title && rows.at(0)?.origin) || this.table.origin;
    return readRecords(turned({ ...this.table, origin }, pairs), columns, this.reading)[0];
  }

  /** A block under a row of headings. None where the sheet lacks it. */
  records(title: Title, columns: Columns): TableRecord[] {
    const [head, ...rows] = this.rows.get(title) ?? [];
    if (rows.length === 0) return [];
    const block = { ...this.table, origin: head.origin, headings: headingsOf(head.cells), rows };
    checkRowLengths(block, this.reading.notes);
    return readRecords(block, columns, this.reading);
  }

  neededRecords(title: Title, columns: Columns): TableRecord[] {
    if (this.rows.get(title)?.length) return this.records(title, columns);
    throw refusal('MISSING', this.table.origin, `The JalTantra sheet has no ${title}. Is it a sheet of results?`);
  }
}

/** Reports each of the fields that is not above 0, which is also what JalTantra writes for one that is not set. */
export function hasPositive(
  { origin, values }: TableRecord,
  columns: Columns,
  fields: string[],
  { notes }: Reading,
): boolean {
  const unset = fields.filter((field) => !(Number(values[field]) > 0));
  for (const field of unset) notes.fault('INVALID_VALUE', origin, `${columns[field].heading} must be above 0.`);
  return unset.length === 0;
}

/** The ids that a setting lists, each of which must be among `known`. */
export function idsIn(
  { origin, values }: TableRecord,
  columns: Columns,
  field: string,
  known: { id: string }[],
  { notes }: Reading,
): Set<string> {
  const ids = new Set(((values[field] ?? []) as number[]).map(String));
  const knownIds = new Set(known.map(({ id }) => id));
  for (const id of ids) {
    if (!knownIds.has(id)) notes.fault('UNKNOWN_ID', origin, `${columns[field].heading} names ${id}, which is none.`);
  }
  return ids;
}
