// Reads a row of headings, and tells from it what the table holds.
import type { ColumnMeaning } from '../shared/import-options.js';
import {
  BUILDING_COLUMNS,
  COLUMNS,
  namesOf,
  type Column,
  type Columns,
  type Heading,
  type TableKind,
} from './columns.js';
import { namedUnitInSi, namesUnit, understands } from './measures.js';
import { cellText, headingName, type Cell, type Table } from './table.js';
import { SETTING_HEADINGS, VALUE_HEADINGS } from './translations.js';

export const MAX_COLUMNS = 1000;
export const IGNORE = 'Ignore';
const SHAPEFILE_NAME_LENGTH = 10;
const LONGEST_HEADING = 100;
/** With a unit of length, these are diameters, not an id or a link's start. */
const DIAMETER_INITIALS = new Map([
  ['id', 'innerdiameter'],
  ['de', 'outerdiameter'],
]);

/** A table whose `rows` are only those below its headings. */
export interface HeadedTable extends Table {
  headings: Heading[];
  /** What it may hold, where that is not what a table of its kind does. */
  columns?: Columns;
}

export interface KnownTable extends HeadedTable {
  kind: TableKind;
}

export type SeenTable = HeadedTable & Partial<KnownTable>;

/** By field, the index of its column. The user's choice wins, then a heading understood in full, then the most exact. */
export function matchColumns(headings: Heading[], columns: Columns): Map<string, number> {
  const matches = new Map<string, number>();
  const standing = ({ isChosen, isDoubtful }: Heading): number => (isChosen ? 0 : isDoubtful ? 2 : 1);
  for (const [field, column] of Object.entries(columns)) {
    const names = namesOf(field, column);
    const rank = (at: number): number => standing(headings[at]) * names.length + names.indexOf(headings[at].name);
    const fitting = [...headings.keys()].filter((at) => names.includes(headings[at].name));
    if (fitting.length > 0) matches.set(field, fitting.sort((a, b) => rank(a) - rank(b))[0]);
  }
  return matches;
}

const COLUMNS_BY_NAME = new Map<string, Column[]>([...SETTING_HEADINGS, ...VALUE_HEADINGS].map((name) => [name, []]));
for (const [field, column] of [...Object.values(COLUMNS), BUILDING_COLUMNS].flatMap((columns: Columns) =>
  Object.entries(columns),
)) {
  for (const name of namesOf(field, column)) COLUMNS_BY_NAME.set(name, [...(COLUMNS_BY_NAME.get(name) ?? []), column]);
}

export const isMeaning = (text: string): boolean =>
  COLUMNS_BY_NAME.has(headingName(text)) || headingName(text) === headingName(IGNORE);

export function headingCount(cells: Cell[], meanings?: ColumnMeaning[]): number {
  return headingsOf(cells, meanings).filter(({ name, isChosen }) => isChosen ?? COLUMNS_BY_NAME.has(name)).length;
}

export function meaningsFor(file: string, meanings: ColumnMeaning[] = []): ColumnMeaning[] {
  return [...meanings.filter((meaning) => meaning.file === file), ...meanings.filter((meaning) => !meaning.file)];
}

const FULL_WIDTH = /[\uff01-\uff5e]/g;
const tidy = (cell: Cell): string =>
  cellText(cell)
    .slice(0, LONGEST_HEADING)
    .replace(FULL_WIDTH, (wide) => wide.normalize('NFKC'))
    .replace(/\s+/g, ' ')
    .trim();

