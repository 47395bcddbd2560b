// Says which of a table's columns were not read, and how much that may matter.
import { distance } from 'fastest-levenshtein';
import { listed, quoted } from '../../core/network/validation/place.js';
import type { Notes } from '../shared/notes.js';
import { COLUMNS, namesOf, SAY_WHAT_IT_MEANS, type Columns, type Heading } from './columns.js';
import { matchColumns, type HeadedTable } from './headings.js';
import { namedUnitInSi } from './measures.js';
import { isEmpty, plainName } from './table.js';

/** A shorter name is too often part of another word. */
const TELLING_NAME = 6;
const OF_A_PRICE = /cost|price|rate|charge|discount|precio|prix|cout|preco|custo|diam|thick|bore/;

/** A unit of length, or a price for one. */
const isSizeOrPrice = (unit = ''): boolean => typeof namedUnitInSi('perLength', unit) === 'number';

/** A near miss is a fault, because a misspelt limit would otherwise not be kept. */
export function noteUnreadColumns({ headings, rows, origin }: HeadedTable, columns: Columns, notes: Notes): void {
  const matches = matchColumns(headings, columns);
  const used = [...matches.values()];
  const absent = Object.keys(columns).filter((field) => !matches.has(field));
  const telling = Object.keys(columns)
    .filter((field) => columns[field].measure && absent.includes(field))
    .flatMap((field) => namesOf(field, columns[field]).filter((name) => name.length >= TELLING_NAME));
  const mayMatter = ({ name, unit, isChosen }: Heading): boolean =>
    isChosen ??
    (telling.some((known) => name.includes(known)) ||
      (columns === COLUMNS.prices && (OF_A_PRICE.test(name) || isSizeOrPrice(unit))));
  const isLabel = (field: string): boolean =>
    columns === COLUMNS.prices && ['name', 'material', 'examplePrice'].includes(field);
  const [unread, suspect]: string[][] = [[], []];
  headings.forEach((heading, index) => {
    const { name, text, isChosen, isDoubtful, isIgnored } = heading;
    if (isIgnored || used.includes(index) || rows.every(({ cells }) => isEmpty(cells[index]))) return;
    const isNear = (known: string): boolean => distance(name, plainName(known)) <= Math.floor((name.length - 1) / 4);
    const meant = absent.find((field) => !isLabel(field) && (isNear(field) || isNear(columns[field].heading)));
    const twin = used.map((at) => headings[at]).find((other) => other.name === name);
    if (twin && !isDoubtful && twin.isChosen === isChosen) {
      const both = twin.text === text ? `are headed ${quoted(text)}` : `mean the same: ${listed([twin.text, text])}`;
      notes.fault('DUPLICATE_ID', origin, `Two columns ${both}. Remove or rename one.`);
    } else if (meant) {
      notes.fault(
        'UNKNOWN_FIELD',
        origin,
        `${quoted(text)} is not a heading. Did you mean "${columns[meant].heading}"?`,
      );
    } else (mayMatter(heading) ? suspect : unread).push(text || `column ${index + 1}`);
  });
  if (unread.length > 0) notes.warn('UNKNOWN_FIELD', origin, `Not read: ${listed(unread)}.`);
  if (suspect.length > 0) {
    notes.alert('UNKNOWN_FIELD', origin, `Not read, though it may matter: ${listed(suspect)}. ${SAY_WHAT_IT_MEANS}`);
  }
}
