// The first rows of a table, with what each of its columns was taken for.
import type { Origin } from '../shared/notes.js';
import { COLUMNS, type Columns, type TableKind } from './columns.js';
import { IGNORE, matchColumns, type HeadedTable } from './headings.js';
import { cellText } from './table.js';

export const PREVIEW_ROWS = 5;
const MOST_COLUMNS = 200;
const LONGEST_VALUE = 100;

export interface ColumnPreview {
  heading: string;
  /** The heading that it is read as, or `Ignore` if the options say so. Absent: it is not read. */
  meaning?: string;
  /** The words of the heading, or of the options, that follow its name. */
  unit?: string;
  /** Of the first rows, as text. */
  values: string[];
}

export interface TablePreview extends Origin {
  file: string;
  /** Absent: its headings do not tell. */
  kind?: Exclude<TableKind, 'settings' | 'tankPrices'>;
  /** What its columns may mean. */
  meanings: string[];
  columns: ColumnPreview[];
}

const { nodes, links, pumps, valves, prices } = COLUMNS;
/** Under a name that two kinds share, the first one's column stands. */
const OF_ANY_TABLE: Columns[] = [nodes, prices, links, pumps, valves];

export function previewOf(
  { origin, headings, rows, columns: own }: HeadedTable,
  kind: TablePreview['kind'],
): TablePreview {
  const possible: Columns[] = kind ? [own ?? COLUMNS[kind]] : OF_ANY_TABLE;
  const read = new Map<number, string>();
  for (const columns of possible.toReversed()) {
    for (const [field, index] of matchColumns(headings, columns)) read.set(index, columns[field].heading);
  }
  const columns = headings.map(({ text, unit, isChosen, isIgnored }, index) => ({
    heading: text,
    meaning: isChosen && isIgnored ? IGNORE : read.get(index),
    unit,
    values: rows.slice(0, PREVIEW_ROWS).map(({ cells }) => cellText(cells[index]).slice(0, LONGEST_VALUE)),
  }));
  // Until all their headings are known, pumps and valves may pass for links.
  const offered: Columns[] = kind === 'links' ? [links, pumps, valves] : possible;
  const meanings = new Set(offered.flatMap((each) => Object.values(each).map(({ heading }) => heading)));
  return {
    ...origin,
    file: origin.file ?? '',
    kind,
    meanings: [...meanings, IGNORE],
    columns: columns.filter(({ heading }) => heading).slice(0, MOST_COLUMNS),
  };
}