/** The user may leave out a heading's brackets, and write it in any case. */
export function isMeantBy({ heading }: ColumnMeaning, text: string): boolean {
  return [text, text.replace(/(?<=.) ?[([].*/, '')].some((form) => form.toLowerCase() === tidy(heading).toLowerCase());
}

/** `meanings` are the user's, for this file. */
export function headingsOf(cells: Cell[], meanings: ColumnMeaning[] = []): Heading[] {
  return cells.slice(0, MAX_COLUMNS).map((cell) => {
    const text = tidy(cell);
    const heading = { text, ...(knownParts(text) ?? uncut(text) ?? unknownParts(text)) };
    const chosen = meanings.find((meaning) => isMeantBy(meaning, text));
    if (!chosen) return heading;
    const name = headingName(chosen.meaning);
    if (name === headingName(IGNORE)) return ignored({ ...heading, isChosen: true });
    return { text, name, unit: chosen.unit?.trim() || heading.unit, isChosen: true };
  });
}

/** It is left out without a warning. */
export const ignored = ({ text, isChosen }: Heading): Heading => ({ text, name: '', isChosen, isIgnored: true });

type Parts = Omit<Heading, 'text'>;

/** In either order, as `Inner diameter` or `Diameter (inner)`. */
function knownName(text: string): string | undefined {
  const words = text.split(/[^\p{L}\p{N}]+/u).filter(Boolean);
  const forms = words.length === 2 && words.every((word) => word.length > 1) ? [text, words[1] + words[0]] : [text];
  return forms.map(headingName).find((name) => COLUMNS_BY_NAME.has(name));
}

const unitText = (rest: string): string =>
  rest
    .replace(/[()[\]_]|[*:?]+$/g, ' ')
    .replace(/\s+/g, ' ')
    .replace(/^[ ,.:]*(?:(?:in|en|em) (?=\S))?/i, '')
    .trim();

/**
 * The longest known name that a heading starts with, and the rest as its unit: `Length (ft)`, `length_m`, `Price per
 * 6 m pipe`. Words in brackets or after "per" belong to the name before them, even if they are not understood.
 */
function knownParts(text: string): Parts | undefined {
  const breaks = [...text.matchAll(/(?<=[\p{L}\p{N}])(?![\p{L}\p{N}])/gu)].map(({ index }) => index);
  const candidates = breaks.reverse().flatMap((at) => {
    const [name, rest] = [knownName(text.slice(0, at)), text.slice(at)];
    const unit = unitText(rest) || undefined;
    if (!name) return [];
    const inSi = unit && namedUnitInSi('diameter', unit);
    const diameter = typeof inSi === 'number' && inSi < 1 ? DIAMETER_INITIALS.get(name) : undefined;
    if (diameter) return { name: diameter, unit };
    const isSetApart = /^[ .]*(?:[([/]|(?:per|por|par) )/i.test(rest);
    if (!unit || COLUMNS_BY_NAME.get(name)?.some((column) => understands(column, unit))) {
      // "Pipe length" and "Price list no" are not a pipe and a price.
      return !unit || isSetApart || namesUnit(unit) || /\p{Sc}|\b[A-Z]{3}\b|\bRs\b/u.test(unit) ? { name, unit } : [];
    }
    return isSetApart || namesUnit(unit) ? { name, unit, isDoubtful: true } : [];
  });
  // "Dia (m)" is in metres, though its letters spell a name.
  const spellsUnit = /\P{L}(m|in)\P{L}*$/iu.test(text) && candidates[1]?.unit && !candidates[1].isDoubtful;
  return candidates.at(!candidates[0]?.unit && spellsUnit ? 1 : 0);
}

function unknownParts(text: string): Parts {
  const [, name = text, rest = ''] = /^(.+?)( ?[([].*| per .*)$/i.exec(text) ?? [];
  const [, stem, bare] = /^(.+)[ _,]([^ _]+)$/.exec(text) ?? [];
  if (!rest && bare && namesUnit(bare)) return { name: headingName(stem), unit: bare };
  return { name: headingName(name), unit: unitText(rest) || undefined };
}

/** A shapefile cuts the names of its fields short, as in `MIN_PRESSU`. */
function uncut(text: string): Parts | undefined {
  if (text.length !== SHAPEFILE_NAME_LENGTH || !/^\w+$/.test(text)) return undefined;
  const whole = [...COLUMNS_BY_NAME].filter(([known]) => known.startsWith(headingName(text)));
  const headings = new Set(whole.map(([, columns]) => columns[0]?.heading));
  return headings.size === 1 ? { name: whole[0][0] } : undefined;
}

/** A list of names and values as a table of one row. */
export function turned(table: Table, pairs: Cell[][], meanings?: ColumnMeaning[]): HeadedTable {
  const rows = [{ origin: table.origin, cells: pairs.map(([, value]) => value) }];
  const names = pairs.map(([name]) => name);
  return { ...table, headings: headingsOf(names, meanings), rows };
}

const NEW_PIPE_PRICES = ['cost', 'totalCost', 'supplyCost', 'layingCost'];

/** Otherwise a table of prices is only of lining. */
export function pricesNewPipe(headings: Heading[]): boolean {
  const matches = matchColumns(headings, COLUMNS.prices);
  return NEW_PIPE_PRICES.some((field) => matches.has(field));
}

export function kindOf(headings: Heading[]): TableKind | undefined {
  const names = new Set(headings.map((heading) => heading.name));
  const isNamed = (known: string[]): boolean => known.some((name) => names.has(name));
  const hasAny = (kind: TableKind, ...fields: string[]): boolean =>
    fields.some((field) => isNamed(namesOf(field, (COLUMNS[kind] as Columns)[field])));
  if (hasAny('links', 'from') && hasAny('links', 'to')) {
    if (hasAny('links', 'length', 'drawnLength', 'ownLength')) return 'links';
    if (hasAny('valves', 'setting') || isNamed(['valve', 'valveid', 'valvetype'])) return 'valves';
    return hasAny('pumps', 'power', 'curveHead', 'efficiency') || isNamed(['pump', 'pumpid']) ? 'pumps' : 'links';
  }
  if (hasAny('tankPrices', 'tankVolume') && hasAny('tankPrices', 'tankCost')) return 'tankPrices';
  const hasSize = hasAny('prices', 'innerDiameter', 'diameter', 'outerDiameter');
  if (hasSize && hasAny('prices', ...NEW_PIPE_PRICES, 'liningCost')) return 'prices';
  if (hasAny('nodes', 'id') && hasAny('nodes', 'elevation', 'head')) return 'nodes';
  const isOfLoadings = isNamed(['loading', ...COLUMNS.loadings.id.aliases]);
  if (isOfLoadings && hasAny('loadings', 'demandFactor', 'hoursPerYear', 'junction', 'minPressure')) return 'loadings';
  if (hasAny('hydrants', 'id') && hasAny('hydrants', 'fireFlow')) return 'hydrants';
  if (hasAny('isolationValves', 'link') && hasAny('isolationValves', 'node')) return 'isolationValves';
  return isNamed(SETTING_HEADINGS) && isNamed(VALUE_HEADINGS) ? 'settings' : undefined;
}
